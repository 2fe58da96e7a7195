#include "solve/order_search/columns.hpp"
#include "solve/order_search/numbers.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <iterator>

namespace unitshop::detail::order_search {
namespace {

/// The multiples of 1/`per_unit` and the `extra` times that lie between `left` and `right`, and then `right`.
std::vector<Rational> stops(const Rational& left, const Rational& right, int per_unit,
                            std::span<const Rational> extra) {
    std::vector<Rational> grid;
    const Rational step(1, per_unit);
    for (Rational time = ((left * per_unit).floor() + 1) * step; time < right; time += step) {
        grid.push_back(time);
    }
    std::vector<Rational> times;
    std::set_union(grid.begin(), grid.end(), std::ranges::upper_bound(extra, left),
                   std::ranges::lower_bound(extra, right), std::back_inserter(times));
    times.push_back(right);
    return times;
}

} // namespace

Columns::Columns(std::span<const Curve> curves, int machines)
    : curves_(curves), m_(machines), outlines_(curves.size()) {}

std::vector<Columns::Vertex> Columns::trace(const Curve& curve, const Range& times,
                                            std::span<const Rational> tangents) const {
    if (times.after >= times.until || times.until < m_) {
        return {};
    }
    const Rational least = curve(m_);
    const Rational from = std::max<Rational>(times.after, m_);
    const std::size_t first = curve.piece_after(from);
    const std::size_t last = curve.piece_at(times.until);

    // After a jump, the limit from the right matters only where the range leaves out the lower value before it.
    std::vector<Vertex> vertices{{from, times.after < m_ ? 0 : curve.pieces()[first](from) - least, true}};
    for (std::size_t k = first; k <= last && from < times.until; ++k) {
        Rational left = k == first ? from : curve.breakpoints()[k - 1];
        const Rational& right = k == last ? times.until : curve.breakpoints()[k];
        Quadratic piece = curve.pieces()[k];
        piece.constant -= least;
        const bool has_tangents = piece.square > 0;
        for (Rational& stop :
             has_tangents ? stops(left, right, tangents_per_unit(m_), tangents) : stops(left, right, 1, {})) {
            if (has_tangents) { // Two tangents of a parabola cross halfway between the points where they touch it.
                const Rational half = (stop - left) / 2;
                vertices.push_back({left + half, piece(left) + (piece.slope(left) * half), true});
            }
            if (stop == right || stop.is_integer()) {
                vertices.push_back({stop, piece(stop), stop == right});
            }
            left = std::move(stop);
        }
    }
    return vertices;
}

Columns::Outline Columns::outline_of(int job, const Range& times, const std::vector<Rational>& tangents) const {
    const std::vector<Vertex> vertices = trace(curves_[job], times, tangents);
    Outline outline{.times = times, .tangents = tangents, .counts = {0}};
    for (int place = 1; place <= std::ssize(curves_); ++place) {
        const Rational earliest = earliest_completion(place, m_);
        const Rational latest = latest_completion(place, m_);
        auto vertex = std::ranges::lower_bound(vertices, earliest, {}, &Vertex::time);
        for (; times.after < latest && vertex != vertices.end() && vertex->time <= latest; ++vertex) {
            if (vertex->is_corner || vertex->time == earliest || vertex->time == latest) {
                outline.exact.push_back({job, place, vertex->time - place, vertex->cost});
                outline.rough.push_back({job, place, vertex->time.to_double() - place, vertex->cost.to_double()});
            }
        }
        outline.counts.push_back(outline.exact.size());
    }
    return outline;
}

std::vector<JobColumns> Columns::of(const OrderCase& ranges, const Tangents& tangents) {
    std::vector<JobColumns> columns;
    for (int job = 0; job < std::ssize(ranges); ++job) {
        const auto& [places, times] = ranges[job];
        if (places.after >= places.until) {
            return {};
        }
        Outline& outline = outlines_[job];
        // Most splits change only places, or one job's times. So an outline covers all places, and is kept until the
        // job's times or tangents change.
        if (outline.counts.empty() || outline.times.after != times.after || outline.times.until != times.until ||
            outline.tangents != tangents[job]) {
            outline = outline_of(job, times, tangents[job]);
        }
        const std::size_t first = outline.counts[whole(places.after)];
        const std::size_t count = outline.counts[whole(places.until)] - first;
        if (count == 0) {
            return {};
        }
        columns.push_back({.exact = std::span(outline.exact).subspan(first, count),
                           .rough = std::span(outline.rough).subspan(first, count)});
    }
    return columns;
}

bool joins_convexly(const Curve& curve, std::size_t k) {
    const Rational& at = curve.breakpoints()[k];
    const Quadratic& left = curve.pieces()[k];
    const Quadratic& right = curve.pieces()[k + 1];
    return left.square >= 0 && right.square >= 0 && left(at) == right(at) && left.slope(at) <= right.slope(at);
}

} // namespace unitshop::detail::order_search
