#pragma once

// The signals that would end the process now. The Python binding shares this header with the command.

#include <csignal>
#include <cstdlib>
#include <vector>

namespace unitshop::cli {

/// Those that can be caught, and still have their default action. One that the parent ignored, or that has a handler,
/// such as a profiler's, is left out.
[[nodiscard]] inline std::vector<int> ending_signals() {
    std::vector<int> numbers{SIGHUP,  SIGINT,  SIGQUIT, SIGILL,  SIGTRAP, SIGABRT, SIGBUS,  SIGFPE,    SIGUSR1, SIGSEGV,
                             SIGUSR2, SIGPIPE, SIGALRM, SIGTERM, SIGXCPU, SIGXFSZ, SIGPROF, SIGVTALRM, SIGSYS};
#ifdef __linux__
    numbers.insert(numbers.end(), {SIGSTKFLT, SIGIO, SIGPWR});
    for (int number = SIGRTMIN; number <= SIGRTMAX; ++number) {
        numbers.push_back(number);
    }
#endif
    std::erase_if(numbers, [](int number) {
        struct sigaction now{};
        return sigaction(number, nullptr, &now) != 0 || now.sa_handler != SIG_DFL;
    });
    return numbers;
}

/// Has `handler` called for the signal. For the kinds that report a crash it is called only once: the faulty
/// instruction runs again when the handler returns, and must then end the process.
inline void catch_signal(int number, void (*handler)(int)) {
    const bool is_crash = number == SIGILL || number == SIGBUS || number == SIGFPE || number == SIGSEGV;
    struct sigaction action{};
    action.sa_handler = handler;
    action.sa_flags = static_cast<int>(SA_RESTART | (is_crash ? SA_RESETHAND : 0U));
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, nullptr);
}

/// Ends the process as the signal would have, so that its parent sees the cause.
[[noreturn]] inline void end_by_signal(int number) {
    std::signal(number, SIG_DFL);
    std::raise(number);
    std::_Exit(128 + number); // The first process of a container is not ended by a default action.
}

} // namespace unitshop::cli
