// The feasibility of a schedule: all machines in one sweep through time, then each job's pieces in order of time.

#include "check/check.hpp"
#include "message/reasons.hpp"
#include "problem/closed_times.hpp"

#include <algorithm>
#include <numeric>

namespace unitshop::detail {
namespace {

/// Calls `visit(group, pieces)` for each group 0 … groups − 1, with its pieces by increasing start.
template <class GroupOf, class Visit>
void for_each_group(const Schedule& schedule, int groups, const Poll& poll, GroupOf group_of, Visit visit) {
    std::vector<std::uint32_t> first(static_cast<std::size_t>(groups) + 1);
    for (std::size_t i = 0; i < schedule.size(); ++i) {
        poll();
        ++first[group_of(i)];
    }
    std::partial_sum(first.begin(), first.end(), first.begin());
    std::vector<std::uint32_t> members(schedule.size());
    for (std::size_t i = schedule.size(); i-- > 0;) {
        poll();
        members[--first[group_of(i)]] = static_cast<std::uint32_t>(i);
    }
    std::vector<Piece> pieces;
    for (int group = 0; group < groups; ++group) {
        poll(first[group + 1] - first[group]);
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
    ScheduleCheck(const Instance& instance, const Poll& poll)
        : instance_(&instance), poll_(&poll), has_availability_(instance.has_availability()), breaks_(instance.breaks) {
    }

    std::vector<Violation> run(const Schedule& schedule) && {
        Rational last_start;
        for (const Piece& piece : schedule) {
            (*poll_)();
            check_piece(piece);
            last_start = std::max(last_start, piece.start);
        }
        if (!violations_.empty()) {
            return std::move(violations_); // The other rules need well-formed pieces.
        }
        check_machines(schedule, last_start);
        for_each_group(
            schedule, instance_->job_count(), *poll_, [&](std::size_t i) { return schedule.job_of(i); },
            [&](int job, std::span<const Piece> pieces) { check_job(job, pieces); });
        return std::move(violations_);
    }

private:
    /// Unless `holds`, reports the Violation that `word` makes of the instance and `args`.
    void require(bool holds, auto word, const auto&... args) {
        if (!holds && violations_.size() < max_violations) [[unlikely]] {
            violations_.push_back(word(*instance_, args...));
        }
    }

    void check_piece(const Piece& piece) {
        require(piece.job >= 0 && piece.job < instance_->job_count(), why::bad_piece, Rule::unknown_job, piece);
        require(piece.machine >= 0 && piece.machine < instance_->machines, why::bad_piece, Rule::unknown_machine,
                piece);
        require(piece.start >= 0, why::bad_piece, Rule::negative_start, piece);
        require(piece.start < piece.end, why::bad_piece, Rule::empty_piece, piece);
    }

    /// Takes the pieces period by period, which leaves little to sort. There are never many more periods than pieces:
    /// all that are later count as one.
    void check_machines(const Schedule& schedule, const Rational& last_start) {
        const Rational last = std::min<Rational>(last_start.floor(), schedule.size());
        const auto period_of = [&](const Rational& time) {
            return static_cast<int>(*(time < last ? time.floor() : last).to_int64());
        };
        std::vector<Piece> latest(instance_->machines); // By machine, of its pieces so far, the one that ends last.
        for_each_group(
            schedule, period_of(last) + 1, *poll_, [&](std::size_t i) { return period_of(schedule[i].start); },
            [&](int /*period*/, std::span<Piece> pieces) {
                for (Piece& piece : pieces) {
                    Piece& before = latest[piece.machine];
                    require(before.end <= piece.start, why::overlap, Rule::machine_overlap, before, piece);
                    if (piece.end > before.end) {
                        before = std::move(piece);
                    }
                }
            });
    }

    void check_job(int index, std::span<const Piece> pieces) {
        if (violations_.size() == max_violations) {
            return;
        }
        for (std::size_t k = 1, latest = 0; k < pieces.size(); ++k) {
            require(pieces[latest].end <= pieces[k].start, why::overlap, Rule::job_overlap, pieces[latest], pieces[k]);
            if (pieces[k].end > pieces[latest].end) {
                latest = k;
            }
        }
        check_work(index, pieces);
        if (has_availability_) {
            check_availability(instance_->jobs[index], pieces);
        }
        if (instance_->max_wait && !pieces.empty()) {
            check_waiting(index, pieces);
        }
    }

    void check_waiting(int index, std::span<const Piece> pieces) {
        const Rational& first_start = pieces.front().start;
        const Rational& last_end = std::ranges::max_element(pieces, {}, &Piece::end)->end;
        const Rational waited = last_end - first_start - instance_->machines;
        require(waited <= *instance_->max_wait, why::waits_too_long, index, waited, first_start, last_end);
    }

    void check_availability(const Job& job, std::span<const Piece> pieces) {
        const ClosedTimes absences(job.unavailable);
        for (const Piece& piece : pieces) {
            if (job.release && piece.start < *job.release) {
                require(false, why::while_closed, Rule::release, piece, TimeInterval{*job.release, *job.release});
            }
            if (job.deadline && piece.end > *job.deadline) {
                require(false, why::while_closed, Rule::deadline, piece, TimeInterval{*job.deadline, *job.deadline});
            }
            if (const TimeInterval* absence = absences.met_by(piece.start, piece.end)) {
                require(false, why::while_closed, Rule::unavailable, piece, *absence);
            }
            if (const TimeInterval* pause = breaks_.met_by(piece.start, piece.end)) {
                require(false, why::while_closed, Rule::in_break, piece, *pause);
            }
        }
    }

    /// Checks the step from a piece to the next one of the same operation.
    void check_interruption(const Piece& before, const Piece& after) {
        const bool goes_on = after.start <= before.end && after.machine == before.machine;
        if (goes_on || instance_->preemption == Preemption::any) {
            return;
        }
        const bool at_integers = instance_->shop == Shop::parallel && instance_->preemption == Preemption::integer;
        require(at_integers && before.end.is_integer() && after.start.is_integer(), why::interruption, before, after);
    }

    /// In the open shop a job has m operations of length 1, one on each machine. On parallel machines it has one of
    /// length m.
    void check_work(int index, std::span<const Piece> pieces) {
        const bool is_open = instance_->shop == Shop::open;
        const int length = is_open ? 1 : instance_->machines;
        operations_.assign(is_open ? instance_->machines : 1, {});
        for (const Piece& piece : pieces) {
            auto& [work, last] = operations_[is_open ? piece.machine : 0];
            work += piece.end - piece.start;
            if (last != nullptr) {
                check_interruption(*last, piece);
            }
            last = &piece;
        }
        for (int k = 0; k < std::ssize(operations_); ++k) {
            require(operations_[k].first == length, why::wrong_work, index, k, operations_[k].first, length);
        }
    }

    const Instance* instance_;
    const Poll* poll_;
    bool has_availability_;
    ClosedTimes breaks_;
    std::vector<Violation> violations_;
    // By operation: one job's work so far, and its last piece.
    std::vector<std::pair<Rational, const Piece*>> operations_;
};

} // namespace

std::vector<Violation> broken_rules(const Instance& instance, const Schedule& schedule, const Poll& poll) {
    return ScheduleCheck(instance, poll).run(schedule);
}

} // namespace unitshop::detail
