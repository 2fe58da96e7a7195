// For each rule about schedules and claims, a solution that this rule alone rejects.

#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/check.hpp>

namespace unitshop::test {
namespace {

using enum ObjectiveType;
using Rules = std::vector<Rule>;

Rational half(int count) {
    return {count, 2};
}

Rules rules_of(const std::vector<Violation>& violations) {
    Rules rules;
    for (const Violation& violation : violations) {
        rules.push_back(violation.rule);
    }
    return rules;
}

/// The rules that `schedule` breaks, for `jobs` jobs on two machines.
Rules broken(const Schedule& schedule, Shop shop = Shop::open, Preemption preemption = Preemption::none, int jobs = 1) {
    return rules_of(schedule_violations(with(open_shop(2, {}, Times(jobs, 1)), shop, preemption), schedule));
}

TEST(ScheduleRules, PiecesAreWellFormed) {
    EXPECT_EQ(broken({{0, 0, 0, 1}, {0, 1, 1, 2}}), Rules{});
    EXPECT_EQ(broken({{0, 0, 0, 1}, {0, 1, 1, 2}, {1, 0, 5, 6}}), Rules{Rule::unknown_job});
    EXPECT_EQ(broken({{0, 0, 0, 1}, {0, 1, 1, 2}, {-1, 0, 5, 6}}), Rules{Rule::unknown_job});
    EXPECT_EQ(broken({{0, 2, 0, 2}}, Shop::parallel), Rules{Rule::unknown_machine});
    EXPECT_EQ(broken({{0, -1, 0, 2}}, Shop::parallel), Rules{Rule::unknown_machine});
    EXPECT_EQ(broken({{0, 0, half(-1), half(1)}, {0, 1, 1, 2}}), Rules{Rule::negative_start});
    EXPECT_EQ(broken({{0, 0, 0, 2}, {0, 0, 2, 2}}, Shop::parallel), Rules{Rule::empty_piece});
    EXPECT_EQ(broken({{0, 0, 0, 3}, {0, 0, 5, 4}}, Shop::parallel, Preemption::any), Rules{Rule::empty_piece});
}

TEST(ScheduleRules, NothingOverlaps) {
    EXPECT_EQ(broken({{0, 0, 0, 1}, {0, 1, half(1), half(3)}}), Rules{Rule::job_overlap});
    EXPECT_EQ(broken({{0, 1, 5, 7}, {1, 1, 0, 2}, {2, 1, half(13), half(17)}}, Shop::parallel, Preemption::none, 3),
              Rules{Rule::machine_overlap});
    EXPECT_EQ(broken({{0, 1, 2, 4}, {1, 1, 0, 2}}, Shop::parallel, Preemption::none, 2), Rules{});
    // A long piece hides behind a short one that starts later.
    EXPECT_EQ(broken({{0, 0, 0, 2}, {1, 0, half(1), 1}, {1, 0, half(3), 3}}, Shop::parallel, Preemption::any, 2),
              Rules(2, Rule::machine_overlap));
    EXPECT_EQ(broken({{0, 0, 0, {5, 4}}, {0, 1, {1, 4}, half(1)}, {0, 1, 1, half(3)}}, Shop::parallel, Preemption::any),
              Rules(2, Rule::job_overlap));
    EXPECT_EQ(broken({{0, 0, 0, half(1)}, {0, 1, 1, 2}, {0, 0, half(3), 2}}, Shop::open, Preemption::any),
              Rules{Rule::job_overlap});
}

TEST(ScheduleRules, APieceOverlapsTheOneBeforeItThatEndsLast) {
    const Schedule staggered{{0, 0, 0, {3, 4}}, {0, 1, half(1), {5, 4}}, {0, 0, 1, half(3)}};
    EXPECT_EQ(broken(staggered, Shop::parallel, Preemption::any), Rules(2, Rule::job_overlap));
}

TEST(ScheduleRules, MachinesOverlapExactlyWhenTwoPiecesDo) {
    for_all(500, [](Choices& choices) {
        const int jobs = choices.between(2, 8);
        const Rational gap = choices.pick<Rational>({0, 9, Rational::parse("1e30")});
        std::vector<Piece> pieces;
        Schedule schedule;
        bool overlap = false;
        for (int job = 0; job < jobs; ++job) {
            const Rational start = half(choices.between(0, 6 * jobs)) + (choices.one_in(3) ? gap : 0);
            const Piece piece{job, choices.between(0, 1), start, start + 2};
            overlap |= std::ranges::any_of(pieces, [&](const Piece& other) {
                return other.machine == piece.machine && abs(other.start - start) < 2;
            });
            pieces.push_back(piece);
            schedule.add(piece);
        }
        const Rules rules = broken(schedule, Shop::parallel, Preemption::none, jobs);
        EXPECT_EQ(rules, Rules(rules.size(), Rule::machine_overlap));
        EXPECT_EQ(!rules.empty(), overlap);
    });
}

TEST(ScheduleRules, EveryJobGetsItsWork) {
    EXPECT_EQ(broken({{0, 0, 0, 1}}), Rules{Rule::work});
    EXPECT_EQ(broken({{0, 1, 0, 1}}), Rules{Rule::work});
    EXPECT_EQ(broken({{0, 0, 0, 1}, {0, 1, 1, 3}}), Rules{Rule::work});
    EXPECT_EQ(broken({{0, 0, 0, 2}}), Rules(2, Rule::work));
    EXPECT_EQ(broken({{0, 0, 0, half(3)}}, Shop::parallel), Rules{Rule::work});
    EXPECT_EQ(broken({{0, 0, 0, 3}}, Shop::parallel), Rules{Rule::work});
    EXPECT_EQ(broken({{0, 0, 0, 2}}, Shop::parallel, Preemption::none, 2), Rules{Rule::work});
}

TEST(ScheduleRules, NeedAValidInstance) {
    EXPECT_TRUE(refuses([] { return schedule_violations({}, {}); }, "jobs"));
}

TEST(ScheduleRules, PreemptionInTheOpenShop) {
    const Schedule interrupted{{0, 0, half(1), 1}, {0, 1, 1, 2}, {0, 0, 2, half(5)}};
    EXPECT_EQ(broken(interrupted), Rules{Rule::preemption});
    EXPECT_EQ(broken(interrupted, Shop::open, Preemption::integer), Rules{Rule::preemption});
    EXPECT_EQ(broken(interrupted, Shop::open, Preemption::any), Rules{});
    EXPECT_EQ(broken({{0, 0, half(1), 1}, {0, 0, 1, half(3)}, {0, 1, half(7), half(9)}}), Rules{});
}

TEST(ScheduleRules, PreemptionOnParallelMachines) {
    const auto integer = [](const Schedule& schedule) { return broken(schedule, Shop::parallel, Preemption::integer); };
    EXPECT_EQ(broken({{0, 0, 0, 1}, {0, 0, 2, 3}}, Shop::parallel), Rules{Rule::preemption});
    EXPECT_EQ(broken({{0, 0, 0, 1}, {0, 1, 1, 2}}, Shop::parallel), Rules{Rule::preemption});
    EXPECT_EQ(broken({{0, 1, 0, 1}, {0, 0, 1, 2}}, Shop::parallel), Rules{Rule::preemption});
    EXPECT_EQ(integer({{0, 0, 0, half(1)}, {0, 0, 2, half(7)}}), Rules{Rule::preemption});
    EXPECT_EQ(integer({{0, 0, 0, 1}, {0, 0, half(3), half(5)}}), Rules{Rule::preemption});
    EXPECT_EQ(integer({{0, 0, half(1), 1}, {0, 1, 2, half(7)}}), Rules{});
    EXPECT_EQ(integer({{0, 0, 0, half(1)}, {0, 0, half(1), 2}}), Rules{});
}

TEST(ScheduleRules, MessagesSayWhoWhereAndWhen) {
    const Instance instance{.machines = 1, .jobs = {{.name = "scan"}, {}}, .machine_names = {"MRI"}, .time_unit = 10};
    const auto violations = schedule_violations(instance, {{0, 0, 0, 1}, {1, 0, half(1), half(3)}});
    ASSERT_EQ(violations.size(), 1U);
    EXPECT_EQ(violations[0].message, R"(machine 1 ("MRI") runs both job 1 ("scan") and job 2 from 5 to 10)");
    EXPECT_EQ(violations[0].jobs, (std::vector{0, 1}));
    const auto inside = schedule_violations(instance, {{0, 0, 0, 3}, {1, 0, half(1), half(3)}, {1, 0, 5, 6}}).at(0);
    EXPECT_EQ(std::tie(inside.from, inside.to), std::tuple(half(1), half(3)));
    EXPECT_EQ(schedule_violations(open_shop(3, {}, Times(500, 1)), {}).size(), max_violations);
}

class Claims : public testing::Test {
protected:
    [[nodiscard]] Rules rejected() const { return rules_of(check(instance, solution).violations); }

    Instance instance = open_shop(2, {squared_completion}, {3, 3, 2});
    Solution solution{.status = Status::optimal,
                      .objective = 56,
                      .lower_bound = 56,
                      .completion = Times{2, 2, 4},
                      .schedule =
                          Schedule{{0, 0, 0, 1}, {0, 1, 1, 2}, {1, 1, 0, 1}, {1, 0, 1, 2}, {2, 1, 3, 4}, {2, 0, 2, 3}},
                      .certificate = WindowCertificate{{0, 1, 2}, {2, 2, 4}, {14}}};
};

TEST_F(Claims, TrueOnesAreAccepted) {
    const Report report = check(instance, solution);
    EXPECT_EQ(report.verdict, Verdict::optimal);
    EXPECT_EQ(report.objective, 56);
    EXPECT_EQ(report.lower_bound, 56);
    solution.status = Status::within_tolerance;
    solution.completion.reset();
    EXPECT_EQ(check(instance, solution).verdict, Verdict::optimal);
}

TEST_F(Claims, Completion) {
    for (const Times& wrong : {Times{2, 2, 5}, Times{2, 2}, Times{2, 2, 4, 4}}) {
        solution.completion = wrong;
        EXPECT_EQ(rejected(), Rules{Rule::claimed_completion});
    }
    EXPECT_EQ(check(instance, solution).violations.at(0).message, "it states 4 completion times for 3 jobs");
    EXPECT_EQ(check(instance, solution).verdict, Verdict::false_claim);
}

TEST_F(Claims, Objective) {
    for (const int sign : {1, -1}) {
        solution.objective = 56 + (sign * pow(Rational(10), -30));
        EXPECT_EQ(rejected(), Rules{Rule::claimed_objective});
    }
}

TEST_F(Claims, BoundAndStatusMustFollowFromTheCertificate) {
    solution.certificate = WindowCertificate{{0, 1, 2}, {2, 2, 4}, {13}};
    EXPECT_EQ(rejected(), (Rules{Rule::claimed_bound, Rule::claimed_status}));
    solution.lower_bound = 55;
    EXPECT_EQ(rejected(), Rules{Rule::claimed_status});
    solution.status = Status::within_tolerance;
    solution.tolerance = 1;
    EXPECT_EQ(rejected(), Rules{Rule::claimed_status}) << "a rational optimum has no tolerance";
    solution.status = Status::feasible;
    EXPECT_EQ(check(instance, solution, 1).verdict, Verdict::unproved);
}

TEST_F(Claims, WithoutACertificateOnlyAScheduleRefutesThem) {
    solution.certificate.reset();
    EXPECT_EQ(check(instance, solution).verdict, Verdict::unproved);
    solution.lower_bound = 57;
    EXPECT_EQ(rejected(), Rules{Rule::claimed_bound});
}

TEST_F(Claims, ABrokenCertificateIsAFalseClaim) {
    solution.certificate = BlockCertificate{{0, 1, 2}};
    EXPECT_EQ(rejected(), Rules{Rule::certificate});
}

TEST_F(Claims, InfeasibilityComesFirst) {
    solution.objective = 1;
    solution.schedule->add({0, 0, 9, 10});
    EXPECT_EQ(check(instance, solution).verdict, Verdict::infeasible);
    EXPECT_TRUE(refuses([&] { return check(instance, {}); }, "needs a \"schedule\""));
}

TEST_F(Claims, DeadlinesArePricedAsGiven) {
    EXPECT_EQ(check(instance, {.completion = Times{2, 2, half(9)}}).objective, half(129));
    for (const Times& wrong : {Times{2, 2, 3}, Times{2, 2}, Times{2, 2, 4, 4}, Times{2, half(5), half(7)}}) {
        EXPECT_EQ(rules_of(check(instance, {.completion = wrong}).violations), Rules{Rule::deadlines});
    }
}

TEST_F(Claims, AReferenceDecidesTheRest) {
    Solution other{.completion = Times{2, 3, 3}};
    const Report report = check_against(instance, other, solution);
    EXPECT_EQ(report.verdict, Verdict::suboptimal);
    EXPECT_EQ(report.better, solution);
    EXPECT_EQ(check_against(instance, solution, solution).reference_certificate, solution.certificate);
    EXPECT_EQ(check_against(instance, {.completion = Times{2, 2, 4}}, solution).verdict, Verdict::optimal);
    other.status = Status::optimal;
    other.lower_bound = 57;
    EXPECT_EQ(rules_of(check_against(instance, other, solution).violations),
              (Rules{Rule::claimed_bound, Rule::claimed_status}));
    solution.objective = 1;
    EXPECT_TRUE(refuses([&] { return check_against(instance, other, solution); }, "reference"));
}

TEST_F(Claims, ADearerReferenceExcusesNothing) {
    const Solution dearer{.completion = Times{2, 3, 3}};
    EXPECT_EQ(check_against(instance, solution, dearer).verdict, Verdict::optimal);
    EXPECT_EQ(check_against(instance, {.lower_bound = 57, .completion = solution.completion}, dearer).verdict,
              Verdict::false_claim);
    EXPECT_EQ(check_against(instance, solution, solution).reference_certificate, solution.certificate);
    const Report infeasible = check_against(instance, {.completion = Times{2, 2, 2}}, {.completion = Times{9, 9, 9}});
    EXPECT_EQ(infeasible.verdict, Verdict::infeasible);
    EXPECT_EQ(infeasible.better, std::nullopt);
}

TEST_F(Claims, TheToleranceIsRelativeAndMayBeReached) {
    instance = open_shop(1, {.type = polynomial, .coefficients = {0, 0, 0, 1}}, {5}, {}, Preemption::any);
    solution = {.completion = Times{2}, .certificate = BlockCertificate{{0}}};
    EXPECT_EQ(check(instance, solution, 7).verdict, Verdict::within_tolerance) << "40 − 5 = 7 × 5";
    EXPECT_EQ(check(instance, solution, half(13)).verdict, Verdict::unproved);
    instance = open_shop(1, {.type = exponential_lateness, .alpha = 1}, {1}, {0});
    for (const int sign : {1, -1}) {
        solution.objective = Real::exp(2, 1 + (sign * default_tolerance()));
        EXPECT_EQ(rejected(), Rules{});
    }
}

TEST_F(Claims, AnIrrationalOptimumHasATolerance) {
    instance = open_shop(1, {.type = exponential_lateness, .alpha = 1}, {1}, {0});
    const Rational tiny = pow(Rational(10), -13);
    solution = {.status = Status::within_tolerance,
                .objective = Rational::parse("2.718281828459"),
                .completion = Times{1 + tiny},
                .certificate = BlockCertificate{{0}}};
    EXPECT_EQ(check(instance, solution).verdict, Verdict::within_tolerance);
    solution.objective = Rational::parse("2.7182818284");
    EXPECT_EQ(rejected(), Rules{Rule::claimed_objective});
    solution.objective.reset();
    solution.status = Status::optimal;
    EXPECT_EQ(rejected(), Rules{Rule::claimed_status});
    solution.status = Status::within_tolerance;
    solution.completion = Times{1 + (tiny * 11)};
    EXPECT_EQ(rejected(), Rules{Rule::claimed_status});
    solution.tolerance = tiny * 100;
    EXPECT_EQ(check(instance, solution).verdict, Verdict::unproved) << "the solution's tolerance is not the checker's";
}

TEST_F(Claims, ANegativeToleranceIsAFalseClaim) {
    // This certificate proves only −901, and 80 − (−901) ≤ −5 × −901.
    instance = open_shop(2, {.type = polynomial, .coefficients = {0, 0, 0, 1}}, {1, 1, 1}, {}, Preemption::any);
    solution = {.status = Status::within_tolerance,
                .completion = Times{2, 2, 4},
                .certificate = WindowCertificate{{0, 1, 2}, {2, 3, 4}, {1000}},
                .tolerance = -5};
    EXPECT_EQ(rejected(), Rules{Rule::claimed_status});
    solution.certificate.reset();
    solution.tolerance = -default_tolerance();
    EXPECT_EQ(rejected(), Rules{Rule::claimed_status});
    solution.tolerance = 0;
    EXPECT_EQ(rejected(), Rules{});
    solution.tolerance = -5;
    solution.status = Status::optimal;
    EXPECT_EQ(rejected(), Rules{}) << "only within-tolerance reads it";
    EXPECT_TRUE(refuses([&] { return check(instance, solution, -default_tolerance()); }, "may not be negative"));
    EXPECT_EQ(check(instance, solution, 0).verdict, Verdict::unproved);
}

TEST_F(Claims, WithIntegerTimesACheaperScheduleBeatsTheTolerance) {
    instance = open_shop(1, {.type = discounted, .rate = 40}, {2, 1});
    const Solution best{.completion = Times{1, 2}, .certificate = BlockCertificate{{0, 1}}};
    solution = {.status = Status::within_tolerance, .completion = Times{2, 1}, .certificate = best.certificate};
    EXPECT_EQ(check(instance, solution).verdict, Verdict::within_tolerance);
    EXPECT_EQ(check_against(instance, solution, solution).verdict, Verdict::within_tolerance);
    EXPECT_EQ(check_against(instance, solution, solution).better, std::nullopt);
    EXPECT_EQ(check_against(instance, solution, best).verdict, Verdict::suboptimal);
    instance.preemption = Preemption::any;
    EXPECT_EQ(check_against(instance, solution, best).verdict, Verdict::within_tolerance);
}

TEST_F(Claims, AConcaveParabolaIsNotConvex) {
    // Taken for convex, it would let this certificate prove 138. The optimum is 136.
    const Curve parabola({9}, {{0, 20, -1}, {99, 0, 0}});
    instance = open_shop(2, {.type = custom, .curves = {parabola}}, {1, 1, 1}, {}, Preemption::any);
    solution = {.completion = Times{2, 3, 3}, .certificate = WindowCertificate{{0, 1, 2}, {2, 3, 3}, {14}}};
    EXPECT_EQ(rejected(), Rules{Rule::certificate});
    solution = {.completion = Times{2, 2, 4}, .certificate = BlockCertificate{{0, 1, 2}}};
    EXPECT_EQ(check(instance, solution).lower_bound, 136);
}

} // namespace
} // namespace unitshop::test
