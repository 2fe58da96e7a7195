// Sums of costs with availability: best-first branch and price, with cuts at the root, and splits on completion times
// and on counts.
//
// If the linear program fails, or has no split to offer, flows alone close the node or split it.

#include "solve/periods/ascent.hpp"
#include "solve/periods/conflict.hpp"
#include "solve/periods/cuts.hpp"
#include "solve/periods/master.hpp"
#include "solve/periods/period_certificate.hpp"
#include "solve/periods/periods.hpp"
#include "solve/periods/stays.hpp"
#include "solve/periods/tuning.hpp"

namespace unitshop::detail {
namespace {

using namespace period_tuning;

using Driver = BestFirst<SlotLeaf, SlotSplit, LinearProgram::Basis>;

RatedSplit<SlotSplit> unrated(const SlotSplit& split, const Sides& moves) {
    const SplitName name{.job = split.job, .time = split.job ? split.slot.number() : split.count};
    return {.split = split, .rating = {.name = name, .moves = moves}};
}

/// The splits that cut off a solution. One on a count names no job, so it serves where many jobs are alike. There are
/// none if every count is whole and each job has one cost. The jobs' latest slots are then deadlines that a flow meets.
std::vector<RatedSplit<SlotSplit>> splits_against(const Master::Solution& solution, const SlotCosts& costs) {
    std::vector<RatedSplit<SlotSplit>> splits;
    for (const auto& [count, value] : solution.counts) {
        if (const std::optional<Sides> moves = moves_to_integers(value)) {
            splits.push_back(unrated({.count = count, .at_most = static_cast<int>(value)}, *moves));
        }
    }
    for (int job = 0; job < std::ssize(solution.jobs); ++job) {
        double done = 0;
        Slot early;
        for (const Master::Level& level : solution.jobs[job]) {
            if (level.variable.value > 0 && done > 0) {
                // Halfway between the two, and where the cost rises.
                const Slot middle = early + ((costs.first_at_same_cost(job, level.end) - early) / 2);
                splits.push_back(unrated({.job = job, .slot = costs.last_at_same_cost(job, middle)},
                                         {std::max(1 - done, integer_tolerance), done}));
            }
            done += level.variable.value;
            early = level.variable.value > 0 ? level.end : early;
        }
    }
    return splits;
}

/// Takes the nearer side of some splits against `solution`: a few that are far apart, and on counts
/// while there are any. Returns whether there was a split.
bool narrow_to_nearest(SlotCase& within, const Master::Solution& solution, const SlotCosts& costs) {
    std::vector<RatedSplit<SlotSplit>> splits = splits_against(solution, costs);
    if (!splits.empty() && !splits.front().split.job) {
        std::erase_if(splits, [](const auto& each) { return each.split.job.has_value(); });
    }
    std::ranges::stable_sort(splits, {},
                             [](const auto& each) { return std::abs(std::ranges::min(each.rating.moves) - dive_aim); });
    std::vector<SplitName> taken;
    for (const auto& [split, rating] : splits) {
        if (std::ranges::none_of(taken, [&name = rating.name, &costs](const SplitName& other) {
                return (name.job && name.job == other.job) ||
                       std::abs(name.time - other.time) < dive_spacing * costs.calendar().machines();
            })) {
            within.narrow(split, rating.moves[1] < rating.moves[0], costs.calendar());
            taken.push_back(rating.name);
        }
    }
    return !taken.empty();
}

std::vector<std::vector<CompletionShare>> completion_shares(const Master::Solution& solution) {
    std::vector<std::vector<CompletionShare>> shares(solution.jobs.size());
    for (std::size_t job = 0; job < shares.size(); ++job) {
        for (const Master::Level& level : solution.jobs[job]) {
            if (level.variable.value > 0) {
                shares[job].push_back({.slot = level.end, .part = level.variable.value});
            }
        }
    }
    return shares;
}

class PeriodSearch {
public:
    PeriodSearch(const Costs& costs, Placement first, Budget& budget, SumOptions options)
        : calendar_(&first.calendar()), budget_(&budget), uses_program_(options.uses_program),
          costs_(std::make_shared<SlotCosts>(costs, *calendar_)), counts_(std::make_shared<Counts>(*costs_)),
          best_(*costs_, std::move(first), budget, options.seeks_zero ? std::optional(costs_->unit()) : std::nullopt),
          driver_({SlotLeaf(), 0}, node_order, costs_->unit(), best_.to_beat(), costs, budget),
          root_{.paid = std::vector<Rational>(calendar_->jobs())} {
        for (int job = 0; job < calendar_->jobs(); ++job) {
            root_.completion.push_back(costs_->earliest(job));
        }
    }

    Answer run() {
        driver_.run(*this);
        Answer answer = answer_from(best_.placement());
        answer.certificate = certificate_of(before_cuts_, *costs_, *counts_, before_cuts_.bound(), {});
        answer.limit = master_fits() || budget_->limit_met() ? driver_.limit_met() : Limit::too_large;
        answer.tree = pruned();
        return answer;
    }

private:
    friend Driver;

    void start() {
        ascend(root_, SlotCase(*costs_, *counts_), *costs_, best_, *budget_);
        if (!closes(root_.bound)) {
            best_.polish();
        }
        driver_.tree().set_proof(0, root_.leaf, root_.bound);
        if (master_fits()) {
            driver_.open(0);
        }
    }
    [[nodiscard]] std::size_t bytes() const {
        return master_ ? std::max(master_->bytes() + counts_->bytes(), free_bytes) - free_bytes : 0;
    }
    [[nodiscard]] Progress progress() const {
        const Rational bound = driver_.cutoff().proved_by(std::max(driver_.tree().bound(), root_.bound));
        return {.objective = costs_->true_total(best_.cost()),
                .lower_bound = costs_->true_total(bound),
                .nodes = driver_.tree().size(),
                .pivots = master_ ? master_->pivots() : 0,
                .cuts = cuts_};
    }
    [[nodiscard]] PrunedTree pruned() const {
        return driver_.pruned(
            [costs = costs_, counts = counts_](const Driver::Tree& tree, const Rational& target, const Poll& poll) {
                return certificate_of(tree, *costs, *counts, target, poll);
            });
    }

    void visit(int node, const LinearProgram::Basis& start) {
        SlotCase within(*costs_, *counts_);
        driver_.tree().for_each_split(
            node, [&](const SlotSplit& split, bool second) { within.narrow(split, second, *calendar_); });
        const auto priced = [&](SlotLeaf leaf) { return evaluate(std::move(leaf), within, *costs_, *budget_); };
        std::optional<Prices> prices = priced(driver_.tree().leaf(node));
        if (!prices) {
            return;
        }
        assert(prices->bound >= driver_.tree().bound(node)); // A smaller case only helps the parent's prices.
        std::optional<Master::Solution> solution;
        if (!closes(prices->bound)) {
            prepare_master(node, *prices, within, start);
            solution = tighten(node, *prices, within);
        }
        if (node == 0 && solution && suits_cuts(*calendar_)) {
            cut_root(*prices, within, solution);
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
        if (const auto chosen = solution ? split_by_trials(*solution, rise, basis) : std::nullopt) {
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
    std::optional<RatedSplit<SlotSplit>> split_by_trials(const Master::Solution& solution, const Rational& rise,
                                                         const LinearProgram::Basis& basis) {
        const auto try_side = [&, before = master_->value(), scale = GapScale(rise)](const SlotSplit& split,
                                                                                     bool second) {
            return scale.share(master_->try_side(split, second, basis) - before);
        };
        return choose_split(splits_against(solution, *costs_), history_, rise, try_side, *budget_);
    }

    /// The centre of the root suits every node, unless that needs a finer one. The centre of another suits it alone.
    void prepare_master(int node, const Prices& prices, const SlotCase& within, const LinearProgram::Basis& basis) {
        if (!master_) {
            master_.emplace(*costs_, *counts_, best_.placement(), prices, gap(prices), *budget_);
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
    std::optional<Master::Solution> tighten(int node, Prices& prices, const SlotCase& within) {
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
                // The cuts of the root come from its solution, and are judged by small gains of its bound.
                const bool is_rough = node == 0 && (ceiling - prices.bound) * root_precision > gap(prices);
                return (is_rough || driver_.cutoff().wants_columns(prices.bound, ceiling)) &&
                       master_->add_choices(*trial) > 0;
            };
            if (closes(prices.bound) || adds_columns()) {
                continue;
            }
            Master::Solution solution = master_->solution();
            round(solution, node == 0 ? best_.cost() : gap(prices) * polished_gaps);
            // A better schedule shrinks the gap, so that a finer centre or more columns may now be worth having.
            const bool goes_on =
                closes(prices.bound) || gap(prices) * refinement_factor < master_->gap() || adds_columns();
            if (!goes_on) {
                return solution;
            }
        }
        return std::nullopt;
    }

    /// Rounds of cuts, until they gain too little. The relaxation falls a little short in many stretches of time. The
    /// gains of cuts there add up, while a tree would have to close those gaps in every combination.
    void cut_root(Prices& prices, const SlotCase& root, std::optional<Master::Solution>& solution) {
        before_cuts_.set_proof(0, prices.leaf, prices.bound);
        std::vector<Rational> earlier; // The bound before each round.
        const std::size_t span = least_slow_rounds + (calendar_->jobs() / jobs_per_slow_round);
        std::size_t next_dive = span;
        const auto is_slow = [&] {
            return earlier.size() >= span && (prices.bound - earlier[earlier.size() - span]) * slow_share <
                                                 driver_.cutoff().rise_needed(prices.bound);
        };
        const auto may_cut = [&] {
            return earlier.size() < most_cut_rounds && bytes() <= budget_->max_tree_bytes() / 2;
        };
        const Seconds start = budget_->elapsed();
        const Seconds reserve = budget_->reserve();
        for (bool goes_on = true; goes_on && solution && may_cut();) {
            if (budget_->options().hard_limits) {
                budget_->set_reserve(reserve + ((budget_->elapsed() - start) * cut_check_share));
            }
            earlier.push_back(prices.bound);
            const std::vector<int> cuts = add_broken_cuts(*counts_, *solution, *costs_, *budget_);
            cuts_ += static_cast<int>(cuts.size());
            master_->drop_idle(prices.leaf, idle_patience);
            master_->add_cuts(cuts);
            centre_on(0, prices);
            solution = tighten(0, prices, root);
            if (solution && (cuts.empty() || is_slow() || earlier.size() == next_dive)) {
                next_dive = 2 * earlier.size();
                // It may be the schedule that is poor. With a better one, the same gains may be enough to go on.
                dive(root, *solution, prices);
                solution = tighten(0, prices, root);
                goes_on = !cuts.empty() && !is_slow();
            }
        }
        if (solution) { // The tree can drop nothing, as its nodes keep bases.
            master_->drop_idle(prices.leaf, 1);
            centre_on(0, prices);
            solution = tighten(0, prices, root);
        }
    }

    /// Looks for a schedule by rounding the solution step by step, and leaves the master as it was but for new columns.
    void dive(const SlotCase& root, Master::Solution solution, const Prices& prices) {
        const LinearProgram::Basis basis = master_->basis();
        SlotCase within = root;
        const auto reaches_optimum = [&] {
            for (int round = 0; master_->solve(); ++round) {
                const auto trial =
                    round < dive_pricings ? evaluate(master_->leaf(), within, *costs_, *budget_) : std::nullopt;
                if (!trial || master_->add_choices(*trial) == 0) {
                    return true;
                }
            }
            return false;
        };
        for (int step = 1;
             step <= most_dive_steps && !closes(prices.bound) && narrow_to_nearest(within, solution, *costs_); ++step) {
            master_->set_case(within);
            if (!reaches_optimum() || master_->value() > best_.cost() + gap(prices)) {
                break;
            }
            solution = master_->solution();
            if (step % steps_per_rounding == 0) {
                round(solution, best_.cost());
            }
        }
        round(solution, best_.cost());
        master_->set_case(root);
        master_->set_basis(basis);
    }

    /// Asks each job to complete by the slot by which some share of it does. The share changes from call to call.
    /// A schedule within `slack` of the best gets a local search.
    void round(const Master::Solution& solution, const Rational& slack) {
        constexpr std::array shares{0.5, 0.3, 0.7, 0.1, 0.9};
        const double share = shares[roundings_++ % shares.size()];
        if (calendar_->limits_waiting()) {
            best_.try_targets(matched_targets(*calendar_, completion_shares(solution), share), slack);
            return;
        }
        std::vector<Slot> targets;
        for (int job = 0; job < calendar_->jobs(); ++job) {
            targets.push_back(best_.placement().completion(job));
            double done = 0;
            for (auto each = solution.jobs[job].begin(); each != solution.jobs[job].end() && done < share; ++each) {
                targets.back() = each->end;
                done += each->variable.value;
            }
        }
        best_.try_targets(targets, slack);
    }

    /// Closes the node, or returns a split. If the jobs do not fit by their latest times, the case is empty. If they
    /// fit by their cheapest times, nothing in it costs less. Its counts are ignored, which only relaxes the case.
    std::optional<SlotSplit> decide_by_flows(int node, const SlotCase& within) {
        Placement latest(*calendar_);
        Placement cheapest(*calendar_);
        for (int job = 0; job < calendar_->jobs(); ++job) {
            const auto [first, last] = within.times[job];
            const Slot from = calendar_->window(first).first;
            latest.set_window(job, {.first = from, .last = calendar_->last_completion_by(job, last).value()});
            cheapest.set_window(job, {.first = from, .last = std::min(costs_->last_at_same_cost(job, first), last)});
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
            gather_stays(cheapest);
            best_.offer(std::move(cheapest));
            driver_.tree().set_proof(node, {},
                                     best_.cost()); // Without prices, each job pays its least cost in the case.
            return std::nullopt;
        }
        // The crowd would fit by the latest deadlines, so one of its jobs has a slot before that which it was denied.
        const int job = *std::ranges::find_if(cheapest.crowd().jobs, [&](int each) {
            return calendar_->next_completion(each, cheapest.deadline(each)).value_or(calendar_->horizon() + 1) <=
                   within.times[each].last;
        });
        return SlotSplit{.job = job, .slot = cheapest.deadline(job)};
    }

    const Calendar* calendar_;
    Budget* budget_;
    bool uses_program_;
    std::shared_ptr<SlotCosts> costs_;
    std::shared_ptr<Counts> counts_;
    BestSchedule best_;
    Driver driver_;
    Prices root_;                         // The root takes long, so its progress is shown.
    SlotTree before_cuts_{SlotLeaf(), 0}; // A proof that is quick to check.
    int cuts_ = 0;
    std::optional<Master> master_;
    int centre_ = 0; // The node on which the master is centred.
    SplitHistory history_{trial_rules};
    std::size_t roundings_ = 0;
};

} // namespace

Answer minimise_sum(const Costs& costs, Placement first, Budget& budget, SumOptions options) {
    return PeriodSearch(costs, std::move(first), budget, options).run();
}

} // namespace unitshop::detail
