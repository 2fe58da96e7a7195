// Potentials that survive rounding.
//
// Shortest paths leave many tensions right on a slope, where any rounding breaks them. So the flow is solved again with
// each place's slopes drawn slightly toward one another. If the flow stays put, the new potentials keep clear of the
// true slopes. A place on a cycle that costs nothing is in a tie, and can have no margin. One that moves all the same
// may be in a near tie, and gets its slopes back for the next try.

#include "solve/flow/rounded/components.hpp"
#include "solve/flow/rounded/rounded.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace unitshop::detail::flow {
namespace {

/// After this many tries, no place keeps a margin.
constexpr int max_tries = 64;

class Margins {
public:
    Margins(Flow<Big>& flow, const RoundedSlopes& rounded, int before, long unit)
        : flow_(flow), rounded_(rounded), before_(before), unit_(unit), pivots_(flow.offsets.size()) {}

    /// A slope in the flow's unit. Those of a place with a pivot are raised below it, and lowered from it on.
    void get(int place, int offset, Big& slope) const {
        rounded_.get(before_ + place, offset, exact_);
        if (const std::optional<int>& pivot = pivots_[place]) {
            margin_ = exact_.mantissa >> rounded_.margin_bits();
            if (offset < *pivot) {
                exact_.mantissa += margin_;
            } else {
                exact_.mantissa -= margin_;
            }
        }
        exact_.count_in(unit_, slope);
    }

    /// Gives pivots to those of the `wanted` places that are in no tie. Requires an optimal flow.
    void pinch(std::span<const int> wanted) {
        optimum_ = flow_.offsets;
        const std::vector<bool> is_tied = tied_places();
        for (const int place : wanted) {
            pivots_[place] = is_tied[place] ? std::nullopt : pivot_of(place);
        }
    }

    /// Takes the pivots from the places that made the flow leave the optimum. False if there are none.
    bool release_moved() {
        // Moves that share no window are independent.
        std::vector<std::vector<int>> runs;
        for (int place = 2; place <= flow_.shape.n; ++place) {
            if (flow_.offsets[place] != optimum_[place]) {
                if (runs.empty() || place - runs.back().back() >= flow_.shape.m) {
                    runs.emplace_back();
                }
                runs.back().push_back(place);
            }
        }
        return std::ranges::count_if(runs, [&](std::span<const int> run) { return release(run); }) > 0;
    }

    void release_all() { std::ranges::fill(pivots_, std::nullopt); }

private:
    /// Valid until the next call.
    const Big& plain_slope(int place, int offset) {
        rounded_.get(before_ + place, offset, exact_);
        exact_.count_in(unit_, slope_);
        return slope_;
    }

    /// By place: whether it lies on a cycle of steps that each cost just the rise in potential.
    std::vector<bool> tied_places() {
        const Shape& shape = flow_.shape;
        std::vector<std::vector<int>> steps(shape.n + 1);
        for (int window = shape.m + 1; window <= shape.n; ++window) {
            if (flow_.potentials[window] == flow_.potentials[window - 1]) {
                steps[window].push_back(window - 1);
            }
        }
        for (std::int64_t slack = flow_.first_slack(), window = shape.m + 1; window <= shape.n; ++window) {
            slack += optimum_[window] - optimum_[window - shape.m];
            if (slack > 0) {
                steps[window - 1].push_back(static_cast<int>(window));
            }
        }
        std::vector<bool> is_tied(shape.n + 1);
        Big tension;
        for (int place = flow_.first_free; place <= flow_.last_free; ++place) {
            const int offset = optimum_[place];
            tension = flow_.potentials[shape.head(place)] - flow_.potentials[shape.tail(place)];
            if (offset < shape.high() && tension == plain_slope(place, offset)) {
                steps[shape.tail(place)].push_back(shape.head(place));
                is_tied[place] = true;
            }
            if (offset > shape.low(place) && tension == plain_slope(place, offset - 1)) {
                steps[shape.head(place)].push_back(shape.tail(place));
                is_tied[place] = true;
            }
        }
        const std::vector<int> labels = strong_components(steps);
        for (int place = flow_.first_free; place <= flow_.last_free; ++place) {
            is_tied[place] = is_tied[place] && labels[shape.tail(place)] == labels[shape.head(place)];
        }
        return is_tied;
    }

    /// Nothing if the two slopes of `place` are too close to be drawn together.
    std::optional<int> pivot_of(int place) {
        const int offset = optimum_[place];
        if (offset == flow_.shape.low(place)) {
            return std::numeric_limits<int>::min();
        }
        if (offset == flow_.shape.high()) {
            return std::numeric_limits<int>::max();
        }
        margin_ = plain_slope(place, offset) >> (rounded_.margin_bits() - 1);
        margin_ = slope_ - margin_;
        return plain_slope(place, offset - 1) <= margin_ ? std::optional(offset) : std::nullopt;
    }

    /// A run has moved because its margins outweigh what the move truly costs. Only the places whose margins count for
    /// that lose their pivots. Much cheaper ones have merely followed.
    bool release(std::span<const int> run) {
        Big cost = 0;
        std::vector<Big> slopes(run.size()); // By place, the sum of those that it passed.
        for (std::size_t k = 0; k < run.size(); ++k) {
            const int place = run[k];
            const auto [from, to] = std::minmax(optimum_[place], flow_.offsets[place]);
            for (int offset = from; offset < to; ++offset) {
                slopes[k] += plain_slope(place, offset);
            }
            cost += slopes[k] * (from == optimum_[place] ? 1 : -1);
        }
        const Big least = (cost << rounded_.margin_bits()) / (2 * run.size());
        bool has_released = false;
        for (std::size_t k = 0; k < run.size(); ++k) {
            if (pivots_[run[k]] && slopes[k] >= least) {
                pivots_[run[k]].reset();
                has_released = true;
            }
        }
        return has_released;
    }

    Flow<Big>& flow_;
    const RoundedSlopes& rounded_;
    int before_;
    long unit_;
    std::vector<std::optional<int>> pivots_; ///< By place.
    std::vector<int> optimum_;               ///< The offsets for the plain slopes.

    // Kept for their memory.
    mutable Binary exact_;
    mutable Big margin_;
    Big slope_;
};

} // namespace

void optimise_with_margins(Flow<Big>& flow, const RoundedSlopes& rounded, int before, long unit,
                           std::span<const int> wanted, Meter& meter) {
    Margins margins(flow, rounded, before, unit);
    const SlopesBy<Big, const Margins&> slopes(margins, flow.shape.m);
    optimise(flow, slopes, meter);
    if (wanted.empty()) {
        return;
    }
    margins.pinch(wanted);
    int tries = 0;
    do {
        if (++tries == max_tries) {
            margins.release_all();
        }
        optimise(flow, slopes, meter);
    } while (margins.release_moved());
}

} // namespace unitshop::detail::flow
