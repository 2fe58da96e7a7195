#pragma once

#include "proof/kinds.hpp"
#include "solve/load_search/load_model.hpp"

#include <unitshop/instance.hpp>

#include <optional>
#include <vector>

namespace unitshop::detail {

/// A case of the search: for each time t = m … H, the range of the number N(t) of jobs complete by t.
/// N never falls, so a split also narrows the ranges before or after it. The checker's ranges are narrowed by their own
/// splits alone, and `for_checker` bridges the difference.
class CountRanges {
public:
    explicit CountRanges(const Instance& instance);

    [[nodiscard]] int least(int time) const { return least_[time]; }
    [[nodiscard]] int most(int time) const { return most_[time]; }

    /// Keeps the first or the second part of `split`. O(H).
    void narrow(const CountSplit& split, bool second);

    /// A split that halves the range of the first level before H that has more than one value, if there is one.
    [[nodiscard]] std::optional<CountSplit> any_split(const LoadModel& model) const;

    /// Multipliers whose bound exceeds the sum of the jobs' least costs by `excess` or more, if no schedule is in this
    /// case. That is so exactly when the least counts break a load rule. O(H).
    [[nodiscard]] std::optional<proof::LoadLeaf> refutation(const Rational& excess) const;

    /// The times of the places when each count is its least, and the other jobs complete at H.
    [[nodiscard]] std::vector<int> latest_times() const;

    /// `leaf` with each multiplier of a range moved to the split that implies the range, which lowers no penalty.
    [[nodiscard]] proof::LoadLeaf for_checker(proof::LoadLeaf leaf) const;

private:
    int n_;
    int m_;
    int horizon_;
    std::vector<int> least_;
    std::vector<int> most_;
};

} // namespace unitshop::detail
