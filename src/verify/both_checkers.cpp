#include "verify/both_checkers.hpp"

#include "external/judge/tolerances.hpp"
#include "io/json/reader.hpp"
#include "message/text.hpp"
#include "problem/features.hpp"
#include "proof/adapter.hpp"
#include "solve/finish.hpp"
#include "solve/periods/periods.hpp"
#include "verify/own_bytes.hpp"

#include <unitshop/io.hpp>
#include <unitshop/version.hpp>

#include <csignal>
#include <limits>

namespace unitshop::detail {
namespace {

constexpr std::string_view instance_name = "instance.json";
constexpr std::size_t most_of_log = 1000;

/// What unitshop-verify prints.
struct Opinion {
    std::string verdict;
    std::optional<Rational> objective;
    std::optional<Rational> lower_bound;
};

/// Nothing if `file` holds no report.
std::optional<Opinion> opinion_in(const std::filesystem::path& file) {
    std::ifstream in(file, std::ios::binary);
    Opinion opinion;
    try {
        Input input(in, "report");
        // A fraction for e^x has as many digits as it takes, which may be more than a solution is allowed.
        JsonReader json(input, std::numeric_limits<int>::max());
        json.object({"verdict", "objective", "lower_bound"}, 1, [&](std::string_view key) {
            if (key == "verdict") {
                opinion.verdict = json.string();
            } else if (!json.take_null()) {
                (key == "objective" ? opinion.objective : opinion.lower_bound) = json.number();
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

/// Rational values must be equal. An irrational one must be rounded in the stated direction.
bool is_same_value(const std::optional<Real>& ours, const std::optional<Rational>& theirs, Rounding rounding) {
    if (!ours || !theirs) {
        return !ours && !theirs;
    }
    if (ours->is_rational()) {
        return *ours == *theirs;
    }
    return look_alike(*ours, *theirs) && (rounding == Rounding::up ? *ours <= *theirs : *ours >= *theirs);
}

std::string in_brief(const std::optional<Real>& value) {
    if (!value) {
        return "none";
    }
    const std::string whole = value->to_string();
    return whole.size() <= 60 ? whole : '~' + value->to_decimal(40, Rounding::up);
}

/// How the costs or the bounds differ; empty if they do not.
std::string difference_in_values(const Report& ours, const Opinion& theirs) {
    const auto differ = [](std::string_view noun, const std::optional<Real>& a, const std::optional<Real>& b) {
        return fmt::format("the {} is {} for the C++ checker, and {} for the extracted one", noun, in_brief(a),
                           in_brief(b));
    };
    if (!is_same_value(ours.objective, theirs.objective, Rounding::up)) {
        return differ("cost", ours.objective, theirs.objective);
    }
    if (!is_same_value(ours.lower_bound, theirs.lower_bound, Rounding::down)) {
        return differ("lower bound", ours.lower_bound, theirs.lower_bound);
    }
    return "";
}

NoOpinion was_stopped() {
    return {Confirmation::stopped, "the run was stopped before the extracted checker had confirmed it"};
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

Instance without_availability(Instance instance) {
    instance.breaks.clear();
    for (Job& job : instance.jobs) {
        job = {.name = std::move(job.name), .weight = std::move(job.weight), .due = std::move(job.due)};
    }
    return instance;
}

/// The instance in which every job must complete by its time, rounded down. A time past the limit binds no job.
Instance with_deadlines(Instance instance, std::span<const Rational> times) {
    for (std::size_t k = 0; k < times.size(); ++k) {
        std::optional<int>& deadline = instance.jobs[k].deadline;
        if (const Rational time = std::max<Rational>(times[k].floor(), 0); time <= deadline.value_or(limits::time)) {
            deadline = static_cast<int>(*time.to_int64());
        }
    }
    return instance;
}

} // namespace

bool look_alike(const Real& a, const Real& b) {
    return magnitude(a - b) <= magnitude(a) * pow(Rational(10), -digits_compared);
}

BothCheckers::BothCheckers(const Instance& instance, const VerifyOptions& options)
    : costs_(instance), options_(&options), verifier_(chosen_verifier(options)),
      has_own_instance_(states_instance(options.instance_bytes, instance)) {
    if (options.tolerance <= 0) {
        refuse("the extracted checker needs a positive tolerance");
    }
    require_current_version();
}

// One of another version may read files differently, and its disagreement would be called a fault in unitshop. A
// program that names no version, as a script around the checker may, is left to be judged by its reports.
void BothCheckers::require_current_version() const {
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

std::string_view BothCheckers::own_bytes_of(const Solution& solution) const {
    const bool is_own = has_own_instance_ && !needs_witness(solution) &&
                        states_solution(options_->solution_bytes, costs_.instance(), solution);
    return is_own ? options_->solution_bytes : std::string_view();
}

Report BothCheckers::ours(const Solution& solution, const Evidence* witness) const {
    const SolveOptions limits{.tolerance = options_->tolerance, .stop = options_->stop, .hard_limits = true};
    Budget budget(limits);
    Report report = report_in_time(costs_, solution, budget, witness);
    if (options_->stop.stop_requested()) {
        throw was_stopped();
    }
    return report;
}

Call BothCheckers::call_with(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin(), verifier_);
    return {.words = std::move(arguments),
            .solution = folder_.path() / "report.json",
            .log = folder_.path() / "errors.txt",
            .output_is_solution = true,
            .timeout = std::chrono::duration<double>::max()};
}

Call BothCheckers::call_for(const Solution& solution, std::string_view name, std::string_view bytes) const {
    const std::filesystem::path& folder = folder_.path();
    const Instance& instance = costs_.instance();
    try {
        if (!std::filesystem::exists(folder / instance_name)) {
            write_file(folder / instance_name, [&](std::ostream& out) {
                has_own_instance_ ? void(out << options_->instance_bytes) : write_instance(out, instance);
            });
        }
        write_file(folder / name, [&](std::ostream& out) {
            bytes.empty() ? write_solution(out, instance, solution) : void(out << bytes);
        });
    } catch (const InvalidInput& error) {
        throw could_not_run(error);
    }
    std::vector<std::string> arguments{folder / instance_name, folder / name};
    if (options_->tolerance != default_tolerance()) {
        arguments.insert(arguments.begin(), {"--tolerance", options_->tolerance.to_string()});
    }
    return call_with(std::move(arguments));
}

bool BothCheckers::needs_witness(const Solution& solution) const {
    const Instance& instance = costs_.instance();
    return !solution.schedule && solution.completion && solution.completion->size() == instance.jobs.size() &&
           restricts_work(instance);
}

Report BothCheckers::agree_on(const Solution& solution, std::string_view name, std::string_view bytes) {
    return needs_witness(solution) ? agree_by_witness(solution, name) : agree_directly(solution, name, bytes);
}

Report BothCheckers::agree_by_witness(const Solution& solution, std::string_view name) {
    const Instance& instance = costs_.instance();
    const std::vector<Rational>& times = *solution.completion;
    const SolveOptions no_limits;
    const Evidence witness = decide_times(instance, times, Budget(no_limits)).evidence;
    Report report = ours(solution, &witness);
    if (const auto* leaf = std::get_if<proof::PeriodLeaf>(&witness)) {
        const Instance tighter = with_deadlines(instance, times);
        const Solution denial{.status = Status::infeasible,
                              .certificate = as_certificate(proof::PeriodTree{.nodes = {*leaf}})};
        if (BothCheckers(tighter, *options_).agree_directly(denial, name).verdict != Verdict::proved_infeasible) {
            throw NoOpinion{Confirmation::undecided, "these completion times are too late to be stated as deadlines"};
        }
        return report;
    }
    // The schedule shows that the times can be met, and brings the certificate. Availability does not change their
    // price.
    const Schedule& schedule = std::get<Schedule>(witness);
    const Report met = agree_directly({.completion = completion_times(schedule, instance.job_count()),
                                       .schedule = schedule,
                                       .certificate = solution.certificate},
                                      name);
    const Instance plain = without_availability(instance);
    const Report priced = BothCheckers(plain, *options_).agree_directly({.completion = times}, name);
    if (!met.objective || report.lower_bound != met.lower_bound || report.objective != priced.objective) {
        disagree(name, "the schedule that meets the completion times does not bear out their cost and bound");
    }
    return report;
}

Report BothCheckers::agree_directly(const Solution& solution, std::string_view name, std::string_view bytes) {
    Report report = ours(solution);
    const Call call = call_for(solution, name, bytes);
    const int code = exit_code_of(call, options_->stop);

    const std::string_view verdict = to_string(report.verdict);
    const std::optional<Opinion> theirs = opinion_in(call.solution);
    if (!theirs && code == 1 && exit_code_of(report.verdict) != 1) {
        disagree(name, fmt::format("the C++ checker says {}, and the extracted one rejects it", verdict));
    }
    if (!theirs) {
        const std::string log = contents(call.log, most_of_log);
        throw NoOpinion{Confirmation::failed,
                        fmt::format("the extracted checker exited with {} and gave no report{}{}. {}", code,
                                    log.empty() ? "" : ": ", text::printable(text::trimmed(log)), keep(name))};
    }
    const std::string difference = difference_in_values(report, *theirs);
    if (theirs->verdict != verdict) {
        // It gives up on comparing irrational numbers that share 61,000 digits, where the C++ goes on.
        const ObjectiveType type = costs_.instance().objective.type;
        const bool may_give_up = type == ObjectiveType::discounted || type == ObjectiveType::exponential_lateness;
        if (may_give_up && theirs->verdict == to_string(Verdict::unproved) && difference.empty()) {
            throw NoOpinion{Confirmation::undecided,
                            "the extracted checker finds the same cost and bound, but leaves the verdict open, as it "
                            "does when a comparison needs more than 61,000 digits"};
        }
        disagree(name, fmt::format("the C++ checker says {}, and the extracted one says {}", verdict,
                                   text::printable(theirs->verdict)));
    }
    if (!difference.empty()) {
        disagree(name, difference);
    }
    if (code != exit_code_of(report.verdict)) {
        disagree(name, fmt::format("both say {}, but the extracted checker exits with {}", verdict, code));
    }
    return report;
}

std::string BothCheckers::keep(std::string_view name) {
    folder_.keep();
    return fmt::format("The files are kept: {} and {}", text::printable((folder_.path() / instance_name).string()),
                       text::printable((folder_.path() / name).string()));
}

void BothCheckers::disagree(std::string_view name, std::string_view difference) {
    throw Disagreement(fmt::format("a fault in unitshop: its two checkers disagree: {}. {}", difference, keep(name)),
                       folder_.path());
}

} // namespace unitshop::detail
