#pragma once

#include <unitshop/testkit/draw.hpp>

namespace unitshop::testkit {

/// Adds releases, deadlines, absences and breaks to an instance whose size and due dates are set.
void add_availability(Choices& choices, Instance& instance, const InstanceOptions& options);

} // namespace unitshop::testkit
