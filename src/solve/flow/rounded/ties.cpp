// Compares each place's tension with the two slopes around its offset.

#include "solve/flow/rounded/rounded.hpp"

#include <cassert>

namespace unitshop::detail::flow {

std::vector<Tie> find_ties(const RoundedOptimum& optimum, const RoundedSlopes& rounded, int first, int last) {
    const Shape& shape = optimum.shape;
    assert(first > 1 && last <= shape.n);
    std::vector<Tie> ties;
    // The tension is the sum of the multipliers between the nodes `tail` and `head`.
    Binary tension;
    int tail = shape.tail(first);
    int head = tail;
    Binary slope;
    Binary gap;
    for (int place = first; place <= last; ++place) {
        while (head < shape.head(place)) {
            tension.add(optimum.multipliers[++head], 1);
        }
        while (tail < shape.tail(place)) {
            tension.add(optimum.multipliers[++tail], -1);
        }
        tension.shorten();
        const int own = optimum.offsets[place];
        for (int offset = std::max(own - 1, shape.low(place)); offset <= std::min(own, shape.high() - 1); ++offset) {
            rounded.get(place, offset, slope);
            gap = tension;
            gap.add(slope, -1);
            // The tension belongs above the slope below the offset, and below the slope above it.
            const bool is_broken = sgn(gap.mantissa) == (offset < own ? -1 : 1);
            slope.exponent -= rounded.margin_bits() + 1; // Half a margin.
            if (is_broken || is_smaller(gap, slope)) {
                ties.push_back({.place = place, .offset = offset, .gap = gap, .is_broken = is_broken});
            }
        }
    }
    return ties;
}

} // namespace unitshop::detail::flow
