#pragma once

// All that the flow needs to know of the costs.

#include <functional>
#include <memory>
#include <span>

namespace unitshop::detail::flow {

/// The places first, first + m, first + 2m, …, `count` in all.
struct Chain {
    int first = 0;
    int count = 0;
};

/// The *slope* of place i at offset x is f(i + x + 1) − f(i + x), as an integer in some unit. It is not negative and
/// does not fall as x rises. Offsets run from −1 to m − 1, which is one step past each bound.
template <class Number> struct Slopes {
    /// `formula(place, offset, slope)` sets one slope. It is called directly within a chain, for speed.
    template <class Formula> Slopes(Formula formula, int m) {
        const auto get = std::make_shared<const Formula>(std::move(formula));
        list = [get, m](int first, int offset, std::span<Number> slopes) {
            for (int k = 0; k < std::ssize(slopes); ++k) {
                (*get)(first + (k * m), offset, slopes[k]);
            }
        };
        sum = [get, m](Chain chain, int offset, Number& total) {
            (*get)(chain.first, offset, total);
            Number slope{};
            for (int k = 1; k < chain.count; ++k) {
                (*get)(chain.first + (k * m), offset, slope);
                total += slope;
            }
        };
    }

    std::function<void(int first, int offset, std::span<Number> slopes)> list; ///< For the places first, first + m, ….
    std::function<void(Chain chain, int offset, Number& total)> sum;           ///< Over one place or more.
};

} // namespace unitshop::detail::flow
