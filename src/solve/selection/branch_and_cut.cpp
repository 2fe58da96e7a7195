// Best-first branch and cut. A case is cut for as long as that closes its gap at a useful rate, and is then split on
// whether one candidate is on time. Cuts hold in every case, so they stay in the program for as long as they are tight.
//
// If the relaxation fails, any candidate is split, and a case that decides all candidates is closed without it.

#include "solve/selection/branch_and_cut.hpp"

#include "solve/selection/beam.hpp"
#include "solve/selection/gomory_cuts.hpp"
#include "solve/selection/knapsacks.hpp"
#include "solve/selection/tuning.hpp"

#include <cmath>

namespace unitshop::detail::selection {
namespace {

/// A split names a candidate, which is on time in the first part and late in the second.
using Driver = BestFirst<proof::LoadLeaf, int, NoState>;

/// What a certificate is made from, beside the tree. It outlives the search.
struct ProofParts {
    Candidates candidates;
    Rational scale;
    std::shared_ptr<const CutPool> cuts;
    proof::LoadLeaf uncut; ///< The root's multipliers before any cut, which format version 1 can hold.
    Rational uncut_bound;

    [[nodiscard]] proof::LoadTree certificate(std::vector<proof::LoadTree::Node> nodes, const Poll& poll) const {
        proof::LoadTree result{.nodes = std::move(nodes), .unit = candidates.unit()};
        for (proof::LoadTree::Node& node : result.nodes) {
            if (auto* leaf = std::get_if<proof::LoadLeaf>(&node)) {
                std::ranges::sort(leaf->load, {}, &Multiplier::index);
                std::ranges::sort(leaf->cuts, {}, &Multiplier::index);
                transform_multipliers(*leaf, [&](const Rational& value) { return value / scale; });
            }
        }
        cuts->write_used(result, poll);
        return result;
    }
};

class CutSearch {
public:
    CutSearch(const Costs& costs, const Candidates& candidates, Chosen start, Budget& budget)
        : budget_(&budget), relaxation_(candidates), cuts_(candidates),
          parts_(
              std::make_shared<ProofParts>(ProofParts{candidates, relaxation_.scale(), cuts_.pool(), proof::LoadLeaf(),
                                                      candidates.hopeless_weight() * relaxation_.scale()})),
          best_(std::move(start)), best_cost_(relaxation_.cost_of(best_)),
          driver_({parts_->uncut, parts_->uncut_bound}, tuning::node_order, tuning::resolution, best_cost_, costs,
                  budget) {}

    Answer run() {
        driver_.run(*this);
        return {.completion = parts_->candidates.times_by_job(best_),
                .certificate = parts_->certificate({parts_->uncut}, {}),
                .limit = driver_.limit_met(),
                .tree = pruned()};
    }

private:
    friend Driver;

    /// The root's first relaxation is solved however little memory the tree is allowed.
    void start() {
        if (!budget_->expired()) {
            visit(0, {});
        }
    }
    [[nodiscard]] std::size_t bytes() const { return cuts_.pool()->bytes() + relaxation_.program().bytes(); }
    [[nodiscard]] Progress progress() const {
        return {.objective = best_cost_ / relaxation_.scale(),
                .lower_bound = driver_.cutoff().proved_by(driver_.tree().bound()) / relaxation_.scale(),
                .nodes = driver_.tree().size(),
                .pivots = relaxation_.program().pivots(),
                .cuts = cuts_.pool()->size()};
    }
    /// The root without cuts takes the tree's stead if it proves as much.
    [[nodiscard]] PrunedTree pruned() const {
        return driver_.pruned([parts = parts_](const Driver::Tree& tree, const Rational& target, const Poll& poll) {
            if (parts->uncut_bound >= target) {
                return parts->certificate({parts->uncut}, poll);
            }
            const auto leaf_of = [&](int node) { return tree.leaf(node); };
            const auto written = [&](int k) { return TimeSplit{parts->candidates[k].job, parts->candidates[k].due}; };
            return parts->certificate(tree.preorder<proof::LoadTree::Node>(target, leaf_of, poll, written), poll);
        });
    }

    [[nodiscard]] Driver::Tree& tree() { return driver_.tree(); }
    [[nodiscard]] Rational gap_of(int node) const { return driver_.cutoff().gap(driver_.tree().bound(node)); }

    void offer(std::optional<Chosen> chosen) {
        if (Rational cost = chosen ? relaxation_.cost_of(*chosen) : best_cost_; cost < best_cost_) {
            best_ = std::move(chosen).value();
            best_cost_ = std::move(cost);
        }
    }

    /// Runs a beam of twice the width whenever the rounds of cuts have taken about as long as that will.
    void look_for_better_set() {
        const int widest =
            std::min(tuning::widest_beam, tuning::most_beam_loads / parts_->candidates.instance().machines);
        if (beam_ && beam_width_ <= widest && ++rounds_ >= next_beam_) {
            offer(beam_->search(beam_width_, *budget_));
            beam_width_ *= 2;
            next_beam_ *= tuning::beam_delay;
        }
    }

    /// Bounds a node, and then closes it or splits it.
    void visit(int node, NoState /*state*/) {
        std::vector<Decision> decisions;
        Chosen held(best_.size());
        tree().for_each_split(node, [&](int candidate, bool is_late) {
            decisions.push_back({.candidate = candidate, .is_on_time = !is_late});
            held[candidate] = is_late ? 0 : 1;
        });
        const std::vector<double> slack = parts_->candidates.slack(held);
        if (const auto least = std::ranges::min_element(slack); *least < 0) {
            // The jobs that must be on time break this load rule by 1 or more, so its multiplier is a bound.
            tree().set_proof(node, {.load = {{static_cast<int>(least - slack.begin()), best_cost_}}}, best_cost_);
            return;
        }
        assert(decisions.size() <= held.size()); // No candidate is split twice.
        if (decisions.size() == held.size()) {
            tree().set_proof(node, {}, relaxation_.cost_of(held));
            offer(std::move(held));
            return;
        }
        relaxation_.set_case(std::move(decisions));
        tighten(node);
        if (!driver_.is_closed(node) && driver_.may_go_on(*this)) {
            driver_.open_children(tree().split(node, candidate_to_split()));
        }
    }

    /// Adds rounds of cuts until the node closes, or until several rounds in a row have done little.
    void tighten(int node) {
        const int patience = node == 0 ? tuning::root_patience : tuning::node_patience;
        bool is_solved = solve_relaxation(node);
        if (node == 0) {
            parts_->uncut = tree().leaf(0);
            parts_->uncut_bound = tree().bound(0);
        }
        if (node == 0 && is_solved) {
            beam_.emplace(parts_->candidates, relaxation_.program());
            if (std::ssize(relaxation_.program().rows()) >= tuning::many_rows) {
                next_beam_ = 1; // Rounding then loses something in every stretch of time.
            }
        }
        for (int poor = 0; is_solved && poor < patience && !driver_.is_closed(node) && driver_.may_go_on(*this);) {
            const Rational gap = gap_of(node);
            std::vector<StepRow> cuts = cuts_.separate(relaxation_.program(), *budget_);
            if (cuts.empty()) {
                return;
            }
            for (StepRow& cut : cuts) {
                relaxation_.add_row(std::move(cut));
            }
            look_for_better_set();
            is_solved = driver_.is_closed(node) || solve_relaxation(node);
            const bool is_poor = (gap_of(node) / gap).to_double() > 1 - tuning::poor_round;
            poor = is_poor ? poor + 1 : 0;
        }
    }

    /// Improves the node's bound and the best set. The program's precision is relative to the gap, so it is solved
    /// again whenever that has shrunk a lot.
    bool solve_relaxation(int node) {
        for (;;) {
            // No job decides more than its weight, so a larger gap would only waste digits.
            const Rational gap = std::min(gap_of(node), relaxation_.heaviest());
            const bool is_solved = relaxation_.improve(gap, *budget_);
            if (Rational bound = relaxation_.bound(); bound > tree().bound(node)) {
                tree().set_proof(node, relaxation_.leaf(), std::move(bound));
            }
            if (is_solved && !driver_.is_closed(node)) {
                offer(relaxation_.rounded());
            }
            if (!is_solved || driver_.is_closed(node) || gap_of(node) * tuning::refinement > gap) {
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
    Knapsacks relaxation_;
    GomoryCuts cuts_;
    std::shared_ptr<ProofParts> parts_;
    Chosen best_;
    Rational best_cost_;
    Driver driver_;
    std::optional<Beam> beam_;
    int beam_width_ = tuning::first_beam;
    int rounds_ = 0;
    int next_beam_ = tuning::rounds_before_beam;
};

} // namespace

Answer branch_and_cut(const Costs& costs, const Candidates& candidates, Chosen start, Budget& budget) {
    return CutSearch(costs, candidates, std::move(start), budget).run();
}

} // namespace unitshop::detail::selection
