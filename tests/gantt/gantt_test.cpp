#include "gantt/text.hpp"
#include "support/property.hpp"

#include <unitshop/gantt.hpp>

#include <gmock/gmock.h>

#include <climits>
#include <sstream>

namespace unitshop::test {
namespace {

using detail::gantt::Text;
using testing::HasSubstr;
using testing::Not;

std::string chart(const Instance& instance, const Schedule& schedule) {
    std::ostringstream out;
    write_gantt(out, instance, schedule, schedule_violations(instance, schedule));
    return out.str();
}

/// The few characters that follow each occurrence of `key`.
std::vector<std::string> after_each(const std::string& svg, const std::string& key) {
    std::vector<std::string> found;
    for (std::size_t at = svg.find(key); at != std::string::npos; at = svg.find(key, at + 1)) {
        found.push_back(svg.substr(at + key.size(), 12));
    }
    return found;
}

std::size_t count(const std::string& svg, const std::string& kind) {
    return after_each(svg, "class=\"" + kind + '"').size();
}

Instance two_visitors() {
    return {.machines = 2,
            .objective = {ObjectiveType::tardiness},
            .jobs = {{.name = "Ada", .due = 1}, {.name = "Bo", .due = 3}},
            .machine_names = {"X-ray", "Lab"},
            .time_unit = 15};
}

/// Each job has one machine to itself for m units.
Schedule in_blocks(int jobs, int machines) {
    Schedule schedule;
    for (int job = 0; job < jobs; ++job) {
        schedule.add({job, job % machines, job / machines * machines, (job / machines + 1) * machines});
    }
    return schedule;
}

TEST(Gantt, ShowsNamesTheClockAndDueDates) {
    const std::string svg = chart(two_visitors(), {{0, 0, 0, 1}, {0, 1, 1, 2}, {1, 1, 0, 1}, {1, 0, 1, 2}});
    for (const char* label : {">Ada<", ">Bo<", ">X-ray<", ">Lab<", ">45<", ">+15<", "from 15 to 30", "is due at 45"}) {
        EXPECT_THAT(svg, HasSubstr(label));
    }
    EXPECT_EQ(count(svg, "piece"), 4U);
    EXPECT_EQ(count(svg, "due"), 2U);
    EXPECT_EQ(count(svg, "violation"), 0U);
    EXPECT_THAT(svg, Not(HasSubstr("Only")));
}

TEST(Gantt, MarksAndListsViolations) {
    const auto marks = [](const Schedule& schedule, const char* words) {
        const std::string svg = chart(two_visitors(), schedule);
        EXPECT_THAT(svg, HasSubstr(words));
        return count(svg, "violation");
    };
    EXPECT_EQ(marks({{0, 0, 0, 1}, {0, 1, 1, 2}, {1, 0, 0, 1}, {1, 1, 2, 3}}, "runs both"), 1U);
    EXPECT_EQ(marks({{0, 0, 0, 1}, {0, 1, 0, 1}, {1, 0, 1, 2}, {1, 1, 2, 3}}, "is on both"), 2U);
    EXPECT_EQ(marks({{0, 0, 0, 1}, {0, 1, 1, 3}, {1, 1, 0, 1}, {1, 0, 1, 2}}, "but needs 15"), 1U);
    EXPECT_EQ(marks({{0, 7, 0, 1}}, ">(unknown)<"), 1U);
    EXPECT_EQ(marks({{0, 0, -1, 0}}, ">-15<"), 1U);
    EXPECT_EQ(marks({{0, 0, 2, 1}}, "must end after"), 1U);
}

TEST(Gantt, KeepsNamesAsText) {
    Instance instance = two_visitors();
    instance.jobs[0].name = "<script>\xFF";
    instance.machine_names[0] = "\"><script>&x;\x01";
    const std::string svg = chart(instance, {{0, 0, 0, 1}, {1, 0, 0, 1}});
    EXPECT_THAT(svg, HasSubstr("&lt;script&gt;\uFFFD"));
    EXPECT_THAT(svg, HasSubstr(R"(&amp;x;\x01)"));
    EXPECT_THAT(svg, Not(HasSubstr("<script")));
    EXPECT_EQ(svg.find_first_of("\xFF\x01"), std::string::npos);
}

TEST(GanttText, ReplacesWhatXmlCannotHold) {
    EXPECT_EQ(Text("aé漢😀").xml(), "aé漢😀");
    EXPECT_EQ(Text("a\tb\n").xml(), "a b ");
    EXPECT_EQ(Text("\x1B\xC2\x85\xE2\x80\xAEz").xml(), R"(\x1b\u0085\u202ez)");
    // A lone and a cut sequence, an overlong "<", a surrogate, U+FFFF, and a code past U+10FFFF.
    for (const char* bad : {"\x80", "\xE6\xBC", "\xC0\xBC", "\xED\xA0\x80", "\xEF\xBF\xBF", "\xF4\x90\x80\x80"}) {
        EXPECT_EQ(Text(std::string(bad) + 'z').xml(), "\uFFFDz");
    }
    EXPECT_EQ(Text("漢字漢字").cut_to(3 * detail::gantt::font_size).xml(), "漢字…");
}

TEST(Gantt, StaysOnThePageWhateverThePieces) {
    for_all(200, instances(), [](Instance instance, Choices& choices) {
        const Rational vast = Rational::parse("1e400");
        instance.time_unit = choices.pick<Rational>({1, {1, 3}, vast, 1 / vast});
        if (choices.one_in(2)) {
            instance.preemption = Preemption::integer;
            instance.objective = {};
            instance.breaks = {{1, choices.pick({2, limits::time})}};
            instance.jobs[0].release = choices.pick({-1, 3, limits::time});
            instance.jobs[0].deadline = choices.pick({-limits::time, 2});
        }
        const auto index = [&] { return choices.pick({0, 0, 1, 2, -1, INT_MAX, INT_MIN}); };
        const auto time = [&] { return choices.pick<Rational>({0, 1, {5, 2}, 19, 999, -1, vast, -vast, 1 / vast}); };
        Schedule schedule;
        for (int pieces = choices.between(0, 12); pieces > 0; --pieces) {
            schedule.add({index(), index(), time(), time()});
        }
        const std::string svg = chart(instance, schedule);
        EXPECT_THAT(svg, testing::EndsWith("</svg>\n"));
        for (const auto& [position, size] : {std::pair{" x=\"", " width=\""}, {" y=\"", " height=\""}}) {
            const double page = std::stod(after_each(svg, size).front());
            EXPECT_LT(page, 20'000);
            for (const char* key : {position, size}) {
                for (const std::string& text : after_each(svg, key)) {
                    const double value = std::stod(text);
                    EXPECT_TRUE(value >= 0 && value <= page) << key << value;
                }
            }
        }
    });
}

TEST(Gantt, SaysWhatItLeavesOut) {
    const Instance long_one{.machines = 1, .jobs = std::vector<Job>(max_gantt_pieces + 5)};
    const std::string svg = chart(long_one, in_blocks(long_one.job_count(), 1));
    EXPECT_EQ(count(svg, "piece"), max_gantt_pieces);
    EXPECT_NE(svg.find("Only 20000 of 20005 pieces"), std::string::npos);

    const Instance wide{.machines = 300, .shop = Shop::parallel, .jobs = std::vector<Job>(300)};
    EXPECT_THAT(chart(wide, in_blocks(300, 300)), HasSubstr("Only the first 200 of 300 machines"));
    EXPECT_THAT(chart(two_visitors(), {{0, 0, 0, 1}, {0, 1, 1'000'000, 1'000'001}}), HasSubstr("Only 1 of 2 pieces"));
}

TEST(Gantt, ShadesBreaksAndEachJobsClosedTimes) {
    const Instance instance{
        .jobs = {{.name = "Owls", .release = 1, .deadline = 2}, {.unavailable = {{1, 2}, {90, 91}}}, {}},
        .time_unit = 15,
        .start = 540,
        .breaks = {{3, 4}, {2, 3}, {70, 80}}};
    const std::string svg = chart(instance, {{1, 0, 0, 1}, {0, 0, 1, 2}, {2, 0, 4, 5}});
    for (const char* words : {"A break from 09:30 to 10:00", "is released at 09:15", "has its deadline at 09:30",
                              "job 2 is unavailable from 09:15 to 09:30", ">Break<"}) {
        EXPECT_THAT(svg, HasSubstr(words));
    }
    EXPECT_EQ(count(svg, "break"), 2U); // Across the machines, and across the jobs' rows.
    EXPECT_EQ(count(svg, "closed"), 3U);
    EXPECT_EQ(count(svg, "visit"), 3U);
    EXPECT_EQ(count(chart(instance, {{1, 0, 0, 1}, {0, 0, 1, 2}, {2, 0, 3, 4}}), "violation"), 1U);
}

TEST(Gantt, WrapsOrShortensNamesButKeepsThemApart) {
    const std::string region = "Northern Regional High School of Science ";
    const Instance instance{.jobs = {{.name = region + "Team A"},
                                     {.name = region + "Team B"},
                                     {.name = region + "1 " + region},
                                     {.name = region + "2 " + region}},
                            .start = 540};
    const std::string svg = chart(instance, in_blocks(4, 1));
    for (const char* words : {"Team A</text>", "Team B</text>", ">3</text>", ">4: Northern"}) {
        EXPECT_THAT(svg, HasSubstr(words));
    }
    EXPECT_THAT(svg, Not(HasSubstr(">1: ")));

    const Instance crowd{
        .machines = 8, .jobs = std::vector<Job>(120, {.name = "Bartholomew Papadopoulos"}), .start = 0};
    Schedule circuit;
    for (int visit = 0; visit < 960; ++visit) {
        const int start = (visit / 64 * 8) + (visit % 8);
        circuit.add({visit / 8, (visit / 8 + visit) % 8, start, start + 1});
    }
    const std::string large = chart(crowd, circuit);
    EXPECT_EQ(after_each(large, ">Papadopoulos<").size(), 960U);
    EXPECT_EQ(count(large, "visit"), 960U);
}

TEST(Gantt, LeavesOutLongWaits) {
    const auto arrivals = [](int jobs) {
        Instance instance;
        Schedule schedule;
        for (int job = 0; job < jobs; ++job) {
            const int release = 1'000'000'000 + (job * 1'000'000);
            instance.jobs.push_back({.release = release});
            schedule.add({job, 0, release, release + 1});
        }
        return chart(instance, schedule);
    };
    const std::string svg = arrivals(2);
    EXPECT_EQ(count(svg, "piece"), 2U);
    EXPECT_LT(svg.size(), 10'000U);
    for (const char* words :
         {">1000000001<", "from 0 to 1000000000 is left out", "from 1000000001 to 1001000000 is left"}) {
        EXPECT_THAT(svg, HasSubstr(words));
    }
    EXPECT_THAT(arrivals(100), HasSubstr("Only 12 of 100 pieces"));
}

TEST(Gantt, RefusesAnInvalidInstance) {
    std::ostringstream out;
    EXPECT_TRUE(refuses([&] { write_gantt(out, {.machines = 0}, {}); }, "machines"));
}

} // namespace
} // namespace unitshop::test
