#include "solve/order_search/relaxation.hpp"
#include "polyhedra/windows.hpp"

#include <limits>
#include <tuple>

namespace unitshop::detail::order_search {
namespace {

/// The columns of a case, then those of earlier bases that it has lost, and each basis as a list of variables.
class Variables {
public:
    Variables(Rows rows, std::span<const Column> columns) : first_(rows.count()), allowed_(columns) {}

    std::vector<int> of(const Basis& basis) {
        const auto key = [](const Column& column) { return std::tie(column.job, column.place, column.time); };
        std::vector<int> variables = basis.slacks;
        for (const auto& [column, weight] : basis.shares) {
            const auto found = std::ranges::lower_bound(allowed_, key(column), {}, key);
            if (found != allowed_.end() && key(*found) == key(column) && found->cost == column.cost) {
                variables.push_back(first_ + static_cast<int>(found - allowed_.begin()));
            } else {
                variables.push_back(first_ + static_cast<int>(allowed_.size() + barred_.size()));
                barred_.push_back(column);
            }
        }
        return variables;
    }

    template <class Number, class Convert> [[nodiscard]] DualSimplex<Number> simplex(Rows rows, Convert entry) const {
        std::vector<typename DualSimplex<Number>::Entry> entries;
        entries.reserve(allowed_.size() + barred_.size());
        std::ranges::transform(allowed_, std::back_inserter(entries), entry);
        std::ranges::transform(barred_, std::back_inserter(entries), entry);
        return {rows, std::move(entries), static_cast<int>(allowed_.size())};
    }

    template <class Number, class Weigh>
    [[nodiscard]] Basis basis(const DualSimplex<Number>& simplex, Weigh weigh) const {
        Basis result;
        for (int row = 0; row < first_; ++row) {
            const int k = simplex.basis()[row] - first_;
            if (k < 0) {
                result.slacks.push_back(simplex.basis()[row]);
            } else if (k < std::ssize(allowed_)) {
                result.shares.push_back({allowed_[k], weigh(simplex.values()[row])});
            } else {
                result.shares.push_back({barred_[k - allowed_.size()], 0});
            }
        }
        return result;
    }

private:
    int first_;
    std::span<const Column> allowed_;
    std::vector<Column> barred_;
};

} // namespace

Relaxation relax_roughly(Rows rows, std::span<const Column> columns, const Basis& start, const Rational& target,
                         const Budget& budget) {
    // Costs are divided by the target, and capped. Multipliers for lowered costs also bound the true ones.
    const double unit = target.to_double();
    const bool is_in_range = unit > 1e-200 && unit < 1e200;
    Variables variables(rows, columns);
    const std::vector<int> basis = variables.of(start);
    auto simplex = variables.simplex<double>(rows, [&](const Column& column) {
        const double cost = is_in_range ? column.cost.to_double() / unit : (column.cost / target).to_double();
        return DualSimplex<double>::Entry{column.job, column.place, column.time.to_double() - column.place,
                                          std::min(cost, tuning::cost_cap)};
    });
    const Outcome outcome = simplex.solve(basis, tuning::cutoff, 2, budget);
    const auto is_finite = [](double x) { return std::isfinite(x); };
    if (!is_finite(simplex.value()) || !std::ranges::all_of(simplex.duals(), is_finite)) {
        return {};
    }
    const auto exact = [&](double x) {
        return std::abs(x) < tuning::least_multiplier ? 0 : Rational::from_double(x) * target;
    };
    Relaxation result{.outcome = outcome,
                      .value = exact(simplex.value()),
                      .basis = variables.basis(simplex, [](double x) { return x > tuning::least_share ? x : 0; })};
    for (const double dual : simplex.duals()) {
        result.multipliers.push_back(exact(-dual));
    }
    return result;
}

Relaxation relax_exactly(Rows rows, std::span<const Column> columns, const Basis& start, const Rational& target,
                         const Budget& budget) {
    Variables variables(rows, columns);
    const std::vector<int> basis = variables.of(start);
    auto simplex = variables.simplex<Rational>(rows, [](const Column& column) {
        return DualSimplex<Rational>::Entry{column.job, column.place, column.time - column.place, column.cost};
    });
    const Outcome outcome = simplex.solve(basis, target, target * 2, budget);
    const auto weigh = [](const Rational& x) { return x > 0 ? std::max(x.to_double(), 1e-100) : 0; };
    Relaxation result{
        .outcome = outcome, .is_exact = true, .value = simplex.value(), .basis = variables.basis(simplex, weigh)};
    for (const Rational& dual : simplex.duals()) {
        result.multipliers.push_back(-dual);
    }
    return result;
}

OrderLeaf leaf_of(Rows rows, std::span<const Rational> multipliers, const Rational& grid) {
    const auto [n, m] = rows;
    std::vector<Rational> rounded(multipliers.size() + 1); // The last stands for a sorted row after place n.
    for (int row = n; row < rows.count(); ++row) {
        const Rational& x = multipliers[row];
        rounded[row] =
            std::max<Rational>(grid.is_zero() || x.is_zero() ? x : (x / grid + Rational(1, 2)).floor() * grid, 0);
    }
    const auto add = [](std::vector<Multiplier>& list, int index, const Rational& value) {
        if (!value.is_zero()) {
            list.push_back({.index = index, .value = value});
        }
    };

    // The relaxation prices offsets and a leaf prices times. Adding one constant to all prices changes no bound.
    std::vector<Rational> prices;
    const std::span<const Rational> windows(&rounded[rows.window(m + 1)], n - m);
    WindowCover<Rational> cover(windows, m);
    for (int place = 1; place <= n; ++place) {
        const Rational from_before = place > 1 ? rounded[rows.sorted(place - 1)] : 0;
        const Rational slope = cover.next() + from_before - rounded[rows.sorted(place)];
        prices.push_back(rounded[rows.place(place)] + (slope * place));
    }
    const Rational least = std::ranges::min(prices);
    OrderLeaf leaf;
    for (int place = 1; place <= n; ++place) {
        add(leaf.windows, place, place > m ? rounded[rows.window(place)] : 0);
        add(leaf.sorted, place, rounded[rows.sorted(place)]);
        add(leaf.prices, place, prices[place - 1] - least);
    }
    return leaf;
}

} // namespace unitshop::detail::order_search
