#pragma once

// Second opinions, written for clarity and not for speed.

#include <unitshop/instance.hpp>
#include <unitshop/polyhedra.hpp>
#include <unitshop/schedule.hpp>

#include <span>

namespace unitshop::test {

/// Whether `schedule` is feasible, by comparing every pair of pieces.
[[nodiscard]] bool plainly_feasible(const Instance& instance, const Schedule& schedule);

/// Whether a witness against `deadlines` names the right jobs for its place, and an inequality that they break.
[[nodiscard]] bool witness_holds(const Witness& witness, std::span<const Rational> deadlines, int machines);

} // namespace unitshop::test
