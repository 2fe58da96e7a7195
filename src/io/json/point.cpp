// The answers about a vector of completion times, in JSON.

#include "io/stream/output.hpp"

#include <unitshop/point.hpp>

#include <array>

namespace unitshop {

void write_report(std::ostream& out, const PointReport& report) {
    write_report(out, report, {});
}

void write_report(std::ostream& out, const PointReport& report, std::span<const std::string> notes) {
    static constexpr auto rules = std::to_array<std::string_view>({"order", "lower-bound", "window", "block", "tie"});
    const std::array<std::pair<std::string_view, const std::optional<Witness>&>, 4> answers{
        {{"in_p1", report.outside_p1},
         {"in_p2", report.outside_p2},
         {"feasible", report.infeasible},
         {"realisable", report.unrealisable}}};
    detail::Output json(out);
    json << '{';
    for (const auto& [key, witness] : answers) {
        json << '"' << key << "\": " << (witness ? "false, " : "true, ");
    }
    const std::string_view dominated = report.dominating ? "true" : "false";
    json << "\"dominated\": " << (report.infeasible ? "null" : dominated) << ",\n \"witnesses\": {";
    std::string_view separator = "\n  ";
    for (const auto& [key, witness] : answers) {
        if (witness) {
            json << std::exchange(separator, ",\n  ") << '"' << key << R"(": {"rule": ")"
                 << rules[static_cast<std::size_t>(witness->rule)] << R"(", "place": )" << witness->place
                 << R"(, "jobs": )";
            json.indices(witness->jobs);
            json << R"(, "actual": )" << detail::JsonNumber{witness->actual} << R"(, "required": )"
                 << detail::JsonNumber{witness->required} << R"(, "message": )" << detail::JsonText{to_string(*witness)}
                 << '}';
        }
    }
    if (report.dominating) {
        json << separator << "\"dominated\": ";
        json.numbers(*report.dominating);
    }
    json << '}';
    if (!notes.empty()) {
        (json << ",\n \"notes\": ").strings(notes);
    }
    json << "}\n";
    json.flush();
}

} // namespace unitshop
