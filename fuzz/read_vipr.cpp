// The reader and the checker of VIPR. A proof is refused or judged alike however it arrives, and what is accepted is
// true at every point of a small grid.

#include "check/vipr/checker.hpp"
#include "target.hpp"

#include <unitshop/vipr.hpp>

#include <algorithm>
#include <span>
#include <sstream>

using namespace unitshop;
using namespace unitshop::test;
namespace vipr = unitshop::detail::vipr;

namespace {

constexpr std::size_t most_variables = 3;

std::optional<ProofReport> checked(const std::string& text) {
    std::istringstream in(text);
    return unless_refused([&] { return check_proof(in, "input"); });
}

/// It does not use the checker's arithmetic on rows.
Rational sum_at(const vipr::Terms& terms, std::span<const Rational> point) {
    Rational sum;
    for (const auto& [column, coefficient] : terms) {
        sum += coefficient * point[column];
    }
    return sum;
}

void expect_true_at(const vipr::Program& program, const ProofReport& report, std::span<const Rational> point) {
    const auto is_met = [&](const vipr::Row& row) {
        const Rational sum = sum_at(row.terms, point);
        return (row.sense == vipr::at_most || sum >= row.side) && (row.sense == vipr::at_least || sum <= row.side);
    };
    if (std::ranges::all_of(program.rows, is_met)) {
        const Rational value = sum_at(program.objective, point);
        expect(!report.infeasible, "a program that is proved infeasible has no solution");
        expect(report.maximises ? value <= report.upper.value_or(value) : value >= report.lower.value_or(value),
               "no solution is beyond a proved bound");
    }
}

/// Gives the variables after those in `point` each value from −3 to 3, in halves unless they are integer.
void try_grid(const ProofReport& report, std::vector<Rational>& point) {
    const vipr::Program& program = report.conclusion->program;
    if (point.size() == program.columns.size()) {
        expect_true_at(program, report, point);
        return;
    }
    const Rational step = program.columns[point.size()].integer ? 1 : Rational(1, 2);
    for (point.emplace_back(-3); point.back() <= 3; point.back() += step) {
        try_grid(report, point);
    }
    point.pop_back();
}

} // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string text(data, data + size);
    const std::optional<ProofReport> report = checked(text);
    if (!report) {
        return 0;
    }
    if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x80 && c != 0; })) {
        // Blanks put the end of the reader's first block inside the proof, and make it skim for last uses.
        const std::optional<ProofReport> again = checked(std::string((1 << 16) - (size / 2), ' ') + text);
        expect(again && again->verdict == report->verdict && again->line == report->line &&
                   again->message == report->message,
               "a long file is judged as a short one");
    }
    if (report->verdict == Verdict::false_claim) {
        expect(report->line > 0 && !report->message.empty(), "a false proof gets a line and a reason");
    } else if (report->conclusion->program.columns.size() <= most_variables) {
        std::vector<Rational> point;
        try_grid(*report, point);
    }
    return 0;
}
