// The only file that includes Clp. It calls the simplex methods directly, as Clp's general entry point installs a
// signal handler.

#include "solve/search/linear_program.hpp"

#include <ClpDualRowDantzig.hpp>
#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>

#include <algorithm>
#include <cassert>

namespace unitshop::detail {
namespace {

class StopWhenExpired final : public ClpEventHandler {
public:
    explicit StopWhenExpired(const Budget& budget) : budget_(&budget) {}
    int event(Event which) override { return which == endOfIteration && budget_->expired() ? 0 : -1; }
    [[nodiscard]] ClpEventHandler* clone() const override { return new StopWhenExpired(*this); }

private:
    const Budget* budget_;
};

/// The rows and columns that Clp has not been given yet.
struct Additions {
    std::vector<double> row_lower;
    std::vector<double> row_upper;
    std::vector<CoinBigIndex> row_starts{0};
    std::vector<int> row_columns;
    std::vector<double> row_values;
    std::vector<double> cost;
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> rows;
    std::vector<double> values;
};

} // namespace

static_assert(LinearProgram::Basis::basic == ClpSimplex::basic);
static_assert(LinearProgram::Basis::at_lower_bound == ClpSimplex::atLowerBound);

struct LinearProgram::State {
    explicit State(const Budget& polled) : budget(&polled) {
        const StopWhenExpired handler(polled);
        clp.passInEventHandler(&handler);
        clp.setLogLevel(0);
        clp.scaling(0);
    }

    const Budget* budget;
    ClpSimplex clp;
    Additions added;
    bool is_primal_feasible = false;

    /// The model, with all additions made.
    ClpSimplex& model() {
        if (!added.row_lower.empty()) {
            clp.addRows(static_cast<int>(added.row_lower.size()), added.row_lower.data(), added.row_upper.data(),
                        added.row_starts.data(), added.row_columns.data(), added.row_values.data());
        }
        if (!added.cost.empty()) {
            clp.addColumns(static_cast<int>(added.cost.size()), added.lower.data(), added.upper.data(),
                           added.cost.data(), added.starts.data(), added.rows.data(), added.values.data());
        }
        if (!added.row_lower.empty() || !added.cost.empty()) {
            added = {};
        }
        return clp;
    }
};

LinearProgram::LinearProgram(const Budget& budget) : state_(std::make_unique<State>(budget)) {}

LinearProgram::~LinearProgram() = default;

void LinearProgram::clear() {
    state_ = std::make_unique<State>(*state_->budget);
}

int LinearProgram::add_row(double lower, double upper) {
    return add_row(lower, upper, {}, {});
}

int LinearProgram::add_row(double lower, double upper, std::span<const int> columns, std::span<const double> values) {
    assert(columns.size() == values.size());
    if (std::ranges::any_of(columns, [&](int column) { return column >= state_->clp.numberColumns(); })) {
        state_->model(); // Otherwise Clp would get the row before the column.
    }
    Additions& added = state_->added;
    added.row_lower.push_back(lower);
    added.row_upper.push_back(upper);
    added.row_columns.insert(added.row_columns.end(), columns.begin(), columns.end());
    added.row_values.insert(added.row_values.end(), values.begin(), values.end());
    added.row_starts.push_back(static_cast<CoinBigIndex>(added.row_columns.size()));
    state_->is_primal_feasible = false;
    return rows() - 1;
}

void LinearProgram::remove(std::span<const int> rows, std::span<const int> columns) {
    state_->model().deleteRows(static_cast<int>(rows.size()), rows.data());
    state_->clp.deleteColumns(static_cast<int>(columns.size()), columns.data());
    state_->is_primal_feasible = false;
}

int LinearProgram::add_column(double cost, double lower, double upper, std::span<const Entry> entries) {
    Additions& added = state_->added;
    added.cost.push_back(cost);
    added.lower.push_back(lower);
    added.upper.push_back(upper);
    for (const auto& [row, value] : entries) {
        assert(row >= 0 && row < rows());
        added.rows.push_back(row);
        added.values.push_back(value);
    }
    added.starts.push_back(static_cast<CoinBigIndex>(added.rows.size()));
    return columns() - 1;
}

int LinearProgram::rows() const {
    return state_->clp.numberRows() + static_cast<int>(state_->added.row_lower.size());
}

int LinearProgram::columns() const {
    return state_->clp.numberColumns() + static_cast<int>(state_->added.cost.size());
}

void LinearProgram::set_column_bounds(int column, double lower, double upper) {
    state_->model().setColumnBounds(column, lower, upper);
    state_->is_primal_feasible = false;
}

void LinearProgram::set_cost(int column, double cost) {
    state_->model().setObjectiveCoefficient(column, cost);
}

LinearProgram::Outcome LinearProgram::solve(int max_pivots) {
    ClpSimplex& clp = state_->model();
    clp.setMaximumIterations(max_pivots);
    if (state_->is_primal_feasible) {
        clp.primal();
    } else {
        clp.dual();
    }
    pivots_ += clp.numberIterations();
    state_->is_primal_feasible = clp.isProvenOptimal();
    if (clp.isProvenOptimal()) {
        return Outcome::optimal;
    }
    return clp.isProvenPrimalInfeasible() ? Outcome::infeasible : Outcome::unfinished;
}

void LinearProgram::expect_ties() {
    constexpr int from_the_start = 50;
    state_->clp.setPerturbation(from_the_start);
}

void LinearProgram::expect_short_solves() {
    constexpr unsigned no_matrix_checks = 128;
    constexpr unsigned no_final_factorisation = 2048;
    constexpr unsigned fewer_optimality_checks = 4096;
    state_->clp.setSpecialOptions(no_matrix_checks | no_final_factorisation | fewer_optimality_checks);
    ClpDualRowDantzig plain_pricing;
    state_->clp.setDualRowPivotAlgorithm(plain_pricing);
}

double LinearProgram::objective() const {
    return state_->clp.objectiveValue();
}

std::span<const double> LinearProgram::values() const {
    return {state_->clp.getColSolution(), static_cast<std::size_t>(state_->clp.numberColumns())};
}

std::span<const double> LinearProgram::duals() const {
    return {state_->clp.getRowPrice(), static_cast<std::size_t>(state_->clp.numberRows())};
}

std::span<const double> LinearProgram::reduced_costs() const {
    return {state_->clp.getReducedCost(), static_cast<std::size_t>(state_->clp.numberColumns())};
}

LinearProgram::Basis LinearProgram::basis() const {
    const ClpSimplex& clp = state_->clp;
    Basis basis;
    if (clp.statusExists()) {
        for (int column = 0; column < clp.numberColumns(); ++column) {
            basis.columns.push_back(static_cast<unsigned char>(clp.getColumnStatus(column)));
        }
        for (int row = 0; row < clp.numberRows(); ++row) {
            basis.rows.push_back(static_cast<unsigned char>(clp.getRowStatus(row)));
        }
    }
    return basis;
}

void LinearProgram::set_basis(const Basis& basis) {
    ClpSimplex& clp = state_->model();
    assert(std::ssize(basis.columns) <= columns() && std::ssize(basis.rows) <= rows());
    clp.createStatus(); // Every row is basic, and every column at its lower bound.
    for (int column = 0; column < std::ssize(basis.columns); ++column) {
        clp.setColumnStatus(column, static_cast<ClpSimplex::Status>(basis.columns[column]));
    }
    for (int row = 0; row < std::ssize(basis.rows); ++row) {
        clp.setRowStatus(row, static_cast<ClpSimplex::Status>(basis.rows[row]));
    }
    state_->is_primal_feasible = false;
}

} // namespace unitshop::detail
