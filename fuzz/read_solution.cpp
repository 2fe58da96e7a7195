// The readers of solutions (JSON, tables and hand-outs). What they accept reads back, and is optimal if the checker
// says so.

#include "target.hpp"

#include <unitshop/gantt.hpp>
#include <unitshop/handouts.hpp>
#include <unitshop/io.hpp>
#include <unitshop/solve.hpp>
#include <unitshop/testkit/enumerator.hpp>

#include <sstream>

using namespace unitshop;
using namespace unitshop::test;
using namespace unitshop::testkit;

namespace {

std::string handouts_of(const Instance& instance, const Schedule& schedule) {
    std::ostringstream out;
    write_handouts(out, instance, schedule);
    return std::move(out).str();
}

void read_and_check(const std::string& text, const Instance& instance, const Real& optimum) {
    std::istringstream in(text);
    Reading reading{.options = {.from_zero = text.size() % 7 == 0, .snap = text.size() % 2 == 0}};
    const auto solution = unless_refused([&] { return read_solution(in, "input", instance, reading); });
    if (!solution) {
        return;
    }
    std::stringstream json;
    write_solution(json, instance, *solution);
    expect(read_solution(json, "copy", instance) == solution, "the solution reads back", json.str());

    // With availability, completion times alone take a search.
    const Report report = instance.has_availability() ? judge(instance, *solution) : check(instance, *solution);
    expect(report.verdict != Verdict::proved_infeasible, "an instance with a schedule is not called infeasible");
    expect(report.verdict != Verdict::optimal || report.objective == optimum, "what is accepted as optimal is optimal");
    expect(!report.lower_bound || *report.lower_bound <= optimum, "a proved bound is a lower bound");
    if (solution->schedule) {
        std::stringstream out;
        write_chart(out, instance, *solution->schedule, report, reading.notes);
        expect(out.str().ends_with("</svg>\n"), "any schedule can be drawn");
        const auto page = unless_refused([&] { return handouts_of(instance, *solution->schedule); });
        expect(!page || page->ends_with("</html>\n"), "any schedule has hand-outs, unless they are too large");
    }
    if (solution->schedule && report.verdict != Verdict::infeasible) {
        std::stringstream csv;
        write_schedule_csv(csv, instance, *solution->schedule);
        expect(read_solution(csv, "copy", instance).schedule == solution->schedule, "the schedule reads back",
               csv.str());
        std::istringstream page(handouts_of(instance, *solution->schedule));
        expect(check(instance, read_solution(page, "page", instance)).objective == report.objective,
               "the hand-outs read back", page.str());
    }
}

Instance with_availability(Instance instance) {
    instance.jobs[0].deadline = 3;
    instance.jobs[1].release = 1;
    instance.jobs[2].unavailable = {{1, 2}};
    instance.breaks = {{3, 4}};
    return instance;
}

} // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const Instance instance{
        .machines = 2,
        .objective = {ObjectiveType::squared_completion},
        .jobs = {{.name = "scan", .weight = 3}, {.name = "=1,\"2\"", .weight = 3}, {.weight = 2}},
        .machine_names = {"left", "right"},
        .start = 540};
    static const Instance day = with_availability(instance);
    static const Real optimum = enumerated_optimum(instance);
    static const Real optimum_of_day = enumerated_optimum(day);
    if (has_long_exponent({data, size})) {
        return -1;
    }
    const std::string text(data, data + size);
    read_and_check(text, instance, optimum);
    read_and_check(text, day, optimum_of_day);
    return 0;
}
