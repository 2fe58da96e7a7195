#pragma once

#include <stdexcept>

/// @file
/// The exception for bad input.

namespace unitshop {

/// Thrown for bad arguments, bad files and files that cannot be read or written. The message names the place and the
/// cause. A rejected solution is a verdict, not an exception. The library throws std::logic_error only for a fault of
/// its own, such as an answer that fails the checker.
class InvalidInput : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace unitshop
