// A set of slots is *tight* if no work of a solution can leave it, by any chain of moves into other slots. Unions and
// intersections of tight sets are tight, so there are too many to list, but each is a union of the least ones around
// its slots.

#include "solve/periods/tight_sets.hpp"

#include "solve/periods/tuning.hpp"

#include <algorithm>
#include <bitset>
#include <ranges>
#include <set>

namespace unitshop::detail {
namespace {

using namespace period_tuning;

/// The slots that a solution fills, and where their work could go instead.
class FullSlots {
public:
    FullSlots(const Master::Solution& solution, const Calendar& calendar) : calendar_(&calendar) {
        std::map<Slot, double> loads;
        for (const std::vector<Master::Level>& levels : solution.jobs) {
            for (const Master::Level& level : levels) {
                for (const auto& [slot, part] : level.work) {
                    loads[slot] += part;
                }
            }
        }
        for (const auto& [slot, load] : loads) {
            if (load > calendar.machines() - full_tolerance && std::ssize(slots_) < most_jobs_for_cuts) {
                slots_.push_back(slot);
            }
        }
        reach_.resize(slots_.size());
        for (int job = 0; job < calendar.jobs(); ++job) {
            for (const Master::Level& level : solution.jobs[job]) {
                add_moves(job, level);
            }
        }
        for (std::size_t via = 0; via < slots_.size(); ++via) { // Warshall's transitive closure.
            reach_[via].set(via);
            for (Set& set : reach_) {
                if (set[via]) {
                    set |= reach_[via];
                }
            }
        }
    }

    /// The least set around each slot that no work can leave, in order of their last slots.
    [[nodiscard]] std::vector<std::vector<Slot>> least_sets() const {
        std::vector<std::vector<Slot>> sets;
        for (std::size_t k = 0; k < slots_.size(); ++k) {
            std::vector<Slot> set;
            bool is_new = !reach_[k][room];
            for (std::size_t other = 0; other < slots_.size() && is_new; ++other) {
                if (reach_[k][other]) {
                    set.push_back(slots_[other]);
                    is_new = other >= k || !reach_[other][k];
                }
            }
            if (is_new) {
                sets.push_back(std::move(set));
            }
        }
        std::ranges::stable_sort(sets, {}, [](const std::vector<Slot>& set) { return set.back(); });
        return sets;
    }

private:
    static constexpr std::size_t room = most_jobs_for_cuts; // Stands for every slot that is not full.
    using Set = std::bitset<room + 1>;

    [[nodiscard]] std::size_t index_from(Slot slot) const {
        return std::ranges::lower_bound(slots_, slot) - slots_.begin();
    }

    /// Work of this level can move to any open slot up to its end that the level does not use wholly.
    void add_moves(int job, const Master::Level& level) {
        if (level.work.empty()) {
            return;
        }
        Set targets;
        std::int64_t with_room = 0;
        for (const auto& [first, last] : calendar_->open(job)) {
            const Slot end = std::min(last, level.end);
            with_room += std::max(end - first + 1, 0);
            for (std::size_t k = index_from(first); k < slots_.size() && slots_[k] <= end; ++k) {
                targets.set(k);
                --with_room;
            }
        }
        std::vector<std::size_t> sources;
        for (const auto& [slot, part] : level.work) {
            const bool is_whole = part > level.variable.value - integer_tolerance;
            if (const std::size_t k = index_from(slot); k < slots_.size() && slots_[k] == slot) {
                sources.push_back(k);
                targets[k] = !is_whole;
            } else if (is_whole) {
                --with_room;
            }
        }
        targets[room] = with_room > 0;
        for (const std::size_t k : sources) {
            reach_[k] |= targets;
        }
    }

    const Calendar* calendar_;
    std::vector<Slot> slots_; // In order. There are at most n.
    std::vector<Set> reach_;  // By their index.
};

/// The sets of `least`, which are in order of their last slots. Each comes with its union with all sets before it, and
/// with those of them whose slots are at least as dear. At the solution a union's row says no more than its parts, but
/// elsewhere it does. Cuts from the least sets alone are escaped at almost no cost.
std::vector<std::vector<Slot>> with_unions(const std::vector<std::vector<Slot>>& least,
                                           const std::map<Slot, double>& prices) {
    std::vector<std::vector<Slot>> sets;
    std::set<std::vector<Slot>> known;
    const auto add = [&](std::vector<Slot> set) {
        if (known.insert(set).second) {
            sets.push_back(std::move(set));
        }
    };
    std::map<Slot, double> reached; // For each slot so far, the greatest of the least prices of the sets that hold it.
    const auto reached_at = [&](double least_price) {
        std::vector<Slot> set;
        for (const auto& [slot, price] : reached) {
            if (price >= least_price) {
                set.push_back(slot);
            }
        }
        return set;
    };
    for (const std::vector<Slot>& set : least) {
        const double cheapest =
            std::ranges::min(set | std::views::transform([&](Slot slot) { return prices.at(slot); }));
        for (const Slot slot : set) {
            double& price = reached.try_emplace(slot, cheapest).first->second;
            price = std::max(price, cheapest);
        }
        add(reached_at(-1));
        add(reached_at(cheapest - integer_tolerance));
        add(set);
    }
    return sets;
}

} // namespace

std::vector<std::vector<Slot>> tight_sets(const Master::Solution& solution, const Calendar& calendar) {
    return with_unions(FullSlots(solution, calendar).least_sets(), solution.prices);
}

} // namespace unitshop::detail
