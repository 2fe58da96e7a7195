#pragma once

// The lower bound that each kind of certificate proves, and the rules that the kinds share. Each kind has a file, and
// docs/certificates.md derives its formula.

#include "number/refuse.hpp"
#include "problem/poll.hpp"

#include <unitshop/costs.hpp>

namespace unitshop::detail {

[[nodiscard]] Real bound_of(const Costs& costs, const BlockCertificate& certificate, const Poll& poll);
[[nodiscard]] Real bound_of(const Costs& costs, const AssignmentCertificate& certificate, const Poll& poll);
[[nodiscard]] Real bound_of(const Costs& costs, const WindowCertificate& certificate, const Poll& poll);
[[nodiscard]] Real bound_of(const Costs& costs, const LoadTree& tree, const Poll& poll);
[[nodiscard]] Real bound_of(const Costs& costs, const OrderTree& tree, const Poll& poll);
/// For a tree `by_periods`. Nothing if it proves that there is no schedule.
[[nodiscard]] std::optional<Rational> period_tree_bound(const Costs& costs, const LoadTree& tree, const Poll& poll);
/// Whether `leaf` shows that no schedule completes every job j by times[j].
[[nodiscard]] bool rules_out(const Costs& costs, const LoadLeaf& leaf, std::span<const Rational> times);

/// Thrown when a certificate breaks a rule. It never leaves the checker, which turns it into a Violation.
struct BrokenCertificate : std::runtime_error {
    using std::runtime_error::runtime_error;
};

template <class... Args> void require(bool holds, fmt::format_string<const Args&...> reason, const Args&... args) {
    refuse_unless<BrokenCertificate, Args...>(holds, reason, args...);
}

inline void require_job(const Instance& instance, int job) {
    require(job >= 0 && job < instance.job_count(), why::no_such_job, std::int64_t{job} + 1);
}

inline void require_permutation(const Instance& instance, std::span<const int> order) {
    require(order.size() == instance.jobs.size(), why::order_length, order.size(), instance.jobs.size());
    std::vector<bool> seen(instance.jobs.size());
    for (const int job : order) {
        require_job(instance, job);
        require(!seen[job], why::order_repeats, job + 1);
        seen[job] = true;
    }
}

inline void require_agreeable(const Costs& costs, std::span<const int> order) {
    require_permutation(costs.instance(), order);
    for (std::size_t k = 1; k < order.size(); ++k) {
        require(costs.may_precede(order[k - 1], order[k]), why::not_agreeable, order[k - 1] + 1, order[k] + 1);
    }
}

} // namespace unitshop::detail
