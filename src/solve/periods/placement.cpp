// Can every job have m slots by its deadline, with at most m jobs in a slot? That is a maximum flow.
//
// Earliest deadline first places nearly all the work. The rest goes along shortest augmenting paths: a job takes a full
// slot, one of that slot's jobs moves to another, and so on until a slot has room. The arcs are never listed. A job's
// open slots are a few ranges, and a search jumps over the slots that it has reached, so it meets each full slot once.
// At most n slots are full, so a search takes O(nm) steps, however far apart the times are.

#include "solve/periods/placement.hpp"

#include "construct/steps.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <queue>
#include <set>

namespace unitshop::detail {

Placement::Placement(const Calendar& calendar) : calendar_(&calendar), jobs_(calendar.jobs()) {
    for (int job = 0; job < calendar.jobs(); ++job) {
        jobs_[job].deadline = calendar.last_open(job);
    }
}

void Placement::take(int job, Slot slot) {
    std::vector<Slot>& held = jobs_[job].slots;
    SlotState& state = slots_[slot];
    assert(!is_full(state) && !std::ranges::binary_search(held, slot));
    assert(slot <= deadline(job) && calendar_->last_open_by(job, slot) == slot);
    held.insert(std::ranges::lower_bound(held, slot), slot);
    state.jobs.push_back(job);
}

void Placement::give_up(int job, Slot slot) {
    std::vector<Slot>& held = jobs_[job].slots;
    assert(std::ranges::binary_search(held, slot));
    held.erase(std::ranges::lower_bound(held, slot));
    std::erase(slots_[slot].jobs, job);
}

void Placement::set_deadline(int job, Slot slot) {
    JobState& state = jobs_[job];
    state.deadline = std::min(slot, calendar_->last_open(job));
    while (!state.slots.empty() && state.slots.back() > slot) {
        give_up(job, state.slots.back());
    }
}

void Placement::remove(int job) {
    while (!jobs_[job].slots.empty()) {
        give_up(job, jobs_[job].slots.back());
    }
}

void Placement::mark(SlotState& state, Slot skip_to) {
    state.seen = search_;
    state.skip_to = skip_to;
}

/// The first slot from `slot` on that this search has not marked. Each jump is lengthened for the next time.
Slot Placement::first_unmarked(Slot slot) {
    for (SlotState* previous = nullptr;;) {
        const auto found = slots_.find(slot);
        if (found == slots_.end() || found->second.seen != search_) {
            return slot;
        }
        slot = found->second.skip_to;
        if (previous != nullptr) {
            previous->skip_to = slot;
        }
        previous = &found->second;
    }
}

/// Calls `visit` for each unmarked slot that `job` could take, in order, until it returns true. Returns whether it did.
template <class Visit> bool Placement::for_each_unmarked(int job, Visit visit) {
    const JobState& state = jobs_[job];
    for (const auto& [first, last] : calendar_->open(job)) {
        if (first > state.deadline) {
            break;
        }
        const Slot end = std::min(last, state.deadline);
        for (Slot slot = first_unmarked(first); slot <= end; slot = first_unmarked(slot + 1)) {
            if (!std::ranges::binary_search(state.slots, slot) && visit(slot)) {
                return true;
            }
        }
    }
    return false;
}

void Placement::place_greedily(std::span<const int> jobs) {
    ++search_; // Full slots stay marked from job to job, until one of them is given up.
    for (const int job : jobs) {
        if (std::ranges::any_of(slots_of(job), [&](Slot slot) { return slots_[slot].seen == search_; })) {
            ++search_;
        }
        remove(job);
        jobs_[job].slots.reserve(calendar_->machines());
        for_each_unmarked(job, [&](Slot slot) {
            if (SlotState& state = slots_[slot]; is_full(state)) {
                mark(state, slot + 1);
            } else {
                take(job, slot);
            }
            return is_placed(job);
        });
    }
}

/// Marks the full slots that `mover` could take. If it finds one with room, every job on the path to it moves.
bool Placement::moves_on(int mover) {
    jobs_[mover].seen = search_;
    reached_.jobs.push_back(mover);
    Slot target{};
    const bool has_room = for_each_unmarked(mover, [&](Slot slot) {
        SlotState& state = slots_[slot];
        target = slot;
        if (!is_full(state)) {
            return true;
        }
        mark(state, slot + 1);
        state.from_job = mover;
        reached_.slots.push_back(slot);
        return false;
    });
    if (!has_room) {
        return false;
    }
    for (; mover != reached_.jobs.front(); mover = slots_[target].from_job) {
        take(mover, target);
        target = jobs_[mover].from_slot;
        give_up(mover, target);
    }
    take(mover, target);
    return true;
}

/// Gives `job` one more slot by a breadth-first search.
bool Placement::augment(int job) {
    ++search_;
    reached_.jobs.clear();
    reached_.slots.clear();
    if (moves_on(job)) {
        return true;
    }
    for (std::size_t next = 0; next < reached_.slots.size();) {
        const Slot slot = reached_.slots[next++];
        for (const int other : slots_[slot].jobs) {
            if (jobs_[other].seen != search_) {
                jobs_[other].from_slot = slot;
                if (moves_on(other)) {
                    return true;
                }
            }
        }
    }
    return false;
}

bool Placement::place(int job) {
    while (!is_placed(job)) {
        if (!augment(job)) {
            return false;
        }
    }
    return true;
}

std::optional<Slot> Placement::way_out(int job) {
    std::optional<Slot> slot = calendar_->next_open(job, deadline(job));
    while (slot && first_unmarked(*slot) != *slot) {
        slot = calendar_->next_open(job, first_unmarked(*slot) - 1);
    }
    return slot;
}

bool Placement::place_all(std::vector<int> jobs, const Budget* budget) {
    std::ranges::stable_sort(jobs, {}, [&](int job) { return deadline(job); });
    place_greedily(jobs);
    return std::ranges::all_of(
        jobs, [&](int job) { return is_placed(job) || ((budget == nullptr || !budget->expired()) && place(job)); });
}

/// Each slot that a job holds, and that job.
std::vector<std::pair<Slot, int>> Placement::work_in_order() const {
    std::vector<std::pair<Slot, int>> work;
    for (int job = 0; job < calendar_->jobs(); ++job) {
        for (const Slot slot : slots_of(job)) {
            work.emplace_back(slot, job);
        }
    }
    std::ranges::sort(work);
    return work;
}

void Placement::shift_left() {
    ++search_; // Slots are settled in the order of time, and a settled one never loses a job, so full ones stay marked.
    for (const auto& operation : work_in_order()) {
        const Slot from = operation.first;
        const int job = operation.second;
        for_each_unmarked(job, [&](Slot slot) {
            if (slot > from) {
                return true;
            }
            if (SlotState& state = slots_[slot]; is_full(state)) {
                mark(state, slot + 1);
                return false;
            }
            give_up(job, from);
            take(job, slot);
            return true;
        });
    }
}

void Placement::shift_right() {
    ++search_; // As above, but the marks lead backwards.
    for (std::vector<std::pair<Slot, int>> work = work_in_order(); !work.empty(); work.pop_back()) {
        const auto [from, job] = work.back();
        for (Slot slot = deadline(job); slot > from;) {
            if (const Slot candidate = first_unmarked(calendar_->last_open_by(job, slot)); candidate != slot) {
                slot = candidate;
            } else if (std::ranges::binary_search(slots_of(job), slot)) {
                --slot;
            } else if (SlotState& state = slots_[slot]; is_full(state)) {
                mark(state, slot - 1);
            } else {
                give_up(job, from);
                take(job, slot);
                break;
            }
        }
    }
}

std::vector<int> by_arrival(const Calendar& calendar) {
    std::vector<int> jobs(calendar.jobs());
    std::iota(jobs.begin(), jobs.end(), 0);
    std::ranges::stable_sort(jobs, {}, [&](int job) { return calendar.next_open(job, Slot()); });
    return jobs;
}

Schedule schedule_from(const Placement& placement) {
    const Calendar& calendar = placement.calendar();
    struct Run {
        int job;
        int start;
        int end;
        int machine = 0;
    };
    std::vector<Run> runs; // By job, and then by time.
    for (int job = 0; job < calendar.jobs(); ++job) {
        assert(placement.is_placed(job));
        for (const Slot slot : placement.slots_of(job)) {
            const Period period = calendar.period_of(slot);
            if (!runs.empty() && runs.back().job == job && runs.back().end == period.start()) {
                runs.back().end = period.end();
            } else {
                runs.push_back({.job = job, .start = period.start(), .end = period.end()});
            }
        }
    }

    // At most m runs overlap, so each finds a machine free when it starts. A job that resumes prefers its last one.
    std::vector<int> by_start(runs.size());
    std::iota(by_start.begin(), by_start.end(), 0);
    const auto resumes = [&](int run) { return run > 0 && runs[run - 1].job == runs[run].job; };
    std::ranges::stable_sort(by_start, {}, [&](int run) { return std::pair(runs[run].start, !resumes(run)); });
    std::set<int> idle;
    for (int machine = 0; machine < calendar.machines(); ++machine) {
        idle.insert(idle.end(), machine);
    }
    std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, std::greater<>> busy; // End, machine.
    for (const int index : by_start) {
        Run& run = runs[index];
        for (; !busy.empty() && busy.top().first <= run.start; busy.pop()) {
            idle.insert(busy.top().second);
        }
        assert(!idle.empty());
        run.machine =
            resumes(index) && idle.contains(runs[index - 1].machine) ? runs[index - 1].machine : *idle.begin();
        idle.erase(run.machine);
        busy.emplace(run.end, run.machine);
    }

    Schedule parallel;
    parallel.reserve(runs.size());
    for (const Run& run : runs) {
        parallel.add({.job = run.job, .machine = run.machine, .start = run.start, .end = run.end});
    }
    if (calendar.instance().shop == Shop::open) {
        return whole_operations(parallel, calendar.jobs(), calendar.machines());
    }
    return parallel;
}

} // namespace unitshop::detail
