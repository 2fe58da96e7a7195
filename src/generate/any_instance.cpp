// Drawing instances. Each decision lists its simplest outcome first, so that zero bytes give the simplest instance.

#include "generate/any_curves.hpp"
#include "generate/recipe.hpp"
#include "message/text.hpp"

#include <unitshop/limits.hpp>

#include <algorithm>

namespace unitshop::testkit {
namespace {

/// The styles of `any_weight` up to this one are those that the recipe allows.
int last_style(const Recipe& recipe) {
    return 3 + (recipe.fractions ? 1 : 0) + (recipe.huge_weights ? 2 : 0);
}

Rational any_weight(Choices& choices, int style) {
    switch (style) {
    case 0: return choices.between(1, 3);
    case 1: return 1;
    case 2: return choices.between(0, 2);
    case 3: return choices.between(1, 100);
    case 4: return {choices.between(0, 30), choices.between(1, 7)};
    case 5: return pow(Rational(2), choices.between(0, 66));
    default: {
        const Rational huge = pow(Rational(10), 25) * choices.between(0, 2);
        return huge + choices.between(0, 3);
    }
    }
}

std::vector<Point> any_points(Choices& choices, int horizon, bool convex) {
    std::vector<int> slopes(choices.between(1, 5));
    std::ranges::generate(slopes, [&] { return choices.pick({1, 0, 2, 7, 20}); });
    if (convex) {
        std::ranges::sort(slopes);
    }
    std::vector<Point> points{{.x = choices.between(0, 3), .y = choices.between(-1, 1)}};
    for (const int slope : slopes) {
        const Rational run(choices.between(1, horizon), 2);
        points.push_back({.x = points.back().x + run, .y = points.back().y + (run * slope)});
    }
    return points;
}

/// Whether every instance needs whole periods and rational costs.
bool is_restricted(const InstanceOptions& options) {
    return options.availability || options.waiting;
}

/// The objectives that may be drawn.
std::vector<ObjectiveType> types_of(const InstanceOptions& options) {
    using enum ObjectiveType;
    std::vector<ObjectiveType> types = options.types;
    for (int k = 0; options.types.empty() && k <= static_cast<int>(is_restricted(options) ? max_lateness : custom);
         ++k) {
        types.push_back(static_cast<ObjectiveType>(k));
    }
    std::erase_if(types, [&](ObjectiveType type) {
        return is_maximum(type) ? options.preemption == Preemption::any
                                : is_restricted(options) && (type == discounted || type == exponential_lateness);
    });
    return types;
}

/// Changes what the options leave open, until the problem allows availability and the maxima. Unbroken jobs do not
/// wait, so they stay only if a limit on waiting is asked for, or they themselves are.
void make_fit_for_periods(Instance& instance, const InstanceOptions& options) {
    const bool is_unbroken = instance.shop == Shop::parallel && instance.preemption == Preemption::none;
    if (instance.has_integer_times() && (!is_unbroken || options.waiting)) {
        return;
    }
    if (options.preemption) {
        instance.shop = options.shop.value_or(Shop::open);
    } else {
        instance.preemption = Preemption::integer;
    }
}

/// Most limits are short enough to bind. Unbroken jobs often go without.
std::optional<int> any_max_wait(Choices& choices, const Instance& instance, const Recipe& recipe) {
    if (instance.shop == Shop::parallel && instance.preemption == Preemption::none && !choices.one_in(3)) {
        return std::nullopt;
    }
    const int longest = recipe.odd_times ? 1'000'000'000 : instance.horizon();
    return choices.pick({0, 1, 0, 1, 2, 0, 1, 2, 3, instance.machines, longest});
}

Objective any_objective(Choices& choices, const InstanceOptions& options, const Instance& instance) {
    const std::vector<ObjectiveType> types = types_of(options);
    Objective objective{.type = types[choices.between(0, static_cast<int>(types.size()) - 1)]};
    if (objective.type == ObjectiveType::discounted) {
        objective.rate = Rational(choices.between(1, 9), 10);
    } else if (objective.type == ObjectiveType::exponential_lateness) {
        objective.alpha = choices.pick<Rational>({1, {1, 10}, {1, 2}, 3});
    } else if (objective.type == ObjectiveType::polynomial) {
        objective.coefficients.resize(choices.between(1, 5));
        std::ranges::generate(objective.coefficients, [&] { return choices.pick<Rational>({1, 0, 3, {1, 2}}); });
    } else if (objective.type == ObjectiveType::piecewise_linear) {
        objective.points = any_points(choices, instance.horizon(), options.convex_points);
    } else if (objective.type == ObjectiveType::custom) {
        objective.curves = any_curves(choices, instance, options.unprovable_curves);
    }
    return objective;
}

void add_due_dates(Choices& choices, Instance& instance, const Recipe& recipe) {
    const int denominator = recipe.fractions ? choices.pick({1, 1, 2, 3}) : 1;
    // Most lie where they can be met or missed. Some are negative, or past the horizon.
    const int earliest = choices.one_in(6) ? -3 : instance.machines - 1;
    const int latest =
        choices.one_in(8) ? instance.horizon() + 2 : choices.between(instance.machines, instance.horizon());
    std::vector<Rational> dates(instance.jobs.size());
    std::ranges::generate(
        dates, [&] { return Rational(choices.between(earliest * denominator, latest * denominator), denominator); });
    std::vector<Job*> jobs;
    jobs.reserve(dates.size());
    for (Job& job : instance.jobs) {
        jobs.push_back(&job);
    }
    if (recipe.options.agreeable_due_dates) {
        std::ranges::sort(dates);
        std::ranges::stable_sort(jobs, std::greater{}, &Job::weight);
    }
    for (std::size_t k = 0; k < jobs.size(); ++k) {
        jobs[k]->due = dates[k];
    }
}

/// What changes no optimum, but may mislead a reader or a writer of files.
void add_names(Choices& choices, Instance& instance) {
    const auto any_name = [&](int number) {
        const auto stem = choices.pick<std::string>({"Room ", "a,b;", "say \"hi\" ", "=", "Dagný 𝄞", "<b>", "7"});
        return stem + std::to_string(number);
    };
    if (choices.one_in(8)) {
        for (int job = 0; job < instance.job_count(); ++job) {
            instance.jobs[job].name = any_name(job);
        }
    }
    if (choices.one_in(8)) {
        for (int machine = 0; machine < instance.machines; ++machine) {
            instance.machine_names.push_back(any_name(machine));
        }
    }
}

void add_clock(Choices& choices, Instance& instance, const Recipe& recipe) {
    if (recipe.times_of_day && !choices.one_in(3)) {
        instance.time_unit = choices.pick<Rational>({15, 1, 10, 45, 60, {15, 2}});
        // The late ones run past noon or midnight.
        instance.start = choices.pick({9 * 60, 0, (8 * 60) + 5, (11 * 60) + 30, (23 * 60) + 15});
    } else if (recipe.time_units && choices.one_in(recipe.times_of_day ? 2 : 6)) {
        instance.time_unit = choices.pick<Rational>({15, 2, {9, 8}, {1, 3}});
    }
}

std::pair<int, int> any_size(Choices& choices, const InstanceOptions& options) {
    // With n ≤ m or m = 1 only the order of the jobs matters, so most draws avoid both.
    const bool crowded =
        options.more_jobs_than_machines || (options.max_jobs >= 3 && options.max_machines >= 2 && !choices.one_in(4));
    const int machines = crowded ? choices.between(2, std::min(options.max_machines, options.max_jobs - 1))
                                 : choices.between(1, options.max_machines);
    return {choices.between(crowded ? machines + 1 : 1, options.max_jobs), machines};
}

void validate_options(const InstanceOptions& options) {
    const int crowd = options.more_jobs_than_machines ? 1 : 0;
    if (options.max_jobs < 1 + (2 * crowd) || options.max_jobs > limits::jobs) {
        detail::refuse("max_jobs: must be from {} to {}, not {}", 1 + (2 * crowd), limits::jobs, options.max_jobs);
    }
    if (options.max_machines < 1 + crowd || options.max_machines > limits::machines) {
        detail::refuse("max_machines: must be from {} to {}, not {}", 1 + crowd, limits::machines,
                       options.max_machines);
    }
    if (options.integer_times && options.preemption == Preemption::any) {
        detail::refuse("integer_times cannot go with free preemption");
    }
    if (is_restricted(options) && options.preemption == Preemption::any) {
        detail::refuse("availability and a limit on waiting cannot go with free preemption");
    }
    if (types_of(options).empty()) {
        detail::refuse(
            "types: the maxima need a problem that allows availability, and availability needs rational costs");
    }
}

bool heavier_jobs_are_due_no_later(std::vector<Job> jobs) {
    std::ranges::sort(
        jobs, [](const Job& a, const Job& b) { return a.weight != b.weight ? a.weight > b.weight : a.due < b.due; });
    return std::ranges::is_sorted(jobs, {}, &Job::due);
}

bool has_plain_data(const Instance& instance) {
    return instance.time_unit == 1 && instance.machine_names.empty() &&
           std::ranges::all_of(instance.jobs, [](const Job& job) {
               return job.name.empty() && job.weight.is_integer() && job.weight <= 100 &&
                      job.due.value_or(0).is_integer();
           });
}

bool has_parabola(const Instance& instance, int sign) {
    return std::ranges::any_of(instance.objective.curves, [&](const Curve& curve) {
        return std::ranges::any_of(curve.pieces(), [&](const Quadratic& piece) { return piece.square.sign() == sign; });
    });
}

} // namespace

Instance any_instance_by(Choices& choices, const Recipe& recipe) {
    const InstanceOptions& options = recipe.options;
    validate_options(options);
    const auto [jobs, machines] = recipe.size ? *recipe.size : any_size(choices, options);
    Instance instance{.machines = machines, .jobs = std::vector<Job>(jobs)};
    instance.shop = options.shop.value_or(choices.pick({Shop::open, Shop::parallel}));
    const Preemption freest = options.integer_times ? Preemption::integer : Preemption::any;
    instance.preemption =
        options.preemption.value_or(static_cast<Preemption>(choices.between(0, static_cast<int>(freest))));
    instance.objective = any_objective(choices, options, instance);
    if (is_restricted(options) || is_maximum(instance.objective.type)) {
        make_fit_for_periods(instance, options);
    }
    const int style = choices.between(0, last_style(recipe));
    for (Job& job : instance.jobs) {
        job.weight = recipe.weight ? recipe.weight(choices) : any_weight(choices, style);
    }
    const int odds = recipe.odds_of_idle_due_dates;
    if (uses_due_dates(instance.objective.type) || (odds > 0 && choices.one_in(odds))) {
        add_due_dates(choices, instance, recipe);
    }
    if (recipe.names) {
        add_names(choices, instance);
    }
    add_clock(choices, instance, recipe);
    if (options.waiting) {
        instance.max_wait = recipe.max_wait ? recipe.max_wait : any_max_wait(choices, instance, recipe);
    }
    if (options.availability) {
        add_availability(choices, instance, recipe);
    }
    return instance;
}

Instance any_instance(Choices& choices, const InstanceOptions& options) {
    const bool rich = !options.plain_data;
    return any_instance_by(choices, {.options = options,
                                     .fractions = rich,
                                     .huge_weights = rich,
                                     .odd_times = rich,
                                     .names = rich,
                                     .time_units = rich,
                                     .odds_of_idle_due_dates = rich ? 16 : 0});
}

bool fits(const Instance& instance, const InstanceOptions& options) {
    const Objective& objective = instance.objective;
    const std::vector<Point>& points = objective.points;
    const bool size_fits =
        instance.job_count() <= options.max_jobs && instance.machines <= options.max_machines &&
        (!options.more_jobs_than_machines || (1 < instance.machines && instance.machines < instance.job_count()));
    const bool problem_fits = options.shop.value_or(instance.shop) == instance.shop &&
                              options.preemption.value_or(instance.preemption) == instance.preemption &&
                              (!options.integer_times || instance.has_integer_times()) &&
                              (!is_restricted(options) || instance.has_integer_times()) &&
                              (options.availability || !instance.has_availability()) &&
                              (options.waiting || !instance.max_wait);
    const bool is_provable = instance.has_integer_times() || instance.has_block_times() || !has_parabola(instance, 1) ||
                             !has_parabola(instance, -1);
    const bool costs_fit = std::ranges::count(types_of(options), objective.type) > 0 &&
                           (!options.convex_points || points.empty() ||
                            Curve::through(points).is_convex(points.front().x, points.back().x)) &&
                           (options.unprovable_curves || is_provable);
    return size_fits && problem_fits && costs_fit && (!options.plain_data || has_plain_data(instance)) &&
           (!options.agreeable_due_dates || heavier_jobs_are_due_no_later(instance.jobs));
}

} // namespace unitshop::testkit
