#include "process/process.hpp"

#include "message/text.hpp"

#include <unitshop/external.hpp>

#include <algorithm>
#include <charconv>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <optional>
#include <thread>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char** environ; // NOLINT(readability-redundant-declaration): POSIX puts it in no header.

namespace unitshop::detail::inline external {
namespace {

using namespace std::chrono_literals;
namespace fs = std::filesystem;

/// An entry of the environment that every descendant of this call inherits, and no other process has.
std::string mark_of(const Call& call) {
    return "UNITSHOP_CALL=" + call.log.string();
}

/// A process that ignores SIGCHLD is never told how its children end. That setting is the host program's to make.
bool hears_of_children() {
    struct sigaction action{};
    sigaction(SIGCHLD, nullptr, &action);
    return action.sa_handler != SIG_IGN && (action.sa_flags & SA_NOCLDWAIT) == 0;
}

/// Where a shell then leaves the exit code for us.
std::string exit_code_file(const Call& call) {
    return call.log.string() + ".exit";
}

/// The shell reports a command that a signal ended as 128 + the signal.
Ending ending_by_code(int code) {
    return code > 128 && code < 128 + NSIG ? Ending{Ending::Kind::signalled, code - 128}
                                           : Ending{Ending::Kind::exited, code};
}

Ending ending_left_by_shell(const Call& call) {
    const std::string text = contents(exit_code_file(call), 3);
    int code = 128 + SIGKILL; // If there is none, the shell itself was ended.
    std::from_chars(text.data(), text.data() + text.size(), code);
    ::unlink(exit_code_file(call).c_str());
    return ending_by_code(code);
}

pid_t spawn(const Call& call) {
    constexpr int flags = O_WRONLY | O_CREAT | O_TRUNC;
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, call.log.c_str(), flags, 0600);
    if (call.output_is_solution) {
        posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, call.solution.c_str(), flags, 0600);
    } else {
        posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
    }

    // The command starts with no signal blocked or ignored, whatever its caller does with them.
    sigset_t none;
    sigset_t all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

    std::vector<std::string> words = call.words;
    if (!hears_of_children()) {
        words.insert(words.begin(), {"/bin/sh", "-c", R"("$@"; echo $? >"$0")", exit_code_file(call)});
    }
    std::vector<char*> arguments(words.size() + 1);
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    std::string mark = mark_of(call);
    std::vector<char*> environment{mark.data()};
    for (char** entry = environ; *entry != nullptr; ++entry) {
        if (!std::string_view(*entry).starts_with("UNITSHOP_CALL=")) {
            environment.push_back(*entry);
        }
    }
    environment.push_back(nullptr);
    pid_t child = 0;
    const int error = posix_spawn(&child, arguments.front(), &files, &attributes, arguments.data(), environment.data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0) {
        refuse("cannot start {}: {}", text::printable(words.front()), std::generic_category().message(error));
    }
    return child;
}

bool is_oversized(const fs::path& file) {
    std::error_code error;
    const std::uintmax_t size = fs::file_size(file, error);
    return !error && size > limits::solver_output_bytes;
}

/// Waits for `child` without collecting it. Until it is collected, no other process can get its session's number.
Ending watch(pid_t child, const Call& call, const std::stop_token& stop) {
    const auto start = std::chrono::steady_clock::now();
    while (true) {
        siginfo_t info{};
        if (waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 && errno != EINTR) {
            if (!hears_of_children()) {
                return ending_left_by_shell(call);
            }
            kill(-child, SIGKILL);
            refuse("cannot learn how the command ended: another part of this program collects its child processes");
        }
        if (info.si_pid == child) {
            return info.si_code == CLD_EXITED ? ending_by_code(info.si_status)
                                              : Ending{Ending::Kind::signalled, info.si_status};
        }
        const auto elapsed = std::chrono::steady_clock::now() - start;
        if (stop.stop_requested()) {
            return {Ending::Kind::stopped};
        }
        if (elapsed > call.timeout) {
            return {Ending::Kind::timed_out};
        }
        if (is_oversized(call.log) || is_oversized(call.solution)) {
            return {Ending::Kind::flooded};
        }
        std::this_thread::sleep_for(std::clamp<std::chrono::nanoseconds>(elapsed / 8, 1ms, 20ms));
    }
}

bool carries(const fs::path& process, const std::string& mark) {
    std::ifstream environment(process / "environ");
    for (std::string entry; std::getline(environment, entry, '\0');) {
        if (entry == mark) {
            return true;
        }
    }
    return false;
}

/// Signals the session that `child` leads. A wrapper such as timeout(1) starts a process group of its own, and POSIX
/// cannot signal a session, so its members are looked up in /proc. Without /proc, only the first group is reached.
/// With a `mark`, so are the descendants that have left the session.
void signal_session(pid_t child, int signal, const std::optional<std::string>& mark) {
    kill(-child, signal);
    std::error_code error;
    for (fs::directory_iterator entry("/proc", error), end; !error && entry != end; entry.increment(error)) {
        const std::string name = entry->path().filename().string();
        pid_t process = 0;
        std::from_chars(name.data(), name.data() + name.size(), process);
        if (process <= 0 || process == child || getpgid(process) == child) {
            continue;
        }
        if (getsid(process) == child || (mark && carries(entry->path(), *mark))) {
            // A group is signalled at one stroke, so that none of it escapes by a fork.
            const pid_t group = getpgid(process);
            kill(group > 1 && group != getpgrp() ? -group : process, signal);
        }
    }
}

} // namespace

Ending run(const Call& call, const std::stop_token& stop) {
    const pid_t child = spawn(call);
    const Ending ending = watch(child, call, stop);
    // Reading every process's environment is too slow for the usual case, in which the program has ended by itself.
    std::optional<std::string> mark;
    if (ending.kind != Ending::Kind::exited && ending.kind != Ending::Kind::signalled) {
        mark = mark_of(call);
        signal_session(child, SIGTERM, mark);
        std::this_thread::sleep_for(250ms); // A driver such as MiniZinc then removes its temporary files.
    }
    signal_session(child, SIGKILL, mark);
    while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
    }
    return ending;
}

std::string contents(const fs::path& file, std::size_t most) {
    std::error_code error;
    const std::uintmax_t size = fs::file_size(file, error);
    std::string text(error ? 0 : std::min<std::uintmax_t>(size, most), '\0');
    if (!text.empty()) {
        std::ifstream in(file, std::ios::binary);
        text.resize(static_cast<std::size_t>(in.read(text.data(), std::ssize(text)).gcount()));
    }
    return text;
}

std::string last_words(std::string_view log) {
    log = text::trimmed(log);
    return log.empty() ? "" : "; its last line was " + text::quote(log.substr(log.rfind('\n') + 1));
}

ScratchFolder::ScratchFolder() {
    std::error_code error;
    const fs::path parent = fs::temp_directory_path(error);
    std::string name = (parent / "unitshop-XXXXXX").string();
    if (error || mkdtemp(name.data()) == nullptr) {
        refuse("cannot make a temporary folder: {}", error ? error.message() : std::generic_category().message(errno));
    }
    path_ = fs::absolute(name);
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    if (!is_kept_) {
        fs::remove_all(path_, ignored);
    }
}

} // namespace unitshop::detail::inline external
