// Problem: minimise a separable, convex, piecewise-quadratic cost over P¹. Each place's time is its earliest plus one
// variable z ≥ 0 for each segment of its cost, which gives min c·z + ½ z·Qz subject to Az ≥ b, with Q diagonal.
// Optimality: the conditions of Karush, Kuhn and Tucker, a linear complementarity problem with a semidefinite matrix.
// Method: Lemke's, in Rationals. The lexicographic rule keeps it from cycling, and a ray proves infeasibility.

#include "solve/order_search/timing.hpp"
#include "solve/order_search/columns.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <cassert>
#include <numeric>

namespace unitshop::detail::order_search {
namespace {

/// Finds w, z ≥ 0 with w = q + Mz and w·z = 0. A row of the tableau has the columns w, z, the artificial z₀, and q.
class Lemke {
public:
    explicit Lemke(int size) : size_(size), rows_(size, std::vector<Rational>((2 * size) + 2)), basis_(size) {
        std::iota(basis_.begin(), basis_.end(), 0);
        for (int row = 0; row < size; ++row) {
            rows_[row][row] = 1;
        }
    }
    void set_matrix(int row, int column, const Rational& value) { rows_[row][size_ + column] = -value; }
    void set_constant(int row, const Rational& value) {
        rows_[row].back() = value;
        rows_[row][artificial()] = value < 0 ? -1 : 0;
    }

    /// z, or nothing if there is no solution or the budget runs out.
    std::optional<std::vector<Rational>> solve(const Budget& budget) {
        int entering = artificial();
        std::optional<int> row = leaving_row(entering, -1);
        while (row) {
            const int leaving = basis_[*row];
            pivot(*row, entering);
            if (leaving == artificial()) {
                break;
            }
            entering = (leaving + size_) % artificial(); // The complement of what left, which keeps w·z = 0.
            row = leaving_row(entering, 1);
            if (!row || budget.expired()) {
                return std::nullopt;
            }
        }
        std::vector<Rational> z(size_);
        for (int k = 0; k < size_; ++k) {
            if (basis_[k] >= size_) {
                z[basis_[k] - size_] = rows_[k].back();
            }
        }
        return z;
    }

private:
    [[nodiscard]] int artificial() const { return 2 * size_; }

    /// Among the rows whose entry in `column` has this sign, the one with the least (q, w₁, w₂, …) over that entry's
    /// size.
    [[nodiscard]] std::optional<int> leaving_row(int column, int sign) const {
        const auto precedes = [&](const std::vector<Rational>& a, const std::vector<Rational>& b) {
            int order = (a.back() * b[column] - b.back() * a[column]).sign();
            for (int k = 0; order == 0; ++k) { // The inverse has no two parallel rows.
                order = (a[k] * b[column] - b[k] * a[column]).sign();
            }
            return order == -sign;
        };
        std::optional<int> best;
        for (int row = 0; row < size_; ++row) {
            if (rows_[row][column].sign() == sign && (!best || precedes(rows_[row], rows_[*best]))) {
                best = row;
            }
        }
        return best;
    }

    void pivot(int row, int column) {
        std::vector<int> used;
        const Rational divisor = rows_[row][column];
        assert(!divisor.is_zero());
        for (int k = 0; k < std::ssize(rows_[row]); ++k) {
            if (!rows_[row][k].is_zero()) {
                rows_[row][k] /= divisor;
                used.push_back(k);
            }
        }
        for (int other = 0; other < size_; ++other) {
            if (const Rational factor = rows_[other][column]; other != row && !factor.is_zero()) {
                for (const int k : used) {
                    rows_[other][k] -= factor * rows_[row][k];
                }
            }
        }
        basis_[row] = column;
    }

    int size_;
    std::vector<std::vector<Rational>> rows_;
    std::vector<int> basis_;
};

/// Delaying `place` by z ≤ length along this segment costs slope·z + square·z².
struct Segment {
    int place;
    Rational length;
    Rational slope;
    Rational square;
};

/// Appends the segments of one place, and tells whether it has any time at all. Up to the job's convex stretch there is
/// one free segment, as completing before the stretch costs no more than at its start. The slopes then never fall, so
/// an optimum fills the segments in order without being told to.
bool add_segments(std::vector<Segment>& segments, const Curve& curve, const Position& position, int place, int m) {
    const std::vector<Rational>& breakpoints = curve.breakpoints();
    const Rational latest = latest_completion(place, m);
    Rational reached = earliest_completion(place, m);
    const auto extend = [&](const Rational& end, const Quadratic& piece) {
        if (const Rational& until = std::min(end, latest); until > reached) {
            segments.push_back({place, until - reached, piece.slope(reached), piece.square});
            reached = until;
        }
        return end >= reached;
    };

    std::size_t k = piece_of(curve, position);
    if (const Quadratic& piece = curve.pieces()[k]; piece.square < 0) {
        const Rational& from = k == 0 ? position.earliest : std::max(position.earliest, breakpoints[k - 1]);
        const Rational& to = k == breakpoints.size() ? position.latest : std::min(position.latest, breakpoints[k]);
        extend(from, {});
        return extend(to, {.linear = piece.slope((from + to) / 2)});
    }
    while (k > 0 && breakpoints[k - 1] > reached && joins_convexly(curve, k - 1)) {
        --k;
    }
    if (k > 0) {
        extend(breakpoints[k - 1], {});
    }
    for (; k < breakpoints.size() && breakpoints[k] < latest && joins_convexly(curve, k); ++k) {
        extend(breakpoints[k], curve.pieces()[k]);
    }
    return extend(k < breakpoints.size() ? breakpoints[k] : latest, curve.pieces()[k]);
}

/// The unknowns are the segments, and then the multipliers of their lengths, the windows and the sorted rows.
Lemke conditions(std::span<const Segment> segments, int n, int m) {
    const int count = static_cast<int>(segments.size());
    const auto window = [&](int mu) { return (2 * count) + mu - m - 1; };
    const auto sorted = [&](int place) { return window(n) + place; };
    Lemke problem(sorted(n));
    for (int k = 0; k < count; ++k) {
        const auto& [place, length, slope, square] = segments[k];
        assert(length > 0 && square >= 0); // Lemke's method needs the matrix to be semidefinite.
        const auto enter = [&](int row, int coefficient) {
            problem.set_matrix(row, k, coefficient);
            problem.set_matrix(k, row, -coefficient);
        };
        problem.set_matrix(k, k, square * 2);
        problem.set_constant(k, slope);
        problem.set_constant(count + k, length);
        enter(count + k, -1);
        for (int mu = std::max(place, m + 1); mu < place + m && mu <= n; ++mu) {
            enter(window(mu), 1);
        }
        if (place > 1) {
            enter(sorted(place - 1), 1);
        }
        if (place < n) {
            enter(sorted(place), -1);
        }
    }
    int slack = 0; // Of the window that ends at `place`, when every place is at its earliest.
    for (int place = m + 1; place <= n; ++place) {
        slack += place - earliest_completion(place - m, m) - m;
        problem.set_constant(window(place), slack);
        problem.set_constant(sorted(place - 1), 1);
    }
    return problem;
}

} // namespace

std::size_t piece_of(const Curve& curve, const Position& position) {
    // The mean is rounded, and can land on `earliest` though the job is spread to the right of it.
    const bool leans_right = position.time == position.earliest && position.earliest < position.latest;
    return leans_right ? curve.piece_after(position.time) : curve.piece_at(position.time);
}

std::optional<std::vector<Rational>> best_times(std::span<const Curve> curves, int machines,
                                                std::span<const Position> positions, const Budget& budget) {
    const int n = static_cast<int>(positions.size());
    std::vector<Segment> segments;
    std::vector<Rational> times(n);
    for (int place = 1; place <= n; ++place) {
        const Position& position = positions[place - 1];
        if (!add_segments(segments, curves[position.job], position, place, machines)) {
            return std::nullopt;
        }
        times[position.job] = earliest_completion(place, machines);
    }
    const std::optional<std::vector<Rational>> delays = conditions(segments, n, machines).solve(budget);
    if (!delays) {
        return std::nullopt;
    }
    for (std::size_t k = 0; k < segments.size(); ++k) {
        assert((*delays)[k] >= 0 && (*delays)[k] <= segments[k].length);
        times[positions[segments[k].place - 1].job] += (*delays)[k];
    }
    return times;
}

} // namespace unitshop::detail::order_search
