#pragma once

// Which column of a table means what.

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace unitshop::detail {

class Table;

/// A column that a reader looks for. It takes the one that the options choose, or else the first of these that is
/// there.
struct Column {
    std::string_view name;
    std::string_view synonym{};
    /// Other headers for it, as header_key gives them, with a space after each.
    std::string_view aliases{};
    /// Columns with one subject stand in for each other, so no alias is tried if one of them is there by its name.
    std::string_view subject{};
    /// What to do with an unknown header while this column is missing.
    enum class Guard {
        none,
        slips,   ///< Refuse one that seems a slip for the name, such as "wieght".
        phrases, ///< Refuse also one that holds the name, such as "Weight (kg)": ignoring it would change the answer.
    } guard = Guard::slips;
};

/// A header in lower case, with spaces for underscores and hyphens.
[[nodiscard]] std::string plain_header(std::string_view cell);
/// Only its letters and digits, so that "DueDate", "due_date" and "**Due date**" are alike. "#" counts as "no".
[[nodiscard]] std::string header_key(std::string_view cell);
/// "ReleaseDate (min)" has the words release, date and min. Some may be empty.
[[nodiscard]] std::vector<std::string> words_of(std::string_view header);
/// Whether `word` is in `list`, which has a space after each word.
[[nodiscard]] bool is_listed(std::string_view word, std::string_view list);
/// Whether `header` is any of the column's spellings.
[[nodiscard]] bool can_head(std::string_view header, const Column& column);
/// `header` as a word of a command line, for a message that suggests a flag.
[[nodiscard]] std::string as_argument(std::string_view header);

/// The positions, in a table, of a list of columns. These are referred to by their index in the list.
class ColumnMap {
public:
    /// Leaves out the positions `taken` and the columns that the options dismiss, and notes the others that are unused.
    ColumnMap(const Table& table, std::span<const Column> columns, std::span<const std::size_t> taken = {});

    [[nodiscard]] std::optional<std::size_t> operator[](std::size_t column) const { return position_[column]; }
    /// Whether it was found by an alias, which is less sure than its name.
    [[nodiscard]] bool is_by_alias(std::size_t column) const { return by_alias_[column]; }
    [[nodiscard]] const std::vector<std::size_t>& unused() const { return unused_; }

private:
    void follow_options();
    [[nodiscard]] bool is_settled(std::size_t column) const;
    void match_names(std::size_t column);
    void match_aliases(std::size_t column);
    void refuse_if_misspelt(std::size_t position) const;
    void take(std::size_t column, std::size_t position);

    const Table* table_;
    std::span<const Column> columns_;
    std::vector<std::optional<std::size_t>> position_;
    std::vector<bool> by_alias_;
    std::vector<std::string_view> chosen_subjects_; // The options have said which column stands for these.
    std::vector<std::size_t> unused_;
};

} // namespace unitshop::detail
