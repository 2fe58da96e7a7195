#include "sheets.hpp"

#include "files.hpp"
#include "terminal.hpp"

#include <unitshop/handouts.hpp>

namespace unitshop::cli {

std::vector<Option> sheet_options(std::string chart_help) {
    return {
        {"--gantt", "FILE.svg", std::move(chart_help)},
        {"--handouts", "FILE.html", "Write pages to print: a grid, a slip for each person, a sheet for each station"},
        {"--title", "TEXT", "The heading of the hand-outs and the chart"}};
}

void require_sheets_possible(const Arguments& arguments, const Instance& instance) {
    if (arguments.has("--title") && !arguments.has("--handouts") && !arguments.has("--gantt")) {
        refuse("--title heads the hand-outs and the chart, so it needs --handouts or --gantt");
    }
    // A visit fills a cell of the grid, and two each on a slip and on a station's sheet.
    constexpr int cells_of_visit = 5;
    const std::int64_t visits =
        std::int64_t{instance.job_count()} * (instance.shop == Shop::open ? instance.machines : 1);
    if (arguments.has("--handouts") && visits * cells_of_visit > max_handout_cells) {
        refuse("--handouts: {} visits would fill more cells than the limit of {}", visits, max_handout_cells);
    }
}

void save_sheets(const Arguments& arguments, const Instance& instance, const Schedule& schedule,
                 const std::function<void(std::ostream&, std::string_view)>& draw) {
    const std::string title = arguments.text("--title").value_or("");
    if (const auto chart = arguments.text("--gantt")) {
        save(*chart, [&](std::ostream& out) { draw(out, title); });
    }
    if (const auto page = arguments.text("--handouts")) {
        save(*page, [&](std::ostream& out) { write_handouts(out, instance, schedule, {.title = title}); });
    }
}

void note_sheets_not_written(const Arguments& arguments, std::string_view why) {
    for (const auto& [key, noun] : {std::pair{"--gantt", "the chart"}, std::pair{"--handouts", "the page"}}) {
        if (const auto path = arguments.text(key)) {
            note(fmt::format("{} is not written, since {}", path == "-" ? noun : text::printable(*path), why));
        }
    }
}

} // namespace unitshop::cli
