#pragma once

// All the features of an instance, found once for each call of `solve`.

#include "problem/features.hpp"

#include <memory>
#include <vector>

namespace unitshop::detail {

struct Restatement;

struct Classified {
    const Costs* costs;
    Features features;      ///< Those of features_of, and the shapes of the costs.
    std::vector<int> order; ///< Agreeable, unless there is Feature::unordered_costs.
    /// A simpler instance with the same optimum, if there is one.
    std::shared_ptr<const Restatement> restatement;
};

/// Refers to `costs`. It takes O(n log n) comparisons of costs.
[[nodiscard]] Classified classify(const Costs& costs);

/// The same problem with the objective `late-jobs`, for integer times and costs that are not Feature::graded_costs.
/// Every job costs the same in both at every time up to the horizon, so both have the same certificates.
[[nodiscard]] Instance as_late_jobs(const Costs& costs);

} // namespace unitshop::detail
