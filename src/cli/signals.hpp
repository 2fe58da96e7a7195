#pragma once

// What a signal does to the command. It ends the process, as usual, except while an object of these two classes exists.
// A signal that the parent ignored or blocked stays so.

#include <stop_token>

namespace unitshop::cli {

/// While one exists, Ctrl-C, SIGTERM, SIGHUP and SIGXCPU request a stop, and only a second request ends the process.
/// They may be nested: a request goes to the innermost, and to those around it.
class Interrupt {
public:
    Interrupt();
    Interrupt(const Interrupt&) = delete;
    Interrupt& operator=(const Interrupt&) = delete;
    ~Interrupt();

    [[nodiscard]] std::stop_token token() const { return source_.get_token(); }

private:
    std::stop_source source_;
};

/// For work that has a temporary file or a child process. A signal that is to end the process stops every Interrupt,
/// and then waits until this object is destroyed, or for a few seconds.
class TidyEnd {
public:
    TidyEnd();
    TidyEnd(const TidyEnd&) = delete;
    TidyEnd& operator=(const TidyEnd&) = delete;
    ~TidyEnd();

    /// Whether such a signal is waiting. The work should then give up.
    [[nodiscard]] static bool is_due();
};

} // namespace unitshop::cli
