#include "support/property.hpp"

#include <unitshop/handouts.hpp>
#include <unitshop/io.hpp>

#include <gmock/gmock.h>

#include <climits>
#include <regex>
#include <sstream>

namespace unitshop::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

std::string page_of(const Instance& instance, const Schedule& schedule, const std::string& title = "") {
    std::ostringstream out;
    write_handouts(out, instance, schedule, {.title = title});
    return out.str();
}

Schedule read_back(const std::string& text, const Instance& instance) {
    std::istringstream in(text);
    return read_solution(in, "grid", instance).schedule.value();
}

/// In a fixed order, and with the pieces that continue one another joined.
std::vector<Piece> joined(const Schedule& schedule) {
    std::vector<Piece> pieces(schedule.begin(), schedule.end());
    std::ranges::sort(pieces, {}, [](const Piece& p) { return std::tie(p.job, p.machine, p.start); });
    for (std::size_t k = pieces.size(); k-- > 1;) {
        if (Piece& before = pieces[k - 1];
            before.job == pieces[k].job && before.machine == pieces[k].machine && before.end == pieces[k].start) {
            before.end = pieces[k].end;
            pieces.erase(pieces.begin() + static_cast<std::ptrdiff_t>(k));
        }
    }
    return pieces;
}

/// The rows, as "time words", of the first table's body after `heading`.
std::vector<std::string> rows_after(const std::string& page, const std::string& heading) {
    const std::size_t begin = page.find("<tbody>", page.find(heading));
    const std::string body = page.substr(begin, page.find("</tbody>", begin) - begin);
    const std::regex row("<th>([^<]*)</th><td>([^<]*)</td>");
    std::vector<std::string> rows;
    for (std::sregex_iterator match(body.begin(), body.end(), row); match != std::sregex_iterator(); ++match) {
        rows.push_back(match->str(1) + ' ' + match->str(2));
    }
    return rows;
}

Instance morning() {
    return {.machines = 2,
            .jobs = {{.name = "Ada", .unavailable = {{2, 4}}}, {.name = "Bo"}},
            .machine_names = {"X-ray", "Lab"},
            .time_unit = 15,
            .start = 540,
            .breaks = {{3, 5}}};
}

const Schedule& morning_plan() {
    static const Schedule plan{{0, 0, 5, 6}, {0, 1, 0, 1}, {1, 0, 0, 1}, {1, 1, 1, 2}};
    return plan;
}

TEST(Handouts, TellEachPersonAndStationTheirDay) {
    const std::string page = page_of(morning(), morning_plan(), "Open day");
    EXPECT_THAT(rows_after(page, "<h3>Ada"), ElementsAre("09:00–09:15 Lab", "09:15–09:30 Free", "09:30–09:45 Away",
                                                         "09:45–10:15 Break", "10:15–10:30 X-ray"));
    EXPECT_THAT(rows_after(page, "<h3>Bo"), ElementsAre("09:00–09:15 X-ray", "09:15–09:30 Lab"));
    EXPECT_THAT(rows_after(page, "<h2>Lab"), ElementsAre("09:00–09:15 Ada", "09:15–09:30 Bo", "09:30–09:45 Free",
                                                         "09:45–10:15 Break", "10:15–10:30 Free"));
    EXPECT_THAT(page, HasSubstr("<h1>Open day</h1>"));
    EXPECT_THAT(page, HasSubstr("60 min at most, and 30 min on average"));
    for (const char* word : {"job", "machine", " --", "Draft"}) {
        EXPECT_THAT(page, Not(HasSubstr(word)));
    }
}

TEST(Handouts, MarkABrokenPlanOnEverySheet) {
    Instance instance = morning();
    instance.max_wait = 1;
    const Schedule clashing{{0, 0, 0, 1}, {0, 1, 4, 5}, {1, 0, 0, 1}, {1, 1, 1, 2}};
    const std::string page = page_of(instance, clashing);
    for (const char* words :
         {"<bdi>Ada</bdi> and <bdi>Bo</bdi> are at one station together: <bdi>X-ray</bdi>, 09:00–09:15.",
          "<bdi>Ada</bdi> has a visit during a break", "<bdi>Ada</bdi> waits too long", "problems</p><h3>Bo",
          "problems</p><h2>Lab", "problems</p><h2>Who is where"}) {
        EXPECT_THAT(page, HasSubstr(words));
    }
    EXPECT_THAT(page, Not(HasSubstr("job")));
    EXPECT_EQ(joined(read_back(page, instance)), joined(clashing));
    EXPECT_THAT(page_of(instance, {{INT_MAX, INT_MIN, 2, 1}}), HasSubstr("is not on the list"));
}

TEST(Handouts, ReadBackWhateverTheNames) {
    const auto name = [](Choices& choices) {
        return choices.pick<std::string>({"",
                                          "Ann",
                                          "Ann",
                                          " ann ",
                                          "Ann (no. 2)",
                                          "Break",
                                          "Free",
                                          "-",
                                          "Time",
                                          "End",
                                          "Job",
                                          "1",
                                          "2",
                                          "J1",
                                          "M2",
                                          "Person 1",
                                          "Station 2",
                                          "a\nb",
                                          "a b",
                                          "'=1",
                                          "\x01\u202E",
                                          "&nbsp;&amp;",
                                          "</table><script>",
                                          R"(<table class="grid">)",
                                          std::string(1500, 'x')});
    };
    for (const InstanceOptions& options : {InstanceOptions{.max_machines = 10}, {.availability = true}}) {
        for_all(60, instances(options), [&](Instance instance, Choices& choices) {
            instance.machine_names.resize(instance.machines);
            std::ranges::generate(instance.machine_names, [&] { return name(choices); });
            for (Job& job : instance.jobs) {
                job.name = name(choices);
                job.deadline.reset();
            }
            const Schedule schedule = any_feasible_schedule(choices, instance);
            const std::string page = page_of(instance, schedule, name(choices));
            EXPECT_THAT(page, Not(HasSubstr("<script")));
            EXPECT_EQ(joined(read_back(page, instance)), joined(schedule));
        });
    }
}

TEST(Handouts, RefuseWhatNobodyCouldPrint) {
    const Instance crowd{.jobs = std::vector<Job>(max_handout_cells / 3)};
    std::ostringstream out;
    EXPECT_TRUE(refuses([&] { write_handouts(out, crowd, {}); }, "more cells than the limit"));
    EXPECT_TRUE(refuses([&] { write_handouts(out, {.machines = 0}, {}); }, "machines"));
    EXPECT_EQ(out.str(), "");
}

TEST(Grids, AreReadInAnyStyleOfTable) {
    for (const char* text : {
             "Time,X-ray,Lab\n09:00–09:15,Bo,Ada\n09:15-09:30,,Bo\n09:45–10:15,Break,\n10:15–10:30,Ada,\n",
             "Open day\n\nWhen\tlab\tM1\n9:00\tada\t2\n9:15 AM\tBo\tfree\nLunch\n10:15\t-\tAda\n",
             "| From | To | X-ray | Lab |\n|-|-|-|-|\n|9:00|9:15|Bo|Ada|\n|9:15|9:30||Bo|\n|10:15|10:30|Ada||\n",
             "Time;X-ray\n0;Bo\n75;Ada\n\nTime;Lab\n0;Ada\n15;Bo\n",
             "Start,Job,Machine\n75,Ada,X-ray\n0,Ada,Lab\n0,Bo,X-ray\n15,Bo,Lab\n", // This one lists pieces.
         }) {
        EXPECT_EQ(joined(read_back(text, morning())), joined(morning_plan())) << text;
    }
}

TEST(Grids, RefuseWhatTheyCannotPlace) {
    const std::string page = page_of(morning(), morning_plan());
    const auto edited = [&](const std::string& from, const std::string& to) {
        return std::string(page).replace(page.find(from, page.find("id=\"grid\"")), from.size(), to);
    };
    for (const auto& example : std::vector<std::pair<std::string, std::string>>{
             {"Time,X-ray,Lab\n9:00,Bo,Ida\n", "grid:2: cell C2 (Lab): no job is called \"Ida\""},
             {"Time,X-ray,Lab\n9:00,Bo,3\n", "there is no such job"},
             {"Time,X-ray,Gym\n9:00,Bo,Ada\n", "no machine is called \"Gym\""},
             {"Time,X-ray,\n9:00,Bo,Ada\n", "no machine's name above it"},
             {"Time,X-ray,Lab\n,Bo,Ada\n", "cell A2 (Time): it is empty"},
             {"Time,X-ray,Lab\n1:00-1:15 PM,Bo,Ada\n", "AM or PM at both ends"},
             {edited("<td>Bo</td>", "<td>Jo</td>"), "cell B2 (X-ray): no job is called \"Jo\""},
             {edited("<td>Bo</td>", "<td>Bo"), "the grid is damaged"},
             {page.substr(0, page.find("<tr class=\"break\">")), "the grid is damaged"},
             {edited("class=\"grid\"", ""), "its grid is missing"}}) {
        EXPECT_TRUE(refuses([&] { (void)read_back(example.first, morning()); }, example.second));
    }
}

} // namespace
} // namespace unitshop::test
