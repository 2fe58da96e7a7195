// The linear program of a case. Its variables are:
//   x[k, c]  how many jobs of kind k pay the cost of time c
//   N(t)     how many jobs are complete by t, within the case's range
//   s(t)     N(t) − Σ x[k, c ≤ t] ≥ 0: the jobs that are complete by t but pay for a later time
//   a slack for each load rule N(t) + … + N(t + m − 1) ≤ mt
// Each row is one of these equations less the one for t − 1, so no column has more than four entries.
//
// The program never sees the jobs' costs. It gets the exact reduced costs under the best multipliers so far, in units
// of the gap that is left, and its duals are a correction to those multipliers. So each solve adds about seven correct
// digits, however large or close the costs are.

#include "solve/load_search/relaxation.hpp"
#include "solve/load_search/tuning.hpp"

#include <algorithm>
#include <cmath>

namespace unitshop::detail {
namespace {

using namespace load_tuning;

/// By index, the sum of `plus` less the sum of `minus`.
std::vector<Rational> dense(int size, std::span<const Multiplier> plus, std::span<const Multiplier> minus = {}) {
    std::vector<Rational> values(size);
    for (const auto& [index, value] : plus) {
        values[index] += value;
    }
    for (const auto& [index, value] : minus) {
        values[index] -= value;
    }
    return values;
}

} // namespace

/// Converts between exact costs and the program's.
class Relaxation::Scale {
public:
    explicit Scale(const Rational& gap) : gap_(gap), step_(gap.to_double() / scaled_gap) {}

    [[nodiscard]] double cost(const Rational& exact) const {
        // With a larger step, a cost could overflow a double and yet be below the cap.
        const double value = step_ < 1e200 ? exact.to_double() / step_ : (exact / gap_).to_double() * scaled_gap;
        return std::clamp(value, -max_cost, max_cost);
    }

    /// The new reduced cost of a column, as an integer, given its old one and the sum of its entries times the duals.
    [[nodiscard]] Rational corrected(const Rational& exact, double priced) const {
        const double given = cost(exact);
        if (!std::isfinite(priced) || (std::abs(given) < max_cost && std::abs(given - priced) < negligible)) {
            return 0;
        }
        if (const double change = priced * step_; std::abs(change) < 1e18) {
            return exact - std::llround(change);
        }
        return exact - (Rational::from_double(priced / scaled_gap) * gap_).floor();
    }

private:
    Rational gap_;
    double step_;
};

Relaxation::Relaxation(const LoadBound& bound, std::span<const int> order, std::span<const int> times,
                       const Budget& budget)
    : bound_(&bound), n_(bound.table().instance().job_count()), m_(bound.table().instance().machines),
      horizon_(bound.table().instance().horizon()), program_(budget), ranges_(bound.table().instance()),
      columns_(bound.kinds().size()), counts_(horizon_) {
    for (int row = 0; row < kind_row(0); ++row) {
        const int value = row < load_row(1) ? 0 : m_;
        program_.add_row(value, value);
    }
    for (const LoadBound::Kind& kind : bound.kinds()) {
        program_.add_row(kind.count, kind.count);
    }
    for (int t = m_; t < horizon_; ++t) {
        add_column({{time_row(t), -1}, {time_row(t + 1), 1}, {load_row(t - m_ + 1), 1}, {load_row(t + 1), -1}});
    }
    for (int t = m_; t < horizon_; ++t) {
        add_column({{time_row(t), 1}, {time_row(t + 1), -1}});
    }
    for (int t = 1; t < n_; ++t) {
        add_column({{load_row(t), 1}, {load_row(t + 1), -1}});
    }
    for (int place = 0; place < n_; ++place) {
        const int kind = bound.kind_of(order[place]);
        add_job_columns(kind, horizon_, 0); // With it, the program is feasible whenever the case is.
        add_job_columns(kind, times[place], 0);
        add_job_columns(kind, place + 1 + (m_ / 2), first_reach);
    }
    for (int t = m_; t < horizon_; ++t) {
        program_.set_column_bounds(count_column(t), 0, n_);
    }
}

int Relaxation::add_column(std::vector<LinearProgram::Entry> entries) {
    std::erase_if(entries, [](const LinearProgram::Entry& entry) { return entry.row < 0; });
    // Until `improve` gives it its cost, it stays out of the trials.
    return program_.add_column(max_cost, 0, LinearProgram::infinity, entries);
}

void Relaxation::add_job_columns(int kind, int centre, int reach) {
    std::vector<Column>& columns = columns_[kind];
    for (int time = std::max(centre - reach, m_); time <= std::min(centre + reach, horizon_); ++time) {
        const auto next = std::ranges::lower_bound(columns, time, {}, &Column::time);
        if (next == columns.end() || next->time != time) {
            columns.insert(next, {.time = time,
                                  .index = add_column({{time_row(time), 1}, {kind_row(kind), 1}}),
                                  .cost = bound_->table()(bound_->kinds()[kind].job, time)});
        }
    }
}

void Relaxation::set_ranges(const CountRanges& ranges) {
    for (int t = m_; t < horizon_; ++t) {
        if (ranges.least(t) != ranges_.least(t) || ranges.most(t) != ranges_.most(t)) {
            program_.set_column_bounds(count_column(t), ranges.least(t), ranges.most(t));
        }
    }
    ranges_ = ranges;
}

void Relaxation::set_costs(const Dual& dual, const Scale& scale) {
    for (int t = m_; t < horizon_; ++t) {
        program_.set_cost(spare_column(t), scale.cost(dual.penalties[t - m_] - dual.penalties[t + 1 - m_]));
    }
    for (std::size_t kind = 0; kind < columns_.size(); ++kind) {
        for (const auto& [time, index, cost] : columns_[kind]) {
            program_.set_cost(index, scale.cost(cost + dual.penalties[time - m_] - dual.choices[kind].value));
        }
    }
}

std::optional<LoadLeaf> Relaxation::improve(const Dual& dual, const Rational& gap, int max_pivots) {
    // The reduced cost of a slack is its load multiplier, and that of a count is `least` less `most`.
    const Scale scale(gap);
    const std::vector<Rational> load = dense(n_, dual.leaf.load);
    const std::vector<Rational> range = dense(horizon_, dual.leaf.least, dual.leaf.most);
    for (int t = 1; t < n_; ++t) {
        program_.set_cost(slack_column(t), scale.cost(load[t]));
        program_.set_cost(count_column(t + m_ - 1), scale.cost(range[t + m_ - 1]));
    }
    set_costs(dual, scale);
    if (program_.solve(max_pivots) != LinearProgram::Outcome::optimal) {
        return std::nullopt;
    }
    objective_ = program_.objective();

    const std::span<const double> values = program_.values();
    const auto price = [duals = program_.duals()](int row) { return row < 0 ? 0 : duals[row]; };
    LoadLeaf leaf;
    for (int t = 1; t < n_; ++t) {
        if (Rational value = scale.corrected(load[t], price(load_row(t)) - price(load_row(t + 1))); value > 0) {
            leaf.load.push_back({.index = t, .value = std::move(value)});
        }
    }
    for (int t = m_; t < horizon_; ++t) {
        counts_[t] =
            std::fmin(std::fmax(values[count_column(t)] - values[spare_column(t)], ranges_.least(t)), ranges_.most(t));
        const Rational value = scale.corrected(range[t], price(time_row(t + 1)) - price(time_row(t)) +
                                                             price(load_row(t - m_ + 1)) - price(load_row(t + 1)));
        if (value > 0 && ranges_.least(t) > 0) {
            leaf.least.push_back({.index = t, .value = value});
        } else if (value < 0 && ranges_.most(t) < n_) {
            leaf.most.push_back({.index = t, .value = -value});
        }
    }
    return leaf;
}

Rational Relaxation::add_columns(const Dual& dual) {
    Rational loss;
    for (int kind = 0; kind < std::ssize(columns_); ++kind) {
        Rational present = columns_[kind].back().cost;
        for (const Column& column : columns_[kind]) {
            if (Rational value = column.cost + dual.penalties[column.time - m_]; value < present) {
                present = std::move(value);
            }
        }
        if (const auto& [index, value] = dual.choices[kind]; value < present) {
            loss += (present - value) * bound_->kinds()[kind].count;
            add_job_columns(kind, m_ + index, 0);
        }
    }
    return loss;
}

double Relaxation::gain(const CountRanges& part, const LinearProgram::Basis& start) {
    set_ranges(part);
    program_.set_basis(start);
    program_.expect_short_solves();
    program_.solve(trial_pivots);
    return std::fmin(std::fmax((program_.objective() - objective_) / scaled_gap, 0), 1);
}

} // namespace unitshop::detail
