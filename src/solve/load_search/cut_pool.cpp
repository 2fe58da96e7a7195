// Chvátal–Gomory cuts in machine integers. A combination of rules says that the jobs' parts p[j](C[j]) add up to at
// most b. For any shifts s[j] it follows that the shares ⌊p[j](C[j]) + s[j]⌋ add up to at most ⌊b + Σ s[j]⌋.
//
// Nothing overflows: shares are at most max_share, and numerators less than the denominator, which is small too.

#include "solve/load_search/cut_pool.hpp"
#include "solve/load_search/tuning.hpp"

#include <cassert>
#include <map>

namespace unitshop::detail {

std::pair<int, int> CutPool::span_of(const Combination& combination) const {
    int first = model_.last_slot();
    int last = 0;
    for (const auto& [rule, numerator] : combination.rules) {
        first = std::min(first, rule);
        last = std::max(last, model_.slot_from(model_.time(rule) + model_.machines()));
    }
    for (const auto& [index, numerator] : combination.cuts) {
        first = std::min(first, cuts_[index].first);
        last = std::max(last, cuts_[index].last);
    }
    assert(first < last); // It has a term.
    return {first, last};
}

std::int64_t CutPool::limit_of(const Combination& combination) const {
    std::int64_t limit = 0;
    for (const auto& [rule, numerator] : combination.rules) {
        limit += std::int64_t{numerator} * model_.machines() * model_.time(rule);
    }
    for (const auto& [index, numerator] : combination.cuts) {
        limit += numerator * cuts_[index].limit;
    }
    return limit;
}

std::vector<std::int64_t> CutPool::loads_of(const Combination& combination, int first, int last) const {
    std::vector<std::int64_t> loads(last - first + 1);
    for (const auto& [rule, numerator] : combination.rules) {
        for (int slot = first; slot <= last; ++slot) {
            loads[slot - first] += std::int64_t{numerator} * model_.load(rule, slot);
        }
    }
    return loads;
}

std::optional<int> CutPool::add(Combination source, std::span<const int> homes) {
    const auto [first, last] = span_of(source);
    const int denominator = source.denominator;
    const std::vector<std::int64_t> loads = loads_of(source, first, last);
    TabulatedCut cut{.first = first, .last = last, .limit = limit_of(source)};

    std::map<std::vector<int>, int> groups; // By their shares.
    std::vector<std::int64_t> parts;
    std::vector<int> shares(loads.size());
    for (int kind = 0; kind < std::ssize(homes); ++kind) {
        parts = loads;
        for (const auto& [index, numerator] : source.cuts) {
            const TabulatedCut& earlier = cuts_[index];
            for (int slot = first; slot < earlier.last; ++slot) {
                parts[slot - first] += std::int64_t{numerator} * earlier.share(kind, slot);
            }
        }
        if (parts.front() > std::int64_t{load_tuning::max_share} * denominator) {
            return std::nullopt;
        }
        const std::int64_t at_home = parts[std::clamp(homes[kind], first, last) - first];
        const auto shift = static_cast<int>((denominator - (at_home % denominator)) % denominator);
        std::ranges::transform(parts, shares.begin(),
                               [&](std::int64_t part) { return static_cast<int>((part + shift) / denominator); });
        const auto [group, is_new] = groups.try_emplace(shares, static_cast<int>(groups.size()));
        if (is_new) {
            cut.shares.insert(cut.shares.end(), shares.begin(), shares.end());
        }
        cut.group_of.push_back(group->second);
        cut.shifts.push_back(shift);
        cut.limit += std::int64_t{shift} * model_.kinds()[kind].count;
    }
    cut.limit /= denominator;
    cut.source = std::move(source);
    bytes_ += sizeof(cut) + (sizeof(int) * (cut.shifts.capacity() + cut.group_of.capacity() + cut.shares.capacity()));
    cuts_.push_back(std::move(cut));
    return size() - 1;
}

LoadCut CutPool::written(const TabulatedCut& cut, std::span<const int> numbers) const {
    const int denominator = cut.source.denominator;
    LoadCut result;
    for (const auto& [rule, numerator] : cut.source.rules) {
        result.load.push_back({.index = model_.time(rule), .value = Rational(numerator, denominator)});
    }
    for (const auto& [index, numerator] : cut.source.cuts) {
        result.cuts.push_back({.index = numbers[index], .value = Rational(numerator, denominator)});
    }
    std::vector<int> jobs_by_shift(denominator);
    for (int job = 0; job < model_.jobs(); ++job) {
        ++jobs_by_shift[cut.shifts[model_.kind_of(job)]];
    }
    const auto commonest = static_cast<int>(std::ranges::max_element(jobs_by_shift) - jobs_by_shift.begin());
    result.shift = Rational(commonest, denominator);
    for (int job = 0; job < model_.jobs(); ++job) {
        if (const int shift = cut.shifts[model_.kind_of(job)]; shift != commonest) {
            result.shifts.push_back({.index = job, .value = Rational(shift - commonest, denominator)});
        }
    }
    return result;
}

void CutPool::write_used(LoadTree& tree) const {
    const auto for_each_use = [&](auto visit) {
        for (LoadTree::Node& node : tree.nodes) {
            if (auto* leaf = std::get_if<LoadLeaf>(&node)) {
                std::ranges::for_each(leaf->cuts, visit, &Multiplier::index);
            }
        }
    };
    std::vector<bool> is_used(cuts_.size());
    for_each_use([&](int index) { is_used[index] = true; });
    for (int index = size() - 1; index >= 0; --index) {
        for (const Combination::Term& term : cuts_[index].source.cuts) {
            is_used[term.index] = is_used[term.index] || is_used[index];
        }
    }
    std::vector<int> numbers(cuts_.size());
    for (int index = 0; index < size(); ++index) {
        if (is_used[index]) {
            tree.cuts.push_back(written(cuts_[index], numbers));
            numbers[index] = static_cast<int>(tree.cuts.size());
        }
    }
    for_each_use([&](int& index) { index = numbers[index]; });
}

} // namespace unitshop::detail
