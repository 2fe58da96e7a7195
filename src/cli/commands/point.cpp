#include "cli/display.hpp"
#include "cli/options.hpp"
#include "io/stream/output.hpp"
#include "message/text.hpp"
#include "message/words.hpp"

#include <unitshop/polyhedra.hpp>

#include <array>

namespace unitshop::cli {
namespace {

constexpr auto rule_names = std::to_array<std::string_view>({"order", "lower-bound", "window", "block", "tie"});

/// A question about the vector. The answer is yes unless there is a witness.
struct Finding {
    std::string_view key;
    std::string_view label;
    std::optional<Witness> witness;
};

struct Findings {
    std::array<Finding, 4> questions;
    bool is_feasible = false;
    std::optional<std::vector<Rational>> dominating{};
};

std::vector<Rational> times_from(const Arguments& arguments) {
    std::vector<Rational> times;
    for (const std::string& word : arguments.all("TIMES")) {
        try {
            times.push_back(Rational::parse(word));
        } catch (const InvalidInput& error) {
            detail::refuse("time {}: {}", times.size() + 1, error.what());
        }
    }
    return times;
}

/// The least times that a problem's deadlines reduce to.
std::vector<Rational> reduced(std::vector<Rational> times, int machines, Shop shop, Preemption preemption) {
    if (shop == Shop::parallel && preemption == Preemption::none) {
        int place = 0;
        for (const int job : completion_order(times)) {
            times[job] = block_completion(++place, machines);
        }
        return times;
    }
    for (Rational& time : times) {
        time = preemption == Preemption::any ? time : time.floor();
    }
    return reduce_to_undominated(times, machines);
}

Findings examine(const std::vector<Rational>& times, int machines, Shop shop, Preemption preemption) {
    const std::optional<Witness> unmet = deadline_violation(times, machines, shop, preemption);
    Findings findings{
        .questions = {{{"in_p1", "In P1", p1_violation(times, machines)},
                       {"in_p2", "In P2", p2_violation(times, machines)},
                       {"feasible", "Feasible", unmet},
                       {"realisable", "Realisable", unmet ? unmet : realisability_violation(times, machines)}}},
        .is_feasible = !unmet};
    if (!unmet) {
        if (std::vector<Rational> least = reduced(times, machines, shop, preemption); least != times) {
            findings.dominating = std::move(least);
        }
    }
    return findings;
}

void write_json(std::ostream& out, const Findings& findings) {
    detail::Output json(out);
    json << '{';
    for (const Finding& finding : findings.questions) {
        json << '"' << finding.key << "\": " << (finding.witness ? "false, " : "true, ");
    }
    const std::string_view dominated = findings.dominating ? "true" : "false";
    json << "\"dominated\": " << (findings.is_feasible ? dominated : "null") << ",\n \"witnesses\": {";
    std::string_view separator = "\n  ";
    for (const auto& [key, label, witness] : findings.questions) {
        if (witness) {
            json << std::exchange(separator, ",\n  ") << '"' << key << R"(": {"rule": ")"
                 << rule_names[static_cast<std::size_t>(witness->rule)] << R"(", "place": )" << witness->place
                 << R"(, "jobs": )";
            json.indices(witness->jobs);
            json << R"(, "actual": )" << detail::JsonNumber{witness->actual} << R"(, "required": )"
                 << detail::JsonNumber{witness->required} << R"(, "message": )" << detail::JsonText{to_string(*witness)}
                 << '}';
        }
    }
    if (findings.dominating) {
        json << separator << "\"dominated\": ";
        json.numbers(*findings.dominating);
    }
    json << "}}\n";
    json.flush();
}

std::string show_findings(const Findings& findings) {
    std::string text;
    for (const Finding& finding : findings.questions) {
        text += show_field(finding.label, finding.witness ? "no: " + to_string(*finding.witness) : "yes");
    }
    if (!findings.dominating) {
        return findings.is_feasible ? text + show_field("Dominated", "no") : text;
    }
    std::string answer = "yes, by";
    for (const Rational& time : *findings.dominating) {
        answer += ' ' + time.to_string();
    }
    return text + show_field("Dominated", answer);
}

int run_point(const Arguments& arguments) {
    const InstanceOverrides problem = instance_overrides(arguments);
    const Findings findings = examine(times_from(arguments), *problem.machines, problem.shop.value_or(Shop::open),
                                      problem.preemption.value_or(Preemption::any));
    if (arguments.has("--json")) {
        print([&](std::ostream& out) { write_json(out, findings); });
    } else {
        print(show_findings(findings));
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
