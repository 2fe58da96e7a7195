// What is known without search. The heuristic tries three orders of the jobs, each with three patterns of times, and
// then improves the best by exchanging jobs and choosing times in turn.

#include "solve/order_search/first_vector.hpp"
#include "solve/order_search/numbers.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <numeric>

namespace unitshop::detail::order_search {
namespace {

/// The earliest point of P¹, place by place, that is nowhere before `times`; then made undominated.
std::vector<Rational> feasible_from(std::vector<Rational> times, int m) {
    Rational others; // The times of the m − 1 places before this one.
    for (int k = 0; k < std::ssize(times); ++k) {
        times[k] = std::max<Rational>(times[k], k == 0 ? m : times[k - 1]);
        if (k >= m) {
            times[k] = std::max(times[k], (Rational(k + 1) * m) - others);
        }
        others += times[k] - (k + 1 >= m ? times[k + 1 - m] : 0);
    }
    return dominating_point(times, m).value_or(times);
}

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
        for (int round = 0; round < 4 && exchange(); ++round) {
            choose_times(std::vector(order_));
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

    /// Exchanges jobs at shrinking distances, as comb sort does, and tells whether that gained anything.
    bool exchange() {
        if (is_done()) {
            return false;
        }
        std::vector<Rational> paid(n_);
        for (int k = 0; k < n_; ++k) {
            paid[k] = costs_->rational_value(order_[k], times_[k]);
        }
        const Rational before = cost_;
        for (int distance = n_ - 1; distance >= 1; distance = distance * 3 / 4) {
            for (int early = 0, late = distance; late < n_; ++early, ++late) {
                if (early % 1024 == 0 && is_done()) {
                    return false;
                }
                Rational delayed = costs_->rational_value(order_[early], times_[late]);
                Rational advanced = costs_->rational_value(order_[late], times_[early]);
                if (const Rational change = delayed + advanced - paid[early] - paid[late]; change < 0) {
                    std::swap(order_[early], order_[late]);
                    paid[early] = std::move(advanced);
                    paid[late] = std::move(delayed);
                    cost_ += change;
                }
            }
        }
        return cost_ < before;
    }

    const Costs* costs_;
    const Budget* budget_;
    int n_;
    int m_;
    Rational least_;
    std::vector<Rational> dues_;
    // The best so far, by place.
    std::vector<int> order_;
    std::vector<Rational> times_;
    Rational cost_;
};

} // namespace

std::vector<int> order_by_rise(const Costs& costs) {
    const Instance& instance = costs.instance();
    std::vector<Rational> falls(instance.jobs.size());
    for (int job = 0; job < instance.job_count(); ++job) {
        falls[job] = costs.rational_value(job, instance.machines) - costs.rational_value(job, instance.horizon());
    }
    return completion_order(falls);
}

std::vector<Rational> first_vector(const Costs& costs, const std::vector<int>& order, const Budget& budget) {
    return Heuristic(costs, budget).run(order);
}

OrderLeaf first_leaf(const Costs& costs, std::span<const Multiplier> steps) {
    const int n = costs.instance().job_count();
    const int m = costs.instance().machines;
    const auto most = static_cast<std::size_t>(std::max(4'000'000 / n, 4));
    const std::size_t stride = (steps.size() / (most + 1)) + 1;
    // The first place of each run of equal prices, from the last run to the first.
    std::vector<Multiplier> runs;
    Rational price;
    for (std::size_t k = steps.size(); k-- > 0;) {
        if ((steps.size() - 1 - k) % stride == 0) {
            runs.push_back({.index = steps[k].index + 1, .value = price});
        }
        price += steps[k].value;
    }
    OrderLeaf leaf;
    runs.push_back({.index = 1, .value = price});
    Sum gain;
    for (std::size_t k = runs.size() - 1; k > 0; --k) {
        for (int place = runs[k].index; place < runs[k - 1].index; ++place) {
            leaf.prices.push_back({.index = place, .value = runs[k].value});
        }
        gain += runs[k].value * (runs[k].index - runs[k - 1].index);
    }
    for (int job = 0; job < n; ++job) {
        const Rational least = costs.rational_value(job, m);
        Rational cheapest = least + price;
        for (const auto& [place, value] : runs) {
            cheapest = std::min(cheapest, costs.rational_value(job, earliest_completion(place, m)) + value);
        }
        gain += cheapest - least;
    }
    return gain.total().sign() > 0 ? std::move(leaf) : OrderLeaf{};
}

} // namespace unitshop::detail::order_search
