// Generating instances, and testing a solver on them.

#include "clock.hpp"
#include "interruptible.hpp"
#include "parts.hpp"

namespace unitshop::python {
namespace {

/// Asks the Python function `solver`. It gives a Solution, or as text the exception that it met, which is a crash.
Solution ask(nb::handle solver, const Instance& instance, Interruptible& task) {
    std::optional<Solution> solution;
    std::string crash = "the hunt was stopped";
    task.call_back([&] {
        const nb::object answer = solver(holder_of(instance));
        if (nb::isinstance<nb::str>(answer)) {
            crash = text_from(answer);
        } else {
            solution = solution_from(answer, instance);
        }
    });
    return solution ? std::move(*solution) : throw std::runtime_error(crash);
}

nb::object hunt_solver(nb::handle solver, nb::handle options) {
    Interruptible task;
    auto hunting = from<HuntOptions>(options);
    hunting.model = from<ExportOptions>(options);
    hunting.settings = settings_from(options);
    hunting.stop = task.token();
    if (!solver.is_none()) {
        hunting.solver = [&](const Instance& instance, std::uint64_t /*seed*/) { return ask(solver, instance, task); };
    }
    return to(task.run([&] { return hunt(hunting); }));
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
    define(module, "shrink", shrunk);
}

} // namespace unitshop::python
