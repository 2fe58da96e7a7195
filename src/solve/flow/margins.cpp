// Potentials that survive rounding.
//
// Shortest paths leave many tensions right on a slope, where any rounding breaks them. So the flow is solved again with
// each place's slopes drawn slightly toward one another. If the flow stays put, the new potentials keep clear of the
// true slopes. A place that moves is part of a tie or a near tie, and gets its slopes back for the next try.

#include "solve/flow/rounded.hpp"

#include <limits>

namespace unitshop::detail::flow {
namespace {

/// After this many tries, no place keeps a margin.
constexpr int max_tries = 64;

Big slope_at(const RoundedSlopes& rounded, int place, int offset) {
    return rounded.slopes->sum({.first = place, .count = 1}, offset);
}

/// Raises each place's slopes below its pivot, and lowers the others.
struct Pinched {
    const RoundedSlopes* rounded;
    const std::vector<std::optional<int>>* pivots;

    void get(int place, int offset, Big& slope) const {
        rounded->slopes->list(place, offset, {&slope, 1});
        if (const std::optional<int>& pivot = (*pivots)[place]) {
            const Big margin = slope >> rounded->margin_bits();
            if (offset < *pivot) {
                slope += margin;
            } else {
                slope -= margin;
            }
        }
    }
};

/// Nothing if the two slopes of `place` are too close to be drawn together.
std::optional<int> pivot_of(const Flow<Big>& flow, const RoundedSlopes& rounded, int place) {
    const int offset = flow.offsets[place];
    if (offset == flow.shape.low(place)) {
        return std::numeric_limits<int>::min();
    }
    if (offset == flow.shape.high()) {
        return std::numeric_limits<int>::max();
    }
    const Big above = slope_at(rounded, place, offset);
    const bool has_room = above - slope_at(rounded, place, offset - 1) >= above >> (rounded.margin_bits() - 1);
    return has_room ? std::optional(offset) : std::nullopt;
}

} // namespace

void widen_margins(Flow<Big>& flow, const RoundedSlopes& rounded, Meter& meter) {
    std::vector<std::optional<int>> pivots(flow.offsets.size());
    for (int place = 2; place <= flow.shape.n; ++place) {
        pivots[place] = pivot_of(flow, rounded, place);
    }
    const SlopesBy<Big, Pinched> pinched({.rounded = &rounded, .pivots = &pivots}, flow.shape.m);
    const std::vector<int> optimum = flow.offsets;
    for (int tries = 0; tries < max_tries; ++tries) {
        optimise(flow, pinched, meter);
        bool has_moved = false;
        for (int place = 2; place <= flow.shape.n; ++place) {
            if (pivots[place] && flow.offsets[place] != optimum[place]) {
                pivots[place].reset();
                has_moved = true;
            }
        }
        if (!has_moved) {
            return;
        }
    }
    optimise(flow, *rounded.slopes, meter);
}

std::vector<Tie> find_ties(const Flow<Big>& flow, const RoundedSlopes& rounded) {
    std::vector<Tie> ties;
    const Shape& shape = flow.shape;
    for (int place = 2; place <= shape.n; ++place) {
        const Big tension = flow.potentials[shape.head(place)] - flow.potentials[shape.tail(place)];
        const int first = std::max(flow.offsets[place] - 1, shape.low(place));
        for (int offset = first; offset <= std::min(flow.offsets[place], shape.high() - 1); ++offset) {
            const Big slope = slope_at(rounded, place, offset);
            if (Big gap = tension - slope; abs(gap) < slope >> (rounded.margin_bits() + 1)) {
                ties.push_back({.place = place, .offset = offset, .gap = std::move(gap)});
            }
        }
    }
    return ties;
}

} // namespace unitshop::detail::flow
