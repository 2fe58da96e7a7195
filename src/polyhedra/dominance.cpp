// Undominated points of P¹.
//
// A time can be lowered exactly when it exceeds both m and the time before it, and every window that holds it is
// slack. Lowering each time in turn as far as that allows leaves a point in which none can be lowered: a window that
// has become tight stays tight, and an earlier time never moves again.

#include "message/text.hpp"
#include "polyhedra/windows.hpp"

#include <unitshop/polyhedra.hpp>

#include <deque>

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

/// Lowers a point of P¹ to an undominated one.
void lower(std::vector<Rational>& times, int m) {
    const int n = static_cast<int>(times.size());
    // A window's present slack is its entry here less `lowered`, which is added to the entry when the window opens.
    std::vector<Rational> slacks = detail::window_slacks(times, m);
    const auto slack_of = [&](int window) -> Rational& { return slacks[window - m - 1]; };
    Rational lowered;
    std::deque<int> tightest; // Open windows, by increasing number and slack.
    for (int place = 1; place <= n; ++place) {
        if (const int opening = place + m - 1; opening > m && opening <= n) {
            slack_of(opening) += lowered;
            while (!tightest.empty() && slack_of(tightest.back()) >= slack_of(opening)) {
                tightest.pop_back();
            }
            tightest.push_back(opening);
        }
        if (!tightest.empty() && tightest.front() < place) {
            tightest.pop_front();
        }
        if (!tightest.empty() && slack_of(tightest.front()) == lowered) {
            continue;
        }
        Rational step = times[place - 1] - (place == 1 ? m : times[place - 2]);
        if (!tightest.empty()) {
            step = std::min(step, slack_of(tightest.front()) - lowered);
        }
        times[place - 1] -= step;
        lowered += step;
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
        detail::refuse("the point is not in P1: {}", to_string(*witness));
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
        detail::refuse("the deadlines cannot be met: {}", to_string(deadline_violation(deadlines, machines).value()));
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
    detail::require_size(jobs, machines);
    Enumeration points(jobs, machines);
    while (points.advance() && visit(points.point())) {
    }
}

} // namespace unitshop
