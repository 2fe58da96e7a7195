#include "solve/periods/layers.hpp"

#include <algorithm>

namespace unitshop::detail {

void Layers::push(Placement& placement, std::span<const int> jobs) {
    Layers layers(placement, jobs);
    for (const int job : jobs) {
        while (!placement.is_placed(job) && layers.augment(job)) {
        }
    }
}

Layers::Layers(Placement& placement, std::span<const int> jobs)
    : placement_(&placement), jobs_(placement.calendar().jobs()) {
    placement.forget_marks();
    std::vector<int> front(jobs.begin(), jobs.end());
    for (const int job : front) {
        jobs_[job].layer = 0;
    }
    for (int layer = 0; !front.empty(); ++layer) {
        for (const int job : front) {
            reach_slots(job);
        }
        const std::span<ReachedSlot> reached = std::span(slots_).subspan(first_slot_.back());
        std::ranges::sort(reached, {}, &ReachedSlot::slot);
        first_slot_.push_back(static_cast<int>(slots_.size()));
        front.clear();
        for (const ReachedSlot& each : reached) {
            if (placement.has_room(each.slot)) {
                continue;
            }
            for (const int job : placement.jobs_in(each.slot)) {
                if (jobs_[job].layer == unreached) {
                    jobs_[job].layer = layer + 1;
                    front.push_back(job);
                }
            }
        }
    }
    slots_.emplace_back();
    for (int index = 0; index < std::ssize(slots_); ++index) {
        slots_[index].skip_to = index;
    }
}

/// A job without a deadline has endless room before it, and can use no more than m slots of that.
void Layers::reach_slots(int job) {
    int wanted = placement_->calendar().machines();
    placement_->mark_choices(job, [&](Slot slot) {
        slots_.push_back({.slot = slot});
        return placement_->has_room(slot) && --wanted == 0;
    });
}

int Layers::first_of_use(int index) {
    while (slots_[index].skip_to != index) {
        int& next = slots_[index].skip_to;
        next = slots_[next].skip_to;
        index = next;
    }
    return index;
}

/// The first slot of its layer that `job` could take, and that may still be of use.
std::optional<int> Layers::next_slot(int job) {
    auto& [layer, tried] = jobs_[job];
    const int end = first_slot_[layer + 1];
    tried = std::max(tried, placement_->window(job).first - 1);
    while (const std::optional<Slot> open = placement_->calendar().next_open(job, tried)) {
        const auto from = std::ranges::lower_bound(slots_.begin() + first_slot_[layer], slots_.begin() + end, *open, {},
                                                   &ReachedSlot::slot);
        const int index = first_of_use(static_cast<int>(from - slots_.begin()));
        const Slot slot = slots_[index].slot;
        if (index >= end || slot > placement_->deadline(job)) {
            break;
        }
        if (slot != *open) {
            tried = slot - 1; // It may be closed to the job.
        } else if (std::ranges::binary_search(placement_->slots_of(job), slot)) {
            tried = slot;
        } else {
            return index;
        }
    }
    return std::nullopt;
}

/// A job of `layer` that might leave the slot. Jobs join a slot at the end of its list, so `tried` stays true.
std::optional<int> Layers::next_job(ReachedSlot& reached, int layer) const {
    for (const std::span<const int> jobs = placement_->jobs_in(reached.slot); reached.tried < std::ssize(jobs);
         ++reached.tried) {
        if (jobs_[jobs[reached.tried]].layer == layer) {
            return jobs[reached.tried];
        }
    }
    return std::nullopt;
}

/// A depth-first search, without recursion because a path may pass every job.
bool Layers::augment(int job) {
    for (path_.assign(1, {.job = job, .index = 0}); !path_.empty();) {
        placement_->count_work(1);
        const int mover = path_.back().job;
        const std::optional<int> index = next_slot(mover);
        if (!index) {
            jobs_[mover].layer = unreached;
            path_.pop_back();
            continue;
        }
        path_.back().index = *index;
        ReachedSlot& reached = slots_[*index];
        if (placement_->has_room(reached.slot)) {
            break;
        }
        if (const std::optional<int> other = next_job(reached, jobs_[mover].layer + 1)) {
            path_.push_back({.job = *other, .index = 0});
        } else {
            reached.skip_to = *index + 1;
        }
    }
    for (std::size_t k = path_.size(); k-- > 0;) {
        placement_->take(path_[k].job, slots_[path_[k].index].slot);
        if (k > 0) {
            placement_->give_up(path_[k].job, slots_[path_[k - 1].index].slot);
        }
    }
    return !path_.empty();
}

} // namespace unitshop::detail
