#include "tidy_end.hpp"

#include "cli/ending_signals.hpp"

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>

namespace unitshop::python {
namespace {

// The GIL guards these two.
int untidy = 0;
std::vector<int> caught;

std::atomic<pid_t> owner;
std::atomic<int> waiting_signal;

void put_off(int number) {
    if (::getpid() != owner) { // A forked worker has inherited the handler, but not the work.
        cli::end_by_signal(number);
    }
    waiting_signal = number;
}

void watch_for_signal(const std::stop_token& finished, const std::stop_source& stop) {
    using namespace std::chrono_literals;
    std::mutex unshared;
    std::unique_lock lock(unshared);
    std::condition_variable_any timer;
    const auto sleep = [&](std::chrono::milliseconds time) {
        timer.wait_for(lock, finished, time, [] { return false; });
        return !finished.stop_requested();
    };
    while (waiting_signal == 0) {
        if (!sleep(20ms)) {
            return;
        }
    }
    stop.request_stop();
    if (sleep(5s)) {
        cli::end_by_signal(waiting_signal);
    }
}

} // namespace

TidyEnd::TidyEnd(std::stop_source stop) : watcher_(watch_for_signal, std::move(stop)) {
    if (untidy++ == 0) {
        owner = ::getpid();
        caught = cli::ending_signals();
        for (const int number : caught) {
            cli::catch_signal(number, put_off);
        }
    }
}

TidyEnd::~TidyEnd() {
    if (--untidy > 0) {
        return;
    }
    for (const int number : caught) {
        // A callback may have set a handler of its own meanwhile.
        if (struct sigaction now{}; sigaction(number, nullptr, &now) == 0 && now.sa_handler == put_off) {
            std::signal(number, SIG_DFL);
        }
    }
    if (waiting_signal != 0) {
        cli::end_by_signal(waiting_signal);
    }
}

} // namespace unitshop::python
