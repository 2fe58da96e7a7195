#pragma once

#include "number/gmp_view.hpp"
#include "solve/budget.hpp"

#include <algorithm>
#include <cstdint>
#include <ranges>
#include <type_traits>

namespace unitshop::detail {

/// Thrown by a Meter, and caught where the method is entered.
struct OutOfBudget {};

/// Counts work, and asks the budget after every few milliseconds' worth. A small instance with short numbers is done
/// before the first question, so it finishes whatever the limit. Every loop that can run long must be charged here.
class Meter {
public:
    explicit Meter(const Budget& budget) : budget_(&budget) {}

    /// Counts steps of a few operations each. Throws OutOfBudget.
    void charge(std::size_t steps = 1) {
        work_ += steps * weight_;
        if (work_ >= interval) {
            work_ = 0;
            if (budget_->expired()) {
                throw OutOfBudget{};
            }
        }
    }
    /// Announces numbers of this length. From then on a step counts for as much as multiplying two of them.
    void expect_bits(long bits) {
        // From about 12,000 digits on, the budget is asked at every step.
        const auto length = static_cast<std::size_t>(1 + (bits / 128));
        weight_ = std::max(weight_, std::min(length * length, interval));
    }
    /// Counts the step that made `result`, whose length was not known in advance. Machine numbers are not counted.
    template <class Number> void charge_for(const Number& result) {
        if constexpr (std::is_same_v<Number, Rational>) {
            if (!result.to_int64()) {
                const GmpView view(result);
                const std::size_t limbs = mpz_size(view.numerator()) + mpz_size(view.denominator());
                expect_bits(static_cast<long>(limbs) * GMP_NUMB_BITS / 2);
            }
        }
        if constexpr (!std::is_trivially_copyable_v<Number>) {
            charge();
        }
    }
    /// `items`, for a loop that takes a step in `Number`s for each. Machine numbers are quick, and are charged at once.
    template <class Number = Rational, class Range> [[nodiscard]] auto over(Range&& items) {
        if constexpr (std::is_trivially_copyable_v<Number>) {
            charge(std::ranges::size(items));
            return std::views::all(std::forward<Range>(items));
        } else {
            using Item = std::ranges::range_reference_t<Range>;
            const auto charged = [this](Item item) -> Item { return charge(), item; };
            return std::views::transform(std::forward<Range>(items), charged);
        }
    }
    /// The same for the integers first … end − 1.
    template <class Number = Rational> [[nodiscard]] auto over(int first, int end) {
        return over<Number>(std::views::iota(first, end));
    }

private:
    static constexpr std::size_t interval = 100'000;
    const Budget* budget_;
    std::size_t work_ = 0;
    std::size_t weight_ = 1;
};

} // namespace unitshop::detail
