// Job lists in CSV.

#include "io/table/table.hpp"
#include "io/formats.hpp"
#include "message/text.hpp"

#include <unitshop/real.hpp>

#include <algorithm>
#include <unordered_map>

namespace unitshop::detail {
namespace {

enum : std::size_t { name_column, weight_column, due_column, job_name_column };

constexpr auto job_list_columns = std::to_array<Column>({{.name = "name", .synonym = "job", .affects_result = false},
                                                         {.name = "weight"},
                                                         {.name = "due", .synonym = "due date"},
                                                         {.name = "job name", .affects_result = false}});

void refuse_repeated_names(const Table& table, std::size_t column, const std::vector<Job>& jobs,
                           const std::vector<Table::Row>& rows) {
    std::unordered_map<std::string_view, std::size_t> first_with(jobs.size());
    for (std::size_t j = 0; j < jobs.size(); ++j) {
        const auto [first, is_new] = first_with.emplace(jobs[j].name, j);
        if (!is_new && !jobs[j].name.empty()) {
            table.fail(rows[j], column,
                       fmt::format("the name {} is repeated from cell {}; give each job its own",
                                   text::quote(jobs[j].name), table.address(rows[first->second], column)));
        }
    }
}

/// Whether the last of several jobs is the only one without a name, and weighs as much as all the others.
bool ends_in_unlabelled_total(const std::vector<Job>& jobs) {
    if (jobs.size() < 3 || std::ranges::find(jobs, "", &Job::name) != jobs.end() - 1) {
        return false;
    }
    Sum weights;
    for (const Job& job : jobs) {
        weights += job.weight;
    }
    return weights.total() == Real(jobs.back().weight * 2);
}

} // namespace

std::optional<Draft> read_job_list(Input& input, bool needs_due_dates) {
    const std::optional<Layout> layout = find_layout(input.ahead(), job_list_columns);
    if (!layout) {
        return std::nullopt;
    }
    Table table(input, *layout, job_list_columns, limits::digits);
    if (needs_due_dates && !table.has(due_column)) {
        table.fail(table.row(), "the objective needs a \"due\" column");
    }
    const std::size_t names = table.has(job_name_column) ? job_name_column : name_column;
    Draft draft;
    std::vector<Job>& jobs = draft.instance.jobs;
    std::vector<Table::Row> rows;
    Table::Row last = table.row();
    bool ends_in_total = false;
    while (table.next()) {
        if (jobs.size() == limits::jobs) {
            table.fail(table.row(), fmt::format("there are more jobs than the limit of {}", limits::jobs));
        }
        Job& job = add_job(draft.instance);
        last = table.row();
        ends_in_total = table.is_labelled_total();
        if (table.has(names)) {
            job.name = table.text(names);
            rows.push_back(last);
        }
        if (table.has(weight_column)) {
            Rational value = table.number(weight_column);
            job.weight = table.located(weight_column, [&] { return weight_from(std::move(value)); });
        }
        if (needs_due_dates || !table.text(due_column).empty()) {
            job.due = table.number(due_column);
        }
    }
    if (jobs.empty()) {
        table.fail(last, "there are no jobs below the header");
    }
    if ((ends_in_total && jobs.size() > 1) || ends_in_unlabelled_total(jobs)) {
        table.fail(last, "it looks like a row of totals; remove it, or give the job another name");
    }
    if (table.has(names)) {
        refuse_repeated_names(table, names, jobs, rows);
    }
    return draft;
}

} // namespace unitshop::detail
