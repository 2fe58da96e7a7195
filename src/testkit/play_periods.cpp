// The enumerator for availability and maxima. Jobs differ in when they may run, so a state names the work that each job
// has left, and the time. From each state it plays every choice of jobs for the next period, and it keeps the cheapest
// way to reach each state.
//
// It relies on one fact: costs never fall with time, so no machine need be idle while a job could run. Times at which
// no unfinished job may run are skipped, however long they are.

#include "testkit/play_periods.hpp"

#include "problem/features.hpp"
#include "testkit/try_completions.hpp"

#include <unitshop/testkit/enumerator.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <map>

namespace unitshop::testkit {
namespace {

class PeriodPlayer {
public:
    explicit PeriodPlayer(const Instance& instance) : instance_(instance), n_(instance.job_count()) {}

    std::optional<Schedule> cheapest() && {
        State first;
        std::fill_n(first.left.begin(), n_, instance_.machines);
        reached_[first] = {};
        const Entry* best = nullptr;
        // A move leads to a later time, so the loop comes to each state after all the ways to reach it.
        for (const Entry& entry : reached_) {
            if (entry.first.left != Work{}) {
                play_from(entry);
            } else if (best == nullptr || entry.second.cost < best->second.cost) {
                best = &entry;
            }
        }
        return best != nullptr ? std::optional(schedule_to(best)) : std::nullopt;
    }

private:
    using Work = std::array<std::uint8_t, max_enumerated_jobs>;
    struct State {
        std::int64_t time = 0;
        Work left{};
        friend auto operator<=>(const State&, const State&) = default;
    };
    struct Way;
    using Entry = std::pair<const State, Way>;
    struct Way {
        std::optional<Rational> cost{}; ///< Of the jobs that are complete, if any are.
        const Entry* before = nullptr;
    };

    void play_from(const Entry& entry) {
        std::optional<std::int64_t> start;
        unsigned ready = 0; // The jobs that may run at `start`.
        for (int job = 0; job < n_; ++job) {
            if (entry.first.left[job] == 0) {
                continue;
            }
            const auto next = next_start(instance_, instance_.jobs[job], entry.first.time);
            if (!next) {
                return;
            }
            if (!start || next < start) {
                start = next;
                ready = 0;
            }
            ready |= next == start ? 1U << job : 0;
        }
        for (unsigned running = ready; running != 0; running = (running - 1) & ready) {
            if (std::popcount(running) == std::min(std::popcount(ready), instance_.machines)) {
                play(entry, running, start.value() + 1);
            }
        }
    }

    void play(const Entry& entry, unsigned running, std::int64_t end) {
        State next{.time = end, .left = entry.first.left};
        Way way{.cost = entry.second.cost, .before = &entry};
        for (int job = 0; job < n_; ++job) {
            if ((running >> job & 1U) != 0 && --next.left[job] == 0) {
                const Rational cost = plain_cost(instance_, job, end).rational_part();
                way.cost = is_maximum(instance_.objective.type) ? std::max(way.cost.value_or(cost), cost)
                                                                : way.cost.value_or(0) + cost;
            }
        }
        if (const auto [known, is_new] = reached_.try_emplace(next, way); !is_new && way.cost < known->second.cost) {
            known->second = std::move(way);
        }
    }

    [[nodiscard]] Schedule schedule_to(const Entry* entry) const {
        Schedule schedule;
        for (; entry->second.before != nullptr; entry = entry->second.before) {
            const auto& [end, left] = entry->first;
            int machine = 0;
            for (int job = 0; job < n_; ++job) {
                if (left[job] != entry->second.before->first.left[job]) {
                    schedule.add({.job = job, .machine = machine++, .start = end - 1, .end = end});
                }
            }
        }
        return schedule;
    }

    const Instance& instance_;
    int n_;
    std::map<State, Way> reached_;
};

} // namespace

std::optional<std::int64_t> next_start(const Instance& instance, const Job& job, std::int64_t time) {
    time = std::max<std::int64_t>(time, job.release.value_or(0));
    for (bool moved = true; std::exchange(moved, false);) {
        for (const std::vector<TimeInterval>* closed : {&instance.breaks, &job.unavailable}) {
            for (const auto& [from, to] : *closed) {
                if (from <= time && time < to) {
                    time = to;
                    moved = true;
                }
            }
        }
    }
    return job.deadline && time + 1 > *job.deadline ? std::nullopt : std::optional(time);
}

std::optional<Schedule> cheapest_by_periods(const Instance& instance) {
    const std::optional<int> wait = detail::longest_wait(instance);
    return wait ? cheapest_with_waiting(instance, *wait) : PeriodPlayer(instance).cheapest();
}

} // namespace unitshop::testkit
