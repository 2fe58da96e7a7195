// The folder of a finding.

#include "hunt/save.hpp"

#include "external/export/formulation.hpp"
#include "hunt/draw.hpp"
#include "hunt/shell.hpp"
#include "message/text.hpp"

#include <ostream>

namespace unitshop::detail::inline external {
namespace {

namespace fs = std::filesystem;

/// reproduce.sh. It tells the endings apart as try_solver does, and leaves the rest to `check`.
constexpr std::string_view reproducer = R"sh(#!/bin/sh
# Calls the solver on the model beside this script, and checks its answer. It exits with 1 if the solver fails again.
# Start it from the folder in which the hunt ran, if the command has relative paths.
here=$(dirname -- "$0")
fail() {{ echo "$1"; exit 1; }}
limit=
if command -v timeout >/dev/null; then limit='timeout -k 1 {seconds}'; fi
rm -f -- "$here/again.sol"
started=$(date +%s)
$limit sh -c {script} sh "$here/{model}" "$here/again.sol" {seed} </dev/null >{output}
code=$?
if [ -n "$limit" ] && {{ [ $code = 124 ] || [ $code = 137 ]; }} && [ $(($(date +%s) - started)) -ge {whole_seconds} ]; then
    fail "timeout: it did not finish in {seconds} s"
fi
if [ $code -gt 128 ] && [ $code -le 192 ]; then fail "crash: signal $((code - 128)) ended it"; fi
[ -s "$here/again.sol" ] || fail "crash: it exited with $code and left no solution file"
"${{UNITSHOP:-unitshop}}" check "$here/instance.json" "$here/again.sol"{flags}
verdict=$?
[ $verdict != 2 ] || fail "crash: it exited with $code and left a bad file"
{no_solution}exit $verdict
)sh";

/// `check` calls a file without a solution `unproved`. It is a crash if the solver also exits with an error.
constexpr std::string_view without_solution =
    R"sh([ $verdict != 4 ] || [ $code = 0 ] || fail "crash: it exited with $code and found no solution"
)sh";

/// The flags with which `unitshop check` judges as the hunt does, each after a space.
std::string judge_flags(const Run& run) {
    const HuntOptions& options = run.options;
    const bool has_doubles = takes_instances(options) && !options.exact;
    const std::optional<Rational> abs_gap = has_doubles ? options.abs_gap.value_or(0) : options.abs_gap;
    return fmt::format("{}{}{}{}{}", options.gap > 0 ? fmt::format(" --gap {}", options.gap) : "",
                       abs_gap ? fmt::format(" --abs-gap {}", *abs_gap) : "", options.exact ? " --exact" : "",
                       options.assume_optimal ? " --claim optimal" : "", flags_for(run.model.hardening));
}

std::string reproducing_script(const Finding& finding, const Run& run) {
    const HuntOptions& options = run.options;
    constexpr double longest_timeout = 1e9;
    const double seconds = std::min(options.timeout.count(), longest_timeout);
    return fmt::format(reproducer, fmt::arg("seconds", seconds),
                       fmt::arg("whole_seconds", static_cast<std::int64_t>(seconds)),
                       fmt::arg("script", single_quoted(script_for(options.command))),
                       fmt::arg("model", model_name(options)), fmt::arg("seed", finding.seed),
                       fmt::arg("output", writes_to_standard_output(options) ? "\"$here/again.sol\"" : "&2"),
                       fmt::arg("flags", judge_flags(run)),
                       fmt::arg("no_solution", finding.outcome == Outcome::crash ? without_solution : ""));
}

} // namespace

void write_text(const fs::path& file, std::string_view text) {
    write_file(file, [&](std::ostream& out) { out << text; });
}

void make_folder(const fs::path& folder) {
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) {
        refuse("{}: cannot make this folder: {}", folder.string(), error.message());
    }
}

void save(const Finding& finding, const Trial& trial, const Instance& original, const Run& run) {
    const HuntOptions& options = run.options;
    const fs::path& folder = finding.folder;
    make_folder(folder);
    write_file(folder / "instance.json", [&](std::ostream& out) { write_instance(out, finding.instance); });
    write_file(folder / "original.json", [&](std::ostream& out) { write_instance(out, original); });
    write_text(folder / solution_name, trial.output);
    write_text(folder / "solver.log", trial.log);
    write_text(folder / "finding.txt",
               fmt::format("Run {} of seed {}: {}: {}\nCause: {}\nCommand: {}\nThe solver's seed: {}\n{}", finding.run,
                           options.seed, to_string(finding.outcome), finding.message, finding.cause,
                           options.command.empty() ? "none, but a function" : options.command, finding.seed,
                           finding.verification
                               ? fmt::format("Verified: {}: {}\n", finding.is_verified() ? "yes" : "no",
                                             finding.verification->message)
                               : ""));
    if (options.command.empty()) {
        return;
    }
    write_text(folder / model_name(options), trial.model);
    write_text(folder / "reproduce.sh", reproducing_script(finding, run));
    std::error_code ignored; // It also runs as `sh reproduce.sh`.
    fs::permissions(folder / "reproduce.sh", fs::perms::owner_exec, fs::perm_options::add, ignored);
}

} // namespace unitshop::detail::inline external
