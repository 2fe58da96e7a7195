// The bound of a search tree for free preemption. A leaf takes O(n²) minimisations of a curve.

#include "check/order_cases.hpp"
#include "polyhedra/windows.hpp"

namespace unitshop::detail {
namespace {

/// The infimum of curve(x) − slope·x over the x of `range` with x ≥ earliest. Nothing if there are none.
std::optional<Rational> infimum(const Curve& curve, const Rational& slope, const Range& range,
                                const Rational& earliest) {
    if (range.after >= range.until || earliest > range.until) {
        return std::nullopt;
    }
    // A piece that only ends at `after` is outside the range, while one that ends at `earliest` is inside.
    const Rational& from = std::max(range.after, earliest);
    const std::size_t first = earliest > range.after ? curve.piece_at(from) : curve.piece_after(from);
    const std::size_t last = curve.piece_at(range.until);
    std::optional<Rational> least;
    for (std::size_t k = first; k <= last; ++k) {
        const Rational& left = k == first ? from : curve.breakpoints()[k - 1];
        const Rational& right = k == last ? range.until : curve.breakpoints()[k];
        Quadratic piece = curve.pieces()[k];
        piece.linear -= slope;
        keep_least(least, piece(left));
        keep_least(least, piece(right));
        if (piece.slope(left) < 0 && piece.slope(right) > 0) {
            keep_least(least, piece(-piece.linear / (piece.square * 2)));
        }
    }
    return least;
}

} // namespace

OrderCases::OrderCases(const Costs& costs, std::span<const int> order, const Poll& poll)
    : costs_(&costs), n_(costs.instance().job_count()), m_(costs.instance().machines),
      ranges_(n_,
              {.places = {.after = 0, .until = n_}, .times = {.after = m_ - 1, .until = costs.instance().horizon()}}) {
    for (int k = 0; k < n_; ++k) {
        for (int later = k + 1; later < std::ssize(order); ++later) {
            poll(10);
            if (costs.may_precede(order[k], order[later])) {
                dominance_.emplace_back(order[k], order[later]);
            }
        }
    }
}

// The pairs are listed by their first job's position in the order, so a range is final before it is passed on, in both
// directions.
OrderCase OrderCases::narrowed(OrderCase ranges) const {
    for (const auto& [a, b] : dominance_) {
        ranges[b].places.after = std::max(ranges[b].places.after, ranges[a].places.after + 1);
        ranges[b].times.after = std::max(ranges[b].times.after, ranges[a].times.after);
    }
    for (std::size_t k = dominance_.size(); k-- > 0;) {
        const auto& [a, b] = dominance_[k];
        ranges[a].places.until = std::min(ranges[a].places.until, ranges[b].places.until - 1);
        ranges[a].times.until = std::min(ranges[a].times.until, ranges[b].times.until);
    }
    return ranges;
}

std::optional<Rational> OrderCases::bound(const OrderLeaf& leaf, const OrderCase& ranges, const Poll& poll) const {
    const std::vector<Rational> windows = spread(leaf.windows, m_ + 1, n_, "windows");
    const std::vector<Rational> sorted = spread(leaf.sorted, 1, n_ - 1, "sorted");
    const std::vector<Rational> prices = spread(leaf.prices, 1, n_, "prices");

    Rational bound;
    std::vector<Rational> slopes(n_ + 1);
    WindowCover<Rational> cover(std::span<const Rational>(windows).subspan(std::min(m_, n_) + 1), m_);
    for (int place = 1; place <= n_; ++place) {
        bound += (windows[place] * place * m_) - prices[place];
        slopes[place] = cover.next() + sorted[place - 1] - sorted[place];
    }
    // Costs never fall, so along places with no slope and one price, the first that a job can take is its cheapest.
    std::vector<int> next_run(n_ + 1, n_ + 1);
    for (int place = n_ - 1; place >= 1; --place) {
        const bool runs_on =
            slopes[place].is_zero() && slopes[place + 1].is_zero() && prices[place] == prices[place + 1];
        next_run[place] = runs_on ? next_run[place + 1] : place + 1;
    }
    for (int job = 0; job < n_; ++job) {
        const auto& [places, times] = ranges[job];
        std::optional<Curve> curve; // Made only if it is needed, as a shape with many pieces is slow to copy.
        std::optional<Rational> cheapest;
        for (int place = 1; place <= n_; place = cheapest ? next_run[place] : place + 1) {
            if (place <= places.after || place > places.until) {
                continue;
            }
            const Range capped{.after = times.after,
                               .until = std::min<Rational>(times.until, latest_completion(place, m_))};
            const Rational earliest = earliest_completion(place, m_);
            poll(10);
            if (slopes[place].is_zero() && capped.after < earliest && earliest <= capped.until) {
                keep_least(cheapest, costs_->rational_value(job, earliest) + prices[place]);
            } else if (const auto cost = infimum(curve ? *curve : curve.emplace(costs_->curve(job)), slopes[place],
                                                 capped, earliest)) {
                keep_least(cheapest, *cost + prices[place]);
            }
        }
        if (!cheapest) {
            return std::nullopt;
        }
        bound += *cheapest;
    }
    return bound;
}

Real bound_of(const Costs& costs, const proof::OrderTree& tree, const Poll& poll) {
    if (!tree.order.empty()) {
        require_permutation(costs.instance(), tree.order);
    }
    OrderCases cases(costs, tree.order, poll);
    return least_leaf_bound(cases, tree.nodes, poll).value(); // Some case holds an optimal point.
}

} // namespace unitshop::detail
