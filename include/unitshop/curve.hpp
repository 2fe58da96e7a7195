#pragma once

#include <unitshop/rational.hpp>

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

/// @file
/// Cost functions of your own.

namespace unitshop {

/// constant + linear·x + square·x².
struct Quadratic {
    Rational constant{}; ///< The value at 0.
    Rational linear{};   ///< The coefficient of x.
    Rational square{};   ///< The coefficient of x².

    [[nodiscard]] Rational operator()(const Rational& x) const { return ((square * x + linear) * x) + constant; }
    /// The derivative at x.
    [[nodiscard]] Rational slope(const Rational& x) const { return (square * x * 2) + linear; }
    friend bool operator==(const Quadratic&, const Quadratic&) = default;
};

/// A point of a piecewise-linear cost.
struct Point {
    Rational x; ///< The time.
    Rational y; ///< The cost.
    friend bool operator==(const Point&, const Point&) = default;
};

/// A left-continuous, piecewise-quadratic function on the whole line: the form in which callers give their own costs.
/// It is data and not a callback, so its convexity and order are decided exactly and never taken on trust.
///
/// Piece k holds on (breakpoints[k−1], breakpoints[k]]; the first and last pieces extend without end.
class Curve {
public:
    Curve(Quadratic only_piece = {});
    /// Throws InvalidInput unless the breakpoints increase strictly and there is one more piece than breakpoints.
    Curve(std::vector<Rational> breakpoints, std::vector<Quadratic> pieces);

    /// The straight lines through two or more points, whose x must increase strictly.
    [[nodiscard]] static Curve through(std::span<const Point> points);
    /// The straight lines through `function` at the integers first … last; constant beyond them. With integer times, a
    /// job's cost matters only at m … n + m − 1, so sampling that range represents any cost exactly.
    [[nodiscard]] static Curve sample(const std::function<Rational(int)>& function, int first, int last);

    /// Where one piece ends and the next begins, increasing.
    [[nodiscard]] const std::vector<Rational>& breakpoints() const noexcept { return breakpoints_; }
    /// From left to right.
    [[nodiscard]] const std::vector<Quadratic>& pieces() const noexcept { return pieces_; }
    /// The index of the piece that holds at x, which is also the one just left of x. Takes O(log pieces).
    [[nodiscard]] std::size_t piece_at(const Rational& x) const;
    /// The index of the piece that holds just right of x.
    [[nodiscard]] std::size_t piece_after(const Rational& x) const;
    [[nodiscard]] Rational operator()(const Rational& x) const { return pieces_[piece_at(x)](x); }

    /// x ↦ factor·f(x − shift).
    [[nodiscard]] Curve transformed(const Rational& factor, const Rational& shift) const;
    friend Curve operator-(const Curve& a, const Curve& b);
    friend bool operator==(const Curve&, const Curve&) = default;

    /// Whether it never falls on [from, to]. Like the next two, this is exact, and linear in the pieces there.
    [[nodiscard]] bool is_nondecreasing(const Rational& from, const Rational& to) const;
    /// Whether its slope never falls on [from, to], and it has no jump.
    [[nodiscard]] bool is_convex(const Rational& from, const Rational& to) const { return bends(1, from, to); }
    /// Whether its slope never rises on [from, to], and it has no jump.
    [[nodiscard]] bool is_concave(const Rational& from, const Rational& to) const { return bends(-1, from, to); }

private:
    [[nodiscard]] bool bends(int direction, const Rational& from, const Rational& to) const;

    std::vector<Rational> breakpoints_;
    std::vector<Quadratic> pieces_;
};

} // namespace unitshop
