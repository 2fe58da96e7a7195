#include "hunt/bug_report.hpp"

#include "external/export/rewrite/rewrite.hpp"
#include "hunt/save.hpp"
#include "hunt/shell.hpp"
#include "linear/write.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <array>
#include <sstream>

namespace unitshop::detail::inline external {
namespace {

/// A larger model is left to its file.
constexpr std::size_t most_shown_of_a_model = 40;

std::string_view title_of(Fault fault) {
    switch (fault) {
    case Fault::denies: return "A feasible, bounded model is called infeasible or unbounded";
    case Fault::dearer: return "A solution that is not optimal is called optimal";
    case Fault::breaks: return "A solution does not meet the model";
    case Fault::misstates: return "The stated objective is not that of the solution";
    case Fault::misproves: return "The proof of an answer does not hold";
    default: return "The solver fails on a valid model";
    }
}

/// Shrinking has tried to remove each of these features, so those that are left tell one bug from another.
std::string shape_of(const ShrunkModel& shrunk) {
    const Mip& mip = shrunk.specimen.mip;
    const auto any_column = [&](auto has) { return std::ranges::any_of(mip.columns, has); };
    const auto any_row = [&](auto has) { return std::ranges::any_of(mip.rows, has); };
    const auto features = std::to_array<std::pair<bool, std::string_view>>({
        {any_column([](const Mip::Column& column) { return column.integer; }), "integer columns"},
        {any_column([](const Mip::Column& column) { return !column.integer; }), "continuous columns"},
        {any_column([](const Mip::Column& column) { return !column.bounds.is_finite(); }), "infinite bounds"},
        {any_row([](const Mip::Row& row) { return row.sides.is_point(); }), "equations"},
        {any_row([](const Mip::Row& row) { return row.sides.is_finite() && !row.sides.is_point(); }), "ranges"},
        {mip.is_quadratic(), "squares"},
    });
    std::string shape = shrunk.trial.cause;
    if (shrunk.fault != Fault::crashes && shrunk.fault != Fault::misproves) {
        const std::string_view otherwise =
            shrunk.fault == Fault::breaks ? "it breaks the model" : "it misstates the objective";
        shape = loses_a_solution(shrunk.fault) ? "it loses a solution" : otherwise;
    }
    std::string_view separator = ", with ";
    for (const auto& [is_there, name] : features) {
        if (is_there) {
            shape.append(std::exchange(separator, ", ")).append(name);
        }
    }
    return shape;
}

/// Indented, which Markdown shows as it is whatever the lines hold.
std::string code_block(std::string_view text) {
    std::string block;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        block += fmt::format("    {}\n", text::printable(text.substr(start, end - start)));
        start = end + 1;
    }
    return block + '\n';
}

/// MIPLIB's layout, which SCIP, HiGHS and MIP-DD read.
std::string witness_text(const Specimen& specimen) {
    std::string text = fmt::format("=obj= {}\n", decimal(specimen.mip.objective_at(specimen.point)));
    for (std::size_t k = 0; k < specimen.point.size(); ++k) {
        text += fmt::format("{} {}\n", specimen.mip.columns[k].name, decimal(specimen.point[k]));
    }
    return text;
}

std::string what_is_true(const Specimen& specimen, Fault fault, bool is_shown) {
    const Mip& mip = specimen.mip;
    if (fault == Fault::misproves) {
        return "`smallest.sol` is the proof, in the format VIPR. Its answer may be right all the same. Any checker of "
               "that format shows the fault, such as `unitshop check-proof smallest.sol`.\n\n";
    }
    if (!loses_a_solution(fault)) {
        return fault == Fault::crashes ? "The model is well formed, and its objective is bounded.\n\n"
                                       : "Put the values of `smallest.sol` into the model to see it. The miss is more "
                                         "than a feasibility tolerance "
                                         "of 1e-6 and an integrality tolerance of 1e-5 explain.\n\n";
    }
    std::string text = fmt::format(
        "The point in `witness.sol` is feasible, and its objective is {}. That was checked in exact arithmetic.{}\n\n",
        mip.objective_at(specimen.point),
        fault == Fault::denies
            ? " The bounds and rows keep the objective from falling without end, so there is an optimum."
            : "");
    if (!std::ranges::all_of(specimen.point,
                             [](const Rational& value) { return Rational::parse(decimal(value)) == value; })) {
        text += "That file rounds the fractions among its values to 17 digits.\n\n";
        is_shown = true;
    }
    if (!is_shown) {
        return text;
    }
    text += "| Column or row | At the witness | Must be |\n|---|--:|---|\n";
    for (std::size_t k = 0; k < mip.columns.size(); ++k) {
        const Mip::Column& column = mip.columns[k];
        text += fmt::format("| {} | {} | {}{} |\n", column.name, specimen.point[k], in_words(column.bounds),
                            column.integer ? ", integer" : "");
    }
    for (const Mip::Row& row : mip.rows) {
        text += fmt::format("| {} | {} | {} |\n", row.name, sum_at(row.terms, specimen.point), in_words(row.sides));
    }
    return text + '\n';
}

std::string origin_of(const ShrunkModel& shrunk) {
    std::string text =
        "A fuzzer, `unitshop hunt`, drew a model whose optimum it knew. It then removed rows, columns and "
        "coefficients for as long as the solver failed.";
    if (shrunk.rewrites.empty()) {
        return text + " No rewrite of the drawn model was needed.\n";
    }
    text += " The drawn model failed only with these rewrites, each of which keeps the optimum:\n\n";
    for (const int kind : shrunk.rewrites) {
        text += fmt::format("- {}: {}\n", rewrite_name(kind), rewrite_effect(kind));
    }
    return text;
}

std::string report_text(const ShrunkModel& shrunk, const Specimen& specimen, const std::string& file, const Run& run) {
    const Mip& mip = specimen.mip;
    const bool is_shown = mip.columns.size() + mip.rows.size() <= most_shown_of_a_model;
    std::string text =
        fmt::format("# {}\n\n## The model\n\n`{}` has {} column{} and {} row{}. All its numbers are exact in doubles.",
                    title_of(shrunk.fault), file, mip.columns.size(), mip.columns.size() == 1 ? "" : "s",
                    mip.rows.size(), mip.rows.size() == 1 ? "" : "s");
    std::ostringstream as_lp;
    write_lp(as_lp, mip);
    text += is_shown ? " In LP format it reads:\n\n" + code_block(as_lp.view()) : "\n\n";
    const std::string command = filled_in(run.options.command, file, "smallest.sol", run.seed);
    text += "## The command\n\n" +
            code_block(writes_to_standard_output(run.options) ? "{ " + command + "\n} > smallest.sol" : command);
    text += "## What the solver said\n\n" + code_block(shrunk.trial.message);
    text += "Its answer is in `smallest.sol`, and its log in `smallest.log`.\n\n";
    return text + "## What is true\n\n" + what_is_true(specimen, shrunk.fault, is_shown) + "## How it was found\n\n" +
           origin_of(shrunk);
}

} // namespace

SmallestModel save_bug_report(const Finding& finding, const ShrunkModel& shrunk, const Run& run) {
    Specimen specimen = shrunk.specimen;
    for (std::size_t k = 0; run.model.format == ModelFormat::opb && k < specimen.point.size(); ++k) {
        specimen.mip.columns[k].name = fmt::format("x{}", k + 1); // OPB has no other names.
    }
    const std::string file = fmt::format("smallest.{}", to_string(run.model.format));
    write_text(finding.folder / file, shrunk.trial.model);
    write_text(finding.folder / "smallest.sol", shrunk.trial.output);
    write_text(finding.folder / "smallest.log", shrunk.trial.log);
    if (loses_a_solution(shrunk.fault)) {
        write_text(finding.folder / "witness.sol", witness_text(specimen));
    }
    write_text(finding.folder / "report.md", report_text(shrunk, specimen, file, run));

    SmallestModel smallest{.file = finding.folder / file,
                           .columns = std::ssize(specimen.mip.columns),
                           .rows = std::ssize(specimen.mip.rows),
                           .shape = shape_of(shrunk)};
    for (const int kind : shrunk.rewrites) {
        smallest.rewrites.emplace_back(rewrite_name(kind));
    }
    return smallest;
}

} // namespace unitshop::detail::inline external
