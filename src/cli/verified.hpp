#pragma once

// --verified, which `solve` and `check` share.

#include "command.hpp"

#include <unitshop/verify.hpp>

#include <functional>

namespace unitshop::cli {

[[nodiscard]] Option verified_option();

/// What --verified adds to a command. Without that flag it does nothing.
class Verified {
public:
    /// Refuses the flag if this build has no extracted checker.
    explicit Verified(const Arguments& arguments);

    /// Calls `verify` with options that Ctrl-C stops. No SolverRun may exist meanwhile.
    void run(const std::function<Verification(const VerifyOptions&)>& verify);

    [[nodiscard]] const std::optional<Verification>& result() const { return result_; }
    /// A line for the report.
    [[nodiscard]] std::string show() const;
    /// The exit code in place of `usual`: never success unless the answer is confirmed. If it is not, standard error
    /// gets the reason.
    [[nodiscard]] int finish(int usual) const;

private:
    std::optional<VerifyOptions> options_;
    std::optional<Verification> result_;
};

} // namespace unitshop::cli
