// F6 and polynomials of degree 3 or more, whose optimum is irrational as a rule.
//
// The interior-point method runs until the duality gap is well inside the tolerance. Its times become the anchors,
// and its potentials the multipliers. The times are rounded much further, to the fewest decimals that the tolerance
// allows. The checker then says whether that is enough, or whether to start again with more precision and care.
//
// The tolerance is shared out: an eighth for the duality gap, half for rounding the times, a sixteenth for rounding the
// anchors, and a thirty-second for rounding the multipliers. The rest is to spare, since these are estimates.

#include "solve/active_set/smooth/smooth.hpp"

#include "solve/active_set/interior_point.hpp"
#include "solve/active_set/smooth/smooth_costs.hpp"

namespace unitshop::detail::active_set {
namespace {

/// The multiple of 1/`grid` nearest to `value`.
Rational rounded(const BigFloat& value, const Rational& grid) {
    return round(value * BigFloat(grid, value.bits() + BigFloat::least_bits)).to_rational() / grid;
}

/// A power of ten, 1/g for a step g between `error`/100 and `error`.
Rational grid_within(const BigFloat& error) {
    return pow(Rational(10), static_cast<int>(std::ceil(-ilogb(error) * std::log10(2.0))));
}

/// A point of P² near the one with these prefix sums of amounts, in multiples of 1/`grid`. Rounding the sums, and not
/// the amounts, keeps tight windows tight, so the cost changes only in the second order.
std::vector<Rational> rounded_times(std::span<const BigFloat> sums, int m, const Rational& grid, Meter& meter) {
    std::vector<Rational> times;
    Rational sum;   // Of the rounded amounts so far.
    Rational slack; // Of the window that ends at `place`. Before that place's time is added, it says what is missing.
    for (const int place : meter.over(1, static_cast<int>(sums.size()) + 1)) {
        const Rational earliest = earliest_completion(place, m);
        slack -= place > m ? times[place - 1 - m] + m : m;
        const Rational least = place > m ? std::max(earliest, -slack) : earliest;
        const Rational wanted = earliest + rounded(sums[place - 1], grid) - sum;
        times.push_back(std::clamp<Rational>(wanted, least, latest_completion(place, m)));
        sum += times.back() - earliest;
        slack += times.back();
    }
    return times;
}

/// One run of the interior-point method at one precision.
template <class Float> class Attempt {
public:
    Attempt(const Costs& costs, std::span<const int> order, const Rational& tolerance, long bits, Meter& meter)
        : order_(order), bits_(bits), tolerance_(nearest<Float>(tolerance, bits)), costs_(costs, order, bits, meter),
          network_(one_arc_each(costs.instance(), meter)), scale_(steepest_slope()), point_(start()),
          derivatives_(network_.arcs.size()) {}

    /// Steps until the gap is small or stops falling.
    void converge(Stride stride) {
        const auto slope_at = [&](int arc, const Float& flow) { return costs_.at(network_.places[arc], flow).slope; };
        Float gap = measure();
        Float record = gap; // The gap when it last halved.
        for (int idle = 0; idle < tuning::patience && !(gap * 8 < allowance()); ++idle) {
            if (!point_.step(derivatives_, slope_at, stride)) {
                break;
            }
            gap = measure();
            if (gap * 2 < record) {
                record = gap;
                idle = 0;
            }
        }
    }

    /// The shortest times, by place, that use no more than half of the tolerance.
    [[nodiscard]] std::vector<Rational> short_times() const {
        std::vector<BigFloat> sums{BigFloat(0, bits_ + BigFloat::least_bits)};
        for (const int place : network_.meter->over(2, network_.shape.n + 1)) {
            sums.push_back(sums.back() + amount(place));
        }
        for (int digits = 0;; digits += 1 + (digits / 8)) {
            std::vector<Rational> times =
                rounded_times(sums, network_.shape.m, pow(Rational(10), digits), *network_.meter);
            Float loss = 0;
            for (const int place : network_.meter->over(2, network_.shape.n + 1)) {
                const Rational moved = times[place - 1] - earliest_completion(place, network_.shape.m);
                loss += costs_.at(place, nearest<Float>(moved, bits_)).value - values_[place - 1];
            }
            if (loss * 2 < allowance() || digits * 3L > bits_) {
                return times;
            }
        }
    }

    [[nodiscard]] WindowCertificate certificate() const {
        const int m = network_.shape.m;
        Float stiffness = scale_; // About the most that the bound loses, for each unit by which all anchors move.
        for (const auto& [slope, curvature] : network_.meter->over(derivatives_)) {
            stiffness += slope + (curvature * m);
        }
        const Rational time_grid = grid_within(std::min<Float>(allowance() / (stiffness * 16), 1));
        const Rational price_grid = grid_within(allowance() / (Float(network_.shape.n) * m * 32));
        WindowCertificate result{.order = {order_.begin(), order_.end()}, .anchors = {m}};
        for (const int place : network_.meter->over(2, network_.shape.n + 1)) {
            const Rational anchor = earliest_completion(place, m) + rounded(amount(place), time_grid);
            result.anchors.push_back(std::min<Rational>(anchor, latest_completion(place, m)));
        }
        Rational before = rounded(point_.potentials().front(), price_grid);
        for (const int node : network_.meter->over(1, network_.sink() + 1)) {
            Rational potential = std::max(rounded(point_.potentials()[node], price_grid), before);
            result.multipliers.push_back(costs_.unit() * (potential - before));
            before = std::move(potential);
        }
        return result;
    }

private:
    static Network one_arc_each(const Instance& instance, Meter& meter) {
        Network network(instance, meter);
        for (int place = 2; place <= network.shape.n; ++place) {
            network.add_arc(place, std::min(place, network.shape.m) - 1);
        }
        return network;
    }

    [[nodiscard]] Float steepest_slope() const {
        Float steepest = 0;
        for (int place = 1; place <= network_.shape.n; ++place) {
            steepest = std::max(steepest, costs_.at(place, costs_.start(place)).slope);
        }
        return steepest;
    }

    [[nodiscard]] InteriorPoint<Float> start() const {
        std::vector<typename InteriorPoint<Float>::Start> starts;
        for (const int arc : network_.all_arcs()) {
            const int place = network_.places[arc];
            if (place == 0) {
                starts.push_back({0, nearest<Float>(network_.capacities[arc], bits_), scale_});
            } else {
                starts.push_back({costs_.start(place), costs_.reach(place), scale_});
            }
        }
        return {network_, std::move(starts)};
    }

    [[nodiscard]] const Float& amount(int place) const { return point_.flow(network_.slack_count + place - 2); }
    /// The tolerance as an absolute cost.
    [[nodiscard]] Float allowance() const { return tolerance_ * total_; }

    /// Evaluates the costs at the present amounts, and returns the duality gap.
    Float measure() {
        values_.assign(1, costs_.at(1, 0).value);
        total_ = values_.front();
        Float gap = 0;
        for (int arc = 0; arc < network_.arc_count(); ++arc) {
            Float room = point_.room(arc);
            if (const int place = network_.places[arc]; place > 0) {
                auto [value, slope, curvature] = costs_.at(place, point_.flow(arc));
                derivatives_[arc] = {.slope = std::move(slope), .curvature = std::move(curvature)};
                total_ += value;
                values_.push_back(std::move(value));
                room += (std::min(place, network_.shape.m) - 1) - costs_.reach(place);
            }
            // The tangent is least at one end of the arc's whole range, which the checker does not narrow to the reach.
            const Float surplus = derivatives_[arc].slope - point_.tension(arc);
            gap += surplus > 0 ? surplus * point_.flow(arc) : -surplus * room;
        }
        return gap;
    }

    std::span<const int> order_;
    long bits_;
    Float tolerance_;
    SmoothCosts<Float> costs_;
    Network network_;
    Float scale_;
    InteriorPoint<Float> point_;
    std::vector<typename InteriorPoint<Float>::Derivatives> derivatives_; ///< By arc.
    std::vector<Float> values_;                                           ///< By place.
    Float total_{};
};

template <class Float>
Answer solve_in(const Costs& costs, std::span<const int> order, const Rational& tolerance, long bits, Stride stride,
                Meter& meter) {
    meter.expect_bits(bits);
    Attempt<Float> attempt(costs, order, tolerance, bits, meter);
    attempt.converge(stride);
    const std::vector<Rational> times = attempt.short_times();
    std::optional<WindowCertificate> exact = exact_certificate(costs, order, times, meter);
    return answer_with(sorted_point(times, meter), exact ? std::move(*exact) : attempt.certificate());
}

} // namespace

Answer solve_smooth(const Costs& costs, std::span<const int> order, const Rational& tolerance, int attempt,
                    Meter& meter) {
    std::vector<Rational> blocks;
    for (int place = 1; place <= std::ssize(order); ++place) {
        blocks.emplace_back(block_completion(place, costs.instance().machines));
    }
    if (std::optional<WindowCertificate> exact = exact_certificate(costs, order, blocks, meter)) {
        return answer_with(std::move(blocks), std::move(*exact));
    }

    // Attempt 0 is in doubles, attempt 1 in long doubles, and the others double MPFR's precision each time. Those with
    // too few digits are skipped. But MPFR is slow, so attempt 0 goes before it, to leave a good answer after a stop.
    constexpr long short_bits = std::numeric_limits<double>::digits;
    constexpr long long_bits = std::numeric_limits<long double>::digits;
    const Rational aim = std::min(tolerance, Rational(1, 1000));
    const long needed = tuning::spare_bits - ilogb(BigFloat(aim, 0));
    const bool needs_mpfr = needed > long_bits;
    const Stride stride = attempt < 2 || attempt == tuning::last_attempt ? Stride::bold : Stride::cautious;
    attempt = std::max(attempt, needs_mpfr ? (attempt == 0 ? 0 : 2) : static_cast<int>(needed > short_bits + 1));
    Answer answer =
        attempt == 0 ? solve_in<double>(costs, order, needs_mpfr ? default_tolerance() : aim, short_bits, stride, meter)
        : attempt == 1
            ? solve_in<long double>(costs, order, aim, long_bits, stride, meter)
            : solve_in<BigFloat>(costs, order, aim, (needed + BigFloat::least_bits) << (attempt - 2), stride, meter);
    if (attempt < tuning::last_attempt) {
        answer.next_attempt = attempt + 1;
    }
    return answer;
}

} // namespace unitshop::detail::active_set
