// The rows of a job list that may be no jobs.

#include "io/interpret/accounting.hpp"
#include "message/text.hpp"

#include <unitshop/real.hpp>

#include <algorithm>
#include <array>
#include <map>

namespace unitshop::detail {
namespace {

/// What spreadsheets and their users call a sum or a mean. In byte order, for a binary search.
constexpr auto summary_words = std::to_array<std::string_view>(
    {"average",     "avg",       "count",   "durchschnitt", "ergebnis", "gemiddelde", "gesamt",     "gesamtergebnis",
     "gesamtsumme", "insgesamt", "maximum", "mean",         "median",   "minimum",    "mittelwert", "moyenne",
     "overall",     "promedio",  "razem",   "soma",         "somma",    "somme",      "subtotaal",  "subtotal",
     "subtotale",   "subtotals", "sum",     "suma",         "summa",    "summary",    "summe",      "teilergebnis",
     "toplam",      "totaal",    "total",   "totale",       "totales",  "totals",     "totalt",     "zwischensumme",
     "Всего",       "Итого",     "всего",   "итого",        "合計",     "合计",       "小計",       "小计",
     "平均",        "总计",      "総計",    "합계"});
static_assert(std::ranges::is_sorted(summary_words));

/// What may stand beside one of those in a label, as in "Grand total".
constexpr std::string_view summary_fillers = "grand sub sous running all of jobs général general weight weights ";

enum class Label {
    job,
    mentions_summary, ///< "Total knee replacement", but also "Monday total".
    summary,
};

Label label_in(std::string_view cell) {
    constexpr std::size_t longest_word = 16;
    const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c & 0x80) != 0; };
    bool has_summary_word = false;
    bool has_other_word = false;
    for (const auto* next = cell.begin(); next != cell.end();) {
        const auto* const begin = std::find_if(next, cell.end(), is_letter);
        next = std::find_if_not(begin, cell.end(), is_letter);
        const std::string_view word(begin, next);
        const std::string lower = word.size() >= 2 && word.size() <= longest_word ? text::lowercase(word) : "";
        if (lower.size() > 2 && std::ranges::binary_search(summary_words, lower)) {
            has_summary_word = true;
        } else if (!word.empty()) {
            has_other_word = has_other_word || !is_listed(lower, summary_fillers);
        }
    }
    if (!has_summary_word) {
        return Label::job;
    }
    return has_other_word ? Label::mentions_summary : Label::summary;
}

bool says_total(std::string_view cell) {
    return is_listed(text::lowercase(cell), "total total: totals sum ") || text::lowercase(cell) == "grand total";
}

/// Whether `value` of the last of `jobs` is the sum of that of the others.
template <class Value> bool adds_up(std::span<const Job> jobs, Value value) {
    const Rational total = value(jobs.back());
    Sum sum;
    for (const Job& job : jobs.first(jobs.size() - 1)) {
        if (value(job) > total) {
            return false;
        }
        sum += value(job);
    }
    return sum.total() == Real(total);
}

bool weights_add_up(std::span<const Job> jobs) {
    return jobs.size() >= 3 && adds_up(jobs, [](const Job& job) { return job.weight; });
}

bool due_dates_add_up(std::span<const Job> jobs) {
    return jobs.size() >= 3 && jobs.back().due > 0 && adds_up(jobs, [](const Job& job) { return job.due.value_or(0); });
}

template <class Test> bool has_cell(const Sheet& sheet, std::size_t row, Test test) {
    for (std::size_t position = 0; position < sheet.table().headers().size(); ++position) {
        if (test(sheet[position].text(row), position)) {
            return true;
        }
    }
    return false;
}

bool has_only_name(const Sheet& sheet, std::size_t row) {
    return !has_cell(sheet, row, [&](std::string_view cell, std::size_t position) {
        return !cell.empty() && position != sheet.names();
    });
}

/// Whether `row` is near the end and has only a name, which reads like prose or stands apart below the table.
bool is_footnote(const Sheet& sheet, std::size_t row) {
    constexpr std::size_t most_notes = 8;
    if (!sheet.names() || row == 0 || sheet.rows() - row > most_notes || !has_only_name(sheet, row)) {
        return false;
    }
    const Sheet::Column& names = sheet[*sheet.names()];
    const auto is_prose = [](std::string_view name) {
        return name.starts_with('*') || name.find(':') != std::string_view::npos || std::ranges::count(name, ' ') >= 4;
    };
    // Several gaps part groups of jobs. So does one, if the list is nothing but names and several follow it.
    const std::vector<std::size_t>& gaps = sheet.rows_after_gaps();
    bool stands_apart = gaps.size() == 1 && gaps.front() > 0 && gaps.front() <= row &&
                        sheet.rows() - gaps.front() <= (sheet.table().headers().size() > 1 ? most_notes : 1);
    for (std::size_t below = stands_apart ? gaps.front() : 0; stands_apart && below < sheet.rows(); ++below) {
        stands_apart = has_only_name(sheet, below);
    }
    return stands_apart || (is_prose(names.text(row)) && !is_prose(names.text(0)));
}

/// The rows that may be no jobs, each with the reason. A row gets one at most, and the list is kept short.
class Suspects {
public:
    [[nodiscard]] bool is_full() const { return reasons_.size() == most_listed; }

    void add(std::size_t row, Doubt doubt, std::string_view why) {
        if (!is_full()) {
            reasons_.try_emplace(row, doubt, why);
        }
    }

    void warn(const Sheet& sheet, const Sheet::Column& labels) const {
        for (const auto& [index, reason] : reasons_) {
            const Table::Row row = sheet.row(index);
            const std::string_view label = labels.text(index);
            sheet.table().input().warn(
                reason.first, sheet.table().place(row),
                fmt::format("{} is read as a job, but {}. Add --ignore-row {}, or --accept {} if it is a job",
                            label.empty() ? "it" : text::quote(label), reason.second, row.number,
                            to_string(reason.first)));
        }
    }

private:
    static constexpr std::size_t most_listed = 8;

    std::map<std::size_t, std::pair<Doubt, std::string_view>> reasons_;
};

void find_totals(const Sheet& sheet, const Sheet::Column& labels, std::span<const Job> jobs, bool is_sure,
                 Suspects& suspects) {
    constexpr std::string_view why = "seems to sum up other rows";
    const std::size_t last = sheet.rows() - 1;
    const bool is_unlabelled_total = std::ranges::find(jobs, "", &Job::name) == jobs.end() - 1 && weights_add_up(jobs);
    if ((last > 0 && has_cell(sheet, last, [](std::string_view cell, std::size_t) { return says_total(cell); })) ||
        (is_unlabelled_total && is_sure)) {
        sheet.table().fail(
            sheet.row(last),
            fmt::format("it looks like a row of totals; add --ignore-row {}, or --accept totals if it is a job",
                        sheet.row(last).number));
    }
    std::size_t group_start = 0; // The first job below the last row that might be a subtotal.
    for (const Sheet::Cell& cell : labels.cells) {
        const Label label = label_in(cell.text());
        if (label == Label::job || sheet.job_of(cell.row) < group_start) {
            continue;
        }
        const std::size_t end = sheet.job_of(cell.row) + 1;
        const std::span<const Job> group = jobs.first(end).subspan(std::exchange(group_start, end));
        if (end > 1 && (label == Label::summary || weights_add_up(group) || due_dates_add_up(group))) {
            suspects.add(cell.row, Doubt::totals, why);
        }
    }
    // In any language. The third of 1, 2, 3 is the sum of the others by chance, so it takes four rows and two columns.
    if (is_unlabelled_total || (jobs.size() >= 4 && weights_add_up(jobs) && due_dates_add_up(jobs))) {
        suspects.add(last, Doubt::totals, why);
    }
}

void find_other_strays(const Sheet& sheet, const Sheet::Column& names, Suspects& suspects) {
    const std::string& header = sheet.table().headers()[*sheet.names()];
    const bool are_words = names.count(CellType::text) > names.count(CellType::date);
    auto cell = names.cells.begin();
    for (std::size_t row = 0; row < sheet.rows() && !names.cells.empty() && !suspects.is_full(); ++row) {
        const std::string_view name = cell != names.cells.end() && cell->row == row ? (cell++)->text() : "";
        if (name.empty()) {
            suspects.add(row, Doubt::rows, "has no name while others have, so it may belong to the row above");
        } else if (name == header && row > 0) {
            suspects.add(row, Doubt::rows, "repeats the header");
        } else if (are_words && std::prev(cell)->type == CellType::date && has_only_name(sheet, row)) {
            suspects.add(row, Doubt::rows, "seems to head the rows below it");
        } else if (is_footnote(sheet, row)) {
            suspects.add(row, Doubt::rows, "seems to be a note below the table");
        }
    }
}

} // namespace

std::string advice_on_row(const Sheet& sheet, std::size_t row) {
    const bool is_summary =
        has_cell(sheet, row, [](std::string_view cell, std::size_t) { return label_in(cell) == Label::summary; });
    const bool is_stray = sheet.names() && (sheet[*sheet.names()].text(row).empty() || is_footnote(sheet, row));
    return (is_summary || is_stray) && sheet.rows() > 1
               ? fmt::format("; if it is {}, add --ignore-row {}", is_summary ? "a row of totals" : "not a job",
                             sheet.row(row).number)
               : "";
}

void doubt_rows(const Sheet& sheet, std::span<const Job> jobs, bool is_sure) {
    if (sheet.table().headers().empty()) {
        return;
    }
    const Sheet::Column& labels = sheet[sheet.names().value_or(0)];
    Suspects suspects;
    if (!sheet.table().input().accepts(Doubt::totals)) {
        find_totals(sheet, labels, jobs, is_sure, suspects);
    }
    if (sheet.names()) {
        find_other_strays(sheet, labels, suspects);
    }
    suspects.warn(sheet, labels);
}

} // namespace unitshop::detail
