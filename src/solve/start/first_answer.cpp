// A schedule and prices in near-linear time. The exact methods start from the schedule, and fall back on both when
// they are stopped early.

#include "solve/start/first_answer.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <queue>

namespace unitshop::detail {
namespace {

constexpr int sample_size = 2048;
constexpr int max_sweeps = 4;
constexpr int polling_interval = 256;

/// For each job, minus the rise of its cost from m to H. A job that may precede another has no greater a value.
std::vector<Rational> falls_of(const CostTable& table) {
    const Instance& instance = table.instance();
    std::vector<Rational> falls;
    falls.reserve(instance.jobs.size());
    for (int job = 0; job < instance.job_count(); ++job) {
        falls.push_back(table(job, instance.machines) - table(job, instance.horizon()));
    }
    return falls;
}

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

/// Exchanges the jobs of places `gap` apart wherever that costs less. Returns whether it did, with budget left.
bool exchange(const CostTable& table, std::span<const int> times, std::span<int> order, std::span<Rational> paid,
              std::size_t gap, const Budget& budget) {
    bool has_improved = false;
    for (std::size_t early = 0, late = gap; late < order.size(); ++early, ++late) {
        if (early % polling_interval == 0 && budget.expired()) {
            return false;
        }
        if (times[early] == times[late]) {
            continue;
        }
        Rational advanced = table(order[late], times[early]);
        Rational delayed = table(order[early], times[late]);
        if (advanced + delayed < paid[early] + paid[late]) {
            std::swap(order[early], order[late]);
            paid[early] = std::move(advanced);
            paid[late] = std::move(delayed);
            has_improved = true;
        }
    }
    return has_improved;
}

/// Sweeps of exchanges over shrinking gaps, as in a comb sort.
void improve(const CostTable& table, std::span<const int> times, std::span<int> order, const Budget& budget) {
    std::vector<Rational> paid;
    paid.reserve(order.size());
    for (std::size_t place = 0; place < order.size(); ++place) {
        paid.push_back(table(order[place], times[place]));
    }
    bool has_improved = true;
    for (int sweep = 0; has_improved && sweep < max_sweeps; ++sweep) {
        has_improved = false;
        for (std::size_t gap = (order.size() * (7 - sweep) / 10) + 1; gap > 0; gap = gap * 3 / 4) {
            has_improved |= exchange(table, times, order, paid, gap, budget);
        }
    }
}

/// Solves a sample of the jobs exactly, with the places in a few long blocks that each cost what their first does.
std::vector<Multiplier> sampled_steps(const CostTable& table, std::span<const int> order, const Budget& budget) {
    const int n = table.instance().job_count();
    const int m = table.instance().machines;
    const int blocks = std::clamp(20'000'000 / n, 16, 128); // The checker's time grows with jobs and with blocks.
    const int length = block_completion((n + blocks - 1) / blocks, m);
    const int stride = (n + sample_size - 1) / sample_size;
    std::vector<int> jobs;
    std::vector<int> times;
    for (int place = stride / 2; place < n; place += stride) {
        jobs.push_back(order[place]);
        times.push_back(m + (place / length * length));
    }
    improve(table, times, jobs, budget);
    const std::optional<Assignment> sample = assign_by_halving(table, times, jobs, [&] { return budget.expired(); });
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
Rational bound_of_steps(const CostTable& table, std::span<const Multiplier> steps) {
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
        bound += steps.empty() ? table(job, instance.machines) : table.cheapest(job, times, prices, 0).value;
    }
    return bound.total().rational_part();
}

} // namespace

FirstAnswer first_answer(const Costs& costs, const Budget& budget) {
    const Instance& instance = costs.instance();
    const CostTable table(costs, 1);
    const bool has_due_dates = uses_due_dates(instance.objective.type);
    FirstAnswer answer{.order = has_due_dates ? earliest_due_first(instance) : completion_order(falls_of(table))};
    for (int place = 1; place <= instance.job_count(); ++place) {
        answer.times.push_back(block_completion(place, instance.machines));
    }
    // A sample that takes less time than sorting the jobs did is finished whatever the limits.
    const SolveOptions no_limits;
    const bool is_small_sample = instance.job_count() > 64 * sample_size;
    answer.steps = sampled_steps(table, answer.order, is_small_sample ? Budget(no_limits) : budget);
    answer.bound = bound_of_steps(table, answer.steps);
    if (Rational plain = bound_of_steps(table, {}); plain >= answer.bound) {
        answer.steps.clear();
        answer.bound = std::move(plain);
    }
    if (has_due_dates && !budget.expired()) {
        std::vector<int> order = lightest_late(instance, answer.order, answer.times);
        if (table.total(order, answer.times) < table.total(answer.order, answer.times)) {
            answer.order = std::move(order);
        }
    }
    if (!budget.expired()) {
        improve(table, answer.times, answer.order, budget);
    }
    return answer;
}

std::optional<Assignment> best_order(const CostTable& table, const FirstAnswer& first, Budget& budget) {
    if (budget.expired()) {
        return std::nullopt;
    }
    const Rational cost = table.total(first.order, first.times) / table.scale();
    return assign_by_halving(table, first.times, first.order, [&] {
        budget.report(cost, first.bound, 0);
        return budget.expired();
    });
}

std::vector<Rational> deadlines_of(std::span<const int> order, std::span<const int> times) {
    std::vector<Rational> deadlines(order.size());
    for (std::size_t place = 0; place < order.size(); ++place) {
        deadlines[order[place]] = times[place];
    }
    return deadlines;
}

} // namespace unitshop::detail
