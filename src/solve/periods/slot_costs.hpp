#pragma once

#include "solve/periods/placement.hpp"

#include <unitshop/costs.hpp>

#include <cassert>

namespace unitshop::detail {

/// The costs as the search sees them: integers, by slot, and less what each job would cost if it were alone. So a job
/// that arrives at 10⁹ has numbers as small as one that arrives at 10.
class SlotCosts {
public:
    /// Refers to both. Every job has m open slots.
    SlotCosts(const Costs& costs, const Calendar& calendar);

    [[nodiscard]] const Calendar& calendar() const { return *calendar_; }
    /// Every cost is a multiple of it. Prices are integers too, so it is also how finely they divide the true unit.
    [[nodiscard]] const Rational& unit() const { return unit_; }
    /// The first slot in which `job` can complete. There it costs 0.
    [[nodiscard]] Slot earliest(int job) const { return jobs_[job].earliest; }

    /// The cost of completing `job` in `slot`, which is not before its earliest.
    [[nodiscard]] Rational operator()(int job, Slot slot) const {
        const JobCosts& known = jobs_[job];
        assert(slot >= known.earliest);
        const auto index = static_cast<std::size_t>(slot - known.earliest);
        return index < known.cached.size() ? known.cached[index] : compute(job, slot);
    }
    [[nodiscard]] Rational total(const Placement& placement) const;
    /// The last slot in which `job` costs nothing.
    [[nodiscard]] Slot last_free(int job) const { return furthest(job, earliest(job), calendar_->last_open(job)); }
    /// The slots in which `job` costs what it does in `slot`, from its earliest to its last open one. Under a limit on
    /// waiting a later completion gives up early slots, so it is no freer. Each slot then stands alone, unless the job
    /// costs the same from there on for ever, and can come after all the others.
    [[nodiscard]] Slot first_at_same_cost(int job, Slot slot) const {
        return calendar_->limits_waiting() ? std::min(slot, jobs_[job].flat_from) : furthest(job, slot, earliest(job));
    }
    [[nodiscard]] Slot last_at_same_cost(int job, Slot slot) const {
        if (calendar_->limits_waiting()) {
            return slot < jobs_[job].flat_from ? slot : calendar_->horizon();
        }
        return furthest(job, slot, calendar_->last_open(job));
    }

    /// The last slot up to `slot` after which the cost of `job` rises, or which is its last open one.
    [[nodiscard]] std::optional<Slot> last_level_by(int job, Slot slot) const;

    /// A difference of costs, and a total, in the instance's own terms.
    [[nodiscard]] Rational true_amount(const Rational& amount) const { return amount / scale_; }
    [[nodiscard]] Rational true_total(const Rational& total) const { return true_amount(total) + alone_; }

private:
    struct JobCosts {
        Slot earliest{};
        Rational alone;
        Slot flat_from{}; // Under a limit on waiting: where its cost stops rising, unless it has a deadline.
        std::vector<Rational> cached; // From the earliest slot on.
    };

    [[nodiscard]] Rational compute(int job, Slot slot) const;
    [[nodiscard]] Slot furthest(int job, Slot slot, Slot end) const;

    const Costs* costs_;
    const Calendar* calendar_;
    Rational unit_;
    Rational scale_;
    Rational alone_;
    std::size_t most_cached_; // For each job.
    mutable std::vector<JobCosts> jobs_;
};

} // namespace unitshop::detail
