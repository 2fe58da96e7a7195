// Each generator draws a value from seeded Choices, and then shrinks the value itself, not the choices that made it.

#include "testkit/shrinking.hpp"

#include <unitshop/solve.hpp>
#include <unitshop/testkit/generators.hpp>

#include <rapidcheck.h>

namespace unitshop::testkit {
namespace {

/// The first half of the bytes, and then the bytes with one of the first few hundred zeroed or halved.
rc::Seq<Choices> simpler_choices(const Choices& choices) {
    constexpr std::size_t most_changed = 256;
    const std::span<const std::uint8_t> bytes = choices.bytes();
    std::vector<Choices> candidates;
    if (!bytes.empty()) {
        candidates.emplace_back(bytes.first(bytes.size() / 2));
    }
    for (std::size_t i = 0; i < std::min(bytes.size(), most_changed); ++i) {
        for (const int divisor : {256, 2}) {
            if (bytes[i] != 0) {
                std::vector<std::uint8_t> changed = choices.bytes();
                changed[i] = static_cast<std::uint8_t>(bytes[i] / divisor);
                candidates.emplace_back(changed);
            }
        }
    }
    return rc::seq::fromContainer(std::move(candidates));
}

/// What an example is made from. Its answer is drawn anew for each simpler instance, so that it always fits.
struct Recipe {
    Instance instance;
    Choices choices;
};

/// The same choices need not show the same fault on a simpler instance, so each is tried with a few others too.
rc::Seq<Recipe> simpler_recipes(const Recipe& recipe, const InstanceOptions& options) {
    constexpr int other_draws = 8;
    const auto redrawn = [choices = recipe.choices](const Instance& simpler) {
        return rc::seq::map(rc::seq::range(0, 1 + other_draws),
                            [=](int draw) { return Recipe{simpler, draw == 0 ? choices : Choices::from_seed(draw)}; });
    };
    const auto keeps = [options](const Instance& simpler) { return fits(simpler, options); };
    return rc::seq::concat(rc::seq::mapcat(simpler_instances(recipe.instance, keeps), redrawn),
                           rc::seq::map(simpler_choices(recipe.choices), [instance = recipe.instance](Choices choices) {
                               return Recipe{instance, std::move(choices)};
                           }));
}

/// `answer` may change the instance, so that it has such an answer.
rc::Gen<Example> examples(const InstanceOptions& options, Solution (*answer)(Choices&, Instance&)) {
    const rc::Gen<Recipe> recipes = [options, first = instances(options)](rc::Random random, int size) {
        Recipe recipe{first(random.split(), size).value(), Choices::from_seed(random.next())};
        return rc::shrinkable::shrinkRecur(
            std::move(recipe), [options](const Recipe& failed) { return simpler_recipes(failed, options); });
    };
    return rc::gen::map(recipes, [answer](Recipe recipe) {
        Solution solution = answer(recipe.choices, recipe.instance);
        return Example{std::move(recipe.instance), std::move(solution)};
    });
}

bool has_schedule(Instance instance) {
    instance.objective = {.type = ObjectiveType::makespan};
    return !instance.has_availability() || solve(instance).status != Status::infeasible;
}

} // namespace

rc::Seq<Instance> simpler_instances(const Instance& instance, const std::function<bool(const Instance&)>& keeps) {
    return rc::seq::mapMaybe(rc::seq::fromContainer(detail::simplifications(instance)),
                             [instance, keeps](const detail::Simplification& step) -> rc::Maybe<Instance> {
                                 std::optional<Instance> simpler = detail::simplified(instance, step);
                                 return simpler && keeps(*simpler) ? rc::Maybe<Instance>(std::move(*simpler))
                                                                   : rc::Maybe<Instance>();
                             });
}

rc::Shrinkable<Instance> shrinkable(Instance instance, std::function<bool(const Instance&)> keeps) {
    return rc::shrinkable::shrinkRecur(std::move(instance), [keeps = std::move(keeps)](const Instance& failed) {
        return simpler_instances(failed, keeps);
    });
}

rc::Gen<Instance> small_instances() {
    return instances({.integer_times = true});
}

rc::Gen<Instance> instances(const InstanceOptions& options) {
    Choices simplest({});
    static_cast<void>(any_instance(simplest, options)); // Refuses bad options here, and not inside RapidCheck.
    return [options](rc::Random random, int size) {
        constexpr int fewest_jobs = 3;
        constexpr int full_size = rc::kNominalSize / 2;
        InstanceOptions sized = options;
        const auto share = static_cast<int>(std::int64_t{options.max_jobs} * std::min(size, full_size) / full_size);
        sized.max_jobs = std::min(options.max_jobs, fewest_jobs + share);
        Choices choices = Choices::from_seed(random.next());
        return shrinkable(any_instance(choices, sized),
                          [options](const Instance& simpler) { return fits(simpler, options); });
    };
}

rc::Gen<Instance> drawn_instances(std::function<Instance(Choices&)> draw,
                                  std::function<bool(const Instance&, const Instance&)> keeps) {
    return [draw = std::move(draw), keeps = std::move(keeps)](rc::Random random, int /*size*/) {
        Choices choices = Choices::from_seed(random.next());
        const Instance original = draw(choices);
        return shrinkable(original, [original, keeps](const Instance& simpler) { return keeps(original, simpler); });
    };
}

rc::Gen<Example> points(const InstanceOptions& options) {
    return examples(options, [](Choices& choices, Instance& instance) {
        const int denominator = instance.has_integer_times() ? 1 : choices.between(1, 3);
        if ((!instance.has_availability() && !instance.max_wait) || !has_schedule(instance)) {
            return Solution{.completion = any_times(choices, instance.job_count(), instance.machines, denominator)};
        }
        std::vector<Rational> times = completion_times(any_feasible_schedule(choices, instance), instance.job_count());
        times[choices.between(0, instance.job_count() - 1)] += choices.pick({0, -1, -1, 1});
        return Solution{.completion = std::move(times)};
    });
}

rc::Gen<Example> schedules(const InstanceOptions& options) {
    return examples(options, [](Choices& choices, Instance& instance) {
        if (!has_schedule(instance)) {
            std::ranges::for_each(instance.jobs, [](Job& job) { job.deadline.reset(); });
        }
        return Solution{.schedule = any_feasible_schedule(choices, instance)};
    });
}

rc::Gen<Example> spoiled_solutions(const InstanceOptions& options) {
    return examples(options, [](Choices& choices, Instance& instance) {
        Solution solution = solve(instance, reference_options());
        for (int changes = choices.pick({1, 1, 2, 3}); changes > 0; --changes) {
            spoil(choices, solution);
        }
        return solution;
    });
}

rc::Gen<Choices> any_choices() {
    return [](rc::Random random, int /*size*/) {
        return rc::shrinkable::shrinkRecur(Choices::from_seed(random.next()), &simpler_choices);
    };
}

} // namespace unitshop::testkit
