#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

/// @file
/// How files that people made are read, and what the readers have to say about them. docs/formats.md lists the
/// warnings.

namespace unitshop {

/// Told, in a sentence that names the file, of what a reader assumed or left out, such as a column that it ignored.
using Notice = std::function<void(const std::string&)>;

/// Why a file that can be read may still not mean what it is read as.
enum class Doubt {
    columns,   ///< A column that seems to matter is not used.
    dates,     ///< A due date such as 3/14 is read as a fraction.
    totals,    ///< A row such as "Subtotal" is read as a job.
    units,     ///< The due dates do not fit the length of an operation, or the start.
    repeats,   ///< Two machines have one name, or two jobs one ID.
    numbering, ///< A schedule seems to count from 0, or its numbers are names too.
    rounding,  ///< A number such as 0.9999999996 is very near a simpler one.
    rows,      ///< A row such as a footnote is read as a job, or the header or the sheet may be another.
    grid,      ///< A time between two slot boundaries is rounded, which may rule out a better plan.
};

/// `{"weight", "Priority"}` reads the weights from the column headed Priority.
struct ColumnChoice {
    std::string meaning{}; ///< What the column holds, such as "weight" or "due".
    std::string header{};  ///< The text at the head of the column.
};

/// What the user says about a file, to settle what a reader would have to guess.
struct ReadOptions {
    std::vector<ColumnChoice> columns{}; ///< Where a header is none of the usual ones.
    /// By header, or by letter if the column has none.
    std::vector<std::string> ignored_columns{};
    /// Of a job list, numbered as a spreadsheet numbers them.
    std::vector<std::int64_t> ignored_rows{};
    /// The numbers of jobs and machines in a schedule count from 0.
    bool from_zero = false;
    /// Replaces a solution's decimals that are within 10⁻⁶ of a simple number by that number, and adds a note.
    bool snap = false;
    /// The file means what it is read as, so these get no warning.
    std::vector<Doubt> accepted{};
    /// Throws InvalidInput in place of any other warning.
    bool strict = false;
    /// For what does not put the answer in doubt, such as an ignored column of comments.
    Notice notice{};
    /// The sheet to read from the first workbook, from the second, and so on. The others' are found by their headers.
    std::vector<std::string> sheets{};
};

/// The reading of an instance and perhaps of a solution to it. Give the same one to each reader.
struct Reading {
    ReadOptions options{}; ///< For every file of this reading.
    /// The warnings, and what was snapped or rounded: sentences that belong in the report. Each names the place and the
    /// remedy.
    std::vector<std::string> notes{};
    /// The headers in `options` that some file had.
    std::vector<std::string> found_headers{};
    /// The sheet that was read from each workbook.
    std::vector<std::string> sheets_read{};
};

/// To call after the last file. Throws InvalidInput if the options name a column or a sheet that no file had.
void require_columns_found(const Reading& reading);

/// The name that `--accept` takes.
[[nodiscard]] std::string_view to_string(Doubt doubt);
/// The doubt with this name. Throws InvalidInput for an unknown one.
[[nodiscard]] Doubt parse_doubt(std::string_view name);

} // namespace unitshop
