#pragma once

#include "oracle/choices.hpp"

#include <unitshop/instance.hpp>
#include <unitshop/solution.hpp>

namespace unitshop::test {

/// A certificate of any kind with arbitrary multipliers. Its shape fits the instance, so that it is often valid.
[[nodiscard]] Certificate any_certificate(Choices& choices, const Instance& instance);

/// Makes one small change to a schedule or a certificate.
void spoil(Choices& choices, Schedule& schedule);
void spoil(Choices& choices, Certificate& certificate);

} // namespace unitshop::test
