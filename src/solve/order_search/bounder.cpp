#include "solve/order_search/bounder.hpp"
#include "solve/order_search/branching.hpp"
#include "solve/order_search/numbers.hpp"
#include "solve/order_search/timing.hpp"

#include <algorithm>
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

Bounder::Bounder(const Costs& costs, std::span<const int> order, std::vector<Rational> first, Interrupt interrupt)
    : interrupt_(std::move(interrupt)), rows_{.n = costs.instance().job_count(), .m = costs.instance().machines},
      cases_(costs, order), curves_(curves_of(costs)), columns_(curves_, rows_.m), best_(std::move(first)),
      tried_(4093) {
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
    if (Rational cost = cost_of(times); cost < target_) {
        best_ = times;
        target_ = std::move(cost);
        ++improvements_;
    }
}

void Bounder::relax(Case& part, Arithmetic arithmetic) {
    const std::vector<Column> columns = columns_.of(part.ranges, *part.tangents);
    if (columns.empty()) {
        part.relaxation = {.outcome = Outcome::cut_off, .is_exact = true, .value = target_};
        return;
    }
    if (arithmetic == Arithmetic::rough) {
        Relaxation rough = relax_roughly(rows_, columns, part.relaxation.basis, target_, interrupt_);
        if (rough.outcome != Outcome::unfinished || interrupt_()) {
            part.relaxation = std::move(rough);
            return;
        }
    }
    part.relaxation = relax_exactly(rows_, columns, part.relaxation.basis, target_, interrupt_);
}

Proof Bounder::proof(const OrderCase& ranges, OrderLeaf leaf) const {
    const std::optional<Rational> bound = cases_.bound(leaf, ranges);
    return {.leaf = std::move(leaf), .bound = bound ? *bound - cost_at_m_ : target_};
}

Proof Bounder::prove(Case& part) const {
    const std::vector<Rational> multipliers = std::exchange(part.relaxation.multipliers, {});
    if (multipliers.empty()) {
        return proof(part.ranges, {});
    }
    const auto rounded = [&](const Rational& grid) { return proof(part.ranges, leaf_of(rows_, multipliers, grid)); };
    const Rational margin = -gap(part);
    if (margin < 0) {
        return rounded(power_of_two(magnitude(-margin / rows_.n) - 8));
    }
    for (const int halvings : {0, 4, 10}) {
        if (margin > 0 && (part.relaxation.is_exact || margin * (1 << 30) > target_)) {
            if (Proof found = rounded(power_of_two(magnitude(margin / rows_.n) - halvings)); found.bound >= target_) {
                return found;
            }
        }
    }
    return part.relaxation.is_exact ? rounded(0) : rounded(power_of_two(magnitude(target_) - 30));
}

// One tangent leaves the relaxation flat around it, and lighter jobs would move a heavy one there for nothing. So it
// gets a flanking pair, close enough that the error between them is small beside the gap.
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
            const Rational distance = power_of_two((magnitude(gap(part) / square) / 2) - 3);
            changed = insert(tangents[job], time - distance) || changed;
            changed = insert(tangents[job], time + distance) || changed;
        }
    }
    if (changed) {
        part.tangents = std::make_shared<const Tangents>(std::move(tangents));
    }
    return changed;
}

bool Bounder::pin_to_best(Case& part) const {
    if (part.pinned_to == improvements_ && gap(part) * 256 > part.pinned_gap) {
        return false;
    }
    part.pinned_to = improvements_;
    part.pinned_gap = gap(part);
    return add_tangents(part, best_, true);
}

void Bounder::round(const Case& part) {
    std::vector<Position> positions = positions_in(part.relaxation.basis, rows_.n);
    if (!part.relaxation.is_exact) {
        // Exact timing is dear, so the order is first tried in doubles.
        OrderCase fixed = part.ranges;
        for (int k = 0; k < rows_.n; ++k) {
            fixed[positions[k].job].places = {.after = k, .until = k + 1};
        }
        const std::vector<Column> columns = columns_.of(fixed, *part.tangents);
        if (columns.empty()) {
            return;
        }
        const Relaxation trial = relax_roughly(rows_, columns, {}, target_, interrupt_);
        if (trial.outcome != Outcome::optimal || (target_ - trial.value) * (1 << 22) <= target_) {
            return;
        }
        positions = positions_in(trial.basis, rows_.n);
    }
    std::size_t hash = 0;
    std::vector<Rational> means(rows_.n);
    for (const Position& position : positions) {
        hash = (((hash * 1'000'003) + position.job + 1) * 10'007) + piece_of(curves_[position.job], position);
        means[position.job] = position.time;
    }
    const bool is_promising = part.relaxation.is_exact || cost_of(means) * 16 < target_ * 17;
    if (is_promising && std::exchange(tried_[hash % tried_.size()], hash) != hash) {
        if (const auto times = best_times(curves_, rows_.m, positions, interrupt_)) {
            offer(*times);
        }
    }
}

bool Bounder::settle(Case& part) {
    const auto times = best_times(curves_, rows_.m, positions_in(part.relaxation.basis, rows_.n), interrupt_);
    if (!times) {
        return false;
    }
    offer(*times);
    return add_tangents(part, *times, false);
}

} // namespace unitshop::detail::order_search
