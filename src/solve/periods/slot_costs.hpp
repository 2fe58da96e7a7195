#pragma once

#include "solve/periods/placement.hpp"

#include <unitshop/costs.hpp>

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
    [[nodiscard]] int earliest(int job) const { return jobs_[job].earliest; }

    /// The cost of completing `job` in `slot`, which is not before its earliest.
    [[nodiscard]] Rational operator()(int job, int slot) const {
        const JobCosts& known = jobs_[job];
        const auto index = static_cast<std::size_t>(slot - known.earliest);
        return index < known.cached.size() ? known.cached[index] : compute(job, slot);
    }
    [[nodiscard]] Rational total(const Placement& placement) const;
    /// The slots in which `job` costs what it does in `slot`, from its earliest to its last open one.
    [[nodiscard]] int first_at_same_cost(int job, int slot) const { return furthest(job, slot, earliest(job)); }
    [[nodiscard]] int last_at_same_cost(int job, int slot) const {
        return furthest(job, slot, calendar_->last_open(job));
    }

    /// A difference of costs, and a total, in the instance's own terms.
    [[nodiscard]] Rational true_amount(const Rational& amount) const { return amount / scale_; }
    [[nodiscard]] Rational true_total(const Rational& total) const { return true_amount(total) + alone_; }

private:
    struct JobCosts {
        int earliest = 0;
        Rational alone;
        std::vector<Rational> cached; // From the earliest slot on.
    };

    [[nodiscard]] Rational compute(int job, int slot) const;
    [[nodiscard]] int furthest(int job, int slot, int limit) const;

    const Costs* costs_;
    const Calendar* calendar_;
    Rational unit_;
    Rational scale_;
    Rational alone_;
    std::size_t most_cached_; // For each job.
    mutable std::vector<JobCosts> jobs_;
};

/// Converts between the search's integers, which may have any size, and doubles in which `one` is 1.
class FloatScale {
public:
    /// `one` is positive.
    explicit FloatScale(Rational one = 1) : one_(std::move(one)), rough_(one_.to_double()) {}

    [[nodiscard]] const Rational& one() const { return one_; }
    [[nodiscard]] double rough(const Rational& integer) const;
    /// The nearest integer, or 0 if `value` is not finite.
    [[nodiscard]] Rational exact(double value) const;

private:
    Rational one_;
    double rough_;
};

} // namespace unitshop::detail
