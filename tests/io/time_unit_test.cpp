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

} // namespace
} // namespace unitshop::test
