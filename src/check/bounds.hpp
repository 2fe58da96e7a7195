#pragma once

// The lower bound that each kind of certificate proves, and the rules that the kinds share. Each kind has a file, and
// docs/certificates.md derives its formula.

#include "number/refuse.hpp"
#include "problem/poll.hpp"
#include "problem/supported.hpp"
#include "proof/kinds.hpp"

#include <unitshop/costs.hpp>

namespace unitshop::detail {

// clang-format off
// What each kind takes. The checker calls bound_of only for an instance that has no other feature.
constexpr Part declared(const proof::Block& /*kind*/) { return supported::block_proof; }
constexpr Part declared(const proof::Assignment& /*kind*/) { return supported::assignment_proof; }
constexpr Part declared(const proof::Windows& /*kind*/) { return supported::windows_proof; }
constexpr Part declared(const proof::LoadTree& /*kind*/) { return supported::load_tree; }
constexpr Part declared(const proof::Recursion& /*kind*/) { return supported::recursion_proof; }
constexpr Part declared(const proof::OrderTree& /*kind*/) { return supported::order_tree; }
constexpr Part declared(const proof::PeriodTree& /*kind*/) { return supported::period_tree; }
// clang-format on

[[nodiscard]] Real bound_of(const Costs& costs, const proof::Block& certificate, const Poll& poll);
[[nodiscard]] Real bound_of(const Costs& costs, const proof::Assignment& certificate, const Poll& poll);
[[nodiscard]] Real bound_of(const Costs& costs, const proof::Windows& certificate, const Poll& poll);
[[nodiscard]] Real bound_of(const Costs& costs, const proof::LoadTree& tree, const Poll& poll);
[[nodiscard]] Real bound_of(const Costs& costs, const proof::Recursion& certificate, const Poll& poll);
[[nodiscard]] Real bound_of(const Costs& costs, const proof::OrderTree& tree, const Poll& poll);
/// Nothing if it proves that there is no schedule.
[[nodiscard]] std::optional<Real> bound_of(const Costs& costs, const proof::PeriodTree& tree, const Poll& poll);

/// Whether the nodes of `tree` show that no schedule completes every job j by times[j].
[[nodiscard]] bool rules_out(const Costs& costs, const proof::PeriodTree& tree, std::span<const Rational> times);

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
