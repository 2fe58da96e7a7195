// A row of the inverse combines the rules so that every basic column has an integer share. So does any integer multiple
// of it, and so do the fractional parts of that, which are not negative. Round the share of a late candidate down and
// that of an on-time one up, at the price of a higher right side: the present solution still meets the combination
// exactly. If the right side is now fractional, rounding it down cuts the solution off.
//
// The multiples give cuts of very different strength, so they are compared. If the program has many rows, the
// combinations of local_combinations.hpp are tried first.

#include "solve/selection/gomory_cuts.hpp"

#include "check/rows.hpp"
#include "solve/selection/tuning.hpp"

#include <array>
#include <cmath>
#include <map>
#include <numeric>

namespace unitshop::detail::selection {
namespace {

bool is_near_integer(double value) {
    return std::abs(value - std::rint(value)) < tuning::near_integer;
}

/// The least denominator of all `values`, by continued fractions, unless it is too great.
std::optional<int> denominator_of(const SparseVector& values) {
    double common = 1;
    for (const SparseEntry& entry : values) {
        const double scaled = entry.value * common;
        double rest = scaled - std::floor(scaled);
        double before = 0;
        double denominator = 1;
        while (!is_near_integer(scaled * denominator)) {
            const double whole = std::floor(1 / rest);
            rest = (1 / rest) - whole;
            before = std::exchange(denominator, (whole * denominator) + before);
            if (!(denominator * common <= tuning::most_denominator)) {
                return std::nullopt;
            }
        }
        common *= denominator;
    }
    return static_cast<int>(common);
}

/// The numerator of the fractional part of a multiple of 1 / denominator.
int numerator_of(double value, int denominator) {
    return static_cast<int>(std::rint((value - std::floor(value)) * denominator)) % denominator;
}

/// The variables outside the basis that are cheapest to move.
std::vector<int> cheapest_variables(const BoxedSimplex& program) {
    std::vector<std::pair<double, int>> costs;
    for (int j = 0; j < std::ssize(program.values()); ++j) {
        const double cost = std::abs(program.reduced_costs()[j]);
        if (cost < tuning::out_of_reach && !program.is_basic(j) && !program.is_fixed(j)) {
            costs.emplace_back(cost, j);
        }
    }
    std::ranges::sort(costs);
    std::vector<int> variables(costs.size());
    std::ranges::transform(costs, variables.begin(), [](const auto& entry) { return entry.second; });
    return variables;
}

/// The deepest cut among the multiples of one row of the inverse. A cut says that the variables must move away from
/// their bounds, each weighted by a fraction, by at least the fraction of the basic value. Its depth is its distance
/// from the present solution, if each move is measured by its reduced cost.
std::optional<Proposal> propose(const BoxedSimplex& program, int position, std::span<const int> cheapest) {
    const SparseVector& multipliers = program.inverse(position);
    const std::optional<int> found = denominator_of(multipliers);
    if (found.value_or(1) == 1) {
        return std::nullopt;
    }
    const int denominator = *found;
    std::vector<double> entries;
    program.combine(multipliers, entries);
    std::map<int, double> ease; // By the numerator of a fraction: the greatest 1 / cost² of a variable that has it.
    for (const int j : cheapest) {
        const int numerator = numerator_of(program.values()[j] == 0 ? entries[j] : -entries[j], denominator);
        if (numerator != 0) {
            ease.try_emplace(numerator, std::pow(std::abs(program.reduced_costs()[j]) + tuning::cost_floor, -2));
        }
        if (std::ssize(ease) == std::min(tuning::compared_columns, denominator - 1)) {
            break;
        }
    }
    const std::vector<std::pair<int, double>> moves(ease.begin(), ease.end());
    const int excess = numerator_of(program.values()[program.basis()[position]], denominator);
    Proposal best{.numerators = {}, .denominator = denominator, .depth = 0};
    int best_multiple = 0;
    for (int multiple = 1; multiple < denominator; ++multiple) {
        const double violation = excess * multiple % denominator;
        if (violation == 0 ||
            (denominator > tuning::most_multiples && violation + tuning::most_multiples < denominator)) {
            continue;
        }
        double length = tuning::tolerance;
        for (const auto& [numerator, weight] : moves) {
            const double fraction = numerator * multiple % denominator;
            length += fraction * fraction * weight;
        }
        if (const double depth = violation / std::sqrt(length); depth > best.depth) {
            best.depth = depth;
            best_multiple = multiple;
        }
    }
    if (best_multiple == 0) {
        return std::nullopt;
    }
    const int divisor = std::gcd(best_multiple, denominator);
    best.denominator /= divisor;
    for (const auto& [row, multiplier] : multipliers) {
        if (const int numerator = numerator_of(multiplier, denominator) * best_multiple % denominator / divisor) {
            best.numerators.emplace_back(row, numerator);
        }
    }
    return best;
}

std::vector<int> candidate_of_job(const Candidates& candidates) {
    std::vector<int> groups(candidates.instance().jobs.size(), candidates.size());
    for (int k = 0; k < candidates.size(); ++k) {
        groups[candidates[k].job] = k;
    }
    return groups;
}

} // namespace

GomoryCuts::GomoryCuts(const Candidates& candidates)
    : candidates_(&candidates), one_more_(candidates.drop_lightest(most_, false)),
      pool_(std::make_shared<CutPool>(candidate_of_job(candidates))) {}

/// The cut that proves how many candidates can be on time at most. Where weights differ little it closes most of the
/// gap, and it is seldom a row of the inverse.
std::optional<StepRow> GomoryCuts::cut_on_size(std::span<const double> values) {
    const double size = std::accumulate(values.begin(), values.begin() + candidates_->size(), 0.0);
    if (!one_more_ || size <= static_cast<double>(std::ranges::count(most_, 1))) {
        return std::nullopt;
    }
    const auto [time, candidate] = *one_more_;
    return derive({std::array{candidates_->load_rule(time)}, std::array{std::pair(0, 1)},
                   candidates_->load(candidate, time), most_},
                  values);
}

std::vector<StepRow> GomoryCuts::separate(const BoxedSimplex& program, const Budget& budget) {
    if (std::optional<StepRow> cut = cut_on_size(program.values())) {
        return {std::move(*cut)};
    }
    if (std::ssize(program.rows()) >= tuning::many_rows) {
        auto [rows, proposals] = local_combinations(*candidates_, program, budget);
        if (std::vector<StepRow> cuts = derive_all(rows, std::move(proposals), program, budget); !cuts.empty()) {
            return cuts;
        }
    }
    const std::vector<int> cheapest = cheapest_variables(program);
    std::vector<Proposal> proposals;
    for (int position = 0; position < std::ssize(program.basis()) && !budget.expired(); ++position) {
        const int variable = program.basis()[position];
        if (variable < program.columns() && !is_near_integer(program.values()[variable])) {
            if (std::optional<Proposal> proposal = propose(program, position, cheapest)) {
                proposals.push_back(std::move(*proposal));
            }
        }
    }
    return derive_all(program.rows(), std::move(proposals), program, budget);
}

/// The cuts of those proposals that give one, the deepest first.
std::vector<StepRow> GomoryCuts::derive_all(std::span<const StepRow> rows, std::vector<Proposal> proposals,
                                            const BoxedSimplex& program, const Budget& budget) {
    std::ranges::stable_sort(proposals, std::greater{}, &Proposal::depth);
    std::set<std::vector<std::pair<int, int>>> seen;
    std::vector<StepRow> cuts;
    Chosen on_time(program.columns());
    std::transform(program.values().begin(), program.values().begin() + program.columns(), on_time.begin(),
                   [](double value) { return value > 0.5; });
    for (const Proposal& proposal : proposals) {
        if (!budget.expired() && seen.insert(proposal.numerators).second) {
            if (std::optional<StepRow> cut =
                    derive({rows, proposal.numerators, proposal.denominator, on_time}, program.values())) {
                cuts.push_back(std::move(*cut));
            }
        }
    }
    return cuts;
}

/// Nothing if the solution does not break the cut, if its shares are too great, or if the checker could not hold it.
std::optional<StepRow> GomoryCuts::derive(const Recipe& recipe, std::span<const double> values) {
    const auto& [rows, numerators, denominator, rounds_up] = recipe;
    CutDerivation derivation{.denominator = denominator};
    std::vector<std::int64_t> changes(rounds_up.size());
    std::int64_t right_side = 0;
    for (const auto& [index, numerator] : numerators) {
        const StepRow& row = rows[index];
        row.add_changes<std::int64_t>(changes, numerator);
        right_side += row.right_side * numerator; // Below 2⁵⁹: a row has less than most_share for each job.
        if (right_side > std::int64_t{1} << 62) {
            return std::nullopt;
        }
        (row.cut ? derivation.cuts : derivation.rules).push_back({row.cut.value_or(row.time), numerator});
        times_.insert(row.time);
    }
    const Instance& instance = candidates_->instance();
    // The checker stores a share of every cut for each span of times that the load rules tell apart.
    const std::int64_t spans =
        std::min<std::int64_t>(std::ssize(times_) * (instance.machines + 1), instance.job_count());
    if (spans * (pool_->size() + 1) > CutRows::most_entries) {
        return std::nullopt;
    }

    StepRow cut;
    double used = 0;
    std::int64_t share = 0;
    std::int64_t whole = 0;
    int fraction = 0;
    for (int k = 0; k < std::ssize(changes); ++k) {
        if (changes[k] != 0) {
            share += changes[k];
            assert(share >= 0); // So the division rounds down.
            whole = share / denominator;
            fraction = static_cast<int>(share % denominator);
        }
        const bool is_raised = fraction != 0 && rounds_up[k] != 0;
        if (is_raised) {
            derivation.shifts.push_back({.index = k, .numerator = denominator - fraction});
            right_side += denominator - fraction;
        }
        if (whole >= tuning::most_share) {
            return std::nullopt;
        }
        const int rounded = static_cast<int>(whole) + (is_raised ? 1 : 0);
        cut.append(k, rounded);
        used += rounded * values[k];
    }
    cut.right_side = right_side / denominator;
    if (used < static_cast<double>(cut.right_side) + tuning::least_violation) {
        return std::nullopt;
    }
    cut.cut = pool_->add(std::move(derivation));
    return cut;
}

} // namespace unitshop::detail::selection
