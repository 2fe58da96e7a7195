// The names of enumerations, and the words and data of each violation.

#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/check.hpp>
#include <unitshop/polyhedra.hpp>

#include <sstream>

namespace unitshop::test {
namespace {

using Messages = std::vector<std::string>;

Messages messages_on(const Instance& instance, const Solution& solution) {
    Messages messages;
    for (const Violation& violation : check(instance, solution).violations) {
        messages.push_back(violation.message);
    }
    return messages;
}

TEST(Enumerations, PrintTheirNames) {
    std::ostringstream out;
    out << Status::within_tolerance << ' ' << Verdict::false_claim << ' ' << Rule::certificate << ' ' << Shop::parallel
        << ' ' << Preemption::any << ' ' << ObjectiveType::late_jobs << ' ' << Rounding::down << ' ' << Rounding::up
        << ' ' << Witness::Rule::lower_bound;
    EXPECT_EQ(out.str(), "within-tolerance false-claim certificate parallel any late-jobs down up lower-bound");
}

TEST(Violations, OfASchedule) {
    Instance instance = open_shop(2, {}, {1});
    instance.time_unit = 10;
    const auto on = [&](const Schedule& schedule) { return messages_on(instance, {.schedule = schedule}); };
    const std::string piece = "job 2 is on machine 3 from -10 to -10, but ";
    EXPECT_EQ(on({{1, 2, -1, -1}}),
              (Messages{piece + "there is no such job", piece + "there is no such machine",
                        piece + "nothing may start before 0", piece + "a piece must end after it starts"}));
    EXPECT_EQ(on({{0, 0, 0, 1}, {0, 1, {1, 2}, {3, 2}}}),
              Messages{"job 1 is on both machine 1 and machine 2 from 5 to 10"});
    EXPECT_EQ(on({{0, 0, 0, 1}}), Messages{"job 1 is processed for 0 on machine 2, but needs 10"});
    instance.shop = Shop::parallel;
    EXPECT_EQ(on({{0, 0, 0, 1}}), Messages{"job 1 is processed for 10 in all, but needs 20"});
    const std::string pause = "job 1 stops on machine 1 at 5 and resumes on machine 2 at 10, but preemption is ";
    const Schedule paused{{0, 0, 0, {1, 2}}, {0, 1, 1, {5, 2}}};
    EXPECT_EQ(on(paused), Messages{pause + "not allowed"});
    instance.preemption = Preemption::integer;
    EXPECT_EQ(on(paused), Messages{pause + "allowed at integer times only"});
}

TEST(Violations, OfClaims) {
    const Instance instance = open_shop(1, {}, {2, 1});
    const Schedule late{{0, 0, 1, 2}, {1, 0, 0, 1}};
    EXPECT_EQ(messages_on(instance, {Status::optimal, 6, 5, Times{2, 3}, late, BlockCertificate{{0, 1}}}),
              (Messages{"it states that job 2 completes at 3, but its last piece ends at 1",
                        "it states the objective 6, but costs 5",
                        "it states the lower bound 5, but its certificate proves only 4",
                        "it is said to be optimal at a cost of 5, but its certificate proves only 4"}));
    EXPECT_EQ(messages_on(instance, {.lower_bound = 6, .schedule = late}),
              Messages{"it states the lower bound 6, but a schedule costs 5"});
    EXPECT_EQ(messages_on(instance, {.completion = Times{1}}), Messages{"there are 1 completion times for 2 jobs"});
}

TEST(Violations, ShortenLongNumbers) {
    const Instance instance = open_shop(1, {}, {1});
    const Rational huge = pow(Rational(10), 100'000);
    EXPECT_EQ(messages_on(instance, {.objective = huge, .completion = Times{1}}),
              Messages{"it states the objective ~1.0000000000000000000e+100000, but costs 1"});
    EXPECT_EQ(messages_on(instance, {.objective = 1 + (2 / huge), .completion = Times{1 + (1 / huge)}}),
              Messages{"it states the objective ~1.0000000000000000001, but costs ~1.0000000000000000001 "
                       "(a difference of ~1.0000000000000000000e-100000)"});
    const Solution others[] = {
        {.lower_bound = huge, .completion = Times{1}},
        {.status = Status::optimal, .completion = Times{huge}, .certificate = BlockCertificate{{0}}},
        {.status = Status::within_tolerance, .completion = Times{1}, .tolerance = -huge},
        {.completion = Times{-huge}},
        {.completion = Times{huge}, .schedule = Schedule{{0, 0, 0, 1}}},
        {.schedule = Schedule{{0, 0, 0, huge}}},
        {.schedule = Schedule{{0, 0, huge, 1}}},
        {.completion = Times{1}, .certificate = WindowCertificate{{0}, {huge}}},
        {.completion = Times{1}, .certificate = LoadTree{.unit = -huge}},
    };
    for (const Solution& solution : others) {
        EXPECT_LT(messages_on(instance, solution).at(0).size(), 200U);
    }
}

} // namespace
} // namespace unitshop::test
