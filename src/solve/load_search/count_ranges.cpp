#include "solve/load_search/count_ranges.hpp"

#include <algorithm>
#include <cassert>

namespace unitshop::detail {
namespace {

/// Gives each multiplier the index that `source` names, and adds up neighbours that get the same one.
template <class Source> std::vector<Multiplier> moved(const std::vector<Multiplier>& multipliers, Source source) {
    std::vector<Multiplier> result;
    for (const auto& [time, value] : multipliers) {
        const auto index = static_cast<int>(source(time));
        if (result.empty() || result.back().index != index) {
            result.push_back({.index = index});
        }
        result.back().value += value;
    }
    return result;
}

} // namespace

CountRanges::CountRanges(const Instance& instance)
    : n_(instance.job_count()), m_(instance.machines), horizon_(instance.horizon()), least_(horizon_ + 1, 0),
      most_(horizon_ + 1, n_) {}

void CountRanges::narrow(const CountSplit& split, bool second) {
    assert(second ? split.at_most < most_[split.time] : split.at_most >= least_[split.time]); // The part is not empty.
    if (second) {
        for (int t = split.time; t <= horizon_ && least_[t] <= split.at_most; ++t) {
            least_[t] = split.at_most + 1;
        }
    } else {
        for (int t = split.time; t >= 0 && most_[t] > split.at_most; --t) {
            most_[t] = split.at_most;
        }
    }
}

std::optional<CountSplit> CountRanges::any_split(const LoadModel& model) const {
    for (int level = 0; level < model.last_level(); ++level) {
        if (const int t = model.time(level); least_[t] < most_[t]) {
            return CountSplit{.time = t, .at_most = (least_[t] + most_[t]) / 2};
        }
    }
    return std::nullopt;
}

/// The load rule at t says that m counts add up to at most mt, and their ranges that they add up to more. With one
/// multiplier on all of these, their penalties cancel for every job, and the contradiction is left.
std::optional<proof::LoadLeaf> CountRanges::refutation(const Rational& excess) const {
    std::int64_t load = 0;
    for (int t = 1; t < n_; ++t) {
        load += least_[t + m_ - 1] - least_[t - 1];
        if (load > std::int64_t{m_} * t) {
            proof::LoadLeaf leaf{.load = {{.index = t, .value = excess}}};
            for (int time = t; time < t + m_; ++time) {
                if (least_[time] > 0) {
                    leaf.least.push_back({.index = time, .value = excess});
                }
            }
            return leaf;
        }
    }
    return std::nullopt;
}

std::vector<int> CountRanges::latest_times() const {
    std::vector<int> times;
    for (int t = m_; t <= horizon_; ++t) {
        times.resize(t < horizon_ ? least_[t] : n_, t);
    }
    assert(std::ssize(times) == n_);
    return times;
}

proof::LoadLeaf CountRanges::for_checker(proof::LoadLeaf leaf) const {
    leaf.least = moved(leaf.least, [&](int t) { return std::ranges::lower_bound(least_, least_[t]) - least_.begin(); });
    leaf.most = moved(leaf.most, [&](int t) { return std::ranges::upper_bound(most_, most_[t]) - most_.begin() - 1; });
    return leaf;
}

} // namespace unitshop::detail
