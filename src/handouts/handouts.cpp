// Writes the sheets as one page of HTML, for people who know nothing of unitshop. A user's text reaches the page only
// through `escaped`, and only between tags. The page's own policy forbids scripts and requests besides.

#include "gantt/text.hpp"
#include "handouts/sheets.hpp"
#include "handouts/style.hpp"
#include "io/interpret/grid.hpp"
#include "message/text.hpp"

#include <unitshop/handouts.hpp>

#include <algorithm>
#include <numeric>
#include <ostream>

namespace unitshop::detail::handouts {
namespace {

/// How many stations fit side by side on paper that is upright, and on paper that is turned.
constexpr int most_stations_upright = 4;
constexpr int most_stations_turned = 8;
constexpr std::size_t most_listed_breaks = 12;

std::string escaped(std::string_view text) {
    return gantt::Text(text, text.size() * gantt::Text::longest_escape).xml();
}

/// What is wrong with somebody's visit.
std::string_view trouble_of(const Violation& violation) {
    switch (violation.rule) {
    case Rule::unknown_job: return "is not on the list";
    case Rule::unknown_machine: return "is sent to a station that does not exist";
    case Rule::negative_start: return "is due before the day begins";
    case Rule::empty_piece: return "has a visit that does not end after it begins";
    case Rule::machine_overlap: return violation.jobs.size() > 1 ? "are at one station together" : "is there twice";
    case Rule::job_overlap: return "is in two places at once";
    case Rule::work: return "has too much time, or too little";
    case Rule::preemption: return "is interrupted";
    case Rule::release: return "has not arrived yet";
    case Rule::deadline: return "has already left";
    case Rule::unavailable: return "is away";
    case Rule::in_break: return "has a visit during a break";
    case Rule::waiting: return "waits too long";
    default: return "has a problem"; // No schedule breaks the other rules.
    }
}

class Page {
public:
    Page(std::ostream& out, const Instance& instance, const Schedule& schedule, std::string_view title)
        : out_(&out), instance_(&instance), clock_(clock_of(instance)), sheets_(sheets_of(instance, schedule)),
          violations_(schedule_violations(instance, schedule)),
          title_(escaped(text::trimmed(title).empty() ? "Timetable" : title)) {
        for (std::vector<std::string>* names : {&sheets_.people, &sheets_.stations}) {
            std::ranges::transform(*names, names->begin(), escaped);
        }
        if (violations_.empty()) {
            waits_ = waiting_times(schedule, instance.job_count());
        }
    }

    void write() const {
        *out_ << "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
              << handouts_tag << R"(>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>)" << title_
              << "</title>\n<style>" << style << R"(</style>
</head>
<body>
<nav><a href="#summary">Summary</a> <a href="#grid">Who is where</a> <a href="#slips">Slips</a>
<a href="#stations">Stations</a></nav>
)";
        write_summary();
        write_grid();
        write_slips();
        write_lists();
        *out_ << "</body>\n</html>\n";
    }

private:
    [[nodiscard]] std::string span(const Rational& from, const Rational& to) const {
        return clock_.show(from) + "–" + clock_.show(to);
    }

    /// To a tenth of a minute, or of whatever the clock counts.
    [[nodiscard]] std::string length(const Rational& operations) const {
        const Rational exact = operations * clock_.unit;
        const Rational rounded = ((exact * 10) + Rational(1, 2)).floor() / 10;
        return (rounded == exact ? "" : "about ") + text::decimal(rounded, 1).value() + (clock_.start ? " min" : "");
    }

    /// Slips are cut apart and sheets go their own ways, so each has the title, and says if it is not to be trusted.
    [[nodiscard]] std::string small_title() const {
        return fmt::format("<p class=\"title\">{}</p>{}", title_,
                           violations_.empty() ? "" : "<p class=\"draft\">Draft: this plan has problems</p>");
    }

    [[nodiscard]] std::string sentence_on(const Violation& violation) const {
        std::string who;
        for (const int job : violation.jobs) {
            const bool is_known = job >= 0 && job < instance_->job_count();
            who += fmt::format("{}<bdi>{}</bdi>", who.empty() ? "" : " and ",
                               is_known ? sheets_.people[job] : fmt::format("Person {}", std::int64_t{job} + 1));
        }
        std::string where;
        if (violation.machine && *violation.machine >= 0 && *violation.machine < instance_->machines) {
            where = "<bdi>" + sheets_.stations[*violation.machine] + "</bdi>";
        }
        if (violation.from && violation.to) {
            where += (where.empty() ? "" : ", ") + span(*violation.from, *violation.to);
        }
        return fmt::format("{} {}{}.", who.empty() ? "Somebody" : who, trouble_of(violation),
                           where.empty() ? "" : ": " + where);
    }

    void write_problems() const {
        *out_ << "<div class=\"problems\"><p class=\"draft\">Do not hand this plan out yet.</p>\n<ul>\n";
        for (const Violation& violation : violations_) {
            *out_ << "<li>" << sentence_on(violation) << "</li>\n";
        }
        *out_ << (violations_.size() >= max_violations ? "<li>There may be more.</li>\n" : "") << "</ul></div>\n";
    }

    void write_facts() const {
        const auto fact = [&](std::string_view term, const std::string& value) {
            *out_ << (value.empty() ? "" : fmt::format("<dt>{}</dt><dd>{}</dd>\n", term, value));
        };
        std::string stations;
        for (const std::string& station : sheets_.stations) {
            stations += (stations.empty() ? "<bdi>" : " · <bdi>") + station + "</bdi>";
        }
        std::string breaks;
        std::size_t break_count = 0;
        for (const GridRow& row : sheets_.grid) {
            if (row.is_break && ++break_count <= most_listed_breaks) {
                breaks += (breaks.empty() ? "" : ", ") + span(row.from, row.to);
            }
        }
        *out_ << "<dl>\n";
        fact("Time", sheets_.grid.empty() ? "" : span(sheets_.grid.front().from, sheets_.grid.back().to));
        fact(break_count == 1 ? "Break" : "Breaks", breaks + (break_count > most_listed_breaks ? " and more" : ""));
        fact("People", std::to_string(sheets_.people.size()));
        fact("Stations", stations);
        if (!waits_.empty()) {
            const Rational longest = std::ranges::max(waits_);
            const Rational mean = std::accumulate(waits_.begin(), waits_.end(), Rational()) / instance_->job_count();
            fact("Waiting", longest == 0 ? "Nobody waits between visits."
                                         : fmt::format("{} at most, and {} on average, between visits", length(longest),
                                                       length(mean)));
        }
        *out_ << "</dl>\n";
    }

    void write_summary() const {
        *out_ << "<section id=\"summary\">\n<h1>" << title_ << "</h1>\n";
        if (!violations_.empty()) {
            write_problems();
        }
        write_facts();
        *out_ << "<table class=\"people\">\n<thead><tr><th>Name</th><th>Begins</th><th>Finishes</th>"
              << (waits_.empty() ? "" : "<th>Waits</th>") << "</tr></thead>\n<tbody>\n";
        for (std::size_t person = 0; person < sheets_.people.size(); ++person) {
            const std::vector<Entry>& slip = sheets_.slips[person];
            *out_ << fmt::format("<tr><td>{}</td><td>{}</td><td>{}</td>", sheets_.people[person],
                                 slip.empty() ? "" : clock_.show(slip.front().from),
                                 slip.empty() ? "" : clock_.show(std::ranges::max(slip, {}, &Entry::to).to));
            if (!waits_.empty()) {
                const Rational& wait = waits_[person];
                *out_ << "<td>" << (wait == 0 ? "–" : length(wait)) << "</td>";
            }
            *out_ << "</tr>\n";
        }
        *out_ << "</tbody>\n</table>\n</section>\n";
    }

    [[nodiscard]] std::string cell_of(std::span<const int> people) const {
        if (people.size() <= 1) {
            return "<td>" + (people.empty() ? "" : sheets_.people[people.front()]) + "</td>";
        }
        std::string cell = "<td class=\"clash\">";
        for (const int person : people) {
            cell += "<p>" + sheets_.people[person] + "</p>";
        }
        return cell + "</td>";
    }

    /// This table must be XML too, since io/table/web_page.cpp parses it.
    void write_grid_of(int first, int count) const {
        *out_ << grid_tag << ">\n<thead><tr><th class=\"time\">Time</th>";
        for (const std::string& station : std::span(sheets_.stations).subspan(first, count)) {
            *out_ << "<th>" << station << "</th>";
        }
        *out_ << "</tr></thead>\n<tbody>\n";
        for (const GridRow& row : sheets_.grid) {
            *out_ << (row.is_break ? "<tr class=\"break\"><th>" : "<tr><th>") << span(row.from, row.to) << "</th>";
            if (row.is_break) {
                *out_ << fmt::format("<td colspan=\"{}\">{}</td>", count, break_in_grid);
            }
            for (int station = first; station < first + count && !row.is_break; ++station) {
                *out_ << cell_of(row.people[station]);
            }
            *out_ << "</tr>\n";
        }
        *out_ << "</tbody>\n</table>\n";
    }

    /// Many stations are shared evenly among several tables. The first is the widest, as its header is the one read.
    void write_grid() const {
        const int stations = instance_->machines;
        *out_ << "<section id=\"grid\"" << (stations > most_stations_upright ? " class=\"wide\"" : "") << ">\n"
              << small_title() << "<h2>Who is where</h2>\n";
        int first = 0;
        for (int tables = ((stations - 1) / most_stations_turned) + 1; tables > 0; --tables) {
            const int count = ((stations - first - 1) / tables) + 1;
            write_grid_of(first, count);
            first += count;
        }
        *out_ << "</section>\n";
    }

    /// `others` are the names for Entry::other, and `more` the cells that end each row.
    void write_entries(std::span<const Entry> entries, std::span<const std::string> others,
                       std::string_view more) const {
        *out_ << "<tbody>\n";
        for (const Entry& entry : entries) {
            std::string_view opening = "<tr class=\"gap\">";
            std::string_view words = entry.kind == Entry::Kind::away ? "Away" : "Free";
            if (entry.kind == Entry::Kind::visit) {
                opening = "<tr>";
                words = others[entry.other];
            } else if (entry.kind == Entry::Kind::in_break) {
                opening = "<tr class=\"break\">";
                words = break_in_grid;
            }
            *out_ << fmt::format("{}<th>{}</th><td>{}</td>{}</tr>\n", opening, span(entry.from, entry.to), words, more);
        }
        *out_ << "</tbody>\n";
    }

    void write_slips() const {
        *out_ << "<section id=\"slips\" class=\"slips\">\n";
        for (std::size_t person = 0; person < sheets_.people.size(); ++person) {
            *out_ << "<article class=\"slip\">" << small_title() << "<h3>" << sheets_.people[person]
                  << "</h3>\n<table>\n";
            write_entries(sheets_.slips[person], sheets_.stations, "");
            *out_ << "</table></article>\n";
        }
        *out_ << "</section>\n";
    }

    void write_lists() const {
        for (std::size_t station = 0; station < sheets_.stations.size(); ++station) {
            *out_ << (station == 0 ? "<section id=\"stations\">" : "<section>")
                  << "\n<table class=\"list\">\n<thead><tr><td colspan=\"3\">" << small_title() << "<h2>"
                  << sheets_.stations[station] << "</h2></td></tr>\n"
                  << "<tr><th class=\"time\">Time</th><th>Who</th><th class=\"notes\">Notes</th></tr></thead>\n";
            write_entries(sheets_.lists[station], sheets_.people, "<td></td>");
            *out_ << "</table>\n</section>\n";
        }
    }

    std::ostream* out_;
    const Instance* instance_;
    UserClock clock_;
    Sheets sheets_; // Its names are escaped.
    std::vector<Violation> violations_;
    std::vector<Rational> waits_; // By person. None if the plan is broken.
    std::string title_;
};

} // namespace
} // namespace unitshop::detail::handouts

void unitshop::write_handouts(std::ostream& out, const Instance& instance, const Schedule& schedule,
                              const HandoutOptions& options) {
    validate(instance);
    detail::handouts::Page(out, instance, schedule, options.title).write();
}
