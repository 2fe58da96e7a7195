#include "io/table/summary_rows.hpp"

#include "message/text.hpp"

#include <unitshop/real.hpp>

#include <algorithm>
#include <array>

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
    constexpr auto labels = std::to_array<std::string_view>({"total", "total:", "totals", "grand total", "sum"});
    return cell.size() >= 3 && cell.size() <= 11 && cell[0] > '9' &&
           std::string_view("tgs").find(static_cast<char>(cell[0] | ' ')) != std::string_view::npos &&
           std::ranges::count(labels, text::lowercase(cell)) > 0;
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

} // namespace

void SummaryRows::suspect(std::string_view label, std::size_t job_count) {
    constexpr std::size_t most_listed = 8;
    if (suspects_.size() < most_listed) {
        suspects_.push_back({.row = last_row_, .label = std::string(label)});
    }
    group_start_ = job_count;
}

bool SummaryRows::is_labelled() const {
    for (std::size_t position = 0; position < table_->cell_count(); ++position) {
        if (label_in(table_->text(position)) == Label::summary) {
            return true;
        }
    }
    return false;
}

void SummaryRows::look(std::span<const Job> jobs) {
    last_row_ = table_->row();
    const std::string_view name = jobs.back().name;
    std::string_view label = name;
    Label kind = label_in(name);
    last_is_total_ = false;
    for (std::size_t position = 0; position < table_->cell_count(); ++position) {
        const std::string_view cell = table_->text(position);
        last_is_total_ = last_is_total_ || says_total(cell);
        // A row without a name may have its label anywhere, but "average" in a later cell may be a grade.
        if (name.empty() && kind == Label::job && !cell.empty() && (cell[0] > '9' || (cell[0] & 0x80) != 0) &&
            (position == 0 || says_total(cell))) {
            label = cell;
            kind = label_in(cell);
        }
    }
    if (kind == Label::mentions_summary) {
        const std::span<const Job> group = jobs.subspan(std::exchange(group_start_, jobs.size()));
        kind = weights_add_up(group) || due_dates_add_up(group) ? Label::summary : kind;
    }
    if (kind == Label::summary && jobs.size() > 1) {
        suspect(label, jobs.size());
    }
}

void SummaryRows::settle(std::span<const Job> jobs, bool sure) {
    if (std::ranges::count(table_->input().options().accepted, Doubt::totals) > 0) {
        return;
    }
    const bool only_last_is_unnamed =
        jobs.back().name.empty() && std::ranges::find(jobs, "", &Job::name) == jobs.end() - 1;
    const bool is_unlabelled_total = only_last_is_unnamed && weights_add_up(jobs);
    if ((last_is_total_ && jobs.size() > 1) || (is_unlabelled_total && sure)) {
        table_->fail(last_row_, fmt::format("it looks like a row of totals; add --ignore-row {}, or --accept totals "
                                            "if it is a job",
                                            last_row_.number));
    }
    // In any language. The third of 1, 2, 3 is the sum of the others by chance, so it takes four rows and two columns.
    const bool sums_both = jobs.size() >= 4 && weights_add_up(jobs) && due_dates_add_up(jobs);
    if ((is_unlabelled_total || sums_both) && (suspects_.empty() || suspects_.back().row.number != last_row_.number)) {
        suspect(jobs.back().name, jobs.size());
    }
    for (const auto& [row, label] : suspects_) {
        table_->input().warn(Doubt::totals, table_->place(row),
                             fmt::format("{} is read as a job, but seems to sum up other rows. Add --ignore-row {}, "
                                         "or --accept totals if it is a job",
                                         label.empty() ? "it" : text::quote(label), row.number));
    }
}

} // namespace unitshop::detail
