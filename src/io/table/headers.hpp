#pragma once

// What headers mean. headers.cpp has the one table of all the words that are known.

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace unitshop::detail {

/// A header without its case and punctuation. "ReleaseDate (min)" is the example.
struct Header {
    std::string phrase;             ///< "releasedate_min"
    std::string key;                ///< "releasedatemin"
    std::vector<std::string> words; ///< "release", "date" and "min". Digits are no words.
};
[[nodiscard]] Header normalised(std::string_view text);

/// Whether `word` is in `list`, which has a space after each word.
[[nodiscard]] bool is_listed(std::string_view word, std::string_view list);

/// The keys with which the header of a grid, which has a row for each time, may begin.
inline constexpr std::string_view first_headers_of_grids = "time when from start ";

/// These are bits, since a header may serve several kinds.
enum TableKind : unsigned { no_table = 0, of_jobs = 1, of_pieces = 2, of_starts = 4, of_times = 8 };

// clang-format off
enum class Meaning {
    unknown,
    name, weight, due,
    release, deadline, unavailable, available, unavailable_from, unavailable_to,
    job, job_number, job_name, machine, machine_number, machine_name, start, end, duration, done, work, completion,
    // No table reads these.
    remark, copies, order, identifier, label, person, group, day,
};
// clang-format on

[[nodiscard]] constexpr bool is_availability(Meaning meaning) {
    return meaning >= Meaning::release && meaning <= Meaning::unavailable_to;
}

[[nodiscard]] constexpr bool wants_intervals(Meaning meaning) {
    return meaning == Meaning::unavailable || meaning == Meaning::available;
}

/// The words for one meaning. Each list has a space after each item.
struct Heading {
    /// What to do with an unknown header while no column has this meaning.
    enum class Guard {
        none,
        slips,   ///< Refuse one that seems a slip for the name, such as "machnie".
        phrases, ///< Refuse also one that holds the name, such as "Weight (kg)": ignoring it would change the answer.
    };
    Meaning meaning;
    unsigned tables = no_table;
    std::string_view names{};   ///< Phrases that are sure to mean it, the best first. --column takes them too.
    std::string_view aliases{}; ///< Keys that probably do, the best first.
    std::string_view hints{};   ///< Words that suggest it, in the header of a column that is not read.
    Guard guard = Guard::none;

    [[nodiscard]] std::string_view name() const { return names.substr(0, names.find(' ')); }
};
[[nodiscard]] std::span<const Heading> headings();
[[nodiscard]] const Heading& heading_of(Meaning meaning);

/// What a header means in one kind of table, and how surely. The lesser of two is the surer.
struct Match {
    enum class Basis { chosen, name, alias };
    Basis basis = Basis::alias;
    std::size_t rank = 0;
    Meaning meaning = Meaning::unknown;

    friend auto operator<=>(const Match&, const Match&) = default;
};
[[nodiscard]] Match match_of(const Header& header, TableKind kind);
/// Whether `header` may be a slip for the heading's name.
[[nodiscard]] bool is_slip_for(const Header& header, const Heading& heading);

/// Whether one of the header's words is a hint for `meaning`.
[[nodiscard]] bool hints_at(const Header& header, Meaning meaning);
/// The first meaning in the table that it hints at.
[[nodiscard]] Meaning hint_of(const Header& header);
/// Whether it says whose row each is, as "Student", "Team #" and "Patient name" do.
[[nodiscard]] bool may_head_names(const Header& header);

/// Headers that take their sense from a neighbour, or from what stands above them.
enum class Relative { beginning, end, bare_from_or_to, leaving, returning };
[[nodiscard]] bool is_relative(const Header& header, Relative kind);

} // namespace unitshop::detail
