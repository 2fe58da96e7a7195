// Releases, deadlines, absences and breaks in JSON and in job lists.

#include "support/property.hpp"

#include <unitshop/io.hpp>

#include <gmock/gmock.h>

#include <sstream>

namespace unitshop::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

InstanceOverrides in_slots() {
    return {.machines = 2, .objective = ObjectiveType::makespan};
}

/// Quarters of an hour from 09:00.
InstanceOverrides in_quarters() {
    return {.machines = 2, .objective = ObjectiveType::makespan, .time_unit = 15, .start = 540};
}

Instance day_in(const std::string& text, const InstanceOverrides& overrides, Reading& reading) {
    std::istringstream in(text);
    return read_instance(in, "day", overrides, reading);
}

/// Any warning is an error.
Instance day_in(const std::string& text, const InstanceOverrides& overrides = in_slots(), ReadOptions options = {}) {
    options.strict = true;
    Reading reading{.options = std::move(options)};
    return day_in(text, overrides, reading);
}

void expect_day_refused(const std::string& text, const std::string& cause,
                        const InstanceOverrides& overrides = in_slots()) {
    EXPECT_TRUE(refuses(
        [&] {
            Reading reading;
            return day_in(text, overrides, reading);
        },
        cause))
        << text;
}

TEST(AvailabilityInJson, IsOnTheUsersClockWhereverThatIsStated) {
    const Instance instance = day_in(R"({"breaks": [["12:00", "1:00 PM"]], "objective": "max-lateness", "machines": 2,
        "jobs": [{"release": "9:30", "deadline": 300, "unavailable": [[-15, "30"]], "due": 20, "weight": 3},
                 {"release": null, "unavailable": [], "due": "10:00"}], "time_unit": 15, "start": "09:00"})",
                                     {});
    EXPECT_THAT(instance.breaks, ElementsAre(TimeInterval{12, 16}));
    EXPECT_THAT(
        instance.jobs,
        ElementsAre(Job{.weight = 3, .due = Rational(4, 3), .release = 2, .deadline = 20, .unavailable = {{-1, 2}}},
                    Job{.due = 4}));
}

TEST(AvailabilityInJson, IsRefusedWithThePlaceAndTheCause) {
    const std::vector<std::pair<std::string, std::string>> faults{
        {R"({"jobs": [{}, {"release": "9:20"}]})", "job 2: release: 09:20 is not on a slot boundary"},
        {R"({"jobs": [{"deadline": 40}]})", "the nearest are 09:30 and 09:45"},
        {R"({"jobs": [{"release": -1}]})", "the nearest are 08:45 and 09:00"},
        {R"({"jobs": [{"release": 30000000015}]})", "past the limit"},
        {R"({"jobs": [{"unavailable": [[30, 30]]}]})", "job 1: unavailable: it must end after it begins"},
        {R"({"jobs": [{"unavailable": [15, 30]}]})", "item 1: expected an interval"},
        {R"({"jobs": [{}], "breaks": [[0, 15, 30]]})", "expected an interval"},
        {R"({"jobs": [{}], "breaks": [[0, 15], ["12:00", "1:00"]]})", "breaks, item 2: it must end after it begins"},
        {"```\n{\"jobs\": [{\"name\": \"A\", \"release\": 15}]}\n```", "code fence"},
        {R"({"jobs": [{"release": null}], "version": 1})", R"("release" needs "version": 2)"},
        {R"({"version": 1, "jobs": [{}], "breaks": []})", R"("breaks" needs "version": 2)"},
        {R"({"version": 1, "jobs": [{}], "objective": "makespan"})", R"("makespan" needs "version": 2)"}};
    for (const auto& [text, cause] : faults) {
        expect_day_refused(text, cause, in_quarters());
    }
}

TEST(AvailabilityInJson, AloneMakesAFileVersion2) {
    const auto start_of = [](const Instance& instance) {
        std::ostringstream out;
        write_instance(out, instance);
        return out.str().substr(0, 13);
    };
    EXPECT_EQ(start_of({.jobs = {{.due = 1}}}), R"({"version": 1)");
    for (const Instance& instance : std::vector<Instance>{{.jobs = {{.release = 0}}},
                                                          {.jobs = {{}}, .breaks = {{1, 2}}},
                                                          {.objective = {ObjectiveType::makespan}, .jobs = {{}}}}) {
        EXPECT_EQ(start_of(instance), R"({"version": 2)");
    }
}

TEST(AvailabilityInJson, ASolutionMayDenyAllSchedules) {
    const Instance instance{.jobs = {{.deadline = 0}}};
    const Solution denial{.status = Status::infeasible};
    std::stringstream file;
    write_solution(file, instance, denial);
    EXPECT_THAT(file.str(), HasSubstr(R"("version": 2)"));
    EXPECT_EQ(read_solution(file, "file", instance), denial);
    std::istringstream old(R"({"status": "infeasible", "version": 1})");
    EXPECT_TRUE(refuses([&] { return read_solution(old, "file", instance); }, R"(needs "version": 2)"));
}

TEST(Breaks, AreReadAsPeopleWriteThem) {
    const std::vector<std::pair<std::string, TimeInterval>> spellings{
        {"12:00-13:00", {12, 16}}, {" 12:00 – 13:00", {12, 16}}, {"12:00 to 1:00 PM", {12, 16}},
        {"12-1pm", {12, 16}},      {"11:30-1 PM", {10, 16}},     {"1-2 p.m.", {16, 20}},
        {"9-10am", {0, 4}},        {"13:00-2 PM", {16, 20}},     {"30..60", {2, 4}},
        {"-15-15", {-1, 1}},       {"23:00-24:30", {56, 62}}};
    InstanceOverrides overrides = in_quarters();
    for (const auto& [spelling, interval] : spellings) {
        overrides.breaks = {{spelling}};
        EXPECT_THAT(day_in(R"({"jobs": [{}], "breaks": [[0, 1]]})", overrides).breaks, ElementsAre(interval))
            << spelling;
    }
    for (const char* wrong : {"", "12:00", "lunch-time", "30-10:00", "12:00-", "12:00-13:75", "13:00-12:00"}) {
        overrides.breaks = {{wrong}};
        expect_day_refused("name\nA\n", "--break", overrides);
    }
}

TEST(AvailabilityInTables, HasManyLayouts) {
    const Job expected{.name = "A", .release = 1, .deadline = 9, .unavailable = {{2, 3}, {5, 6}}};
    for (const char* list :
         {"name,release,deadline,unavailable\nA,1,9,2-3; 5-6\n",
          "Team,Arrival time,Leaves at,Busy\nA,1,9,\"2-3,5-6\"\n", "j\tr_j\tlatest\tabsences\nA\t1\t9\t2-3 5-6\n",
          "job;Ready (min);Until;Away 1;Away 2\nA;1,0;9;2 to 3;5,0-6\n",
          "name,earliest,departure,absent,absent,absent\nA,1,9,2–3,n/a,5..6\n",
          "name,From,To,Away from,Until,AwayStart2,AwayEnd2\nA,1,9,2,3,5,6\n",
          "name,available_from,available_until,busy from 1,busy from 2,busy to 1,busy to 2\nA,1,9,2,5,3,6\n",
          "name,Arrives,Leaves,Back,Blocked,Deadline\nA,1,2,3,5-6,9\n", "name,available\nA,6-9; 1-2; 3-4 and 4-5\n",
          "name,release,deadline,away\nA,1,9,\"[(2, 3), (5, 6)]\"\n",
          "| Team | Arrives | Leaves | Away |\n|--|--|--|--|\n| A | 1 | 9 | 2-3, 5-6 |\n",
          "Team  Arrives  Leaves  Away\nA     1        9       2 to 3, 5 to 6\n",
          R"([{"name": "A", "release": 1, "deadline": 9, "unavailable": [[2, 3], ["5", 6]]}])"}) {
        EXPECT_THAT(day_in(list).jobs, ElementsAre(expected)) << list;
    }
    EXPECT_THAT(
        day_in("Team,Arrives,Leaves,Away\nA,9:15 AM,11:15:00,\"9:30-9:45\n10:15-10:30\"\nB,,-\n", in_quarters()).jobs,
        ElementsAre(expected, Job{.name = "B"}));
    EXPECT_THAT(day_in("release\tdeadline\n1\t4\n").jobs, ElementsAre(Job{.release = 1, .deadline = 4}));
    EXPECT_THAT(day_in("name,Bus,Arrival,Train,Out,In,Match\nA,1,7,9,2,3,5-6\n", in_slots(),
                       {.columns = {{"release", "Bus"},
                                    {"deadline", "Train"},
                                    {"unavailable_from", "Out"},
                                    {"unavailable_to", "In"},
                                    {"unavailable", "Match"}},
                        .ignored_columns = {"Arrival"}})
                    .jobs,
                ElementsAre(expected));
}

TEST(AvailabilityInTables, AColumnThatIsNotOfTimesKeepsItsOldMeaning) {
    for (const char* list :
         {"name,deadline\nA,2026-03-02\n", "name,ready\nA,yes\n", "name,absent\nA,3\n", "name,release\nA,2.1.0\n",
          "name,latest start\nA,3\n", "name,Arrival (hours)\nA,3\n", "name,start\nA,3\n", "name,R1\nA,1\n",
          "name,available\nA,3\n", "name,away from\nA,9:30\n"}) {
        Reading reading;
        EXPECT_FALSE(day_in(list, in_slots(), reading).has_availability()) << list;
        EXPECT_THAT(reading.notes, ElementsAre(HasSubstr("not used"))) << list;
    }
    for (const char* list : {"name,From,To\nA,Oslo,Rome\n", "name,release\nA,0\nB,0\n", "name,deadline\nA,\n",
                             "Task,w\nRelease,1\n", "name,phase\nrelease,deadline\n"}) {
        const Instance instance = day_in(list);
        EXPECT_FALSE(instance.has_availability()) << list;
        EXPECT_NE(instance.jobs.at(0).name, "") << list;
    }
    const InstanceOverrides tardy{.machines = 2, .objective = ObjectiveType::tardiness};
    EXPECT_THAT(day_in("name,Deadline\nA,2\n", tardy, {.columns = {{"due", "Deadline"}}}).jobs,
                ElementsAre(Job{.name = "A", .due = 2}));
}

TEST(AvailabilityInTables, IsRefusedByCell) {
    const std::vector<std::pair<std::string, std::string>> faults{
        {"name,away from,away to\nA,,9:30\n", "cell B2 (away from): it is empty"},
        {"name,ready\nA,soon\nB,9:15\n", "cell B2 (ready): \"soon\""},
        {"name,ready\nA,9:15\nB,soon\n", "cell B3 (ready): \"soon\""},
        {"name,ready\nA,9:75\n", "--ignore-column ready"},
        {"name,away\nA,9:15-9:30; 11:00\n", "\"11:00\" is not an interval"},
        {"name,away\nA,\"15,000-30,000\"\n", "ambiguous"},
        {"name,arrival,ready\nA,9:15,9:30\n", "so does the column \"arrival\""}};
    for (const auto& [text, cause] : faults) {
        expect_day_refused(text, cause, in_quarters());
    }
    expect_day_refused("name,arrival\nA,9:15\n", "needs a start");
    expect_day_refused("name,deadline\nA,4\n", "add --ignore-column deadline",
                       {.machines = 2, .preemption = Preemption::any, .objective = ObjectiveType::completion});
}

TEST(AvailabilityInTables, WarnsOfWhatMayBeMeantOtherwise) {
    const std::vector<std::pair<std::string, std::string>> doubts{
        {"name,arrival\nA,9:20\n", "09:20 to 09:30 in cell B2 (arrival)"},
        {"name,away from,away to\nA,9:20,9:40\n", "09:20 to 09:15 in cell B2 (away from), 09:40 to 09:45 in cell C2"},
        {"name,arrival\nA,1:30\n", "is released at 01:30, before the start"},
        {"name,away\nA,1:00-2:00\n", "begins at 01:00"},
        {"name,leaves\nA,8:00\n", "has its deadline at 08:00"},
        {"name,Match 1\nA,9:00-9:30\n", "--column unavailable="},
        {"name,arrival\nA,930\n", "that is 24:30"},
        {"name,arrival,leaves\nA,9:30,15\n", "that is 09:15"},
        {"arrival,leaves\n9:30,\n,\n,11:00\n", "row 3 is empty"}};
    for (const auto& [text, warning] : doubts) {
        Reading reading;
        static_cast<void>(day_in(text, in_quarters(), reading));
        EXPECT_THAT(reading.notes, ElementsAre(HasSubstr(warning))) << text;
    }
    EXPECT_EQ(day_in("name,arrival\nA,8:30\n", in_quarters()).jobs.at(0).release, -2);
}

} // namespace
} // namespace unitshop::test
