#include "solve/order_search/branching.hpp"
#include "solve/order_search/numbers.hpp"

#include <algorithm>

namespace unitshop::detail::order_search {
namespace {

using Shares = std::vector<const Share*>;

std::vector<Shares> used_by_job(const Basis& basis, int jobs) {
    std::vector<Shares> used(jobs);
    for (const Share& share : basis.shares) {
        if (share.weight > 0) {
            used[share.column.job].push_back(&share);
        }
    }
    return used;
}

Position position_of(int job, const Shares& shares) {
    if (shares.empty()) {
        return {.job = job}; // Only a failure of floating point loses a job.
    }
    Position position{.job = job, .earliest = shares[0]->column.time(), .latest = shares[0]->column.time()};
    double time = 0;
    for (const Share* share : shares) {
        position.place += share->weight * share->column.place;
        position.earliest = std::min(position.earliest, share->column.time());
        position.latest = std::max(position.latest, share->column.time());
        time += share->weight * share->column.time().to_double();
    }
    constexpr int steps = 1 << 16;
    position.time = std::clamp(Rational(std::llround(time * steps), steps), position.earliest, position.latest);
    return position;
}

void add_place_splits(std::vector<Split>& splits, int job, Shares shares) {
    std::ranges::stable_sort(shares, {}, [](const Share* share) { return share->column.place; });
    double below = 0;
    for (std::size_t k = 1; k < shares.size(); ++k) {
        below += shares[k - 1]->weight;
        const int early = shares[k - 1]->column.place;
        const int late = shares[k]->column.place;
        if (early < late) { // Halfway, so that each side moves the job far: places 2 and 6 give "at most 3".
            splits.push_back({.job = job, .at = (early + late - 1) / 2, .below = below});
        }
    }
}

/// Where to split a chord under a concave piece. A chord is exact only at its ends, so every optimal time must become
/// an end. Halving alone would never hit 1/3. But once a chord around p/q is shorter than 1/q², p/q is the simplest
/// fraction in it, and the split is made there.
Rational chord_split(const Rational& from, const Rational& to, const Rational& best) {
    if (from < best && best < to) {
        return best;
    }
    const Rational simplest = simplest_between(from, to);
    return pow(simplest.denominator(), 2) * (to - from) < 1 ? simplest : (from + to) / 2;
}

void add_time_splits(std::vector<Split>& splits, int job, const Shares& shares, const Curve& curve, const Range& times,
                     const Rational& best) {
    const Position position = position_of(job, shares);
    const Rational& from = position.earliest;
    const Rational& to = position.latest;
    if (from == to) {
        return;
    }
    const auto add = [&](Split::Kind kind, const Rational& at) {
        double below = 0;
        for (const Share* share : shares) {
            below += share->column.time() <= at ? share->weight : 0;
        }
        splits.push_back({.kind = kind, .job = job, .at = at, .below = below, .width = to - from});
    };

    // The relaxation underrates a spread job only where its cost is not convex: across a jump or a concave bend, which
    // are the `breaks`, or else along a chord.
    const std::size_t first = curve.piece_after(from);
    std::vector<Rational> breaks;
    if (from > times.after && curve(from) != curve.pieces()[first](from)) {
        breaks.push_back(from);
    }
    for (std::size_t k = first; k < curve.piece_at(to); ++k) {
        if (!joins_convexly(curve, k)) {
            breaks.push_back(curve.breakpoints()[k]);
        }
    }
    if (!breaks.empty()) {
        // The two on either side of the mean time.
        const auto next = std::ranges::lower_bound(breaks, position.time);
        if (next != breaks.begin()) {
            add(Split::Kind::breakpoint, *std::prev(next));
        }
        if (next != breaks.end()) {
            add(Split::Kind::breakpoint, *next);
        }
    } else if (curve.pieces()[first].square < 0) {
        add(Split::Kind::concave, chord_split(from, to, best));
    }
}

/// How much of the job each side of `split` moves.
Gains moved(const Split& split) {
    return {std::max(1 - split.below, 0.01), std::max(split.below, 0.01)};
}

} // namespace

OrderCase Split::side(OrderCase ranges, int which) const {
    Range& range = kind == Kind::place ? ranges[job].places : ranges[job].times;
    (which == 0 ? range.until : range.after) = at;
    return ranges;
}

OrderTree::Node Split::node() const {
    if (kind == Kind::place) {
        return PlaceSplit{.job = job, .at_most = whole(at)};
    }
    return TimeSplit{.job = job, .at_most = at};
}

std::vector<Position> positions_in(const Basis& basis, int jobs) {
    std::vector<Position> positions;
    for (const Shares& shares : used_by_job(basis, jobs)) {
        positions.push_back(position_of(static_cast<int>(positions.size()), shares));
    }
    std::ranges::stable_sort(positions, {}, &Position::place);
    return positions;
}

std::vector<Split> splits_against(const Basis& basis, const OrderCase& ranges, std::span<const Curve> curves,
                                  std::span<const Rational> best) {
    const std::vector<Shares> used = used_by_job(basis, static_cast<int>(ranges.size()));
    std::vector<Split> splits;
    for (int job = 0; job < std::ssize(used); ++job) {
        add_place_splits(splits, job, used[job]);
        add_time_splits(splits, job, used[job], curves[job], ranges[job].times, best[job]);
    }
    return splits;
}

double merit(const Gains& gains) {
    return (gains[0] + tuning::least_gain) * (gains[1] + tuning::least_gain);
}

History::Key History::key(const Split& split) {
    return {split.kind, split.job, whole(split.at)};
}

History::Entry History::entry(const Split& split) const {
    const auto found = entries_.find(key(split));
    return found == entries_.end() ? Entry{} : found->second;
}

void History::record(const Split& split, const Gains& gains) {
    for (Entry* entry : {&entries_[key(split)], &all_}) {
        for (const int side : {0, 1}) {
            entry->total[side] += gains[side] / std::max(moved(split)[side], 0.1);
        }
        ++entry->trials;
    }
}

void History::rank(std::vector<Split>& splits) const {
    std::ranges::stable_sort(splits, std::greater{}, [&](const Split& split) {
        const Entry own = entry(split);
        const auto& [total, trials] = own.trials > 0 ? own : all_;
        const Gains amounts = moved(split);
        return merit({total[0] / trials * amounts[0], total[1] / trials * amounts[1]});
    });
}

} // namespace unitshop::detail::order_search
