#include "solve/order_search/bounder.hpp"
#include "solve/order_search/branching.hpp"
#include "solve/order_search/rounding.hpp"
#include "solve/order_search/timing.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <cassert>
#include <utility>

namespace unitshop::detail::order_search {
namespace {

/// Inserts `time` into an increasing list, and tells whether it was new.
bool insert(std::vector<Rational>& times, const Rational& time) {
    const auto at = std::ranges::lower_bound(times, time);
    const bool is_new = at == times.end() || *at != time;
    if (is_new) {
        times.insert(at, time);
    }
    return is_new;
}

std::vector<Curve> curves_of(const Costs& costs) {
    std::vector<Curve> curves;
    curves.reserve(costs.instance().jobs.size());
    for (int job = 0; job < costs.instance().job_count(); ++job) {
        curves.push_back(costs.curve(job));
    }
    return curves;
}

} // namespace

std::size_t Case::bytes() const {
    const Basis& basis = relaxation.basis;
    std::size_t total = sizeof(Case) + (ranges.size() * sizeof(JobRanges)) + (basis.rows.size() * sizeof(int)) +
                        (relaxation.duals.size() * sizeof(double));
    for (const Share& share : basis.shares) {
        total += sizeof(Share) + heap_bytes(share.column.offset) + heap_bytes(share.column.cost);
    }
    for (const Rational& time : std::views::join(*tangents)) {
        total += sizeof(Rational) + heap_bytes(time);
    }
    return total;
}

Bounder::Bounder(const Costs& costs, std::span<const int> order, std::vector<Rational> first, const Budget& budget)
    : budget_(&budget), rows_{.n = costs.instance().job_count(), .m = costs.instance().machines}, cases_(costs, order),
      curves_(curves_of(costs)), is_convex_and_linear_(costs.is_convex() && are_linear(curves_)),
      has_steps_(are_steps(curves_)), columns_(curves_, rows_.m), best_(std::move(first)),
      tried_(tuning::remembered_orders) {
    assert(std::ssize(best_) == rows_.n && !deadline_violation(best_, rows_.m));
    for (const Curve& curve : curves_) {
        cost_at_m_ += curve(rows_.m);
    }
    target_ = cost_of(best_);
}

Rational Bounder::cost_of(std::span<const Rational> times) const {
    Rational cost = -cost_at_m_;
    for (int job = 0; job < rows_.n; ++job) {
        cost += curves_[job](times[job]);
    }
    return cost;
}

void Bounder::offer(const std::vector<Rational>& times) {
    assert(!deadline_violation(times, rows_.m));
    if (Rational cost = cost_of(times); cost < target_) {
        best_ = times;
        target_ = std::move(cost);
        rivals_.clear();
        ++improvements_;
    }
}

void Bounder::relax(Case& part, Arithmetic arithmetic) {
    assert(target_ > 0); // Otherwise every case is closed.
    if (budget_->expired()) {
        return; // Even listing the columns of a large case takes long.
    }
    const std::vector<JobColumns> columns = columns_.of(part.ranges, *part.tangents);
    if (columns.empty()) {
        part.relaxation = {.outcome = Outcome::cut_off, .is_exact = true, .value = target_};
        return;
    }
    if (arithmetic == Arithmetic::rough) {
        Relaxation rough = relax_roughly(rows_, columns, part.relaxation, target_, *budget_);
        if (rough.outcome != Outcome::unfinished || budget_->expired()) {
            part.relaxation = std::move(rough);
            return;
        }
    }
    part.relaxation = relax_exactly(rows_, columns, part.relaxation.basis, target_, *budget_);
}

Proof Bounder::proof(const OrderCase& ranges, OrderLeaf leaf) const {
    const std::optional<Rational> bound = cases_.bound(leaf, ranges);
    return {.leaf = std::move(leaf), .bound = bound ? *bound - cost_at_m_ : target_};
}

// Rounding the multipliers to a grid costs the bound about n grid steps. A case that is past the target by some margin
// can afford to lose that margin, and an open one a small part of its gap. The checker's formula has the last word.
Proof Bounder::prove(Case& part) const {
    const std::vector<Rational> multipliers = take_multipliers(part.relaxation);
    if (multipliers.empty()) {
        return proof(part.ranges, {});
    }
    const auto rounded = [&](const Rational& size, int bits) {
        return proof(part.ranges, leaf_of(rows_, multipliers, power_of_two(magnitude(size) - bits)));
    };
    if (gap(part) > 0) {
        return rounded(gap(part) / rows_.n, tuning::open_bits);
    }
    const Rational margin = -gap(part);
    if (part.relaxation.is_exact ? margin > 0 : margin * (1 << tuning::finest_bits) > target_) {
        for (const int bits : tuning::closing_bits) {
            if (Proof found = rounded(margin / rows_.n, bits); found.bound >= target_) {
                return found;
            }
        }
    }
    Proof found = part.relaxation.is_exact ? proof(part.ranges, leaf_of(rows_, multipliers, 0))
                                           : rounded(target_, tuning::finest_bits);
    assert(!part.relaxation.is_exact || found.bound >= target_); // Or the search would not end.
    return found;
}

// Along one tangent a cost looks linear, so the relaxation could slide the job away from `time` and underrate its cost.
// Two more tangents flank it, at a distance d. Between them a cost a·x² is underrated by a·d²/4 at most, which is
// about gap/256. They are needed only once the gap is below a, as the grid's tangents are close enough until then.
bool Bounder::add_tangents(Case& part, std::span<const Rational> times, bool flank_old_ones) const {
    Tangents tangents = *part.tangents;
    bool changed = false;
    for (int job = 0; job < rows_.n; ++job) {
        const Curve& curve = curves_[job];
        const Rational& time = times[job];
        const Rational& square =
            std::max(curve.pieces()[curve.piece_at(time)].square, curve.pieces()[curve.piece_after(time)].square);
        if (square <= 0) {
            continue;
        }
        const bool is_new = !(time * tangents_per_unit(rows_.m)).is_integer() && insert(tangents[job], time);
        changed = changed || is_new;
        if ((is_new || flank_old_ones) && gap(part) > 0 && gap(part) < square) {
            const Rational distance = power_of_two((magnitude(gap(part) / square) / 2) - tuning::flank_bits);
            changed = insert(tangents[job], time - distance) || changed;
            changed = insert(tangents[job], time + distance) || changed;
        }
    }
    if (changed) {
        part.tangents = std::make_shared<const Tangents>(std::move(tangents));
    }
    return changed;
}

bool Bounder::add_tangents_at_best(Case& part) const {
    if (part.best_seen == improvements_ && gap(part) * tuning::gap_shrink > part.gap_seen) {
        return false;
    }
    part.best_seen = improvements_;
    part.gap_seen = gap(part);
    bool changed = add_tangents(part, best_, true);
    for (const std::vector<Rational>& rival : rivals_) {
        changed = add_tangents(part, rival, true) || changed;
    }
    return changed;
}

bool Bounder::add_tangents_at_solution(Case& part) const {
    assert(gap(part) > 0);
    const Rational noticeable = gap(part) / (rows_.n * tuning::tangent_error_share);
    Tangents tangents = *part.tangents;
    bool changed = false;
    double error = 0; // As a share of the gap.
    for (const auto& [column, weight] : part.relaxation.basis.shares) {
        const Curve& curve = curves_[column.job];
        const Rational time = column.time();
        if (weight <= 0 || curve.pieces()[curve.piece_at(time)].square <= 0) {
            continue;
        }
        if (const Rational missed = curve(time) - curve(rows_.m) - column.cost; missed > noticeable) {
            error += weight * (missed / gap(part)).to_double();
            const Rational near = (time * tuning::tangent_steps).floor() / tuning::tangent_steps;
            const bool is_on_grid = (near * tangents_per_unit(rows_.m)).is_integer();
            changed = (!is_on_grid && insert(tangents[column.job], near)) || changed;
        }
    }
    if (!changed || error * tuning::tangent_error_share < 1) {
        return false;
    }
    part.tangents = std::make_shared<const Tangents>(std::move(tangents));
    return true;
}

void Bounder::try_order_of(const Case& part) {
    if (has_steps_) {
        offer(rounded_to_steps(curves_, rows_.m, part.relaxation.basis));
        return;
    }
    std::vector<Position> positions = positions_in(part.relaxation.basis, rows_.n);
    if (!part.relaxation.is_exact) {
        // Exact timing is dear, so the order is first tried in doubles.
        // Where a cost is not convex, an exchange could move its job out of the case's times. Where tangents underrate
        // it, exchanges yield many orders that only seem to beat the target, and each would be timed exactly.
        if (is_convex_and_linear_) {
            exchange_at_mean_times(positions, curves_, part.relaxation.basis, *budget_);
        }
        OrderCase fixed = part.ranges;
        for (int k = 0; k < rows_.n; ++k) {
            fixed[positions[k].job].places = {.after = k, .until = k + 1};
        }
        const std::vector<JobColumns> columns = columns_.of(fixed, *part.tangents);
        if (columns.empty()) {
            return;
        }
        const Relaxation trial = relax_roughly(rows_, columns, {}, target_, *budget_);
        if (trial.outcome != Outcome::optimal || is_noise(target_ - trial.value)) {
            return;
        }
        positions = positions_in(trial.basis, rows_.n);
    }
    // Many cases round to the same order and pieces, which need timing only once. A collision loses a try, not a proof.
    std::size_t hash = 0;
    std::vector<Rational> means(rows_.n);
    for (const Position& position : positions) {
        hash = (((hash * 1'000'003) + position.job + 1) * 10'007) + piece_of(curves_[position.job], position);
        means[position.job] = position.time;
    }
    const bool is_promising =
        part.relaxation.is_exact || (cost_of(means) - target_) * tuning::promising_share < target_;
    if (is_promising && std::exchange(tried_[hash % tried_.size()], hash) != hash) {
        if (const auto times = best_times(curves_, rows_.m, positions, *budget_)) {
            offer(*times);
        }
    }
}

void Bounder::try_simplest_times() {
    const Rational reach = power_of_two(-tuning::snap_bits);
    std::vector<Rational> times = best_;
    for (Rational& time : times) {
        time = simplest_between(time - reach, time + reach);
    }
    if (!deadline_violation(times, rows_.m)) {
        offer(times);
    }
}

bool Bounder::add_tangents_at_order(Case& part) {
    const auto times = best_times(curves_, rows_.m, positions_in(part.relaxation.basis, rows_.n), *budget_);
    if (!times) {
        return false;
    }
    offer(*times);
    const bool changed = add_tangents(part, *times, false);
    // Other cases may hold the same tie. Splits would gain nothing there, as only these tangents close the gap.
    if (changed && std::ssize(rivals_) < tuning::most_rivals && is_noise(cost_of(*times) - target_)) {
        rivals_.push_back(*times);
        ++improvements_;
    }
    return changed;
}

} // namespace unitshop::detail::order_search
