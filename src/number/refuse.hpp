#pragma once

// How the checker states a rule: a condition, and the reason to give if it does not hold.

#include "message/reasons.hpp"

namespace unitshop::detail {

/// Throws `Error` unless `holds`.
template <class Error = InvalidInput, class... Args>
void refuse_unless(bool holds, fmt::format_string<const Args&...> reason, const Args&... args) {
    if (!holds) [[unlikely]] {
        throw Error(why::say<Args...>(reason, args...));
    }
}

/// The limits on the size of every problem.
inline void validate_size(std::ptrdiff_t jobs, int machines, int least_jobs = 0) {
    refuse_unless(machines >= 1 && machines <= limits::machines, why::machine_count, limits::machines, machines);
    refuse_unless(jobs >= least_jobs && jobs <= limits::jobs, why::job_count, least_jobs, limits::jobs, jobs);
}

} // namespace unitshop::detail
