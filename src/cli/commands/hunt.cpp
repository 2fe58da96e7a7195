#include "display.hpp"
#include "external_options.hpp"
#include "options.hpp"
#include "verified.hpp"

#include <unitshop/hunt.hpp>

#include <unistd.h>

#include <csignal>
#include <iostream>
#include <limits>

namespace unitshop::cli {
namespace {

constexpr int most_shards = std::numeric_limits<int>::max();
constexpr int exit_interrupted = 128 + SIGINT;

std::pair<int, int> parse_shard(const std::string& text) {
    const std::size_t slash = text.find('/');
    if (slash == std::string::npos) {
        refuse("write it like 2/8, not {}", text::quote(text));
    }
    const auto shards = static_cast<int>(parse_integer(text.substr(slash + 1), 1, most_shards));
    return {static_cast<int>(parse_integer(text.substr(0, slash), 1, shards)), shards};
}

HuntOptions hunt_options(const Arguments& arguments) {
    const JudgeOptions judging = chosen_judging(arguments);
    HuntOptions options{.command = *arguments.text("--solver"),
                        .model = chosen_model(arguments, ModelFormat::lp),
                        .out = *arguments.text("--out"),
                        .seed = chosen_seed(arguments),
                        .family = chosen_family(arguments),
                        .settings = instance_overrides(arguments),
                        .quadratic = arguments.has("--quadratic"),
                        .gap = judging.gap,
                        .assume_optimal = judging.claim_optimal,
                        .shrink = !arguments.has("--no-shrink"),
                        .abs_gap = judging.abs_gap,
                        .exact = judging.exact,
                        .continuous = arguments.has("--continuous"),
                        .availability = arguments.has("--availability"),
                        .clock = arguments.has("--clock"),
                        .verify = Verified(arguments).options(),
                        .waiting = arguments.has("--waiting")};
    options.runs = arguments.integer("--runs", 1, limits::runs).value_or(options.runs);
    std::tie(options.shard, options.shards) = arguments.parsed("--shard", parse_shard).value_or(std::pair(1, 1));
    options.min_jobs = count_or(arguments, "--min-jobs", options.min_jobs, limits::hunted_jobs);
    options.max_jobs = count_or(arguments, "--jobs", std::max(options.max_jobs, options.min_jobs), limits::hunted_jobs);
    options.max_machines = count_or(arguments, "--max-machines", options.max_machines, limits::machines);
    options.digits = count_or(arguments, "--digits", options.digits, limits::weight_digits);
    options.parallel = count_or(arguments, "--parallel", options.parallel, limits::parallel_calls);
    if (const auto seconds = arguments.number("--timeout")) {
        options.timeout = std::chrono::duration<double>(seconds->to_double());
    }
    return options;
}

std::string show_counts(const HuntResult& result) {
    return fmt::format("{} correct, {} tolerated, {} without an answer, {} wrong, {} crashed, {} timed out",
                       result.correct, result.tolerated, result.no_answer, result.wrong, result.crashes,
                       result.timeouts);
}

/// The smallest finding of a cause, and the other runs that have it.
std::string show_group(const FindingGroup& group) {
    constexpr std::size_t most_shown = 10;
    const Finding& finding = group.smallest;
    std::string text = fmt::format("run {}: {}: {}\n  n = {}, m = {}; see {}\n", finding.run,
                                   to_string(finding.outcome), finding.message, finding.instance.job_count(),
                                   finding.instance.machines, text::printable(finding.folder.string()));
    if (const std::optional<SmallestModel>& model = finding.smallest_model) {
        text +=
            fmt::format("  smallest model: {} x {} (rows x columns); {}\n", model->rows, model->columns, model->shape);
    }
    if (finding.verification) {
        text +=
            fmt::format("  verified: {}: {}\n", finding.is_verified() ? "yes" : "no", finding.verification->message);
    }
    if (group.runs.size() == 1) {
        return text;
    }
    text += fmt::format("  {} runs have this {}:", group.runs.size(), finding.smallest_model ? "shape" : "cause");
    for (const std::int64_t run : std::span(group.runs).first(std::min(most_shown, group.runs.size()))) {
        text += fmt::format(" {}", run);
    }
    return text + (group.runs.size() > most_shown ? " ...\n" : "\n");
}

/// Progress goes to standard error: a line that is rewritten on a terminal, and elsewhere one every ten seconds.
HuntResult hunt_with_progress(HuntOptions options) {
    using Clock = std::chrono::steady_clock;
    const Interrupt interrupt;
    const TidyEnd tidy; // The solvers are in sessions of their own, and would outlive us.
    StatusLine status;
    options.stop = interrupt.token();
    options.on_progress = [&, last = Clock::now()](const HuntResult& result, const Finding*) mutable {
        const std::string text = fmt::format("{} of {} runs: {}", result.done(), result.planned, show_counts(result));
        status.show(text);
        if (isatty(STDERR_FILENO) == 0 && Clock::now() - last > std::chrono::seconds(10)) {
            last = Clock::now();
            std::cerr << text + '\n';
        }
    };
    return hunt(options);
}

int run_hunt(const Arguments& arguments) {
    const HuntOptions options = hunt_options(arguments);
    const HuntResult result = hunt_with_progress(options);
    const bool complete = result.done() == result.planned;
    if (arguments.has("--json")) {
        print([&](std::ostream& out) { write_report(out, result); });
    } else {
        std::string text;
        for (const FindingGroup& group : group_by_cause(result)) {
            text += show_group(group);
        }
        const std::string runs = complete ? std::to_string(result.done())
                                          : fmt::format("{} of {}, then interrupted", result.done(), result.planned);
        print(text + show_field("Runs", runs) + show_field("Outcomes", show_counts(result)));
    }
    if (complete && result.done() > 0 && result.correct + result.tolerated + result.wrong == 0) {
        note("the solver never gave an answer, so nothing was tested; check the command and the format");
    }
    if (result.tolerated > 0 && options.model.format == ModelFormat::json && !options.assume_optimal) {
        note("an answer without the status \"optimal\" may cost more than the optimum; --claim optimal forbids that");
    }
    const bool is_strict = arguments.has("--strict");
    if (!is_strict && result.wrong == 0 && !result.findings.empty()) {
        note("crashes and time-outs fail a hunt only with --strict");
    }
    if (result.wrong > 0 || (is_strict && !result.findings.empty())) {
        return exit_code::rejected;
    }
    return complete ? exit_code::success : exit_interrupted;
}

} // namespace

Command hunt_command() {
    return {
        .name = "hunt",
        .summary = "Test a solver or a scheduler on generated instances, and shrink its failures",
        .options = {{{.names = "--solver",
                      .value = "'CMD'",
                      .help = "A shell command with {model}, {solution} unless it prints its answer, and any {seed}",
                      .required = true},
                     {.names = "--out", .value = "DIR", .help = "The folder for findings", .required = true},
                     {"--runs", "N", "The number of instances (default 100)"},
                     {"--timeout", "S", "Seconds for one call of the solver (default 10)"},
                     {"-j,--parallel", "P", "Calls at a time (default 1); the findings stay the same"},
                     {"--shard", "I/K", "Make only runs I, I + K, I + 2K, ..., for I from 1 to K"},
                     {"--no-shrink", "", "Keep the instances and models of findings as they were found"},
                     {"--strict", "", "Exit with 1 after a crash or a time-out too"},
                     {"--verified", "", "Have the checker that is proved in Coq confirm each wrong answer"}},
                    judging_options(),
                    model_options(),
                    hardening_options(),
                    family_options(),
                    {{"--digits", "D", "The weights of near-ties and wide reach 10^D (default 3)"},
                     {"-n,--jobs", "N", "The most jobs (default 6)"},
                     {"--min-jobs", "N", "The fewest jobs that are drawn (default 1)"},
                     {"--max-machines", "M", "The most machines (default 4)"},
                     {"--availability", "",
                      "Draw releases, deadlines, absences, breaks and maxima; some have no schedule"},
                     {"--waiting", "", "Draw limits on waiting, unbroken jobs and maxima; --max-wait fixes one limit"},
                     {"--clock", "", "With --format json, also draw time units and times of day"},
                     {"--quadratic", "", "Also draw models with a quadratic objective"},
                     {"--continuous", "", "Draw only models without integer variables"}},
                    instance_options()},
        .examples = {"unitshop hunt --solver 'cbc {model} solve solu {solution}' --rewrite --format mps --out findings",
                     "unitshop hunt --solver 'minizinc --solver gecode {model}' --format mzn --out findings",
                     "unitshop hunt --solver './scheduler {model} {seed}' --format json --strict --out findings"},
        .run = run_hunt};
}

} // namespace unitshop::cli
