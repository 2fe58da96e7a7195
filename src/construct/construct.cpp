// The public constructors: they check their input, and chain the steps of steps.hpp.

#include "construct/steps.hpp"
#include "message/text.hpp"

#include <unitshop/check.hpp>
#include <unitshop/construct.hpp>
#include <unitshop/limits.hpp>
#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <cassert>
#include <queue>
#include <tuple>

namespace unitshop {
namespace {

using detail::refuse;

void require_within_limits(std::int64_t jobs, int machines, Shop shop) {
    if (jobs < 0 || jobs > limits::jobs) {
        refuse("the number of jobs is {}, and must be from 0 to {}", jobs, limits::jobs);
    }
    if (machines < 1 || machines > limits::machines) {
        refuse("the number of machines is {}, and must be from 1 to {}", machines, limits::machines);
    }
    if (shop == Shop::open && jobs * machines > limits::operations) {
        refuse("a schedule of {} jobs on {} machines has {} operations, and the limit is {}", jobs, machines,
               jobs * machines, limits::operations);
    }
}

void require_none(const std::optional<Witness>& witness, std::string_view otherwise) {
    if (witness) {
        refuse("{}: {}", otherwise, to_string(*witness));
    }
}

void require_feasible(const Schedule& schedule, int jobs, int machines, Shop shop) {
    if (jobs == 0 && schedule.empty()) {
        return;
    }
    const Instance instance{
        .machines = machines, .shop = shop, .preemption = Preemption::any, .jobs = std::vector<Job>(jobs)};
    if (const auto violations = schedule_violations(instance, schedule); !violations.empty()) {
        refuse("the schedule is not feasible: {}", violations.front().message);
    }
}

Schedule in_shop(Schedule parallel, std::size_t jobs, int machines, Shop shop, const detail::Poll& poll = {}) {
    if (shop == Shop::parallel) {
        return parallel;
    }
    const bool whole = std::all_of(parallel.begin(), parallel.end(), [](const Piece& piece) {
        return piece.start.is_integer() && piece.end.is_integer();
    });
    if (whole) {
        return detail::whole_operations(parallel, static_cast<int>(jobs), machines, poll);
    }
    return detail::split_operations(parallel, static_cast<int>(jobs), machines,
                                    detail::PathAllowance::ample(std::ssize(parallel), machines), poll);
}

/// The earliest times that deadlines allow in this problem.
std::vector<Rational> tightened(std::span<const Rational> deadlines, int machines, Shop shop, Preemption preemption) {
    if (preemption == Preemption::any) {
        return reduce_to_undominated(deadlines, machines);
    }
    std::vector<Rational> times(deadlines.size());
    if (shop == Shop::parallel && preemption == Preemption::none) {
        int place = 0;
        for (const int job : completion_order(deadlines)) {
            times[job] = block_completion(++place, machines);
        }
        return times;
    }
    std::ranges::transform(deadlines, times.begin(), &Rational::floor);
    return reduce_to_undominated(times, machines);
}

/// Realisable times between `earliest`, which are realisable, and `wanted`, and within `epsilon` of the latter. A
/// *crowd* is more than m jobs with one time, which no schedule can complete together.
std::vector<Rational> without_crowds(std::span<const Rational> wanted, std::span<const Rational> earliest, int machines,
                                     const Rational& epsilon) {
    std::vector<Rational> times(wanted.begin(), wanted.end());
    std::vector<int> order = completion_order(wanted);
    Rational previous;
    for (auto first = order.begin(); first != order.end();) {
        const Rational& time = wanted[*first];
        const auto last = std::find_if(first, order.end(), [&](int job) { return wanted[job] != time; });
        if (const auto excess = (last - first) - machines; excess > 0) {
            // At most m of these jobs have no room to move, and they sort last.
            std::stable_sort(first, last, [&](int a, int b) { return earliest[a] < earliest[b]; });
            // The others get distinct times just before it, and after the time before, so no new crowd forms.
            const Rational leeway = std::min({epsilon, time - previous, time - earliest[first[excess - 1]]});
            for (int k = 0; k < excess; ++k) {
                times[first[k]] -= leeway * Rational(excess - k, excess + 1);
            }
        }
        previous = time;
        first = last;
    }
    return times;
}

/// The pieces by job, then by time.
std::vector<Piece> sorted_pieces(const Schedule& schedule) {
    std::vector<Piece> pieces(schedule.begin(), schedule.end());
    std::ranges::sort(pieces, {}, [](const Piece& piece) { return std::tie(piece.job, piece.start); });
    return pieces;
}

/// A parallel-machine schedule that runs each job when `schedule` does, and moves it only after a pause.
Schedule without_moves(const Schedule& schedule, int machines) {
    std::vector<Piece> runs;
    std::vector<Rational> starts;
    for (Piece& piece : sorted_pieces(schedule)) {
        if (!runs.empty() && runs.back().job == piece.job && runs.back().end == piece.start) {
            runs.back().end = std::move(piece.end);
        } else {
            starts.push_back(piece.start);
            runs.push_back(std::move(piece));
        }
    }
    using Load = std::pair<Rational, int>;
    std::priority_queue<Load, std::vector<Load>, std::greater<>> loads;
    for (int machine = 0; machine < machines; ++machine) {
        loads.emplace(0, machine);
    }
    for (const int index : completion_order(starts)) {
        assert(loads.top().first <= runs[index].start); // At most m jobs run at once, so some machine is free.
        runs[index].machine = loads.top().second;
        loads.pop();
        loads.emplace(runs[index].end, runs[index].machine);
    }
    Schedule parallel;
    for (const Piece& run : runs) {
        parallel.add(run);
    }
    return parallel;
}

Schedule realise(std::span<const Rational> completion, std::span<const Rational> earliest, int machines, Shop shop) {
    const Schedule delayed = detail::delayed_to(detail::sahni_schedule(earliest, machines), completion, machines);
    return in_shop(without_moves(delayed, machines), completion.size(), machines, shop);
}

} // namespace

Schedule detail::schedule_of(std::span<const Rational> undominated, int machines, Shop shop, const Poll& poll) {
    return in_shop(sahni_schedule(undominated, machines, poll), undominated.size(), machines, shop, poll);
}

Schedule schedule_meeting(std::span<const Rational> deadlines, int machines, Shop shop, Preemption preemption) {
    require_within_limits(std::ssize(deadlines), machines, shop);
    require_none(deadline_violation(deadlines, machines, shop, preemption), "no schedule meets these deadlines");
    return detail::schedule_of(tightened(deadlines, machines, shop, preemption), machines, shop);
}

Schedule schedule_realising(std::span<const Rational> completion, int machines, Shop shop) {
    require_within_limits(std::ssize(completion), machines, shop);
    require_none(realisability_violation(completion, machines), "no schedule has these completion times");
    return realise(completion, reduce_to_undominated(completion, machines), machines, shop);
}

Schedule schedule_approximating(std::span<const Rational> completion, int machines, Shop shop,
                                const Rational& epsilon) {
    require_within_limits(std::ssize(completion), machines, shop);
    if (epsilon <= 0) {
        refuse("epsilon is {}, and must be positive", epsilon);
    }
    require_none(deadline_violation(completion, machines), "no schedule meets these deadlines");
    const std::vector<Rational> earliest = reduce_to_undominated(completion, machines);
    return realise(without_crowds(completion, earliest, machines, epsilon), earliest, machines, shop);
}

Schedule open_from_parallel(const Schedule& parallel, int jobs, int machines) {
    require_within_limits(jobs, machines, Shop::open);
    require_feasible(parallel, jobs, machines, Shop::parallel);
    return in_shop(without_moves(parallel, machines), jobs, machines, Shop::open);
}

Schedule parallel_from_open(const Schedule& open, int jobs, int machines) {
    require_within_limits(jobs, machines, Shop::parallel);
    require_feasible(open, jobs, machines, Shop::open);
    return without_moves(open, machines);
}

} // namespace unitshop
