#include "display.hpp"
#include "options.hpp"

#include <unitshop/point.hpp>

namespace unitshop::cli {
namespace {

std::vector<Rational> times_from(const Arguments& arguments) {
    std::vector<Rational> times;
    for (const std::string& word : arguments.all("TIMES")) {
        try {
            times.push_back(Rational::parse(word));
        } catch (const InvalidInput& error) {
            refuse("time {}: {}", times.size() + 1, error.what());
        }
    }
    return times;
}

std::string show_point(const PointReport& report) {
    const auto answer = [](std::string_view question, const std::optional<Witness>& objection) {
        return show_field(question, objection ? "no: " + to_string(*objection) : "yes");
    };
    std::string text = answer("In P1", report.outside_p1) + answer("In P2", report.outside_p2) +
                       answer("Feasible", report.infeasible) + answer("Realisable", report.unrealisable);
    if (!report.dominating) {
        return report.infeasible ? text : text + show_field("Dominated", "no");
    }
    std::string times = "yes, by";
    for (const Rational& time : *report.dominating) {
        times += ' ' + time.to_string();
    }
    return text + show_field("Dominated", times);
}

int run_point(const Arguments& arguments) {
    const InstanceOverrides problem = instance_overrides(arguments);
    const PointReport report =
        examine_point(times_from(arguments), *problem.machines, problem.shop.value_or(Shop::open),
                      problem.preemption.value_or(Preemption::any));
    if (arguments.has("--json")) {
        print([&](std::ostream& out) { write_report(out, report); });
    } else {
        print(show_point(report));
    }
    return exit_code::success;
}

} // namespace

Command point_command() {
    return {.name = "point",
            .summary = "Ask whether a vector of completion times is feasible, realisable or dominated",
            .options = {{{.names = "TIMES", .help = "One time for each job", .required = true, .repeated = true},
                         {.names = "-m,--machines", .value = "M", .help = "The number of machines", .required = true},
                         {"--shop", "KIND", "open (default) or parallel"},
                         {"--preemption", "KIND", "any (default), integer or none"}}},
            .examples = {"unitshop point --machines 4 4 4 4 4 8 9 7",
                         "unitshop point --machines 2 --preemption none 2 12/5 18/5"},
            .run = run_point};
}

} // namespace unitshop::cli
