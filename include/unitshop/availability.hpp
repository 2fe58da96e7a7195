#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/solution.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

/// @file
/// Why an instance with releases, deadlines, absences or breaks has no schedule, for people. The proof is the
/// solution's certificate; this reads it aloud. A place is one job on one machine for one period.

namespace unitshop {

/// Jobs that need more places at certain times than there are.
struct Conflict {
    std::vector<int> jobs{};           ///< Increasing.
    std::vector<int> needs{};          ///< For each of them, the operations that it cannot have outside `times`.
    std::vector<TimeInterval> times{}; ///< Increasing and apart. None, if a job is not even present for long enough.
    std::int64_t needed = 0;           ///< The sum of `needs`.
    std::int64_t places = 0;           ///< The machines times the length of `times`. It is less than `needed`.
    /// Whether the jobs would fit if they could wait for any length of time. The limit on waiting is then to blame, or
    /// that the jobs are unbroken. There are no `needs` or `times`, and `needed` and `places` are 0.
    bool is_due_to_waiting = false;

    friend bool operator==(const Conflict&, const Conflict&) = default;
};

/// The conflict that the certificate of an `infeasible` solution shows, with as few jobs as will overfill its times.
/// Nothing if it shows none. For a solution from `solve` it always does, and without any one of its jobs the rest fit,
/// unless a limit ended the run first, or the conflict has thousands of operations. If waiting is to blame, it searches
/// for the jobs, with a set amount of work that is enough for a few dozen. If it is not, they would fit without that
/// limit.
[[nodiscard]] std::optional<Conflict> conflict_in(const Instance& instance, const Solution& solution);

/// Sentences on the user's clock: which jobs compete for which times, and by how much they miss. Indented lines follow,
/// one for each of the first dozen jobs, with no newline after the last. Throws InvalidInput for jobs of another
/// instance.
[[nodiscard]] std::string describe_conflict(const Instance& instance, const Conflict& conflict);

} // namespace unitshop
