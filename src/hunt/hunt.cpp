// A campaign is a list of independent runs. Each takes its instance from the seed and its own number, and is shrunk by
// the thread that found it, so neither the threads nor the shards can change what is found.

#include "external/judge/allowances.hpp"
#include "external/read/lines.hpp"
#include "hunt/bug_report.hpp"
#include "hunt/draw.hpp"
#include "hunt/save.hpp"
#include "hunt/trial.hpp"
#include "message/names.hpp"
#include "message/text.hpp"

#include <unitshop/hunt.hpp>

#include <array>
#include <atomic>
#include <map>
#include <mutex>
#include <thread>

namespace unitshop {
namespace {

using detail::refuse;
using detail::Run;
using detail::Trial;

void validate_solver(const HuntOptions& options) {
    const bool is_function = options.solver || options.model_solver;
    if ((is_function && !options.command.empty()) || (options.solver && options.model_solver)) {
        refuse("solver: give a command or a function, not both");
    }
    const ExportOptions& model = options.model;
    if (detail::takes_instances(options) &&
        (model.model != ModelKind::schedule || model.hardening != Hardening() || options.continuous)) {
        refuse("format: json gives the solver the instance itself, so the options for models do not apply");
    }
    if (options.clock && !detail::takes_instances(options)) {
        refuse("clock: a model has no clock; only a scheduler does, which gets the format json");
    }
    if (!is_function && !detail::contains(options.command, "{model}")) {
        refuse("solver: the command needs {{model}} where the model's path goes");
    }
    if (!is_function && options.out.empty()) {
        refuse("out: a folder for the findings is needed");
    }
}

void validate(const HuntOptions& options) {
    validate_solver(options);
    if (options.runs < 1 || options.runs > limits::runs) {
        refuse("runs: must be from 1 to {}, not {}", limits::runs, options.runs);
    }
    if (options.shard < 1 || options.shard > options.shards) {
        refuse("shard: {}/{} is none; shards count from 1/K to K/K", options.shard, options.shards);
    }
    if (options.parallel < 1 || options.parallel > limits::parallel_calls) {
        refuse("parallel: must be from 1 to {}, not {}", limits::parallel_calls, options.parallel);
    }
    if (!(options.timeout.count() > 0)) {
        refuse("timeout: must be positive");
    }
    detail::require_gaps(options.gap, options.abs_gap);
}

/// Keeps to the same cause, so that the shrunk instance shows the fault that was found.
Instance shrunk(const Instance& instance, const Run& run, Trial& trial) {
    int timeouts = 0;
    return shrink(instance, [&](const Instance& smaller) {
        if (run.stop.stop_requested() || timeouts >= detail::most_timeouts_in_shrinking ||
            !detail::keeps_settings(smaller, instance, run.options) || detail::objection_to(smaller, run.options)) {
            return false;
        }
        std::optional<Trial> again = detail::try_solver(smaller, run);
        timeouts += again && again->outcome == Outcome::timeout ? 1 : 0;
        if (!again || again->outcome != trial.outcome || again->cause != trial.cause) {
            return false;
        }
        trial = std::move(*again);
        return true;
    });
}

/// Shrinks, confirms and saves a failure.
Finding follow_up(std::int64_t number, const Instance& original, Trial trial, const Run& run) {
    const HuntOptions& options = run.options;
    Finding finding{.run = number,
                    .outcome = trial.outcome,
                    .instance = options.shrink ? shrunk(original, run, trial) : original,
                    .cause = trial.cause,
                    .seed = run.seed};
    finding.message = trial.message;
    if (options.verify && trial.judgement) {
        VerifyOptions verifying = *options.verify;
        verifying.stop = run.stop;
        verifying.solution_bytes = trial.output;
        finding.verification = verify_output(finding.instance, *trial.judgement, verifying);
    }
    if (options.out.empty()) {
        return finding;
    }
    finding.folder = options.out / fmt::format("{}-{}-{}", to_string(trial.outcome), options.seed, number);
    detail::save(finding, trial, original, run);
    if (const auto smallest = options.shrink ? detail::shrink_model(finding.instance, trial, run) : std::nullopt) {
        finding.smallest_model = detail::save_bug_report(finding, *smallest, run);
    }
    return finding;
}

class Campaign {
public:
    explicit Campaign(const HuntOptions& options) : options_(options) {
        result_.planned = (options.runs - options.shard + options.shards) / options.shards;
    }

    HuntResult run() && {
        {
            const std::stop_callback pass_on(options_.stop, [this] { stop_.request_stop(); });
            std::vector<std::jthread> others;
            for (int k = 1; k < std::min<std::int64_t>(options_.parallel, result_.planned); ++k) {
                others.emplace_back([this] { work(); });
            }
            work();
        }
        if (error_) {
            std::rethrow_exception(error_);
        }
        std::ranges::sort(result_.findings, {}, &Finding::run);
        return std::move(result_);
    }

private:
    void work() {
        try {
            for (std::int64_t k = next_++; k < result_.planned && !stop_.stop_requested(); k = next_++) {
                make_run(options_.shard + (k * options_.shards));
            }
        } catch (...) {
            const std::scoped_lock lock(mutex_);
            error_ = error_ ? error_ : std::current_exception();
            stop_.request_stop();
        }
    }

    void make_run(std::int64_t number) {
        const Instance instance = hunt_instance(options_, number);
        const Run run{options_, detail::model_of_run(options_, number), detail::seed_of_run(options_, number),
                      stop_.get_token()};
        std::optional<Trial> trial = detail::try_solver(instance, run);
        if (!trial) {
            return;
        }
        const Outcome outcome = trial->outcome;
        std::optional<Finding> finding;
        if (outcome == Outcome::wrong || outcome == Outcome::crash || outcome == Outcome::timeout) {
            finding = follow_up(number, instance, std::move(*trial), run);
        }

        const std::scoped_lock lock(mutex_);
        const std::array counts{&result_.correct, &result_.tolerated, &result_.no_answer,
                                &result_.wrong,   &result_.crashes,   &result_.timeouts};
        ++*counts[static_cast<std::size_t>(outcome)];
        if (finding) {
            result_.findings.push_back(std::move(*finding));
        }
        if (options_.on_progress) {
            options_.on_progress(result_, finding ? &result_.findings.back() : nullptr);
        }
    }

    const HuntOptions& options_;
    std::stop_source stop_;
    std::atomic<std::int64_t> next_ = 0;
    std::mutex mutex_; // For what follows.
    HuntResult result_;
    std::exception_ptr error_;
};

} // namespace

HuntResult hunt(const HuntOptions& options) {
    validate(options);
    // Bad settings leave no folder behind.
    for (std::size_t k = 0; k < std::max<std::size_t>(options.instances.size(), 1); ++k) {
        static_cast<void>(hunt_instance(options, options.shard + static_cast<std::int64_t>(k)));
    }
    if (!options.out.empty()) {
        detail::make_folder(options.out);
    }
    return Campaign(options).run();
}

std::vector<FindingGroup> group_by_cause(const HuntResult& result) {
    const auto size_of = [](const Finding& finding) {
        const SmallestModel model = finding.smallest_model.value_or(SmallestModel());
        return std::tuple(model.columns + model.rows, finding.instance.job_count(), finding.instance.machines);
    };
    std::vector<FindingGroup> groups;
    std::map<std::pair<Outcome, std::string>, std::size_t> index;
    for (const Finding& finding : result.findings) {
        const std::string& key = finding.smallest_model ? finding.smallest_model->shape : finding.cause;
        const auto [entry, is_new] = index.try_emplace({finding.outcome, key}, groups.size());
        FindingGroup& group = is_new ? groups.emplace_back() : groups[entry->second];
        if (is_new || size_of(finding) < size_of(group.smallest)) {
            group.smallest = finding;
        }
        group.runs.push_back(finding.run);
    }
    return groups;
}

std::string_view to_string(Outcome outcome) {
    static constexpr auto names =
        std::to_array<std::string_view>({"correct", "tolerated", "no-answer", "wrong", "crash", "timeout"});
    return detail::name_of(outcome, names);
}

} // namespace unitshop
