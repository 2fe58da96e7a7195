// The feasibility of a schedule: all machines in one sweep through time, then each job's pieces in order of time.

#include "check/check.hpp"
#include "message/text.hpp"

#include <algorithm>
#include <numeric>

namespace unitshop {
namespace {

/// Calls `visit(group, pieces)` for each group 0 … groups − 1, with its pieces by increasing start.
template <class GroupOf, class Visit>
void for_each_group(const Schedule& schedule, int groups, GroupOf group_of, Visit visit) {
    std::vector<std::uint32_t> first(static_cast<std::size_t>(groups) + 1);
    for (std::size_t i = 0; i < schedule.size(); ++i) {
        ++first[group_of(i)];
    }
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::vector<std::uint32_t> members(schedule.size());
    for (std::size_t i = schedule.size(); i-- > 0;) {
        members[--first[group_of(i)]] = static_cast<std::uint32_t>(i);
    }
    std::vector<Piece> pieces;
    for (int group = 0; group < groups; ++group) {
        pieces.clear();
        pieces.reserve(first[group + 1] - first[group]);
        for (std::uint32_t k = first[group]; k < first[group + 1]; ++k) {
            pieces.push_back(schedule[members[k]]);
        }
        if (!std::ranges::is_sorted(pieces, {}, &Piece::start)) {
            std::ranges::sort(pieces, {}, &Piece::start);
        }
        visit(group, std::span(pieces));
    }
}

class ScheduleCheck {
public:
    explicit ScheduleCheck(const Instance& instance) : instance_(&instance) {}

    std::vector<Violation> run(const Schedule& schedule) && {
        Rational last_start;
        for (const Piece& piece : schedule) {
            check_piece(piece);
            last_start = std::max(last_start, piece.start);
        }
        if (!violations_.empty()) {
            return std::move(violations_); // The other rules need well-formed pieces.
        }
        check_machines(schedule, last_start);
        for_each_group(
            schedule, instance_->job_count(), [&](std::size_t i) { return schedule.job_of(i); },
            [&](int job, std::span<const Piece> pieces) { check_job(job, pieces); });
        return std::move(violations_);
    }

private:
    [[nodiscard]] bool is_full() const { return violations_.size() >= max_violations; }
    [[nodiscard]] std::string job(int index) const { return describe_job(*instance_, index); }
    [[nodiscard]] std::string machine(int index) const { return describe_machine(*instance_, index); }
    [[nodiscard]] Rational clock(const Rational& time) const { return time * instance_->time_unit; }

    void report(Violation violation) {
        if (!is_full()) {
            violations_.push_back(std::move(violation));
        }
    }
    void report(Rule rule, const Piece& where, std::string message) {
        report({.rule = rule,
                .message = std::move(message),
                .jobs = {where.job},
                .machine = where.machine,
                .from = where.start,
                .to = where.end});
    }

    void check_piece(const Piece& piece) {
        const auto require = [&](bool holds, Rule rule, std::string_view otherwise) {
            if (!holds && !is_full()) {
                report(rule, piece,
                       fmt::format("{} is on {} from {} to {}, but {}", job(piece.job), machine(piece.machine),
                                   clock(piece.start), clock(piece.end), otherwise));
            }
        };
        require(piece.job >= 0 && piece.job < instance_->job_count(), Rule::unknown_job, "there is no such job");
        require(piece.machine >= 0 && piece.machine < instance_->machines, Rule::unknown_machine,
                "there is no such machine");
        require(piece.start >= 0, Rule::negative_start, "nothing may start before 0");
        require(piece.start < piece.end, Rule::empty_piece, "a piece must end after it starts");
    }

    /// Takes the pieces period by period, which leaves little to sort. There are never many more periods than pieces:
    /// all that are later count as one.
    void check_machines(const Schedule& schedule, const Rational& last_start) {
        const Rational last = std::min<Rational>(last_start.floor(), schedule.size());
        const auto period_of = [&](const Rational& time) {
            return static_cast<int>(*(time < last ? time.floor() : last).to_int64());
        };
        std::vector<Piece> latest(instance_->machines);
        for_each_group(
            schedule, period_of(last) + 1, [&](std::size_t i) { return period_of(schedule[i].start); },
            [&](int /*period*/, std::span<Piece> pieces) {
                for (Piece& piece : pieces) {
                    check_overlap(latest[piece.machine], piece, Rule::machine_overlap);
                    if (piece.end > latest[piece.machine].end) {
                        latest[piece.machine] = std::move(piece);
                    }
                }
            });
    }

    /// Of the pieces before `piece` on its machine, or of its job, `latest` is the one that ends last.
    void check_overlap(const Piece& latest, const Piece& piece, Rule rule) {
        if (piece.start < latest.end && !is_full()) {
            report_overlap(latest, piece, rule);
        }
    }

    void report_overlap(const Piece& a, const Piece& b, Rule rule) {
        const bool on_machine = rule == Rule::machine_overlap;
        const Rational& end = std::min(a.end, b.end);
        const std::string who =
            on_machine ? fmt::format("{} runs both {} and {}", machine(a.machine), job(a.job), job(b.job))
                       : fmt::format("{} is on both {} and {}", job(a.job), machine(a.machine), machine(b.machine));
        report({.rule = rule,
                .message = fmt::format("{} from {} to {}", who, clock(b.start), clock(end)),
                .jobs = on_machine ? std::vector{a.job, b.job} : std::vector{a.job},
                .machine = on_machine ? std::optional(a.machine) : std::nullopt,
                .from = b.start,
                .to = end});
    }

    void check_job(int index, std::span<const Piece> pieces) {
        if (is_full()) {
            return;
        }
        for (std::size_t k = 1, latest = 0; k < pieces.size(); ++k) {
            check_overlap(pieces[latest], pieces[k], Rule::job_overlap);
            if (pieces[k].end > pieces[latest].end) {
                latest = k;
            }
        }
        if (instance_->shop == Shop::open) {
            check_operations(index, pieces);
        } else {
            check_parallel_job(index, pieces);
        }
    }

    void check_work(int index, std::optional<int> on, const Rational& work, int needed) {
        if (work != needed && !is_full()) {
            report({.rule = Rule::work,
                    .message = fmt::format("{} is processed for {} {}, but needs {}", job(index), clock(work),
                                           on ? "on " + machine(*on) : "in all", clock(needed)),
                    .jobs = {index},
                    .machine = on});
        }
    }

    /// Checks the step from a piece to the next one of the same operation, or of the same job on parallel machines.
    void check_interruption(const Piece& before, const Piece& after) {
        const bool goes_on = after.start <= before.end && after.machine == before.machine;
        if (goes_on || instance_->preemption == Preemption::any) {
            return;
        }
        const bool at_integers = instance_->shop == Shop::parallel && instance_->preemption == Preemption::integer;
        if (!at_integers || !before.end.is_integer() || !after.start.is_integer()) {
            report(
                Rule::preemption, after,
                fmt::format("{} stops on {} at {} and resumes on {} at {}, but {}", job(after.job),
                            machine(before.machine), clock(before.end), machine(after.machine), clock(after.start),
                            at_integers ? "preemption is allowed at integer times only" : "preemption is not allowed"));
        }
    }

    void check_operations(int index, std::span<const Piece> pieces) {
        operations_.assign(instance_->machines, {});
        for (const Piece& piece : pieces) {
            auto& [work, last] = operations_[piece.machine];
            work += piece.end - piece.start;
            if (last != nullptr) {
                check_interruption(*last, piece);
            }
            last = &piece;
        }
        for (int k = 0; k < instance_->machines; ++k) {
            check_work(index, k, operations_[k].first, 1);
        }
    }

    void check_parallel_job(int index, std::span<const Piece> pieces) {
        Rational work;
        for (std::size_t k = 0; k < pieces.size(); ++k) {
            work += pieces[k].end - pieces[k].start;
            if (k > 0) {
                check_interruption(pieces[k - 1], pieces[k]);
            }
        }
        check_work(index, std::nullopt, work, instance_->machines);
    }

    const Instance* instance_;
    std::vector<Violation> violations_;
    // By machine: one job's work so far, and its last piece.
    std::vector<std::pair<Rational, const Piece*>> operations_;
};

} // namespace

std::vector<Violation> detail::broken_rules(const Costs& costs, const Schedule& schedule) {
    return ScheduleCheck(costs.instance()).run(schedule);
}

std::vector<Violation> schedule_violations(const Instance& instance, const Schedule& schedule) {
    validate(instance);
    return ScheduleCheck(instance).run(schedule);
}

} // namespace unitshop
