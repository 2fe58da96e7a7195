// With multipliers y for the rows, a set costs the sum of all weights, less y times each row's right side, plus the
// surplus of each member, plus y times each row's slack. So the surpluses and y are the reduced costs, which the
// program takes in place of the weights, as search/gap_scale.hpp explains.

#include "solve/selection/knapsacks.hpp"

#include "solve/search/gap_scale.hpp"
#include "solve/selection/tuning.hpp"

namespace unitshop::detail::selection {

Knapsacks::Knapsacks(const Candidates& candidates)
    : candidates_(&candidates), scale_(tuning::resolution / candidates.unit()),
      total_(candidates.hopeless_weight() * scale_), program_(candidates.size()) {
    for (int k = 0; k < candidates.size(); ++k) {
        weights_.push_back(candidates.weight(k) * scale_);
        heaviest_ = std::max(heaviest_, weights_.back());
        total_ += weights_.back();
    }
    find_surplus();
}

Rational Knapsacks::cost_of(const Chosen& chosen) const {
    Rational cost = total_;
    for (std::size_t k = 0; k < chosen.size(); ++k) {
        if (chosen[k] != 0) {
            cost -= weights_[k];
        }
    }
    return cost;
}

void Knapsacks::set_case(std::vector<Decision> decisions) {
    for (const Decision& decision : decisions_) {
        program_.fix(decision.candidate, std::nullopt);
    }
    decisions_ = std::move(decisions);
    for (const Decision& decision : decisions_) {
        program_.fix(decision.candidate, decision.is_on_time);
    }
}

void Knapsacks::add_row(StepRow row) {
    program_.add_row(std::move(row));
    multipliers_.emplace_back();
    idle_.push_back(0);
}

/// Adds the load rule that the solution breaks most, and returns whether there is one.
bool Knapsacks::add_broken_load_rule() {
    const std::vector<double> slack = candidates_->slack(program_.values());
    const auto time = static_cast<int>(std::ranges::min_element(slack) - slack.begin());
    const auto is_this_rule = [&](const StepRow& row) { return !row.cut && row.time == time; };
    if (slack[time] > -tuning::near_integer || std::ranges::any_of(program_.rows(), is_this_rule)) {
        return false;
    }
    add_row(candidates_->load_rule(time));
    return true;
}

void Knapsacks::remove_idle_rows() {
    std::vector<bool> marked(idle_.size());
    const int patience = std::ssize(idle_) >= tuning::many_rows ? tuning::idle_solves_of_many : tuning::idle_solves;
    std::size_t kept = 0;
    for (std::size_t row = 0; row < marked.size(); ++row) {
        marked[row] = idle_[row] >= patience;
        assert(!marked[row] || multipliers_[row].is_zero()); // So the surpluses stay as they are.
        if (!marked[row]) {
            idle_[kept] = idle_[row];
            std::swap(multipliers_[kept++], multipliers_[row]);
        }
    }
    idle_.resize(kept);
    multipliers_.resize(kept);
    program_.remove_rows(marked);
}

void Knapsacks::find_surplus() {
    surplus_.assign(weights_.size(), 0);
    for (std::size_t row = 0; row < multipliers_.size(); ++row) {
        if (!multipliers_[row].is_zero()) {
            program_.rows()[row].add_changes(surplus_, multipliers_[row]);
        }
    }
    Rational price;
    for (std::size_t k = 0; k < weights_.size(); ++k) {
        price += surplus_[k];
        surplus_[k] = price - weights_[k];
    }
}

bool Knapsacks::improve(const Rational& gap, const Budget& budget) {
    remove_idle_rows();
    const GapScale scale(gap);
    std::vector<double> costs;
    for (const std::vector<Rational>* list : {&surplus_, &multipliers_}) {
        for (const Rational& value : *list) {
            costs.push_back(std::clamp(scale.share(value), -tuning::most_cost, tuning::most_cost));
        }
    }
    // Of two equal weights, the later due date is never worse to keep. Preferring it spares pivots that gain nothing.
    std::vector<double> tie_broken = costs;
    for (int k = 0; k < candidates_->size(); ++k) {
        tie_broken[k] -= tuning::tie_break * (k + 1) / candidates_->size();
    }
    program_.start(tie_broken);
    bool is_solved = program_.solve(budget);
    while (is_solved && add_broken_load_rule()) {
        is_solved =
            program_.bytes() <= std::max(budget.max_tree_bytes(), tuning::least_bytes) && program_.solve(budget);
    }

    costs.resize(program_.values().size());
    const std::vector<double> corrections = program_.duals(costs);
    for (int row = 0; row < std::ssize(multipliers_); ++row) {
        const bool is_idle = program_.is_basic(program_.columns() + row);
        idle_[row] = is_idle ? idle_[row] + 1 : 0;
        multipliers_[row] = is_idle ? 0 : std::max<Rational>(multipliers_[row] - scale.amount(corrections[row]), 0);
    }
    find_surplus();
    return is_solved;
}

proof::LoadLeaf Knapsacks::leaf() const {
    proof::LoadLeaf leaf;
    for (std::size_t i = 0; i < multipliers_.size(); ++i) {
        if (const StepRow& row = program_.rows()[i]; !multipliers_[i].is_zero()) {
            (row.cut ? leaf.cuts : leaf.load)
                .push_back({.index = row.cut.value_or(row.time), .value = multipliers_[i]});
        }
    }
    return leaf;
}

/// A candidate pays its weight if it is late, and its price if it is on time.
Rational Knapsacks::bound() const {
    Rational bound = total_;
    for (int k = 0; k < candidates_->size(); ++k) {
        if (surplus_[k].sign() < 0 && !program_.is_fixed(k)) {
            bound += surplus_[k];
        }
    }
    for (const Decision& decision : decisions_) {
        bound += decision.is_on_time ? surplus_[decision.candidate] : 0;
    }
    for (std::size_t row = 0; row < multipliers_.size(); ++row) {
        bound -= multipliers_[row] * program_.rows()[row].right_side;
    }
    return bound;
}

std::optional<Chosen> Knapsacks::rounded() const {
    const std::vector<double>& values = program_.values();
    Chosen chosen(weights_.size());
    std::vector<int> wanted;
    for (int k = 0; k < candidates_->size(); ++k) {
        chosen[k] = values[k] > 1 - tuning::near_integer ? 1 : 0;
        if (chosen[k] == 0 && program_.reduced_costs()[k] < tuning::out_of_reach) {
            wanted.push_back(k);
        }
    }
    if (std::ranges::min(candidates_->slack(chosen)) < 0) {
        return std::nullopt;
    }
    std::ranges::sort(wanted, {}, [&](int k) { return std::pair(program_.reduced_costs()[k] - values[k], k); });
    candidates_->fill(chosen, wanted);
    return chosen;
}

} // namespace unitshop::detail::selection
