// Finds cuts that a solution of the relaxation breaks. Elimination proposes combinations of rules and cuts, each with a
// small prime denominator p. Larger denominators, such as the simplex tableau has after a round or two, give weak cuts.
//
// Each kind of job is shifted so that rounding takes nothing from it in its *home*, the level where the solution has
// most of it. The cut then reads
//
//   Σ remainder(v)·v ≥ remainder of the right-hand side,
//
// over the variables v, which are placements and slacks, with all remainders modulo p. Any multiple of the combination
// gives another cut, and the few that cut deepest are kept. Floats only choose among cuts: every one of them is valid.

#include "solve/load_search/separation.hpp"
#include "solve/load_search/elimination.hpp"
#include "solve/load_search/tuning.hpp"

#include <cmath>
#include <numeric>
#include <unordered_set>

namespace unitshop::detail {
namespace {

using namespace load_tuning;

/// The fractional parts of `factor` times `combination`.
Combination multiple_of(Combination combination, int factor) {
    for (std::vector<CutTerm>* terms : {&combination.rules, &combination.cuts}) {
        for (CutTerm& term : *terms) {
            term.numerator = term.numerator * factor % combination.denominator;
        }
    }
    return combination;
}

/// A hash of the fractional parts of `factor` times `combination`. A collision only loses a cut.
std::uint64_t fingerprint(const Combination& combination, int factor) {
    std::uint64_t hash = combination.denominator;
    for (const std::vector<CutTerm>* terms : {&combination.rules, &combination.cuts}) {
        for (const auto& [index, numerator] : *terms) {
            hash = (((hash * 1'000'003) + index) * 31) + (numerator * factor % combination.denominator);
        }
        hash *= 1'000'003;
    }
    return hash;
}

/// The variables of a cut, added up by their remainders. That is enough to rate the cut of every multiple.
class RemainderSums {
public:
    explicit RemainderSums(int denominator) : denominator_(denominator), sums_(denominator) {}

    void add(std::int64_t numerator, const RelaxedSolution::Variable& variable) {
        const double price = std::clamp(variable.reduced_cost, 0.0, 1.0) + least_price;
        Sums& sums = sums_[remainder_of(numerator)];
        sums.value += variable.value;
        sums.weight += 1 / (price * price);
    }
    void set_right_side(std::int64_t numerator) { right_side_ = remainder_of(numerator); }

    /// The distance from the solution to the cut, where a step in a variable is as long as it is dear.
    [[nodiscard]] double depth(int factor) const {
        double violation = right_side_ * factor % denominator_;
        double norm = 1;
        for (int remainder = 1; remainder < denominator_; ++remainder) {
            const double entry = remainder * factor % denominator_;
            violation -= entry * sums_[remainder].value;
            norm += entry * entry * sums_[remainder].weight;
        }
        return violation > least_violation * denominator_ ? violation / std::sqrt(norm) : 0;
    }

private:
    struct Sums {
        double value = 0;
        double weight = 0;
    };

    [[nodiscard]] int remainder_of(std::int64_t numerator) const {
        return static_cast<int>(((numerator % denominator_) + denominator_) % denominator_);
    }

    int denominator_;
    int right_side_ = 0;
    std::vector<Sums> sums_;
};

class Separation {
public:
    Separation(TabulatedPool& pool, const RelaxedSolution& solution) : pool_(&pool), solution_(&solution) {}

    void consider(const Combination& whole);
    std::vector<int> add_best(int most, const Budget& budget);

private:
    struct Candidate {
        Combination combination;
        double depth;
    };

    [[nodiscard]] std::vector<Combination> separate_parts(const Combination& whole) const;
    [[nodiscard]] bool is_new(const Combination& combination);
    [[nodiscard]] RemainderSums remainders_of(const Combination& combination) const;
    void consider_multiples(const Combination& combination);

    TabulatedPool* pool_;
    const RelaxedSolution* solution_;
    std::unordered_set<std::uint64_t> seen_;
    std::vector<Candidate> candidates_;
};

void Separation::consider(const Combination& whole) {
    if (is_new(whole)) {
        consider_multiples(whole);
        for (const Combination& part : separate_parts(whole)) {
            if (is_new(part)) {
                consider_multiples(part);
            }
        }
    }
}

/// If the terms of `whole` lie in several stretches of time that do not overlap, the combination for each.
std::vector<Combination> Separation::separate_parts(const Combination& whole) const {
    struct Spanned {
        std::pair<int, int> span;
        CutTerm term;
        bool is_cut;
    };
    std::vector<Spanned> terms;
    terms.reserve(whole.rules.size() + whole.cuts.size());
    for (const CutTerm& term : whole.rules) {
        terms.push_back({.span = pool_->span_of({.rules = {term}}), .term = term, .is_cut = false});
    }
    for (const CutTerm& term : whole.cuts) {
        terms.push_back({.span = pool_->span_of({.cuts = {term}}), .term = term, .is_cut = true});
    }
    std::ranges::stable_sort(terms, {}, &Spanned::span);
    std::vector<Combination> parts;
    int last = 0;
    for (const auto& [span, term, is_cut] : terms) {
        if (span.first >= last) {
            parts.push_back({.denominator = whole.denominator});
        }
        (is_cut ? parts.back().cuts : parts.back().rules).push_back(term);
        last = std::max(last, span.second);
    }
    return parts.size() > 1 ? parts : std::vector<Combination>();
}

/// Whether `combination` is no multiple of one that was asked about before.
bool Separation::is_new(const Combination& combination) {
    if ((combination.rules.empty() && combination.cuts.empty()) || seen_.contains(fingerprint(combination, 1))) {
        return false;
    }
    for (int factor = 1; factor < combination.denominator; ++factor) {
        seen_.insert(fingerprint(combination, factor));
    }
    return true;
}

RemainderSums Separation::remainders_of(const Combination& combination) const {
    const auto [first, last] = pool_->span_of(combination);
    const std::vector<std::int64_t> loads = pool_->loads_of(combination, first, last);
    const auto part = [&](int kind, int level) {
        std::int64_t sum = loads[level - first];
        for (const auto& [index, numerator] : combination.cuts) {
            sum += std::int64_t{numerator} * (*pool_)[index].share(kind, level);
        }
        return sum;
    };

    RemainderSums remainders(combination.denominator);
    std::int64_t right_side = pool_->right_side_of(combination);
    for (int kind = 0; kind < std::ssize(solution_->homes); ++kind) {
        const int home = std::clamp(solution_->homes[kind], first, last);
        const std::int64_t at_home = home == last ? 0 : part(kind, home);
        right_side -= at_home * pool_->model().kinds()[kind].count;
        for (const auto& [level, jobs] : solution_->placements[kind]) {
            if (const int within = std::clamp(level, first, last); within != home) {
                remainders.add(part(kind, within) - at_home, jobs);
            }
        }
    }
    for (const auto& [rule, numerator] : combination.rules) {
        remainders.add(numerator, solution_->rule_slacks[rule]);
    }
    for (const auto& [index, numerator] : combination.cuts) {
        remainders.add(numerator, solution_->cut_slacks[index]);
    }
    remainders.set_right_side(right_side);
    return remainders;
}

void Separation::consider_multiples(const Combination& combination) {
    const RemainderSums remainders = remainders_of(combination);
    std::vector<std::pair<double, int>> rated;
    for (int factor = 1; factor < combination.denominator; ++factor) {
        if (const double depth = remainders.depth(factor); depth > 0) {
            rated.emplace_back(depth, factor);
        }
    }
    std::ranges::sort(rated, std::greater{});
    rated.resize(std::min<std::size_t>(rated.size(), multiples_kept));
    for (const auto& [depth, factor] : rated) {
        candidates_.push_back({.combination = multiple_of(combination, factor), .depth = depth});
    }
}

/// The deepest come first, and a cut is passed over where many have been added already.
std::vector<int> Separation::add_best(int most, const Budget& budget) {
    std::ranges::stable_sort(candidates_, std::greater{}, &Candidate::depth);
    std::vector<int> added;
    std::vector<int> overlaps(pool_->model().last_level() + 1);
    for (const auto& [combination, depth] : candidates_) {
        if (std::ssize(added) >= most || budget.expired()) {
            break;
        }
        const auto [first, last] = pool_->span_of(combination);
        const std::span covered = std::span(overlaps).subspan(first, last - first);
        if (std::reduce(covered.begin(), covered.end()) >= max_overlap * (last - first)) {
            continue;
        }
        if (const std::optional<int> index = pool_->add(combination, solution_->homes)) {
            added.push_back(*index);
            std::ranges::for_each(covered, [](int& overlap) { ++overlap; });
        }
    }
    return added;
}

} // namespace

std::vector<int> add_broken_cuts(TabulatedPool& pool, const RelaxedSolution& solution, int most, const Budget& budget) {
    const LoadModel& model = pool.model();
    Separation separation(pool, solution);
    const int step = std::clamp(stretch_step * model.machines(), least_stretch_step, most_stretch_step);
    for (int first = -step; first < model.rules() && most > 0 && !budget.expired(); first += step) {
        const int last = std::min(first + (2 * step), model.last_level());
        for (const Combination& combination : combinations_by_elimination(pool, solution, std::max(first, 0), last)) {
            separation.consider(combination);
        }
    }
    return separation.add_best(most, budget);
}

} // namespace unitshop::detail
