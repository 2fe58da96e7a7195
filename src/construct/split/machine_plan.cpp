#include "construct/split/machine_plan.hpp"

#include <cassert>
#include <ranges>

namespace unitshop::detail {

std::vector<int> MachinePlan::Bin::fragments() const {
    std::vector<int> ids(size());
    std::ranges::transform(parts, std::ranges::transform(wholes, ids.begin(), &Whole::fragment).out, &Part::fragment);
    return ids;
}

MachinePlan::MachinePlan(std::vector<Fragment> fragments, int bins, int jobs, Moments& moments)
    : moments_(&moments), fragments_(std::move(fragments)), listings_(fragments_.size()), bins_(bins),
      demands_(jobs + 1), need_ticks_(jobs + 1) {
    for (int id = 0; id < std::ssize(fragments_); ++id) {
        list(id);
    }
    clear();
}

void MachinePlan::clear() {
    for (Bin& bin : bins_) {
        bin.turns.assign(1, {.stretch = {moments_->zero(), moments_->one()}});
    }
    for (int job = 0; job <= idle_job(); ++job) {
        demands_[job].bins.clear();
        // The machine has one unit of time in each bin, and idles for what the n jobs leave of that.
        set_need(job, job == idle_job() ? bin_count() - idle_job() : 1);
    }
}

void MachinePlan::next_machine() {
    assert(std::ranges::all_of(demands_, &Rational::is_zero, &Demand::need));
    for (const Bin& bin : bins_) {
        // From the back, so that a fragment with several turns still holds the earlier ones.
        for (const Turn& turn : std::views::reverse(bin.turns)) {
            unlist(turn.fragment);
            Fragment back = fragments_[turn.fragment];
            back.stretch.from = turn.stretch.to;
            Stretch& front = fragments_[turn.fragment].stretch;
            front.to = turn.stretch.from;
            if (front.empty()) {
                front = back.stretch;
            } else if (!back.stretch.empty()) {
                fragments_.push_back(back);
                listings_.emplace_back();
                list(static_cast<int>(fragments_.size()) - 1);
            }
            list(turn.fragment);
        }
    }
    clear();
}

/// Enters a fragment in the lists of its bin and its job, unless it is empty.
void MachinePlan::list(int id) {
    const Fragment& fragment = fragments_[id];
    if (fragment.stretch.empty()) {
        return;
    }
    Bin& bin = bins_[fragment.bin];
    Demand& demand = demands_[fragment.job];
    const std::int64_t weight = fragment.stretch.ticks() + 1;
    listings_[id] = {.member = static_cast<int>(weight == Whole::weight ? bin.wholes.size() : bin.parts.size()),
                     .chance = static_cast<int>(demand.chances.size())};
    if (weight == Whole::weight) {
        bin.wholes.push_back({.fragment = id, .job = fragment.job});
    } else {
        bin.parts.push_back({.fragment = id, .job = fragment.job, .weight = weight});
    }
    demand.chances.push_back({.fragment = id, .bin = fragment.bin});
    demand.weight += weight;
}

/// Takes a fragment out of both lists. The last of each list gets its position.
void MachinePlan::unlist(int id) {
    const auto take_from = [&](auto& entries, int Listing::* position) {
        const int index = listings_[id].*position;
        assert(entries[index].fragment == id);
        entries[index] = entries.back();
        listings_[entries[index].fragment].*position = index;
        entries.pop_back();
    };
    const Fragment& fragment = fragments_[id];
    const std::int64_t weight = fragment.stretch.ticks() + 1;
    if (weight == Whole::weight) {
        take_from(bins_[fragment.bin].wholes, &Listing::member);
    } else {
        take_from(bins_[fragment.bin].parts, &Listing::member);
    }
    take_from(demands_[fragment.job].chances, &Listing::chance);
    demands_[fragment.job].weight -= weight;
}

void MachinePlan::set_need(int job, Rational need) {
    assert(need >= 0);
    // Ticks are rounded down, so one is added to keep a tiny need from counting as none.
    need_ticks_[job] = need >= 1 ? Moment::period : Moment(need).ticks() + need.sign();
    demands_[job].need = std::move(need);
}

void MachinePlan::augment(std::span<const Move> path, int job) {
    // Long fractions are subtracted only for the moves that may be the shortest. A length in ticks is off by less than
    // one, so those are within two ticks of the least.
    std::int64_t ticks = need_ticks_[job];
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
    const auto append = [&](const Stretch& stretch, const Turn& of) {
        if (stretch.empty()) {
            return;
        }
        if (!turns.empty() && turns.back().fragment == of.fragment) {
            turns.back().stretch.to = stretch.to;
        } else {
            turns.push_back({stretch, of.fragment, of.job});
        }
    };
    for (const Turn& old : old_turns_) {
        append(old.stretch.within({moments_->zero(), turn.stretch.from}), old);
    }
    append(turn.stretch, turn);
    for (const Turn& old : old_turns_) {
        append(old.stretch.within({turn.stretch.to, moments_->one()}), old);
    }
    std::vector<int>& bins = demands_[fragment.job].bins;
    if (bins.empty() || bins.back() != fragment.bin) {
        bins.push_back(fragment.bin);
    }
}

} // namespace unitshop::detail
