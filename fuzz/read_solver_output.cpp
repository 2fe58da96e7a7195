// The readers of other solvers' files. Whatever they accept gets a true verdict, and its values read back.

#include "target.hpp"

#include <unitshop/external.hpp>
#include <unitshop/testkit/enumerator.hpp>

using namespace unitshop;
using namespace unitshop::test;
using namespace unitshop::testkit;

namespace {

/// Lists the values as MIPLIB does, each as an exact fraction.
void expect_round_trip(const SolverOutput& output) {
    std::string text = "=obj= 0\n";
    for (std::size_t k = 0; k < output.values.size(); ++k) {
        text += "x" + std::to_string(k) + ' ' + output.values[k].number.value.to_string() + '\n';
    }
    if (std::ssize(text) < limits::digits) {
        const auto value_of = [](const SolverValue& entry) { return entry.number.value; };
        expect(std::ranges::equal(read_solver_output(text, "copy").values, output.values, {}, value_of, value_of),
               "the values read back", text);
    }
}

} // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (has_long_exponent({data, size})) {
        return -1;
    }
    const auto output = unless_refused([&] { return read_solver_output(std::string(data, data + size), "input"); });
    if (!output) {
        return 0;
    }
    expect_round_trip(*output);
    const Instance plain{.machines = 2,
                         .objective = {ObjectiveType::squared_completion},
                         .jobs = {{.weight = 3}, {.weight = 3}, {.weight = 2}}};
    Instance preemptive = plain;
    preemptive.preemption = Preemption::any;
    Instance day = plain;
    day.jobs[1].release = 1;
    day.jobs[2].deadline = 3;
    day.breaks = {{3, 4}};
    for (const Instance& instance : {plain, preemptive, day}) {
        const JudgeOptions options{
            .find_optimum = size % 5 < 3, .exact = size % 3 == 0, .claim_optimal = size % 2 == 0};
        const auto judged = unless_refused([&] { return judge_output(instance, *output, options); });
        if (judged && judged->report.objective && judged->printed_objective != judged->report.objective) {
            expect(judged->distance > 0, "a change of cost is reported with its distance");
        }
        expect(!judged || judged->report.verdict != Verdict::proved_infeasible, "each of these has a schedule");
        if (judged && judged->report.verdict == Verdict::optimal) {
            const Real optimum = enumerated_optimum(instance, instance.has_integer_times() ? 1 : 5);
            expect(judged->report.objective == optimum, "what is accepted as optimal is optimal");
            expect(!judged->solver_is_wrong, "an optimal answer is not wrong");
        }
    }
    return 0;
}
