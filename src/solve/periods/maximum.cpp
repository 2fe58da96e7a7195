// The makespan and the maximum lateness, by bisection over flows.
//
// A schedule costs at most L exactly when each job meets the deadline that L gives it. A flow that meets them lowers
// the best cost to that of its schedule. A flow that fails leaves a crowd, which stays crowded until one of its jobs
// gains a slot, so the bound rises to the least cost at which one does. Both ends are thus always the cost of some job
// in some slot, and they meet after O(log) flows.

#include "solve/periods/conflict.hpp"
#include "solve/periods/periods.hpp"

#include <cassert>

namespace unitshop::detail {
namespace {

class Bisection {
public:
    Bisection(const Costs& costs, Placement first)
        : costs_(&costs), calendar_(&first.calendar()), arrivals_(by_arrival(*calendar_)), best_(std::move(first)),
          cost_(greatest([&](int job) { return best_.completion(job); })),
          bound_(greatest([&](int job) { return calendar_->earliest(job).value(); })) {}

    Answer run(Budget& budget) && {
        const proof::PeriodTree first = certificate();
        const auto reporting = budget.report_from([this] { return Progress{cost_, bound_, flows_}; });
        while (bound_ < cost_ && !budget.expired()) {
            try_cost((bound_ + cost_) / 2, budget);
        }
        Answer answer = answer_from(std::move(best_));
        answer.certificate = first;
        answer.tree = [whole = certificate()](int, const Poll&) { return whole; };
        return answer;
    }

private:
    [[nodiscard]] Rational cost_in(int job, Slot slot) const {
        return costs_->rational_value(job, calendar_->period_of(slot).end());
    }
    [[nodiscard]] Rational greatest(const auto& slot_of) const {
        Rational most = cost_in(0, slot_of(0));
        for (int job = 1; job < calendar_->jobs(); ++job) {
            most = std::max(most, cost_in(job, slot_of(job)));
        }
        return most;
    }
    /// With no crowded slots, it says that some job alone cannot cost less than the bound.
    [[nodiscard]] proof::PeriodTree certificate() const {
        return {.nodes = {crowded_leaf(*calendar_, crowded_)}, .below = bound_};
    }

    void try_cost(const Rational& most, const Budget& budget) {
        ++flows_;
        const Instance& instance = costs_->instance();
        const Rational lateness = most / instance.time_unit;
        const bool has_due_dates = uses_due_dates(instance.objective.type);
        Placement trial(*calendar_);
        for (int job = 0; job < calendar_->jobs(); ++job) {
            trial.set_deadline(job, calendar_->slot_by(has_due_dates ? lateness + *instance.jobs[job].due : lateness));
        }
        if (trial.place_all(arrivals_, &budget)) {
            best_ = std::move(trial);
            cost_ = greatest([&](int job) { return best_.completion(job); });
            assert(cost_ <= most);
            return;
        }
        if (budget.limit_met()) {
            return;
        }
        bound_ = cost_;
        for (const int job : trial.crowd().jobs) {
            if (const std::optional<Slot> slot = calendar_->next_open(job, trial.deadline(job))) {
                bound_ = std::min(bound_, cost_in(job, *slot));
            }
        }
        crowded_ = trial.crowd().slots;
        assert(bound_ > most);
    }

    const Costs* costs_;
    const Calendar* calendar_;
    std::vector<int> arrivals_;
    Placement best_;
    Rational cost_;
    Rational bound_;
    std::vector<Slot> crowded_; // The slots that prove the bound.
    std::int64_t flows_ = 0;
};

} // namespace

Answer minimise_maximum(const Costs& costs, Placement first, Budget& budget) {
    return Bisection(costs, std::move(first)).run(budget);
}

} // namespace unitshop::detail
