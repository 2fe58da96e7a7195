#include "display.hpp"
#include "files.hpp"
#include "options.hpp"

#include <unitshop/point.hpp>

namespace unitshop::cli {
namespace {

/// One word is a file unless it is made like a number, as "12/5" is and "12.txt" is not.
bool names_file(std::span<const std::string> words) {
    const std::string& word = words.front();
    return words.size() == 1 && (word.find_first_not_of("0123456789+-./eE") != std::string::npos ||
                                 word.find_first_of("0123456789") == std::string::npos || word.starts_with("./"));
}

std::vector<Rational> times_from(const Arguments& arguments, Reading& reading) {
    const std::vector<std::string> words = arguments.all("TIMES");
    if (names_file(words)) {
        InputFile file(words.front());
        return read_times(file.stream(), file.name(), reading);
    }
    std::vector<Rational> times;
    for (const std::string& word : words) {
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
    Reading reading = chosen_reading(arguments);
    const std::vector<Rational> times = times_from(arguments, reading);
    require_columns_found(reading);
    const PointReport report = examine_point(times, *problem.machines, problem.shop.value_or(Shop::open),
                                             problem.preemption.value_or(Preemption::any));
    if (arguments.has("--json")) {
        print([&](std::ostream& out) { write_report(out, report, reading.notes); });
    } else {
        print(show_notes(reading.notes) + show_point(report));
    }
    return exit_code::success;
}

} // namespace

Command point_command() {
    return {.name = "point",
            .summary = "Ask whether a vector of completion times is feasible, realisable or dominated",
            .options = {{{.names = "TIMES",
                          .help = "One time for each job, or a file that holds them; - is standard input",
                          .required = true,
                          .repeated = true},
                         {.names = "-m,--machines", .value = "M", .help = "The number of machines", .required = true},
                         {"--shop", "KIND", "open (default) or parallel"},
                         {"--preemption", "KIND", "any (default), integer or none"},
                         {.names = "--column",
                          .value = "completion=HEADER",
                          .help = "The column of a table that holds the times",
                          .repeated = true},
                         {"--snap", "", "Read a number such as 0.9999999996 in the file as the simple one beside it"},
                         {"--strict", "", "Refuse a file that gets a warning"}}},
            .examples = {"unitshop point --machines 4 4 4 4 4 8 9 7",
                         "unitshop point --machines 2 --preemption none 2 12/5 18/5",
                         "unitshop point --machines 20 times.txt"},
            .run = run_point};
}

} // namespace unitshop::cli
