// Can every job have m slots by its deadline, with at most m jobs in a slot? That is a maximum flow.
//
// Earliest deadline first places nearly all the work. The rest goes along shortest augmenting paths: a job takes a full
// slot, one of that slot's jobs moves to another, and so on until a slot has room. The arcs are never listed. A job's
// open slots are a few ranges, and a search jumps over the slots that it has reached, so it meets each full slot once.
// At most n slots are full, so a search takes O(nm) steps, however far apart the times are. Where much work
// is left, or the searches are long, `Layers` finds many paths at once.

#include "solve/periods/placement.hpp"

#include "construct/steps.hpp"
#include "solve/periods/layers.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <queue>
#include <set>

namespace unitshop::detail {
namespace {

/// The open-shop schedule for jobs that each run unbroken in a lane: lane i is on machine i + t at time t, modulo m.
Schedule in_circuit(const Schedule& lanes, int machines) {
    const Poll poll;
    Schedule schedule;
    schedule.reserve(lanes.size() * machines);
    for (const Piece& lane : lanes) {
        poll(machines);
        const std::int64_t start = lane.start.to_int64().value();
        for (std::int64_t time = start; time < start + machines; ++time) {
            schedule.add({lane.job, static_cast<int>((lane.machine + time) % machines), time, time + 1});
        }
    }
    return schedule;
}

} // namespace

Placement::Placement(const Calendar& calendar) : calendar_(&calendar), jobs_(calendar.jobs()) {
    for (int job = 0; job < calendar.jobs(); ++job) {
        jobs_[job].deadline = calendar.last_open(job);
    }
}

void Placement::take(int job, Slot slot) {
    std::vector<Slot>& held = jobs_[job].slots;
    SlotState& state = slots_[slot];
    assert(!is_full(state) && !std::ranges::binary_search(held, slot));
    assert(window(job).contains(slot) && calendar_->last_open_by(job, slot) == slot);
    held.insert(std::ranges::lower_bound(held, slot), slot);
    state.jobs.push_back(job);
}

void Placement::give_up(int job, Slot slot) {
    std::vector<Slot>& held = jobs_[job].slots;
    assert(std::ranges::binary_search(held, slot));
    held.erase(std::ranges::lower_bound(held, slot));
    std::vector<int>& jobs = slots_[slot].jobs;
    jobs.erase(std::ranges::find(jobs, job));
}

void Placement::set_deadline(int job, Slot slot) {
    JobState& state = jobs_[job];
    state.deadline = std::min(slot, calendar_->last_open(job));
    while (!state.slots.empty() && state.slots.back() > slot) {
        give_up(job, state.slots.back());
    }
}

void Placement::set_window(int job, SlotRange window) {
    set_deadline(job, window.last);
    JobState& state = jobs_[job];
    state.first = window.first;
    while (!state.slots.empty() && state.slots.front() < window.first) {
        give_up(job, state.slots.front());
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
        for (Slot slot = first_unmarked(std::max(first, state.first)); slot <= end; slot = first_unmarked(slot + 1)) {
            count_work(1);
            if (!std::ranges::binary_search(state.slots, slot) && visit(slot)) {
                return true;
            }
        }
    }
    return false;
}

/// The same, and each slot is marked first.
void Placement::mark_choices(int job, const std::function<bool(Slot)>& visit) {
    for_each_unmarked(job, [&](Slot slot) {
        mark(slots_[slot], slot + 1);
        return visit(slot);
    });
}

/// Full slots stay marked from job to job, until one of them is given up.
void Placement::take_earliest(int job, bool in_one_stay) {
    if (std::ranges::any_of(slots_of(job), [&](Slot slot) { return slots_[slot].seen == search_; })) {
        forget_marks();
    }
    remove(job);
    jobs_[job].slots.reserve(calendar_->machines());
    for_each_unmarked(job, [&](Slot slot) {
        if (SlotState& state = slots_[slot]; is_full(state)) {
            mark(state, slot + 1);
            return false;
        }
        take(job, slot);
        if (in_one_stay) {
            set_window(job, {.first = calendar_->window(slot).first, .last = deadline(job)});
        }
        return is_placed(job);
    });
}

void Placement::place_greedily(std::span<const int> jobs) {
    forget_marks();
    for (const int job : jobs) {
        take_earliest(job, false);
    }
}

bool Placement::place_in_stays(std::span<const int> jobs) {
    forget_marks();
    return std::ranges::all_of(jobs, [&](int job) {
        set_window(job, {.first = Slot(), .last = calendar_->horizon()});
        take_earliest(job, true);
        if (is_placed(job)) {
            set_deadline(job, completion(job));
        }
        return is_placed(job);
    });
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
    forget_marks();
    reached_.jobs.clear();
    reached_.slots.clear();
    if (moves_on(job)) {
        return true;
    }
    for (std::size_t next = 0; next < reached_.slots.size();) {
        const Slot slot = reached_.slots[next++];
        count_work(calendar_->machines());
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
    return place_rest(std::move(jobs), budget);
}

bool Placement::place_rest(std::vector<int> jobs, const Budget* budget) {
    // Single paths are quickest while they are few or near, and one that fails ends the flow early. Layers are built
    // whenever the paths have cost as much as that would, so the whole is never much slower than the better of the two.
    const std::int64_t work_of_layers = 4 * std::int64_t{calendar_->jobs()} * calendar_->machines();
    std::int64_t layers_due = work_ + work_of_layers;
    for (auto job = jobs.begin(); job != jobs.end();) {
        if (is_placed(*job)) {
            ++job;
        } else if ((budget != nullptr && budget->expired()) || !augment(*job)) {
            return false;
        } else if (work_ > layers_due) {
            std::erase_if(jobs, [&](int each) { return is_placed(each); });
            job = jobs.begin();
            Layers::push(*this, jobs);
            layers_due = work_ + work_of_layers;
        }
    }
    return true;
}

/// The first slot that is open to `job` and has room, from `slot` on in the direction of `step`. There must be one.
Slot Placement::first_with_room(int job, Slot slot, int step) {
    for (;;) {
        count_work(1);
        const Slot open = step > 0 ? calendar_->next_open(job, slot - 1).value() : calendar_->last_open_by(job, slot);
        slot = first_unmarked(open);
        if (slot == open) {
            SlotState& state = slots_[slot];
            if (!is_full(state)) {
                return slot;
            }
            mark(state, slot + step);
        }
    }
}

/// Empties the slots one by one in the direction of `step`. Each of their jobs takes the first slot with room beyond
/// those that it has taken so far, which at worst is the one that it has just left. A slot that has had its turn never
/// loses a job, so full ones stay marked.
void Placement::shift(int step) {
    forget_marks();
    std::vector<Slot> used;
    for (const auto& [slot, state] : slots_) {
        if (!state.jobs.empty()) {
            used.push_back(slot);
        }
    }
    std::ranges::sort(used, {}, [&](Slot slot) { return step * slot.number(); });
    for (JobState& state : jobs_) {
        state.slots.clear();
    }
    std::vector<int> leaving;
    for (const Slot from : used) {
        leaving.clear();
        std::swap(leaving, slots_[from].jobs);
        std::ranges::sort(leaving);
        for (const int job : leaving) {
            std::vector<Slot>& held = jobs_[job].slots;
            const Slot edge = step > 0 ? Slot(1) : deadline(job);
            held.push_back(first_with_room(job, held.empty() ? edge : held.back() + step, step));
            slots_[held.back()].jobs.push_back(job);
        }
    }
}

void Placement::shift_left() {
    shift(1);
}

void Placement::shift_right() {
    shift(-1);
    for (JobState& state : jobs_) {
        std::ranges::reverse(state.slots);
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
    const Poll poll;
    std::vector<Run> runs; // By job, and then by time.
    for (int job = 0; job < calendar.jobs(); ++job) {
        assert(placement.is_placed(job));
        poll(calendar.machines());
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
        poll();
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
    if (calendar.instance().shop == Shop::parallel) {
        return parallel;
    }
    return std::ssize(runs) == calendar.jobs() ? in_circuit(parallel, calendar.machines())
                                               : whole_operations(parallel, calendar.jobs(), calendar.machines());
}

} // namespace unitshop::detail
