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

/// Builds the undominated integer points place by place, within Theorem 3's bounds.
class Enumeration {
public:
    Enumeration(int jobs, int machines) : n_(jobs), m_(machines) {}

    /// Moves to the next point. False if there is none.
    bool advance() {
        bool extend = !std::exchange(started_, true);
        while (!extend || std::ssize(times_) < n_) {
            if (extend) {
                push(lowest_next());
            } else if (times_.empty()) {
                return false;
            } else {
                const int later = times_.back() + 1;
                times_.pop_back();
                sums_.pop_back();
                if (later > latest_completion(static_cast<int>(times_.size()) + 1, m_)) {
                    continue;
                }
                push(later);
            }
            extend = is_viable();
        }
        return true;
    }
    [[nodiscard]] std::span<const int> point() const { return times_; }

private:
    void push(int time) {
        times_.push_back(time);
        sums_.push_back(sums_.back() + time);
    }
    [[nodiscard]] int lowest_next() const {
        return std::max(times_.empty() ? m_ : times_.back(), static_cast<int>(times_.size()) + 1);
    }
    [[nodiscard]] std::int64_t slack(int window) const {
        return sums_[window] - sums_[window - m_] - (std::int64_t{window} * m_);
    }
    /// Whether `place`, all of whose windows are known, cannot be lowered.
    [[nodiscard]] bool is_held(int place) const {
        bool held = times_[place - 1] == (place == 1 ? m_ : times_[place - 2]);
        for (int window = std::max(place, m_ + 1); !held && window <= std::min(place + m_ - 1, n_); ++window) {
            held = slack(window) == 0;
        }
        return held;
    }
    /// Checks the window that the last time completes, and the places that lie in no later window.
    [[nodiscard]] bool is_viable() const {
        const int last = static_cast<int>(times_.size());
        if (n_ <= m_) {
            return times_.back() == m_;
        }
        bool viable = last <= m_ || slack(last) >= 0;
        const int decided = last == n_ ? n_ : last - m_ + 1;
        for (int place = std::max(1, last - m_ + 1); viable && place <= decided; ++place) {
            viable = is_held(place);
        }
        return viable;
    }

    int n_;
    int m_;
    bool started_ = false;
    std::vector<int> times_;
    std::vector<std::int64_t> sums_{0};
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
    while (points.advance() && visit(points.point())) {
    }
}

} // namespace unitshop
