// Deadlines under a limit on waiting are decided by the search for sums. They can be met exactly when the least total
// tardiness against them is 0. A tree which proves that it is more also proves that they cannot be met: a job that must
// be on time has fewer choices, so it pays no less in each leaf, and all of that is prices. Every leaf is then crowded.

#include "solve/periods/waiting.hpp"

#include "problem/features.hpp"
#include "solve/periods/conflict.hpp"
#include "solve/periods/tuning.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace unitshop::detail {
namespace {

/// The same day with only these jobs, and nothing to minimise.
Instance day_of(const Instance& instance, std::span<const int> jobs) {
    Instance day{.machines = instance.machines,
                 .shop = Shop::parallel,
                 .preemption = Preemption::integer,
                 .breaks = instance.breaks,
                 .max_wait = longest_wait(instance)};
    for (const int job : jobs) {
        day.jobs.push_back(instance.jobs[job]);
    }
    return day;
}

/// The instance in which the jobs may miss `ends`, at a price.
Instance tardiness_against(const Calendar& calendar, std::span<const Slot> ends) {
    std::vector<int> all(calendar.jobs());
    std::iota(all.begin(), all.end(), 0);
    Instance instance = day_of(calendar.instance(), all);
    instance.objective.type = ObjectiveType::tardiness;
    for (const int j : all) {
        Job& job = instance.jobs[j];
        job.deadline.reset();
        job.weight = ends[j] < calendar.horizon() ? 1 : 0;
        job.due = ends[j] < calendar.horizon() ? calendar.period_of(ends[j]).end() : 0;
    }
    return instance;
}

/// The placement with these completion times, which some schedule has.
Placement placement_at(const Calendar& calendar, std::span<const Rational> completion) {
    Placement placement(calendar);
    for (int job = 0; job < calendar.jobs(); ++job) {
        placement.set_window(job, calendar.window(calendar.slot_by(completion[job])));
    }
    [[maybe_unused]] const bool fits = placement.place_all(by_arrival(calendar));
    assert(fits);
    return placement;
}

/// The limits that `budget` has left, for a search whose costs would mean nothing to the caller.
SolveOptions unreported(const Budget& budget) {
    SolveOptions options = budget.options();
    options.on_progress = nullptr;
    options.on_activity = [&budget](const Activity&) { static_cast<void>(budget.expired()); }; // It reports.
    if (options.time_limit) {
        options.time_limit = std::max(*options.time_limit - budget.reserve() - budget.elapsed(), Seconds());
    }
    return options;
}

Fit search_for_fit(const Calendar& calendar, std::span<const Slot> ends, std::span<const int> order,
                   const Budget& budget) {
    const Instance instance = tardiness_against(calendar, ends);
    const Costs costs(instance);
    const Calendar lenient(instance);
    Placement first(lenient);
    first.place_in_stays(order);

    const SolveOptions options = unreported(budget);
    Budget own(options);
    const Answer answer = minimise_sum(costs, std::move(first), own, {.seeks_zero = true});
    if (costs.total(answer.completion) == 0) {
        return placement_at(calendar, answer.completion);
    }
    if (const std::optional<Limit> limit = answer.limit ? answer.limit : own.limit_met()) {
        return *limit;
    }
    auto tree = std::get<proof::PeriodTree>(answer.tree(all_leaves, {}));
    tree.unit.reset();
    for (proof::PeriodTree::Node& node : tree.nodes) {
        if (auto* leaf = std::get_if<proof::PeriodLeaf>(&node)) {
            leaf->crowded = true;
        }
    }
    return tree;
}

/// The bisection of maximum.cpp, with a fit in the place of each flow.
class StayBisection {
public:
    StayBisection(const Costs& costs, Placement first)
        : costs_(&costs), calendar_(&first.calendar()), best_(std::move(first)), cost_(cost_of(best_)),
          bound_(cost_in(0, calendar_->earliest(0).value())) {
        for (int job = 1; job < calendar_->jobs(); ++job) {
            bound_ = std::max(bound_, cost_in(job, calendar_->earliest(job).value()));
        }
    }

    Answer run(Budget& budget) && {
        const proof::PeriodTree first{.nodes = tree_.nodes, .below = bound_};
        const auto reporting = budget.report_from([this] { return Progress{cost_, bound_, fits_}; });
        while (bound_ < cost_ && !limit_ && !budget.expired()) {
            try_cost((bound_ + cost_) / 2, budget);
        }
        Answer answer = answer_from(std::move(best_));
        answer.certificate = first;
        answer.limit = limit_;
        tree_.below = bound_;
        answer.tree = [whole = std::move(tree_)](int, const Poll&) { return whole; };
        return answer;
    }

private:
    [[nodiscard]] Rational cost_in(int job, Slot slot) const {
        return costs_->rational_value(job, calendar_->period_of(slot).end());
    }
    [[nodiscard]] Rational cost_of(const Placement& placement) const {
        Rational most = cost_in(0, placement.completion(0));
        for (int job = 1; job < calendar_->jobs(); ++job) {
            most = std::max(most, cost_in(job, placement.completion(job)));
        }
        return most;
    }

    void try_cost(const Rational& most, const Budget& budget) {
        ++fits_;
        const Instance& instance = costs_->instance();
        std::vector<Slot> deadlines;
        for (const Job& job : instance.jobs) {
            const Rational due = uses_due_dates(instance.objective.type) ? *job.due : 0;
            deadlines.push_back(calendar_->slot_by((most / instance.time_unit) + due));
        }
        Fit fit = fit_within_limit(*calendar_, deadlines, budget);
        if (auto* placement = std::get_if<Placement>(&fit)) {
            best_ = std::move(*placement);
            cost_ = cost_of(best_);
        } else if (auto* tree = std::get_if<proof::PeriodTree>(&fit)) {
            tree_ = std::move(*tree);
            bound_ = cost_;
            for (int job = 0; job < calendar_->jobs(); ++job) {
                if (const std::optional<Slot> slot = calendar_->next_completion(job, deadlines[job])) {
                    bound_ = std::min(bound_, cost_in(job, *slot));
                }
            }
        } else {
            limit_ = std::get<Limit>(fit);
        }
    }

    const Costs* costs_;
    const Calendar* calendar_;
    Placement best_;
    Rational cost_;
    Rational bound_;
    proof::PeriodTree tree_{.nodes = {proof::PeriodLeaf{.crowded = true}}}; // It proves the bound.
    std::optional<Limit> limit_;
    std::int64_t fits_ = 0;
};

/// With no waiting and no availability the jobs run in blocks of m, and only their assignment to the blocks is left. A
/// job that completes in block k runs in period km, so the prices of the blocks serve as prices of those periods.
Answer least_sum_in_blocks(const Costs& costs, const Calendar& calendar, Budget& budget) {
    Instance unbroken = costs.instance();
    unbroken.shop = Shop::parallel;
    unbroken.preemption = Preemption::none;
    unbroken.max_wait.reset();
    const Answer blocks = solve_by_assignment(Costs(unbroken), budget);
    const std::vector<Rational>& prices = std::get<proof::Assignment>(blocks.certificate).prices;
    const Rational least = std::ranges::min(prices); // The periods after the last block are free, so one block must be.
    proof::PeriodLeaf leaf;
    for (int block = 1; block <= std::ssize(prices); ++block) {
        if (prices[block - 1] > least) {
            leaf.periods.push_back({.index = block * calendar.machines(), .value = prices[block - 1] - least});
        }
    }
    Answer answer = answer_from(placement_at(calendar, blocks.completion));
    answer.certificate = proof::PeriodTree{.nodes = {std::move(leaf)}};
    return answer;
}

/// The same for a maximum. The blocks take the jobs by due date. To cost less, the dearest job and all before it would
/// each need one of the periods m, 2m, … that come before its block, and they are too many for those.
Answer least_maximum_in_blocks(const Costs& costs, const Calendar& calendar) {
    const int m = calendar.machines();
    std::vector<int> order = by_arrival(calendar);
    std::ranges::stable_sort(order, std::greater(), [&](int job) { return costs.rational_value(job, m); });
    std::vector<Rational> completion(order.size());
    proof::PeriodTree tree;
    int last_block = 0;
    for (int place = 0; place < std::ssize(order); ++place) {
        const int block = (place / m) + 1;
        completion[order[place]] = block * m;
        if (Rational cost = costs.rational_value(order[place], block * m); cost > tree.below) {
            tree.below = std::move(cost);
            last_block = block;
        }
    }
    std::vector<Slot> crowded;
    for (int block = 1; block < last_block; ++block) {
        crowded.emplace_back(block * m);
    }
    tree.nodes = {crowded_leaf(calendar, std::move(crowded))};
    Answer answer = answer_from(placement_at(calendar, completion));
    answer.certificate = std::move(tree);
    return answer;
}

/// Tests parts of a day for a conflict, until a set amount of work is done.
class ConflictTests {
public:
    explicit ConflictTests(const Instance& instance) : instance_(&instance) {}

    [[nodiscard]] bool has_work_left() const { return work_left_ > 0; }

    /// Whether `jobs` are shown not to fit.
    bool refutes(std::span<const int> jobs) {
        const Instance day = day_of(*instance_, jobs);
        const Calendar calendar(day);
        const std::vector<Slot> deadlines(jobs.size(), calendar.horizon());
        const SolveOptions without_search{.time_limit = Seconds()};
        const SolveOptions with_search{.max_tree_bytes = period_tuning::conflict_tree_bytes};
        const std::int64_t count = std::ssize(jobs);
        work_left_ -= count;
        Fit fit = fit_within_limit(calendar, deadlines, Budget(without_search));
        if (std::holds_alternative<Limit>(fit) && count * count <= work_left_) {
            work_left_ -= count * count;
            fit = fit_within_limit(calendar, deadlines, Budget(with_search));
        }
        return std::holds_alternative<proof::PeriodTree>(fit);
    }

private:
    const Instance* instance_;
    std::int64_t work_left_ = period_tuning::conflict_work;
};

} // namespace

Fit fit_within_limit(const Calendar& calendar, std::span<const Slot> deadlines, const Budget& budget) {
    Placement placement(calendar);
    std::vector<Slot> ends;
    for (int job = 0; job < calendar.jobs(); ++job) {
        const std::optional<Slot> end = calendar.last_completion_by(job, deadlines[job]);
        if (!end) {
            return proof::PeriodTree{.nodes = {crowded_leaf(calendar, {})}};
        }
        ends.push_back(*end);
        placement.set_window(job, {.first = calendar.window(calendar.earliest(job).value()).first, .last = *end});
    }
    std::vector<int> order = by_arrival(calendar);
    if (!placement.place_all(order)) {
        return proof::PeriodTree{.nodes = {crowded_leaf(calendar, placement.crowd().slots)}};
    }

    std::ranges::stable_sort(order, {}, [&](int job) { return ends[job]; });
    placement = Placement(calendar);
    if (placement.place_in_stays(order) &&
        std::ranges::all_of(order, [&](int job) { return placement.completion(job) <= ends[job]; })) {
        return placement;
    }
    return budget.expired() ? Fit(budget.limit_met().value()) : search_for_fit(calendar, ends, order, budget);
}

Answer solve_within_limit(const Costs& costs, const Calendar& calendar, Budget& budget) {
    const Instance& instance = costs.instance();
    const bool is_sum = !is_maximum(instance.objective.type);
    if (longest_wait(instance) == 0 && !closes_periods(instance) && (!is_sum || costs.is_piecewise_quadratic())) {
        return is_sum ? least_sum_in_blocks(costs, calendar, budget) : least_maximum_in_blocks(costs, calendar);
    }
    Fit fit = fit_within_limit(calendar, std::vector(calendar.jobs(), calendar.horizon()), budget);
    if (auto* tree = std::get_if<proof::PeriodTree>(&fit)) {
        return {.completion = {}, .certificate = std::move(*tree)};
    }
    if (const Limit* limit = std::get_if<Limit>(&fit)) {
        throw NoAnswer(*limit);
    }
    auto& first = std::get<Placement>(fit);
    return is_sum ? minimise_sum(costs, std::move(first), budget) : StayBisection(costs, std::move(first)).run(budget);
}

// A job without a deadline can always come last. The others are left out in ever smaller groups of near deadlines.
Conflict conflict_of_waiting(const Instance& instance) {
    const Calendar calendar(instance);
    std::vector<int> jobs;
    for (int job = 0; job < calendar.jobs(); ++job) {
        if (!calendar.earliest(job)) {
            return {.jobs = {job}, .is_due_to_waiting = true};
        }
        if (instance.jobs[job].deadline) {
            jobs.push_back(job);
        }
    }
    std::ranges::stable_sort(jobs, std::greater(), [&](int job) { return instance.jobs[job].deadline; });
    ConflictTests tests(instance);
    for (std::size_t group = jobs.size(); group > 1;) {
        group = (group + 1) / 2;
        for (std::size_t first = 0; first < jobs.size() && tests.has_work_left();) {
            std::vector<int> rest = jobs;
            rest.erase(rest.begin() + first, rest.begin() + std::min(first + group, jobs.size()));
            if (!rest.empty() && tests.refutes(rest)) {
                jobs = std::move(rest);
            } else {
                first += group;
            }
        }
    }
    std::ranges::sort(jobs);
    return {.jobs = std::move(jobs), .is_due_to_waiting = true};
}

} // namespace unitshop::detail
