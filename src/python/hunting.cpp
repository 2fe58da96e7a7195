// Generating instances, and testing a solver on them.

#include "clock.hpp"
#include "generate/recipe.hpp"
#include "interruptible.hpp"
#include "parts.hpp"

namespace unitshop::python {
namespace {

using Answer = std::variant<Solution, SolverOutput>;

/// Asks the Python function `solver`. It gives a Solution, or as bytes the JSON of a model's values, or as text the
/// exception that it met, which is a crash.
Answer ask(nb::handle solver, const Instance& instance, bool is_alone, Interruptible& task) {
    std::optional<Solution> solution;
    std::optional<std::string> values;
    std::string crash = "the hunt was stopped";
    const auto call = [&] {
        const nb::object answer = solver(holder_of(instance));
        if (nb::isinstance<nb::str>(answer)) {
            crash = text_from(answer);
        } else if (nb::isinstance<nb::bytes>(answer)) {
            values = text_from(answer);
        } else {
            solution = solution_from(answer, instance);
        }
    };
    is_alone ? task.call_back_on_caller(call) : task.call_back(call);
    if (values) {
        return read_solver_output(*values, "values");
    }
    return solution ? std::move(*solution) : throw std::runtime_error(crash);
}

nb::object hunt_solver(nb::handle solver, nb::handle options) {
    Interruptible task;
    auto hunting = from<HuntOptions>(options);
    hunting.model = from<ExportOptions>(options);
    hunting.settings = settings_from(options);
    hunting.stop = task.token();
    if (from<bool>(member_of(options, "verified"))) {
        take(options, "verifier", hunting.verify.emplace().verifier);
    }
    if (!solver.is_none()) {
        hunting.model_solver = [&](const Instance& instance, std::uint64_t /*seed*/) {
            return ask(solver, instance, hunting.parallel == 1, task);
        };
    }
    return to(task.run_tidily([&] { return hunt(hunting); }));
}

/// An instance for Hypothesis, which makes each decision and each weight, and so can shrink them.
nb::object drawn_instance(nb::handle options, nb::handle between, nb::handle weight) {
    testkit::Recipe recipe{.weight = [&](testkit::Choices&) { return from<Rational>(weight()); },
                           .odds_of_idle_due_dates = 1};
    testkit::InstanceOptions& among = recipe.options;
    take(options, "max_jobs", among.max_jobs);
    take(options, "max_machines", among.max_machines);
    take(options, "objective", among.types);
    take(options, "shop", among.shop);
    take(options, "preemption", among.preemption);
    take(options, "availability", among.availability);
    take(options, "waiting", among.waiting);
    auto choices = testkit::Choices::asking([&](int low, int high) { return from<int>(between(low, high)); });
    return holder_of(any_instance_by(choices, recipe));
}

nb::object shrunk(nb::handle instance, nb::handle still_fails, nb::handle max_attempts) {
    const auto fails = [&](const Instance& smaller) { return from<bool>(still_fails(holder_of(smaller))); };
    return holder_of(shrink(held_by<Instance>(instance), fails, from<int>(max_attempts)));
}

} // namespace

void bind_hunting(nb::module_& module) {
    define(module, "generate", [](nb::handle options) {
        auto generating = from<GenerateOptions>(options);
        generating.settings = settings_from(options);
        return holder_of(Interruptible().run([&] { return generate(generating); }));
    });
    define(module, "hunt", hunt_solver);
    define(module, "draw_instance", drawn_instance);
    define(module, "shrink", shrunk);
}

} // namespace unitshop::python
