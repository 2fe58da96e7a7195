// From a parallel-machine schedule that meets times C as deadlines to one that has exactly those completion times.
//
// Jobs are taken from the latest C to the earliest. Let job j complete early. At most m − 1 other jobs share its C, so
// just before C some machine idles or runs a job k that completes later. Jobs j and k are equally long, so at some
// earlier time j runs and k does not. They trade a stretch of at most one unit. With integer times it is exactly one.

#include "construct/steps.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <cassert>
#include <map>

namespace unitshop::detail {
namespace {

constexpr int idle = -1;

class Delay {
public:
    Delay(const Schedule& parallel, std::span<const Rational> completion, int machines)
        : completion_(completion), by_job_(completion.size()), by_machine_(machines) {
        for (const Piece& piece : parallel) {
            insert(piece);
        }
    }

    Schedule run() && {
        const std::vector<int> order = completion_order(completion_);
        std::for_each(order.rbegin(), order.rend(), [&](int job) { delay(job); });
        Schedule schedule;
        for (const std::vector<Piece>& pieces : by_job_) {
            for (const Piece& piece : pieces) {
                schedule.add(piece);
            }
        }
        return schedule;
    }

private:
    void delay(int job) {
        const Rational& time = completion_[job];
        if (by_job_[job].back().end == time) {
            return;
        }
        Piece late = stretch_before(time, 0);
        while (late.job != idle && completion_[late.job] == time) {
            late = stretch_before(time, late.machine + 1);
        }
        Piece early = late.job == idle ? by_job_[job].back() : stretch_without(job, late.job);
        const auto length =
            std::min<Rational>({1, time - by_job_[job].back().end, late.end - late.start, early.end - early.start});
        assert(length > 0);
        late.start = late.end - length;
        early.start = early.end - length;

        erase(early);
        if (late.job != idle) {
            erase(late);
            insert({late.job, early.machine, early.start, early.end});
        }
        insert({job, late.machine, late.start, late.end});
    }

    /// What `machine` does just before `time`, and since when.
    [[nodiscard]] Piece stretch_before(const Rational& time, int machine) const {
        assert(machine < std::ssize(by_machine_)); // At most m − 1 machines run other jobs that complete at `time`.
        const auto after = by_machine_[machine].lower_bound(time);
        if (after == by_machine_[machine].begin()) {
            return {idle, machine, 0, time};
        }
        const Piece& last = std::prev(after)->second;
        return last.end < time ? Piece{idle, machine, last.end, time} : Piece{last.job, machine, last.start, time};
    }

    /// Part of a piece of `job` during which `other` does not run.
    [[nodiscard]] Piece stretch_without(int job, int other) const {
        const std::vector<Piece>& others = by_job_[other];
        for (auto piece = by_job_[job].begin();; ++piece) {
            assert(piece != by_job_[job].end());
            Piece part = *piece;
            auto next = std::ranges::upper_bound(others, part.start, {}, &Piece::end);
            for (; next != others.end() && next->start <= part.start; ++next) {
                part.start = next->end;
            }
            if (next != others.end()) {
                part.end = std::min(part.end, next->start);
            }
            if (part.start < part.end) {
                return part;
            }
        }
    }

    void insert(const Piece& piece) {
        if (piece.start < piece.end) {
            std::vector<Piece>& pieces = by_job_[piece.job];
            pieces.insert(std::ranges::upper_bound(pieces, piece.start, {}, &Piece::start), piece);
            by_machine_[piece.machine].emplace(piece.start, piece);
        }
    }

    /// Takes `part` out of the piece that holds it.
    void erase(const Piece& part) {
        std::vector<Piece>& pieces = by_job_[part.job];
        const auto found = std::ranges::upper_bound(pieces, part.start, {}, &Piece::end);
        assert(found != pieces.end() && found->start <= part.start && part.end <= found->end);
        const Piece whole = std::move(*found);
        pieces.erase(found);
        by_machine_[whole.machine].erase(whole.start);
        insert({whole.job, whole.machine, whole.start, part.start});
        insert({whole.job, whole.machine, part.end, whole.end});
    }

    std::span<const Rational> completion_;
    std::vector<std::vector<Piece>> by_job_;            // In order of time.
    std::vector<std::map<Rational, Piece>> by_machine_; // By start.
};

} // namespace

Schedule delayed_to(const Schedule& parallel, std::span<const Rational> completion, int machines) {
    return Delay(parallel, completion, machines).run();
}

} // namespace unitshop::detail
