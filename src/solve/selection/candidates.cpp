#include "solve/selection/candidates.hpp"

#include <queue>

namespace unitshop::detail::selection {

Candidates::Candidates(const Instance& instance) : instance_(&instance) {
    for (int job = 0; job < instance.job_count(); ++job) {
        const Rational& weight = instance.jobs[job].weight;
        const Rational due = instance.jobs[job].due.value_or(0).floor();
        if (weight.is_zero() || due >= instance.horizon()) {
            continue;
        }
        if (weight != unit_) {
            unit_ = gcd(unit_, weight);
        }
        if (due < instance.machines) {
            hopeless_weight_ += weight;
        } else {
            list_.push_back({.job = job, .due = static_cast<int>(due.to_int64().value())});
        }
    }
    std::ranges::stable_sort(list_, {}, &Candidate::due);
    if (unit_.is_zero()) {
        unit_ = 1;
    }
}

StepRow Candidates::load_rule(int time) const {
    StepRow row{.right_side = std::int64_t{instance_->machines} * time, .time = time};
    const int after = static_cast<int>(std::ranges::upper_bound(list_, time, {}, &Candidate::due) - list_.begin());
    if (after > 0) {
        row.append(0, instance_->machines);
    }
    for (int k = after; k < size() && (k == after || load(k - 1, time) > 0); ++k) {
        row.append(k, load(k, time));
    }
    return row;
}

std::optional<Overload> Candidates::drop_lightest(Chosen& chosen, bool weighs) const {
    const int m = instance_->machines;
    using Entry = std::pair<Rational, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> lightest;
    std::optional<Overload> last;
    chosen.assign(list_.size(), 1);
    int running = 0; // The chosen candidates that are due in time … time + m − 1.
    std::int64_t slack = 0;
    for (int time = 1, first = 0, end = 0; time < instance_->job_count(); ++time) {
        for (; end < size() && list_[end].due < time + m; ++end) {
            lightest.emplace(weighs ? weight(end) : 0, end);
            ++running;
        }
        for (; first < end && list_[first].due < time; ++first) {
            running -= chosen[first];
        }
        for (slack += m - running; slack < 0; lightest.pop()) {
            assert(!lightest.empty()); // Without any candidate, no rule is broken.
            const int k = lightest.top().second;
            chosen[k] = 0;
            slack += load(k, time);
            running -= k >= first ? 1 : 0;
            last = {.time = time, .candidate = k};
        }
    }
    return last;
}

void Candidates::fill(Chosen& chosen, std::span<const int> wanted) const {
    const int n = instance_->job_count();
    const int m = instance_->machines;
    std::vector<double> left = slack(chosen);
    std::vector<double> least_from(static_cast<std::size_t>(n) + m, m); // No load rule after n − 1 can be broken.
    const auto find_least = [&] {
        for (int time = n - 1; time >= 0; --time) {
            least_from[time] = std::min(left[time], least_from[time + 1]);
        }
    };
    find_least();
    for (const int k : wanted) {
        const int due = list_[k].due;
        bool fits = chosen[k] == 0 && least_from[due] >= m;
        for (int time = std::min(due, n) - 1; fits && time > due - m; --time) {
            fits = left[time] >= load(k, time);
        }
        if (fits) {
            chosen[k] = 1;
            for (int time = due - m + 1; time < n; ++time) {
                left[time] -= load(k, time);
            }
            find_least();
        }
    }
}

std::vector<Rational> Candidates::times_by_job(const Chosen& chosen) const {
    assert(std::ranges::min(slack(chosen)) >= 0);
    std::vector<Rational> times(instance_->jobs.size(), instance_->horizon());
    for (int k = 0; k < size(); ++k) {
        if (chosen[k] != 0) {
            times[list_[k].job] = list_[k].due;
        }
    }
    return times;
}

} // namespace unitshop::detail::selection
