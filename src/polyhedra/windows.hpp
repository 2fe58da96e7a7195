#pragma once

// Sliding sums over the windows, shared by the polyhedra and the certificates.

#include "number/refuse.hpp"
#include "number/running_sum.hpp"

namespace unitshop::detail {

/// times[order[0]], times[order[1]], ….
inline std::vector<Rational> arranged(std::span<const Rational> times, std::span<const int> order) {
    std::vector<Rational> result;
    result.reserve(order.size());
    for (const int job : order) {
        result.push_back(times[job]);
    }
    return result;
}

/// Calls visit(window, slack) for the windows m+1 … n, with the RunningRational by which each exceeds its bound.
template <class Visit> void for_each_slack(std::span<const Rational> times, int m, Visit visit) {
    RunningRational slack;
    const auto n = static_cast<int>(times.size());
    for (int place = 1; place <= n; ++place) {
        slack += times[place - 1];
        slack -= m;
        if (place > m) {
            slack -= times[place - 1 - m];
            visit(place, std::as_const(slack));
        }
    }
}

/// Λ for one place after another: the sum of the multipliers of the windows that hold it.
template <class Number, class Total = Number> class WindowCover {
public:
    /// `multipliers` are for windows m+1 … n.
    WindowCover(std::span<const Number> multipliers, int m) : multipliers_(multipliers), m_(m) {}

    const Total& next() {
        // Place i lies in windows i … i+m−1, and window μ has the index μ−m−1.
        ++place_;
        if (const int entering = place_ - 2; entering >= 0 && entering < std::ssize(multipliers_)) {
            sum_ += multipliers_[entering];
        }
        if (const int leaving = place_ - 2 - m_; leaving >= 0) {
            sum_ -= multipliers_[leaving];
        }
        return sum_;
    }

private:
    std::span<const Number> multipliers_;
    int m_;
    int place_ = 0;
    Total sum_{};
};

} // namespace unitshop::detail
