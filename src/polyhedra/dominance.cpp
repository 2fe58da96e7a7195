// Undominated points of P¹.
//
// A time can be lowered exactly when it exceeds both m and the time before it, and every window that holds it is
// slack. Lowering each time in turn as far as that allows leaves a point in which none can be lowered: a window that
// has become tight stays tight, and an earlier time never moves again.

#include "polyhedra/windows.hpp"

#include <deque>
#include <numeric>

namespace unitshop {
namespace {

/// Whether some time of a point of P¹ can be lowered.
bool can_be_lowered(std::span<const Rational> times, int m) {
    const auto can_fall = [&](int first, int last) {
        for (int place = first; place <= last; ++place) {
            if (times[place - 1] != (place == 1 ? m : times[place - 2])) {
                return true;
            }
        }
        return false;
    };
    bool found = false;
    int last_tight = 0;
    detail::for_each_slack(times, m, [&](int window, const detail::RunningRational& slack) {
        if (std::is_eq(slack <=> 0)) {
            found = found || can_fall(last_tight + 1, window - m);
            last_tight = window;
        }
    });
    return found || can_fall(last_tight + 1, static_cast<int>(times.size()));
}

/// Lowers a point of P¹ to an undominated one. Only differences between the slacks of nearby windows are kept, which
/// involve few times and so stay short even if every time has a denominator of its own.
void lower(std::vector<Rational>& times, int m) {
    struct Window {
        int number;
        Rational rise; // Its slack less that of the entry before it. For the first entry, its slack.
    };
    std::deque<Window> tightest; // Of the windows that hold `place`, those that are tighter than all later ones.
    times.front() = m;
    for (int place = 2; place <= std::ssize(times); ++place) {
        if (const int opening = place + m - 1; opening <= std::ssize(times)) {
            // The last entry is the window before this one.
            Rational rise = place > 2 ? times[opening - 1] - times[place - 2] - m
                                      : std::accumulate(&times[1], &times[m] + 1, Rational(m) * -opening);
            for (; !tightest.empty() && rise <= 0; tightest.pop_back()) {
                rise += tightest.back().rise;
            }
            tightest.push_back({.number = opening, .rise = std::move(rise)});
        }
        if (!tightest.empty() && tightest.front().number < place) {
            // It has no slack left to pass on: its last time fell until it was tight, or onto the time before. In that
            // case the equal times lead back to a tight window, and repeating a tight window's last time adds no slack.
            tightest.pop_front();
        }
        if (tightest.empty()) {
            times[place - 1] = m; // There are no more jobs than machines.
        } else if (Rational& slack = tightest.front().rise; !slack.is_zero()) {
            const Rational step = std::min(times[place - 1] - times[place - 2], slack);
            times[place - 1] -= step;
            slack -= step;
        }
    }
}

/// The undominated integer points, in lexicographic order and O(n) steps each.
///
/// A time that rises above the one before it must lie in a tight window. Giving each later place its lowest time makes
/// a window tight as soon as any choice can, and those times rise only where they make one tight. So it is known at
/// once whether the beginning of a point has an end, and the search meets no dead end.
class Enumeration {
public:
    Enumeration(int jobs, int machines)
        : n_(jobs), m_(machines), times_(jobs + 1), sums_(times_.size()), tight_by_(times_.size()) {
        lower_after(0);
    }

    [[nodiscard]] std::span<const int> point() const { return std::span(times_).subspan(1); }

    /// Moves to the next point, by raising the last time that can be raised. False if there is none.
    bool advance() {
        for (int place = n_; place > 1; --place) {
            const int time = times_[place] + 1;
            const int window = std::min(tight_by_[place - 1], place + m_ - 1);
            // Repeating a time adds ever less slack, so of the windows that may hold it, only the last is asked.
            if (std::int64_t{time} * (window - place + 1) <= lacking(window, place)) {
                set(place, time, window);
                lower_after(place);
                return true;
            }
        }
        return false;
    }

private:
    /// What the times from `place` to the end of `window` add up to if it is tight.
    [[nodiscard]] std::int64_t lacking(int window, int place) const {
        return (std::int64_t{window} * m_) - (sums_[place - 1] - sums_[std::max(window - m_, 0)]);
    }
    void set(int place, int time, int tight_by) {
        times_[place] = time;
        sums_[place] = sums_[place - 1] + time;
        tight_by_[place] = tight_by;
    }
    void lower_after(int last_kept) {
        for (int place = last_kept + 1; place <= n_; ++place) {
            if (const std::int64_t tight = lacking(place, place); tight >= times_.at(place - 1)) {
                set(place, static_cast<int>(tight), n_);
            } else {
                set(place, times_[place - 1], tight_by_[place - 1]);
            }
        }
    }

    int n_;
    int m_;
    // These are by place, after a zero.
    std::vector<int> times_;
    std::vector<std::int64_t> sums_;
    std::vector<int> tight_by_; // The last window that can hold the first rise not yet in a tight one, or else n.
};

} // namespace

std::optional<std::vector<Rational>> dominating_point(std::span<const Rational> completion, int machines) {
    if (const auto witness = p1_violation(completion, machines)) {
        detail::refuse(why::outside_p1, to_string(*witness));
    }
    if (!can_be_lowered(completion, machines)) {
        return std::nullopt;
    }
    std::vector<Rational> point(completion.begin(), completion.end());
    lower(point, machines);
    return point;
}

std::vector<Rational> reduce_to_undominated(std::span<const Rational> deadlines, int machines) {
    const std::vector<int> order = completion_order(deadlines);
    std::vector<Rational> sorted = detail::arranged(deadlines, order);
    if (!in_p1(sorted, machines)) {
        detail::refuse(why::cannot_be_met, to_string(deadline_violation(deadlines, machines).value()));
    }
    if (can_be_lowered(sorted, machines)) {
        lower(sorted, machines);
    }
    std::vector<Rational> reduced(sorted.size());
    for (std::size_t place = 0; place < sorted.size(); ++place) {
        reduced[order[place]] = std::move(sorted[place]);
    }
    return reduced;
}

void for_each_undominated_point(int jobs, int machines, const std::function<bool(std::span<const int>)>& visit) {
    detail::validate_size(jobs, machines);
    Enumeration points(jobs, machines);
    while (visit(points.point()) && points.advance()) {
    }
}

} // namespace unitshop
