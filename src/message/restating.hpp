#pragma once

// Why a certificate cannot be about the restated instance. reasons.hpp has the checker's other sentences.

#include "message/reasons.hpp"

namespace unitshop::why {

constexpr Reason restated_steps =
    "with free preemption, \"restated\" needs costs that rise only just after whole times";
constexpr Reason restated_size = "the certificate is too large to check: it is restated, and the jobs times the "
                                 "stretches between breaks are limited to {}";

} // namespace unitshop::why
