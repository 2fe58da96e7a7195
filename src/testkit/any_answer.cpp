// Drawing times, schedules and certificates for an instance, and spoiling them.

#include "message/text.hpp"
#include "problem/features.hpp"
#include "testkit/shrinking.hpp"

#include <unitshop/construct.hpp>
#include <unitshop/polyhedra.hpp>
#include <unitshop/testkit/draw.hpp>

#include <algorithm>
#include <numeric>

namespace unitshop::testkit {
namespace {

Rational any_multiplier(Choices& choices) {
    return choices.one_in(3) ? Rational() : Rational(choices.between(0, 24), 2);
}

std::vector<Multiplier> any_multipliers(Choices& choices, int first, int last) {
    std::vector<Multiplier> list(first <= last ? choices.between(0, 3) : 0);
    for (Multiplier& entry : list) {
        entry = {.index = choices.between(first, last), .value = any_multiplier(choices)};
    }
    return list;
}

/// Heaviest first, which is often agreeable, with an occasional swap.
std::vector<int> any_order(Choices& choices, const Instance& instance) {
    std::vector<int> order(instance.jobs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{}, [&](int job) { return instance.jobs[job].weight; });
    if (choices.one_in(3)) {
        std::swap(order.front(), order[choices.between(0, instance.job_count() - 1)]);
    }
    return order;
}

template <class Node, class Split, class Leaf> std::vector<Node> any_tree(Choices& choices, Split split, Leaf leaf) {
    std::vector<Node> nodes;
    for (int open = 1; open > 0;) {
        const bool splits = nodes.size() < 10 && choices.one_in(3);
        nodes.push_back(splits ? split() : leaf());
        open += splits ? 1 : -1;
    }
    return nodes;
}

/// Multipliers near 1 with several denominators, so that rounding matters.
std::vector<LoadCut> any_cuts(Choices& choices, int n, int m) {
    const auto fractions = [&](int first, int last) {
        std::vector<Multiplier> list = any_multipliers(choices, first, last);
        for (Multiplier& entry : list) {
            entry.value = Rational(choices.between(0, 4), 3) / choices.between(1, 2);
        }
        return list;
    };
    std::vector<LoadCut> cuts(choices.one_in(2) ? choices.between(1, 3) : 0);
    for (int earlier = 0; earlier < std::ssize(cuts); ++earlier) {
        cuts[earlier] = {.load = fractions(0, n),
                         .pace = fractions(m, n + m - 1),
                         .cuts = fractions(1, earlier),
                         .shift = Rational(choices.between(-2, 2), 3),
                         .shifts = fractions(0, n - 1)};
    }
    return cuts;
}

LoadTree any_load_tree(Choices& choices, int n, int m) {
    const int horizon = n + m - 1;
    std::vector<LoadCut> cuts = any_cuts(choices, n, m);
    const auto split = [&]() -> LoadTree::Node {
        if (choices.one_in(2)) {
            return TimeSplit{.job = choices.between(0, n - 1), .at_most = choices.between(m, horizon)};
        }
        return CountSplit{.time = choices.between(m, horizon), .at_most = choices.between(0, n - 1)};
    };
    const auto leaf = [&]() -> LoadTree::Node {
        return LoadLeaf{.load = any_multipliers(choices, 0, n),
                        .most = any_multipliers(choices, m, horizon),
                        .least = any_multipliers(choices, m, horizon),
                        .pace = any_multipliers(choices, m, cuts.empty() ? 0 : horizon),
                        .cuts = any_multipliers(choices, 1, static_cast<int>(cuts.size()))};
    };
    return {.nodes = any_tree<LoadTree::Node>(choices, split, leaf),
            .unit = choices.pick<std::optional<Rational>>({std::nullopt, std::nullopt, 1, Rational(1, 2)}),
            .cuts = std::move(cuts)};
}

/// Prices on a run of periods are the kind that shows a crowd.
std::vector<Multiplier> any_prices(Choices& choices, int last) {
    if (choices.one_in(2)) {
        return any_multipliers(choices, 1, last);
    }
    std::vector<Multiplier> prices;
    const Rational price = any_multiplier(choices);
    for (int period = choices.between(1, last); period >= 1 && !choices.one_in(8); --period) {
        prices.push_back({.index = period, .value = price});
    }
    return prices;
}

LoadTree any_period_tree(Choices& choices, const Instance& instance) {
    const int n = instance.job_count();
    const int last = instance.horizon() + 3;
    const bool for_maximum = is_maximum(instance.objective.type);
    const bool all_crowded = for_maximum || choices.one_in(4);
    const auto split = [&]() -> LoadTree::Node {
        if (choices.one_in(2)) {
            return TimeSplit{.job = choices.between(0, n - 1), .at_most = choices.between(0, last)};
        }
        return CountSplit{.time = choices.between(1, last), .at_most = choices.between(0, n)};
    };
    const auto leaf = [&]() -> LoadTree::Node {
        const int last_counted = choices.one_in(2) ? last : 0;
        return LoadLeaf{.most = any_multipliers(choices, 1, last_counted),
                        .least = any_multipliers(choices, 1, last_counted),
                        .periods = any_prices(choices, last),
                        .crowded = all_crowded || choices.one_in(8)};
    };
    LoadTree tree{.nodes = any_tree<LoadTree::Node>(choices, split, leaf), .by_periods = true};
    if (for_maximum && !choices.one_in(4)) {
        const int job = choices.between(0, n - 1);
        tree.below = Costs(instance).rational_value(job, choices.between(1, last));
    } else if (!for_maximum && choices.one_in(2)) {
        tree.unit = choices.pick<Rational>({1, {1, 2}, 2});
    }
    return tree;
}

/// The optimum for other weights, and perhaps with one job held back.
Schedule any_available_schedule(Choices& choices, Instance instance) {
    instance.objective = {};
    for (Job& job : instance.jobs) {
        job.weight = choices.between(1, 9);
    }
    const Solution solution = solve(instance, reference_options());
    if (!solution.schedule) {
        detail::refuse("the instance has no schedule");
    }
    if (choices.one_in(3)) {
        const int from = choices.between(0, instance.horizon());
        instance.jobs[choices.between(0, instance.job_count() - 1)].unavailable.push_back({from, from + 2});
        return solve(instance, reference_options()).schedule.value_or(*solution.schedule);
    }
    return *solution.schedule;
}

std::vector<OrderTree::Node> any_order_nodes(Choices& choices, int n, int m) {
    const auto split = [&]() -> OrderTree::Node {
        if (choices.one_in(2)) {
            return TimeSplit{.job = choices.between(0, n - 1),
                             .at_most = Rational(choices.between((2 * m) - 1, 2 * (n + m)), 2)};
        }
        return PlaceSplit{.job = choices.between(0, n - 1), .at_most = choices.between(0, n)};
    };
    const auto leaf = [&]() -> OrderTree::Node {
        return OrderLeaf{.windows = any_multipliers(choices, m + 1, n),
                         .sorted = any_multipliers(choices, 1, n - 1),
                         .prices = any_multipliers(choices, 1, n)};
    };
    return any_tree<OrderTree::Node>(choices, split, leaf);
}

/// Changes one part of a value, chosen by descending through its structure.
struct Spoiler {
    Choices* choices;
    bool in_period_tree = false;

    void operator()(bool& value) const { value = !value; }
    void operator()(int& value) const { value += choices->pick({1, -1, 2, -3}); }
    void operator()(Rational& value) const {
        value =
            choices->pick<Rational>({value + 1, value - 1, value + Rational(1, 2), value * 2, value / 3, -value, 0});
    }
    void operator()(Real& value) const {
        value = choices->pick<Real>({value + 1, value - 1, value * 2, value * Rational(1, 3), -value, 0});
    }
    template <class T> void operator()(std::vector<T>& list) const {
        if (list.empty()) {
            list.emplace_back();
            return;
        }
        const auto any_entry = [&] { return list.begin() + choices->between(0, static_cast<int>(list.size()) - 1); };
        const auto entry = any_entry();
        switch (choices->between(0, 5)) {
        case 0: list.erase(entry); break;
        case 1: list.push_back(T(*entry)); break;
        case 2: std::iter_swap(entry, any_entry()); break;
        default: (*this)(*entry);
        }
    }
    template <class... Kinds> void operator()(std::variant<Kinds...>& value) const { std::visit(*this, value); }
    template <class... Parts> void one_of(Parts&... parts) const {
        int skipped = choices->between(0, sizeof...(parts) - 1);
        ((skipped-- == 0 ? (*this)(parts) : void()), ...);
    }

    void operator()(Piece& x) const { one_of(x.job, x.machine, x.start, x.end); }
    void operator()(Multiplier& x) const { one_of(x.value, x.index); }
    void operator()(TimeSplit& x) const { one_of(x.job, x.at_most); }
    void operator()(CountSplit& x) const { one_of(x.time, x.at_most); }
    void operator()(PlaceSplit& x) const { one_of(x.job, x.at_most); }
    void operator()(LoadLeaf& x) const {
        if (in_period_tree) {
            one_of(x.periods, x.periods, x.crowded, x.most, x.least);
        } else if (x.pace.empty() && x.cuts.empty() && !x.recursion) {
            one_of(x.load, x.most, x.least);
        } else {
            one_of(x.load, x.most, x.least, x.pace, x.cuts, x.recursion);
        }
    }
    void operator()(LoadCut& x) const { one_of(x.load, x.pace, x.cuts, x.shift, x.shifts); }
    void operator()(std::optional<Rational>& x) const {
        if (x && choices->one_in(4)) {
            x.reset();
        } else {
            (*this)(x ? *x : x.emplace());
        }
    }
    void operator()(OrderLeaf& x) const { one_of(x.windows, x.sorted, x.prices); }
    void operator()(BlockCertificate& x) const { one_of(x.order); }
    void operator()(AssignmentCertificate& x) const { one_of(x.prices); }
    void operator()(WindowCertificate& x) const { one_of(x.multipliers, x.anchors, x.order); }
    void operator()(OrderTree& x) const { one_of(x.nodes, x.order); }
    void operator()(LoadTree& x) const {
        if (x.by_periods) {
            Spoiler{.choices = choices, .in_period_tree = true}.one_of(x.nodes, x.nodes, x.below ? x.below : x.unit);
        } else if (!x.cuts.empty() || !x.order.empty()) {
            one_of(x.nodes, x.cuts, x.order, x.unit);
        } else {
            x.unit ? one_of(x.nodes, *x.unit) : one_of(x.nodes);
        }
    }
};

} // namespace

std::vector<Rational> any_times(Choices& choices, int jobs, int machines, int denominator) {
    const int earliest_offset = choices.between(-1, machines / 2) * denominator;
    std::vector<Rational> times;
    for (int place = 1; place <= jobs; ++place) {
        const Rational time =
            place + Rational(choices.between(earliest_offset, (machines + 1) * denominator), denominator);
        times.push_back(choices.one_in(32) ? time : std::max<Rational>(time, machines));
        std::swap(times.back(), times[choices.between(0, place - 1)]);
    }
    return times;
}

Schedule any_feasible_schedule(Choices& choices, const Instance& instance) {
    if (detail::restricts_work(instance)) {
        return any_available_schedule(choices, instance);
    }
    const int m = instance.machines;
    const int denominator = instance.has_integer_times() ? 1 : choices.between(1, 3);
    std::vector<Rational> deadlines = any_times(choices, instance.job_count(), m, denominator);
    while (const std::optional<Witness> unmet = deadline_violation(deadlines, m, instance.shop, instance.preemption)) {
        deadlines[unmet->jobs.back()] += unmet->required - unmet->actual;
    }
    const Schedule tight = schedule_meeting(deadlines, m, instance.shop, instance.preemption);
    // Starting late leaves idle time, and keeps every rule.
    const int delay = choices.pick({0, 0, 0, 1, 3});
    Schedule schedule;
    for (Piece piece : tight) {
        piece.start += delay;
        piece.end += delay;
        schedule.add(piece);
    }
    return schedule;
}

Certificate any_certificate(Choices& choices, const Instance& instance) {
    const int n = instance.job_count();
    const int m = instance.machines;
    if (detail::needs_periods(instance) && !choices.one_in(4)) {
        return any_period_tree(choices, instance);
    }
    switch (choices.between(0, 4)) {
    case 0: return BlockCertificate{any_order(choices, instance)};
    case 1: {
        std::vector<Rational> prices((n + m - 1) / m);
        std::ranges::generate(prices, [&] { return any_multiplier(choices); });
        return AssignmentCertificate{prices};
    }
    case 2: {
        WindowCertificate windows{.order = any_order(choices, instance)};
        const int grid = instance.has_integer_times() ? 1 : 2;
        for (int place = 1; place <= n; ++place) {
            windows.anchors.emplace_back(choices.between(grid * std::max(place, m), grid * (place + m - 1)), grid);
            if (place > m) {
                windows.multipliers.emplace_back(any_multiplier(choices));
            }
        }
        return windows;
    }
    case 3: return any_load_tree(choices, n, m);
    default: return OrderTree{.order = any_order(choices, instance), .nodes = any_order_nodes(choices, n, m)};
    }
}

void spoil(Choices& choices, Schedule& schedule) {
    std::vector<Piece> pieces(schedule.begin(), schedule.end());
    const auto any_piece = [&]() -> Piece& { return pieces[choices.between(0, static_cast<int>(pieces.size()) - 1)]; };
    // The last three changes keep every job's work, and so often keep the schedule feasible.
    switch (pieces.empty() ? 0 : choices.between(0, 3)) {
    case 0: Spoiler{&choices}(pieces); break;
    case 1: {
        Piece& piece = any_piece();
        const Rational shift(choices.between(-6, 6), 2);
        piece.start += shift;
        piece.end += shift;
        break;
    }
    case 2: {
        Piece& piece = any_piece();
        Piece rest = piece;
        rest.start = piece.end = (piece.start + piece.end) / 2;
        pieces.push_back(rest);
        break;
    }
    default: {
        const int a = any_piece().job;
        const int b = any_piece().job;
        for (Piece& piece : pieces) {
            piece.job = piece.job == a || piece.job == b ? a + b - piece.job : piece.job;
        }
    }
    }
    schedule = {};
    for (const Piece& piece : pieces) {
        schedule.add(piece);
    }
}

void spoil(Choices& choices, Certificate& certificate) {
    Spoiler{&choices}(certificate);
}

void spoil(Choices& choices, Solution& solution) {
    const Spoiler change{&choices};
    const auto* const tree = solution.certificate ? std::get_if<LoadTree>(&*solution.certificate) : nullptr;
    if (solution.status == Status::infeasible) {
        change(solution.certificate.value());
        return;
    }
    if (tree != nullptr && tree->by_periods && choices.one_in(8)) {
        solution = {.status = Status::infeasible, .certificate = *tree};
        return;
    }
    switch (choices.between(0, 6)) {
    case 0:
    case 1: spoil(choices, solution.schedule.value()); break;
    case 2:
    case 3: change(solution.certificate.value()); break;
    case 4: change(solution.completion.value()); break;
    case 5: change(solution.objective.value()); break;
    default: change(solution.lower_bound.value());
    }
}

} // namespace unitshop::testkit
