#include "solve/active_set/instances.hpp"

#include <algorithm>

namespace unitshop::test {
namespace {

/// Draws from a seeded generator, since there are too many numbers to decode one by one.
class Dice {
public:
    explicit Dice(Choices& choices) : engine_(choices.engine()) {}
    int operator()(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }

private:
    std::mt19937_64 engine_;
};

Rational weight_in(int style, Dice& roll) {
    switch (style) {
    case 0: return 1;
    case 1: return roll(1, 3);
    case 2: return roll(0, 2);
    case 3: return roll(1, 100);
    case 4: return Rational(roll(0, 30)) / roll(1, 7);
    case 5: return 1000 / roll(1, 1000);
    case 6: return pow(Rational(10), roll(-3, 3) * 100);
    case 7: return pow(Rational(2), roll(0, 200));
    default: {
        const Rational huge = pow(Rational(10), 25) * roll(0, 2);
        return huge + roll(0, 3);
    }
    }
}

/// The heaviest job comes first, and has a positive weight.
Instance any_weights(Choices& choices, Dice& roll, int max_jobs, int max_machines) {
    const int machines = choices.between(2, max_machines);
    std::vector<Rational> weights(choices.between(machines + 1, max_jobs));
    const int style = choices.between(0, 8);
    std::ranges::generate(weights, [&] { return weight_in(style, roll); });
    std::ranges::sort(weights, std::greater{});
    weights.front() = std::max<Rational>(weights.front(), 1);
    return preemptive(machines, {}, weights);
}

void add_due_dates(Choices& choices, Dice& roll, Instance& instance) {
    const int denominator = choices.pick({1, 2, 7});
    const int style = choices.between(0, 2);
    const int latest = choices.between(instance.machines, instance.horizon());
    std::vector<Rational> dates;
    for (int place = 1; place <= instance.job_count(); ++place) {
        const int near_place = (place * denominator) + roll(0, instance.machines * denominator);
        const int anywhere = style == 0 ? roll(0, latest * denominator) : latest * denominator;
        dates.emplace_back(style == 1 ? near_place : anywhere, denominator);
    }
    std::ranges::sort(dates);
    for (int job = 0; job < instance.job_count(); ++job) {
        instance.jobs[job].due = dates[job];
    }
}

/// Convex up to `horizon`, and flat after it.
Curve any_convex_curve(Dice& roll, int machines, int horizon) {
    std::vector<Rational> breakpoints;
    std::vector<Quadratic> pieces{{}};
    for (Rational from = machines; from < horizon; from += Rational(roll(1, roll(0, 1) == 0 ? 6 : 3 * horizon), 3)) {
        const Rational kink = roll(0, 1) * roll(0, 1) * 3;
        const Rational bend = Rational(roll(0, 2)) / 2;
        const Quadratic added = Curve({.linear = kink, .square = bend}).transformed(1, from).pieces().front();
        const Quadratic& last = pieces.back();
        pieces.push_back({last.constant + added.constant, last.linear + added.linear, last.square + added.square});
        breakpoints.push_back(from);
    }
    breakpoints.emplace_back(horizon);
    pieces.push_back({.constant = pieces.back()(horizon)});
    return {breakpoints, pieces};
}

} // namespace

Instance preemptive(int machines, Objective objective, std::span<const Rational> weights) {
    Instance instance{.machines = machines, .preemption = Preemption::any, .objective = std::move(objective)};
    for (const Rational& weight : weights) {
        instance.jobs.push_back({.weight = weight});
    }
    return instance;
}

Instance any_quadratic_instance(Choices& choices, int max_jobs, int max_machines) {
    using enum ObjectiveType;
    Dice roll(choices);
    const ObjectiveType type =
        choices.pick({squared_completion, squared_waiting, squared_tardiness, tardiness, piecewise_linear, custom});
    Instance instance = any_weights(choices, roll, max_jobs, max_machines);
    Objective& objective = instance.objective;
    objective.type = type;
    if (uses_due_dates(type)) {
        add_due_dates(choices, roll, instance);
    } else if (type == piecewise_linear) {
        objective.points = {{.x = 0, .y = 0}};
        for (int slope = 0; objective.points.back().x < instance.horizon(); slope += roll(0, 3)) {
            const Rational run(roll(1, 2 * instance.machines), 2);
            objective.points.push_back(
                {.x = objective.points.back().x + run, .y = objective.points.back().y + (run * slope)});
        }
    } else if (type == custom) {
        objective.curves = {any_convex_curve(roll, instance.machines, instance.horizon())};
    }
    return instance;
}

Instance any_smooth_instance(Choices& choices, int max_jobs, int max_machines) {
    Dice roll(choices);
    const bool exponential = choices.one_in(2);
    Instance instance = any_weights(choices, roll, max_jobs, max_machines);
    Objective& objective = instance.objective;
    if (exponential) {
        objective.type = ObjectiveType::exponential_lateness;
        objective.alpha = choices.pick<Rational>({1, {1, 10}, 3, {1, 1000}, 50, 10'000, pow(Rational(10), -30)});
        add_due_dates(choices, roll, instance);
    } else {
        objective.type = ObjectiveType::polynomial;
        objective.coefficients.resize(choices.pick({3, 3, 4, 7, 20, 100}));
        const Rational lower = choices.pick<Rational>({0, 1, {1, 3}, 1'000'000});
        std::ranges::generate(objective.coefficients, [&] { return lower * roll(0, 1); });
        objective.coefficients.emplace_back(1);
    }
    return instance;
}

} // namespace unitshop::test
