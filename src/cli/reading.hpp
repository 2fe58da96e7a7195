#pragma once

// The options that say how files are read, and the warnings that reading them gives.

#include "command.hpp"

#include <unitshop/reading.hpp>

#include <span>
#include <string>
#include <vector>

namespace unitshop::cli {

/// For a command that reads an instance: the clock, the columns and rows, --accept and --strict.
[[nodiscard]] std::vector<Option> reading_options();
/// For one that reads a solution too: --from-zero and --snap.
[[nodiscard]] std::vector<Option> solution_reading_options();
/// Before any file is read. What does not belong in the report goes to standard error.
[[nodiscard]] Reading chosen_reading(const Arguments& arguments);

/// The lines of a report for people.
[[nodiscard]] std::string show_notes(std::span<const std::string> notes);
/// Writes the notes to standard error, for a run whose standard output holds a file and no report.
void warn(std::span<const std::string> notes);

} // namespace unitshop::cli
