#pragma once

#include "hunt/trial.hpp"

namespace unitshop::detail::inline external {

/// Writes the files of a finding, which are enough to report it and to reproduce it.
void save(const Finding& finding, const Trial& trial, const Instance& original, const Run& run);

void write_text(const std::filesystem::path& file, std::string_view text);

/// Makes a folder and its parents. Throws InvalidInput if that fails.
void make_folder(const std::filesystem::path& folder);

} // namespace unitshop::detail::inline external
