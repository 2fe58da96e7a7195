// The readers of solutions (JSON and tables). What they accept reads back, and is optimal if the checker says so.

#include "target.hpp"

#include <unitshop/gantt.hpp>
#include <unitshop/io.hpp>
#include <unitshop/testkit/enumerator.hpp>

#include <sstream>

using namespace unitshop;
using namespace unitshop::test;
using namespace unitshop::testkit;

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const Instance instance{
        .machines = 2,
        .objective = {ObjectiveType::squared_completion},
        .jobs = {{.name = "scan", .weight = 3}, {.name = "=1,\"2\"", .weight = 3}, {.weight = 2}},
        .machine_names = {"left", "right"},
        .start = 540};
    static const Real optimum = enumerated_optimum(instance);
    if (has_long_exponent({data, size})) {
        return -1;
    }
    std::istringstream in(std::string(data, data + size));
    Reading reading{.options = {.from_zero = size % 7 == 0, .snap = size % 2 == 0}};
    const auto solution = unless_refused([&] { return read_solution(in, "input", instance, reading); });
    if (!solution) {
        return 0;
    }
    std::stringstream json;
    write_solution(json, instance, *solution);
    expect(read_solution(json, "copy", instance) == solution, "the solution reads back", json.str());

    const Report report = check(instance, *solution);
    expect(report.verdict != Verdict::optimal || report.objective == optimum, "what is accepted as optimal is optimal");
    expect(!report.lower_bound || *report.lower_bound <= optimum, "a proved bound is a lower bound");
    if (solution->schedule) {
        std::stringstream out;
        write_chart(out, instance, *solution->schedule, report, reading.notes);
        expect(out.str().ends_with("</svg>\n"), "any schedule can be drawn");
    }
    if (solution->schedule && report.verdict != Verdict::infeasible) {
        std::stringstream csv;
        write_schedule_csv(csv, instance, *solution->schedule);
        expect(read_solution(csv, "copy", instance).schedule == solution->schedule, "the schedule reads back",
               csv.str());
    }
    return 0;
}
