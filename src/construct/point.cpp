#include <unitshop/point.hpp>

#include <algorithm>

namespace unitshop {
namespace {

/// The completion times of the schedule that `schedule_meeting` builds for these deadlines.
std::vector<Rational> undominated_within(std::span<const Rational> deadlines, int machines, Shop shop,
                                         Preemption preemption) {
    std::vector<Rational> times(deadlines.begin(), deadlines.end());
    if (shop == Shop::parallel && preemption == Preemption::none) {
        int place = 0;
        for (const int job : completion_order(times)) {
            times[job] = block_completion(++place, machines);
        }
        return times;
    }
    for (Rational& time : times) {
        time = preemption == Preemption::any ? time : time.floor();
    }
    return reduce_to_undominated(times, machines);
}

} // namespace

PointReport examine_point(std::span<const Rational> times, int machines, Shop shop, Preemption preemption) {
    PointReport report{.outside_p1 = p1_violation(times, machines),
                       .outside_p2 = p2_violation(times, machines),
                       .infeasible = deadline_violation(times, machines, shop, preemption)};
    if (report.infeasible) {
        report.unrealisable = report.infeasible;
        return report;
    }
    report.unrealisable = realisability_violation(times, machines);
    if (auto least = undominated_within(times, machines, shop, preemption); !std::ranges::equal(least, times)) {
        report.dominating = std::move(least);
    }
    return report;
}

} // namespace unitshop
