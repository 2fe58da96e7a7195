#include "message/text.hpp"
#include "problem/features.hpp"
#include "testkit/play_periods.hpp"

#include <unitshop/construct.hpp>
#include <unitshop/testkit/enumerator.hpp>

#include <algorithm>
#include <bit>
#include <map>
#include <mutex>
#include <optional>
#include <tuple>

namespace unitshop::testkit {
namespace {

/// What each unfinished job still needs, sorted: a set of machines in the open shop, otherwise a number of periods.
using Needs = std::vector<int>;
using Times = std::vector<int>;

/// Finds every state that one period can lead to.
struct Period {
    Moves moves;
    int machines;
    int length;
    std::set<Needs> outcomes{};

    /// `busy` is the set of machines that earlier jobs have taken.
    void play(Needs& needs, std::size_t job, unsigned busy) {
        if (job == needs.size()) {
            Needs left = needs;
            std::erase(left, 0);
            std::ranges::sort(left);
            outcomes.insert(left);
            return;
        }
        const int need = needs[job];
        if (moves != Moves::to_the_end || need == length) {
            play(needs, job + 1, busy);
        }
        for (int machine = 0; machine < machines; ++machine) {
            const int bit = 1 << machine;
            const bool is_first_free = machine == std::countr_one(busy);
            if (moves == Moves::open_shop ? (need & bit & ~static_cast<int>(busy)) != 0 : is_first_free) {
                needs[job] = need - (moves == Moves::open_shop ? bit : 1);
                play(needs, job + 1, busy | bit);
                needs[job] = need;
            }
        }
    }
};

bool no_later(const Times& a, const Times& b) {
    return std::ranges::equal(a, b, std::less_equal{});
}

/// Keeps the vectors that no other dominates. One that does comes earlier in the set.
void keep_minimal(std::set<Times>& vectors) {
    for (auto it = vectors.begin(); it != vectors.end();) {
        const bool dominated =
            std::any_of(vectors.begin(), it, [&](const Times& other) { return no_later(other, *it); });
        it = dominated ? vectors.erase(it) : std::next(it);
    }
}

std::set<Times> play_out(int jobs, int machines, Moves moves, int horizon, int grid, bool minimal) {
    const int length = moves == Moves::open_shop ? (1 << machines) - 1 : machines * grid;
    std::map<Needs, std::set<Needs>> successors;
    // For each state, the completion times so far of the schedules that reach it.
    std::map<Needs, std::set<Times>> now{{Needs(jobs, length), {Times{}}}};
    for (int time = 1; time <= horizon * grid; ++time) {
        std::map<Needs, std::set<Times>> next;
        for (auto& [needs, histories] : now) {
            if (minimal) {
                keep_minimal(histories);
            }
            if (!successors.contains(needs)) {
                Period period{.moves = moves, .machines = machines, .length = length};
                Needs scratch = needs;
                period.play(scratch, 0, 0);
                successors[needs] = std::move(period.outcomes);
            }
            for (const Needs& outcome : successors[needs]) {
                std::set<Times>& reached = next[outcome];
                for (Times history : histories) {
                    history.insert(history.end(), needs.size() - outcome.size(), time);
                    reached.insert(std::move(history));
                }
            }
        }
        now = std::move(next);
    }
    return now[Needs{}];
}

Rational interpolate(std::span<const Point> points, const Rational& x) {
    std::size_t k = 1;
    while (k + 1 < points.size() && points[k].x < x) {
        ++k;
    }
    return points[k - 1].y +
           ((x - points[k - 1].x) * (points[k].y - points[k - 1].y) / (points[k].x - points[k - 1].x));
}

Real unweighted_cost(const Instance& instance, int job, const Rational& c) {
    const Objective& objective = instance.objective;
    const Rational lateness = c - instance.jobs[job].due.value_or(0);
    const Rational tardiness = std::max<Rational>(lateness, 0);
    switch (objective.type) {
    case ObjectiveType::completion: return c;
    case ObjectiveType::squared_completion: return c * c;
    case ObjectiveType::squared_waiting: return pow(c - instance.machines, 2);
    case ObjectiveType::squared_tardiness: return tardiness * tardiness;
    case ObjectiveType::discounted: return 1 - Real::exp(-objective.rate * c);
    case ObjectiveType::exponential_lateness: return Real::exp(objective.alpha * lateness);
    case ObjectiveType::tardiness: return tardiness;
    case ObjectiveType::late_jobs: return tardiness.sign();
    case ObjectiveType::piecewise_linear: return interpolate(objective.points, c);
    case ObjectiveType::custom: return objective.curves[objective.curves.size() == 1 ? 0 : job](c);
    case ObjectiveType::makespan: return c;
    case ObjectiveType::max_lateness: return lateness;
    case ObjectiveType::polynomial: break;
    }
    Rational sum;
    for (int k = 0; k < std::ssize(objective.coefficients); ++k) {
        sum += objective.coefficients[k] * pow(c, k);
    }
    return sum;
}

/// Completion times by job, with their cost.
struct Priced {
    Real cost;
    std::vector<Rational> completion;
};

/// The cheapest way to hand the times to the jobs, by dynamic programming over the set of jobs served first.
Priced best_assignment(const Instance& instance, const Times& times, int grid) {
    const int jobs = instance.job_count();
    std::vector<Real> cost; // Of each job at each of the times.
    for (const int time : times) {
        for (int job = 0; job < jobs; ++job) {
            cost.push_back(plain_cost(instance, job, Rational(time, grid)));
        }
    }
    std::vector<Real> best(std::size_t{1} << jobs);
    std::vector<int> last_job(best.size(), -1);
    for (unsigned served = 1; served < best.size(); ++served) {
        for (int job = 0; job < jobs; ++job) {
            if ((served >> job & 1U) != 0) {
                Real total = best[served ^ (1U << job)] + cost[((std::popcount(served) - 1) * jobs) + job];
                if (last_job[served] < 0 || total < best[served]) {
                    best[served] = std::move(total);
                    last_job[served] = job;
                }
            }
        }
    }
    Priced result{best.back(), std::vector<Rational>(jobs)};
    for (auto served = static_cast<unsigned>(best.size() - 1); served != 0; served ^= 1U << last_job[served]) {
        result.completion[last_job[served]] = Rational(times[std::popcount(served) - 1], grid);
    }
    return result;
}

void require_small(const Instance& instance) {
    validate(instance);
    if (instance.job_count() > max_enumerated_jobs || instance.machines > max_enumerated_machines) {
        detail::refuse("enumeration is limited to {} jobs and {} machines, and the instance has {} and {}",
                       max_enumerated_jobs, max_enumerated_machines, instance.job_count(), instance.machines);
    }
}

Solution optimal_solution(const Priced& best, Schedule schedule) {
    return {.status = Status::optimal,
            .objective = best.cost,
            .lower_bound = best.cost,
            .completion = best.completion,
            .schedule = std::move(schedule),
            .method = "enumeration"};
}

Solution solved_by_periods(const Instance& instance) {
    const std::optional<Schedule> parallel = cheapest_by_periods(instance);
    if (!parallel) {
        return {.status = Status::infeasible, .method = "enumeration"};
    }
    const std::vector<Rational> completion = completion_times(*parallel, instance.job_count());
    return optimal_solution({plain_cost(instance, completion), completion},
                            instance.shop == Shop::open
                                ? open_from_parallel(*parallel, instance.job_count(), instance.machines)
                                : *parallel);
}

Priced best_of_all(const Instance& instance, int grid) {
    constexpr int most_open_shop_operations = 12;
    Moves moves = Moves::preemptive;
    if (instance.shop == Shop::parallel && instance.preemption == Preemption::none) {
        moves = Moves::to_the_end;
    } else if (instance.shop == Shop::open && grid == 1 &&
               instance.job_count() * instance.machines <= most_open_shop_operations) {
        moves = Moves::open_shop;
    }
    std::optional<Priced> optimum;
    for (const Times& times : minimal_completions(instance.job_count(), instance.machines, moves, grid)) {
        Priced best = best_assignment(instance, times, grid);
        if (!optimum || best.cost < optimum->cost) {
            optimum = std::move(best);
        }
    }
    return optimum.value();
}

} // namespace

const std::set<Times>& all_completions(int jobs, int machines, Moves moves, int horizon, int grid) {
    static std::map<std::tuple<int, int, Moves, int, int>, std::set<Times>> cache;
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    const auto [entry, is_new] = cache.try_emplace({jobs, machines, moves, horizon, grid});
    if (is_new) {
        entry->second = play_out(jobs, machines, moves, horizon, grid, false);
    }
    return entry->second;
}

const std::vector<Times>& minimal_completions(int jobs, int machines, Moves moves, int grid) {
    static std::map<std::tuple<int, int, Moves, int>, std::vector<Times>> cache;
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    const auto [entry, is_new] = cache.try_emplace({jobs, machines, moves, grid});
    if (is_new) {
        std::set<Times> vectors = play_out(jobs, machines, moves, jobs + (2 * machines), grid, true);
        keep_minimal(vectors);
        entry->second.assign(vectors.begin(), vectors.end());
    }
    return entry->second;
}

bool some_schedule_meets(std::span<const Rational> deadlines, int machines, Moves moves, int grid) {
    const Times limit = sorted_ticks(deadlines, grid);
    return std::ranges::any_of(minimal_completions(static_cast<int>(limit.size()), machines, moves, grid),
                               [&](const Times& times) { return no_later(times, limit); });
}

Times sorted_ticks(std::span<const Rational> times, int grid) {
    Times ticks;
    for (const Rational& time : times) {
        ticks.push_back(static_cast<int>((time * grid).floor().to_int64().value()));
    }
    std::ranges::sort(ticks);
    return ticks;
}

Real plain_cost(const Instance& instance, int job, const Rational& time) {
    return unweighted_cost(instance, job, time) *
           (is_maximum(instance.objective.type) ? instance.time_unit : instance.jobs[job].weight);
}

Real plain_cost(const Instance& instance, std::span<const Rational> completion) {
    Real total;
    for (int job = 0; job < instance.job_count(); ++job) {
        const Real cost = plain_cost(instance, job, completion[job]);
        total = job > 0 && is_maximum(instance.objective.type) ? std::max(total, cost) : total + cost;
    }
    return total;
}

Real enumerated_optimum(const Instance& instance, int grid) {
    require_small(instance);
    if (!detail::needs_periods(instance)) {
        return best_of_all(instance, grid).cost;
    }
    const std::optional<Schedule> best = cheapest_by_periods(instance);
    if (!best) {
        detail::refuse("the instance has no schedule, and so no optimum");
    }
    return plain_cost(instance, completion_times(*best, instance.job_count()));
}

Solution solve_by_enumeration(const Instance& instance) {
    if (!instance.has_integer_times()) {
        detail::refuse("enumeration needs integer times, and the instance has free preemption");
    }
    require_small(instance);
    if (detail::needs_periods(instance)) {
        return solved_by_periods(instance);
    }
    const Priced best = best_of_all(instance, 1);
    return optimal_solution(best,
                            schedule_meeting(best.completion, instance.machines, instance.shop, instance.preemption));
}

std::string_view to_string(Moves moves) {
    return moves == Moves::open_shop ? "open-shop" : moves == Moves::preemptive ? "preemptive" : "to-the-end";
}

} // namespace unitshop::testkit
