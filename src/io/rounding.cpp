#include "io/rounding.hpp"

#include "message/text.hpp"

#include <unitshop/check.hpp>
#include <unitshop/costs.hpp>

namespace unitshop::detail {
namespace {

/// The simple fraction p/q that the decimal `value` seems to be a rounding of. It is within 10⁻⁶, and within 10⁻⁴/q²,
/// which is about 10,000 times nearer than chance would put it. Any fraction so near is a convergent of the continued
/// fraction of `value`, so only those are tried.
std::optional<Rational> meant_by(const Rational& value) {
    constexpr int largest_denominator = 10'000;
    const Rational denominator = value.denominator();
    if (denominator < 1'000'000 || !(pow(Rational(10), 400) / denominator).is_integer()) {
        return std::nullopt;
    }
    std::pair<Rational, Rational> before{1, 0};
    std::pair<Rational, Rational> convergent{value.floor(), 1};
    for (Rational rest = value - value.floor(); !rest.is_zero() && convergent.second <= largest_denominator;) {
        const auto [p, q] = convergent;
        if (const Rational distance = abs(value - (p / q));
            distance * 1'000'000 <= 1 && distance * q * q * 10'000 <= 1) {
            return p / q;
        }
        const Rational term = (1 / rest).floor();
        rest = (1 / rest) - term;
        convergent = {(term * p) + before.first, (term * q) + before.second};
        before = {p, q};
    }
    return std::nullopt;
}

/// "4e-10": one digit, rounded up.
std::string rough_size(Rational distance) {
    int exponent = 0;
    for (; distance < 1; distance *= 10) {
        --exponent;
    }
    return distance > 9 ? fmt::format("1e{}", exponent + 1) : fmt::format("{}e{}", distance.ceil(), exponent);
}

class Snapper {
public:
    /// `value` × `unit` is the number in the file.
    Rational snapped(const Rational& value, const Rational& unit) {
        const Rational typed = value * unit;
        const std::optional<Rational> meant = typed.is_integer() ? std::nullopt : meant_by(typed);
        if (!meant) {
            return value;
        }
        if (++count_ == 1 || abs(typed - *meant) > abs(from_ - to_)) {
            from_ = typed;
            to_ = *meant;
        }
        return *meant / unit;
    }

    [[nodiscard]] bool has_snapped() const { return count_ > 0; }
    [[nodiscard]] std::string summary() const {
        return fmt::format("--snap moved {} number{} by at most {}, such as {} to {}", count_, count_ == 1 ? "" : "s",
                           rough_size(abs(from_ - to_)), text::number(from_), to_);
    }

private:
    std::int64_t count_ = 0;
    Rational from_; // The longest move.
    Rational to_;
};

/// Nothing if the solution has no times, its jobs are not those of the instance, or a time is too wild to be priced.
std::optional<Real> cost_of(const Instance& instance, const Solution& solution) {
    if (!solution.schedule && !solution.completion) {
        return std::nullopt;
    }
    try {
        const std::vector<Rational> times =
            solution.schedule ? completion_times(*solution.schedule, instance.job_count()) : *solution.completion;
        return times.size() == instance.jobs.size() ? std::optional(Costs(instance).total(times)) : std::nullopt;
    } catch (const InvalidInput&) {
        return std::nullopt;
    }
}

std::string shown_cost(const Real& cost) {
    return cost.is_rational() ? text::number(cost.rational_part()) : '~' + cost.to_decimal(20, Rounding::up);
}

} // namespace

std::optional<std::string> RoundingWatch::doubt_about(const Rational& value, std::string_view typed) {
    constexpr std::size_t longest_float = 40;
    if (input_->options().snap || typed.size() > longest_float || typed.find('/') != std::string_view::npos) {
        return std::nullopt;
    }
    const std::optional<Rational> meant = meant_by(value);
    looks_left_ = meant ? 0 : looks_left_ - (value.denominator() < 1'000'000 ? 0 : 1);
    if (!meant) {
        return std::nullopt;
    }
    return fmt::format("{} is within {} of {}, but is read as it stands; --snap moves such numbers to the simple ones",
                       typed, rough_size(abs(value - *meant)), *meant);
}

void snap_rounded_numbers(Input& input, const Instance& instance, Solution& solution) {
    const std::optional<Real> cost_as_typed = cost_of(instance, solution);
    const Rational& unit = instance.time_unit;
    Snapper snapper;
    if (solution.schedule) {
        Schedule snapped;
        for (const auto& [job, machine, start, end] : *solution.schedule) {
            snapped.add({job, machine, snapper.snapped(start, unit), snapper.snapped(end, unit)});
        }
        solution.schedule = std::move(snapped);
    }
    if (solution.completion) {
        for (Rational& time : *solution.completion) {
            time = snapper.snapped(time, unit);
        }
    }
    // An irrational cost has to be rounded, and is no nearer the truth for being simple.
    for (std::optional<Real>* claim : {&solution.objective, &solution.lower_bound}) {
        if (*claim && Costs(instance).is_rational()) {
            *claim = snapper.snapped((*claim)->rational_part(), 1);
        }
    }
    if (!snapper.has_snapped()) {
        return;
    }
    std::string note = snapper.summary();
    if (const std::optional<Real> cost = cost_of(instance, solution); cost && cost_as_typed) {
        note += fmt::format("; the times cost {} as typed, and {} as they are judged", shown_cost(*cost_as_typed),
                            shown_cost(*cost));
    }
    input.report(note);
}

} // namespace unitshop::detail
