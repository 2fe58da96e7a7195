#include "number/refuse.hpp"

#include <algorithm>

namespace unitshop {

Schedule::Schedule(std::initializer_list<Piece> pieces) {
    for (const Piece& piece : pieces) {
        add(piece);
    }
}

void Schedule::add(const Piece& piece) {
    detail::refuse_unless(std::ssize(entries_) < limits::operations, why::too_many_pieces, limits::operations);
    entries_.push_back(
        {.job = piece.job, .machine = piece.machine, .start = pack(piece.start), .end = pack(piece.end)});
}

Schedule::PackedTime Schedule::pack(const Rational& time) {
    if (const auto whole = time.to_int64(); whole && *whole >= 0 && std::in_range<PackedTime>(*whole)) {
        return static_cast<PackedTime>(*whole);
    }
    // Neighbouring pieces often share a time, and a fraction can be long.
    const std::size_t stored = other_times_.size();
    for (std::size_t back = 0; back < std::min<std::size_t>(stored, 2); ++back) {
        if (other_times_[stored - 1 - back] == time) {
            return -static_cast<PackedTime>(stored - back);
        }
    }
    other_times_.push_back(time);
    return -static_cast<PackedTime>(other_times_.size());
}

bool operator==(const Schedule& a, const Schedule& b) {
    return a.size() == b.size() && std::equal(a.begin(), a.end(), b.begin());
}

std::vector<Rational> completion_times(const Schedule& schedule, int jobs) {
    std::vector<Rational> completion(static_cast<std::size_t>(std::max(jobs, 0)));
    for (Piece piece : schedule) {
        detail::refuse_unless(piece.job >= 0 && piece.job < jobs, why::piece_job, std::int64_t{piece.job} + 1, jobs);
        if (piece.end > completion[piece.job]) {
            completion[piece.job] = std::move(piece.end);
        }
    }
    return completion;
}

std::vector<Rational> waiting_times(const Schedule& schedule, int jobs) {
    std::vector<Rational> first_start = completion_times(schedule, jobs);
    std::vector<Rational> waiting = first_start;
    for (const Piece& piece : schedule) {
        first_start[piece.job] = std::min(first_start[piece.job], piece.start);
        waiting[piece.job] -= piece.end - piece.start;
    }
    std::ranges::transform(waiting, first_start, waiting.begin(), std::minus());
    return waiting;
}

} // namespace unitshop
