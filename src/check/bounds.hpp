#pragma once

// The lower bound that each kind of certificate proves, and the rules that the kinds share.

#include "message/text.hpp"

#include <unitshop/certificate.hpp>
#include <unitshop/costs.hpp>

#include <span>
#include <stdexcept>
#include <vector>

namespace unitshop::detail {

/// Thrown when a certificate breaks a rule. It never leaves the checker, which turns it into a Violation.
class BrokenCertificate : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

template <class... Args> void require(bool holds, fmt::format_string<Args...> otherwise, Args&&... args) {
    if (!holds) {
        throw BrokenCertificate(fmt::format(otherwise, std::forward<Args>(args)...));
    }
}

[[nodiscard]] Real bound_of(const Costs& costs, const BlockCertificate& certificate);
[[nodiscard]] Real bound_of(const Costs& costs, const AssignmentCertificate& certificate);
[[nodiscard]] Real bound_of(const Costs& costs, const WindowCertificate& certificate);
[[nodiscard]] Real bound_of(const Costs& costs, const LoadTree& tree);
[[nodiscard]] Real bound_of(const Costs& costs, const OrderTree& tree);

void require_job(const Instance& instance, int job);
void require_permutation(const Instance& instance, std::span<const int> order);

/// A sparse list of nonnegative multipliers for the indices first … last, as a vector whose entry k is for index k.
/// It has last + 2 entries, so that the neighbours of every index can be read.
[[nodiscard]] std::vector<Rational> spread(std::span<const Multiplier> multipliers, int first, int last,
                                           std::string_view name);

} // namespace unitshop::detail
