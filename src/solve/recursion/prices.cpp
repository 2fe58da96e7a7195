// The linear program has a column for each time's backlog. In an agreeable order each further place that waits costs
// at least as much as the one before, so the cost of a backlog is convex, and a column for each slope expresses it.

#include "solve/recursion/prices.hpp"

#include "check/recursion.hpp"
#include "solve/search/linear_program.hpp"

#include <cmath>

namespace unitshop::detail {
namespace {

/// Adds the columns that pay for a backlog, in units of `scale`, and returns the row that ties them to it.
int add_slopes(LinearProgram& program, std::span<const Rational> waiting, const Rational& scale) {
    const LinearProgram::Entry tie{.row = program.add_row(-LinearProgram::infinity, 0), .value = -1};
    for (int from = 0, to = 1; to < std::ssize(waiting); ++to) {
        const Rational slope = waiting[to] - waiting[to - 1];
        if (to + 1 == std::ssize(waiting) || waiting[to + 1] - waiting[to] != slope) {
            program.add_column((slope / scale).to_double(), 0, to - from, {&tie, 1});
            from = to;
        }
    }
    return tie.row;
}

} // namespace

std::vector<Multiplier> backlog_prices(const Costs& costs, std::span<const int> order, const Rational& grain,
                                       const Budget& budget) {
    const int n = costs.instance().job_count();
    const int m = costs.instance().machines;
    std::vector<std::vector<Rational>> waiting; // Entry k is for the time m + k, and so are the rows k and n + k.
    Rational scale = grain;
    for (int k = 0; k < n; ++k) {
        waiting.push_back(waiting_costs(costs, order, m + k));
        scale = std::max(scale, waiting.back().back() / 1024 / m);
    }
    LinearProgram program(budget);
    for (int k = 0; k < n; ++k) {
        // The load rule at k + 1, less its backlogs before m, which are k + 1 … m − 1.
        const int first = std::min(k + 1, m);
        const int least_sum = first * (first - 1) / 2;
        program.add_row(least_sum, LinearProgram::infinity);
    }
    for (int k = 0; k < n; ++k) {
        program.add_row(-LinearProgram::infinity, k == 0 ? m : 1); // The backlog's growth.
    }
    for (int k = 0; k < n; ++k) {
        std::vector<LinearProgram::Entry> entries;
        for (int rule = k; rule < std::min(k + m, n); ++rule) {
            entries.push_back({.row = rule, .value = 1});
        }
        entries.push_back({.row = n + k, .value = 1});
        if (k + 1 < n) {
            entries.push_back({.row = n + k + 1, .value = -1});
        }
        if (!waiting[k].back().is_zero()) {
            entries.push_back({.row = add_slopes(program, waiting[k], scale), .value = 1});
        }
        program.add_column(0, 0, m - 1, entries);
    }
    program.solve();

    std::vector<Multiplier> load;
    for (int k = 0; k < n; ++k) {
        const double dual = program.duals()[k];
        const Rational grains = std::isfinite(dual) ? (Rational::from_double(dual) * scale / grain).floor() : 0;
        if (grains > 0) {
            load.push_back({.index = k + 1, .value = grains * grain});
        }
    }
    return load;
}

} // namespace unitshop::detail
