#include "hunt/trial.hpp"

#include "external/read/lines.hpp"
#include "hunt/cause.hpp"
#include "hunt/draw.hpp"
#include "hunt/shell.hpp"
#include "message/text.hpp"
#include "process/process.hpp"

#include <unitshop/external.hpp>

#include <fstream>
#include <sstream>

namespace unitshop::detail::inline external {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kept_of_log = std::size_t{1} << 20;
constexpr std::string_view wrongly_denied = "claimed-infeasible";
constexpr std::chrono::duration<double> least_search_time{60};

/// The scratch folder has another name in each call, which must not tell two causes apart.
std::string without_folder(std::string_view log, const fs::path& folder) {
    const std::string prefix = (folder / "").string();
    std::string text;
    for (std::size_t at = log.find(prefix); at != std::string_view::npos; at = log.find(prefix)) {
        text += log.substr(0, at);
        log.remove_prefix(at + prefix.size());
    }
    return text.append(log);
}

/// What the log says of a failure, as the end of a sentence.
std::string quoting(std::string_view line) {
    constexpr std::size_t most = 200;
    return line.empty() ? "" : fmt::format("; it said \"{}\"", text::printable(line.substr(0, most)));
}

/// `how` is the same for every crash of its kind, and `detail` may hold numbers that are not.
void set_crash(Trial& trial, const std::string& how, const std::string& detail = "") {
    const std::string_view line = telling_line(trial.log);
    trial.outcome = Outcome::crash;
    trial.message = how + detail + quoting(line);
    trial.cause = how + without_numbers(detail) + quoting(without_numbers(line));
}

/// A signal cuts the log off anywhere, so only a line that reports an error belongs to the cause.
void set_signalled(Trial& trial, int signal) {
    const std::string how = fmt::format("signal {} ended it", signal);
    set_crash(trial, how);
    if (!speaks_of_an_error(telling_line(trial.log))) {
        trial.cause = how;
    }
}

void set_wrong(Trial& trial, const Violation& violation) {
    trial.outcome = Outcome::wrong;
    trial.cause = to_string(violation.rule);
    trial.message = violation.message;
}

bool is_proved(Verdict verdict) {
    return verdict == Verdict::optimal || verdict == Verdict::within_tolerance || verdict == Verdict::proved_infeasible;
}

void weigh_solution(const Instance& instance, const Solution& solution, const Run& run, Trial& trial) {
    JudgeOptions judging = run.judging();
    // A declared gap, even of 0, says that the scheduler computes in doubles. A hunt assumes that unless told
    // otherwise.
    judging.abs_gap = judging.exact ? judging.abs_gap : judging.abs_gap.value_or(0);
    const Report report = judge_solution(instance, solution, judging);
    if (report.verdict == Verdict::infeasible || report.verdict == Verdict::false_claim) {
        set_wrong(trial, report.violations.front());
        if (solution.status == Status::infeasible && report.better) {
            trial.cause = wrongly_denied;
        }
        trial.judgement = {.report = report, .solver_is_wrong = true, .solution = solution};
    } else {
        trial.outcome = is_proved(report.verdict) ? Outcome::correct : Outcome::tolerated;
    }
}

void weigh_output(const Instance& instance, const SolverOutput& output, const Run& run, Trial& trial) {
    const ExternalReport result = judge_output(instance, output, run.judging());
    const Report& report = result.report;
    const bool is_no_schedule = report.verdict == Verdict::infeasible && report.better;
    if (result.solver_is_wrong) {
        // The broken window of a point that is no schedule comes first, and is not the solver's fault.
        set_wrong(trial, is_no_schedule ? report.violations.back() : report.violations.front());
        if (output.proof && report.violations.front().rule == Rule::certificate) {
            trial.cause = cause_of_false_proof(output.proof->message);
        } else if (output.claim == SolverClaim::infeasible) {
            trial.cause = wrongly_denied;
        }
        trial.judgement = result;
    } else if (result.solution || report.verdict == Verdict::infeasible) {
        const bool optimal =
            is_proved(report.verdict) ||
            (is_no_schedule && Costs(instance).total(*result.solution->completion) <= report.better->objective);
        trial.outcome = optimal ? Outcome::correct : Outcome::tolerated;
    } else {
        trial.outcome = Outcome::no_answer;
    }
}

/// Judges as `unitshop check` does.
void weigh(const Instance& instance, const std::variant<Solution, SolverOutput>& answer, const Run& run, Trial& trial) {
    if (const auto* const solution = std::get_if<Solution>(&answer)) {
        weigh_solution(instance, *solution, run, trial);
    } else {
        weigh_output(instance, std::get<SolverOutput>(answer), run, trial);
    }
}

/// For a command that ended by itself.
void judge_file(int exit_code, const std::function<void(Trial&)>& judge, Trial& trial) {
    if (trial.output.empty()) {
        if (exit_code == 126 || exit_code == 127) {
            refuse("solver: the shell cannot run the command{}", quoting(telling_line(trial.log)));
        }
        set_crash(trial, fmt::format("it exited with {} and left no solution file", exit_code));
        return;
    }
    try {
        judge(trial);
    } catch (const InvalidInput& error) {
        set_crash(trial, fmt::format("it exited with {} and left a bad file", exit_code),
                  fmt::format(" ({})", error.what()));
    }
    if (trial.outcome == Outcome::no_answer && exit_code != 0) {
        set_crash(trial, fmt::format("it exited with {} and found no solution", exit_code));
    }
}

std::string model_text(const Instance& instance, const Run& run) {
    std::ostringstream model;
    if (takes_instances(run.options)) {
        write_instance(model, instance);
    } else {
        export_model(model, instance, run.model);
    }
    return std::move(model).str();
}

Trial try_function(const Instance& instance, const Run& run) {
    Trial trial;
    std::variant<Solution, SolverOutput> answer;
    try {
        const HuntOptions& options = run.options;
        answer = options.solver ? options.solver(instance, run.seed) : options.model_solver(instance, run.seed);
    } catch (const std::exception& error) {
        trial.log = error.what();
        set_crash(trial, "it threw an exception");
        return trial;
    }
    try {
        weigh(instance, answer, run, trial);
        if (trial.outcome == Outcome::wrong && trial.judgement->solution) {
            std::ostringstream output;
            write_solution(output, instance, *trial.judgement->solution);
            trial.output = std::move(output).str();
        }
    } catch (const InvalidInput& error) {
        if (trial.outcome != Outcome::wrong) { // An answer can be too wrong to be written.
            set_crash(trial, "it returned no solution", fmt::format(" ({})", error.what()));
        }
    }
    return trial;
}

} // namespace

JudgeOptions Run::judging() const {
    return {.gap = options.gap,
            .solve = {.build_schedule = options.verify.has_value(),
                      .time_limit = std::max(options.timeout, least_search_time),
                      .stop = stop},
            .abs_gap = options.abs_gap,
            .exact = options.exact,
            .claim_optimal = options.assume_optimal,
            .hardening = model.hardening};
}

Trial try_command(std::string model, const Run& run, const std::function<void(Trial&)>& judge) {
    const HuntOptions& options = run.options;
    const ScratchFolder scratch;
    const fs::path file = scratch.path() / model_name(options);
    const fs::path solution = scratch.path() / solution_name;
    const Call call{.words = {"/bin/sh", "-c", script_for(options.command), "sh", file.string(), solution.string(),
                              std::to_string(run.seed)},
                    .solution = solution,
                    .log = scratch.path() / "solver.log",
                    .output_is_solution = writes_to_standard_output(options),
                    .timeout = options.timeout};
    Trial trial{.model = std::move(model)};
    if (!(std::ofstream(file) << trial.model << std::flush)) {
        refuse("{}: cannot be written", file.string());
    }

    const Ending ending = detail::run(call, run.stop);
    trial.log = without_folder(contents(call.log, kept_of_log), scratch.path());
    trial.output =
        contents(call.solution, ending.kind == Ending::Kind::exited ? limits::solver_output_bytes + 1 : kept_of_log);
    switch (ending.kind) {
    case Ending::Kind::stopped: break;
    case Ending::Kind::timed_out:
        trial.outcome = Outcome::timeout;
        trial.cause = trial.message = fmt::format("it did not finish in {} s", options.timeout.count());
        break;
    case Ending::Kind::flooded:
        trial.cause = trial.message = fmt::format("it wrote more than {} bytes", limits::solver_output_bytes);
        break;
    case Ending::Kind::signalled: set_signalled(trial, ending.code); break;
    case Ending::Kind::exited: judge_file(ending.code, judge, trial); break;
    }
    return trial;
}

std::optional<Trial> try_solver(const Instance& instance, const Run& run) {
    const auto judge = [&](Trial& trial) {
        std::istringstream in(trial.output);
        weigh(instance, read_answer(in, solution_name, instance), run, trial);
    };
    Trial trial =
        run.options.command.empty() ? try_function(instance, run) : try_command(model_text(instance, run), run, judge);
    return run.stop.stop_requested() ? std::nullopt : std::optional(std::move(trial));
}

std::string model_name(const HuntOptions& options) {
    return fmt::format("model.{}", to_string(options.model.format));
}

bool writes_to_standard_output(const HuntOptions& options) {
    return !contains(options.command, "{solution}");
}

} // namespace unitshop::detail::inline external
