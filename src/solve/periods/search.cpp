// Sums of costs with availability: best-first branch and price, with splits on completion times and on counts.
//
// A node is closed when its exact bound, rounded up to the unit, reaches the best cost. The linear program only
// suggests prices, schedules and splits. If it fails, or has no split to offer, flows alone close the node or split it.
// So the search ends whatever the floating-point arithmetic does.

#include "solve/branch/open_node.hpp"
#include "solve/branch/search_tree.hpp"
#include "solve/branch/tree_budget.hpp"
#include "solve/periods/ascent.hpp"
#include "solve/periods/conflict.hpp"
#include "solve/periods/periods.hpp"
#include "solve/periods/splitting.hpp"
#include "solve/periods/tuning.hpp"

namespace unitshop::detail {
namespace {

using namespace period_tuning;

using SlotTree = SearchTree<LoadLeaf, SlotSplit, LinearProgram::Basis>;

/// The part of `tree` that proves `target`, in periods and in the instance's costs.
LoadTree certificate_of(const SlotTree& tree, const SlotCosts& costs, const Rational& target, const Poll& poll) {
    const Calendar& calendar = costs.calendar();
    const auto leaf_of = [&](int node) {
        const LoadLeaf& leaf = tree.leaf(node);
        return changed(leaf, [&](const Multiplier& each) {
            return Multiplier{calendar.period_of(each.index),
                              leaf.crowded ? each.value : costs.true_amount(each.value)};
        });
    };
    LoadTree result{.unit = costs.true_amount(costs.unit()), .by_periods = true};
    for (auto& node : tree.preorder<std::variant<LoadLeaf, SlotSplit>>(target, leaf_of, poll)) {
        if (const auto* split = std::get_if<SlotSplit>(&node); split == nullptr) {
            result.nodes.emplace_back(std::get<LoadLeaf>(std::move(node)));
        } else if (split->job) {
            result.nodes.emplace_back(TimeSplit{.job = *split->job, .at_most = calendar.period_of(split->slot)});
        } else {
            result.nodes.emplace_back(CountSplit{.time = calendar.period_of(split->slot), .at_most = split->count});
        }
    }
    return result;
}

class PeriodSearch {
public:
    PeriodSearch(const Costs& costs, Placement first, Budget& budget, bool uses_program)
        : true_costs_(&costs), calendar_(&first.calendar()), budget_(&budget), uses_program_(uses_program),
          costs_(std::make_shared<SlotCosts>(costs, *calendar_)), best_(*costs_, std::move(first), budget),
          tree_(std::make_shared<SlotTree>(LoadLeaf(), 0)), root_{.paid = std::vector<Rational>(calendar_->jobs())} {
        for (int job = 0; job < calendar_->jobs(); ++job) {
            root_.completion.push_back(costs_->earliest(job));
        }
    }

    Answer run() {
        const auto reporting = budget_->report_from([this] { return progress(); });
        ascend(root_, *costs_, best_, *budget_);
        if (!closes(root_.bound)) {
            best_.polish();
        }
        tree_->set_proof(0, root_.leaf, root_.bound);
        open(0, {});
        TreeBudget limits(*true_costs_, *budget_);
        const bool fits = Master::first_bytes(*calendar_) <= std::max(budget_->max_tree_bytes(), free_bytes);
        while (fits && !closes(lower_bound()) && limits.allows(tree_->size(), bytes(), pruned())) {
            const bool is_diving = dive_.has_value();
            const int node = is_diving ? *std::exchange(dive_, std::nullopt) : open_.begin()->node;
            visit(node, is_diving || dive_splits_ * dive_share <= tree_->size() / 2);
        }
        Answer answer = answer_from(best_.placement());
        answer.certificate = LoadTree{.nodes = std::vector<LoadTree::Node>(1), .by_periods = true};
        answer.limit = fits || budget_->limit_met() ? limits.limit_met() : Limit::too_large;
        answer.tree = pruned();
        return answer;
    }

private:
    [[nodiscard]] Rational whole(const Rational& bound) const {
        return (bound / costs_->unit()).ceil() * costs_->unit();
    }
    [[nodiscard]] OpenNode entry(int node) const { return {.bound = whole(tree_->bound(node)), .node = node}; }
    [[nodiscard]] bool closes(const Rational& bound) const { return bound > best_.cost() - costs_->unit(); }
    [[nodiscard]] Rational gap(const Prices& prices) const { return best_.cost() - prices.bound; }
    [[nodiscard]] const Rational& lower_bound() const {
        return open_.empty() ? best_.cost() : std::min(open_.begin()->bound, best_.cost());
    }
    [[nodiscard]] std::size_t bytes() const {
        return tree_->bytes() + (master_ ? std::max(master_->bytes(), free_bytes) - free_bytes : 0);
    }

    [[nodiscard]] Progress progress() const {
        return {.objective = costs_->true_total(best_.cost()),
                .lower_bound = costs_->true_total(std::min(whole(std::max(tree_->bound(), root_.bound)), best_.cost())),
                .nodes = tree_->size()};
    }
    /// The tree as it stands. The result outlives the search, so it shares what it needs.
    [[nodiscard]] PrunedTree pruned() const {
        return
            [tree = tree_, costs = costs_, enough = lower_bound() - costs_->unit() + 1](int leaves, const Poll& poll) {
                return certificate_of(*tree, *costs, std::min(tree->bound_of_top(leaves), enough), poll);
            };
    }
    void open(int node, LinearProgram::Basis basis) {
        tree_->keep(node, std::move(basis));
        open_.insert(entry(node));
    }

    /// Bounds a node, and then closes it, splits it, or puts it back if others now come first.
    void visit(int node, bool dives) {
        SlotCase within(*costs_);
        tree_->for_each_split(node,
                              [&](const SlotSplit& split, bool second) { within.narrow(split, second, *calendar_); });
        std::optional<Prices> prices = evaluate(tree_->leaf(node), within, *costs_, *budget_);
        if (!prices) {
            return;
        }
        open_.erase(entry(node));
        const LinearProgram::Basis start = tree_->take(node);
        std::optional<Master::Fractions> fractions;
        if (!closes(prices->bound)) {
            prepare_master(node, *prices, within, start);
            fractions = tighten(node, *prices, within);
        }
        splitting_.observe(node, prices->bound);
        if (closes(prices->bound)) {
            shorten(*prices, within);
        }
        tree_->set_proof(node, prices->leaf, prices->bound);
        if (closes(prices->bound)) {
            return;
        }
        const LinearProgram::Basis basis = master_->basis();
        if (budget_->expired() || (!dives && !open_.empty() && *open_.begin() < entry(node))) {
            open(node, basis);
            return;
        }
        const Rational room = gap(*prices) - costs_->unit() + 1; // A bound that rises so much closes the node.
        std::optional<ChosenSplit> choice;
        if (fractions) {
            choice = splitting_.choose(*master_, *fractions, master_->value(), room, *budget_);
        }
        if (!choice) {
            choice = decide_by_flows(node, within);
        }
        if (choice) {
            const int first = tree_->split(node, choice->split);
            splitting_.expect(first, *choice, prices->bound, room);
            open(first, basis);
            open(first + 1, basis);
            if (dives) {
                dive_ = first + (choice->gains[1] < choice->gains[0] ? 1 : 0);
                ++dive_splits_;
            }
        }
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
            const Rational hope = master_->value();
            if (trial->bound >= prices.bound) {
                prices = *trial;
                if (node == 0) {
                    root_ = prices;
                }
            }
            const auto is_worth_more = [&] {
                return !closes(prices.bound) &&
                       (closes(hope) || (hope - prices.bound) * column_precision > gap(prices));
            };
            if (closes(prices.bound) || (is_worth_more() && master_->add_choices(*trial) > 0)) {
                continue;
            }
            Master::Fractions fractions = master_->fractions();
            round(fractions, gap(prices));
            const bool goes_on = closes(prices.bound) || gap(prices) * refinement_factor < master_->gap() ||
                                 (is_worth_more() && master_->add_choices(*trial) > 0);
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
        std::vector<int> targets;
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

    /// Closes the node, or returns a split. Its counts are ignored, which only relaxes the case.
    std::optional<ChosenSplit> decide_by_flows(int node, const SlotCase& within) {
        Placement latest(*calendar_);
        Placement cheapest(*calendar_);
        for (int job = 0; job < calendar_->jobs(); ++job) {
            const auto [first, last] = within.times[job];
            latest.set_deadline(job, last);
            cheapest.set_deadline(job, std::min(costs_->last_at_same_cost(job, first), last));
        }
        if (!latest.place_all(by_arrival(*calendar_))) {
            LoadLeaf leaf{.crowded = true};
            for (const int slot : latest.crowd().slots) {
                leaf.periods.push_back({.index = slot, .value = 1});
            }
            tree_->set_proof(node, std::move(leaf), best_.cost());
            return std::nullopt;
        }
        if (cheapest.place_all(by_arrival(*calendar_))) {
            best_.offer(std::move(cheapest));
            tree_->set_proof(node, {}, best_.cost()); // Without prices, each job pays its least cost in the case.
            return std::nullopt;
        }
        // The crowd would fit by the latest deadlines, so one of its jobs has a slot before that which it was denied.
        const int job = *std::ranges::find_if(cheapest.crowd().jobs, [&](int each) {
            return calendar_->next_open(each, cheapest.deadline(each)).value_or(calendar_->horizon() + 1) <=
                   within.times[each].last;
        });
        return ChosenSplit{.split = {.job = job, .slot = cheapest.deadline(job)}};
    }

    /// Rounds the multipliers of a closed node to whole units or to twelfths, if it stays closed.
    void shorten(Prices& prices, const SlotCase& within) {
        for (const int parts : {1, 12}) {
            const Rational step = costs_->unit() / parts;
            const LoadLeaf leaf = changed(prices.leaf, [&](const Multiplier& each) {
                return Multiplier{each.index, ((each.value + (step / 2).floor()) / step).floor() * step};
            });
            if (leaf == prices.leaf) {
                return;
            }
            if (std::optional<Prices> trial = evaluate(leaf, within, *costs_, *budget_);
                trial && closes(trial->bound)) {
                prices = std::move(*trial);
                return;
            }
        }
    }

    const Costs* true_costs_;
    const Calendar* calendar_;
    Budget* budget_;
    bool uses_program_;
    std::shared_ptr<SlotCosts> costs_;
    BestSchedule best_;
    std::shared_ptr<SlotTree> tree_;
    Prices root_; // The root takes long, so its progress is shown.
    std::optional<Master> master_;
    int centre_ = 0; // The node on which the master is centred.
    Splitting splitting_{*costs_};
    std::set<OpenNode> open_;
    std::optional<int> dive_;
    int dive_splits_ = 0;
    std::size_t roundings_ = 0;
};

} // namespace

Answer minimise_sum(const Costs& costs, Placement first, Budget& budget, bool uses_program) {
    return PeriodSearch(costs, std::move(first), budget, uses_program).run();
}

} // namespace unitshop::detail
