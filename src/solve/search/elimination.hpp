#pragma once

// How the searches find cuts. Each job is measured from its *home*, the completion time where the relaxation's solution
// has most of it. A row is then an equation in integers over the jobs' other times and its own slack. A combination of
// rows, divided by p and rounded so that no job loses anything at its home, gives the cut
//
//   Σ remainder(v)·v ≥ remainder of the right-hand side,
//
// over those variables v, with all remainders modulo p. Floats only choose among cuts: every one of them is valid.

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// The denominators of eliminations, in ascending order. Larger ones, such as the simplex tableau has after a round or
/// two, give weak cuts.
inline constexpr std::array cut_primes{2, 3, 5, 7};

/// A variable in a solution of the relaxation.
struct RelaxedVariable {
    double value = 0;
    double reduced_cost = 0; ///< As a share of the gap.

    /// The value, and more for a tie. Many jobs can often change places at no cost, and a cut that such an exchange
    /// escapes gains nothing. So a variable that is tied with the solution is treated as if some jobs took it.
    [[nodiscard]] double weight() const;
    /// Its reduced cost, kept between a little above 0 and a little above 1.
    [[nodiscard]] double price() const;
};

/// Nearly tight rows, as equations over the variables that have a weight.
class Equations {
public:
    struct Column {
        RelaxedVariable variable{};
        std::vector<int> entries{}; ///< By row.
    };
    Equations(std::vector<Column> columns, std::span<const double> slacks);

    /// The few best combinations of which some multiple gives a broken cut. Each has a numerator for each row.
    [[nodiscard]] std::vector<std::vector<int>> combinations(int prime) const;

private:
    struct Variable {
        double value = 0;
        double weight = 0;
        std::vector<int> entries{};
        std::optional<std::size_t> slack_of{};
    };
    using Remainders = std::vector<std::uint8_t>; // By variable.

    void add_right_hand_sides();
    [[nodiscard]] std::vector<Remainders> remainders(int prime) const;
    [[nodiscard]] std::optional<double> rating(const Remainders& row, int prime) const;

    std::size_t rows_;
    std::vector<Variable> variables_; // By falling weight. The last stands for the right-hand sides.
    std::size_t positive_ = 0;        // How many have a weight.
};

/// The variables of a combination, added up by their remainders. That is enough to rate the cut of every multiple.
class RemainderSums {
public:
    explicit RemainderSums(int denominator) : denominator_(denominator), sums_(denominator) {}

    [[nodiscard]] int remainder_of(std::int64_t numerator) const {
        return static_cast<int>(((numerator % denominator_) + denominator_) % denominator_);
    }
    void add(std::int64_t numerator, const RelaxedVariable& variable);
    void set_right_side(std::int64_t numerator) { right_side_ = remainder_of(numerator); }

    struct Multiple {
        double depth = 0; ///< The distance from the solution to the cut, where a step is as long as it is dear.
        int factor = 1;
        friend auto operator<=>(const Multiple&, const Multiple&) = default;
    };
    /// The few multiples whose cuts the solution breaks most deeply.
    [[nodiscard]] std::vector<Multiple> deepest_multiples() const;

private:
    struct Sums {
        double value = 0;
        double weight = 0;
    };

    int denominator_;
    int right_side_ = 0;
    std::vector<Sums> sums_;
};

} // namespace unitshop::detail
