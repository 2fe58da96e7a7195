// Finds cuts that a solution of the relaxation breaks, as search/elimination.hpp describes. Elimination proposes
// combinations of the rules and cuts of one stretch of time. Any multiple of a combination gives another cut, and the
// few that cut deepest are kept. Jobs of one kind share a home.

#include "solve/load_search/separation.hpp"
#include "solve/load_search/tuning.hpp"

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

/// The nearly tight rules and cuts that begin in the levels `first` … `last`.
class StretchRows {
public:
    StretchRows(const TabulatedPool& pool, const RelaxedSolution& solution, int first, int last)
        : pool_(&pool), solution_(&solution), first_(first) {
        const LoadModel& model = pool.model();
        for (int rule = first; rule <= std::min(last, model.rules() - 1); ++rule) {
            if (solution.rule_slacks[rule].value < max_slack) {
                rules_.push_back(rule);
                slacks_.push_back(solution.rule_slacks[rule].value);
            }
        }
        end_ = model.level_from(std::min(model.time(last) + model.machines(), model.time(model.last_level())));
        for (const int cut : solution.cuts) {
            if (pool[cut].first >= first && pool[cut].first <= last && solution.cut_slacks[cut].value < max_slack) {
                cuts_.push_back(cut);
                slacks_.push_back(solution.cut_slacks[cut].value);
                end_ = std::max(end_, pool[cut].last);
            }
        }
    }

    /// Those of which some multiple gives a cut that the solution breaks.
    [[nodiscard]] std::vector<Combination> combinations() const {
        const Equations equations(placements(), slacks_);
        std::vector<Combination> found;
        for (const int prime : cut_primes) {
            for (const std::vector<int>& numerators : equations.combinations(prime)) {
                found.push_back(combination(numerators, prime));
            }
        }
        return found;
    }

private:
    [[nodiscard]] std::vector<Equations::Column> placements() const {
        std::vector<Equations::Column> columns;
        for (int kind = 0; kind < std::ssize(solution_->homes); ++kind) {
            const int home = std::clamp(solution_->homes[kind], first_, end_);
            for (const auto& [level, jobs] : solution_->placements[kind]) {
                if (jobs.weight() > 0 && std::clamp(level, first_, end_) != home) {
                    columns.push_back({.variable = jobs, .entries = entries(kind, level, home)});
                }
            }
        }
        return columns;
    }

    [[nodiscard]] std::vector<int> entries(int kind, int level, int home) const {
        std::vector<int> result;
        result.reserve(slacks_.size());
        for (const int rule : rules_) {
            result.push_back(pool_->model().load(rule, level) - pool_->model().load(rule, home));
        }
        for (const int cut : cuts_) {
            result.push_back((*pool_)[cut].share(kind, level) - (*pool_)[cut].share(kind, home));
        }
        return result;
    }

    [[nodiscard]] Combination combination(std::span<const int> numerators, int prime) const {
        Combination result{.denominator = prime};
        for (std::size_t k = 0; k < numerators.size(); ++k) {
            if (numerators[k] != 0 && k < rules_.size()) {
                result.rules.push_back({.index = rules_[k], .numerator = numerators[k]});
            } else if (numerators[k] != 0) {
                result.cuts.push_back({.index = cuts_[k - rules_.size()], .numerator = numerators[k]});
            }
        }
        return result;
    }

    const TabulatedPool* pool_;
    const RelaxedSolution* solution_;
    int first_;   // All entries are constant up to this level,
    int end_ = 0; // and from this one on.
    std::vector<int> rules_;
    std::vector<int> cuts_;
    std::vector<double> slacks_; // Of the rules, then the cuts.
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
    for (const auto& [depth, factor] : remainders_of(combination).deepest_multiples()) {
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
        for (const Combination& combination : StretchRows(pool, solution, std::max(first, 0), last).combinations()) {
            separation.consider(combination);
        }
    }
    return separation.add_best(most, budget);
}

} // namespace unitshop::detail
