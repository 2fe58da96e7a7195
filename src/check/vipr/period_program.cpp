#include "check/vipr/period_program.hpp"

#include "message/vipr.hpp"
#include "number/refuse.hpp"
#include "problem/closed_times.hpp"

#include <map>
#include <span>

namespace unitshop::detail::vipr {
namespace {

using Choice = PeriodProgram::Choice;

class PeriodBuilder {
public:
    explicit PeriodBuilder(const Costs& costs)
        : costs_(&costs), instance_(&costs.instance()), in_blocks_(has_unbroken_jobs(costs)),
          needed_(in_blocks_ ? 1 : instance_->machines) {}

    PeriodProgram build() && {
        program_.columns.push_back({.name = "one_periods", .lower = 1, .upper = 1});
        const ClosedTimes breaks(instance_->breaks);
        for (int job = 0; job < instance_->job_count(); ++job) {
            add_job(job, in_blocks_ ? ends_of_blocks() : first_open_periods(job, breaks));
        }
        add_capacities();
        program_.objective = tidied(is_maximum(instance_->objective.type) ? maximum_of_costs() : sum_of_costs());
        return {std::move(program_), std::move(choices_)};
    }

private:
    static constexpr int one = 0;

    int add_binary(std::string name) {
        program_.columns.push_back({.name = std::move(name), .integer = true, .lower = 0, .upper = 1});
        return static_cast<int>(program_.columns.size()) - 1;
    }
    void add_row(std::string name, std::vector<Term> terms, int sense, int side) {
        program_.rows.push_back({tidied(std::move(terms)), sense, side});
        program_.row_names.push_back(std::move(name));
    }
    static std::string name_for(std::string_view stem, int job, std::int64_t period) {
        return fmt::format("{}_{}_{}", stem, job + 1, period);
    }

    [[nodiscard]] std::vector<std::int64_t> ends_of_blocks() const {
        std::vector<std::int64_t> periods;
        for (int done = 0; done < instance_->job_count(); done += instance_->machines) {
            periods.push_back(done + instance_->machines);
        }
        return periods;
    }

    [[nodiscard]] std::vector<std::int64_t> first_open_periods(int job, const ClosedTimes& breaks) const {
        const OpenPeriods open(instance_->jobs[job], breaks);
        std::vector<std::int64_t> periods;
        for (auto t = open.first_after({}); t && std::ssize(periods) < instance_->horizon(); t = open.first_after(*t)) {
            periods.push_back(*t);
        }
        return periods;
    }

    void add_job(int job, std::span<const std::int64_t> periods) {
        std::vector<Choice>& choices = choices_.emplace_back();
        std::vector<Term> runs;
        for (const std::int64_t t : periods) {
            const int run = add_binary(name_for("run", job, t));
            const int live = add_binary(name_for("live", job, t));
            add_row(name_for("job", job, t), {{run, 1}, {live, -1}}, at_most, 0);
            if (!choices.empty()) {
                add_row(name_for("order", job, t), {{choices.back().live, 1}, {live, -1}}, at_least, 0);
            }
            choices.push_back({t, run, live});
            runs.push_back({run, 1});
        }
        // A file cannot hold a row without terms, so a job that has no period gets another that cannot be met.
        const std::string work = fmt::format("work_{}", job + 1);
        runs.empty() ? add_row(work, {{one, 1}}, equal, 0) : add_row(work, std::move(runs), equal, needed_);
        for (std::span<const Choice> rest = choices; std::ssize(rest) > needed_; rest = rest.subspan(1)) {
            add_load_rule(job, rest);
        }
    }

    /// A job that takes k of the periods `rest` is unfinished in their first k. The other rows imply it for integers,
    /// but it makes a solver's bounds far stronger.
    void add_load_rule(int job, std::span<const Choice> rest) {
        std::vector<Term> terms;
        for (const Choice& choice : rest) {
            terms.push_back({choice.run, 1});
        }
        for (const Choice& choice : rest.first(needed_)) {
            terms.push_back({choice.live, -1});
        }
        add_row(name_for("load", job, rest.front().period), std::move(terms), at_most, 0);
    }

    void add_capacities() {
        std::map<std::int64_t, std::vector<Term>> runs_in;
        for (const std::vector<Choice>& choices : choices_) {
            for (const Choice& choice : choices) {
                runs_in[choice.period].push_back({choice.run, 1});
            }
        }
        for (auto& [t, runs] : runs_in) {
            if (std::ssize(runs) > instance_->machines) {
                add_row(fmt::format("capacity_{}", t), std::move(runs), at_most, instance_->machines);
            }
        }
    }

    /// The periods in which `job` can complete.
    [[nodiscard]] std::span<const Choice> endings(int job) const {
        const std::span<const Choice> choices = choices_[job];
        return choices.subspan(std::min<std::size_t>(needed_ - 1, choices.size()));
    }

    /// A job with too few periods has no ending, and the model no point. It is then priced at time m, as in Coq.
    [[nodiscard]] Rational least_cost(int job) const {
        return costs_->rational_value(job, endings(job).empty() ? instance_->machines : endings(job).front().period);
    }

    /// A job's least cost is in the constant, and each later period adds what the cost rises by.
    [[nodiscard]] std::vector<Term> sum_of_costs() const {
        std::vector<Term> terms;
        for (int job = 0; job < instance_->job_count(); ++job) {
            Rational before = least_cost(job);
            terms.push_back({one, before});
            for (const Choice& choice : endings(job)) {
                const Rational cost = costs_->rational_value(job, choice.period);
                terms.push_back({choice.live, cost - before});
                before = cost;
            }
        }
        return terms;
    }

    /// Each value that a job's cost can have gets a binary, which says that the maximum reaches it.
    [[nodiscard]] std::vector<Term> maximum_of_costs() {
        std::map<Rational, std::vector<std::pair<int, Choice>>> endings_by_cost;
        for (int job = 0; job < instance_->job_count(); ++job) {
            for (const Choice& choice : endings(job)) {
                endings_by_cost[costs_->rational_value(job, choice.period)].emplace_back(job, choice);
            }
        }
        Rational before = std::min(endings_by_cost.empty() ? 0 : endings_by_cost.begin()->first, least_cost(0));
        std::vector<Term> terms{{one, before}};
        for (const auto& [cost, all] : endings_by_cost) {
            const std::size_t level = terms.size();
            const int reach = add_binary(fmt::format("reach_{}", level));
            if (level > 1) {
                add_row(fmt::format("rise_{}", level), {{reach - 1, 1}, {reach, -1}}, at_least, 0);
            }
            for (const auto& [job, choice] : all) {
                add_row(name_for("worst", job, choice.period), {{choice.live, 1}, {reach, -1}}, at_most, 0);
            }
            terms.push_back({reach, cost - before});
            before = cost;
        }
        return terms;
    }

    const Costs* costs_;
    const Instance* instance_;
    bool in_blocks_;
    int needed_; // The periods that each job takes.
    Program program_;
    std::vector<std::vector<Choice>> choices_;
};

} // namespace

bool has_unbroken_jobs(const Costs& costs) {
    return features_of(costs).has(Feature::unbroken_jobs);
}

PeriodProgram period_program(const Costs& costs) {
    const Part part = has_unbroken_jobs(costs) ? supported::periods_in_blocks : supported::periods_one_by_one;
    if (const std::optional<Feature> feature = features_of(costs).first_outside(part.takes)) {
        refuse(why::vipr::model_refuses, part.name, why::not_taken(*feature));
    }
    return PeriodBuilder(costs).build();
}

} // namespace unitshop::detail::vipr
