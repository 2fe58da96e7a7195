#pragma once

// The rules that the leaves and the cuts of a load tree combine. Each is a row Σ g[j](C[j]) ≤ b: job j has the share
// g[j](c) if it completes at c, and the shares may add up to b. A nonnegative combination of rows is a row.

#include "check/price_list.hpp"
#include "check/tree_walk.hpp"

namespace unitshop::detail {

/// A row in which all jobs have the same shares.
struct CommonRow {
    std::vector<Rational> shares; ///< By time, 0 … H. Those before m are not used.
    Rational limit;
};

using MultiplierLists = std::initializer_list<std::span<const Multiplier>>;

/// The least positive integer that makes an integer of every multiplier. Sums of integers need no gcd, and are fast.
[[nodiscard]] Rational common_denominator(MultiplierLists lists);

/// `scale` times the combination of load rules and pace rules with these multipliers. It takes O(n + m) operations.
[[nodiscard]] CommonRow combine(const Instance& instance, std::span<const Multiplier> load,
                                std::span<const Multiplier> pace, const Rational& scale);

/// The cuts of a tree. The times are divided into spans within which no cut's shares change, and only the shares of a
/// job without shifts of its own are stored. Those of other jobs are computed when they are asked for.
class CutRows {
public:
    /// The most that the number of cuts times the number of spans may be.
    static constexpr std::int64_t most_entries = 10'000'000;
    /// The most digits of a cut's common denominator, and of a share before and after it is rounded.
    static constexpr int most_digits = 40;

    /// The cuts that one leaf prices.
    struct Prices {
        std::vector<Rational> by_cut; ///< From 1.
        std::vector<bool> is_needed;  ///< By cut: it has a price, or a cut that is needed refers to it.
        std::vector<int> needed;      ///< Ascending.
    };

    /// Throws InvalidInput past either limit.
    CutRows(const Instance& instance, std::span<const LoadCut> cuts, const Poll& poll);

    [[nodiscard]] Prices prices(std::span<const Multiplier> multipliers, const Rational& scale) const;
    /// Adds the priced cuts to `row`, with the shares of a job that has no shifts of its own.
    void add_to(CommonRow& row, const Prices& prices, const Poll& poll) const;
    [[nodiscard]] bool has_own_shares(int job, const Prices& prices) const;
    /// What the priced cuts charge `job` for completing at `time`.
    [[nodiscard]] Surcharge charge(int job, int time, const Prices& prices, const Poll& poll) const;
    /// By time: whether a span begins there.
    [[nodiscard]] const std::vector<bool>& changes() const { return changes_; }

private:
    /// A cut, with every multiplier and shift multiplied by `scale` to make it an integer.
    struct Row {
        Rational scale;
        std::vector<Multiplier> earlier; ///< The multipliers of earlier cuts.
        Rational limit;
    };
    /// For a span, by cut: the part of a share that comes from the load rules, the pace rules and the common shift.
    using Parts = std::vector<Rational>;

    std::vector<Multiplier> add_row(const Instance& instance, const LoadCut& cut);
    void round_shares(std::span<const int> cuts, const Parts& parts, std::span<const Multiplier> shifts,
                      const Poll& poll) const;

    std::vector<Row> rows_{Row()};                // By cut, from 1.
    std::vector<std::vector<Multiplier>> shifts_; // By job: its own shifts, indexed by cut and ascending.
    std::vector<bool> changes_;
    std::vector<int> span_at_;                         // By time.
    std::vector<Parts> parts_;                         // By span.
    std::vector<std::optional<Parts>> least_parts_;    // By span: the least up to there, unless those are its own.
    std::vector<std::vector<Rational>> common_shares_; // By span and cut.
    mutable std::vector<Rational> shares_;             // By cut: the result of round_shares.
};

} // namespace unitshop::detail
