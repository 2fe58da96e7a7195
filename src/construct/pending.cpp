#include "model/text.hpp"

#include <unitshop/construct.hpp>

namespace unitshop {

Schedule schedule_meeting(std::span<const Rational>, int, Shop, Preemption) {
    detail::refuse("building schedules is not available yet");
}

} // namespace unitshop
