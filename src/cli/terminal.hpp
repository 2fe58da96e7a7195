#pragma once

// The process's standard streams.

#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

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

} // namespace unitshop::cli
