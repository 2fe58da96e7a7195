#include "support/plain_rules.hpp"

#include <map>

namespace unitshop::test {
namespace {

bool may_coexist(const Instance& instance, const Piece& a, const Piece& b) {
    const bool overlap = a.start < b.end && b.start < a.end;
    if (overlap && (a.job == b.job || a.machine == b.machine)) {
        return false;
    }
    if (a.job == b.job && instance.max_wait && b.end - a.start - instance.machines > *instance.max_wait) {
        return false;
    }
    if (a.job != b.job || instance.preemption == Preemption::any) {
        return true;
    }
    if (instance.shop == Shop::open) {
        return a.machine != b.machine || b.end - a.start <= 1;
    }
    return instance.preemption == Preemption::integer ||
           (a.machine == b.machine && b.end - a.start <= instance.machines);
}

bool is_cut_at_integers(const Piece& piece, const Schedule& schedule) {
    const auto some_sibling = [&](auto test) {
        return std::any_of(schedule.begin(), schedule.end(),
                           [&](const Piece& other) { return other.job == piece.job && test(other); });
    };
    const bool stops =
        some_sibling([&](const Piece& other) { return other.end > piece.end; }) &&
        !some_sibling([&](const Piece& other) { return other.machine == piece.machine && other.start == piece.end; });
    const bool resumes =
        some_sibling([&](const Piece& other) { return other.start < piece.start; }) &&
        !some_sibling([&](const Piece& other) { return other.machine == piece.machine && other.end == piece.start; });
    return (!stops || piece.end.is_integer()) && (!resumes || piece.start.is_integer());
}

bool is_in_open_time(const Instance& instance, const Piece& piece) {
    const Job& job = instance.jobs[piece.job];
    const auto is_met = [&](const TimeInterval& closed) { return piece.start < closed.to && closed.from < piece.end; };
    return (!job.release || piece.start >= *job.release) && (!job.deadline || piece.end <= *job.deadline) &&
           std::ranges::none_of(job.unavailable, is_met) && std::ranges::none_of(instance.breaks, is_met);
}

} // namespace

bool plainly_feasible(const Instance& instance, const Schedule& schedule) {
    const bool is_open = instance.shop == Shop::open;
    std::map<std::pair<int, int>, Rational> work;
    for (std::size_t i = 0; i < schedule.size(); ++i) {
        const Piece piece = schedule[i];
        if (piece.job < 0 || piece.job >= instance.job_count() || piece.machine < 0 ||
            piece.machine >= instance.machines || piece.start < 0 || piece.end <= piece.start ||
            !is_in_open_time(instance, piece)) {
            return false;
        }
        if (!is_open && instance.preemption == Preemption::integer && !is_cut_at_integers(piece, schedule)) {
            return false;
        }
        for (std::size_t k = 0; k < schedule.size(); ++k) {
            if (k != i && !may_coexist(instance, piece, schedule[k])) {
                return false;
            }
        }
        work[{piece.job, is_open ? piece.machine : 0}] += piece.end - piece.start;
    }
    return std::ssize(work) == std::int64_t{instance.job_count()} * (is_open ? instance.machines : 1) &&
           std::ranges::all_of(work,
                               [&](const auto& entry) { return entry.second == (is_open ? 1 : instance.machines); });
}

bool witness_holds(const Witness& witness, std::span<const Rational> deadlines, int machines) {
    std::vector<Rational> sorted(deadlines.begin(), deadlines.end());
    std::ranges::sort(sorted);
    const bool is_window = witness.rule == Witness::Rule::window;
    const int count = is_window ? machines : 1;
    const auto time_of = [&](int job) { return deadlines[job]; };
    if (!std::ranges::equal(witness.jobs, std::span(sorted).subspan(witness.place - count, count), {}, time_of)) {
        return false;
    }
    Rational sum;
    for (const int job : witness.jobs) {
        sum += deadlines[job];
    }
    const int multiple = witness.rule == Witness::Rule::block ? ((witness.place - 1) / machines) + 1 : 1;
    return sum == witness.actual && witness.required == machines * (is_window ? witness.place : multiple) &&
           sum < witness.required;
}

} // namespace unitshop::test
