// Cuts at the root, and then best-first branch and bound on the counts N(t). Once the counts are integers, what is left
// of the relaxation is an assignment problem, so no other split is needed.
//
// The relaxation falls short in many separate stretches of time. A tree has to close those gaps in every combination,
// while the gains of cuts add up. So rounds of cuts go on for as long as they gain enough.
//
// A node is closed when its exact bound, rounded up to the unit, reaches the best cost. The relaxation only suggests
// multipliers and splits. If it fails, any count is split, and a case whose counts are all fixed is closed by the exact
// prices of its assignment. So the search ends whatever the floating-point arithmetic does.

#include "solve/load_search/branch_and_bound.hpp"

#include "check/rows.hpp"
#include "solve/branch/open_node.hpp"
#include "solve/branch/search_tree.hpp"
#include "solve/branch/tree_budget.hpp"
#include "solve/load_search/branching.hpp"
#include "solve/load_search/dive.hpp"
#include "solve/load_search/incumbent.hpp"
#include "solve/load_search/relaxation.hpp"
#include "solve/load_search/separation.hpp"
#include "solve/load_search/tuning.hpp"
#include "solve/start/first_answer.hpp"

#include <set>

namespace unitshop::detail {
namespace {

using namespace load_tuning;

using Tree = SearchTree<LoadLeaf, CountSplit, LinearProgram::Basis>;

CountRanges ranges_of(const Tree& tree, int node, const Instance& instance) {
    CountRanges ranges(instance);
    tree.for_each_split(node, [&](const CountSplit& split, bool second) { ranges.narrow(split, second); });
    return ranges;
}

class Search {
public:
    Search(LoadBound& bound, SearchStart start, Budget& budget)
        : bound_(&bound), budget_(&budget), instance_(&bound.table().instance()), unit_(start.unit),
          max_pivots_(start.max_pivots), max_cut_rounds_(start.max_cut_rounds),
          best_(bound, std::move(start.order), std::move(start.times), budget),
          tree_(std::make_shared<Tree>(std::move(start.leaf), std::move(start.bound))),
          relaxation_(bound, best_.order(), best_.times(), budget), branching_(bound.model()) {
        for (const auto& [job, count] : bound.model().kinds()) {
            total_rise_ += (bound.table()(job, instance_->horizon()) - bound.table()(job, instance_->machines)) * count;
        }
    }

    Answer run() {
        const auto reporting = budget_->report_from([this] { return progress(); });
        TreeBudget limits(bound_->table().costs(), *budget_);
        open(0, {});
        while (!closes(lower_bound()) &&
               limits.allows(tree_->size(), tree_->bytes() + bound_->pool()->bytes(), pruned())) {
            const bool is_diving = dive_.has_value();
            current_ = is_diving ? entry(*std::exchange(dive_, std::nullopt)) : *open_.begin();
            visit(is_diving || dive_splits_ * dive_share <= tree_->size() / 2);
        }
        transform_multipliers(leaf_without_cuts_,
                              [&](const Rational& value) { return value / bound_->table().scale(); });
        return {.deadlines = deadlines_of(best_.order(), best_.times()),
                .certificate = LoadTree{.nodes = {std::move(leaf_without_cuts_)}},
                .limit = limits.limit_met(),
                .tree = pruned()};
    }

private:
    [[nodiscard]] Rational rounded_up(const Rational& bound) const { return (bound / unit_).ceil() * unit_; }
    [[nodiscard]] OpenNode entry(int node) const { return {.bound = rounded_up(tree_->bound(node)), .node = node}; }
    [[nodiscard]] bool closes(const Rational& bound) const { return bound > best_.cost() - unit_; }
    [[nodiscard]] const Rational& lower_bound() const {
        return open_.empty() ? best_.cost() : std::min(open_.begin()->bound, best_.cost());
    }

    [[nodiscard]] Progress progress() const {
        const Rational& scale = bound_->table().scale();
        return {.objective = best_.cost() / scale,
                .lower_bound = std::min(rounded_up(tree_->bound()), best_.cost()) / scale,
                .nodes = tree_->size()};
    }
    /// The tree as it stands. The result outlives the search, so it copies what it needs.
    [[nodiscard]] PrunedTree pruned() const {
        const bool has_unit = closes(lower_bound()) || instance_->job_count() <= max_jobs_for_spare_unit;
        return
            [tree = tree_, pool = bound_->pool(), instance = instance_, scale = bound_->table().scale(), unit = unit_,
             has_unit, least_that_rounds_up = lower_bound() - unit_ + 1](int leaves, const Poll& poll) {
                const auto leaf_of = [&](int node) {
                    LoadLeaf leaf = ranges_of(*tree, node, *instance).for_checker(tree->leaf(node));
                    transform_multipliers(leaf, [&](const Rational& value) { return value / scale; });
                    return leaf;
                };
                const Rational& target = std::min(tree->bound_of_top(leaves), least_that_rounds_up);
                LoadTree written{.nodes = tree->preorder<LoadTree::Node>(target, leaf_of, poll),
                                 .unit = has_unit ? std::optional(unit / scale) : std::nullopt};
                pool->write_used(written);
                return written;
            };
    }
    void open(int node, LinearProgram::Basis basis) {
        tree_->keep(node, std::move(basis));
        open_.insert(entry(node));
    }

    /// Bounds the current node, and then closes it, splits it, or puts it back if others now come first.
    void visit(bool dives) {
        const int node = current_.node;
        const CountRanges ranges = ranges_of(*tree_, node, *instance_);
        const LinearProgram::Basis start = tree_->take(node);
        std::optional<Dual> dual = bound_->evaluate(tree_->leaf(node), ranges);
        if (!dual) {
            return;
        }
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
        open_.erase(current_);
        if (closes(dual->bound)) {
            shorten(*dual, ranges);
        }
        tree_->set_proof(node, std::move(dual->leaf), dual->bound);
        if (closes(dual->bound)) {
            return;
        }
        const LinearProgram::Basis basis = relaxation_.basis();
        if (budget_->expired() || (!dives && !open_.empty() && *open_.begin() < entry(node))) {
            open(node, basis);
            return;
        }
        std::optional<Branch> branch;
        if (gap) {
            branch = branching_.choose(relaxation_, ranges, room(*dual, *gap), *budget_);
        }
        split(node, branch.value_or(Branch{.split = any_split.value()}), basis, dives);
    }

    /// The share of `gap` by which the bound must still rise.
    [[nodiscard]] double room(const Dual& dual, const Rational& gap) const {
        return ((best_.cost() - unit_ + 1 - dual.bound) / gap).to_double();
    }

    /// Runs the rounds of cuts. `gap` is the result of `tighten`, before and after.
    void cut_root(Dual& dual, std::optional<Rational>& gap, const CountRanges& root) {
        std::vector<std::pair<Rational, LoadLeaf>> earlier; // The proofs before each round.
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
        const CutPool& pool = *bound_->pool();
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
        const bool goes_forward = root_dives_++ % 2 == 0;
        if (const auto counts = dive(relaxation_, bound_->model(), root, room(dual, *gap), goes_forward, *budget_)) {
            best_.try_rounding(*counts, dual);
        }
        relaxation_.set_ranges(root);
        relaxation_.set_basis(basis);
        return tighten(dual, root);
    }

    /// Improves `dual` and the best schedule by the relaxation. Returns the gap that its last solution refers to, if
    /// there is one and the node is still open.
    std::optional<Rational> tighten(Dual& dual, const CountRanges& ranges) {
        const int roundings = tree_->size() == 1 ? root_roundings : 1;
        while (!closes(dual.bound)) {
            if (tree_->size() == 1) { // The root can take long, so its progress is shown.
                tree_->set_proof(0, dual.leaf, dual.bound);
            }
            Rational gap = best_.cost() - dual.bound;
            std::optional<LoadLeaf> leaf = relaxation_.improve(dual, gap, max_pivots_);
            std::optional<Dual> trial = leaf ? bound_->evaluate(std::move(*leaf), ranges) : std::nullopt;
            if (!trial) {
                break;
            }
            // The program lacked the columns that cost `loss`. With them, the bound might reach `hope`.
            const Rational loss = relaxation_.add_columns(*trial);
            const Rational hope = trial->bound + loss;
            if (trial->bound >= dual.bound) {
                dual = std::move(*trial);
            }
            const bool lacks_columns =
                loss > 0 && (closes(hope) || (hope - dual.bound) * column_precision > best_.cost() - dual.bound);
            if (lacks_columns || closes(dual.bound)) {
                continue;
            }
            // A better schedule shrinks the gap. The program's precision is relative to it, so it may need a new solve.
            for (int k = 0; k < roundings; ++k) {
                best_.try_rounding(relaxation_.counts(), dual);
            }
            const bool may_close = closes(dual.bound) || (loss > 0 && closes(hope));
            if (!may_close && (best_.cost() - dual.bound) * refinement_factor > gap) {
                return gap;
            }
        }
        return std::nullopt;
    }

    /// With all counts fixed, the prices of the best assignment are multipliers for `most`.
    void close_by_assignment(Dual& dual, const CountRanges& ranges) {
        const std::vector<int> times = ranges.latest_times();
        const std::optional<Assignment> assignment = best_.try_times(times, dual);
        if (!assignment) {
            return;
        }
        LoadLeaf leaf;
        const LoadModel& model = bound_->model();
        for (std::size_t place = 0; place < times.size(); ++place) {
            const int slot = model.slot_from(times[place]);
            Rational drop = place > 0 ? assignment->prices[place - 1] - assignment->prices[place] : total_rise_;
            if (slot > 0 && drop > 0) {
                leaf.most.push_back({.index = model.time(slot - 1), .value = std::move(drop)});
            }
        }
        dual = bound_->evaluate(std::move(leaf), ranges).value_or(dual);
        assert(closes(dual.bound) || budget_->expired());
    }

    /// Rounds the multipliers of a closed node to whole units or to twelfths, if it stays closed.
    void shorten(Dual& dual, const CountRanges& ranges) {
        for (const int parts : {1, 12}) {
            const Rational step = unit_ / parts;
            const Rational half = (step / 2).floor();
            LoadLeaf leaf = dual.leaf;
            transform_multipliers(leaf, [&](const Rational& value) { return ((value + half) / step).floor() * step; });
            if (leaf == dual.leaf) {
                return;
            }
            if (std::optional<Dual> trial = bound_->evaluate(std::move(leaf), ranges); trial && closes(trial->bound)) {
                dual = std::move(*trial);
                return;
            }
        }
    }

    void split(int node, const Branch& branch, const LinearProgram::Basis& basis, bool dives) {
        const int first = tree_->split(node, branch.split);
        int promising = first + static_cast<int>(branch.gains[1] < branch.gains[0]);
        for (const int part : {first, first + 1}) {
            if (std::optional<LoadLeaf> leaf = ranges_of(*tree_, part, *instance_).refutation(total_rise_)) {
                tree_->set_proof(part, std::move(*leaf), best_.cost());
                promising = first; // Lowering `most` breaks no load rule.
            } else {
                open(part, basis);
            }
        }
        if (dives) {
            dive_ = promising;
            ++dive_splits_;
        }
    }

    LoadBound* bound_;
    Budget* budget_;
    const Instance* instance_;
    Rational unit_;
    Rational total_rise_; // No two schedules differ by more.
    int max_pivots_;
    int max_cut_rounds_;
    LoadLeaf leaf_without_cuts_; // Set once there are cuts, which take longer to check.
    Incumbent best_;
    std::shared_ptr<Tree> tree_;
    Relaxation relaxation_;
    Branching branching_;
    std::set<OpenNode> open_;
    OpenNode current_;
    std::optional<int> dive_;
    int dive_splits_ = 0;
    int root_dives_ = 0;
};

} // namespace

Answer branch_and_bound(LoadBound& bound, SearchStart start, Budget& budget) {
    return Search(bound, std::move(start), budget).run();
}

} // namespace unitshop::detail
