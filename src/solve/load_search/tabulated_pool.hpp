#pragma once

#include "solve/load_search/load_model.hpp"
#include "solve/search/cut_pool.hpp"

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// A combination of load rules and cuts whose multipliers are fractions between 0 and 1.
struct Combination {
    int denominator = 1;
    std::vector<CutTerm> rules{}; ///< By level.
    std::vector<CutTerm> cuts{};  ///< By index of the pool.
};

/// A cut, exactly as the checker derives it: the jobs' shares add up to at most `right_side`. A job's share falls with
/// its level, but only from `first` to `last`, where it is zero. Kinds with the same shares form a group.
struct TabulatedCut {
    int first = 0;
    int last = 0;
    std::vector<int> group_of{}; ///< By kind.
    std::vector<int> shares{};   ///< For each group, those of the levels first … last.
    std::int64_t right_side = 0;

    [[nodiscard]] int width() const { return last - first + 1; }
    [[nodiscard]] int group_share(int group, int level) const {
        return shares[(group * width()) + std::clamp(level, first, last) - first];
    }
    [[nodiscard]] int share(int kind, int level) const { return group_share(group_of[kind], level); }
};

/// The pool of cuts, with every share of each at hand.
class TabulatedPool {
public:
    explicit TabulatedPool(LoadModel model) : model_(std::move(model)), derivations_(model_.kind_of_job()) {}

    [[nodiscard]] const LoadModel& model() const { return model_; }
    [[nodiscard]] const CutPool& derivations() const { return derivations_; }
    [[nodiscard]] int size() const { return static_cast<int>(cuts_.size()); }
    [[nodiscard]] std::size_t bytes() const { return bytes_ + derivations_.bytes(); }
    /// What one more cut is likely to take.
    [[nodiscard]] std::size_t bytes_per_cut() const { return 2048 + (16 * model_.kinds().size()); }
    [[nodiscard]] const TabulatedCut& operator[](int index) const { return cuts_[index]; }

    /// The first and last level between which a job's part in `combination` changes.
    [[nodiscard]] std::pair<int, int> span_of(const Combination& combination) const;
    /// The right-hand side of `combination`, times its denominator.
    [[nodiscard]] std::int64_t right_side_of(const Combination& combination) const;
    /// A job's part in the load rules of `combination` for the levels first … last, times its denominator.
    [[nodiscard]] std::vector<std::int64_t> loads_of(const Combination& combination, int first, int last) const;

    /// Adds the cut that rounds `source` down, shifted so that a job loses nothing in the level homes[kind]. Returns
    /// its index, or nothing if its shares would be too large.
    std::optional<int> add(const Combination& source, std::span<const int> homes);

private:
    LoadModel model_;
    CutPool derivations_;
    std::vector<TabulatedCut> cuts_;
    std::size_t bytes_ = 0;
};

} // namespace unitshop::detail
