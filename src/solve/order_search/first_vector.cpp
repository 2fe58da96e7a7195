// What is known without search. The heuristic tries three orders of the jobs, each with three patterns of times, and
// then improves the best by exchanging jobs and choosing times in turn.

#include "solve/order_search/first_vector.hpp"
#include "solve/order_search/numbers.hpp"
#include "solve/start/first_answer.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <cassert>
#include <numeric>

namespace unitshop::detail::order_search {
namespace {

class Heuristic {
public:
    Heuristic(const Costs& costs, const Budget& budget)
        : costs_(&costs), budget_(&budget), n_(costs.instance().job_count()), m_(costs.instance().machines) {}

    std::vector<Rational> run(const std::vector<int>& given) {
        for (int job = 0; job < n_; ++job) {
            least_ += costs_->rational_value(job, m_);
        }
        std::vector<Rational> blocks;
        for (int place = 1; place <= n_; ++place) {
            blocks.emplace_back(block_completion(place, m_));
        }
        offer(given, std::move(blocks));
        for (int job = 0; job < n_ && (job % 1024 != 0 || !is_done()); ++job) {
            dues_.push_back(free_until(job));
        }
        choose_times(given);
        if (!is_done()) {
            choose_times(completion_order(dues_));
        }
        if (!is_done()) {
            choose_times(packed(order_by_rise(*costs_)));
        }
        const auto cost = [&](int job, const Rational& time) { return costs_->rational_value(job, time); };
        for (int round = 0; round < 4 && !is_done() && exchange_jobs(cost, times_, order_, n_ - 1, *budget_); ++round) {
            const std::vector<int> order = order_;
            offer(order, times_); // This prices the exchanges.
            choose_times(order);
        }
        std::vector<Rational> by_job(n_);
        for (int k = 0; k < n_; ++k) {
            by_job[order_[k]] = std::move(times_[k]);
        }
        return by_job;
    }

private:
    [[nodiscard]] bool is_done() const { return cost_ == least_ || budget_->expired(); }

    /// The job's due date, or else the last integer time at which it costs no more than at m.
    [[nodiscard]] Rational free_until(int job) const {
        const Instance& instance = costs_->instance();
        const Rational first = costs_->rational_value(job, m_);
        int free = m_;
        int costly = instance.horizon();
        if (costs_->rational_value(job, costly) == first) {
            return costly;
        }
        if (uses_due_dates(instance.objective.type)) {
            return instance.jobs[job].due.value();
        }
        while (costly - free > 1) {
            const int middle = std::midpoint(free, costly);
            (costs_->rational_value(job, middle) == first ? free : costly) = middle;
        }
        return free;
    }

    /// One job completing in each unit of time keeps every window tight.
    [[nodiscard]] Rational even_time(int place) const { return place + Rational(m_ - 1, 2); }

    /// Each job in turn takes the last free place that is on time. The others then fill the gaps.
    [[nodiscard]] std::vector<int> packed(const std::vector<int>& jobs) const {
        std::vector<int> order(n_, -1);
        std::vector<int> below(n_ + 1); // Leads from a place to the last free one up to it, or to 0.
        std::iota(below.begin(), below.end(), 0);
        std::vector<int> late;
        for (const int job : jobs) {
            int place = dues_[job] < m_ ? 0 : whole(std::min<Rational>(dues_[job] - even_time(0), n_));
            while (below[place] != place) {
                below[place] = below[below[place]];
                place = below[place];
            }
            if (place == 0) {
                late.push_back(job);
            } else {
                order[place - 1] = job;
                below[place] = place - 1;
            }
        }
        auto next = late.begin();
        for (int& job : order) {
            job = job < 0 ? *next++ : job;
        }
        assert(next == late.end());
        return order;
    }

    void offer(const std::vector<int>& order, std::vector<Rational> times) {
        Sum sum;
        for (int k = 0; k < n_; ++k) {
            sum += costs_->rational_value(order[k], times[k]);
        }
        if (Rational cost = sum.total().rational_part(); order_.empty() || cost < cost_) {
            order_ = order;
            times_ = std::move(times);
            cost_ = std::move(cost);
        }
    }

    /// The patterns: as late as the due dates allow, evenly spaced, and in blocks.
    void choose_times(const std::vector<int>& order) {
        enum class Pattern { due, even, blocks };
        for (const Pattern pattern : {Pattern::due, Pattern::even, Pattern::blocks}) {
            if (is_done()) {
                return;
            }
            std::vector<Rational> wanted(n_);
            Rational next_due = costs_->instance().horizon();
            for (int place = n_; place >= 1 && pattern != Pattern::blocks; --place) {
                const Rational& due = dues_[order[place - 1]];
                const bool can_be_on_time = pattern == Pattern::due && due >= earliest_completion(place, m_);
                const Rational time =
                    can_be_on_time ? std::min<Rational>(due, latest_completion(place, m_)) : even_time(place);
                wanted[place - 1] = std::min(time, next_due);
                next_due = can_be_on_time ? wanted[place - 1] : next_due;
            }
            offer(order, feasible_from(std::move(wanted), m_));
        }
    }

    const Costs* costs_;
    const Budget* budget_;
    int n_;
    int m_;
    Rational least_;             // What the jobs cost at time m. No vector costs less.
    std::vector<Rational> dues_; // By job: free_until.
    // The best so far, by place.
    std::vector<int> order_;
    std::vector<Rational> times_;
    Rational cost_;
};

} // namespace

std::vector<Rational> first_vector(const Costs& costs, const std::vector<int>& order, const Budget& budget) {
    return Heuristic(costs, budget).run(order);
}

} // namespace unitshop::detail::order_search
