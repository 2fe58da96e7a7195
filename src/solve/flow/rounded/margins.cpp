// Potentials that still prove the optimum when the slopes change a little.
//
// Say a place's rounded slopes are 1000 below its offset and 1400 above it. Any tension between them will do, but
// shortest paths tend to leave it at exactly 1000, and the true slope may be 1000.3. So the flow is solved again with
// the slopes *pinched* by a margin, say to 1001 and 1399. If no offset moves, the new tension fits the true slopes too.
//
// Two kinds of place can have no margin. In a *tie*, another optimal flow gives the place another offset, so its
// tension must equal a slope. Ties are found beforehand, and are not pinched. In a *near tie*, another flow costs less
// extra than the margins. That shows when the pinched flow moves. The places to blame are then released, and it is
// solved again.

#include "solve/flow/rounded/rounded.hpp"

#include <array>
#include <cassert>
#include <limits>

namespace unitshop::detail::flow {
namespace {

/// The rounded slopes of a segment, counted in its unit.
template <class Number> class PlainSlopes;

template <> class PlainSlopes<Big> {
public:
    PlainSlopes(const RoundedSlopes& rounded, Shape /*shape*/, int before, long unit)
        : rounded_(&rounded), before_(before), unit_(unit) {}

    void get(int place, int offset, Big& slope) {
        rounded_->formula(before_ + place, offset, binary_);
        binary_.count_in(unit_, slope);
    }

private:
    const RoundedSlopes* rounded_;
    int before_;
    long unit_;
    Binary binary_;
};

/// Every round of the flow asks for the two slopes around each place's offset, and few offsets change. Longs are small
/// enough to remember those: one slope at an even offset and one at an odd offset, for each place.
template <> class PlainSlopes<Long> {
public:
    PlainSlopes(const RoundedSlopes& rounded, Shape shape, int before, long unit)
        : rounded_(&rounded), before_(before), unit_(unit), bits_(long_slope_bits(shape.n)), known_(shape.n + 1) {}

    void get(int place, int offset, Long& slope) {
        Known& known = known_[place];
        const int parity = offset & 1;
        if (known.offsets[parity] != offset) {
            rounded_->formula(before_ + place, offset, binary_);
            known.slopes[parity] = binary_.count_in(unit_, bits_);
            known.offsets[parity] = offset;
        }
        slope = known.slopes[parity];
    }

private:
    struct Known {
        std::array<Long, 2> slopes{};
        std::array<int, 2> offsets{1, 0}; ///< At first of the wrong parity, so that none is found.
    };

    const RoundedSlopes* rounded_;
    int before_;
    long unit_;
    long bits_;
    std::vector<Known> known_; ///< By place.
    Binary binary_;
};

template <class Number> class Margins {
public:
    Margins(Flow<Number>& flow, const RoundedSlopes& rounded, int before, long unit)
        : flow_(flow), rounded_(rounded), plain_(rounded, flow.shape, before, unit), pinches_(flow.offsets.size()) {}

    /// A slope in the flow's unit. If the place is pinched at an offset, its slopes below that gain their margin and
    /// the others lose it.
    void operator()(int place, int offset, Number& slope) const {
        plain_.get(place, offset, slope); // The flow charges the meter for whole chains.
        if (const std::optional<int>& pinch = pinches_[place]) {
            margin_ = slope >> rounded_.margin_bits();
            if (offset < *pinch) {
                slope += margin_;
            } else {
                slope -= margin_;
            }
        }
    }

    /// Pinches those of the `wanted` places that are in no tie. Requires a flow that is optimal without pinches.
    void pinch(std::span<const int> wanted) {
        optimum_ = flow_.offsets;
        std::vector<TightMove> moves = tight_moves();
        std::vector<std::vector<int>> successors(flow_.potentials.size());
        for (const TightMove& move : moves) {
            successors[move.from].push_back(move.to);
        }
        // Two optimal flows differ by cycles of tight moves. So a place is tied when it has such a move, and both its
        // ends lie in one strong component of them all.
        const std::vector<int> components = strong_components(successors);
        std::vector<bool> is_tied(pinches_.size());
        for (TightMove& move : moves) {
            move.from = components[move.from];
            move.to = components[move.to];
            is_tied[move.place] = is_tied[move.place] || move.from == move.to;
        }
        for (const int place : wanted) {
            pinches_[place] = is_tied[place] ? std::nullopt : pinch_for(place);
        }
        for (const int sign : {1, -1}) {
            std::vector<Number> potentials = shifted_potentials(moves, components, sign);
            if (fits(potentials)) {
                flow_.potentials = std::move(potentials);
                break;
            }
        }
    }

    /// Releases the places whose pinches have drawn the flow away from the optimum. False if there are none.
    bool release_near_ties() {
        // Moved places that are m or more apart share no window, so they belong to different changes of the flow.
        std::vector<std::vector<int>> changes;
        for (int place = 2; place <= flow_.shape.n; ++place) {
            if (flow_.offsets[place] != optimum_[place]) {
                if (changes.empty() || place - changes.back().back() >= flow_.shape.m) {
                    changes.emplace_back();
                }
                changes.back().push_back(place);
            }
        }
        return std::ranges::count_if(changes, [&](std::span<const int> moved) { return release(moved); }) > 0;
    }

    void release_all() { std::ranges::fill(pinches_, std::nullopt); }

private:
    /// A move whose reduced cost is zero.
    struct TightMove {
        int from;
        int to;
        int place = 0;  ///< 0 for a window.
        int offset = 0; ///< Of the slope that prices it.
    };

    /// The slope without a pinch. Valid until the next call.
    const Number& plain_slope(int place, int offset) {
        rounded_.meter.charge();
        plain_.get(place, offset, slope_);
        return slope_;
    }

    std::vector<TightMove> tight_moves() {
        const Shape& shape = flow_.shape;
        std::vector<TightMove> moves;
        flow_.for_each_slack([&](int window, std::int64_t slack) {
            if (flow_.potentials[window] == flow_.potentials[window - 1]) {
                moves.push_back({.from = window, .to = window - 1});
            }
            if (slack > 0) {
                moves.push_back({.from = window - 1, .to = window});
            }
        });
        Number tension;
        for (int place = flow_.first_free; place <= flow_.last_free; ++place) {
            const int offset = optimum_[place];
            tension = flow_.potentials[shape.head(place)] - flow_.potentials[shape.tail(place)];
            assert(offset == shape.high() || tension <= plain_slope(place, offset));
            assert(offset == shape.low(place) || tension >= plain_slope(place, offset - 1));
            if (offset < shape.high() && tension == plain_slope(place, offset)) {
                moves.push_back({shape.tail(place), shape.head(place), place, offset});
            }
            if (offset > shape.low(place) && tension == plain_slope(place, offset - 1)) {
                moves.push_back({shape.head(place), shape.tail(place), place, offset - 1});
            }
        }
        return moves;
    }

    /// A pinch makes a tight move cheaper by its margin, so the potential where it begins must rise by that much, or
    /// with the `sign` −1 the one where it ends must fall. These `moves` lead from component to component and form no
    /// cycle, so one pass finds all those shifts, for which the next flow would need many runs of shortest paths.
    std::vector<Number> shifted_potentials(std::span<TightMove> moves, std::span<const int> components, int sign) {
        std::ranges::sort(moves, {}, [&](const TightMove& move) { return sign > 0 ? move.to : -move.from; });
        std::vector<Number> shifts(components.size());
        for (const auto& [from, to, place, offset] : moves) {
            margin_ = shifts[sign > 0 ? to : from];
            if (pinches_[place]) {
                margin_ += plain_slope(place, offset) >> rounded_.margin_bits();
            }
            Number& shift = shifts[sign > 0 ? from : to];
            shift = std::max(shift, margin_);
        }
        std::vector<Number> potentials = flow_.potentials;
        for (int node = flow_.shape.m; node <= flow_.shape.n; ++node) {
            sign > 0 ? potentials[node] += shifts[components[node]] : potentials[node] -= shifts[components[node]];
        }
        return potentials;
    }

    /// Whether every tension is still between its plain slopes. A shift that reaches only some of the places with far
    /// smaller slopes upsets them, and is worse than none.
    bool fits(std::span<const Number> potentials) {
        const Shape& shape = flow_.shape;
        Number tension;
        for (int place = flow_.first_free; place <= flow_.last_free; ++place) {
            const int offset = optimum_[place];
            tension = potentials[shape.head(place)] - potentials[shape.tail(place)];
            if ((offset < shape.high() && tension > plain_slope(place, offset)) ||
                (offset > shape.low(place) && tension < plain_slope(place, offset - 1))) {
                return false;
            }
        }
        return true;
    }

    /// Where to pinch `place`: at its offset, or beyond the bound that it is at, so that all its slopes move one way.
    /// Nothing if its two slopes are within two margins, since pinching them would make its cost concave.
    std::optional<int> pinch_for(int place) {
        const int offset = optimum_[place];
        if (offset == flow_.shape.low(place)) {
            return std::numeric_limits<int>::min();
        }
        if (offset == flow_.shape.high()) {
            return std::numeric_limits<int>::max();
        }
        margin_ = plain_slope(place, offset) >> (rounded_.margin_bits() - 1);
        margin_ = slope_ - margin_; // The upper slope, which plain_slope left in slope_, less two margins.
        return plain_slope(place, offset - 1) <= margin_ ? std::optional(offset) : std::nullopt;
    }

    /// The k places of `moved` have left the optimum together, because their margins add up to more than the true cost
    /// of that change. This releases those whose margins are at least 1/2k of that cost. The others, whose slopes are
    /// far smaller, were only dragged along and stay pinched. False if none is released.
    bool release(std::span<const int> moved) {
        Big cost = 0;
        std::vector<Big> passed(moved.size()); // For each place, the sum of the slopes between its two offsets.
        for (std::size_t k = 0; k < moved.size(); ++k) {
            const int place = moved[k];
            const auto [from, to] = std::minmax(optimum_[place], flow_.offsets[place]);
            for (int offset = from; offset < to; ++offset) {
                passed[k] += to_big(plain_slope(place, offset));
            }
            cost += passed[k] * (from == optimum_[place] ? 1 : -1);
        }
        assert(cost >= 0);
        const Big least = (cost << rounded_.margin_bits()) / (2 * moved.size());
        bool has_released = false;
        for (std::size_t k = 0; k < moved.size(); ++k) {
            if (pinches_[moved[k]] && passed[k] >= least) {
                pinches_[moved[k]].reset();
                has_released = true;
            }
        }
        return has_released;
    }

    Flow<Number>& flow_;
    const RoundedSlopes& rounded_;
    mutable PlainSlopes<Number> plain_;
    std::vector<std::optional<int>> pinches_; ///< By place.
    std::vector<int> optimum_;                ///< The optimal offsets without pinches.
    mutable Number margin_;                   ///< This and the next are scratch space, which spares allocations.
    Number slope_;
};

} // namespace

template <class Number>
void optimise_with_margins(Flow<Number>& flow, const RoundedSlopes& rounded, int before, long unit,
                           std::span<const int> wanted) {
    Margins<Number> margins(flow, rounded, before, unit);
    const Slopes<Number> slopes(std::cref(margins), flow.shape.m);
    optimise(flow, slopes, rounded.meter);
    if (wanted.empty()) {
        return;
    }
    margins.pinch(wanted);
    int tries = 0;
    do {
        if (++tries == tuning::max_margin_tries) {
            margins.release_all();
        }
        optimise(flow, slopes, rounded.meter);
    } while (margins.release_near_ties());
}

template void optimise_with_margins(Flow<Long>&, const RoundedSlopes&, int, long, std::span<const int>);
template void optimise_with_margins(Flow<Big>&, const RoundedSlopes&, int, long, std::span<const int>);

} // namespace unitshop::detail::flow
