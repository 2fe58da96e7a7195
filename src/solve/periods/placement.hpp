#pragma once

#include "solve/budget.hpp"
#include "solve/periods/calendar.hpp"

#include <unitshop/schedule.hpp>

#include <cassert>
#include <unordered_map>

namespace unitshop::detail {

/// Why a job could not be given another slot. The `jobs` fill all the `slots`, and each of them already runs in every
/// other slot that is open to it by its deadline.
struct Crowd {
    std::vector<int> jobs;
    std::vector<Slot> slots;
};

/// A flow from jobs to slots: each job holds up to m slots that are open to it by its deadline, and each slot holds up
/// to m jobs. Only slots that have been used take memory.
///
/// A flow cannot see a limit on waiting. A job keeps that limit while it is confined to a window of the calendar.
class Placement {
public:
    /// No job holds a slot, and the deadlines are the instance's. It refers to `calendar`.
    explicit Placement(const Calendar& calendar);

    [[nodiscard]] const Calendar& calendar() const { return *calendar_; }
    /// In increasing order.
    [[nodiscard]] std::span<const Slot> slots_of(int job) const { return jobs_[job].slots; }
    [[nodiscard]] bool is_placed(int job) const { return std::ssize(jobs_[job].slots) == calendar_->machines(); }
    /// The last slot of a job that holds one.
    [[nodiscard]] Slot completion(int job) const {
        assert(!jobs_[job].slots.empty());
        return jobs_[job].slots.back();
    }
    [[nodiscard]] Slot deadline(int job) const { return jobs_[job].deadline; }
    [[nodiscard]] SlotRange window(int job) const { return {.first = jobs_[job].first, .last = deadline(job)}; }

    /// The job gives up its slots after `slot`, and will take none there. The instance's own deadline still holds.
    void set_deadline(int job, Slot slot);
    /// The same, and likewise for the slots before `window`.
    void set_window(int job, SlotRange window);
    /// The job gives up all its slots.
    void remove(int job);

    /// Each of `jobs` in turn gives up what it holds and takes the earliest slots that have room. No other job moves.
    void place_greedily(std::span<const int> jobs);
    /// The same within the limit on waiting, and whatever their windows were. Each is then confined to that of its
    /// completion. Returns whether all of them met the instance's deadlines.
    bool place_in_stays(std::span<const int> jobs);
    /// Gives `job` all its m slots, moving others where it must. If that fails, crowd() says why.
    [[nodiscard]] bool place(int job);
    /// Places all of `jobs`, which hold no slots: greedily by deadline with ties in the given order, and then by moving
    /// others. It fails if their deadlines cannot all be met, and then crowd() says why, or if `budget` runs out.
    [[nodiscard]] bool place_all(std::vector<int> jobs, const Budget* budget = nullptr);
    /// The second half of that, for jobs that may hold slots already.
    [[nodiscard]] bool place_rest(std::vector<int> jobs, const Budget* budget = nullptr);
    /// Valid after a failure, until the next change.
    [[nodiscard]] const Crowd& crowd() const { return reached_; }
    /// After a failure: the first slot past the deadline of `job` that is open to it and not in the crowd.
    [[nodiscard]] std::optional<Slot> way_out(int job);

    /// Moves work into earlier slots that have room, until none can move. Every job is placed, and waiting is free.
    void shift_left();
    /// The same towards the deadlines, which all jobs that hold a slot must have.
    void shift_right();

    /// The slots and jobs that it has looked at so far, as a measure of time that every run agrees on.
    [[nodiscard]] std::int64_t work() const { return work_; }

private:
    friend class Layers;

    struct JobState {
        std::vector<Slot> slots;
        Slot first{}; // Of its window.
        Slot deadline{};
        std::int64_t seen = 0; // The last search that reached it,
        Slot from_slot{};      // and the slot that it would give up there.
    };
    struct SlotState {
        std::vector<int> jobs;
        std::int64_t seen = 0; // The last search that reached it,
        int from_job = 0;      // the job that would take it there,
        Slot skip_to{};        // and a slot further on such that all between have been reached too.
    };

    [[nodiscard]] bool is_full(const SlotState& state) const { return std::ssize(state.jobs) == calendar_->machines(); }
    // These two are for a slot that is marked, or that has been used.
    [[nodiscard]] bool has_room(Slot slot) const { return !is_full(slots_.at(slot)); }
    [[nodiscard]] std::span<const int> jobs_in(Slot slot) const { return slots_.at(slot).jobs; }
    void count_work(std::int64_t steps) {
        work_ += steps;
        poll_(steps);
    }
    void take(int job, Slot slot);
    void give_up(int job, Slot slot);
    void forget_marks() { ++search_; }
    void mark(SlotState& state, Slot skip_to);
    [[nodiscard]] Slot first_unmarked(Slot slot);
    template <class Visit> bool for_each_unmarked(int job, Visit visit);
    void mark_choices(int job, const std::function<bool(Slot)>& visit);
    void take_earliest(int job, bool in_one_stay);
    [[nodiscard]] bool moves_on(int mover);
    [[nodiscard]] bool augment(int job);
    [[nodiscard]] Slot first_with_room(int job, Slot slot, int step);
    void shift(int step);

    const Calendar* calendar_;
    std::vector<JobState> jobs_;
    std::unordered_map<Slot, SlotState, Slot::Hash> slots_;
    std::int64_t search_ = 0;
    Crowd reached_;
    std::int64_t work_ = 0;
    Poll poll_;
};

/// All jobs, by their first open slot. Serving them in this order keeps each job's work together.
[[nodiscard]] std::vector<int> by_arrival(const Calendar& calendar);

/// A schedule of the instance that runs each job in its slots. Every job is placed. In an open shop where no job
/// waits, each walks the machines in circuit order.
[[nodiscard]] Schedule schedule_from(const Placement& placement);

} // namespace unitshop::detail
