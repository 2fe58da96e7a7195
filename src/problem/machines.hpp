#pragma once

#include "message/text.hpp"

#include <unitshop/limits.hpp>

namespace unitshop::detail {

inline void validate_machines(int machines) {
    if (machines < 1 || machines > limits::machines) {
        refuse("machines: must be from 1 to the limit of {}, not {}", limits::machines, machines);
    }
}

} // namespace unitshop::detail
