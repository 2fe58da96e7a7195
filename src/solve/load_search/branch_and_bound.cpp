// Cuts at the root, and then best-first branch and bound on the counts N(t). Once the counts are integers, what is left
// of the relaxation is an assignment problem, so no other split is needed.
//
// The relaxation falls short in many separate stretches of time. A tree has to close those gaps in every combination,
// while the gains of cuts add up. So rounds of cuts go on for as long as they gain enough.
//
// If the relaxation fails, any count is split, and a case whose counts are all fixed is closed by the exact prices of
// its assignment.

#include "solve/load_search/branch_and_bound.hpp"

#include "check/rows.hpp"
#include "solve/load_search/dive.hpp"
#include "solve/load_search/incumbent.hpp"
#include "solve/load_search/relaxation.hpp"
#include "solve/load_search/separation.hpp"
#include "solve/load_search/tuning.hpp"
#include "solve/start/first_answer.hpp"

namespace unitshop::detail {
namespace {

using namespace load_tuning;

using Driver = BestFirst<proof::LoadLeaf, CountSplit, LinearProgram::Basis>;
using Tree = Driver::Tree;

CountRanges ranges_of(const Tree& tree, int node, const Instance& instance) {
    CountRanges ranges(instance);
    tree.for_each_split(node, [&](const CountSplit& split, bool second) { ranges.narrow(split, second); });
    return ranges;
}

class Search {
public:
    Search(LoadBound& bound, SearchStart start, Budget& budget)
        : bound_(&bound), budget_(&budget), instance_(&bound.table().instance()), max_pivots_(start.max_pivots),
          max_cut_rounds_(start.max_cut_rounds),
          best_(bound, std::move(start.order), std::move(start.times), start.is_agreeable, budget),
          driver_({std::move(start.leaf), std::move(start.bound)}, node_order, start.unit, best_.cost(),
                  bound.table().costs(), budget),
          relaxation_(bound, best_.order(), best_.times(), budget) {
        for (const auto& [job, count] : bound.model().kinds()) {
            total_rise_ += (bound.table()(job, instance_->horizon()) - bound.table()(job, instance_->machines)) * count;
        }
    }

    Answer run() {
        driver_.run(*this);
        transform_multipliers(leaf_without_cuts_,
                              [&](const Rational& value) { return value / bound_->table().scale(); });
        return {.completion = times_by_job(best_.order(), best_.times()),
                .certificate = proof::LoadTree{.nodes = {std::move(leaf_without_cuts_)}},
                .limit = driver_.limit_met(),
                .tree = pruned()};
    }

private:
    friend Driver;

    void start() { driver_.open(0); }
    [[nodiscard]] std::size_t bytes() const { return bound_->pool()->bytes(); }
    [[nodiscard]] Progress progress() const {
        const Rational& scale = bound_->table().scale();
        return {.objective = best_.cost() / scale,
                .lower_bound = driver_.cutoff().proved_by(driver_.tree().bound()) / scale,
                .nodes = driver_.tree().size(),
                .pivots = relaxation_.pivots(),
                .cuts = bound_->pool()->size()};
    }
    [[nodiscard]] PrunedTree pruned() const {
        return driver_.pruned([pool = bound_->pool(), instance = instance_, scale = bound_->table().scale(),
                               cutoff = driver_.cutoff()](const Tree& tree, const Rational& target, const Poll& poll) {
            const auto leaf_of = [&](int node) {
                proof::LoadLeaf leaf = ranges_of(tree, node, *instance).for_checker(tree.leaf(node));
                transform_multipliers(leaf, [&](const Rational& value) { return value / scale; });
                return leaf;
            };
            const bool has_unit = instance->job_count() <= max_jobs_for_spare_unit || cutoff.closes(tree.bound());
            proof::LoadTree written{.nodes = tree.preorder<proof::LoadTree::Node>(target, leaf_of, poll),
                                    .unit = has_unit ? std::optional(cutoff.unit() / scale) : std::nullopt};
            pool->derivations().write_used(written, poll);
            return written;
        });
    }

    void visit(int node, const LinearProgram::Basis& start) {
        const CountRanges ranges = ranges_of(driver_.tree(), node, *instance_);
        const auto evaluate = [&](proof::LoadLeaf leaf) { return bound_->evaluate(std::move(leaf), ranges); };
        std::optional<Dual> dual = evaluate(driver_.tree().leaf(node));
        if (!dual) {
            return;
        }
        assert(dual->bound >= driver_.tree().bound(node)); // Narrower ranges only help the parent's multipliers.
        relaxation_.set_ranges(ranges);
        relaxation_.set_basis(start);
        std::optional<Rational> gap = tighten(*dual, ranges);
        if (node == 0) {
            cut_root(*dual, gap, ranges);
        }
        const std::optional<CountSplit> any_split = ranges.any_split(bound_->model());
        if (!any_split && !closes(dual->bound)) {
            close_by_assignment(*dual, ranges);
        }
        if (driver_.settle(node, std::move(*dual), evaluate)) {
            return;
        }
        if (const LinearProgram::Basis basis = relaxation_.basis(); !driver_.defers(node, basis)) {
            const auto chosen = gap ? split_by_trials(driver_.tree().bound(node), *gap, ranges, basis) : std::nullopt;
            split(node, chosen.value_or(RatedSplit<CountSplit>{.split = any_split.value()}), basis);
        }
    }

    [[nodiscard]] bool closes(const Rational& bound) const { return driver_.cutoff().closes(bound); }
    /// The share of `gap`, to which the relaxation's last solution refers, by which the bound must still rise.
    [[nodiscard]] double share_needed(const Rational& bound, const Rational& gap) const {
        return (driver_.cutoff().rise_needed(bound) / gap).to_double();
    }

    /// Runs rounds of cuts until the last few have gained too little of the gap, even after a dive for a better
    /// schedule. Only the tight cuts then stay for the splits. `gap` is the result of `tighten`, before and after.
    void cut_root(Dual& dual, std::optional<Rational>& gap, const CountRanges& root) {
        std::vector<std::pair<Rational, proof::LoadLeaf>> earlier; // The proofs before each round.
        const std::size_t span = least_span + (instance_->job_count() / instance_->machines / blocks_per_round);
        const auto is_slow = [&] {
            return earlier.size() >= span &&
                   (dual.bound - earlier[earlier.size() - span].first) * slow_share < best_.cost() - dual.bound;
        };
        for (bool goes_on = true; goes_on && gap && std::ssize(earlier) < max_cut_rounds_;) {
            earlier.emplace_back(dual.bound, dual.leaf);
            const std::vector<int> cuts =
                add_broken_cuts(*bound_->pool(), relaxation_.solution(), cuts_left(), *budget_);
            if (!cuts.empty()) {
                leaf_without_cuts_ = earlier.front().second;
                relaxation_.change_cuts(cuts, dual, cut_patience);
                gap = tighten(dual, root);
            }
            if (gap && (cuts.empty() || is_slow())) {
                // It may be the schedule that is poor. With a better one, the same gains may be enough to go on.
                relaxation_.change_cuts({}, dual, 1);
                gap = dive_from_root(dual, root);
                goes_on = !cuts.empty() && !is_slow();
            }
        }
        // The last schedule may have come late, so that a proof with fewer cuts is enough.
        for (auto& [bound, leaf] : earlier) {
            if (closes(bound)) {
                dual = bound_->evaluate(std::move(leaf), root).value_or(dual);
                return;
            }
        }
    }

    /// How many more cuts the checker's table and the memory have room for. The tree keeps half of the memory.
    [[nodiscard]] int cuts_left() const {
        const TabulatedPool& pool = *bound_->pool();
        const std::size_t half = budget_->max_tree_bytes() / 2;
        const std::size_t fit = (half - std::min(pool.bytes(), half)) / pool.bytes_per_cut();
        const std::int64_t most = (CutRows::most_entries / instance_->job_count()) - pool.size();
        return static_cast<int>(std::min(most, static_cast<std::int64_t>(fit)));
    }

    /// Like `tighten`, with a dive for a better schedule.
    std::optional<Rational> dive_from_root(Dual& dual, const CountRanges& root) {
        const std::optional<Rational> gap = tighten(dual, root);
        if (!gap) {
            return std::nullopt;
        }
        const LinearProgram::Basis basis = relaxation_.basis();
        const bool goes_forward = root_dives_++ % 2 == 0; // The same direction would meet the same dead ends.
        if (const auto counts =
                dive(relaxation_, bound_->model(), root, share_needed(dual.bound, *gap), goes_forward, *budget_)) {
            best_.try_rounding(*counts, dual);
        }
        relaxation_.set_ranges(root);
        relaxation_.set_basis(basis);
        return tighten(dual, root);
    }

    /// Improves `dual` and the best schedule by the relaxation. Returns the gap that its last solution refers to, if
    /// there is one and the node is still open.
    std::optional<Rational> tighten(Dual& dual, const CountRanges& ranges) {
        const bool is_root = driver_.tree().size() == 1;
        const int roundings = is_root ? root_roundings : 1;
        while (!closes(dual.bound)) {
            if (is_root) { // The root can take long, so its progress is shown.
                driver_.tree().set_proof(0, dual.leaf, dual.bound);
            }
            Rational gap = best_.cost() - dual.bound;
            std::optional<proof::LoadLeaf> leaf = relaxation_.improve(dual, gap, max_pivots_);
            std::optional<Dual> trial = leaf ? bound_->evaluate(std::move(*leaf), ranges) : std::nullopt;
            if (!trial) {
                break;
            }
            // The exact bound lets each job choose any level, and the program only those that have a column. Without
            // the cheaper choices, the trial would have reached the ceiling, which new columns can only lower.
            const Rational loss = relaxation_.add_columns(*trial);
            const Rational ceiling = trial->bound + loss;
            if (trial->bound >= dual.bound) {
                dual = std::move(*trial);
            }
            if (closes(dual.bound) || (loss > 0 && driver_.cutoff().wants_columns(dual.bound, ceiling))) {
                continue;
            }
            // A better schedule shrinks the gap. The program's precision is relative to it, so it may need a new solve.
            for (int k = 0; k < roundings; ++k) {
                best_.try_rounding(relaxation_.counts(), dual);
            }
            const bool may_close = closes(dual.bound) || (loss > 0 && closes(ceiling));
            if (!may_close && (best_.cost() - dual.bound) * refinement_factor > gap) {
                return gap;
            }
        }
        return std::nullopt;
    }

    /// With all counts fixed, the prices of the best assignment are multipliers for `most`. Each drop in price belongs
    /// to the count before it, and one that exceeds any saving keeps the jobs from completing before the first place.
    void close_by_assignment(Dual& dual, const CountRanges& ranges) {
        const std::vector<int> times = ranges.latest_times();
        const std::optional<Assignment> assignment = best_.try_times(times, dual);
        if (!assignment) {
            return;
        }
        proof::LoadLeaf leaf;
        const LoadModel& model = bound_->model();
        for (std::size_t place = 0; place < times.size(); ++place) {
            const int level = model.level_from(times[place]);
            Rational drop = place > 0 ? assignment->prices[place - 1] - assignment->prices[place] : total_rise_;
            if (level > 0 && drop > 0) {
                leaf.most.push_back({.index = model.time(level - 1), .value = std::move(drop)});
            }
        }
        dual = bound_->evaluate(std::move(leaf), ranges).value_or(dual);
        assert(closes(dual.bound) || budget_->expired());
    }

    /// A split at a fractional count of the relaxation's last solution, if there is one. That solution has `basis`, and
    /// refers to `gap`.
    std::optional<RatedSplit<CountSplit>> split_by_trials(const Rational& bound, const Rational& gap,
                                                          const CountRanges& ranges,
                                                          const LinearProgram::Basis& basis) {
        std::vector<RatedSplit<CountSplit>> splits;
        for (int level = 0; level < bound_->model().last_level(); ++level) {
            const int time = bound_->model().time(level);
            const double count = relaxation_.counts()[time];
            if (const std::optional<Sides> moves = moves_to_integers(count)) {
                splits.push_back({.split = {.time = time, .at_most = static_cast<int>(count)},
                                  .rating = {.name = {.time = time}, .moves = *moves}});
            }
        }
        const auto try_side = [&, needed = share_needed(bound, gap)](const CountSplit& split, bool second) {
            CountRanges part = ranges;
            part.narrow(split, second);
            return part.refutation(1) ? 1 : relaxation_.gain(part, basis, trial_pivots) / needed;
        };
        return choose_split(std::move(splits), history_, driver_.cutoff().rise_needed(bound), try_side, *budget_);
    }

    /// Only the second part can be empty, as lowering the most of a count breaks no load rule.
    void split(int node, const RatedSplit<CountSplit>& chosen, const LinearProgram::Basis& basis) {
        Tree& tree = driver_.tree();
        const int first = tree.split(node, chosen.split);
        assert(!ranges_of(tree, first, *instance_).refutation(1));
        if (std::optional<proof::LoadLeaf> leaf = ranges_of(tree, first + 1, *instance_).refutation(total_rise_)) {
            tree.set_proof(first + 1, std::move(*leaf), best_.cost());
        }
        driver_.open_children(first, basis, chosen.rating.gains);
    }

    LoadBound* bound_;
    Budget* budget_;
    const Instance* instance_;
    Rational total_rise_; // No two schedules differ by more.
    int max_pivots_;
    int max_cut_rounds_;
    proof::LoadLeaf leaf_without_cuts_; // Set once there are cuts, which take longer to check.
    Incumbent best_;
    Driver driver_;
    Relaxation relaxation_;
    SplitHistory history_{trial_rules};
    int root_dives_ = 0;
};

} // namespace

Answer branch_and_bound(LoadBound& bound, SearchStart start, Budget& budget) {
    return Search(bound, std::move(start), budget).run();
}

} // namespace unitshop::detail
