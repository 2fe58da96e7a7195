#pragma once

#include <unitshop/certificate.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/real.hpp>
#include <unitshop/schedule.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace unitshop {

enum class Status {
    optimal,          ///< No schedule costs less.
    within_tolerance, ///< The optimum is irrational, and the cost is proved within the tolerance of it.
    feasible,         ///< A limit was reached. The lower bound still holds.
};

/// The relative gap that counts as `within_tolerance` unless another is asked for: 10⁻¹².
[[nodiscard]] inline Rational default_tolerance() {
    return {1, 1'000'000'000'000};
}

/// An answer to an instance. The checker needs `schedule` or `completion`, and treats everything else as a claim.
struct Solution {
    std::optional<Status> status{};
    std::optional<Real> objective{};
    std::optional<Real> lower_bound{};
    /// By job. Without a schedule these are deadlines, priced as given.
    std::optional<std::vector<Rational>> completion{};
    std::optional<Schedule> schedule{};
    std::optional<Certificate> certificate{};
    /// The relative gap that the status `within_tolerance` claims.
    std::optional<Rational> tolerance{};
    /// How it was found, such as "minimum-cost-flow". For information; it is not checked.
    std::string method{};

    friend bool operator==(const Solution&, const Solution&) = default;
};

/// The name in files, and its inverse.
[[nodiscard]] std::string_view to_string(Status status);
[[nodiscard]] std::optional<Status> status_named(std::string_view name);

} // namespace unitshop
