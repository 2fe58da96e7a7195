#pragma once

// The constants of the period methods. They decide speed, and the size of certificates and conflicts, but never whether
// a bound holds.

#include <cstdint>

namespace unitshop::detail::period_tuning {

// The search for a small conflict tries stretches of time until it has computed so many needs.
constexpr std::int64_t stretch_work = 4'000'000;

} // namespace unitshop::detail::period_tuning
