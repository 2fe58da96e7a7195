#include "plain_bounds.hpp"

#include <unitshop/costs.hpp>
#include <unitshop/testkit/enumerator.hpp>

#include <algorithm>
#include <map>

namespace unitshop::test {

using namespace testkit;
namespace {

template <class Weight> Rational weighted(const std::vector<Multiplier>& multipliers, Weight weight) {
    Rational sum;
    for (const auto& [index, value] : multipliers) {
        sum += value * Rational(weight(index));
    }
    return sum;
}

/// The ranges (after, until] of a case, by the kind of split and its job or time.
using Case = std::map<std::pair<std::size_t, int>, std::pair<Rational, Rational>>;
constexpr std::size_t by_time = 1;
constexpr std::size_t by_count = 2;
constexpr std::size_t by_place = 2;

class PlainBound {
public:
    explicit PlainBound(const Instance& given)
        : instance_(&given), costs_(given), n_(given.job_count()), m_(given.machines) {}

    Real operator()(const BlockCertificate& block) const {
        Real sum;
        for (int i = 0; i < n_; ++i) {
            sum += plain_cost(*instance_, block.order[i], ((i / m_) + 1) * m_);
        }
        return sum;
    }

    Real operator()(const AssignmentCertificate& assignment) const {
        Real sum;
        for (int job = 0; job < n_; ++job) {
            std::vector<Real> options;
            options.reserve(assignment.prices.size());
            for (const Rational& price : assignment.prices) {
                options.push_back(plain_cost(*instance_, job, (options.size() + 1) * m_) + price);
            }
            sum += std::ranges::min(options);
        }
        for (const Rational& price : assignment.prices) {
            sum -= price * m_;
        }
        return sum;
    }

    Real operator()(const WindowCertificate& windows) const {
        Real sum;
        for (int i = 1; i <= n_; ++i) {
            Real cover;
            for (int window = std::max(i, m_ + 1); window <= std::min(i + m_ - 1, n_); ++window) {
                cover += windows.multipliers[window - m_ - 1];
            }
            const int job = windows.order[i - 1];
            const Rational& c = windows.anchors[i - 1];
            const auto f = [&](const Rational& time) { return plain_cost(*instance_, job, time); };
            const Real left = instance_->has_integer_times() ? f(c) - f(c - 1) : costs_.left_slope(job, c);
            const Real right = instance_->has_integer_times() ? f(c + 1) - f(c) : costs_.right_slope(job, c);
            sum += f(c) - (cover * c) - (std::max<Real>(left - cover, 0) * (c - std::max(i, m_))) -
                   (std::max<Real>(cover - right, 0) * (i + m_ - 1 - c));
            sum += i > m_ ? windows.multipliers[i - m_ - 1] * i * m_ : Real();
        }
        return sum;
    }

    Real operator()(const LoadTree& tree) const {
        Case root = all_times();
        for (int t = m_; t < n_ + m_; ++t) {
            root[{by_count, t}] = {-1, n_};
        }
        auto next = tree.nodes.begin();
        const Rational least = walk(tree, next, root).value();
        return tree.unit ? -((-least / *tree.unit).floor() * *tree.unit) : least;
    }

    Real operator()(const OrderTree& tree) const {
        Case root = all_times();
        for (int job = 0; job < n_; ++job) {
            root[{by_place, job}] = {0, n_};
        }
        auto next = tree.nodes.begin();
        return walk(tree, next, root).value();
    }

private:
    [[nodiscard]] Case all_times() const {
        Case root;
        for (int job = 0; job < n_; ++job) {
            root[{by_time, job}] = {m_ - 1, n_ + m_ - 1};
        }
        return root;
    }

    template <class Tree, class Iterator>
    std::optional<Rational> walk(const Tree& tree, Iterator& next, const Case& whole) const {
        const auto& node = *next++;
        if (node.index() == 0) {
            return leaf(tree, std::get<0>(node), whole);
        }
        const auto subject_and_value = [](const auto& split) {
            const auto& [subject, at] = split;
            return std::pair<int, Rational>(subject, at);
        };
        const auto [subject, at] =
            node.index() == 1 ? subject_and_value(std::get<1>(node)) : subject_and_value(std::get<2>(node));
        const std::pair key{node.index(), subject};
        Case first = whole;
        Case second = whole;
        first[key].second = std::min(first[key].second, at);
        second[key].first = std::max(second[key].first, at);
        const auto a = walk(tree, next, first);
        const auto b = walk(tree, next, second);
        return a && b ? std::min(a, b) : std::max(a, b);
    }

    /// What `job` has at time c in the combination of load rules, pace rules and cuts that a leaf or a cut lists.
    template <class Lists>
    [[nodiscard]] Rational share(const LoadTree& tree, const Lists& lists, int job, const Rational& c) const {
        return weighted(lists.load, [&](int t) { return std::clamp<Rational>(t + m_ - c, 0, m_); }) -
               weighted(lists.pace, [&](int t) { return c <= t ? 1 : 0; }) + weighted(lists.cuts, [&](int k) {
                   const LoadCut& cut = tree.cuts[k - 1];
                   const Rational own = weighted(cut.shifts, [&](int other) { return other == job ? 1 : 0; });
                   return (share(tree, cut, job, c) + cut.shift + own).floor();
               });
    }

    /// What the shares of that combination may add up to.
    template <class Lists> [[nodiscard]] Rational limit(const LoadTree& tree, const Lists& lists) const {
        return weighted(lists.load, [&](int t) { return m_ * t; }) -
               weighted(lists.pace, [&](int t) { return t - m_ + 1; }) + weighted(lists.cuts, [&](int k) {
                   const LoadCut& cut = tree.cuts[k - 1];
                   const Rational own = weighted(cut.shifts, [](int /*job*/) { return 1; });
                   return (limit(tree, cut) + (cut.shift * n_) + own).floor();
               });
    }

    [[nodiscard]] std::optional<Rational> leaf(const LoadTree& tree, const LoadLeaf& leaf, const Case& ranges) const {
        Rational sum = weighted(leaf.least, [&](int t) { return ranges.at({by_count, t}).first + 1; }) -
                       weighted(leaf.most, [&](int t) { return ranges.at({by_count, t}).second; }) - limit(tree, leaf);
        for (int job = 0; job < n_; ++job) {
            std::vector<Rational> options;
            for (Rational c = ranges.at({by_time, job}).first + 1; c <= ranges.at({by_time, job}).second; c += 1) {
                const auto is_done = [&](int t) { return c <= t ? 1 : 0; };
                options.push_back(plain_cost(*instance_, job, c).rational_part() + weighted(leaf.most, is_done) -
                                  weighted(leaf.least, is_done) + share(tree, leaf, job, c));
            }
            sum += std::ranges::min(options);
        }
        return sum;
    }

    /// Applies the dominance rule until nothing changes.
    void narrow(const std::vector<int>& order, Case& ranges) const {
        for (Case before; before != ranges;) {
            before = ranges;
            for (auto a = order.begin(); a != order.end(); ++a) {
                for (auto b = a + 1; b != order.end(); ++b) {
                    for (const auto& [kind, gap] : {std::pair{by_place, 1}, {by_time, 0}}) {
                        auto& earlier = ranges[{kind, *a}];
                        auto& later = ranges[{kind, *b}];
                        if (costs_.may_precede(*a, *b)) {
                            later.first = std::max(later.first, earlier.first + gap);
                            earlier.second = std::min(earlier.second, later.second - gap);
                        }
                    }
                }
            }
        }
    }

    /// Adds the values of cost − slope·c at which its infimum over the times of `range` in `place` can lie.
    void add_candidates(std::vector<Rational>& values, const Curve& curve, const Rational& slope, const Rational& price,
                        const std::pair<Rational, Rational>& range, int place) const {
        const Rational low = std::max<Rational>(range.first, std::max(place, m_));
        const Rational high = std::min<Rational>(range.second, place + m_ - 1);
        std::vector<Rational> points = curve.breakpoints();
        points.insert(points.end(), {low, high});
        for (const Quadratic& piece : curve.pieces()) {
            points.push_back(piece.square.is_zero() ? low : (slope - piece.linear) / (piece.square * 2));
        }
        for (const Rational& c : points) {
            if (low <= c && c <= high && c > range.first) {
                values.push_back(curve(c) - (slope * c) + price);
            }
            if (low <= c && c < high) {
                values.push_back(curve.pieces()[curve.piece_after(c)](c) - (slope * c) + price);
            }
        }
    }

    [[nodiscard]] std::optional<Rational> leaf(const OrderTree& tree, const OrderLeaf& leaf, Case ranges) const {
        narrow(tree.order, ranges);
        Rational sum = weighted(leaf.windows, [&](int window) { return window * m_; }) -
                       weighted(leaf.prices, [](int /*place*/) { return 1; });
        for (int job = 0; job < n_; ++job) {
            std::vector<Rational> values;
            for (int i = 1; i <= n_; ++i) {
                const Rational slope =
                    weighted(leaf.windows, [&](int window) { return window - m_ < i && i <= window ? 1 : 0; }) +
                    weighted(leaf.sorted, [&](int k) { return (k == i - 1 ? 1 : 0) - (k == i ? 1 : 0); });
                if (ranges[{by_place, job}].first < i && i <= ranges[{by_place, job}].second) {
                    add_candidates(values, costs_.curve(job), slope,
                                   weighted(leaf.prices, [&](int k) { return k == i ? 1 : 0; }), ranges[{by_time, job}],
                                   i);
                }
            }
            if (values.empty()) {
                return std::nullopt;
            }
            sum += std::ranges::min(values);
        }
        return sum;
    }

    const Instance* instance_;
    Costs costs_;
    int n_;
    int m_;
};

} // namespace

Real plain_bound(const Instance& instance, const Certificate& certificate) {
    return std::visit(PlainBound(instance), certificate);
}

} // namespace unitshop::test
