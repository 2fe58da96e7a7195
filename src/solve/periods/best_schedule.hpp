#pragma once

#include "solve/budget.hpp"
#include "solve/periods/slot_costs.hpp"

namespace unitshop::detail {

/// The cheapest schedule so far, and the heuristics that look for a cheaper one. Under a limit on waiting those of
/// stays.hpp take their place.
class BestSchedule {
public:
    /// Refers to `costs` and `budget`. With a `ceiling`, a search has no interest in schedules that cost as much.
    BestSchedule(const SlotCosts& costs, Placement first, const Budget& budget,
                 const std::optional<Rational>& ceiling = {});

    [[nodiscard]] const Placement& placement() const { return best_; }
    [[nodiscard]] const Rational& cost() const { return cost_; }
    /// The cost, or the ceiling if that is less.
    [[nodiscard]] const Rational& to_beat() const { return to_beat_; }

    /// Keeps a placement of all jobs if it is cheaper.
    void offer(Placement placement);
    /// List scheduling: the jobs take the earliest slots with room in the order of `keys`. Until its turn, a job
    /// with a deadline keeps late slots in reserve, so it never misses that deadline.
    void try_order(std::span<const double> keys);
    /// Gives each job a slot to complete by, from its earliest on. Where they do not fit, the cheapest jobs give way.
    /// A local search follows, unless the cost is then more than `slack` above the best.
    void try_targets(std::span<const Slot> targets, const Rational& slack);
    /// A local search from the best schedule.
    void polish();

private:
    const SlotCosts* costs_;
    const Budget* budget_;
    Placement best_;
    Rational cost_;
    Rational to_beat_;
    std::optional<Placement> reserved_; // The jobs with deadlines, as late as they can be.
};

} // namespace unitshop::detail
