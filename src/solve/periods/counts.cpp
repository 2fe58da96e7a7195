#include "solve/periods/counts.hpp"

#include <algorithm>
#include <utility>

namespace unitshop::detail {

int share_of(std::span<const SlotTerm> terms, int job, Slot slot) {
    int share = 0;
    for (auto term = std::ranges::lower_bound(terms, SlotTerm{.job = job, .slot = slot, .weight = 0});
         term != terms.end() && term->job == job; ++term) {
        share += term->weight;
    }
    return share;
}

int Counts::add_complete_by(Slot slot) {
    counts_.push_back({.cut = {.most = costs_->calendar().jobs()}, .unlisted = slot});
    return size() - 1;
}

int Counts::add(Cut cut, int denominator) {
    assert(cut.reason.crowded && std::ranges::is_sorted(cut.terms));
    cut.reason.least.push_back({.index = size(), .value = denominator});
    cut.terms.shrink_to_fit();
    bytes_ += (cut.terms.size() * sizeof(SlotTerm)) +
              ((cut.reason.prices.size() + cut.reason.most.size()) * sizeof(Multiplier));
    counts_.push_back({.cut = std::move(cut), .unlisted = {}});
    return size() - 1;
}

std::span<const SlotTerm> Counts::terms(int count) const {
    std::vector<SlotTerm>& terms = counts_[count].cut.terms;
    if (const std::optional<Slot> slot = std::exchange(counts_[count].unlisted, std::nullopt)) {
        for (int job = 0; job < costs_->calendar().jobs(); ++job) {
            if (const std::optional<Slot> level = costs_->last_level_by(job, *slot)) {
                terms.push_back({.job = job, .slot = *level});
            }
        }
        bytes_ += terms.capacity() * sizeof(SlotTerm);
    }
    return terms;
}

} // namespace unitshop::detail
