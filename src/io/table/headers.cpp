#include "io/table/headers.hpp"

#include "message/text.hpp"

#include <algorithm>
#include <array>

namespace unitshop::detail {
namespace {

constexpr auto slips = Heading::Guard::slips;
constexpr auto phrases = Heading::Guard::phrases;

// Hints are tried in this order, so "release notes" are remarks and "machine id" is about machines.
// clang-format off
constexpr auto all_headings = std::to_array<Heading>({
    // Meaning, tables, names, aliases, hints, guard.
    {Meaning::remark, no_table, "", "",
     "note notes comment comments remark remarks description created updated modified timestamp submitted "
     "registered "},
    {Meaning::name, of_jobs, "job_name name job ",
     "name job jobname jobtitle taskname task activity names jobid id jobno jobnumber jobnum jobnr jobcode taskid "
     "taskno orderid orderno ordernumber j teamname team teams patient candidate participant "},
    {Meaning::weight, of_jobs, "weight ", "weight weights weighting jobweight wt wgt w wj wi ",
     "priority priorities prio pri importance urgency severity acuity penalty cost costs value profit revenue score "
     "rank factor weight weights weighted gewicht gewichtung priorität poids priorité peso prioridad ", phrases},
    {Meaning::due, of_jobs, "due due_date ", "due duedate duedates duetime dueat dueby dues dd d dj di ", "", phrases},
    {Meaning::unavailable, of_jobs, "unavailable ",
     "unavailable unavailability notavailable absent absence absences away busy blocked ",
     "unavailable unavailability absent absence absences away busy blocked break breaks lunch abwesend "},
    {Meaning::release, of_jobs, "release ",
     "release releases released arrival arrivals arrive arrives arriving ready readyfrom earliest earlieststart "
     "earliestbegin availablefrom availableat presentfrom notbefore from r rj ri ",
     "release released arrival arrivals arrive arrives ready earliest available availability start r rj ankunft "},
    {Meaning::deadline, of_jobs, "deadline ",
     "deadline deadlines harddeadline leave leaves leaving leaveby leavesby mustleave mustleaveby departure departures "
     "depart departs latest latestend latestfinish latestcompletion availableuntil availabletill availableto "
     "presentuntil presentto notafter cutoff until till to ",
     "deadline deadlines latest cutoff leave leaves departure frist "},
    {Meaning::available, of_jobs, "available ", "available availability present "},
    // A word for an absence and one for a beginning or an end, as in "Away from", head these two as well.
    {Meaning::unavailable_from, of_jobs, "unavailable_from "},
    {Meaning::unavailable_to, of_jobs, "unavailable_to ", "returns return back "},

    {Meaning::job, of_pieces | of_starts, "job ",
     "job jobid task taskid activity id jobno jobnr taskno orderid orderno j ", "", slips},
    {Meaning::job_number, of_pieces | of_starts, "job_number ", "jobnumber jobnum jobindex ", "", slips},
    {Meaning::job_name, of_pieces | of_starts, "job_name name ", "jobname taskname name ", "", slips},
    {Meaning::start, of_pieces, "start start_time ",
     "start starttime starts startat started begin begins begintime from ", "", phrases},
    {Meaning::end, of_pieces, "end end_time ",
     "end endtime ends endat finish finishtime finishes finished stop stoptime until to ", "", phrases},
    {Meaning::duration, of_pieces, "duration ", "length processingtime ",
     "duration durations processing proc length minutes mins hours time times setup effort runtime dauer p pj pij "},
    {Meaning::done, of_starts, "done ", "completion completiontime completed c cj "},
    {Meaning::work, of_starts, "work "},
    {Meaning::completion, of_times, "completion completion_time ",
     "completiontime completions done time times deadline end finish c cj ", "", phrases},

    {Meaning::copies, no_table, "", "", "quantity qty copies repeats anzahl menge "},
    {Meaning::order, no_table, "", "",
     "predecessor predecessors successor successors precedence after before depends dependency dependencies "
     "prerequisite "},
    {Meaning::machine, of_pieces, "machine ",
     "machine machineid resource resourceid station workstation workcenter workcentre processor machineno machinenr m ",
     "machine machines station stations resource resources route routing needs skip skips ", slips},
    {Meaning::machine_number, of_pieces, "machine_number ", "machinenumber machinenum machineindex ", "", slips},
    {Meaning::machine_name, of_pieces, "machine_name ", "machinename resourcename stationname ", "", slips},
    {Meaning::identifier, no_table, "", "", "id job j no nr number index "},
    {Meaning::label, no_table, "", "",
     "code ref reference row unnamed room floor phone tel mobile email zip postcode year age birth birthday born dob "
     "order colour color category type "},
    {Meaning::person, no_table, "", "",
     "name surname forename lastname firstname fullname person people student students pupil pupils teacher parent child "
     "applicant candidate participant patient visitor guest employee staff member player athlete attendee volunteer "
     "recruit interviewee who "},
    {Meaning::group, no_table, "", "", "team class group family customer client company school club squad "},
    {Meaning::day, no_table, "", "", "date day weekday datum "},
});
// clang-format on

/// By Relative.
constexpr auto relative_headers =
    std::to_array<std::string_view>({"from start starts begin begins ", "to until till end ends ", "from to ",
                                     "leave leaves leaving departure depart departs ", "returns return back "});
/// They add nothing to a header such as "Arrival time (min)". Hours and days are not among them, as they are other
/// units.
constexpr std::string_view idle_words = "time times date dates at between min mins minute minutes hh mm job team ";

/// Where `word` stands in `list`, or npos.
std::size_t rank_in(std::string_view word, std::string_view list) {
    std::size_t at = word.empty() ? std::string_view::npos : list.find(word);
    while (at != std::string_view::npos &&
           ((at > 0 && list[at - 1] != ' ') || list.substr(at + word.size(), 1) != " ")) {
        at = list.find(word, at + 1);
    }
    return at;
}

/// The header's words run together, without those in `left_out`. "Away 2" is "away".
std::string joined_words(const Header& header, std::string_view left_out) {
    std::string key;
    for (const std::string& word : header.words) {
        key += is_listed(word, left_out) ? "" : word;
    }
    return key;
}

Meaning availability_of(std::string_view key) {
    for (const Heading& heading : all_headings) {
        if (is_availability(heading.meaning) && is_listed(key, heading.aliases)) {
            return heading.meaning;
        }
    }
    const std::string_view absences = heading_of(Meaning::unavailable).aliases;
    for (std::size_t length = 1; length < key.size(); ++length) {
        for (const Relative side : {Relative::beginning, Relative::end}) {
            if (is_listed(key.substr(length), relative_headers[static_cast<std::size_t>(side)]) &&
                is_listed(key.substr(0, length), absences)) {
                return side == Relative::beginning ? Meaning::unavailable_from : Meaning::unavailable_to;
            }
        }
    }
    return Meaning::unknown;
}

} // namespace

Header normalised(std::string_view text) {
    constexpr std::size_t longest_with_words = 60;
    const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
    const auto is_lower = [](char c) { return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80; };
    text = text::trimmed(text);
    const std::string spelled = std::string(text) + (text.ends_with('#') ? "no" : "");
    Header header;
    char before = ' ';
    for (std::size_t i = 0; i < spelled.size(); ++i) {
        const bool is_wide_space = spelled.compare(i, 2, "\u00A0") == 0;
        const char c = is_wide_space ? ' ' : spelled[i];
        const bool is_letter = is_upper(c) || is_lower(c);
        i += is_wide_space ? 1 : 0;
        if (!is_letter && (c < '0' || c > '9')) {
            before = ' ';
            continue;
        }
        const char lower = is_upper(c) ? static_cast<char>(c - 'A' + 'a') : c;
        header.phrase += before == ' ' && !header.key.empty() ? std::string{'_', lower} : std::string{lower};
        header.key += lower;
        if (is_letter && i < longest_with_words) {
            if (is_lower(before) ? is_upper(c) : !is_upper(before)) {
                header.words.emplace_back();
            }
            header.words.back() += lower;
        }
        before = c;
    }
    return header;
}

bool is_listed(std::string_view word, std::string_view list) {
    return rank_in(word, list) != std::string_view::npos;
}

std::span<const Heading> headings() {
    return all_headings;
}

const Heading& heading_of(Meaning meaning) {
    return *std::ranges::find(all_headings, meaning, &Heading::meaning);
}

Match match_of(const Header& header, TableKind kind) {
    for (const Heading& heading : all_headings) {
        if ((heading.tables & kind) == 0 || is_availability(heading.meaning)) {
            continue;
        }
        if (is_listed(header.phrase, heading.names)) {
            return {Match::Basis::name, rank_in(header.phrase, heading.names), heading.meaning};
        }
        if (is_listed(header.key, heading.aliases)) {
            return {Match::Basis::alias, rank_in(header.key, heading.aliases), heading.meaning};
        }
    }
    // "R1" and "R2" are more likely rounds or rooms than releases.
    const std::string plain = joined_words(header, idle_words);
    if (kind != of_jobs || (plain == "r" && header.key != "r")) {
        return {};
    }
    const Meaning in_full = availability_of(joined_words(header, ""));
    return {.meaning = in_full != Meaning::unknown ? in_full : availability_of(plain)};
}

bool is_slip_for(const Header& header, const Heading& heading) {
    const std::string_view name = heading.name();
    return header.phrase.size() > 1 && text::nearest_word(header.phrase, {&name, 1});
}

bool hints_at(const Header& header, Meaning meaning) {
    const Heading& heading = heading_of(meaning);
    // A slip such as "relase" counts as the word that was meant.
    constexpr auto often_mistyped =
        std::to_array<std::string_view>({"release", "arrival", "deadline", "available", "unavailable"});
    return std::ranges::any_of(header.words, [&](const std::string& word) { return is_listed(word, heading.hints); }) ||
           (is_availability(meaning) &&
            is_listed(text::nearest_word(header.phrase, often_mistyped).value_or(""), heading.hints));
}

Meaning hint_of(const Header& header) {
    const auto* const found =
        std::ranges::find_if(all_headings, [&](const Heading& heading) { return hints_at(header, heading.meaning); });
    return found == all_headings.end() ? Meaning::unknown : found->meaning;
}

bool may_head_names(const Header& header) {
    const auto says_who = [](const std::string& word) {
        return is_listed(word, heading_of(Meaning::person).hints) || is_listed(word, heading_of(Meaning::group).hints);
    };
    const auto fits = [&](const std::string& word) {
        return says_who(word) || is_listed(word, heading_of(Meaning::identifier).hints);
    };
    return std::ranges::any_of(header.words, says_who) &&
           (header.words.back() == "name" || std::ranges::all_of(header.words, fits));
}

bool is_relative(const Header& header, Relative kind) {
    return is_listed(joined_words(header, idle_words), relative_headers[static_cast<std::size_t>(kind)]);
}

} // namespace unitshop::detail
