#include "terminal.hpp"

#include <unitshop/io.hpp>

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <ostream>

namespace unitshop::cli {

void print(const std::function<void(std::ostream&)>& write) {
    write_descriptor(STDOUT_FILENO, "standard output", write);
}

void print(std::string_view text) {
    print([&](std::ostream& out) { out << text; });
}

void note(const std::string& message) {
    std::fprintf(stderr, "unitshop: note: %s\n", message.c_str());
}

StatusLine::~StatusLine() {
    if (shown_) {
        show("");
    }
}

bool StatusLine::is_visible() {
    return isatty(STDERR_FILENO) != 0;
}

void StatusLine::show(std::string_view text) {
    if (!is_visible()) {
        return;
    }
    // A line that wraps cannot be rewritten.
    if (winsize size{}; ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) {
        text = text.substr(0, size.ws_col - 1);
    }
    std::fprintf(stderr, "\r%s\x1b[K", std::string(text).c_str());
    shown_ = true;
}

} // namespace unitshop::cli
