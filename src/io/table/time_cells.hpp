#pragma once

#include "io/slots.hpp"
#include "io/table/numbers.hpp"
#include "io/table/time_headers.hpp"

#include <unitshop/io.hpp>

#include <algorithm>

namespace unitshop::detail {

/// Reads the releases, deadlines and absences of a job list.
///
/// A header does not prove what its column holds: "Ready" may hold yes and no, and "Deadline" dates. So a column in
/// which no cell looks like a time is left out, with a warning. Once one cell does, every cell must be right.
class TimeCells {
public:
    /// `others` are the job list's other columns. `numbers` is shared with them, since a file has one decimal mark.
    TimeCells(const Table& table, std::span<const Column> others, CellNumbers& numbers,
              const InstanceOverrides& overrides);

    /// Of all the columns that it reads.
    [[nodiscard]] std::vector<std::size_t> positions() const;
    /// Reads the table's current row.
    void read(Job& job);
    /// To call after the last row. Says how the columns were taken, and returns the flags that would leave them out.
    [[nodiscard]] std::string settle(std::span<Job> jobs) const;

private:
    struct Source : TimeColumn {
        bool holds_times = false;
        std::string complaint{}; ///< About its first cell that does not look like a time.

        [[nodiscard]] std::size_t leftmost() const { return std::min(position, partner.value_or(position)); }
    };

    [[nodiscard]] bool is_to_be_read(Source& source);
    void require_no_rival(const Source& source) const;
    void read_cell(const Source& source, Job& job, std::vector<TimeInterval>& presences);
    [[nodiscard]] TimeInterval interval_in(std::size_t position, std::string_view interval);
    [[nodiscard]] StatedTime time_in(std::size_t position);
    [[nodiscard]] Rational number_in(std::size_t position, std::string_view digits);
    void doubt_numbers() const;
    [[nodiscard]] std::string flags_to_ignore(const Source& source) const;

    const Table* table_;
    CellNumbers* numbers_;
    UserClock clock_;
    std::vector<Source> sources_; // From left to right.

    /// With a start, a plain number counts minutes, which someone who wrote 10 or 930 may not have meant.
    struct PlainNumber {
        std::string place;
        Rational minutes;
    };
    std::optional<PlainNumber> first_number_;
    bool numbers_look_like_clock_times_ = true;
    bool has_time_of_day_ = false;
};

} // namespace unitshop::detail
