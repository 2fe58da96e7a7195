#pragma once

// Running another program: a user's solver, or the extracted checker.

#include <chrono>
#include <filesystem>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace unitshop::detail::inline external {

struct Call {
    std::vector<std::string> words; ///< The program's path, and its arguments. No shell reads them.
    std::filesystem::path solution; ///< The file that gets its result.
    std::filesystem::path log;
    /// Otherwise standard output goes to the log, as standard error does.
    bool output_is_solution;
    std::chrono::duration<double> timeout;
};

struct Ending {
    enum class Kind { exited, signalled, timed_out, flooded, stopped };
    Kind kind = Kind::exited;
    int code = 0; ///< The exit code or the signal.
};

/// Runs the program in a new session, and leaves no process of that session behind. Throws InvalidInput if it
/// cannot be started.
[[nodiscard]] Ending run(const Call& call, const std::stop_token& stop);

/// The first `most` bytes of a file; none if it is missing or is no regular file.
[[nodiscard]] std::string contents(const std::filesystem::path& file, std::size_t most);
/// A clause for the end of a message, which quotes the last line of `log`; empty if there is none.
[[nodiscard]] std::string last_words(std::string_view log);

/// A new private folder in the system's place for temporary files, removed with its contents at the end.
class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    /// Leaves the folder in place at the end.
    void keep() { is_kept_ = true; }

private:
    bool is_kept_ = false;
    std::filesystem::path path_;
};

} // namespace unitshop::detail::inline external
