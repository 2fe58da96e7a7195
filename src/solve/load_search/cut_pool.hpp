#pragma once

#include "solve/load_search/load_model.hpp"

#include <unitshop/certificate.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace unitshop::detail {

/// A combination of load rules and cuts whose multipliers are fractions between 0 and 1.
struct Combination {
    struct Term {
        int index = 0;
        int numerator = 0;
    };
    int denominator = 1;
    std::vector<Term> rules{}; ///< By slot.
    std::vector<Term> cuts{};  ///< By place in the pool.
};

/// A cut, exactly as the checker derives it: the jobs' shares add up to at most `limit`. A job's share falls with its
/// slot, but only from `first` to `last`, where it is zero. Kinds with the same shares form a group.
struct TabulatedCut {
    Combination source{};
    std::vector<int> shifts{}; ///< By kind, over the source's denominator.
    int first = 0;
    int last = 0;
    std::vector<int> group_of{}; ///< By kind.
    std::vector<int> shares{};   ///< For each group, those of the slots first … last.
    std::int64_t limit = 0;

    [[nodiscard]] int width() const { return last - first + 1; }
    [[nodiscard]] int group_share(int group, int slot) const {
        return shares[(group * width()) + std::clamp(slot, first, last) - first];
    }
    [[nodiscard]] int share(int kind, int slot) const { return group_share(group_of[kind], slot); }
};

/// The cuts that a search has derived. None is ever removed, as later ones may be derived from it.
class CutPool {
public:
    explicit CutPool(LoadModel model) : model_(std::move(model)) {}

    [[nodiscard]] const LoadModel& model() const { return model_; }
    [[nodiscard]] int size() const { return static_cast<int>(cuts_.size()); }
    [[nodiscard]] std::size_t bytes() const { return bytes_; }
    /// What one more cut is likely to take.
    [[nodiscard]] std::size_t bytes_per_cut() const { return 2048 + (16 * model_.kinds().size()); }
    [[nodiscard]] const TabulatedCut& operator[](int index) const { return cuts_[index]; }

    /// The first and last slot between which a job's part in `combination` changes.
    [[nodiscard]] std::pair<int, int> span_of(const Combination& combination) const;
    /// The right-hand side of `combination`, times its denominator.
    [[nodiscard]] std::int64_t limit_of(const Combination& combination) const;
    /// A job's part in the load rules of `combination` for the slots first … last, times its denominator.
    [[nodiscard]] std::vector<std::int64_t> loads_of(const Combination& combination, int first, int last) const;

    /// Adds the cut that rounds `source` down, shifted so that a job loses nothing in the slot homes[kind]. Returns its
    /// index, or nothing if its shares would be too large.
    std::optional<int> add(Combination source, std::span<const int> homes);

    /// Gives `tree` the cuts that its leaves rely on. Their `cuts` go in as indices of the pool, and are renumbered.
    void write_used(LoadTree& tree) const;

private:
    [[nodiscard]] LoadCut written(const TabulatedCut& cut, std::span<const int> numbers) const;

    LoadModel model_;
    std::vector<TabulatedCut> cuts_;
    std::size_t bytes_ = 0;
};

} // namespace unitshop::detail
