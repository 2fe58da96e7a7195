// Slopes that span far more bits than any one decision needs, as F6's do.
//
// A *layer* counts the slopes in one unit and drops what is below it, and the next layer takes a finer unit. Only
// places that gain bits can upset the optimum, and the margins of the coarser places keep that from spreading. So a
// layer solves short *segments* around those places, with short integers, while the places that cross a segment's ends
// keep their offsets. If the tension of such a place has passed a slope, the segment is widened and solved again.

#include "solve/flow/rounded/rounded.hpp"

#include <algorithm>
#include <limits>

namespace unitshop::detail::flow {
namespace {

/// After the first layer, the least slopes of a segment's places stay within about this many bits in all.
constexpr long memory_bits = 1L << 31;

/// The nodes first … last, and the windows between them.
struct Segment {
    int first;
    int last;
};

class Layers {
public:
    Layers(Shape shape, const RoundedSlopes& rounded, Meter& meter)
        : shape_(shape), rounded_(rounded), meter_(meter), tops_(shape.n + 1, lowest), bottoms_(shape.n + 1, lowest),
          is_waiting_(shape.n + 1) {
        Flow<Word> start = block_flow<Word>(shape);
        optimum_ = {
            .shape = shape, .offsets = std::move(start.offsets), .multipliers = std::vector<Binary>(shape.n + 1)};
        is_active_ = std::move(start.is_active);
        Binary slope;
        for (int place = 2; place <= shape.n; ++place) {
            rounded.get(place, shape.high() - 1, slope);
            if (slope.mantissa == 0) {
                continue;
            }
            tops_[place] = slope.magnitude();
            rounded.get(place, shape.low(place), slope);
            bottoms_[place] = slope.exponent - 1;
            finest_ = std::min(finest_, bottoms_[place]);
            is_waiting_[place] = true;
            unseen_.push_back(place);
        }
        std::ranges::sort(unseen_, {}, [&](int place) { return tops_[place]; });
    }

    RoundedOptimum run() && {
        const long least_depth = 5L * rounded_.precision;
        long depth = least_depth;
        for (bool is_first = true; !live_.empty() || !unseen_.empty(); is_first = false) {
            start_layer(depth);
            longest_ = 0;
            for (const Segment& segment : live_segments()) {
                if (!settle(segment, is_first)) {
                    optimum_.is_truncated = true;
                    return std::move(optimum_);
                }
            }
            for (const int place : live_) {
                is_waiting_[place] = bottoms_[place] < unit_;
            }
            std::erase_if(live_, [&](int place) { return !is_waiting_[place]; });
            // Segments that reach far back, as along a tie, are not worth solving for a few more bits.
            depth = std::max(least_depth, longest_ - depth);
        }
        return std::move(optimum_);
    }

private:
    static constexpr long lowest = std::numeric_limits<long>::min();

    /// Takes a unit `depth` bits below the coarsest place that still lacks bits, and adds the places that it reveals.
    void start_layer(long depth) {
        long coarsest = lowest;
        for (const int place : live_) {
            coarsest = std::max(coarsest, bottoms_[place]);
        }
        for (; !unseen_.empty() && (live_.empty() || tops_[unseen_.back()] > coarsest - depth); unseen_.pop_back()) {
            live_.push_back(unseen_.back());
            coarsest = std::max(coarsest, bottoms_[live_.back()]);
        }
        unit_ = std::max(coarsest - depth, finest_);
        std::ranges::sort(live_);
    }

    [[nodiscard]] std::vector<Segment> live_segments() const {
        const int room = 4 * shape_.m;
        std::vector<Segment> segments;
        for (const int place : live_) {
            const Segment around = widened({.first = shape_.tail(place), .last = shape_.head(place)}, room, room);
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
    bool settle(Segment segment, bool is_first_layer) {
        const auto [n, m] = shape_;
        // A step of whole blocks would meet the same pattern of offsets again.
        for (int step = (4 * m) + 1;; step = std::min((4 * step) + 1, n)) {
            const auto highest = [&](std::span<const long> exponents) {
                return std::ranges::max(exponents.first(segment.last + 1).subspan(segment.first - m + 2)) - unit_;
            };
            if (!is_first_layer && highest(bottoms_) > memory_bits / (segment.last - segment.first + m)) {
                return false;
            }
            longest_ = std::max(longest_, highest(tops_));
            solve(segment);
            const bool breaks_before = segment.first > m && is_broken(segment.first - m + 2, segment.first);
            const bool breaks_after = segment.last < n && is_broken(segment.last - m + 2, segment.last);
            if (!breaks_before && !breaks_after) {
                return true;
            }
            segment = widened(segment, breaks_before ? step : 0, breaks_after ? step : 0);
        }
    }

    /// Whether one of these places has a tension a unit or more past a slope.
    [[nodiscard]] bool is_broken(int first, int last) const {
        return std::ranges::any_of(find_ties(optimum_, rounded_, first, last),
                                   [&](const Tie& tie) { return tie.is_broken && tie.gap.magnitude() > unit_; });
    }

    void solve(Segment segment) {
        const int m = shape_.m;
        const int before = segment.first - m;
        const int n = segment.last - before;
        Flow<Big> flow{.shape = {.n = n, .m = m},
                       .offsets = {&optimum_.offsets[before], &optimum_.offsets[segment.last] + 1},
                       .potentials = std::vector<Big>(n + 1),
                       .is_active = std::vector<char>(n + 1),
                       .first_free = segment.first > m ? m + 1 : 2,
                       .last_free = segment.last < shape_.n ? n - m + 1 : n};
        Big rise;
        for (int window = m + 1; window <= n; ++window) {
            flow.is_active[window] = is_active_[before + window] || flow.shape.is_at_end(window);
            optimum_.multipliers[before + window].count_in(unit_, rise);
            flow.potentials[window] = flow.potentials[window - 1] + rise;
        }
        std::vector<int> complete;
        for (int place = flow.first_free; place <= flow.last_free; ++place) {
            if (bottoms_[before + place] >= unit_ && is_waiting_[before + place]) {
                complete.push_back(place);
            }
        }

        optimise_with_margins(flow, rounded_, before, unit_, complete, meter_);

        std::ranges::copy(flow.offsets, &optimum_.offsets[before]);
        for (int window = m + 1; window <= n; ++window) {
            is_active_[before + window] = flow.is_active[window];
            rise = flow.potentials[window] - flow.potentials[window - 1];
            optimum_.multipliers[before + window] = {.mantissa = rise, .exponent = unit_};
        }
    }

    Shape shape_;
    const RoundedSlopes& rounded_;
    Meter& meter_;
    RoundedOptimum optimum_;
    std::vector<char> is_active_; ///< By window.

    // By place: its slopes are below 2^top and multiples of 2^bottom. It *waits* until a unit holds them all.
    std::vector<long> tops_;
    std::vector<long> bottoms_;
    std::vector<bool> is_waiting_;
    std::vector<int> unseen_; ///< The waiting places whose slopes are all below the unit, by top.
    std::vector<int> live_;   ///< The other waiting places, in order.

    long finest_ = std::numeric_limits<long>::max();
    long unit_ = 0;
    long longest_ = 0; ///< The bits of the largest slope in this layer's segments.
};

} // namespace

RoundedOptimum optimise_in_layers(Shape shape, const RoundedSlopes& rounded, Meter& meter) {
    return Layers(shape, rounded, meter).run();
}

} // namespace unitshop::detail::flow
