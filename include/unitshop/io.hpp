#pragma once

#include <unitshop/check.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/reading.hpp>
#include <unitshop/solution.hpp>

#include <filesystem>
#include <fstream>
#include <functional>
#include <iosfwd>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// @file
/// Instances and solutions in files. docs/formats.md describes the formats. Every reader recognises the format by
/// content, and throws InvalidInput with the file's name, the place and the cause. Each comes in two forms. With a
/// Reading it takes options and collects the warnings; with a Notice, that is told of the warnings too.

namespace unitshop {

/// Settings that complete a job list, or replace what a JSON file says.
struct InstanceOverrides {
    std::optional<int> machines{};                           ///< Their number.
    std::optional<Shop> shop{};                              ///< As in Instance.
    std::optional<Preemption> preemption{};                  ///< As in Instance.
    std::optional<ObjectiveType> objective{};                ///< Its type.
    std::optional<Rational> rate{};                          ///< For F5.
    std::optional<Rational> alpha{};                         ///< For F6.
    std::optional<std::vector<Rational>> coefficients{};     ///< For a polynomial.
    std::optional<std::vector<Point>> points{};              ///< For a piecewise-linear cost.
    std::optional<std::vector<std::string>> machine_names{}; ///< One for each machine.
    /// These two say what a file's numbers mean, so `generate` and `hunt` do not use them.
    std::optional<Rational> time_unit{};
    std::optional<Rational> start{}; ///< In minutes after midnight.
    /// Each as a person writes it, on the user's clock: "12:00-13:00" or "4-6". One off the grid of slots is widened.
    std::optional<std::vector<std::string>> breaks{};
    /// On the user's clock, and a whole number of operations there. `generate` and `hunt` take it in operations.
    std::optional<Rational> max_wait{};
};

/// A stream for the readers. Throws InvalidInput, with the cause, if `file` cannot be read or is past
/// limits::file_bytes.
[[nodiscard]] std::ifstream open_file(const std::filesystem::path& file);

/// A valid instance from JSON, a table of jobs (also in a workbook), or a Taillard or plain-matrix file. `name` stands
/// for the input in messages. Files and `overrides` are on the user's clock, and are restated in operations (see
/// Instance::time_unit). Takes linear time, and no memory beyond the result except for a table, whose cells are held
/// while it is read.
[[nodiscard]] Instance read_instance(std::istream& in, std::string_view name, const InstanceOverrides& overrides = {},
                                     const Notice& notice = {});
[[nodiscard]] Instance read_instance(const std::filesystem::path& file, const InstanceOverrides& overrides = {},
                                     const Notice& notice = {});
[[nodiscard]] Instance read_instance(std::istream& in, std::string_view name, const InstanceOverrides& overrides,
                                     Reading& reading);

/// A solution in JSON, or a schedule as a table, for the checker to judge: it need not be feasible. It has a schedule
/// or completion times. Takes linear time, and no memory beyond the result unless it is a table in JSON or a workbook.
[[nodiscard]] Solution read_solution(std::istream& in, std::string_view name, const Instance& instance,
                                     const Notice& notice = {});
[[nodiscard]] Solution read_solution(const std::filesystem::path& file, const Instance& instance,
                                     const Notice& notice = {});
[[nodiscard]] Solution read_solution(std::istream& in, std::string_view name, const Instance& instance,
                                     Reading& reading);

/// A vector of times as they are written: a list of numbers, a table's column "completion", or that of a solution.
[[nodiscard]] std::vector<Rational> read_times(std::istream& in, std::string_view name, Reading& reading);

// The writers throw InvalidInput if the stream fails. What they write reads back as it was, except that an irrational
// objective is rounded up, an irrational bound is rounded down, and in JSON bytes that are not UTF-8 become U+FFFD.

/// As JSON, on the user's clock.
void write_instance(std::ostream& out, const Instance& instance);
/// As JSON, on the user's clock, with its certificate.
void write_solution(std::ostream& out, const Instance& instance, const Solution& solution);
/// Names are made printable, and those that a spreadsheet would take for formulas get an apostrophe in front.
void write_schedule_csv(std::ostream& out, const Instance& instance, const Schedule& schedule, char delimiter = ',');
/// The columns job and completion, and job_name if there are names. It is for people, and is not read back.
void write_completion_csv(std::ostream& out, const Instance& instance, std::span<const Rational> completion,
                          char delimiter = ',');
/// The JSON object of `unitshop check --json`.
void write_report(std::ostream& out, const Instance& instance, const Report& report);
void write_report(std::ostream& out, const Instance& instance, const Report& report,
                  std::span<const std::string> notes);

/// Replaces `file` with what `write` produces, all at once. If anything fails, the old file stays as it was. Its
/// permissions are kept and symbolic links are followed. Devices and pipes are written directly.
void write_file(const std::filesystem::path& file, const std::function<void(std::ostream&)>& write);
/// Calls `write` with a stream to an open file descriptor, such as standard output. Unlike std::cout, it reports a
/// full disk or a closed pipe: it throws InvalidInput, with `name` and the cause.
void write_descriptor(int descriptor, std::string_view name, const std::function<void(std::ostream&)>& write);
/// Throws InvalidInput if write_file could not begin to write `file`. Changes nothing.
void require_writable(const std::filesystem::path& file);

} // namespace unitshop
