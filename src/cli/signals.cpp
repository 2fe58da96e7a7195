// A signal handler may do almost nothing, so it passes the signal's number down a pipe, to a thread that acts on it.

#include "signals.hpp"

#include "ending_signals.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

namespace unitshop::cli {
namespace {

using namespace std::chrono_literals;

/// A parent such as timeout(1) signals both the process and its group, which is one request and not two.
constexpr auto echo_time = 100ms;
/// How long the end of the process waits for a TidyEnd.
constexpr auto time_to_tidy = 5s;

std::atomic<int> handler_pipe;

void pass_on(int number) {
    const int saved = errno;
    const auto byte = static_cast<unsigned char>(number);
    [[maybe_unused]] const ssize_t ignored = ::write(handler_pipe, &byte, 1);
    errno = saved;
}

/// Neither end is inherited by a solver, or takes the place of a standard stream that is closed.
std::array<int, 2> private_pipe() {
    std::array<int, 2> ends{};
    if (::pipe(ends.data()) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
    }
    for (int& end : ends) {
        ::close(std::exchange(end, ::fcntl(end, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)));
    }
    return ends;
}

struct Watcher {
    std::mutex mutex;                         // For all that follows.
    std::vector<std::stop_source> interrupts; ///< The innermost is last.
    int untidy = 0;                           ///< The number of TidyEnd objects.
    std::atomic<int> ending = 0;              ///< The signal that waits for them.
    std::chrono::steady_clock::time_point echoes_until;

    void act_on(int number) {
        std::unique_lock lock(mutex);
        const auto now = std::chrono::steady_clock::now();
        const bool is_request =
            !interrupts.empty() && (number == SIGINT || number == SIGTERM || number == SIGHUP || number == SIGXCPU);
        // The system repeats SIGXCPU every second, until the hard limit ends the process.
        if (is_request && (now < echoes_until || (number == SIGXCPU && interrupts.front().stop_requested()))) {
            return;
        }
        const bool ends = !is_request || interrupts.back().stop_requested();
        echoes_until = now + echo_time;
        ending = ends ? number : 0;
        for (std::stop_source& source : interrupts) {
            source.request_stop();
        }
        if (ends) {
            if (untidy > 0) { // The last TidyEnd ends the process, unless its work hangs.
                lock.unlock();
                std::this_thread::sleep_for(time_to_tidy);
            }
            end_by_signal(number);
        }
    }
};

/// It is never destroyed, since its thread lasts as long as the process.
Watcher& watcher() {
    static auto* const only = new Watcher;
    return *only;
}

void watch_from_now_on() {
    static std::once_flag once;
    std::call_once(once, [] {
        const std::array<int, 2> ends = private_pipe();
        handler_pipe = ends[1];
        std::thread([from = ends[0]] {
            for (unsigned char number = 0; ::read(from, &number, 1) == 1;) {
                watcher().act_on(number);
            }
        }).detach();
        for (const int number : ending_signals()) {
            catch_signal(number, pass_on);
        }
    });
}

} // namespace

Interrupt::Interrupt() {
    watch_from_now_on();
    const std::scoped_lock lock(watcher().mutex);
    watcher().interrupts.push_back(source_);
    if (TidyEnd::is_due()) {
        source_.request_stop();
    }
}

Interrupt::~Interrupt() {
    const std::scoped_lock lock(watcher().mutex);
    watcher().interrupts.pop_back();
}

TidyEnd::TidyEnd() {
    watch_from_now_on();
    const std::scoped_lock lock(watcher().mutex);
    ++watcher().untidy;
}

TidyEnd::~TidyEnd() {
    const std::scoped_lock lock(watcher().mutex);
    if (--watcher().untidy == 0 && is_due()) {
        end_by_signal(watcher().ending);
    }
}

bool TidyEnd::is_due() {
    return watcher().ending != 0;
}

} // namespace unitshop::cli
