// Finding a small reason why there is no schedule.
//
// A job *needs* a set T of slots for the operations that do not fit in its other open slots. T is crowded if the needs
// add up to more than m·|T|, and the jobs with the greatest needs are then the fewest that show it. We know no fast way
// to the smallest conflict of all. So we start from the crowd that stopped the flow, and from the stretch of time that
// the fewest jobs overfill, and drop jobs from each for as long as the others still do not fit. That takes
// a search for each job, so in a conflict of thousands it ends after a set amount of work.

#include "solve/periods/conflict.hpp"

#include "proof/adapter.hpp"
#include "solve/periods/tuning.hpp"
#include "solve/periods/waiting.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace unitshop::detail {
namespace {

/// The Placement::work that may go into dropping jobs from one crowd.
constexpr std::int64_t dropping_work = 10'000'000;

int need_of(const Placement& placement, int job, std::span<const Slot> slots) {
    const Calendar& calendar = placement.calendar();
    std::int64_t outside = 0;
    for (const auto& [first, last] : calendar.open(job)) {
        if (const Slot end = std::min(last, placement.deadline(job)); first <= end) {
            outside +=
                end - first + 1 - (std::ranges::upper_bound(slots, end) - std::ranges::lower_bound(slots, first));
        }
    }
    return static_cast<int>(std::max<std::int64_t>(calendar.machines() - outside, 0));
}

struct Need {
    int job;
    int operations;
};

/// The fewest jobs that overfill `slots`, or none if all together do not.
std::vector<Need> fewest_to_overfill(const Placement& placement, std::span<const Slot> slots) {
    assert(std::ranges::is_sorted(slots));
    std::vector<Need> needs;
    for (int job = 0; job < placement.calendar().jobs(); ++job) {
        if (const int operations = need_of(placement, job, slots); operations > 0) {
            needs.push_back({.job = job, .operations = operations});
        }
    }
    std::ranges::stable_sort(needs, std::greater(), &Need::operations);
    std::int64_t capacity = std::ssize(slots) * placement.calendar().machines();
    std::size_t count = 0;
    for (; count < needs.size() && capacity >= 0; ++count) {
        capacity -= needs[count].operations;
    }
    needs.resize(capacity < 0 ? count : 0);
    return needs;
}

template <class Value> std::vector<Value> in_order(std::vector<Value> values) {
    std::ranges::sort(values);
    return values;
}

/// A part of `jobs` that still does not fit, but would without any one of its jobs. Nothing if `jobs` is such a set.
/// It ends early, with what it has, if the budget or `work_left` runs out. `placement` holds no job.
std::optional<Crowd> smaller_crowd(Placement placement, std::vector<int> jobs, std::int64_t& work_left,
                                   const Budget& budget) {
    // Each job is left out in turn, and the one that was left out before returns to the slots that it frees. In the
    // order of deadlines those are near, so the paths are short.
    std::ranges::stable_sort(jobs, {}, [&](int job) { return placement.deadline(job); });
    placement.place_greedily(jobs);
    std::vector<int> waiting = jobs;
    std::vector<bool> is_dropped(placement.calendar().jobs());
    std::optional<Crowd> smaller;
    for (auto left_out = jobs.rbegin(); left_out != jobs.rend() && placement.work() < work_left; ++left_out) {
        if (is_dropped[*left_out]) {
            continue;
        }
        placement.remove(*left_out);
        std::erase_if(waiting,
                      [&](int job) { return job == *left_out || is_dropped[job] || placement.is_placed(job); });
        const bool fits = placement.place_rest(waiting, &budget);
        if (budget.expired()) {
            break;
        }
        if (fits) {
            waiting.assign(1, *left_out);
            continue;
        }
        work_left -= std::ssize(jobs);
        smaller = placement.crowd();
        const std::vector<int> kept = in_order(smaller->jobs);
        for (const int job : jobs) {
            if (!is_dropped[job] && !std::ranges::binary_search(kept, job)) {
                is_dropped[job] = true;
                placement.remove(job);
            }
        }
    }
    work_left -= placement.work();
    return smaller;
}

/// Other slots may be overfilled by other jobs, so this goes on until the jobs that a reader will be shown are all
/// needed. Their number falls in every round.
std::vector<Slot> irreducible(const Placement& empty, std::vector<Slot> slots, const Budget& budget) {
    for (std::int64_t work_left = dropping_work; work_left > 0 && !budget.expired();) {
        std::vector<int> jobs;
        for (const Need& need : fewest_to_overfill(empty, slots)) {
            jobs.push_back(need.job);
        }
        assert(!jobs.empty());
        std::optional<Crowd> smaller = smaller_crowd(empty, std::move(jobs), work_left, budget);
        if (!smaller) {
            break;
        }
        slots = in_order(std::move(smaller->slots));
    }
    return slots;
}

/// The slots from an arrival to a deadline that the fewest jobs overfill, if those are fewer than `to_beat`.
std::optional<std::vector<Slot>> crowded_stretch(const Placement& empty, std::size_t to_beat, const Budget& budget) {
    const Calendar& calendar = empty.calendar();
    std::vector<Slot> firsts;
    std::vector<Slot> lasts;
    for (int job = 0; job < calendar.jobs(); ++job) {
        if (empty.deadline(job) < calendar.horizon()) {
            firsts.push_back(calendar.open(job).front().first);
            lasts.push_back(empty.deadline(job));
        }
    }
    for (std::vector<Slot>* ends : {&firsts, &lasts}) {
        std::ranges::sort(*ends);
        ends->erase(std::ranges::unique(*ends).begin(), ends->end());
    }
    // Short stretches come first. A job has only m operations, so it takes more than k jobs to overfill k slots.
    std::optional<std::vector<Slot>> best;
    std::int64_t work = 0;
    const auto goes_on = [&] { return work < period_tuning::stretch_work && !budget.expired(); };
    for (int length = 1; std::cmp_less(length + 1, to_beat) && goes_on(); ++length) {
        for (auto last = lasts.begin(); last != lasts.end() && work < period_tuning::stretch_work; ++last, ++work) {
            if (!std::ranges::binary_search(firsts, *last - length + 1)) {
                continue;
            }
            std::vector<Slot> slots(length);
            std::iota(slots.begin(), slots.end(), *last - length + 1);
            work += calendar.jobs();
            if (const std::size_t count = fewest_to_overfill(empty, slots).size(); count > 0 && count < to_beat) {
                to_beat = count;
                best = std::move(slots);
            }
        }
    }
    return best;
}

/// The jobs that overfill the periods which `leaf` prices, however long they may wait.
std::optional<Conflict> conflict_shown_by(const proof::PeriodLeaf& leaf, const Calendar& calendar) {
    const Placement empty(calendar);
    if (std::optional<Conflict> alone = conflict_at(empty, {})) {
        return alone;
    }
    std::vector<Slot> slots;
    for (const auto& [period, price] : leaf.periods) {
        if (const std::optional<Slot> slot = calendar.slot_of({period}); slot && price > 0) {
            slots.push_back(*slot);
        }
    }
    std::ranges::sort(slots);
    slots.erase(std::ranges::unique(slots).begin(), slots.end());
    return conflict_at(empty, slots);
}

} // namespace

std::vector<Slot> small_crowd(const Placement& failed, const Budget& budget) {
    if (!fewest_to_overfill(failed, {}).empty()) {
        return {};
    }
    Placement empty(failed.calendar());
    for (int job = 0; job < failed.calendar().jobs(); ++job) {
        empty.set_deadline(job, failed.deadline(job));
    }
    std::vector<Slot> slots = irreducible(empty, in_order(failed.crowd().slots), budget);
    std::optional<std::vector<Slot>> stretch = crowded_stretch(empty, fewest_to_overfill(empty, slots).size(), budget);
    return stretch ? irreducible(empty, std::move(*stretch), budget) : slots;
}

std::optional<Conflict> conflict_at(const Placement& placement, std::span<const Slot> slots) {
    std::vector<Need> needs = fewest_to_overfill(placement, slots);
    if (needs.empty()) {
        return std::nullopt;
    }
    std::ranges::sort(needs, {}, &Need::job);
    Conflict conflict{.places = std::ssize(slots) * placement.calendar().machines()};
    for (const auto& [job, operations] : needs) {
        conflict.jobs.push_back(job);
        conflict.needs.push_back(operations);
        conflict.needed += operations;
    }
    for (const Slot slot : slots) {
        const Period period = placement.calendar().period_of(slot);
        if (!conflict.times.empty() && conflict.times.back().to == period.start()) {
            conflict.times.back().to = period.end();
        } else {
            conflict.times.push_back({.from = period.start(), .to = period.end()});
        }
    }
    return conflict;
}

proof::PeriodLeaf crowded_leaf(const Calendar& calendar, std::vector<Slot> slots) {
    proof::PeriodLeaf leaf{.crowded = true};
    for (const Slot slot : in_order(std::move(slots))) {
        leaf.periods.push_back({.index = calendar.period_of(slot).number, .value = 1});
    }
    return leaf;
}

} // namespace unitshop::detail

namespace unitshop {

std::optional<Conflict> conflict_in(const Instance& instance, const Solution& solution) {
    using namespace detail;
    validate(instance);
    const std::optional<Proof> given = solution.status == Status::infeasible ? proof_of(solution) : std::nullopt;
    const auto* tree = given ? std::get_if<proof::PeriodTree>(&ProofContents::of(*given)) : nullptr;
    if (tree == nullptr) {
        return std::nullopt;
    }
    const Calendar calendar(instance);
    const auto* leaf = tree->nodes.size() == 1 ? std::get_if<proof::PeriodLeaf>(&tree->nodes.front()) : nullptr;
    std::optional<Conflict> conflict = leaf != nullptr ? conflict_shown_by(*leaf, calendar) : std::nullopt;
    if (conflict || !calendar.limits_waiting() ||
        check(instance, {.status = Status::infeasible, .proof = given}).verdict != Verdict::proved_infeasible) {
        return conflict;
    }
    Placement placement(calendar);
    if (placement.place_all(by_arrival(calendar))) {
        return conflict_of_waiting(instance);
    }
    const SolveOptions no_limits;
    return conflict_at(placement, small_crowd(placement, Budget(no_limits)));
}

} // namespace unitshop
