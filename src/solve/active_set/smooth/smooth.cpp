// F6 and polynomials of degree 3 or more, whose optimum is irrational as a rule.
//
// The interior-point method runs until the duality gap is well inside the tolerance. Its offsets become the anchors,
// and its potentials the multipliers. The times are rounded much further, to the fewest decimals that the tolerance
// allows. The checker then says whether that is enough, or whether to start again with more precision and care.

#include "solve/active_set/smooth/smooth.hpp"

#include "solve/active_set/interior_point.hpp"
#include "solve/active_set/smooth/smooth_costs.hpp"
#include "solve/active_set/smooth/vertex.hpp"

namespace unitshop::detail::continuous {
namespace {

/// The multiple of 1/`grid` nearest to `value`.
Rational rounded(const BigFloat& value, const Rational& grid) {
    return round(value * BigFloat(grid, value.bits() + BigFloat::least_bits)).to_rational() / grid;
}

/// A power of ten, 1/g for a step g between `error`/100 and `error`.
Rational grid_within(const BigFloat& error) {
    return pow(Rational(10), static_cast<int>(std::ceil(-ilogb(error) * std::log10(2.0))));
}

/// A point of P² near the one with these prefix sums of offsets, in multiples of 1/`grid`. Rounding the sums, and not
/// the offsets, keeps tight windows tight, so the cost changes only in the second order.
std::vector<Rational> rounded_times(std::span<const BigFloat> sums, int m, const Rational& grid) {
    std::vector<Rational> times;
    Rational sum;
    Rational slack;
    for (int place = 1; place <= std::ssize(sums); ++place) {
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
    Attempt(const Costs& costs, std::span<const int> order, const Rational& tolerance, long bits)
        : order_(order), bits_(bits), tolerance_(nearest<Float>(tolerance, bits)), costs_(costs, order, bits),
          network_(whole_offsets(costs.instance())), elimination_(network_.sink(), network_.arcs),
          scale_(steepest_slope()), point_(start()), derivatives_(network_.arcs.size()) {}

    /// Steps until the gap is small or stops falling. False if the budget runs out.
    bool converge(Stride stride, Pace& pace) {
        constexpr int patience = 40;
        const auto slope_at = [&](int arc, const Float& flow) { return costs_.at(network_.places[arc], flow).slope; };
        Float gap = measure();
        Float record = gap;
        for (int idle = 0; idle < patience && !(gap * 8 < allowance()); ++idle) {
            if (pace.expired_after(network_)) {
                return false;
            }
            if (!point_.step(derivatives_, slope_at, stride)) {
                break;
            }
            gap = measure();
            if (gap * 2 < record) {
                record = gap;
                idle = 0;
            }
        }
        return true;
    }

    /// The shortest times, by place, that use no more than half of the tolerance.
    [[nodiscard]] std::vector<Rational> short_times() const {
        std::vector<BigFloat> sums{BigFloat(0, bits_ + BigFloat::least_bits)};
        for (int place = 2; place <= network_.jobs; ++place) {
            sums.push_back(sums.back() + offset(place));
        }
        for (int digits = 0;; digits += 1 + (digits / 8)) {
            std::vector<Rational> times = rounded_times(sums, network_.machines, pow(Rational(10), digits));
            Float loss = 0;
            for (int place = 2; place <= network_.jobs; ++place) {
                const Rational moved = times[place - 1] - earliest_completion(place, network_.machines);
                loss += costs_.at(place, nearest<Float>(moved, bits_)).value - values_[place - 1];
            }
            if (loss * 2 < allowance() || digits * 3L > bits_) {
                return times;
            }
        }
    }

    [[nodiscard]] WindowCertificate certificate() const {
        const int m = network_.machines;
        Float stiffness = scale_;
        for (const auto& [slope, curvature] : derivatives_) {
            stiffness += slope + (curvature * m);
        }
        const Rational time_grid = grid_within(std::min<Float>(allowance() / (stiffness * 16), 1));
        const Rational price_grid = grid_within(allowance() / (Float(network_.jobs) * m * 32));
        WindowCertificate result{.order = {order_.begin(), order_.end()}, .anchors = {m}};
        for (int place = 2; place <= network_.jobs; ++place) {
            const Rational anchor = earliest_completion(place, m) + rounded(offset(place), time_grid);
            result.anchors.push_back(std::min<Rational>(anchor, latest_completion(place, m)));
        }
        Rational before = rounded(point_.potentials().front(), price_grid);
        for (int node = 1; node <= network_.sink(); ++node) {
            Rational potential = std::min(rounded(point_.potentials()[node], price_grid), before);
            result.multipliers.push_back(costs_.unit() * (before - potential));
            before = std::move(potential);
        }
        return result;
    }

private:
    static Network whole_offsets(const Instance& instance) {
        Network network(instance.job_count(), instance.machines);
        for (int place = 2; place <= network.jobs; ++place) {
            network.add_arc(place, std::min(place, network.machines) - 1);
        }
        return network;
    }

    [[nodiscard]] Float steepest_slope() const {
        Float steepest = 0;
        for (int place = 1; place <= network_.jobs; ++place) {
            steepest = std::max(steepest, costs_.at(place, costs_.start(place)).slope);
        }
        return steepest;
    }

    [[nodiscard]] InteriorPoint<Float> start() const {
        std::vector<typename InteriorPoint<Float>::Start> starts;
        for (int arc = 0; arc < network_.arc_count(); ++arc) {
            const int place = network_.places[arc];
            if (place == 0) {
                starts.push_back({0, nearest<Float>(network_.capacities[arc], bits_), scale_});
            } else {
                starts.push_back({costs_.start(place), costs_.reach(place), scale_});
            }
        }
        return {network_, elimination_, std::move(starts)};
    }

    [[nodiscard]] const Float& offset(int place) const { return point_.flow(network_.first_offset_arc() + place - 2); }
    [[nodiscard]] Float allowance() const { return tolerance_ * total_; }

    /// Evaluates the costs at the present offsets, and returns the duality gap.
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
                room += (std::min(place, network_.machines) - 1) - costs_.reach(place);
            }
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
    Elimination elimination_;
    Float scale_;
    InteriorPoint<Float> point_;
    std::vector<typename InteriorPoint<Float>::Derivatives> derivatives_; ///< By arc.
    std::vector<Float> values_;                                           ///< By place.
    Float total_{};
};

template <class Float>
std::optional<Answer> solve_in(const Costs& costs, std::span<const int> order, const Rational& tolerance, long bits,
                               Stride stride, Pace& pace) {
    Attempt<Float> attempt(costs, order, tolerance, bits);
    if (!attempt.converge(stride, pace)) {
        return std::nullopt;
    }
    const std::vector<Rational> times = attempt.short_times();
    std::optional<WindowCertificate> exact = exact_certificate(costs, order, times);
    return Answer{.deadlines = sorted_deadlines(times, order),
                  .certificate = exact ? std::move(*exact) : attempt.certificate()};
}

} // namespace

std::optional<Answer> solve_smooth(const Costs& costs, std::span<const int> order, const Rational& tolerance,
                                   int attempt, Pace& pace) {
    std::vector<Rational> blocks;
    for (int place = 1; place <= std::ssize(order); ++place) {
        blocks.emplace_back(block_completion(place, costs.instance().machines));
    }
    if (std::optional<WindowCertificate> exact = exact_certificate(costs, order, blocks)) {
        return Answer{.deadlines = sorted_deadlines(blocks, order), .certificate = std::move(*exact)};
    }

    // Two attempts are in machine floats, if these come near the digits needed. The others double the precision each
    // time.
    constexpr long spare_bits = 14;
    constexpr long short_bits = std::numeric_limits<double>::digits;
    constexpr long long_bits = std::numeric_limits<long double>::digits;
    constexpr int last_attempt = 5;
    const Rational aim = std::min(tolerance, Rational(1, 1000));
    const long needed = spare_bits - ilogb(BigFloat(aim, 0));
    const Stride stride = attempt < 2 || attempt == last_attempt ? Stride::bold : Stride::cautious;
    attempt = std::max(attempt, needed > long_bits ? 2 : static_cast<int>(needed > short_bits + 1));
    std::optional<Answer> answer;
    if (attempt == 0) {
        answer = solve_in<double>(costs, order, aim, short_bits, stride, pace);
    } else if (attempt == 1) {
        answer = solve_in<long double>(costs, order, aim, long_bits, stride, pace);
    } else {
        answer = solve_in<BigFloat>(costs, order, aim, (needed + BigFloat::least_bits) << (attempt - 2), stride, pace);
    }
    if (answer && attempt < last_attempt) {
        answer->next_attempt = attempt + 1;
    }
    return answer;
}

} // namespace unitshop::detail::continuous
