// Best-first branch and cut. A case is cut for as long as that closes its gap at a useful rate, and is then split on
// whether one candidate is on time. Cuts hold in every case, so they stay in the program for as long as they are tight.
//
// A case is closed when its exact bound, rounded up to the unit, reaches the best cost. The relaxation only suggests
// multipliers, cuts and splits. If it fails, any candidate is split, and a case that decides all candidates is closed
// without it. So the search ends whatever the floating-point arithmetic does.

#include "solve/selection/branch_and_cut.hpp"

#include "solve/branch/search_tree.hpp"
#include "solve/branch/tree_budget.hpp"
#include "solve/selection/beam.hpp"
#include "solve/selection/cut_pool.hpp"
#include "solve/selection/knapsacks.hpp"
#include "solve/selection/tuning.hpp"

#include <cmath>

namespace unitshop::detail::selection {
namespace {

struct NoState {};
using SelectionTree = SearchTree<LoadLeaf, TimeSplit, NoState>;

/// What a certificate is made from. It outlives the search.
struct SelectionProof {
    SelectionProof(Candidates all, const Rational& bound)
        : candidates(std::move(all)), tree({}, bound), cuts(candidates), uncut_bound(bound) {}

    Candidates candidates;
    SelectionTree tree; ///< Its splits name candidates, not jobs.
    CutPool cuts;
    LoadLeaf uncut; ///< The root's multipliers before any cut, which format version 1 can hold.
    Rational uncut_bound;
};

class CutSearch {
public:
    CutSearch(const Costs& costs, const Candidates& candidates, Chosen start, Budget& budget)
        : budget_(&budget), limits_(costs, budget), relaxation_(candidates),
          proof_(std::make_shared<SelectionProof>(candidates, candidates.hopeless_weight() * relaxation_.scale())),
          best_(std::move(start)), best_cost_(relaxation_.cost_of(best_)) {}

    Answer run() {
        const auto reporting = budget_->report_from([this] { return progress(); });
        if (!budget_->expired()) {
            visit(0);
        }
        while (!open_.empty() && !closes(open_.begin()->first) && may_go_on()) {
            visit(-open_.extract(open_.begin()).value().second);
        }
        return {.deadlines = proof_->candidates.deadlines(best_),
                .certificate = certificate(*proof_, {proof_->uncut}, relaxation_.scale(), {}),
                .limit = limits_.limit_met(),
                .tree = pruned()};
    }

private:
    static constexpr std::int64_t unit = tuning::resolution;

    [[nodiscard]] SelectionTree& tree() const { return proof_->tree; }
    [[nodiscard]] bool closes(const Rational& bound) const { return bound > best_cost_ - unit; }
    [[nodiscard]] static Rational rounded_up(const Rational& bound) { return (bound / unit).ceil() * unit; }

    [[nodiscard]] bool may_go_on() {
        const std::size_t bytes = tree().bytes() + proof_->cuts.bytes() + relaxation_.program().bytes();
        return limits_.allows(tree().size(), bytes, pruned());
    }
    [[nodiscard]] Progress progress() const {
        return {.objective = best_cost_ / relaxation_.scale(),
                .lower_bound = std::min(rounded_up(tree().bound()), best_cost_) / relaxation_.scale(),
                .nodes = tree().size()};
    }

    static LoadTree certificate(const SelectionProof& proof, std::vector<LoadTree::Node> nodes, const Rational& scale,
                                const Poll& poll) {
        LoadTree result{.nodes = std::move(nodes), .unit = proof.candidates.unit()};
        for (LoadTree::Node& node : result.nodes) {
            if (auto* split = std::get_if<TimeSplit>(&node)) {
                split->job = proof.candidates[split->job].job;
                continue;
            }
            for (std::vector<Multiplier>* list : {&std::get<LoadLeaf>(node).load, &std::get<LoadLeaf>(node).cuts}) {
                std::ranges::sort(*list, {}, &Multiplier::index);
                std::ranges::for_each(*list, [&](Multiplier& entry) { entry.value /= scale; });
            }
        }
        proof.cuts.attach(result, poll);
        return result;
    }
    /// The tree as it stands, or the root without cuts if that proves as much.
    [[nodiscard]] PrunedTree pruned() const {
        return [proof = proof_, scale = relaxation_.scale(), best = best_cost_](int leaves, const Poll& poll) {
            const Rational target = std::min(rounded_up(proof->tree.bound_of_top(leaves)), best) - unit + 1;
            if (proof->uncut_bound >= target) {
                return certificate(*proof, {proof->uncut}, scale, poll);
            }
            const auto leaf_of = [&](int node) { return proof->tree.leaf(node); };
            return certificate(*proof, proof->tree.preorder<LoadTree::Node>(target, leaf_of, poll), scale, poll);
        };
    }

    void offer(std::optional<Chosen> chosen) {
        if (Rational cost = chosen ? relaxation_.cost_of(*chosen) : best_cost_; cost < best_cost_) {
            best_ = std::move(chosen).value();
            best_cost_ = std::move(cost);
        }
    }

    /// Runs a beam of twice the width whenever the rounds of cuts have taken about as long as that will.
    void look_for_better_set() {
        const int widest =
            std::min(tuning::widest_beam, tuning::most_beam_loads / proof_->candidates.instance().machines);
        if (beam_ && beam_width_ <= widest && ++rounds_ >= next_beam_) {
            offer(beam_->search(beam_width_, *budget_));
            beam_width_ *= 2;
            next_beam_ *= tuning::beam_delay;
        }
    }

    /// Bounds a node, and then closes it or splits it.
    void visit(int node) {
        std::vector<Decision> decisions;
        Chosen held(best_.size());
        tree().for_each_split(node, [&](const TimeSplit& split, bool is_late) {
            decisions.push_back({.candidate = split.job, .is_on_time = !is_late});
            held[split.job] = is_late ? 0 : 1;
        });
        const std::vector<double> room = proof_->candidates.room(held);
        if (const auto least = std::ranges::min_element(room); *least < 0) {
            // The jobs that must be on time break this load rule by 1 or more, so its multiplier is a bound.
            tree().set_proof(node, {.load = {{static_cast<int>(least - room.begin()), best_cost_}}}, best_cost_);
            return;
        }
        if (decisions.size() == held.size()) {
            tree().set_proof(node, {}, relaxation_.cost_of(held));
            offer(std::move(held));
            return;
        }
        relaxation_.set_case(std::move(decisions));
        tighten(node);
        if (!closes(tree().bound(node)) && may_go_on()) {
            const int k = candidate_to_split();
            const int first = tree().split(node, {.job = k, .at_most = proof_->candidates[k].due});
            open_.emplace(tree().bound(node), -first);
            open_.emplace(tree().bound(node), -(first + 1));
        }
    }

    /// Adds rounds of cuts until the node closes, or until several rounds in a row have done little.
    void tighten(int node) {
        const int patience = node == 0 ? tuning::root_patience : tuning::node_patience;
        bool is_solved = solve_relaxation(node);
        if (node == 0) {
            proof_->uncut = tree().leaf(0);
            proof_->uncut_bound = tree().bound(0);
        }
        if (node == 0 && is_solved) {
            beam_.emplace(proof_->candidates, relaxation_.program());
        }
        for (int poor = 0; is_solved && poor < patience && !closes(tree().bound(node)) && may_go_on();) {
            const Rational gap = best_cost_ - tree().bound(node);
            std::vector<StepRow> cuts = proof_->cuts.separate(relaxation_.program(), *budget_);
            if (cuts.empty()) {
                return;
            }
            for (StepRow& cut : cuts) {
                relaxation_.add_row(std::move(cut));
            }
            look_for_better_set();
            is_solved = closes(tree().bound(node)) || solve_relaxation(node);
            const bool is_poor = ((best_cost_ - tree().bound(node)) / gap).to_double() > 1 - tuning::poor_round;
            poor = is_poor ? poor + 1 : 0;
        }
    }

    /// Improves the node's bound and the best set. The program's precision is relative to the gap, so it is solved
    /// again whenever that has shrunk a lot.
    bool solve_relaxation(int node) {
        for (;;) {
            const Rational gap = std::min(best_cost_ - tree().bound(node), relaxation_.heaviest());
            const bool is_solved = relaxation_.improve(gap, *budget_);
            if (Rational bound = relaxation_.bound(); bound > tree().bound(node)) {
                tree().set_proof(node, relaxation_.leaf(), std::move(bound));
            }
            if (is_solved && !closes(tree().bound(node))) {
                offer(relaxation_.rounded());
            }
            if (!is_solved || closes(tree().bound(node)) ||
                (best_cost_ - tree().bound(node)) * tuning::refinement > gap) {
                return is_solved;
            }
        }
    }

    /// The fractional candidate for which one pivot promises most in both parts, or else any that is not decided.
    [[nodiscard]] int candidate_to_split() const {
        const BoxedSimplex& program = relaxation_.program();
        int best = 0;
        while (program.is_fixed(best)) {
            ++best;
        }
        double best_score = 0;
        std::vector<double> entries;
        for (int position = 0; position < std::ssize(program.basis()); ++position) {
            const int k = program.basis()[position];
            const double value = program.values()[k];
            if (k >= program.columns() || program.is_fixed(k) || !(std::min(value, 1 - value) > tuning::near_integer)) {
                continue;
            }
            program.combine(program.inverse(position), entries);
            std::array<double, 2> rates{1e3, 1e3}; // What it costs at least to lower the value, and to raise it.
            for (int j = 0; j < std::ssize(entries); ++j) {
                if (std::abs(entries[j]) > tuning::tolerance && !program.is_basic(j) && !program.is_fixed(j)) {
                    double& rate = rates[(entries[j] > 0) == (program.values()[j] == 0) ? 0 : 1];
                    rate = std::min(rate, std::abs(program.reduced_costs()[j] / entries[j]));
                }
            }
            const double score = (rates[0] + 1e-3) * value * (rates[1] + 1e-3) * (1 - value);
            best = score > best_score ? k : best;
            best_score = std::max(best_score, score);
        }
        return best;
    }

    Budget* budget_;
    TreeBudget limits_;
    Knapsacks relaxation_;
    std::shared_ptr<SelectionProof> proof_;
    Chosen best_;
    Rational best_cost_;
    std::optional<Beam> beam_;
    int beam_width_ = tuning::first_beam;
    int rounds_ = 0;
    int next_beam_ = tuning::rounds_before_beam;
    std::set<std::pair<Rational, int>> open_; // A bound and a node's negative, so that the newest of equals is first.
};

} // namespace

Answer branch_and_cut(const Costs& costs, const Candidates& candidates, Chosen start, Budget& budget) {
    return CutSearch(costs, candidates, std::move(start), budget).run();
}

} // namespace unitshop::detail::selection
