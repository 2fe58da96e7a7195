#include "terminal.hpp"

#include <unitshop/io.hpp>

#include <semaphore.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdio>
#include <ostream>

namespace unitshop::cli {
namespace {

// A signal handler may post to a semaphore, but may not request a stop.
sem_t interrupt_posted;

} // namespace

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

Interrupt::Interrupt() {
    sem_init(&interrupt_posted, 0, 0);
    watcher_ = std::jthread([this](const std::stop_token& finished) {
        while (sem_wait(&interrupt_posted) != 0) {
        }
        if (!finished.stop_requested()) {
            source_.request_stop();
            // A parent such as timeout(1) signals both the process and its group, which is one request and not two.
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
            std::signal(SIGINT, SIG_DFL);
        }
    });
    std::signal(SIGINT, [](int) { sem_post(&interrupt_posted); });
}

Interrupt::~Interrupt() {
    watcher_.request_stop();
    sem_post(&interrupt_posted);
    watcher_.join();
    std::signal(SIGINT, SIG_DFL);
    sem_destroy(&interrupt_posted);
}

} // namespace unitshop::cli
