#include "check/restated.hpp"

#include "problem/closed_times.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace unitshop::detail {
namespace {

/// The jobs whose costs show the shapes of all. If they share one shape, that is the heaviest alone.
std::vector<int> jobs_with_shapes(const Costs& costs) {
    const std::vector<Job>& jobs = costs.instance().jobs;
    if (costs.differ_by_weight_only()) {
        return {static_cast<int>(std::ranges::max_element(jobs, {}, &Job::weight) - jobs.begin())};
    }
    std::vector<int> all(jobs.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
}

/// Calls visit(piece, from, to) for each piece of `cost` that holds on a part (from, to] of (after, until].
void for_each_piece(const Curve& cost, const Rational& after, const Rational& until, const auto& visit) {
    const std::size_t last = cost.piece_at(until);
    Rational from = after;
    for (std::size_t k = cost.piece_after(after); k < last; ++k) {
        visit(cost.pieces()[k], from, cost.breakpoints()[k]);
        from = cost.breakpoints()[k];
    }
    visit(cost.pieces()[last], from, until);
}

/// What the clock shows at a real `time`, but no less than 0 and no more than the horizon.
Rational shown_at(const Rational& time, std::span<const OpenStretch> stretches) {
    const auto real_start = [](const OpenStretch& stretch) { return Rational(stretch.after + stretch.behind); };
    const auto next = std::ranges::upper_bound(stretches, time, {}, real_start);
    if (next == stretches.begin()) {
        return 0;
    }
    const OpenStretch& last = *std::prev(next);
    return std::min<Rational>(time - last.behind, last.until);
}

/// `cost` as a function of what the clock shows. It is level after the horizon, where no certificate looks.
Curve on_the_clock(const Curve& cost, std::span<const OpenStretch> stretches, const Poll& poll) {
    std::vector<Rational> breakpoints;
    std::vector<Quadratic> pieces;
    for (const OpenStretch& stretch : stretches) {
        const Rational behind = stretch.behind;
        const auto add = [&](const Quadratic& piece, const Rational& /*from*/, const Rational& to) {
            poll(10);
            pieces.push_back({.constant = piece(behind), .linear = piece.slope(behind), .square = piece.square});
            breakpoints.push_back(to - behind);
        };
        for_each_piece(cost, behind + stretch.after, behind + stretch.until, add);
    }
    pieces.push_back({.constant = pieces.back()(breakpoints.back())});
    return {std::move(breakpoints), std::move(pieces)};
}

/// Late jobs need only earlier due dates, and without breaks no cost changes.
bool needs_curves(const Instance& instance) {
    return instance.objective.type != ObjectiveType::late_jobs && !instance.breaks.empty();
}

} // namespace

std::vector<OpenStretch> open_stretches(const Instance& instance) {
    std::vector<OpenStretch> stretches;
    std::int64_t now = 0;
    std::int64_t shown = 0;
    const auto run_until = [&](std::int64_t time) {
        const std::int64_t until = std::min<std::int64_t>(shown + time - now, instance.horizon());
        if (until > shown) {
            stretches.push_back({.after = shown, .until = until, .behind = now - shown});
            shown = until;
        }
    };
    const ClosedTimes breaks(instance.breaks);
    for (const TimeInterval& closed : breaks.intervals()) {
        run_until(closed.from);
        now = std::max<std::int64_t>(now, closed.to);
    }
    run_until(std::numeric_limits<int>::max());
    return stretches;
}

bool steps_at_whole_times(const Costs& costs, const Poll& poll) {
    return std::ranges::all_of(jobs_with_shapes(costs), [&](int job) {
        const Curve cost = costs.curve(job);
        bool is_level = true;
        // A cost never falls, so a piece is least at its start.
        const auto test = [&](const Quadratic& piece, const Rational& from, const Rational& to) {
            poll(10);
            is_level = is_level && piece(from) >= cost(to.ceil());
        };
        for_each_piece(cost, costs.instance().machines, costs.instance().horizon(), test);
        return is_level;
    });
}

bool is_too_large_to_restate(const Costs& costs) {
    const Instance& instance = costs.instance();
    return needs_curves(instance) &&
           std::ssize(jobs_with_shapes(costs)) * std::ssize(open_stretches(instance)) > most_restated_pieces;
}

Instance restated_instance(const Costs& costs, const Poll& poll) {
    const Instance& given = costs.instance();
    const std::vector<OpenStretch> stretches = open_stretches(given);
    Instance result{.machines = given.machines,
                    .shop = given.shop,
                    .preemption = Preemption::integer,
                    .objective = needs_curves(given) ? Objective{ObjectiveType::custom} : given.objective};
    std::vector<Job>& jobs = result.jobs;
    jobs.reserve(given.jobs.size());
    for (const Job& job : given.jobs) {
        poll();
        const bool moves = job.due && !given.breaks.empty();
        jobs.push_back({.weight = job.weight, .due = moves ? shown_at(*job.due, stretches) : job.due});
    }
    if (needs_curves(given)) {
        for (const int job : jobs_with_shapes(costs)) {
            const Rational& weight = given.jobs[job].weight;
            const Curve shape = weight.is_zero() ? Curve() : costs.curve(job).transformed(1 / weight, 0);
            result.objective.curves.push_back(on_the_clock(shape, stretches, poll));
        }
    }
    return result;
}

} // namespace unitshop::detail
