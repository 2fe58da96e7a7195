#include "construct/split/machine_plan.hpp"

#include <cassert>
#include <ranges>

namespace unitshop::detail {

MachinePlan::MachinePlan(std::vector<Fragment> fragments, int bins, int jobs, Moments& moments)
    : moments_(&moments), old_fragments_(std::move(fragments)), bins_(bins), demands_(jobs + 1) {
    fragments_.reserve(old_fragments_.size());
    for (const Fragment& fragment : old_fragments_) {
        add(fragment);
    }
    clear();
}

void MachinePlan::clear() {
    for (Bin& bin : bins_) {
        bin.turns.assign(1, {{moments_->zero(), moments_->one()}, none});
    }
    for (int job = 0; job <= idle_job(); ++job) {
        demands_[job].bins.clear();
        set_need(job, job == idle_job() ? bin_count() - idle_job() : 1);
    }
}

void MachinePlan::next_machine() {
    assert(std::ranges::all_of(demands_, &Rational::is_zero, &Demand::need));
    // What is left is numbered afresh, so that a sweep reads it in one run of memory.
    fragments_.swap(old_fragments_);
    fragments_.clear();
    next_of_job_.clear();
    for (Demand& demand : demands_) {
        demand.first = demand.last = none;
        demand.fragment_ticks = 0;
    }
    std::vector<Fragment> backs;
    for (Bin& bin : bins_) {
        backs.clear();
        // From the back, so that a fragment with several turns still holds the earlier ones.
        for (const Turn& turn : std::views::reverse(bin.turns)) {
            Fragment& front = old_fragments_[turn.fragment];
            backs.emplace_back(front).stretch.from = turn.stretch.to;
            front.stretch.to = turn.stretch.from;
        }
        for (int id = bin.first, last = bin.last; id < last; ++id) {
            add(old_fragments_[id]);
        }
        for (const Fragment& back : backs) {
            add(back);
        }
    }
    clear();
}

void MachinePlan::add(const Fragment& fragment) {
    if (fragment.stretch.empty()) {
        return;
    }
    const auto id = static_cast<int>(fragments_.size());
    if (id == 0 || fragments_.back().bin != fragment.bin) {
        bins_[fragment.bin].first = id;
    }
    bins_[fragment.bin].last = id + 1;
    Demand& demand = demands_[fragment.job];
    (demand.last == none ? demand.first : next_of_job_[demand.last]) = id;
    demand.last = id;
    demand.fragment_ticks += fragment.stretch.ticks();
    next_of_job_.push_back(none);
    fragments_.push_back(fragment);
}

void MachinePlan::set_need(int job, Rational need) {
    demands_[job].need_ticks = need >= 1 ? Moment::period : Moment(need).ticks() + need.sign();
    demands_[job].need = std::move(need);
}

void MachinePlan::augment(std::span<const Move> path, int job) {
    // Long fractions are subtracted only for the moves that may be the shortest.
    std::int64_t ticks = demands_[job].need_ticks;
    for (const Move& move : path) {
        ticks = std::min(ticks, move.turn.stretch.ticks());
    }
    std::vector<std::optional<Rational>> lengths(path.size());
    Rational amount = demands_[job].need;
    for (std::size_t i = 0; i < path.size(); ++i) {
        if (const Stretch& stretch = path[i].turn.stretch; stretch.ticks() <= ticks + 2) {
            lengths[i] = stretch.length();
            amount = std::min(amount, *lengths[i]);
        }
    }
    assert(amount > 0);
    for (std::size_t i = 0; i < path.size(); ++i) {
        Turn turn = path[i].turn;
        if (lengths[i] != amount && path[i].uses_front) {
            turn.stretch.to = moments_->at(turn.stretch.from.exact() + amount);
        } else if (lengths[i] != amount) {
            turn.stretch.from = moments_->at(turn.stretch.to.exact() - amount);
        }
        give(turn);
    }
    set_need(job, demands_[job].need - amount);
}

void MachinePlan::give(const Turn& turn) {
    const Fragment& fragment = fragments_[turn.fragment];
    std::vector<Turn>& turns = bins_[fragment.bin].turns;
    old_turns_ = turns;
    turns.clear();
    const auto append = [&](const Stretch& stretch, int id) {
        if (stretch.empty()) {
            return;
        }
        if (!turns.empty() && turns.back().fragment == id) {
            turns.back().stretch.to = stretch.to;
        } else {
            turns.push_back({stretch, id});
        }
    };
    for (const Turn& old : old_turns_) {
        append(old.stretch.within({moments_->zero(), turn.stretch.from}), old.fragment);
    }
    append(turn.stretch, turn.fragment);
    for (const Turn& old : old_turns_) {
        append(old.stretch.within({turn.stretch.to, moments_->one()}), old.fragment);
    }
    std::vector<int>& bins = demands_[fragment.job].bins;
    if (bins.empty() || bins.back() != fragment.bin) {
        bins.push_back(fragment.bin);
    }
}

} // namespace unitshop::detail
