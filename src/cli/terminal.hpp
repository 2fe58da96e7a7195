#pragma once

// The process's standard streams, and Ctrl-C.

#include <functional>
#include <iosfwd>
#include <stop_token>
#include <string>
#include <string_view>
#include <thread>

namespace unitshop::cli {

/// Writes to standard output. Throws InvalidInput for a full disk or a closed pipe.
void print(const std::function<void(std::ostream&)>& write);
void print(std::string_view text);
/// Writes "unitshop: note: …" to standard error.
void note(const std::string& message);

/// A line on standard error that is rewritten in place and finally erased. It shows only on a terminal.
class StatusLine {
public:
    StatusLine() = default;
    StatusLine(const StatusLine&) = delete;
    StatusLine& operator=(const StatusLine&) = delete;
    ~StatusLine();

    [[nodiscard]] static bool is_visible();
    void show(std::string_view text);

private:
    bool shown_ = false;
};

/// While one exists, Ctrl-C requests a stop, and a second Ctrl-C ends the process. There may be only one at a time.
class Interrupt {
public:
    Interrupt();
    Interrupt(const Interrupt&) = delete;
    Interrupt& operator=(const Interrupt&) = delete;
    ~Interrupt();

    [[nodiscard]] std::stop_token token() const { return source_.get_token(); }

private:
    std::stop_source source_;
    std::jthread watcher_;
};

} // namespace unitshop::cli
