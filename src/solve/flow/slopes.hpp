#pragma once

// All that the flow needs to know of the costs.

#include <span>
#include <utility>

namespace unitshop::detail::flow {

/// The places first, first + m, first + 2m, …, `count` in all.
struct Chain {
    int first = 0;
    int count = 0;
};

/// The *slope* of place i at offset x is f(i + x + 1) − f(i + x), as an integer in some unit. It is not negative and
/// does not fall as x rises. Offsets run from −1 to m − 1, which is one step past each bound.
template <class Number> class Slopes {
public:
    Slopes() = default;
    Slopes(const Slopes&) = delete;
    Slopes(Slopes&&) = delete;
    Slopes& operator=(const Slopes&) = delete;
    Slopes& operator=(Slopes&&) = delete;
    virtual ~Slopes() = default;

    /// Fills `slopes` for the places first, first + m, ….
    virtual void list(int first, int offset, std::span<Number> slopes) const = 0;
    /// Sets `total` to the sum over a chain of one place or more.
    virtual void sum(Chain chain, int offset, Number& total) const = 0;
};

/// Slopes from a `Formula`, whose get(place, offset, slope) sets one of them.
template <class Number, class Formula> class SlopesBy final : public Slopes<Number> {
public:
    SlopesBy(Formula formula, int machines) : formula_(std::forward<Formula>(formula)), m_(machines) {}

    void list(int first, int offset, std::span<Number> slopes) const override {
        for (Number& slope : slopes) {
            formula_.get(first, offset, slope);
            first += m_;
        }
    }
    void sum(Chain chain, int offset, Number& total) const override {
        formula_.get(chain.first, offset, total);
        Number slope{};
        for (int k = 1; k < chain.count; ++k) {
            formula_.get(chain.first + (k * m_), offset, slope);
            total += slope;
        }
    }

private:
    Formula formula_;
    int m_;
};

} // namespace unitshop::detail::flow
