// The clock, and the readers' options and warnings, as a library user meets them.

#include "support/property.hpp"

#include <unitshop/clock.hpp>
#include <unitshop/io.hpp>

#include <gmock/gmock.h>

#include <sstream>

namespace unitshop::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(Clock, ReadsTimesOfDay) {
    const std::vector<std::pair<std::string, Rational>> spellings{
        {"0:00", 0},     {"9:30", 570},    {"09:30:20", {1711, 3}}, {"09:30:30.0", {1141, 2}},
        {"12:05 AM", 5}, {"12:05pm", 725}, {"2:15 PM", 855},        {"9am", 540},
        {"2 p.m.", 840}, {"25:30", 1530},  {"0:01+1/7", {8, 7}}};
    for (const auto& [spelling, minutes] : spellings) {
        EXPECT_EQ(time_of_day(spelling), minutes) << spelling;
    }
    for (const char* other :
         {"", "930", "9.30", "9:5", "9:60", "9:300", "13:00 PM", "0:30 am", ":30", "-1:00", "9:30+"}) {
        EXPECT_EQ(time_of_day(other), std::nullopt) << other;
    }
    EXPECT_TRUE(refuses([] { static_cast<void>(parse_start("24:00")); }, "not a time of day"));
    EXPECT_TRUE(refuses([] { static_cast<void>(UserClock{}.read("9:30")); }, "needs a start"));
}

TEST(Clock, GoesOnPastMidnight) {
    const UserClock night{.unit = 30, .start = 22 * 60};
    EXPECT_EQ(night.read("1:00"), 6);
    EXPECT_EQ(night.show(6), "25:00");
    EXPECT_EQ(night.read("10:00"), -24);
    EXPECT_EQ(night.read("45"), Rational(3, 2));
}

TEST(Clock, ReadsBackWhatItShows) {
    for_all(500, [](Choices& choices) {
        const UserClock clock{.unit = choices.pick<Rational>({1, 15, {1, 7}, 100'000}),
                              .start =
                                  choices.pick<std::optional<Rational>>({std::nullopt, 0, 540, Rational(2879, 2)})};
        const Rational time(choices.between(-2000, 2000), choices.pick({1, 3, 60, 1000, 1024}));
        EXPECT_EQ(clock.read(clock.show(time)), time) << clock.show(time);
    });
}

TEST(Clock, AloneMakesAnInstanceVersionTwo) {
    Instance instance{.jobs = {{.due = 2}, {.due = Rational(1, 7)}, {.due = -50}}, .time_unit = 15};
    for (const char* expected : {R"("version": 1)", R"("version": 2)", R"("due": "09:30")"}) {
        std::stringstream file;
        write_instance(file, instance);
        EXPECT_THAT(file.str(), HasSubstr(expected));
        EXPECT_EQ(read_instance(file, "copy"), instance);
        instance.start = 540;
    }
    instance.start = 1440;
    EXPECT_TRUE(refuses([&] { validate(instance); }, "start"));
}

Instance read_priorities(auto&& reading_or_notice) {
    std::istringstream in("name,Priority,Comment\nA,1,x\nB,5,y\n");
    return read_instance(in, "jobs", {.machines = 2, .objective = ObjectiveType::completion}, reading_or_notice);
}

TEST(Reading, CollectsWarningsApartFromRemarks) {
    std::vector<std::string> told;
    const Notice notice = [&](const std::string& sentence) { told.push_back(sentence); };
    Reading reading{.options = {.notice = notice}};
    EXPECT_EQ(read_priorities(reading).jobs[1].weight, 1);
    EXPECT_THAT(reading.notes, ElementsAre(HasSubstr("--column weight=Priority")));
    EXPECT_THAT(told, ElementsAre(HasSubstr("ignored columns")));

    EXPECT_EQ(read_priorities(notice).jobs[1].weight, 1);
    EXPECT_THAT(told, Contains(reading.notes.front()));
}

TEST(Reading, FollowsItsOptions) {
    Reading strict{.options = {.strict = true}};
    EXPECT_TRUE(refuses([&] { read_priorities(strict); }, "Priority"));
    strict.options.columns = {{"weight", "Priority"}};
    EXPECT_EQ(read_priorities(strict).jobs[1].weight, 5);
    require_columns_found(strict);
    strict.options.ignored_columns = {"Room"};
    EXPECT_TRUE(refuses([&] { require_columns_found(strict); }, "Room"));
}

} // namespace
} // namespace unitshop::test
