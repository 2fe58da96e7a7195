// The list of commands, and how each kind of failure ends the process.

#include "command.hpp"

#include <unitshop/watch.hpp>

#include <gmp.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <new>

namespace {

using namespace unitshop::cli;

int report(const char* message, int code) {
    std::fprintf(stderr, "unitshop: %s\n", message);
    return code;
}

int report_no_memory() {
    return report("out of memory; a large instance needs much less with --no-schedule", exit_code::bad_input);
}

/// GMP would abort, and cannot pass on an exception.
void* allocated_or_exit(void* memory) {
    if (memory == nullptr) {
        std::_Exit(report_no_memory());
    }
    return memory;
}

} // namespace

int main(int argc, char** argv) {
    mp_set_memory_functions(
        [](std::size_t size) { return allocated_or_exit(std::malloc(size)); },
        [](void* old, std::size_t, std::size_t size) { return allocated_or_exit(std::realloc(old, size)); }, nullptr);
    // The write then fails, with a reason to report. Unlike SIG_IGN, a handler is not inherited by a solver that we
    // run.
    for (const int number : {SIGPIPE, SIGXFSZ}) {
        std::signal(number, [](int) {});
    }
    try {
        const std::vector<Command> commands{
            solve_command(),    check_command(),  check_proof_command(), point_command(),
            generate_command(), export_command(), hunt_command(),
        };
        return dispatch(commands, {argv + 1, argv + argc});
    } catch (const unitshop::InvalidInput& error) {
        return report(error.what(), exit_code::bad_input);
    } catch (const unitshop::Stopped& error) {
        return report(error.what(), exit_code::unproved);
    } catch (const std::bad_alloc&) {
        return report_no_memory();
    } catch (const std::runtime_error& error) {
        return report(error.what(), exit_code::bad_input);
    } catch (const std::exception& error) {
        return report(error.what(), exit_code::own_fault);
    }
}
