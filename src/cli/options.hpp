#pragma once

// Options that several commands share, and what they mean.

#include "command.hpp"
#include "reading.hpp"
#include "signals.hpp"
#include "terminal.hpp"

#include <unitshop/io.hpp>
#include <unitshop/solve.hpp>
#include <unitshop/watch.hpp>

#include <vector>

namespace unitshop::cli {

/// --machines, --shop, --preemption, --objective and its parameters, and --machine-names.
[[nodiscard]] std::vector<Option> instance_options();
[[nodiscard]] InstanceOverrides instance_overrides(const Arguments& arguments);
/// The positional argument INSTANCE.
[[nodiscard]] Option instance_argument();
/// Reads INSTANCE and applies the instance options.
[[nodiscard]] Instance load_instance(const Arguments& arguments, Reading& reading);

/// --time-limit, --tree-memory and --tolerance.
[[nodiscard]] std::vector<Option> solver_options();
[[nodiscard]] Rational chosen_tolerance(const Arguments& arguments);

/// Throws Stopped once reading has outlasted --time-limit. Waiting for a pipe does not count.
[[nodiscard]] Watch watch_over_reading(const Arguments& arguments);
/// What `read` returns under that watch.
[[nodiscard]] auto read_in_time(const Arguments& arguments, const auto& read) {
    const Watch watch = watch_over_reading(arguments);
    return read();
}

/// The solver's options, with Ctrl-C and a progress line for as long as this exists.
class SolverRun {
public:
    explicit SolverRun(const Arguments& arguments);
    [[nodiscard]] const SolveOptions& options() const { return options_; }

private:
    Interrupt interrupt_;
    StatusLine status_;
    std::optional<Progress> search_; // The latest.
    SolveOptions options_;
};

} // namespace unitshop::cli
