#pragma once

// Results as text for people. Times are on the user's clock, and names are safe for a terminal.

#include <unitshop/check.hpp>
#include <unitshop/fmt.hpp>
#include <unitshop/solve.hpp>
#include <unitshop/text.hpp>

#include <string>
#include <string_view>

namespace unitshop::cli {

/// The exit code of `check` and `check-proof`.
[[nodiscard]] int exit_code_for(Verdict verdict);

/// A line with a label and a value, in two columns.
[[nodiscard]] std::string show_field(std::string_view label, std::string_view value);
/// The exact number if it is short, and otherwise a decimal after "~".
[[nodiscard]] std::string show_number(const Rational& value);
/// "56", "276/5 (55.2)", or a decimal for a value that is irrational or very long.
[[nodiscard]] std::string show_value(const Real& value, Rounding rounding = Rounding::up);
/// The line on a terminal during a run. `search` is the latest state of its search, if it has one.
[[nodiscard]] std::string show_progress(const Activity& activity, const std::optional<Progress>& search);
/// Why a solution has no schedule, and what would help.
[[nodiscard]] std::string show_missing_schedule(Limit limit);

/// Which jobs compete for which times, as the certificate of an `infeasible` solution shows. Empty if it does not.
[[nodiscard]] std::string conflict_of(const Instance& instance, const Solution& solution);

/// The problem, status, value and method of what `solve` returned.
[[nodiscard]] std::string show_summary(const Instance& instance, const Solution& solution);
/// The jobs of what `solve` returned, in order of completion. A large table is cut short unless `in_full`.
[[nodiscard]] std::string show_timetable(const Instance& instance, const Solution& solution, bool in_full);
/// With the `schedule` that was judged, it also says how long the jobs wait. `offer` stands under the line on a better
/// schedule, if there is one.
[[nodiscard]] std::string show_report(const Instance& instance, const Report& report,
                                      const Schedule* schedule = nullptr, const std::string& offer = "");

} // namespace unitshop::cli
