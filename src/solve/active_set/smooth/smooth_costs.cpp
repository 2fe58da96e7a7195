#include "solve/active_set/smooth/smooth_costs.hpp"

namespace unitshop::detail::active_set {

double bottleneck_level(std::span<const double> logarithms, double alpha, int machines, Meter& meter) {
    const int n = static_cast<int>(logarithms.size());
    std::vector<double> times(n);
    const auto can_be_met = [&](double level) {
        meter.charge(n);
        double slack = 0;
        for (int place = 1; place <= n; ++place) {
            const double time = earliest_completion(place, machines) + ((level - logarithms[place - 1]) / alpha);
            times[place - 1] = std::min<double>(time, latest_completion(place, machines));
            slack += times[place - 1] - (place > machines ? times[place - 1 - machines] : 0) - machines;
            if (place > machines && slack < 0) {
                return false;
            }
        }
        return true;
    };
    double low = std::ranges::max(logarithms);
    double high = low + (alpha * machines);
    while (high - low > 1) {
        const double middle = (low + high) / 2;
        (can_be_met(middle) ? high : low) = middle;
    }
    return high;
}

} // namespace unitshop::detail::active_set
