#pragma once

#include <functional>
#include <stdexcept>

/// @file
/// Ending a long call before it has an answer.

namespace unitshop {

/// Thrown under SolveOptions::hard_limits if a limit passes before a solution is checked, so that there is no verdict.
/// The message says which limit it was.
class Stopped : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// While a Watch lives, the library's long computations on its thread call it many times a second. It ends them by
/// throwing, and the exception reaches their caller. This serves functions that take no limit, such as `check`,
/// `read_instance` and `schedule_meeting`. Watches must end in the reverse order of their making, as local variables
/// do.
class Watch {
public:
    /// `look` should be about as quick as reading the clock.
    explicit Watch(std::function<void()> look);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

    /// Calls the watches of this thread, the oldest first.
    static void look();

private:
    std::function<void()> look_;
    const Watch* outer_;
};

} // namespace unitshop
