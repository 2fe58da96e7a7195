// A cut adds a shift to each job's share of a row, and the sum of the shifts to its limit. Then it rounds every share
// down, which keeps the row true. The shares now add up to an integer, so the limit may be rounded down too.

#include "check/rows.hpp"

#include <numeric>

namespace unitshop::detail {
namespace {

/// ⌊value / scale⌋ for a positive scale. Machine integers spare the gcd that a fraction would take.
Rational floor_of_quotient(const Rational& value, const Rational& scale) {
    const std::optional<std::int64_t> above = value.to_int64();
    const std::optional<std::int64_t> below = scale.to_int64();
    if (above && below) {
        return (*above / *below) - (*above % *below < 0 ? 1 : 0);
    }
    return (value / scale).floor();
}

/// Each cut can multiply the one before it, so a short file could otherwise fill the memory with long numbers.
Rational kept_short(Rational whole) {
    static const Rational too_long = pow(Rational(10), CutRows::most_digits);
    refuse_unless(whole.to_int64() || abs(whole) < too_long, why::cut_digits, CutRows::most_digits);
    return whole;
}

Rational total(const CutRows::Prices& prices, std::span<const Rational> shares) {
    Rational sum;
    for (const int cut : prices.needed) {
        sum += prices.by_cut[cut] * shares[cut];
    }
    return sum;
}

} // namespace

Rational common_denominator(MultiplierLists lists) {
    Rational divisor = 1;
    for (const std::span<const Multiplier> list : lists) {
        for (const Multiplier& entry : list) {
            divisor = gcd(divisor, entry.value);
        }
    }
    return divisor.denominator();
}

CommonRow combine(const Instance& instance, std::span<const Multiplier> load, std::span<const Multiplier> pace,
                  const Rational& scale) {
    const int m = instance.machines;
    const int horizon = instance.horizon();
    // First each entry says how much more a job pays for completing at c than at c + 1. For the load rule at t, that
    // is 1 for c = t … t + m − 1, so it is entered at both ends and then summed.
    std::vector<Rational> ends(static_cast<std::size_t>(horizon) + 1);
    CommonRow row{.shares = ends, .limit = 0};
    for (const auto& [t, value] : checked(load, 0, instance.job_count(), "load")) {
        ends[t + m - 1] += value * scale;
        if (t > 0) {
            ends[t - 1] -= value * scale;
        }
        row.limit += value * scale * m * t;
    }
    for (const auto& [t, value] : checked(pace, m, horizon, "pace")) {
        row.shares[t] -= value * scale;
        row.limit -= value * scale * (t - m + 1);
    }
    Rational covering;
    Rational later;
    for (int c = horizon; c >= m; --c) {
        covering += ends[c];
        row.shares[c] = later += row.shares[c] + covering;
    }
    return row;
}

CutRows::CutRows(const Instance& instance, std::span<const LoadCut> cuts, const Poll& poll) : shares_(cuts.size() + 1) {
    if (cuts.empty()) {
        return;
    }
    const int m = instance.machines;
    const int horizon = instance.horizon();
    shifts_.resize(instance.jobs.size());
    changes_.resize(static_cast<std::size_t>(horizon) + 1);
    std::vector<std::vector<Multiplier>> changes_at(changes_.size()); // By time: a cut, and its part from then on.
    std::int64_t spans = 0;
    for (const LoadCut& cut : cuts) {
        poll(horizon);
        for (auto& [time, part] : add_row(instance, cut)) {
            spans += changes_[time] ? 0 : 1;
            changes_[time] = true;
            changes_at[time].push_back({.index = static_cast<int>(rows_.size()) - 1, .value = std::move(part)});
        }
        refuse_unless(spans * std::ssize(cuts) <= most_entries, why::cut_table, cuts.size(), spans, most_entries);
    }

    std::vector<int> all(cuts.size());
    std::iota(all.begin(), all.end(), 1);
    Parts parts(rows_.size());
    Parts least = parts;
    span_at_.resize(changes_.size());
    for (int time = m; time <= horizon; ++time) {
        for (const auto& [cut, part] : changes_at[time]) {
            parts[cut] = part;
            least[cut] = time == m ? part : std::min(least[cut], part);
        }
        if (changes_[time]) {
            round_shares(all, parts, {}, poll);
            parts_.push_back(parts);
            least_parts_.push_back(least == parts ? std::nullopt : std::optional(least));
            common_shares_.push_back(shares_);
        }
        span_at_[time] = static_cast<int>(parts_.size()) - 1;
    }
}

/// Returns the cut's part at time m, and at each later time at which it changes.
std::vector<Multiplier> CutRows::add_row(const Instance& instance, const LoadCut& cut) {
    const int number = static_cast<int>(rows_.size());
    const Multiplier shift{.value = cut.shift};
    Row row{.scale = kept_short(common_denominator({cut.load, cut.pace, cut.cuts, cut.shifts, {&shift, 1}})),
            .earlier = {},
            .limit = 0};
    const CommonRow rules = combine(instance, cut.load, cut.pace, row.scale);
    const Rational common_shift = cut.shift * row.scale;

    Rational limit = rules.limit + (common_shift * instance.job_count());
    for (const auto& [earlier, value] : checked(cut.cuts, 1, number - 1, "cuts")) {
        row.earlier.push_back({.index = earlier, .value = kept_short(value * row.scale)});
        limit += row.earlier.back().value * rows_[earlier].limit;
    }
    for (const auto& [job, value] : cut.shifts) {
        require_job(instance, job);
        shifts_[job].push_back({.index = number, .value = kept_short(value * row.scale)});
        limit += shifts_[job].back().value;
    }
    row.limit = kept_short(floor_of_quotient(limit, row.scale));
    rows_.push_back(std::move(row));

    std::vector<Multiplier> parts;
    for (int time = instance.machines; time <= instance.horizon(); ++time) {
        if (parts.empty() || rules.shares[time] != rules.shares[time - 1]) {
            parts.push_back({.index = time, .value = kept_short(rules.shares[time] + common_shift)});
        }
    }
    return parts;
}

/// Sets `shares_` for `cuts`, which ascend and include all that they refer to. No share falls if a part rises.
void CutRows::round_shares(std::span<const int> cuts, const Parts& parts, std::span<const Multiplier> shifts,
                           const Poll& poll) const {
    auto shift = shifts.begin();
    for (const int cut : cuts) {
        const Row& row = rows_[cut];
        poll(1 + std::ssize(row.earlier));
        Rational share = parts[cut];
        for (const auto& [earlier, value] : row.earlier) {
            share += value * shares_[earlier];
        }
        for (; shift != shifts.end() && shift->index <= cut; ++shift) {
            if (shift->index == cut) {
                share += shift->value;
            }
        }
        shares_[cut] = kept_short(floor_of_quotient(share, row.scale));
    }
}

CutRows::Prices CutRows::prices(std::span<const Multiplier> multipliers, const Rational& scale) const {
    const int count = static_cast<int>(rows_.size()) - 1;
    Prices prices{
        .by_cut = spread(multipliers, 1, count, "cuts"), .is_needed = std::vector<bool>(rows_.size()), .needed = {}};
    for (int cut = count; cut >= 1; --cut) {
        prices.by_cut[cut] *= scale;
        if (prices.is_needed[cut] || !prices.by_cut[cut].is_zero()) {
            prices.is_needed[cut] = true;
            prices.needed.push_back(cut);
            for (const Multiplier& earlier : rows_[cut].earlier) {
                prices.is_needed[earlier.index] = true;
            }
        }
    }
    std::ranges::reverse(prices.needed);
    return prices;
}

void CutRows::add_to(CommonRow& row, const Prices& prices, const Poll& poll) const {
    for (const int cut : prices.needed) {
        row.limit += prices.by_cut[cut] * rows_[cut].limit;
    }
    Rational charged;
    for (std::size_t time = 0; time < changes_.size(); ++time) {
        if (changes_[time]) {
            poll(std::ssize(prices.needed));
            charged = total(prices, common_shares_[span_at_[time]]);
        }
        row.shares[time] += charged;
    }
}

bool CutRows::has_own_shares(int job, const Prices& prices) const {
    return !prices.needed.empty() &&
           std::ranges::any_of(shifts_[job], [&](const Multiplier& shift) { return prices.is_needed[shift.index]; });
}

Surcharge CutRows::charge(int job, int time, const Prices& prices, const Poll& poll) const {
    const auto charge_with = [&](const Parts& parts) {
        round_shares(prices.needed, parts, shifts_[job], poll);
        return total(prices, shares_);
    };
    const int span = span_at_[time];
    const Rational amount = charge_with(parts_[span]);
    return {.amount = amount, .least = least_parts_[span] ? charge_with(*least_parts_[span]) : amount};
}

} // namespace unitshop::detail
