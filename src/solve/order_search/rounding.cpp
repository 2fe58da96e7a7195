#include "solve/order_search/rounding.hpp"
#include "solve/start/first_answer.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <iterator>

namespace unitshop::detail::order_search {
namespace {

/// A time by which a job would like to complete: the end of a step of its cost.
struct Wish {
    int job;
    Rational time;
    double share;    ///< How much of the job the relaxation completes by then, in multiples of tuning::same_share.
    Rational saving; ///< Against completing at the horizon. It decides between equal shares.
};

/// Completion times in increasing order, which can be met.
class FeasibleTimes {
public:
    FeasibleTimes(int jobs, int machines, const Rational& horizon) : sorted_(jobs, horizon), m_(machines) {}

    /// Replaces the time `from` by the earlier `to`, if all can still be met. Tells whether it did.
    bool try_advance(const Rational& from, const Rational& to) {
        std::vector<Rational> sorted = sorted_;
        const auto old = std::ranges::lower_bound(sorted, from);
        assert(to < from && old != sorted.end() && *old == from);
        *old = to;
        std::rotate(std::upper_bound(sorted.begin(), old, to), old, old + 1);
        if (deadline_violation(sorted, m_)) {
            return false;
        }
        sorted_ = std::move(sorted);
        return true;
    }

private:
    std::vector<Rational> sorted_;
    int m_;
};

} // namespace

void exchange_at_mean_times(std::vector<Position>& positions, std::span<const Curve> curves, const Basis& basis,
                            const Budget& budget) {
    const auto n = static_cast<int>(curves.size());
    std::vector<double> offsets(n + 1);
    for (const auto& [column, weight] : basis.shares) {
        offsets[column.place] += weight * column.offset.to_double();
    }
    std::vector<Rational> times;
    std::vector<int> order;
    for (int place = 1; place <= n; ++place) {
        order.push_back(place - 1);
        times.push_back(place +
                        Rational(std::llround(offsets[place] * tuning::mean_time_steps), tuning::mean_time_steps));
    }
    const auto cost = [&](int index, const Rational& time) { return curves[positions[index].job](time); };
    for (int round = 0; round < tuning::exchange_rounds && exchange_jobs(cost, times, order, n - 1, budget);) {
        ++round;
    }
    std::vector<Position> exchanged;
    std::ranges::transform(order, std::back_inserter(exchanged), [&](int index) { return positions[index]; });
    positions = std::move(exchanged);
}

bool are_linear(std::span<const Curve> curves) {
    return std::ranges::all_of(curves, [](const Curve& curve) {
        return std::ranges::all_of(curve.pieces(), &Rational::is_zero, &Quadratic::square);
    });
}

bool are_steps(std::span<const Curve> curves) {
    return are_linear(curves) && std::ranges::all_of(curves, [](const Curve& curve) {
               return std::ranges::all_of(curve.pieces(), &Rational::is_zero, &Quadratic::linear);
           });
}

std::vector<Rational> rounded_to_steps(std::span<const Curve> curves, int machines, const Basis& basis) {
    const auto n = static_cast<int>(curves.size());
    const Rational horizon = latest_completion(n, machines);
    std::vector<std::vector<const Share*>> shares(n);
    for (const Share& share : basis.shares) {
        shares[share.column.job].push_back(&share);
    }
    std::vector<Wish> wishes;
    const auto wish = [&](int job, const Rational& time) {
        const Curve& curve = curves[job];
        const std::size_t step = curve.piece_at(time);
        if (step == curve.piece_at(horizon)) {
            return;
        }
        const Rational& end = curve.breakpoints()[step];
        const Rational rise = curve(end) - curve(machines);
        double done = 0;
        for (const Share* share : shares[job]) {
            done += share->column.cost <= rise ? share->weight : 0;
        }
        wishes.push_back({job, end, std::round(done / tuning::same_share), curve(horizon) - curve(end)});
    };
    for (int job = 0; job < n; ++job) {
        wish(job, machines);
        for (const Share* share : shares[job]) {
            if (share->weight > 0 && share->column.cost > 0) {
                wish(job, share->column.time());
            }
        }
    }
    std::ranges::stable_sort(wishes, std::greater(),
                             [](const Wish& each) { return std::tie(each.share, each.saving); });

    std::vector<Rational> by_job(n, horizon);
    FeasibleTimes granted(n, machines, horizon);
    for (const Wish& each : wishes) {
        if (each.time < by_job[each.job] && granted.try_advance(by_job[each.job], each.time)) {
            by_job[each.job] = each.time;
        }
    }
    return by_job;
}

} // namespace unitshop::detail::order_search
