// Agreeable costs of any shape with integer times, by the dynamic program of check/recursion.hpp.
//
// On few machines, or if the costs seldom rise, there are few states, and one sweep finds the optimum. Otherwise a
// linear program gives multipliers, and ever wider beams follow. Each looks only for schedules that beat the best so
// far, and proves the least estimate that it had to drop. When even the widest is too narrow, the load search takes
// over.

#include "check/check.hpp"
#include "check/unit.hpp"
#include "solve/load_search/load_search.hpp"
#include "solve/recursion/prices.hpp"
#include "solve/recursion/sweep.hpp"
#include "solve/recursion/tuning.hpp"
#include "solve/start/first_answer.hpp"

#include <bit>
#include <cassert>
#include <map>

namespace unitshop::detail {
namespace {

/// The most states at one time that the checker and the limit on memory allow.
int widest(const Instance& instance, const Budget& budget) {
    const std::size_t bytes = recursion_tuning::copies_of_a_state * (sizeof(BacklogStates::State) + instance.machines);
    return static_cast<int>(std::clamp<std::size_t>(budget.max_tree_bytes() / bytes, recursion_tuning::plain_width,
                                                    recursion_limits::states));
}

/// The same, but on many machines no more than is worth the time.
int widest_worthwhile(const Instance& instance, const Budget& budget) {
    const std::int64_t worthwhile =
        std::max<std::int64_t>(recursion_tuning::most_work / instance.horizon(), recursion_tuning::plain_width);
    return instance.machines <= recursion_tuning::sure_machines
               ? widest(instance, budget)
               : static_cast<int>(std::min<std::int64_t>(widest(instance, budget), worthwhile));
}

/// The certificate that only says that no place completes before its earliest time. It is checked in one pass over the
/// jobs, and on many jobs it is close to the optimum.
proof::Recursion earliest_times(const Costs& costs, std::span<const int> order) {
    const Recursion recursion(costs, order, {}, {}, {});
    return {.order = {order.begin(), order.end()},
            .below = recursion.start().states.front().estimate / recursion.scale()};
}

/// The optimum, unless that takes more than `width` states or too long. `weak` stands in if there is no time to check
/// it.
std::optional<Answer> without_prices(const Costs& costs, const proof::Recursion& weak, int width,
                                     const Budget& budget) {
    const std::optional<Sweep> found =
        sweep(Recursion(costs, weak.order, {}, {}, {}), costs.instance(), {.width = width}, budget);
    if (!found) {
        return std::nullopt;
    }
    const auto pruned = [weak](int leaves, const Poll& /*poll*/) {
        return leaves == all_leaves ? proof::Recursion{.order = weak.order} : weak;
    };
    return Answer{.completion = times_by_job(weak.order, found->times), .certificate = weak, .tree = pruned};
}

/// Runs the load search from our schedule. If that does not finish either, it keeps the cheaper schedule, and of the
/// certificates the one that proves more. `ours` proves `bound`, and may have no schedule.
Answer hand_over(Answer ours, const Rational& bound, const Costs& costs, std::span<const int> order, Budget& budget) {
    std::vector<int> times(ours.completion.size());
    for (std::size_t place = 0; place < times.size(); ++place) {
        times[place] = static_cast<int>(ours.completion[order[place]].to_int64().value());
    }
    Answer searched = solve_by_load_search_from(costs, order, times, budget);
    if (!searched.limit && !budget.limit_met()) {
        return searched;
    }
    if (ours.completion.empty() || costs.total(searched.completion) < costs.total(ours.completion)) {
        ours.completion = std::move(searched.completion);
    }
    ours.limit = searched.limit;
    // A whole tree may take long to check, so its root speaks for it.
    bool search_proves_more = false;
    budget.finishes({}, [&](const Poll& poll) {
        const auto root =
            bound_or_violation(costs, searched.tree ? searched.tree(1, poll) : searched.certificate, poll);
        search_proves_more = std::holds_alternative<Real>(root) && std::get<Real>(root) > bound;
    });
    if (search_proves_more) {
        ours.certificate = std::move(searched.certificate);
        ours.tree = std::move(searched.tree);
    }
    return ours;
}

/// The best schedule and the bounds from sweeps with multipliers.
class Beams {
public:
    Beams(const Costs& costs, std::span<const int> order, const Rational& unit, const Budget& budget)
        : instance_(&costs.instance()), unit_(unit),
          // Rounding all the multipliers to this takes less than a unit off an estimate.
          grain_(unit / std::bit_ceil(instance_->jobs.size() * instance_->machines * instance_->machines)),
          load_(backlog_prices(costs, order, grain_, budget)), order_(order.begin(), order.end()),
          recursion_(costs, order, load_, grain_, {}) {}

    /// Returns whether the sweep came to its end.
    bool run(int width, const Budget& budget) {
        const std::optional<Rational> below = cost_ ? std::optional(enough_for(*cost_) * recursion_.scale()) : cost_;
        std::optional<Sweep> found =
            sweep(recursion_, *instance_, {.below = below, .width = width, .may_drop = true}, budget);
        if (found && !found->times.empty()) {
            assert(!cost_ || found->cost < *cost_ * recursion_.scale());
            cost_ = found->cost / recursion_.scale();
            times_ = std::move(found->times);
        }
        if (found) {
            bound_ = std::max(bound_, std::optional(rounded_up(found->bound / recursion_.scale(), unit_)));
            thresholds_[width] = enough_for(*bound_);
        }
        return found.has_value();
    }

    /// Both are set by the first sweep that ends.
    [[nodiscard]] const std::optional<Rational>& cost() const { return cost_; }
    [[nodiscard]] const std::optional<Rational>& bound() const { return bound_; }

    /// If there is no time to check the widest sweep, a narrower one stands in, as a pruned tree does for a search.
    [[nodiscard]] Answer answer() const {
        const proof::Recursion whole{.order = order_, .load = load_, .unit = unit_};
        const auto of_width = [whole, thresholds = thresholds_](int width, const Poll& /*poll*/) {
            proof::Recursion narrowed = whole;
            narrowed.below = std::prev(thresholds.upper_bound(std::max(width, thresholds.begin()->first)))->second;
            return narrowed;
        };
        return {.completion = times_by_job(order_, times_), .certificate = of_width(0, {}), .tree = of_width};
    }

private:
    /// The least estimate that rounds up to `value`.
    [[nodiscard]] Rational enough_for(const Rational& value) const { return value - unit_ + grain_; }

    const Instance* instance_;
    Rational unit_;
    Rational grain_;
    std::vector<Multiplier> load_;
    std::vector<int> order_;
    Recursion recursion_;
    std::vector<int> times_;
    std::optional<Rational> cost_;
    std::optional<Rational> bound_;
    std::map<int, Rational> thresholds_; // By width: a certificate's `below` that needs no more states.
};

void widen(Beams& beams, int most, Budget& budget) {
    int width = recursion_tuning::first_width;
    if (!beams.run(width, budget)) {
        return;
    }
    const auto reporting = budget.report_from(
        [&] { return Progress{.objective = beams.cost().value(), .lower_bound = beams.bound().value()}; });
    for (int factor = recursion_tuning::widening; beams.bound() < beams.cost() && width < most;) {
        const std::optional<Rational> before = beams.cost();
        width = std::min(width * factor, most);
        if (!beams.run(width, budget)) {
            return;
        }
        // A sweep that found nothing suggests that the schedule is optimal, and that only width is lacking.
        factor = recursion_tuning::widening * (beams.cost() == before ? 2 : 1);
    }
}

} // namespace

bool suits_recursion(const Instance& instance) {
    const int few_jobs = recursion_tuning::few_jobs * (instance.machines >= recursion_tuning::many_machines ? 2 : 1);
    return instance.job_count() > few_jobs && instance.machines <= recursion_limits::machines;
}

Answer solve_by_recursion(const Costs& costs, std::span<const int> order, Budget& budget) {
    const Instance& instance = costs.instance();
    const int most = widest_worthwhile(instance, budget);
    const bool can_price = std::ssize(order) * instance.machines <= recursion_tuning::priced_operations;
    const proof::Recursion weak = earliest_times(costs, order);
    if (std::optional<Answer> exact =
            without_prices(costs, weak, can_price ? recursion_tuning::plain_width : most, budget)) {
        return std::move(*exact);
    }
    if (const std::optional<Rational> unit = can_price ? cost_unit(costs, budget) : std::nullopt) {
        Beams beams(costs, order, *unit, budget);
        widen(beams, most, budget);
        if (const std::optional<Rational>& bound = beams.bound()) {
            return bound == beams.cost() || budget.expired() ? beams.answer()
                                                             : hand_over(beams.answer(), *bound, costs, order, budget);
        }
    }
    return hand_over({.completion = {}, .certificate = weak}, weak.below.value(), costs, order, budget);
}

} // namespace unitshop::detail
