#include "support/property.hpp"

#include <unitshop/io.hpp>
#include <unitshop/time_unit.hpp>

#include <sstream>

namespace unitshop::test {
namespace {

TEST(TimeUnit, ConvertsAsReadingAFileDoes) {
    std::istringstream file(
        R"({"machines": 2, "time_unit": 15, "objective": "tardiness", "jobs": [{"weight": 2, "due": 60}]})");
    const Instance written{.machines = 2, .objective = {ObjectiveType::tardiness}, .jobs = {{.weight = 2, .due = 60}}};
    const Instance read = read_instance(file, "file");
    EXPECT_EQ(read.jobs.at(0), (Job{.weight = 30, .due = 4}));
    EXPECT_EQ(with_time_unit(written, 15), read);
    EXPECT_EQ(jobs_as_written(read), written.jobs);
    EXPECT_TRUE(refuses([&] { return with_time_unit(read, 15); }, "only once"));
    EXPECT_TRUE(refuses([&] { return with_time_unit(written, 0); }, "must be positive"));

    const Instance discounted{.objective = {.type = ObjectiveType::discounted, .rate = {1, 60}}, .jobs = {{}}};
    EXPECT_EQ(with_time_unit(discounted, 15).objective.rate, Rational(1, 4));
    EXPECT_EQ(objective_as_written(with_time_unit(discounted, 15)), discounted.objective);
}

TEST(TimeUnit, ConvertsAvailabilityAndLeavesAMaximumItsWeights) {
    Instance written{.objective = {ObjectiveType::max_lateness},
                     .jobs = {{.weight = 2, .due = 20, .release = 15, .deadline = 90, .unavailable = {{30, 45}}}},
                     .breaks = {{60, 75}}};
    Instance read = with_time_unit(written, 15);
    EXPECT_EQ(read.jobs.at(0),
              (Job{.weight = 2, .due = Rational(4, 3), .release = 1, .deadline = 6, .unavailable = {{2, 3}}}));
    EXPECT_EQ(read.breaks.at(0), (TimeInterval{4, 5}));
    EXPECT_EQ(jobs_as_written(read), written.jobs);
    EXPECT_TRUE(refuses([&] { return with_time_unit(written, 10); }, "the nearest are 10 and 20"));
    read.time_unit = {15, 2};
    EXPECT_TRUE(refuses([&] { return jobs_as_written(read); }, "15/2"));
}

} // namespace
} // namespace unitshop::test
