#include "solve/order_search/relaxation.hpp"
#include "polyhedra/windows.hpp"

#include <cassert>
#include <limits>
#include <tuple>

namespace unitshop::detail::order_search {
namespace {

/// Numbers the variables: the slacks, the columns of a case, and then those of an earlier basis that the case has lost.
class Variables {
public:
    Variables(Rows rows, std::span<const JobColumns> columns, const Basis& start)
        : columns_(columns), firsts_{rows.count()} {
        for (const JobColumns& own : columns) {
            firsts_.push_back(firsts_.back() + static_cast<int>(own.exact.size()));
        }
        auto share = start.shares.begin();
        for (const int slack : start.rows) {
            start_.push_back(slack == Basis::share ? number((share++)->column) : slack);
        }
    }

    [[nodiscard]] const std::vector<int>& start() const { return start_; }
    [[nodiscard]] int allowed() const { return firsts_.back() - firsts_.front(); }
    [[nodiscard]] const std::vector<Column>& barred() const { return barred_; }

    template <class Number, class Weigh>
    [[nodiscard]] Basis basis(const DualSimplex<Number>& simplex, Weigh weigh) const {
        Basis result;
        for (int row = 0; row < firsts_.front(); ++row) {
            const int variable = simplex.basis()[row];
            result.rows.push_back(variable < firsts_.front() ? variable : Basis::share);
            if (variable >= firsts_.back()) {
                result.shares.push_back({barred_[variable - firsts_.back()], 0});
            } else if (variable >= firsts_.front()) {
                const auto job = std::ranges::upper_bound(firsts_, variable) - firsts_.begin() - 1;
                result.shares.push_back({columns_[job].exact[variable - firsts_[job]], weigh(simplex.values()[row])});
            }
        }
        return result;
    }

private:
    int number(const Column& column) {
        const auto key = [](const Column& each) { return std::tie(each.place, each.offset); };
        const std::span<const Column> own = columns_[column.job].exact;
        const auto found = std::ranges::lower_bound(own, key(column), {}, key);
        if (found != own.end() && key(*found) == key(column) && found->cost == column.cost) {
            return firsts_[column.job] + static_cast<int>(found - own.begin());
        }
        barred_.push_back(column);
        return firsts_.back() + static_cast<int>(barred_.size()) - 1;
    }

    std::span<const JobColumns> columns_;
    std::vector<int> firsts_; ///< Each job's first variable, and then the first barred one.
    std::vector<Column> barred_;
    std::vector<int> start_;
};

/// The columns with their costs divided by the target, and capped. Multipliers for lowered costs also bound the true
/// ones.
std::vector<ColumnIn<double>> rough_columns(std::span<const JobColumns> columns, const Variables& variables,
                                            const Rational& target) {
    assert(target > 0);
    // Costs can lie outside the range of doubles. They are then divided in Rationals, which is slower.
    const double scale = 1 / target.to_double();
    const bool is_in_range = scale > 1e-200 && scale < 1e200;
    std::vector<ColumnIn<double>> list;
    list.reserve(variables.allowed() + variables.barred().size());
    const auto add_exact = [&](const Column& column) {
        list.push_back({column.job, column.place, column.offset.to_double(),
                        std::min((column.cost / target).to_double(), tuning::cost_cap)});
    };
    for (const JobColumns& own : columns) {
        if (is_in_range) {
            const auto first = list.insert(list.end(), own.rough.begin(), own.rough.end());
            for (ColumnIn<double>& column : std::span(first, list.end())) {
                column.cost = std::min(column.cost * scale, tuning::cost_cap);
            }
        } else {
            std::ranges::for_each(own.exact, add_exact);
        }
    }
    std::ranges::for_each(variables.barred(), add_exact);
    return list;
}

Rational in_units(double x, const Rational& unit) {
    return std::abs(x) < tuning::least_multiplier ? 0 : Rational::from_double(x) * unit;
}

} // namespace

Relaxation relax_roughly(Rows rows, std::span<const JobColumns> columns, const Relaxation& start,
                         const Rational& target, const Budget& budget) {
    const Variables variables(rows, columns, start.basis);
    DualSimplex<double> simplex(rows, rough_columns(columns, variables, target), variables.allowed());
    DualSimplex<double>::Start from{.basis = variables.start()};
    if (start.tableau && start.tableau->pivots < tuning::pivots_per_tableau * rows.count()) {
        from.tableau = start.tableau.get();
    }
    // The duals are in multiples of the old target. Scaling them up to a much lower one would scale up their noise.
    if (const double growth = (start.unit / target).to_double(); growth < tuning::most_dual_growth) {
        std::ranges::transform(start.duals, std::back_inserter(from.duals), [&](double x) { return x * growth; });
    }
    const double gap = 1 - (start.value / target).to_double();
    const double margin = std::clamp(gap * tuning::margin_share, tuning::least_margin, tuning::most_margin);
    const Outcome outcome = simplex.solve(std::move(from), 1 + margin, 1 + (2 * margin), budget);
    const auto is_finite = [](double x) { return std::isfinite(x); };
    if (!is_finite(simplex.value()) || !std::ranges::all_of(simplex.duals(), is_finite)) {
        return {};
    }
    Relaxation result{.outcome = outcome,
                      .value = in_units(simplex.value(), target),
                      .basis = variables.basis(simplex, [](double x) { return x > tuning::least_share ? x : 0; }),
                      .duals = simplex.duals(),
                      .unit = target};
    result.tableau = std::make_shared<const Tableau<double>>(std::move(simplex).tableau());
    return result;
}

Relaxation relax_exactly(Rows rows, std::span<const JobColumns> columns, const Basis& start, const Rational& target,
                         const Budget& budget) {
    const Variables variables(rows, columns, start);
    std::vector<Column> list;
    for (const JobColumns& own : columns) {
        list.insert(list.end(), own.exact.begin(), own.exact.end());
    }
    list.insert(list.end(), variables.barred().begin(), variables.barred().end());
    DualSimplex<Rational> simplex(rows, std::move(list), variables.allowed());
    const Rational ceiling = target + (target / tuning::exact_margin_share);
    const Outcome outcome = simplex.solve({.basis = variables.start()}, target, ceiling, budget);
    // A share that is too small for a double must still count as used, or a split against it would be missed.
    const auto weigh = [](const Rational& x) { return x > 0 ? std::max(x.to_double(), 1e-100) : 0; };
    Relaxation result{
        .outcome = outcome, .is_exact = true, .value = simplex.value(), .basis = variables.basis(simplex, weigh)};
    for (const Rational& dual : simplex.duals()) {
        result.multipliers.push_back(-dual);
    }
    return result;
}

std::vector<Rational> take_multipliers(Relaxation& relaxation) {
    std::vector<Rational> multipliers = std::exchange(relaxation.multipliers, {});
    for (const double dual : relaxation.duals) {
        multipliers.push_back(in_units(-dual, relaxation.unit));
    }
    return multipliers;
}

OrderLeaf leaf_of(Rows rows, std::span<const Rational> multipliers, const Rational& grid) {
    assert(std::ssize(multipliers) == rows.count() && grid >= 0);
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
