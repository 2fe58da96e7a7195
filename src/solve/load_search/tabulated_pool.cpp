// Chvátal–Gomory cuts in machine integers. A combination of rules says that the jobs' parts p[j](C[j]) add up to at
// most b. For any shifts s[j] it follows that the shares ⌊p[j](C[j]) + s[j]⌋ add up to at most ⌊b + Σ s[j]⌋.
//
// Nothing overflows: shares are at most max_share, and numerators less than the denominator, which is small too.

#include "solve/load_search/tabulated_pool.hpp"
#include "solve/load_search/tuning.hpp"

#include <cassert>
#include <map>

namespace unitshop::detail {

std::pair<int, int> TabulatedPool::span_of(const Combination& combination) const {
    int first = model_.last_level();
    int last = 0;
    for (const auto& [rule, numerator] : combination.rules) {
        first = std::min(first, rule);
        last = std::max(last, model_.level_from(model_.time(rule) + model_.machines()));
    }
    for (const auto& [index, numerator] : combination.cuts) {
        first = std::min(first, cuts_[index].first);
        last = std::max(last, cuts_[index].last);
    }
    assert(first < last); // It has a term.
    return {first, last};
}

std::int64_t TabulatedPool::right_side_of(const Combination& combination) const {
    std::int64_t right_side = 0;
    for (const auto& [rule, numerator] : combination.rules) {
        right_side += std::int64_t{numerator} * model_.machines() * model_.time(rule);
    }
    for (const auto& [index, numerator] : combination.cuts) {
        right_side += numerator * cuts_[index].right_side;
    }
    return right_side;
}

std::vector<std::int64_t> TabulatedPool::loads_of(const Combination& combination, int first, int last) const {
    std::vector<std::int64_t> loads(last - first + 1);
    for (const auto& [rule, numerator] : combination.rules) {
        for (int level = first; level <= last; ++level) {
            loads[level - first] += std::int64_t{numerator} * model_.load(rule, level);
        }
    }
    return loads;
}

std::optional<int> TabulatedPool::add(const Combination& source, std::span<const int> homes) {
    const auto [first, last] = span_of(source);
    const int denominator = source.denominator;
    const std::vector<std::int64_t> loads = loads_of(source, first, last);
    TabulatedCut cut{.first = first, .last = last, .right_side = right_side_of(source)};
    CutDerivation derivation{.denominator = denominator, .cuts = source.cuts};
    for (const auto& [rule, numerator] : source.rules) {
        derivation.rules.push_back({.index = model_.time(rule), .numerator = numerator});
    }

    std::map<std::vector<int>, int> groups; // By their shares.
    std::vector<std::int64_t> parts;
    std::vector<int> shares(loads.size());
    for (int kind = 0; kind < std::ssize(homes); ++kind) {
        parts = loads;
        for (const auto& [index, numerator] : source.cuts) {
            const TabulatedCut& earlier = cuts_[index];
            for (int level = first; level < earlier.last; ++level) {
                parts[level - first] += std::int64_t{numerator} * earlier.share(kind, level);
            }
        }
        if (parts.front() > std::int64_t{load_tuning::max_share} * denominator) {
            return std::nullopt;
        }
        const std::int64_t at_home = parts[std::clamp(homes[kind], first, last) - first];
        const auto shift = static_cast<int>((denominator - (at_home % denominator)) % denominator);
        std::ranges::transform(parts, shares.begin(),
                               [&](std::int64_t part) { return static_cast<int>((part + shift) / denominator); });
        assert(std::ranges::is_sorted(shares, std::greater{}) && shares.back() == 0); // Pricing relies on it.
        const auto [group, is_new] = groups.try_emplace(shares, static_cast<int>(groups.size()));
        if (is_new) {
            cut.shares.insert(cut.shares.end(), shares.begin(), shares.end());
        }
        cut.group_of.push_back(group->second);
        if (shift != 0) {
            derivation.shifts.push_back({.index = kind, .numerator = shift});
        }
        cut.right_side += std::int64_t{shift} * model_.kinds()[kind].count;
    }
    cut.right_side /= denominator;
    bytes_ += sizeof(cut) + (sizeof(int) * (cut.group_of.capacity() + cut.shares.capacity()));
    cuts_.push_back(std::move(cut));
    return derivations_.add(std::move(derivation));
}

} // namespace unitshop::detail
