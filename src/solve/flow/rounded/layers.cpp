// The optimum for slopes that differ by thousands of bits, found with short integers.
//
// F6's slopes do: with α = 1, a job that is 10,000 units less late has slopes 14,000 bits smaller. Counting them all in
// one unit would make every number that long. So the flow is solved several times, in *layers*. A layer counts slopes
// in a unit 2^u and drops the bits below it. The next layer takes a unit a hundred or more bits finer.
//
// A finer unit changes only the slopes that have bits between the two units, and only by less than the old unit. The
// places with larger slopes have margins far above that, so they seldom move. A layer therefore solves just a *segment*
// of the network around the changed places, and holds the places that cross the segment's ends at their offsets. If
// one of those then breaks the optimality condition, the segment is widened and solved again.
//
// After each layer the whole flow is optimal in that layer's unit, so the last leaves the optimum for the rounded
// slopes. Long fractions have one segment. F6 has at most n layers with O(n/m) segments each. A segment is widened
// O(log n) times, and each time needs at most 1 + tuning::max_margin_tries flows.

#include "solve/flow/rounded/rounded.hpp"

#include <cassert>
#include <limits>

namespace unitshop::detail::flow {
namespace {

/// The nodes first … last, and the windows between them.
struct Segment {
    int first;
    int last;
};

/// As the unit falls, a place goes through three states. It is *unseen* while all its slopes round to zero, then *live*
/// while they still lose bits, and *done* after the layer that has counted them in full and given it a margin.
class Layers {
public:
    Layers(Shape shape, const RoundedSlopes& rounded)
        : shape_(shape), rounded_(rounded), tops_(shape.n + 1, lowest), bottoms_(tops_), is_done_(shape.n + 1, true) {
        Flow<Word> start = block_flow<Word>(shape);
        optimum_ = {shape, std::move(start.offsets), std::vector<Binary>(shape.n + 1)};
        is_active_ = std::move(start.is_active);
        Binary slope;
        for (int place = 2; place <= shape.n; ++place) {
            rounded.get(place, shape.high() - 1, slope);
            if (slope.mantissa != 0) {
                tops_[place] = slope.magnitude();
                rounded.get(place, shape.low(place), slope);
                bottoms_[place] = slope.exponent - 1;
                finest_unit_ = std::min(finest_unit_, bottoms_[place]);
                is_done_[place] = false;
                unseen_.push_back(place);
            }
        }
        std::ranges::sort(unseen_, {}, [&](int place) { return tops_[place]; });
    }

    RoundedOptimum run() && {
        const long least_depth = usual_depth();
        long depth = least_depth;
        for (bool is_first = true; !live_.empty() || !unseen_.empty(); is_first = false) {
            lower_unit(depth);
            longest_ = 0;
            for (const Segment& segment : live_segments()) {
                if (!solve_and_widen(segment, is_first)) {
                    optimum_.is_truncated = true;
                    return std::move(optimum_);
                }
            }
            [[maybe_unused]] const auto finished =
                std::erase_if(live_, [&](int place) -> bool { return is_done_[place] = bottoms_[place] >= unit_; });
            assert(finished > 0);
            // If a segment had to reach back to far larger slopes, as along a tie, its numbers were long anyway. The
            // next layer then goes about as much deeper, instead of repeating that work for a few more bits.
            depth = longest_ <= long_slope_bits(shape_.n) ? least_depth : std::max(least_depth, longest_ - depth);
        }
        return std::move(optimum_);
    }

private:
    static constexpr long lowest = std::numeric_limits<long>::min();

    /// How much finer each layer's unit is. Where the slopes change gently, it is as much as lets a segment fit in
    /// Longs: their speed outweighs the extra layers.
    [[nodiscard]] long usual_depth() const {
        const int distance = (tuning::segment_padding + 2) * shape_.m; // From a live place to its segment's first.
        long reach = 0; // How far a segment's slopes can lie above the bottom of its first live place.
        for (const int place : unseen_) {
            reach = std::max(reach, std::max(tops_[place], tops_[std::max(place - distance, 2)]) - bottoms_[place]);
        }
        const long depth_in_longs = long_slope_bits(shape_.n) - reach - tuning::spare_bits;
        return depth_in_longs >= rounded_.precision ? depth_in_longs : long{tuning::layer_depth} * rounded_.precision;
    }

    /// Sets the unit `depth` bits below the highest bottom of any live place, counting those that come alive with it.
    void lower_unit(long depth) {
        long highest = lowest;
        for (const int place : live_) {
            highest = std::max(highest, bottoms_[place]);
        }
        for (; !unseen_.empty() && (live_.empty() || tops_[unseen_.back()] > highest - depth); unseen_.pop_back()) {
            live_.push_back(unseen_.back());
            highest = std::max(highest, bottoms_[live_.back()]);
        }
        unit_ = std::max(highest - depth, finest_unit_);
        std::ranges::sort(live_);
    }

    /// The arcs of the live places with some padding, joined where a place could cross from one to the next.
    [[nodiscard]] std::vector<Segment> live_segments() const {
        const int padding = tuning::segment_padding * shape_.m;
        std::vector<Segment> segments;
        for (const int place : live_) {
            const Segment around = widened({.first = shape_.tail(place), .last = shape_.head(place)}, padding, padding);
            if (!segments.empty() && around.first <= segments.back().last + shape_.m) {
                segments.back().last = around.last;
            } else {
                segments.push_back(around);
            }
        }
        return segments;
    }

    [[nodiscard]] Segment widened(Segment segment, int before, int after) const {
        return {.first = std::max(segment.first - before, shape_.m), .last = std::min(segment.last + after, shape_.n)};
    }

    /// Solves ever wider segments until the places that cross the ends are optimal too. False if memory forbids.
    bool solve_and_widen(Segment segment, bool is_first_layer) {
        const auto [n, m] = shape_;
        // The 1 is added because offsets repeat every m places: a step of whole blocks would meet the same trouble.
        for (int step = (tuning::segment_padding * m) + 1;; step = std::min((tuning::segment_growth * step) + 1, n)) {
            const int first_place = segment.first - m + 2;
            const auto bits_up_to = [&](std::span<const long> exponents) {
                return std::ranges::max(exponents.first(segment.last + 1).subspan(first_place)) - unit_;
            };
            if (!is_first_layer && bits_up_to(bottoms_) > tuning::segment_bits / (segment.last - segment.first + m)) {
                return false;
            }
            longest_ = std::max(longest_, bits_up_to(tops_));
            rounded_.meter.expect_bits(longest_);
            if (std::max<long>(bits_up_to(tops_), rounded_.precision) > long_slope_bits(n) ||
                !solves_in_longs(segment)) {
                solve<Big>(segment);
            }
            const bool breaks_before = segment.first > m && is_broken_across(segment.first);
            const bool breaks_after = segment.last < n && is_broken_across(segment.last);
            if (!breaks_before && !breaks_after) {
                return true;
            }
            segment = widened(segment, breaks_before ? step : 0, breaks_after ? step : 0);
        }
    }

    /// Whether a place whose arc passes over `node` has its tension a unit or more on the wrong side of a slope.
    [[nodiscard]] bool is_broken_across(int node) const {
        return std::ranges::any_of(find_ties(optimum_, rounded_, node - shape_.m + 2, node),
                                   [&](const Tie& tie) { return tie.is_broken && tie.gap.magnitude() > unit_; });
    }

    bool solves_in_longs(Segment segment) {
        try {
            solve<Long>(segment);
            return true;
        } catch (const Overflow&) {
            return false;
        }
    }

    /// Copies the segment out as a flow of its own, with its places numbered from 1, optimises it and copies it back.
    template <class Number> void solve(Segment segment) {
        const int m = shape_.m;
        const int before = segment.first - m;
        const int n = segment.last - before;
        assert(before >= 0 && n > m);
        Flow<Number> flow{.shape = {.n = n, .m = m},
                          .offsets = {&optimum_.offsets[before], &optimum_.offsets[segment.last] + 1},
                          .potentials = std::vector<Number>(n + 1),
                          .is_active = std::vector<char>(n + 1),
                          .first_free = segment.first > m ? m + 1 : 2,
                          .last_free = segment.last < shape_.n ? n - m + 1 : n};
        Number multiplier;
        for (int window = m + 1; window <= n; ++window) {
            flow.is_active[window] = is_active_[before + window] || flow.shape.is_at_end(window);
            if constexpr (std::same_as<Number, Long>) {
                multiplier = optimum_.multipliers[before + window].count_in(unit_, slope_bits<Long>);
            } else {
                optimum_.multipliers[before + window].count_in(unit_, multiplier);
            }
            flow.potentials[window] = flow.potentials[window - 1] + multiplier;
            guard(flow.potentials[window]);
        }
        std::vector<int> finishing; // The live places whose slopes this unit holds in full.
        for (int place = flow.first_free; place <= flow.last_free; ++place) {
            if (bottoms_[before + place] >= unit_ && !is_done_[before + place]) {
                finishing.push_back(place);
            }
        }
        optimise_with_margins(flow, rounded_, before, unit_, finishing);
        std::ranges::copy(flow.offsets, &optimum_.offsets[before]);
        for (int window = m + 1; window <= n; ++window) {
            is_active_[before + window] = flow.is_active[window];
            optimum_.multipliers[before + window] = {.mantissa = to_big(flow.multiplier(window)), .exponent = unit_};
        }
    }

    Shape shape_;
    const RoundedSlopes& rounded_;
    RoundedOptimum optimum_;
    std::vector<char> is_active_; ///< By window.
    std::vector<long> tops_;      ///< By place: its slopes are below 2^top,
    std::vector<long> bottoms_;   ///< and are multiples of 2^bottom.
    std::vector<bool> is_done_;   ///< By place.
    std::vector<int> unseen_;     ///< By increasing top.
    std::vector<int> live_;       ///< In order.
    long unit_ = 0;               ///< As an exponent of 2.
    long longest_ = 0;            ///< The bits of the largest slope in this layer's segments.
    long finest_unit_ = std::numeric_limits<long>::max();
};

} // namespace

RoundedOptimum optimise_in_layers(Shape shape, const RoundedSlopes& rounded) {
    return Layers(shape, rounded).run();
}

} // namespace unitshop::detail::flow
