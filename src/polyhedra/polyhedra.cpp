// Membership in the polyhedra, and the feasibility tests that reduce to it by sorting.

#include "polyhedra/windows.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace unitshop {
namespace {

using Kind = Witness::Rule;

Witness witness(Kind rule, int first_place, int place, Rational actual, Rational required) {
    std::vector<int> jobs(place - first_place + 1);
    std::iota(jobs.begin(), jobs.end(), first_place - 1);
    return {rule, place, std::move(jobs), std::move(actual), std::move(required)};
}

/// The first place whose time is below `bound(place)`.
template <class Bound> std::optional<Witness> too_early(std::span<const Rational> times, Kind rule, Bound bound) {
    for (int place = 1; place <= std::ssize(times); ++place) {
        if (times[place - 1] < bound(place)) {
            return witness(rule, place, place, times[place - 1], bound(place));
        }
    }
    return std::nullopt;
}

std::optional<Witness> broken_window(std::span<const Rational> times, int m) {
    std::optional<Witness> first;
    detail::for_each_slack(times, m, [&](int window, const detail::RunningRational& slack) {
        if (!first && slack < 0) {
            const Rational required = Rational(window) * m;
            first = witness(Kind::window, window - m + 1, window, required + slack.total(), required);
        }
    });
    return first;
}

/// Runs `test` on the sorted times, and names the jobs of its witness as they were given.
template <class Test> std::optional<Witness> in_any_order(std::span<const Rational> times, Test test) {
    const std::vector<int> order = completion_order(times);
    std::optional<Witness> found = test(detail::arranged(times, order));
    if (found) {
        for (int& job : found->jobs) {
            job = order[job];
        }
    }
    return found;
}

} // namespace

std::vector<int> completion_order(std::span<const Rational> times) {
    // Whole parts settle most comparisons, and are short where the times are long fractions.
    using Key = std::pair<std::int64_t, int>;
    std::vector<Key> keyed;
    keyed.reserve(times.size());
    bool are_words = true;
    for (const Rational& time : times) {
        const std::int64_t beyond = time.sign() * std::numeric_limits<std::int64_t>::max();
        keyed.emplace_back(time.floor().to_int64().value_or(beyond), static_cast<int>(keyed.size()));
        are_words = are_words && time.to_int64();
    }
    std::ranges::stable_sort(keyed, {}, &Key::first);
    const auto time_of = [&](const Key& key) -> const Rational& { return times[key.second]; };
    for (auto first = keyed.begin(); !are_words && first != keyed.end();) {
        const auto last = std::find_if(first, keyed.end(), [&](const Key& key) { return key.first != first->first; });
        if (!std::ranges::is_sorted(first, last, {}, time_of)) {
            std::ranges::stable_sort(first, last, {}, time_of);
        }
        first = last;
    }
    std::vector<int> order(times.size());
    std::ranges::transform(keyed, order.begin(), &Key::second);
    return order;
}

std::optional<Witness> p1_violation(std::span<const Rational> completion, int machines) {
    detail::validate_size(std::ssize(completion), machines);
    for (int place = 2; place <= std::ssize(completion); ++place) {
        if (completion[place - 1] < completion[place - 2]) {
            return witness(Kind::order, place, place, completion[place - 1], completion[place - 2]);
        }
    }
    const auto early = too_early(completion, Kind::lower_bound, [&](int /*place*/) { return machines; });
    return early ? early : broken_window(completion, machines);
}

std::optional<Witness> p2_violation(std::span<const Rational> completion, int machines) {
    detail::validate_size(std::ssize(completion), machines);
    const auto early =
        too_early(completion, Kind::lower_bound, [&](int place) { return earliest_completion(place, machines); });
    return early ? early : broken_window(completion, machines);
}

std::optional<Witness> deadline_violation(std::span<const Rational> deadlines, int machines, Shop shop,
                                          Preemption preemption) {
    return in_any_order(deadlines, [&](std::vector<Rational> sorted) {
        if (preemption != Preemption::any) {
            std::ranges::transform(sorted, sorted.begin(), &Rational::floor);
        }
        auto found = p1_violation(sorted, machines);
        if (!found && shop == Shop::parallel && preemption == Preemption::none) {
            found = too_early(sorted, Kind::block, [&](int place) { return block_completion(place, machines); });
        }
        return found;
    });
}

std::optional<Witness> deadline_violation_for(const Instance& instance, std::span<const Rational> deadlines) {
    validate(instance);
    detail::refuse_unless(deadlines.size() == instance.jobs.size(), why::time_count, deadlines.size(),
                          instance.jobs.size());
    return deadline_violation(deadlines, instance.machines, instance.shop, instance.preemption);
}

std::optional<Witness> realisability_violation(std::span<const Rational> completion, int machines) {
    return in_any_order(completion, [&](const std::vector<Rational>& sorted) {
        auto found = p1_violation(sorted, machines);
        for (int place = machines + 1; !found && place <= std::ssize(sorted); ++place) {
            if (const Rational& time = sorted[place - 1]; time == sorted[place - 1 - machines]) {
                found = witness(Kind::tie, place - machines, place, time, time);
            }
        }
        return found;
    });
}

} // namespace unitshop
