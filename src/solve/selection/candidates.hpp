#pragma once

#include "solve/selection/step_row.hpp"

#include <unitshop/instance.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail::selection {

/// By candidate: whether it is on time.
using Chosen = std::vector<char>;

/// A job that costs something if it is late, and that can be either late or on time.
struct Candidate {
    int job = 0;
    int due = 0; ///< Rounded down, in m … H − 1.
};

/// A load rule that a set of jobs breaks, and the job whose removal was to mend it.
struct Overload {
    int time = 0;
    int candidate = 0;
};

/// The candidates of a late-jobs instance, by ascending due date. A set of them can be on time exactly when it obeys
/// the load rule with each at its due date. The other jobs then complete at the horizon, where they break no rule.
class Candidates {
public:
    /// Refers to `instance`.
    explicit Candidates(const Instance& instance);

    [[nodiscard]] const Instance& instance() const { return *instance_; }
    [[nodiscard]] int size() const { return static_cast<int>(list_.size()); }
    [[nodiscard]] const Candidate& operator[](int k) const { return list_[k]; }
    [[nodiscard]] const Rational& weight(int k) const { return instance_->jobs[list_[k].job].weight; }
    /// The weight of the jobs that are late in every schedule.
    [[nodiscard]] const Rational& hopeless_weight() const { return hopeless_weight_; }
    /// The greatest number of which every cost is a multiple.
    [[nodiscard]] const Rational& unit() const { return unit_; }

    /// What candidate k adds to the load at `time` if it is on time.
    [[nodiscard]] int load(int k, int time) const {
        return std::clamp(time + instance_->machines - list_[k].due, 0, instance_->machines);
    }
    [[nodiscard]] StepRow load_rule(int time) const;
    /// By time 0 … n − 1: by how much the load may still grow if each candidate is on time with the share `taken`.
    template <class Share> [[nodiscard]] std::vector<double> slack(const std::vector<Share>& taken) const {
        const int m = instance_->machines;
        std::vector<double> slack(instance_->jobs.size());
        double running = 0; // The candidates that are due in time … time + m − 1.
        double left = 0;
        for (int time = 1, first = 0, end = 0; time < std::ssize(slack); ++time) {
            for (; end < size() && list_[end].due < time + m; ++end) {
                running += taken[end];
            }
            for (; first < end && list_[first].due < time; ++first) {
                running -= taken[first];
            }
            slack[time] = left += m - running;
        }
        return slack;
    }

    /// Goes through the load rules by time, and drops the lightest candidate for as long as one is broken. Of equals
    /// it drops the one that is due first. Returns the last overload that it met. O(n log n).
    /// Without `weighs`, all count as equal. It then keeps as many as can be on time, those that are due last.
    std::optional<Overload> drop_lightest(Chosen& chosen, bool weighs) const;
    /// Adds each of `wanted` in turn if it fits. It takes O(m) operations for each, and O(n) for each that fits.
    void fill(Chosen& chosen, std::span<const int> wanted) const;

    /// By job: its due date if it is a chosen candidate, and otherwise the horizon.
    [[nodiscard]] std::vector<Rational> times_by_job(const Chosen& chosen) const;

private:
    const Instance* instance_;
    std::vector<Candidate> list_;
    Rational hopeless_weight_;
    Rational unit_;
};

} // namespace unitshop::detail::selection
