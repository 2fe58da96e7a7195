// The period model row by row, and the rules that tie a proof to a model and to an instance.

#include "check/vipr/period_program.hpp"
#include "check/vipr/tie.hpp"
#include "support/property.hpp"

#include <unitshop/fmt.hpp>

#include <gmock/gmock.h>

namespace unitshop::test {
namespace {

namespace vipr = detail::vipr;

/// Each column with its bounds, unless it is binary; the objective; and each row.
std::string period_model_text(const Instance& instance) {
    const auto [program, choices] = vipr::period_program(Costs(instance));
    const auto sum = [&columns = program.columns](const vipr::Terms& terms) {
        std::string text;
        for (const auto& [column, factor] : terms) {
            text += ' ' + (factor == 1 ? "" : factor.to_string() + '*') + columns.at(column).name;
        }
        return text;
    };
    std::string text = program.maximises ? "max" : "min";
    text += sum(program.objective) + '\n';
    for (const vipr::Column& column : program.columns) {
        const bool is_one = &column == program.columns.data();
        EXPECT_EQ(std::tuple(column.integer, column.lower, column.upper), std::tuple(!is_one, is_one ? 1 : 0, 1));
    }
    EXPECT_EQ(choices.size(), instance.jobs.size());
    for (std::size_t k = 0; k < program.rows.size(); ++k) {
        const auto& [terms, sense, side] = program.rows[k];
        text += fmt::format("{}:{} {} {}\n", program.row_names.at(k), sum(terms), "<=>"[sense + 1], side);
    }
    return text;
}

TEST(PeriodModel, OfASum) {
    const Instance day{.machines = 2,
                       .objective = {ObjectiveType::squared_completion},
                       .jobs = {{.weight = 1}, {.weight = 2, .deadline = 3}, {.release = 2, .deadline = 3}},
                       .breaks = {{1, 2}}};
    EXPECT_EQ(period_model_text(day), R"(min 31*one_periods 7*live_1_4 9*live_1_5
job_1_1: run_1_1 -1*live_1_1 < 0
job_1_3: run_1_3 -1*live_1_3 < 0
order_1_3: live_1_1 -1*live_1_3 > 0
job_1_4: run_1_4 -1*live_1_4 < 0
order_1_4: live_1_3 -1*live_1_4 > 0
job_1_5: run_1_5 -1*live_1_5 < 0
order_1_5: live_1_4 -1*live_1_5 > 0
work_1: run_1_1 run_1_3 run_1_4 run_1_5 = 2
load_1_1: run_1_1 -1*live_1_1 run_1_3 -1*live_1_3 run_1_4 run_1_5 < 0
load_1_3: run_1_3 -1*live_1_3 run_1_4 -1*live_1_4 run_1_5 < 0
job_2_1: run_2_1 -1*live_2_1 < 0
job_2_3: run_2_3 -1*live_2_3 < 0
order_2_3: live_2_1 -1*live_2_3 > 0
work_2: run_2_1 run_2_3 = 2
job_3_3: run_3_3 -1*live_3_3 < 0
work_3: run_3_3 = 2
capacity_3: run_1_3 run_2_3 run_3_3 < 2
)");
}

TEST(PeriodModel, OfAMaximum) {
    const Instance day{.machines = 1,
                       .objective = {ObjectiveType::max_lateness},
                       .jobs = {{.due = 4}, {.due = 1, .release = 1, .deadline = 2}}};
    EXPECT_EQ(period_model_text(day), R"(min -3*one_periods reach_2 3*reach_3
job_1_1: run_1_1 -1*live_1_1 < 0
job_1_2: run_1_2 -1*live_1_2 < 0
order_1_2: live_1_1 -1*live_1_2 > 0
work_1: run_1_1 run_1_2 = 1
load_1_1: run_1_1 -1*live_1_1 run_1_2 < 0
job_2_2: run_2_2 -1*live_2_2 < 0
work_2: run_2_2 = 1
capacity_2: run_1_2 run_2_2 < 1
worst_1_1: live_1_1 -1*reach_1 < 0
rise_2: reach_1 -1*reach_2 > 0
worst_1_2: live_1_2 -1*reach_2 < 0
rise_3: reach_2 -1*reach_3 > 0
worst_2_2: live_2_2 -1*reach_3 < 0
)");
}

TEST(PeriodModel, OfUnbrokenJobsAndOfAJobWithoutPeriods) {
    Instance blocks{.machines = 2, .shop = Shop::parallel, .jobs = std::vector<Job>(2)};
    EXPECT_EQ(period_model_text(blocks), R"(min 4*one_periods
job_1_2: run_1_2 -1*live_1_2 < 0
work_1: run_1_2 = 1
job_2_2: run_2_2 -1*live_2_2 < 0
work_2: run_2_2 = 1
)");
    blocks.jobs.emplace_back();
    EXPECT_THAT(period_model_text(blocks), testing::HasSubstr("capacity_4: run_1_4 run_2_4 run_3_4 < 2\n"));
    EXPECT_EQ(period_model_text({.machines = 2, .jobs = {{.deadline = 2, .unavailable = {{0, 2}}}}}),
              "min 2*one_periods\nwork_1: one_periods = 0\n");
}

// The two checkers must print the same bound, though any bound is true of an instance without a schedule.
TEST(PeriodModel, PricesAJobWithoutAnEndingAtTimeM) {
    const auto objective = [](const Instance& day) {
        const std::string text = period_model_text(day);
        return text.substr(0, text.find('\n'));
    };
    const Job shut_out{.due = 4, .release = 5, .deadline = 6};
    Instance day{.machines = 2, .objective = {ObjectiveType::max_lateness}, .jobs = {shut_out}};
    EXPECT_EQ(objective(day), "min -2*one_periods");
    day.jobs[0].due = 1;
    EXPECT_EQ(objective(day), "min");
    day.jobs.push_back({.due = 0, .release = 3, .deadline = 5});
    EXPECT_EQ(objective(day), "min one_periods 4*reach_1");
    day.jobs[1].due = 7;
    EXPECT_EQ(objective(day), "min -2*one_periods");
}

TEST(PeriodModel, IsRefusedWhereItsArgumentFails) {
    Instance instance{.machines = 2, .preemption = Preemption::any, .jobs = std::vector<Job>(3)};
    EXPECT_TRUE(refuses([&] { period_model_text(instance); }, "the periods model needs integer times"));
    instance.preemption = Preemption::none;
    instance.max_wait = 0;
    EXPECT_TRUE(refuses([&] { period_model_text(instance); }, "the periods model"));
}

class ViprTie : public testing::Test {
protected:
    /// The reason for which the tie fails, or nothing.
    [[nodiscard]] std::string objection() const {
        try {
            static_cast<void>(vipr::tie(stated, model));
            return "";
        } catch (const vipr::OtherProgram& other) {
            return other.what();
        }
    }
    [[nodiscard]] bool follows(vipr::Row row) {
        stated.rows = {std::move(row)};
        return objection().empty();
    }

    // a is an integer from 1 to 4, b is free, and k is 3. The proof has them in the order k, b, a.
    vipr::Program model{.columns = {{"a", true, 1, 4}, {"b"}, {"k", false, 3, 3}},
                        .objective = {{0, 2}, {1, 5}, {2, 7}},
                        .rows = {{{{0, 1}, {1, 2}, {2, 2}}, vipr::at_least, 10}}};
    vipr::Program stated{.columns = {{"t_k"}, {"b"}, {"t_a", true}},
                         .objective = {{0, 4}, {1, 15}, {2, 6}},
                         .row_names = {"first", "second"}};
};

TEST_F(ViprTie, ARowFollowsFromOneRowOrBound) {
    using vipr::at_least, vipr::at_most;
    EXPECT_TRUE(follows({{{0, 2}, {1, 2}, {2, 1}}, at_least, 10}));
    EXPECT_TRUE(follows({{{1, -4}, {2, -2}}, at_most, -8}));
    EXPECT_FALSE(follows({{{1, -4}, {2, -2}}, at_most, -9}));
    EXPECT_FALSE(follows({{{1, 3}, {2, 1}}, at_least, 0}));
    EXPECT_TRUE(follows({{{2, 1}}, at_least, 1}));
    EXPECT_TRUE(follows({{{2, 1}}, at_most, 4}));
    EXPECT_FALSE(follows({{{2, 1}}, at_most, 3}));
    EXPECT_FALSE(follows({{{1, 1}}, at_least, 0}));
    EXPECT_TRUE(follows({{{0, 2}}, vipr::equal, 6}));
    EXPECT_FALSE(follows({{{0, 2}}, vipr::equal, 5}));
    stated.rows.insert(stated.rows.begin(), vipr::Row());
    EXPECT_EQ(objection(), "its constraint second follows from no row or bound of the model");
}

TEST_F(ViprTie, VariablesAreColumnsOfTheirOwn) {
    EXPECT_THAT(vipr::tie(stated, model).column_of, testing::ElementsAre(2, 1, 0));
    stated.columns[2].integer = false;
    EXPECT_EQ(objection(), "");
    stated.columns[1].integer = true;
    EXPECT_EQ(objection(), R"(its variable "b" is integer, and the model's is not)");
    for (const std::string name : {"c", "k"}) {
        stated.columns[1] = {name};
        EXPECT_EQ(objection(), "its variable \"" + name + "\" is not in the model, or is listed twice");
    }
}

TEST_F(ViprTie, TheObjectivesAgreeButForAScaleAndAShift) {
    const auto scale_and_shift = [&] {
        const vipr::Tie tie = vipr::tie(stated, model);
        return std::pair(tie.scale, tie.shift);
    };
    EXPECT_EQ(scale_and_shift(), std::pair(Rational(3), Rational(21 - 4)));
    for (const vipr::Terms& other : {vipr::Terms{{1, 15}, {2, 7}}, {{1, -15}, {2, -6}}, {{2, 6}}, {}}) {
        stated.objective = other;
        EXPECT_EQ(objection(), "its objective has other costs");
    }
    model.objective = {{2, 7}};
    stated.objective = {{0, 4}};
    EXPECT_EQ(scale_and_shift(), std::pair(Rational(1), Rational(21 - 12)));
    for (vipr::Program* program : {&stated, &model}) {
        program->maximises = true;
        EXPECT_EQ(objection(), "it maximises");
        program->maximises = false;
    }
}

TEST(ViprInstance, OnlyATrueProofRaisesAnOpenVerdict) {
    // Its period model costs 5 one_periods + 2 live_1_2 + 3 live_2_2. The proof doubles that, and drops the constant.
    const Instance instance{.machines = 1, .jobs = {{.weight = 2}, {.weight = 3}}};
    vipr::Conclusion proof{.program = {.columns = {{"live_1_2"}, {"live_2_2"}}, .objective = {{0, 4}, {1, 6}}},
                           .claim = {.lower = 4},
                           .verdict = Verdict::unproved};
    const auto after = [&](Report report) {
        vipr::add_proof(Costs(instance), proof, report);
        return std::pair(report.verdict, report.lower_bound ? report.lower_bound->to_string() : "none");
    };
    using Outcome = std::pair<Verdict, std::string>;
    EXPECT_EQ(after({.objective = 7}), Outcome(Verdict::optimal, "7"));
    EXPECT_EQ(after({.objective = 8}), Outcome(Verdict::unproved, "7"));
    EXPECT_EQ(after({.objective = 7, .lower_bound = 6}), Outcome(Verdict::optimal, "7"));
    EXPECT_EQ(after({.verdict = Verdict::false_claim, .objective = 7}), Outcome(Verdict::false_claim, "7"));
    EXPECT_EQ(after({}), Outcome(Verdict::unproved, "7"));
    proof.claim.lower = 2;
    EXPECT_EQ(after({.objective = 8, .lower_bound = 7}), Outcome(Verdict::unproved, "7"));
    proof.claim = {.infeasible = true};
    EXPECT_EQ(after({}), Outcome(Verdict::proved_infeasible, "none"));
    proof.verdict = Verdict::false_claim;
    EXPECT_EQ(after({}), Outcome(Verdict::unproved, "none"));
    proof.program.objective = {{0, 4}, {1, 7}};
    EXPECT_THROW(static_cast<void>(after({})), vipr::OtherProgram);
}

} // namespace
} // namespace unitshop::test
