#pragma once

#include "check/recursion.hpp"
#include "solve/budget.hpp"

namespace unitshop::detail {

/// What one run of the recursion from m to the horizon finds. Its numbers are times Recursion::scale().
struct Sweep {
    std::vector<int> times{}; ///< By place, for the cheapest schedule that it met. Empty if none was below the bound.
    Rational cost{};          ///< Of that schedule.
    Rational bound{};         ///< No schedule costs less, and the checker needs no more states than this run to see it.
};

struct SweepOptions {
    std::optional<Rational> below{}; ///< Only cheaper schedules are looked for.
    int width = 0;                   ///< The most states at one time.
    bool may_drop = false;           ///< Past the width, the least promising states are dropped. Otherwise it gives up.
};

/// Nothing if it gives up, or the budget runs out.
[[nodiscard]] std::optional<Sweep> sweep(const Recursion& recursion, const Instance& instance,
                                         const SweepOptions& options, const Budget& budget);

} // namespace unitshop::detail
