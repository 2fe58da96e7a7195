// A schedule and prices in near-linear time. The exact methods start from the schedule, and fall back on both when
// they are stopped early.

#include "solve/start/first_answer.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <numeric>
#include <queue>

namespace unitshop::detail {
namespace {

constexpr int sample_size = 2048;
constexpr int max_sweeps = 4;

std::vector<int> earliest_due_first(const Instance& instance) {
    std::vector<Rational> dates;
    dates.reserve(instance.jobs.size());
    for (const Job& job : instance.jobs) {
        dates.push_back(job.due.value());
    }
    return completion_order(dates);
}

/// Takes the jobs by due date, and puts off the lightest so far whenever one would be late. For the weighted number of
/// late jobs, no order is better.
std::vector<int> lightest_late(const Instance& instance, std::span<const int> by_due, std::span<const int> times) {
    const auto heavier = [&](int a, int b) {
        return std::tie(instance.jobs[a].weight, b) > std::tie(instance.jobs[b].weight, a);
    };
    std::priority_queue<int, std::vector<int>, decltype(heavier)> on_time(heavier);
    std::vector<bool> is_late(by_due.size());
    for (const int job : by_due) {
        on_time.push(job);
        if (instance.jobs[job].due.value() < times[on_time.size() - 1]) {
            is_late[on_time.top()] = true;
            on_time.pop();
        }
    }
    std::vector<int> order(by_due.begin(), by_due.end());
    std::stable_partition(order.begin(), order.end(), [&](int job) { return !is_late[job]; });
    return order;
}

/// A few sweeps of exchanges, each from a shorter first distance, so that they try different pairs.
void improve(const CostTable& table, std::span<const int> times, std::span<int> order, const Budget& budget) {
    for (int sweep = 0; sweep < max_sweeps; ++sweep) {
        if (!exchange_jobs(table, times, order, (order.size() * (7 - sweep) / 10) + 1, budget)) {
            return;
        }
    }
}

/// Solves a sample of the jobs exactly, with the places in a few long blocks that each cost what their first does.
std::vector<Multiplier> sampled_steps(const CostTable& table, std::span<const int> order, int blocks,
                                      const Budget& budget) {
    const int n = table.instance().job_count();
    const int m = table.instance().machines;
    const int length = block_completion((n + blocks - 1) / blocks, m);
    const int stride = (n + sample_size - 1) / sample_size;
    std::vector<int> jobs;
    std::vector<int> times;
    for (int place = stride / 2; place < n; place += stride) {
        jobs.push_back(order[place]);
        times.push_back(m + (place / length * length));
    }
    improve(table, times, jobs, budget);
    const std::optional<Assignment> sample = assign_by_halving(table, times, jobs, budget);
    std::vector<Multiplier> steps;
    for (std::size_t k = 1; sample && k < times.size(); ++k) {
        if (sample->prices[k] != sample->prices[k - 1]) {
            steps.push_back({.index = times[k] - m, .value = sample->prices[k - 1] - sample->prices[k]});
        }
    }
    return steps;
}

/// A lower estimate of the bound that `steps` prove. A job that is not among the first t completes at t + m or later
/// with block times. Otherwise it escapes the whole step at t + m too, and a part of it from t + 1.
Rational bound_of_steps(const CostTable& table, std::span<const Multiplier> steps, const Poll& poll = {}) {
    const Instance& instance = table.instance();
    Sum bound;
    std::vector<int> times{instance.machines};
    std::vector<Rational> prices(steps.size() + 1);
    for (const auto& [t, step] : steps) {
        times.push_back(t + (instance.has_block_times() ? instance.machines : 1));
        bound += -step * t;
    }
    for (std::size_t k = steps.size(); k-- > 0;) {
        prices[k] = prices[k + 1] + steps[k].value;
    }
    for (int job = 0; job < instance.job_count(); ++job) {
        poll();
        bound += steps.empty() ? table(job, instance.machines) : table.cheapest(job, times, prices, 0).value;
    }
    return bound.total().rational_part();
}

} // namespace

std::vector<int> order_by_rise(const Costs& costs) {
    const Instance& instance = costs.instance();
    std::vector<Rational> falls(instance.jobs.size());
    for (int job = 0; job < instance.job_count(); ++job) {
        falls[job] = costs.rational_value(job, instance.machines) - costs.rational_value(job, instance.horizon());
    }
    return completion_order(falls);
}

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

FirstAnswer first_answer(const Costs& costs, Budget& budget) {
    const Instance& instance = costs.instance();
    const CostTable table(costs, 1);
    const bool has_due_dates = uses_due_dates(instance.objective.type);
    FirstAnswer answer{.order = has_due_dates ? earliest_due_first(instance) : order_by_rise(costs)};
    for (int place = 1; place <= instance.job_count(); ++place) {
        answer.times.push_back(block_completion(place, instance.machines));
    }
    // A sample that takes less time than sorting the jobs did is finished whatever the limits.
    const SolveOptions no_limits;
    const bool is_small_sample = instance.job_count() > 64 * sample_size;
    // The checker's time grows with jobs × blocks. An order tree's leaf tries every block, while the others bisect.
    const bool bisects = instance.has_integer_times() || instance.has_block_times();
    const int blocks = std::clamp((bisects ? 20'000'000 : 4'000'000) / instance.job_count(), bisects ? 16 : 5, 128);
    answer.steps = sampled_steps(table, answer.order, blocks, is_small_sample ? Budget(no_limits) : budget);
    answer.bound = bound_of_steps(table, {});
    Rational priced = answer.bound;
    if (!answer.steps.empty()) {
        const Seconds start = budget.elapsed();
        budget.finishes({}, [&](const Poll& poll) { priced = bound_of_steps(table, answer.steps, poll); });
        if (budget.options().hard_limits) { // The checker repeats this work, and takes up to twice as long over it.
            budget.set_reserve(budget.reserve() + (2 * (budget.elapsed() - start)));
        }
    }
    if (priced > answer.bound) {
        answer.bound = std::move(priced);
    } else {
        answer.steps.clear();
    }
    if (has_due_dates && !budget.expired()) {
        std::vector<int> order = lightest_late(instance, answer.order, answer.times);
        if (table.total(order, answer.times) < table.total(answer.order, answer.times)) {
            answer.order = std::move(order);
        }
    }
    improve(table, answer.times, answer.order, budget);
    return answer;
}

std::optional<Assignment> best_order(const CostTable& table, const FirstAnswer& first, Budget& budget) {
    if (budget.expired()) {
        return std::nullopt;
    }
    const Rational cost = table.total(first.order, first.times) / table.scale();
    const auto reporting = budget.report_from([&] { return Progress{.objective = cost, .lower_bound = first.bound}; });
    return assign_by_halving(table, first.times, first.order, budget);
}

std::vector<Rational> prices_of(const FirstAnswer& first) {
    std::vector<Rational> prices(first.order.size());
    for (const auto& [places, step] : first.steps) {
        prices[places - 1] = step;
    }
    std::partial_sum(prices.rbegin(), prices.rend(), prices.rbegin());
    return prices;
}

std::vector<Rational> times_by_job(std::span<const int> order, std::span<const int> times) {
    std::vector<Rational> by_job(order.size());
    for (std::size_t place = 0; place < order.size(); ++place) {
        by_job[order[place]] = times[place];
    }
    return by_job;
}

} // namespace unitshop::detail
