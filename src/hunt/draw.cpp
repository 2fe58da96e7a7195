// The instance of each run. A hunt chooses the size and the family of weights, and the generator of test instances
// draws the rest.

#include "hunt/draw.hpp"

#include "clock/slots.hpp"
#include "external/export/disguise.hpp"
#include "external/export/formulation.hpp"
#include "external/export/rewrite/rewrite.hpp"
#include "generate/recipe.hpp"
#include "generate/weights.hpp"
#include "message/text.hpp"
#include "problem/features.hpp"

#include <algorithm>

namespace unitshop {
namespace {

using detail::refuse;

constexpr int max_draws = 200;

/// A parameter that is given implies its objective.
std::optional<ObjectiveType> fixed_objective(const InstanceOverrides& settings) {
    if (settings.objective) {
        return settings.objective;
    }
    if (settings.rate || settings.alpha) {
        return settings.rate ? ObjectiveType::discounted : ObjectiveType::exponential_lateness;
    }
    if (settings.coefficients || settings.points) {
        return settings.coefficients ? ObjectiveType::polynomial : ObjectiveType::piecewise_linear;
    }
    return std::nullopt;
}

bool draws_waiting(const HuntOptions& options) {
    return options.waiting || options.settings.max_wait;
}

/// The objectives to draw among. Left open, they are all that the solver can be given. Irrational costs are rounded to
/// twelve digits in a model, where they would test a solver's arithmetic and not its logic, so rewrites go without.
std::vector<ObjectiveType> objectives_for(const HuntOptions& options) {
    using enum ObjectiveType;
    if (const std::optional<ObjectiveType> fixed = fixed_objective(options.settings)) {
        return {*fixed};
    }
    if (!options.objectives.empty()) {
        return options.objectives;
    }
    std::vector<ObjectiveType> types{completion, squared_completion, squared_waiting, squared_tardiness,
                                     tardiness,  late_jobs,          polynomial,      piecewise_linear};
    if (options.availability || draws_waiting(options)) {
        types.insert(types.end(), {makespan, max_lateness, makespan, max_lateness});
    } else if (!options.model.hardening.rewrite) {
        types.insert(types.end(), {discounted, exponential_lateness});
    }
    if (detail::takes_instances(options)) {
        types.push_back(custom);
    }
    return types;
}

/// The jobs and the machines.
std::pair<int, int> draw_size(detail::Random& random, const HuntOptions& options, InstanceFamily family) {
    const InstanceOverrides& settings = options.settings;
    const std::optional<int> fixed =
        settings.machine_names && !settings.machines ? std::ssize(*settings.machine_names) : settings.machines;
    // A solver's bugs show soonest on rewritten models that are tiny, and each run is quick then.
    if (options.model.hardening.rewrite && !random.one_in(16)) {
        const int machines = random.between(1, std::min(2, options.max_machines));
        return {std::clamp(random.pick({1, 2, 2, 3, 3, 4}), options.min_jobs, options.max_jobs),
                fixed.value_or(machines)};
    }
    // Otherwise little is left to decide unless 1 < m < n, so other sizes are rare.
    const bool any_size = random.one_in(10);
    const int most_machines =
        any_size ? options.max_machines : std::clamp(options.max_jobs - 1, 1, options.max_machines);
    const int m = fixed.value_or(random.between(any_size ? 1 : std::min(2, most_machines), most_machines));
    const int most_jobs =
        family == InstanceFamily::near_square ? std::min(options.max_jobs - 2, m) + 2 : options.max_jobs;
    const int jobs = random.between(any_size ? 1 : std::min(most_jobs - 1, m) + 1, most_jobs);
    return {jobs < options.min_jobs ? random.between(options.min_jobs, options.max_jobs) : jobs, m};
}

InstanceFamily draw_family(detail::Random& random, const HuntOptions& options) {
    using enum InstanceFamily;
    // Large costs leave the rewrites no room, and bring a solver's relative gap into play.
    return options.family.value_or(options.model.hardening.rewrite
                                       ? random.pick({ties, ties, uniform})
                                       : random.pick({uniform, ties, near_ties, wide, near_square}));
}

/// The parameters that the settings fix. An exponent that they leave open is made to suit the size.
void set_parameters(detail::Random& random, const InstanceOverrides& settings, Instance& instance) {
    Objective& objective = instance.objective;
    const Rational gentle(random.between(1, 3), instance.horizon());
    objective.rate = settings.rate.value_or(objective.type == ObjectiveType::discounted ? gentle : objective.rate);
    objective.alpha =
        settings.alpha.value_or(objective.type == ObjectiveType::exponential_lateness ? gentle : objective.alpha);
    objective.coefficients = settings.coefficients.value_or(objective.coefficients);
    objective.points = settings.points.value_or(objective.points);
    instance.machine_names = settings.machine_names.value_or(instance.machine_names);
}

Instance draw_instance(detail::Random& random, const HuntOptions& options) {
    const InstanceFamily family = draw_family(random, options);
    const auto [jobs, machines] = draw_size(random, options, family);
    validate({.machines = machines, .jobs = {Job{}}});
    // No model stands between a scheduler and the instance, and whole numbers would never show that it rounds them.
    const bool fractions = detail::takes_instances(options) && !options.family && random.one_in(3);
    const int divisor = fractions ? random.pick({3, 4, 10, 100}) : 1;
    const testkit::InstanceOptions among{.shop = options.settings.shop,
                                         .preemption = options.settings.preemption,
                                         .types = objectives_for(options),
                                         // These two keep large instances quick to solve.
                                         .agreeable_due_dates = random.one_in(options.availability ? 4 : 2),
                                         .convex_points = jobs > 12,
                                         .availability = options.availability,
                                         .waiting = draws_waiting(options)};
    const std::optional<Rational>& wait = options.settings.max_wait;
    const testkit::Recipe recipe{
        .options = among,
        .size = {{jobs, machines}},
        .weight = [&](testkit::Choices&) { return draw_weight(random, family, options.digits) / divisor; },
        .fractions = fractions,
        .time_units = options.clock,
        .times_of_day = options.clock,
        .max_wait = wait ? std::optional(detail::wait_in_slots(*wait, {})) : std::nullopt};
    auto choices = testkit::Choices::asking([&](int low, int high) { return random.between(low, high); });
    Instance instance = any_instance_by(choices, recipe);
    set_parameters(random, options.settings, instance);
    validate(instance);
    return instance;
}

void validate_draws(const HuntOptions& options) {
    if (options.max_jobs < 1 || options.max_jobs > limits::hunted_jobs) {
        refuse("jobs: the most must be from 1 to {}, not {}", limits::hunted_jobs, options.max_jobs);
    }
    if (options.min_jobs < 1 || options.min_jobs > options.max_jobs) {
        refuse("min-jobs: must be from 1 to the most jobs, which is {}, not {}", options.max_jobs, options.min_jobs);
    }
    if (options.max_machines < 1) {
        refuse("machines: the most must be at least 1, not {}", options.max_machines);
    }
    if (options.digits < 1 || options.digits > limits::weight_digits) {
        refuse("digits: must be from 1 to {}, not {}", limits::weight_digits, options.digits);
    }
    if (!options.objectives.empty() && fixed_objective(options.settings)) {
        refuse("objective: give one objective with its parameter, or several without");
    }
}

/// Whether `value` is what `setting` fixes, if it fixes anything.
template <class Value> bool meets(const std::optional<Value>& setting, const Value& value) {
    return !setting || *setting == value;
}

} // namespace

bool detail::takes_instances(const HuntOptions& options) {
    return options.solver || options.model.format == ModelFormat::json;
}

std::optional<std::string> detail::objection_to(const Instance& instance, const HuntOptions& options) {
    if (takes_instances(options)) {
        return std::nullopt;
    }
    const bool quadratic = options.quadratic || !options.instances.empty() ||
                           (fixed_objective(options.settings) && options.settings.preemption);
    try {
        const Program program = formulate(instance, options.model).program;
        if (program.is_quadratic() && !quadratic) {
            return "the objective is quadratic (--quadratic allows that)";
        }
        if (options.continuous && std::ranges::any_of(program.columns, &Column::integer)) {
            return "it has integer variables, which --continuous rules out";
        }
        if (options.model.hardening.rewrite) {
            require_rewritable(disguised(program, options.model.hardening));
        }
        return std::nullopt;
    } catch (const InvalidInput& error) {
        return error.what();
    }
}

bool detail::keeps_settings(const Instance& instance, const Instance& original, const HuntOptions& options) {
    const InstanceOverrides& settings = options.settings;
    const Objective& objective = instance.objective;
    if (!options.instances.empty()) {
        return instance.shop == original.shop && instance.preemption == original.preemption &&
               objective.type == original.objective.type;
    }
    if (!options.objectives.empty() && std::ranges::count(options.objectives, objective.type) == 0) {
        return false;
    }
    const bool gains_limit = needs_periods(instance) && longest_wait(instance) && !longest_wait(original);
    if (gains_limit || (settings.max_wait && instance.max_wait != original.max_wait)) {
        return false;
    }
    return meets(settings.machines, instance.machines) && meets(settings.machine_names, instance.machine_names) &&
           meets(settings.shop, instance.shop) && meets(settings.preemption, instance.preemption) &&
           meets(settings.objective, objective.type) && meets(settings.rate, objective.rate) &&
           meets(settings.alpha, objective.alpha) && meets(settings.coefficients, objective.coefficients) &&
           meets(settings.points, objective.points);
}

std::uint64_t detail::seed_of_run(const HuntOptions& options, std::int64_t run) {
    constexpr int bits = 31; // Every solver takes a seed that fits an int.
    return Random(options.seed, ~static_cast<std::uint64_t>(run)).next() >> (64 - bits);
}

ExportOptions detail::model_of_run(const HuntOptions& options, std::int64_t run) {
    ExportOptions model = options.model;
    if (model.hardening.rewrite && !options.command.empty()) {
        constexpr int bits = 40; // Short enough to type, and long enough not to repeat.
        const std::uint64_t of_run = Random(options.seed, ~static_cast<std::uint64_t>(run)).next();
        model.hardening.seed = Random(model.hardening.seed, of_run).next() >> (64 - bits);
    }
    return model;
}

Instance hunt_instance(const HuntOptions& options, std::int64_t run) {
    validate_draws(options);
    if (!options.instances.empty()) {
        const std::size_t index = static_cast<std::uint64_t>(run - 1) % options.instances.size();
        const Instance& instance = options.instances[index];
        validate(instance);
        if (const std::optional<std::string> objection = detail::objection_to(instance, options)) {
            refuse("instances: item {} has no such model: {}", index + 1, *objection);
        }
        return instance;
    }
    detail::Random random(options.seed, static_cast<std::uint64_t>(run));
    std::optional<std::string> objection;
    for (int attempt = 0; attempt < max_draws; ++attempt) {
        Instance instance = draw_instance(random, options);
        objection = detail::objection_to(instance, options);
        if (!objection) {
            return instance;
        }
    }
    refuse("no instance with these settings has such a model: {}", *objection);
}

} // namespace unitshop
