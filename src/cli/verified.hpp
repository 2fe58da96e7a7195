#pragma once

// --verified and --save-instance, which `solve`, `check`, `check-proof` and `hunt` share.

#include "command.hpp"
#include "files.hpp"

#include <unitshop/verify.hpp>

#include <functional>

namespace unitshop::cli {

[[nodiscard]] Option verified_option();
[[nodiscard]] Option save_instance_option();
/// Writes `instance` to the file that --save-instance names, if it names one.
void save_instance(const Arguments& arguments, const Instance& instance);

/// What --verified adds to a command. Without that flag it does nothing.
class Verified {
public:
    /// Refuses the flag if this build has no extracted checker.
    explicit Verified(const Arguments& arguments);

    /// Reads the instance that the command line names, and keeps its bytes for the extracted checker.
    [[nodiscard]] Instance load_instance(const Arguments& arguments, Reading& reading);
    /// Keeps the bytes of the solution or proof, which is about to be read from `file`. That must last until `run`.
    void record_solution(InputFile& file);

    /// Calls `verify` with options that Ctrl-C stops.
    void run(const std::function<Verification(const VerifyOptions&)>& verify);

    [[nodiscard]] const std::optional<VerifyOptions>& options() const { return options_; }
    [[nodiscard]] const std::optional<Verification>& result() const { return result_; }
    /// A line for the report.
    [[nodiscard]] std::string show() const;
    /// The exit code in place of `usual`: never success unless the answer is confirmed. If it is not, standard error
    /// gets the reason.
    [[nodiscard]] int finish(int usual) const;

private:
    std::optional<VerifyOptions> options_;
    std::string instance_bytes_;
    std::string solution_bytes_;
    InputFile* solution_file_ = nullptr;
    std::optional<Verification> result_;
};

} // namespace unitshop::cli
