#include "solve/search/cut_pool.hpp"

#include <algorithm>
#include <cassert>

namespace unitshop::detail {

int CutPool::add(CutDerivation cut) {
    assert(std::ranges::all_of(cut.cuts, [&](CutTerm term) { return term.index >= 0 && term.index < size(); }));
    bytes_ += sizeof(cut);
    for (std::vector<CutTerm>* terms : {&cut.rules, &cut.cuts, &cut.shifts}) {
        assert(std::ranges::all_of(
            *terms, [&](CutTerm term) { return term.numerator > 0 && term.numerator < cut.denominator; }));
        terms->shrink_to_fit();
        bytes_ += terms->size() * sizeof(CutTerm);
    }
    cuts_.push_back(std::move(cut));
    return size() - 1;
}

/// `numbers` gives each earlier cut's number in the certificate.
LoadCut CutPool::written(const CutDerivation& cut, std::span<const int> numbers) const {
    LoadCut result;
    for (const auto& [time, numerator] : cut.rules) {
        result.load.push_back({.index = time, .value = Rational(numerator, cut.denominator)});
    }
    for (const auto& [earlier, numerator] : cut.cuts) {
        assert(numbers[earlier] > 0);
        result.cuts.push_back({.index = numbers[earlier], .value = Rational(numerator, cut.denominator)});
    }
    std::vector<int> shift_of_group(group_of_job_.size() + 1);
    for (const auto& [group, numerator] : cut.shifts) {
        shift_of_group[group] = numerator;
    }
    // A certificate has one shift for all jobs, and lists those that differ. The commonest keeps that list short.
    std::vector<int> jobs_with_shift(cut.denominator);
    for (const int group : group_of_job_) {
        ++jobs_with_shift[shift_of_group[group]];
    }
    const auto commonest = static_cast<int>(std::ranges::max_element(jobs_with_shift) - jobs_with_shift.begin());
    result.shift = Rational(commonest, cut.denominator);
    for (int job = 0; job < std::ssize(group_of_job_); ++job) {
        if (const int shift = shift_of_group[group_of_job_[job]]; shift != commonest) {
            result.shifts.push_back({.index = job, .value = Rational(shift - commonest, cut.denominator)});
        }
    }
    return result;
}

void CutPool::write_used(proof::LoadTree& tree, const Poll& poll) const {
    const auto for_each_use = [&](auto visit) {
        for (proof::LoadTree::Node& node : tree.nodes) {
            if (auto* leaf = std::get_if<proof::LoadLeaf>(&node)) {
                std::ranges::for_each(leaf->cuts, visit, &Multiplier::index);
            }
        }
    };
    std::vector<bool> is_used(cuts_.size());
    for_each_use([&](int index) { is_used[index] = true; });
    for (int index = size() - 1; index >= 0; --index) { // A cut rests on earlier ones only, so one pass finds all.
        for (const CutTerm& term : cuts_[index].cuts) {
            is_used[term.index] = is_used[term.index] || is_used[index];
        }
    }
    std::vector<int> numbers(cuts_.size());
    for (int index = 0; index < size(); ++index) {
        if (is_used[index]) {
            poll(std::ssize(group_of_job_));
            tree.cuts.push_back(written(cuts_[index], numbers));
            numbers[index] = static_cast<int>(tree.cuts.size());
        }
    }
    for_each_use([&](int& index) { index = numbers[index]; });
}

} // namespace unitshop::detail
