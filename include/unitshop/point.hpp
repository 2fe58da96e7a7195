#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/polyhedra.hpp>
#include <unitshop/rational.hpp>

#include <iosfwd>
#include <optional>
#include <span>
#include <string>
#include <vector>

/// @file
/// Every question of polyhedra.hpp about one vector of completion times, as `unitshop point` answers them.

namespace unitshop {

/// A witness stands for the answer "no", and says why.
struct PointReport {
    std::optional<Witness> outside_p1{};   ///< The times, in the order given, break a rule of P¹.
    std::optional<Witness> outside_p2{};   ///< They break a rule of P².
    std::optional<Witness> infeasible{};   ///< No schedule meets the times as deadlines.
    std::optional<Witness> unrealisable{}; ///< No schedule has exactly these completion times.
    /// If the vector is feasible and dominated: an undominated one that is nowhere later.
    std::optional<std::vector<Rational>> dominating{};
};

/// `times` are by job. Throws InvalidInput unless 1 ≤ machines ≤ limits::machines. O(n log n).
[[nodiscard]] PointReport examine_point(std::span<const Rational> times, int machines, Shop shop,
                                        Preemption preemption);

/// The JSON object of `unitshop point --json`.
void write_report(std::ostream& out, const PointReport& report);
void write_report(std::ostream& out, const PointReport& report, std::span<const std::string> notes);

} // namespace unitshop
