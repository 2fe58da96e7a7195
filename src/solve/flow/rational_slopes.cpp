#include "solve/flow/rational_slopes.hpp"

namespace unitshop::detail::flow {
namespace {

/// Nothing if it reaches `too_long`.
std::optional<Rational> common_denominator(std::span<const Rational> values, const std::optional<Rational>& too_long,
                                           Meter& meter) {
    Rational common = 1;
    for (const Rational& value : values) {
        if (!value.is_integer()) {
            common *= (common / value.denominator()).denominator();
            meter.charge_for(common);
            if (too_long && common >= *too_long) {
                return std::nullopt;
            }
        }
    }
    return common;
}

template <class Number> std::vector<Number> integers(const std::vector<Rational>& values) {
    std::vector<Number> result(values.size());
    std::ranges::transform(values, result.begin(), from_rational<Number>);
    return result;
}

/// The times in first … last at which the slopes of `job` begin to follow a new line.
std::vector<int> run_times(const Instance& instance, int job, int first, int last) {
    std::vector<int> times{first};
    const auto break_at = [&](const Rational& point) {
        for (const Rational& time : {point.floor(), point.ceil()}) {
            if (time > times.back() && time <= last) {
                times.push_back(static_cast<int>(*time.to_int64()));
            }
        }
    };
    if (uses_due_dates(instance.objective.type)) {
        break_at(*instance.jobs[job].due);
        return times;
    }
    const std::vector<Rational>& points = instance.objective.curves[job].breakpoints();
    std::for_each(std::ranges::upper_bound(points, Rational(first)),
                  std::ranges::lower_bound(points, Rational(last + 1)), break_at);
    return times;
}

} // namespace

Scaled make_integers(std::vector<Rational>& values, std::optional<int> precision, Meter& meter) {
    const std::optional<Rational> common = common_denominator(
        values, precision ? std::optional(pow(Rational(2), tuning::long_denominator * *precision)) : std::nullopt,
        meter);
    Rational scale = common.value_or(0);
    if (!common) { // Scale by a power of two that leaves even the least value its full precision.
        Rational least = 1;
        for (const Rational& value : meter.over(values)) {
            least = value.is_zero() ? least : std::min(least, value);
        }
        scale = Rational(Big(Big(1) << (*precision + bit_length(from_rational<Big>(1 / least)))));
    }
    if (scale != 1) {
        for (Rational& value : values) {
            meter.charge_for(value = (value * scale).floor());
        }
    }
    return {.scale = scale, .is_exact = common.has_value()};
}

RationalSlopes::RationalSlopes(const Costs& costs, std::span<const int> order, std::optional<int> precision,
                               Meter& meter)
    : m_(costs.instance().machines), last_time_(costs.instance().horizon() - 1), precision_(precision), meter_(meter) {
    const Objective& objective = costs.instance().objective;
    if (uses_due_dates(objective.type) || objective.curves.size() > 1) {
        split_into_runs(costs, order);
    } else {
        tabulate(costs, order);
    }
    meter.expect_bits(bits_);
}

void RationalSlopes::tabulate(const Costs& costs, std::span<const int> order) {
    weights_.reserve(order.size() + 1);
    weights_.emplace_back();
    for (const int job : order) {
        weights_.push_back(costs.instance().jobs[job].weight);
    }
    // The first job is the heaviest.
    const Rational weight = weights_[1].is_zero() ? 1 : weights_[1];
    table_.resize(last_time_ + 2);
    Rational cost = costs.rational_value(order.front(), m_);
    for (int time = m_; time <= last_time_; ++time) {
        Rational next = costs.rational_value(order.front(), time + 1);
        table_[time] = (next - cost) / weight;
        meter_.charge_for(cost = std::move(next));
    }
    // The flow also asks for the slope one step past each bound. Repeating the last true one keeps them convex.
    table_[m_ - 1] = table_[m_];
    table_.back() = table_[last_time_];

    const Scaled weights = make_integers(weights_, precision_, meter_);
    const Scaled table = make_integers(table_, precision_, meter_);
    scaled_ = {.scale = weights.scale * table.scale, .is_exact = weights.is_exact && table.is_exact};
    Rational total;
    for (const Rational& each : weights_) {
        total += each;
    }
    bits_ = bit_length(from_rational<Big>(total * std::max<Rational>(table_.back(), 1)));
}

void RationalSlopes::split_into_runs(const Costs& costs, std::span<const int> order) {
    first_runs_.assign(2, 0);
    for (int place = 1; place <= std::ssize(order); ++place) {
        const int job = order[place - 1];
        const int last = std::min(place + m_ - 1, last_time_);
        const std::vector<int> times = run_times(costs.instance(), job, std::max(place - 1, m_), last);
        for (std::size_t run = 0; run < times.size(); ++run) {
            const int time = times[run];
            const bool is_single = time == (run + 1 < times.size() ? times[run + 1] - 1 : last);
            const Rational middle = costs.rational_value(job, time + 1);
            const Rational slope = middle - costs.rational_value(job, time);
            times_.push_back(time);
            lines_.push_back(slope);
            meter_.charge_for(slope);
            lines_.push_back(is_single ? 0 : costs.rational_value(job, time + 2) - middle - slope);
        }
        first_runs_.push_back(times_.size());
    }

    scaled_ = make_integers(lines_, precision_, meter_);
    Rational total;
    for (int place = 1; place <= std::ssize(order); ++place) {
        const std::size_t run = first_runs_[place + 1] - 1;
        total += lines_[2 * run] + (lines_[(2 * run) + 1] * (std::min(place + m_ - 1, last_time_) - times_[run]));
    }
    bits_ = bit_length(from_rational<Big>(total));
}

template <class Number> Slopes<Number> RationalSlopes::as() const {
    if (times_.empty()) {
        auto product = [weights = integers<Number>(weights_), table = integers<Number>(table_)](
                           int place, int offset, Number& slope) { slope = weights[place] * table[place + offset]; };
        return {std::move(product), m_};
    }
    auto on_line = [this, lines = integers<Number>(lines_)](int place, int offset, Number& slope) {
        const int time = std::clamp(place + offset, m_, last_time_);
        const int* later =
            std::upper_bound(times_.data() + first_runs_[place] + 1, times_.data() + first_runs_[place + 1], time);
        const auto run = later - times_.data() - 1;
        slope = lines[(2 * run) + 1] * (time - times_[run]);
        slope += lines[2 * run];
    };
    return {std::move(on_line), m_};
}

RoundedSlopes RationalSlopes::rounded() const {
    auto formula = [slopes = as<Big>()](int place, int offset, Binary& slope) {
        slopes.list(place, offset, {&slope.mantissa, 1});
        slope.exponent = 0;
    };
    return {.formula = std::move(formula),
            .value_of = [unit = 1 / scale()](const Binary& value) { return value.to_rational() * unit; },
            .precision = *precision_,
            .meter = meter_};
}

template Slopes<Word> RationalSlopes::as() const;
template Slopes<Wide> RationalSlopes::as() const;
template Slopes<Big> RationalSlopes::as() const;

} // namespace unitshop::detail::flow
