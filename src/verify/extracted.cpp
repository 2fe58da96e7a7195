#include "verify/extracted.hpp"

#include "io/json/reader.hpp"
#include "message/text.hpp"

#include <unitshop/io.hpp>
#include <unitshop/version.hpp>

#include <csignal>
#include <fstream>
#include <limits>

namespace unitshop::detail {
namespace {

constexpr std::string_view instance_name = "instance.json";
constexpr std::size_t most_of_log = 1000;

/// Nothing if `file` holds no report.
std::optional<Opinion> opinion_in(const std::filesystem::path& file) {
    std::ifstream in(file, std::ios::binary);
    Opinion opinion;
    try {
        Input input(in, "report");
        // A fraction for e^x has as many digits as it takes, which may be more than a solution is allowed.
        JsonReader json(input, std::numeric_limits<int>::max());
        json.object({"verdict", "objective", "lower_bound", "upper_bound"}, 1, [&](std::string_view key) {
            if (key == "verdict") {
                opinion.verdict = json.string();
            } else if (!json.take_null()) {
                (key == "objective" ? opinion.objective : opinion.bound) = json.number();
            }
        });
        json.finish();
    } catch (const InvalidInput&) {
        return std::nullopt;
    }
    return opinion;
}

int exit_code_of(Verdict verdict) {
    if (verdict == Verdict::optimal || verdict == Verdict::within_tolerance || verdict == Verdict::proved_infeasible) {
        return 0;
    }
    return verdict == Verdict::unproved ? 4 : 1;
}

NoOpinion could_not_run(const InvalidInput& error) {
    return {Confirmation::failed, fmt::format("the extracted checker could not be run: {}", error.what())};
}

/// Runs the extracted checker, and throws NoOpinion unless it exits by itself.
int exit_code_of(const Call& call, const std::stop_token& stop) {
    Ending ending;
    try {
        ending = run(call, stop);
    } catch (const InvalidInput& error) {
        throw could_not_run(error);
    }
    if (ending.kind == Ending::Kind::stopped) {
        throw was_stopped();
    }
    if (ending.kind == Ending::Kind::signalled) {
        throw NoOpinion{Confirmation::failed,
                        fmt::format("signal {} ended the extracted checker{}", ending.code,
                                    ending.code == SIGKILL ? ", perhaps for lack of memory" : "")};
    }
    if (ending.kind != Ending::Kind::exited) {
        throw NoOpinion{Confirmation::failed, "the extracted checker wrote far more than a report"};
    }
    return ending.code;
}

std::filesystem::path chosen_verifier(const VerifyOptions& options) {
    if (!options.verifier.empty()) {
        return options.verifier;
    }
    if (const auto found = find_verifier()) {
        return *found;
    }
    refuse("unitshop-verify is neither beside this program nor in PATH; in unitshop's sources, proofs/build makes it");
}

} // namespace

NoOpinion was_stopped() {
    return {Confirmation::stopped, "the run was stopped before the extracted checker had confirmed it"};
}

ExtractedChecker::ExtractedChecker(const VerifyOptions& options, Writer instance)
    : options_(&options), verifier_(chosen_verifier(options)), instance_(std::move(instance)) {
    if (options.tolerance <= 0) {
        refuse("the extracted checker needs a positive tolerance");
    }
    require_current_version();
}

// One of another version may read files differently, and its disagreement would be called a fault in unitshop. A
// program that names no version, as a script around the checker may, is left to be judged by its reports.
void ExtractedChecker::require_current_version() const {
    constexpr std::string_view name = "unitshop-verify ";
    const Call call = call_with({"--version"});
    static_cast<void>(exit_code_of(call, options_->stop));
    const std::string output = contents(call.solution, most_of_log);
    const std::string_view said = text::trimmed(output);
    const std::string current =
        fmt::format("{}{}.{}.{}", name, UNITSHOP_VERSION_MAJOR, UNITSHOP_VERSION_MINOR, UNITSHOP_VERSION_PATCH);
    const bool predates_flag = contents(call.log, most_of_log).find("unknown option '--version'") != std::string::npos;
    if (predates_flag || (said.starts_with(name) && said != current)) {
        throw NoOpinion{Confirmation::failed,
                        fmt::format("{} is stale: it is {}, and this unitshop needs {}. In unitshop's sources, "
                                    "proofs/build makes that",
                                    text::printable(verifier_.string()),
                                    predates_flag ? "too old to have a version" : text::printable(said), current)};
    }
}

Call ExtractedChecker::call_with(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), verifier_);
    return {.words = std::move(arguments),
            .solution = folder_.path() / "report.json",
            .log = folder_.path() / "errors.txt",
            .output_is_solution = true,
            .timeout = std::chrono::duration<double>::max()};
}

Call ExtractedChecker::call_for(std::string_view name, const Writer& write) const {
    const std::filesystem::path& folder = folder_.path();
    try {
        if (instance_ && !std::filesystem::exists(folder / instance_name)) {
            write_file(folder / instance_name, instance_);
        }
        write_file(folder / name, write);
    } catch (const InvalidInput& error) {
        throw could_not_run(error);
    }
    std::vector<std::string> arguments;
    if (options_->tolerance != default_tolerance()) {
        arguments = {"--tolerance", options_->tolerance.to_string()};
    }
    if (instance_) {
        arguments.push_back(folder / instance_name);
    }
    arguments.push_back(folder / name);
    return call_with(std::move(arguments));
}

Opinion ExtractedChecker::opinion_of(std::string_view name, const Writer& write, Verdict ours) {
    const Call call = call_for(name, write);
    const int code = exit_code_of(call, options_->stop);
    if (std::optional<Opinion> theirs = opinion_in(call.solution)) {
        theirs->exit_code = code;
        return std::move(*theirs);
    }
    if (code == 1 && exit_code_of(ours) != 1) {
        disagree(name, fmt::format("the C++ checker says {}, and the extracted one rejects it", to_string(ours)));
    }
    const std::string log = contents(call.log, most_of_log);
    throw NoOpinion{Confirmation::failed,
                    fmt::format("the extracted checker exited with {} and gave no report{}{}. {}", code,
                                log.empty() ? "" : ": ", text::printable(text::trimmed(log)), keep(name))};
}

void ExtractedChecker::require_agreement(std::string_view name, Verdict ours, const Opinion& theirs,
                                         std::string_view difference) {
    if (theirs.verdict != to_string(ours)) {
        disagree(name, fmt::format("the C++ checker says {}, and the extracted one says {}", to_string(ours),
                                   text::printable(theirs.verdict)));
    }
    if (!difference.empty()) {
        disagree(name, difference);
    }
    if (theirs.exit_code != exit_code_of(ours)) {
        disagree(name,
                 fmt::format("both say {}, but the extracted checker exits with {}", theirs.verdict, theirs.exit_code));
    }
}

std::string ExtractedChecker::keep(std::string_view name) {
    folder_.keep();
    const auto path_of = [&](std::string_view file) { return text::printable((folder_.path() / file).string()); };
    return instance_ ? fmt::format("The files are kept: {} and {}", path_of(instance_name), path_of(name))
                     : "The file is kept: " + path_of(name);
}

void ExtractedChecker::disagree(std::string_view name, std::string_view difference) {
    throw Disagreement(fmt::format("a fault in unitshop: its two checkers disagree: {}. {}", difference, keep(name)),
                       folder_.path());
}

} // namespace unitshop::detail
