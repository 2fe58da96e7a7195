// Sums of costs with availability: best-first branch and price, with splits on completion times and on counts.
//
// If the linear program fails, or has no split to offer, flows alone close the node or split it.

#include "solve/periods/ascent.hpp"
#include "solve/periods/conflict.hpp"
#include "solve/periods/master.hpp"
#include "solve/periods/periods.hpp"
#include "solve/periods/tuning.hpp"

namespace unitshop::detail {
namespace {

using namespace period_tuning;

using Driver = BestFirst<SlotLeaf, SlotSplit, LinearProgram::Basis>;

/// The part of `tree` that proves `target`, in periods and in the instance's costs.
proof::PeriodTree certificate_of(const Driver::Tree& tree, const SlotCosts& costs, const Rational& target,
                                 const Poll& poll) {
    const auto period_of = [&](Slot slot) { return costs.calendar().period_of(slot).number; };
    const auto leaf_of = [&](int node) {
        const SlotLeaf& leaf = tree.leaf(node);
        const auto by_period = [&](const std::vector<SlotMultiplier>& list) {
            std::vector<Multiplier> result;
            result.reserve(list.size());
            for (const auto& [slot, value] : list) {
                result.push_back({.index = period_of(slot), .value = leaf.crowded ? value : costs.true_amount(value)});
            }
            return result;
        };
        return proof::PeriodLeaf{.periods = by_period(leaf.prices),
                                 .most = by_period(leaf.most),
                                 .least = by_period(leaf.least),
                                 .crowded = leaf.crowded};
    };
    const auto written = [&](const SlotSplit& split) -> proof::PeriodTree::Node {
        if (split.job) {
            return TimeSplit{.job = *split.job, .at_most = period_of(split.slot)};
        }
        return CountSplit{.time = period_of(split.slot), .at_most = split.count};
    };
    return {.nodes = tree.preorder<proof::PeriodTree::Node>(target, leaf_of, poll, written),
            .unit = costs.true_amount(costs.unit())};
}

RatedSplit<SlotSplit> unrated(const SlotSplit& split, const Sides& moves) {
    return {.split = split, .rating = {.name = {.job = split.job, .time = split.slot.number()}, .moves = moves}};
}

/// The splits that cut off a solution. One on a count names no job, so it serves where many jobs are alike. There are
/// none if every count is whole and each job has one cost. The jobs' latest slots are then deadlines that a flow meets.
std::vector<RatedSplit<SlotSplit>> splits_against(const Master::Fractions& fractions, const SlotCosts& costs) {
    std::vector<RatedSplit<SlotSplit>> splits;
    for (const auto& [slot, count] : fractions.counts) {
        if (const std::optional<Sides> moves = moves_to_integers(count)) {
            splits.push_back(unrated({.slot = slot, .count = static_cast<int>(count)}, *moves));
        }
    }
    for (int job = 0; job < std::ssize(fractions.jobs); ++job) {
        const std::vector<Master::Share>& shares = fractions.jobs[job];
        double done = 0;
        for (std::size_t k = 0; k + 1 < shares.size(); ++k) {
            done += shares[k].part;
            if (const Slot early = shares[k].slot, late = shares[k + 1].slot; costs(job, early) < costs(job, late)) {
                // Halfway between the two, and where the cost rises.
                const Slot middle = std::min(early + ((late - early) / 2), costs.first_at_same_cost(job, late) - 1);
                splits.push_back(unrated({.job = job, .slot = costs.last_at_same_cost(job, middle)},
                                         {std::max(1 - done, integer_tolerance), done}));
            }
        }
    }
    return splits;
}

class PeriodSearch {
public:
    PeriodSearch(const Costs& costs, Placement first, Budget& budget, bool uses_program)
        : calendar_(&first.calendar()), budget_(&budget), uses_program_(uses_program),
          costs_(std::make_shared<SlotCosts>(costs, *calendar_)), best_(*costs_, std::move(first), budget),
          driver_({SlotLeaf(), 0}, node_order, costs_->unit(), best_.cost(), costs, budget),
          root_{.paid = std::vector<Rational>(calendar_->jobs())} {
        for (int job = 0; job < calendar_->jobs(); ++job) {
            root_.completion.push_back(costs_->earliest(job));
        }
    }

    Answer run() {
        driver_.run(*this);
        Answer answer = answer_from(best_.placement());
        answer.certificate = proof::PeriodTree{.nodes = std::vector<proof::PeriodTree::Node>(1)};
        answer.limit = master_fits() || budget_->limit_met() ? driver_.limit_met() : Limit::too_large;
        answer.tree = pruned();
        return answer;
    }

private:
    friend Driver;

    void start() {
        ascend(root_, *costs_, best_, *budget_);
        if (!closes(root_.bound)) {
            best_.polish();
        }
        driver_.tree().set_proof(0, root_.leaf, root_.bound);
        if (master_fits()) {
            driver_.open(0);
        }
    }
    [[nodiscard]] std::size_t bytes() const {
        return master_ ? std::max(master_->bytes(), free_bytes) - free_bytes : 0;
    }
    [[nodiscard]] Progress progress() const {
        const Rational bound = driver_.cutoff().proved_by(std::max(driver_.tree().bound(), root_.bound));
        return {.objective = costs_->true_total(best_.cost()),
                .lower_bound = costs_->true_total(bound),
                .nodes = driver_.tree().size(),
                .pivots = master_ ? master_->pivots() : 0};
    }
    [[nodiscard]] PrunedTree pruned() const {
        return driver_.pruned([costs = costs_](const Driver::Tree& tree, const Rational& target, const Poll& poll) {
            return certificate_of(tree, *costs, target, poll);
        });
    }

    void visit(int node, const LinearProgram::Basis& start) {
        SlotCase within(*costs_);
        driver_.tree().for_each_split(
            node, [&](const SlotSplit& split, bool second) { within.narrow(split, second, *calendar_); });
        const auto priced = [&](SlotLeaf leaf) { return evaluate(std::move(leaf), within, *costs_, *budget_); };
        std::optional<Prices> prices = priced(driver_.tree().leaf(node));
        if (!prices) {
            return;
        }
        assert(prices->bound >= driver_.tree().bound(node)); // A smaller case only helps the parent's prices.
        std::optional<Master::Fractions> fractions;
        if (!closes(prices->bound)) {
            prepare_master(node, *prices, within, start);
            fractions = tighten(node, *prices, within);
        }
        history_.observe(node, prices->bound);
        if (driver_.settle(node, std::move(*prices), priced)) {
            return;
        }
        const LinearProgram::Basis basis = master_->basis();
        if (driver_.defers(node, basis)) {
            return;
        }
        const Rational rise = driver_.cutoff().rise_needed(driver_.tree().bound(node));
        if (const auto chosen = fractions ? split_by_trials(*fractions, rise, basis) : std::nullopt) {
            const int first = driver_.tree().split(node, chosen->split);
            history_.expect(first, chosen->rating, driver_.tree().bound(node), rise);
            driver_.open_children(first, basis, chosen->rating.gains);
        } else if (const std::optional<SlotSplit> split = decide_by_flows(node, within)) {
            driver_.open_children(driver_.tree().split(node, *split), basis);
        }
    }

    [[nodiscard]] bool closes(const Rational& bound) const { return driver_.cutoff().closes(bound); }
    [[nodiscard]] Rational gap(const Prices& prices) const { return driver_.cutoff().gap(prices.bound); }
    [[nodiscard]] bool master_fits() const {
        return Master::first_bytes(*calendar_) <= std::max(budget_->max_tree_bytes(), free_bytes);
    }

    /// A trial adds no columns, so its value is compared with the master's, and not with the exact bound.
    std::optional<RatedSplit<SlotSplit>> split_by_trials(const Master::Fractions& fractions, const Rational& rise,
                                                         const LinearProgram::Basis& basis) {
        const auto try_side = [&, before = master_->value(), scale = GapScale(rise)](const SlotSplit& split,
                                                                                     bool second) {
            return scale.share(master_->try_side(split, second, basis) - before);
        };
        return choose_split(splits_against(fractions, *costs_), history_, rise, try_side, *budget_);
    }

    /// The centre of the root suits every node, unless that needs a finer one. The centre of another suits it alone.
    void prepare_master(int node, const Prices& prices, const SlotCase& within, const LinearProgram::Basis& basis) {
        if (!master_) {
            master_.emplace(*costs_, best_.placement(), prices, gap(prices), *budget_);
            return;
        }
        master_->set_case(within);
        master_->set_basis(basis);
        if (centre_ != 0) {
            centre_on(node, prices);
        }
    }
    void centre_on(int node, const Prices& prices) {
        master_->centre(prices, gap(prices));
        centre_ = node;
    }

    /// Improves `prices` and the best schedule. Returns the master's solution, if it has one and the node is open.
    std::optional<Master::Fractions> tighten(int node, Prices& prices, const SlotCase& within) {
        while (!closes(prices.bound)) {
            if (gap(prices) * refinement_factor < master_->gap()) {
                centre_on(node, prices);
            }
            std::optional<Prices> trial =
                uses_program_ && master_->solve() ? evaluate(master_->leaf(), within, *costs_, *budget_) : std::nullopt;
            if (!trial) {
                break;
            }
            // With more columns, the bound can rise as far as the master's value at most.
            const Rational ceiling = master_->value();
            if (trial->bound >= prices.bound) {
                prices = *trial;
                if (node == 0) {
                    root_ = prices;
                }
            }
            const auto adds_columns = [&] {
                return driver_.cutoff().wants_columns(prices.bound, ceiling) && master_->add_choices(*trial) > 0;
            };
            if (closes(prices.bound) || adds_columns()) {
                continue;
            }
            Master::Fractions fractions = master_->fractions();
            round(fractions, gap(prices));
            // A better schedule shrinks the gap, so that a finer centre or more columns may now be worth having.
            const bool goes_on =
                closes(prices.bound) || gap(prices) * refinement_factor < master_->gap() || adds_columns();
            if (!goes_on) {
                return fractions;
            }
        }
        return std::nullopt;
    }

    /// Asks each job to complete by the slot by which some share of it does. The share changes from call to call.
    void round(const Master::Fractions& fractions, const Rational& gap) {
        constexpr std::array shares{0.5, 0.3, 0.7, 0.1, 0.9};
        const double share = shares[roundings_++ % shares.size()];
        std::vector<Slot> targets;
        for (int job = 0; job < calendar_->jobs(); ++job) {
            targets.push_back(best_.placement().completion(job));
            double done = 0;
            for (auto each = fractions.jobs[job].begin(); each != fractions.jobs[job].end() && done < share; ++each) {
                targets.back() = each->slot;
                done += each->part;
            }
        }
        best_.try_targets(targets, gap * polished_gaps);
    }

    /// Closes the node, or returns a split. If the jobs do not fit by their latest times, the case is empty. If they
    /// fit by their cheapest times, nothing in it costs less. Its counts are ignored, which only relaxes the case.
    std::optional<SlotSplit> decide_by_flows(int node, const SlotCase& within) {
        Placement latest(*calendar_);
        Placement cheapest(*calendar_);
        for (int job = 0; job < calendar_->jobs(); ++job) {
            const auto [first, last] = within.times[job];
            latest.set_deadline(job, last);
            cheapest.set_deadline(job, std::min(costs_->last_at_same_cost(job, first), last));
        }
        if (!latest.place_all(by_arrival(*calendar_))) {
            SlotLeaf leaf{.crowded = true};
            for (const Slot slot : latest.crowd().slots) {
                leaf.prices.push_back({.slot = slot, .value = 1});
            }
            std::ranges::sort(leaf.prices, {}, &SlotMultiplier::slot);
            driver_.tree().set_proof(node, std::move(leaf), best_.cost());
            return std::nullopt;
        }
        if (cheapest.place_all(by_arrival(*calendar_))) {
            best_.offer(std::move(cheapest));
            driver_.tree().set_proof(node, {},
                                     best_.cost()); // Without prices, each job pays its least cost in the case.
            return std::nullopt;
        }
        // The crowd would fit by the latest deadlines, so one of its jobs has a slot before that which it was denied.
        const int job = *std::ranges::find_if(cheapest.crowd().jobs, [&](int each) {
            return calendar_->next_open(each, cheapest.deadline(each)).value_or(calendar_->horizon() + 1) <=
                   within.times[each].last;
        });
        return SlotSplit{.job = job, .slot = cheapest.deadline(job)};
    }

    const Calendar* calendar_;
    Budget* budget_;
    bool uses_program_;
    std::shared_ptr<SlotCosts> costs_;
    BestSchedule best_;
    Driver driver_;
    Prices root_; // The root takes long, so its progress is shown.
    std::optional<Master> master_;
    int centre_ = 0; // The node on which the master is centred.
    SplitHistory history_{trial_rules};
    std::size_t roundings_ = 0;
};

} // namespace

Answer minimise_sum(const Costs& costs, Placement first, Budget& budget, bool uses_program) {
    return PeriodSearch(costs, std::move(first), budget, uses_program).run();
}

} // namespace unitshop::detail
