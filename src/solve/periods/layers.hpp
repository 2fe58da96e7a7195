#pragma once

#include "solve/periods/placement.hpp"

#include <vector>

namespace unitshop::detail {

/// Many augmenting paths for the price of one search: a phase of Dinic's method, in O(nm log n) steps and those of the
/// moves. Layer 0 has the jobs that lack slots, and the slots that they could take. The jobs that fill those slots are
/// layer 1, and so on. A path goes through each layer once, so whatever has led nowhere is never tried again.
class Layers {
public:
    /// Gives `jobs` more slots, by moving others. If any of them can gain one, at least one does.
    static void push(Placement& placement, std::span<const int> jobs);

private:
    static constexpr int unreached = -1;

    struct ReachedJob {
        int layer = unreached;
        Slot tried{}; // It has no use for the slots up to this one.
    };
    struct ReachedSlot {
        Slot slot{};
        int tried = 0;   // So many of its jobs cannot leave it.
        int skip_to = 0; // Its own index while it may be of use, and then a later one.
    };
    /// A job on a path, and the index of the slot that it would take.
    struct Step {
        int job;
        int index;
    };

    Layers(Placement& placement, std::span<const int> jobs);
    void reach_slots(int job);
    [[nodiscard]] int first_of_use(int index);
    [[nodiscard]] std::optional<int> next_slot(int job);
    [[nodiscard]] std::optional<int> next_job(ReachedSlot& reached, int layer) const;
    [[nodiscard]] bool augment(int job);

    Placement* placement_;
    std::vector<ReachedJob> jobs_;
    std::vector<ReachedSlot> slots_; // By layer, and then by time. The last stands for "none".
    std::vector<int> first_slot_{0}; // By layer.
    std::vector<Step> path_;
};

} // namespace unitshop::detail
