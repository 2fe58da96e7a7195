#include "check/vipr/checker.hpp"

#include "message/vipr.hpp"
#include "number/refuse.hpp"

#include <algorithm>

namespace unitshop::detail::vipr {
namespace {

template <class... Args> void require(bool holds, fmt::format_string<const Args&...> reason, const Args&... args) {
    refuse_unless<FalseProof, Args...>(holds, reason, args...);
}

/// Makes `all` the union of two sorted sets.
void join(std::vector<int>& all, const std::vector<int>& more) {
    if (!std::ranges::includes(all, more)) {
        std::vector<int> both;
        std::ranges::set_union(all, more, std::back_inserter(both));
        all = std::move(both);
    }
}

/// The bound that `row` puts on a column, if it is a row of that column alone and has a fitting sense.
std::optional<Rational> bound_in(const Row& row, const BoundOf& wanted) {
    const auto& [column, sense] = wanted;
    const Row plain = normalised(row);
    return dominates(plain, {{{column, 1}}, sense, plain.side}) && !plain.terms.empty() ? std::optional(plain.side)
                                                                                        : std::nullopt;
}

} // namespace

Checker::Checker(Conclusion& conclusion)
    : conclusion_(&conclusion), program_(&conclusion.program), is_claim_derived_(proves_claim({})),
      combination_(program_->columns.size()) {
    for (const Row& row : program_->rows) {
        learn({row});
    }
}

void Checker::add_solution(Terms point) {
    for (const auto& [column, value] : point) {
        require(!program_->columns[column].integer || value.is_integer(), why::vipr::fractional_solution,
                why::vipr::Variable{program_, column}, value);
    }
    for (std::size_t k = 0; k < program_->rows.size(); ++k) {
        const Row& row = program_->rows[k];
        require(allows(row, value_at(row.terms, point)), why::vipr::broken_constraint, program_->row_names[k]);
    }
    Rational value = value_at(program_->objective, point);
    std::optional<Rational>& best = conclusion_->best;
    if (!best || !allows({.sense = proved_sense(), .side = *best}, value)) {
        best = std::move(value);
        conclusion_->best_point = std::move(point);
    }
}

void Checker::add_step(Step step) {
    Known derived = derived_by(step);
    require_implied(derived.row, step.row);
    learn({std::move(step.row), std::move(derived.assumptions)});
}

void Checker::forget(int row) {
    rows_[row].reset();
}

void Checker::conclude() {
    const auto& [infeasible, lower, upper] = conclusion_->claim;
    const std::optional<Rational>& best = conclusion_->best;
    if (best) {
        require(!infeasible, why::vipr::has_a_solution);
        require(lower <= best && *best <= upper.value_or(*best), why::vipr::best_outside_range, *best);
    } else {
        require(!(program_->maximises ? lower : upper), why::vipr::no_solution_for_range);
    }
    require(is_claim_derived_ || bounds_prove_claim(), why::vipr::claim_not_derived);
    if (infeasible) {
        conclusion_->verdict = Verdict::proved_infeasible;
    } else {
        conclusion_->verdict = best && best == claimed_bound() ? Verdict::optimal : Verdict::unproved;
    }
}

void Checker::learn(Known known) {
    if (known.assumptions.empty()) {
        is_claim_derived_ = is_claim_derived_ || proves_claim(known.row);
        if (known.row.terms.size() == 1) {
            const auto [terms, sense, side] = normalised(known.row);
            for (const int end : {at_least, at_most}) {
                if (sense != -end) {
                    Rational& bound = global_bounds_.try_emplace({terms[0].column, end}, side).first->second;
                    bound = end == at_least ? std::max(bound, side) : std::min(bound, side);
                }
            }
        }
    }
    rows_.push_back(std::make_unique<Known>(std::move(known)));
}

const Checker::Known& Checker::cited(int row) const {
    require(static_cast<std::size_t>(row) < rows_.size(), why::vipr::no_earlier_row, row);
    require(rows_[row] != nullptr, why::vipr::past_last_use, row);
    return *rows_[row];
}

bool Checker::is_integral(const Terms& terms) const {
    return std::ranges::all_of(terms, [&](const Term& term) {
        return program_->columns[term.column].integer && term.coefficient.is_integer();
    });
}

int Checker::proved_sense() const {
    return program_->maximises ? at_most : at_least;
}

const std::optional<Rational>& Checker::claimed_bound() const {
    return program_->maximises ? conclusion_->claim.upper : conclusion_->claim.lower;
}

bool Checker::proves_claim(const Row& row) const {
    if (conclusion_->claim.infeasible) {
        return is_absurd(row);
    }
    return !claimed_bound() || dominates(row, {program_->objective, proved_sense(), *claimed_bound()});
}

// SCIP leaves this last step out when it has fixed every variable.
bool Checker::bounds_prove_claim() const {
    Row sum{program_->objective, proved_sense()};
    for (const auto& [column, cost] : sum.terms) {
        const BoundOf wanted{column, sum.sense * cost.sign()};
        if (!global_bounds_.contains(wanted)) {
            return false;
        }
        sum.side += cost * global_bounds_.at(wanted);
    }
    return proves_claim(sum);
}

void Checker::require_implied(const Row& derived, const Row& stated) const {
    require(dominates(derived, stated), why::vipr::not_implied, why::vipr::Difference{program_, &derived, &stated});
}

Checker::Known Checker::derived_by(const Step& step) {
    switch (step.reason) {
    case Step::Reason::assumption: return {step.row, {static_cast<int>(rows_.size())}};
    case Step::Reason::combination: return combined(step);
    case Step::Reason::weak_combination: return completed(combined(step), step);
    case Step::Reason::rounding: return rounded(combined(step));
    case Step::Reason::split: return unsplit(step);
    default: return {cut_off()};
    }
}

Checker::Known Checker::combined(const Step& step) {
    Known sum{};
    for (const auto& [number, factor] : step.multiples) {
        if (factor.is_zero()) {
            continue;
        }
        const auto& [row, assumptions] = cited(number);
        if (const int sense = row.sense * factor.sign(); sense != equal) {
            require(sum.row.sense != -sense, why::vipr::wrong_sign, number);
            sum.row.sense = sense;
        }
        combination_.add(row.terms, factor);
        sum.row.side += factor * row.side;
        join(sum.assumptions, assumptions);
    }
    sum.row.terms = combination_.take();
    return sum;
}

// Where the sum lacks some amount of a column, that multiple of one of the column's bounds is added.
Checker::Known Checker::completed(Known sum, const Step& step) const {
    const int sense = sum.row.sense == equal ? step.row.sense : sum.row.sense;
    if (sense == equal || is_absurd(sum.row)) {
        return sum;
    }
    std::vector<Term> lacking = step.row.terms;
    for (const auto& [column, coefficient] : sum.row.terms) {
        lacking.push_back({column, -coefficient});
    }
    for (const auto& [column, amount] : tidied(std::move(lacking))) {
        sum.row.side += amount * bound_for({column, sense * amount.sign()}, step, sum.assumptions);
    }
    sum.row.terms = step.row.terms;
    sum.row.sense = sense;
    return sum;
}

Rational Checker::bound_for(const BoundOf& wanted, const Step& step, Assumptions& assumptions) const {
    const why::vipr::Bound name{{program_, wanted.first}, wanted.second};
    if (step.local_bounds.contains(wanted)) {
        const Known& local = cited(step.local_bounds.at(wanted));
        const std::optional<Rational> bound = bound_in(local.row, wanted);
        require(bound.has_value(), why::vipr::not_that_bound, step.local_bounds.at(wanted), name);
        join(assumptions, local.assumptions);
        return bound.value();
    }
    require(global_bounds_.contains(wanted), why::vipr::no_bound, name);
    return global_bounds_.at(wanted);
}

Checker::Known Checker::rounded(Known sum) const {
    Row& row = sum.row;
    require(is_integral(row.terms), why::vipr::cannot_round);
    if (row.sense != equal) {
        row.side = row.sense == at_least ? row.side.ceil() : row.side.floor();
    }
    return sum;
}

// A sum of integers is at most b or at least b + 1. What follows in both cases needs neither assumption.
Checker::Known Checker::unsplit(const Step& step) const {
    const Row& first = cited(step.cases[0].assumption).row;
    const Row& second = cited(step.cases[1].assumption).row;
    require(is_integral(first.terms) && first.side.is_integer() && first.sense != equal &&
                second.terms == first.terms && second.sense == -first.sense && second.side + first.sense == first.side,
            why::vipr::no_split, step.cases[0].assumption, step.cases[1].assumption);
    Known both{step.row};
    for (const auto& [number, assumption] : step.cases) {
        const Known& known = cited(number);
        require_implied(known.row, step.row);
        Assumptions others = known.assumptions;
        std::erase(others, assumption);
        join(both.assumptions, others);
    }
    return both;
}

// A better point than the best solution is better by 1 or more, if the objective takes only integers.
Row Checker::cut_off() const {
    require(conclusion_->best.has_value(), why::vipr::no_solution_to_beat);
    const int sense = -proved_sense();
    return {program_->objective, sense, conclusion_->best.value() + (is_integral(program_->objective) ? sense : 0)};
}

} // namespace unitshop::detail::vipr
