#pragma once

#include "solve/convex/meter.hpp"
#include "solve/methods.hpp"

#include <span>
#include <vector>

namespace unitshop::detail {

/// Turns a point of P² within Theorem 3's bounds into one of P¹ that costs no more, for convex and agreeable costs.
/// Neighbours that are out of order share their sum evenly: (8, 9, 7) becomes (8, 8, 8). Integer times share it as
/// evenly as integers allow, the earlier times first. O(n) operations.
template <class Time> [[nodiscard]] std::vector<Rational> sorted_point(const std::vector<Time>& times, Meter& meter);

/// The answer that gives the job in each place of the certificate's order its entry of `times`.
[[nodiscard]] Answer answer_with(std::vector<Rational> times, WindowCertificate certificate);

} // namespace unitshop::detail
