// The rules of VIPR: for each a proof that it alone rejects, beside the nearest one that it accepts.

#include "check/vipr/checker.hpp"

#include <unitshop/vipr.hpp>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <sstream>

namespace unitshop::test {
namespace {

using testing::HasSubstr;
namespace vipr = detail::vipr;

/// A proof about the integers x and y and the real z, which are the variables 0, 1 and 2.
struct ViprText {
    std::vector<std::string> rows{};
    std::vector<std::string> steps{};
    std::string objective = "min 1 0 1";
    std::string claim = "range -inf inf";
    std::vector<std::string> solutions{};
};

ProofReport vipr_report(const ViprText& proof) {
    const auto named = [](char name, const std::vector<std::string>& lines) {
        std::string text;
        for (const std::string& line : lines) {
            text += fmt::format("{} {}{}\n", name, line, line.ends_with('}') ? " -1" : "");
        }
        return text;
    };
    std::istringstream in(fmt::format("VER 1.1 VAR 3 x y z INT 2 0 1 OBJ {} CON {} 0\n{}RTP {} SOL {}\n{}DER {}\n{}",
                                      proof.objective, proof.rows.size(), named('c', proof.rows), proof.claim,
                                      proof.solutions.size(), named('s', proof.solutions), proof.steps.size(),
                                      named('d', proof.steps)));
    return check_proof(in, "proof");
}

testing::AssertionResult vipr_holds(const ViprText& proof) {
    const ProofReport report = vipr_report(proof);
    return testing::AssertionResult(report.verdict != Verdict::false_claim) << report.message;
}

std::string vipr_fault(const ViprText& proof) {
    return vipr_report(proof).message;
}

/// Whether the last step is one without assumptions: only such a row gives a global bound. It must bound x from below.
bool bounds_x_globally(ViprText proof, std::string_view bound) {
    EXPECT_TRUE(vipr_holds(proof));
    proof.steps.push_back(fmt::format("G {} 1 0 1 {{ lin weak {{ 0 }} 0 }}", bound));
    return vipr_holds(proof);
}

TEST(ViprRows, TermsAreSortedAndAddUp) {
    EXPECT_EQ(vipr::tidied({{2, 5}, {0, 1}, {1, 4}, {2, 3}, {3, 0}, {1, -4}}), (vipr::Terms{{0, 1}, {2, 8}}));
    EXPECT_EQ(vipr::value_at({{0, 2}, {1, 100}, {2, 3}}, {{0, 5}, {2, 7}, {3, 100}}), 31);
}

TEST(ViprRows, DominationIsImplicationBetweenRowsOfOneSum) {
    const auto meets = [](int sum, int sense, int side) {
        return sense * sum >= sense * side && (sense != 0 || sum == side);
    };
    for (int k = 0; k < 81; ++k) {
        const auto [sense, side, weak_sense, weak_side] =
            std::array{k % 3 - 1, k / 3 % 3 - 1, k / 9 % 3 - 1, k / 27 - 1};
        bool implies = true;
        for (int sum = -2; sum <= 2; ++sum) {
            EXPECT_EQ(allows(vipr::Row{{}, sense, side}, sum), meets(sum, sense, side));
            implies = implies && (!meets(sum, sense, side) || meets(sum, weak_sense, weak_side));
        }
        const vipr::Row weak{{{0, 1}}, weak_sense, weak_side};
        EXPECT_EQ(dominates(vipr::Row{{{0, 1}}, sense, side}, weak), implies) << k;
        EXPECT_FALSE(dominates(vipr::Row{{{0, 2}}, sense, side}, weak));
        EXPECT_EQ(dominates(vipr::Row{{}, sense, side}, weak), !meets(0, sense, side)) << k;
    }
}

TEST(ViprRows, NormalisingDividesByTheFirstCoefficient) {
    const vipr::Row row = vipr::normalised({{{0, -2}, {1, 6}}, vipr::at_least, 8});
    EXPECT_EQ(std::tuple(row.terms, row.sense, row.side), std::tuple(vipr::Terms{{0, 1}, {1, -3}}, vipr::at_most, -4));
    EXPECT_EQ(vipr::normalised({.side = 3}).side, 3);
}

TEST(ViprSteps, ACombinationAddsMultiplesOfRows) {
    const std::vector<std::string> rows{"G 5 2 0 2 1 3", "L 7 2 1 6 2 1", "E 2 1 2 4"};
    EXPECT_TRUE(
        vipr_holds({rows, {"G 9 2 0 4 2 11 { lin 3 0 2 1 -1 2 3 }", "L -9 2 0 -4 2 -11 { lin 3 2 -3 0 -2 1 1 }"}}));
    EXPECT_TRUE(vipr_holds({rows, {"E 1 1 2 2 { lin 2 2 1 2 -1/2 }", "E 0 0 { lin 0 }"}}));
    EXPECT_TRUE(vipr_holds({rows, {"L 28 2 1 24 2 4 { lin 2 1 1 1 3 }"}}));
    EXPECT_THAT(vipr_fault({rows, {"G 19/2 2 0 4 2 11 { lin 3 0 2 1 -1 2 3 }"}}),
                HasSubstr("it says that its sum is at least 19/2, but its reason gives only at least 9"));
    EXPECT_THAT(vipr_fault({rows, {"G 9 2 0 4 2 12 { lin 3 0 2 1 -1 2 3 }"}}),
                HasSubstr(R"(it has the coefficient 12 for "z", but its reason gives 11)"));
    EXPECT_THAT(vipr_fault({rows, {"G 5 1 0 2 { lin 1 0 1 }"}}), HasSubstr(R"(0 for "y", but its reason gives 3)"));
    EXPECT_FALSE(vipr_holds({rows, {"E 5 2 0 2 1 3 { lin 1 0 1 }"}}));
    EXPECT_FALSE(vipr_holds({rows, {"E 7 2 1 6 2 1 { lin 1 1 1 }"}}));
    EXPECT_FALSE(vipr_holds({rows, {"E 9 2 1 6 2 5 { lin 2 1 1 2 1 }"}})) << "an equation does not undo a sense";
}

TEST(ViprSteps, TheSignsOfMultipliersAgree) {
    const std::vector<std::string> rows{"G 1 1 0 1", "L 3 1 0 1"};
    EXPECT_THAT(vipr_fault({rows, {"L 4 1 0 2 { lin 2 0 1 1 1 }"}}), HasSubstr("row 1 has the wrong sign"));
    EXPECT_THAT(vipr_fault({rows, {"G 4 1 0 2 { lin 2 1 1 0 1 }"}}), HasSubstr("row 0 has the wrong sign"));
    EXPECT_TRUE(vipr_holds({rows, {"G 1 1 0 1 { lin 3 1 0 0 1 99 0 }"}})) << "a multiplier of 0 cites nothing";
}

TEST(ViprSteps, AStepCitesEarlierRowsUpToTheirLastUse) {
    const std::string copy = "G 1 1 0 1 { lin 1 1 1 }";
    EXPECT_THAT(vipr_fault({{"G 1 1 0 1"}, {copy}}), HasSubstr("row 1, which is not an earlier one"));
    EXPECT_TRUE(vipr_holds({{"G 1 1 0 1"}, {"G 1 1 0 1 { lin 1 0 1 } 3", copy, copy}}));
    const ProofReport late = vipr_report({{"G 1 1 0 1"}, {"G 1 1 0 1 { lin 1 0 1 } 2", copy, copy}});
    EXPECT_EQ(late.message, R"(the step "d" is false: it cites row 1, whose last use was said to be earlier)");
    EXPECT_EQ(std::tuple(late.line, late.steps), std::tuple(7, 2));
}

TEST(ViprSteps, OnlyASumOfIntegersIsRounded) {
    const std::vector<std::string> rows{"G 3 2 0 2 1 4", "G 1/2 2 0 1 2 1", "E 1 1 0 2"};
    EXPECT_TRUE(vipr_holds({rows, {"G 2 2 0 1 1 2 { rnd 1 0 1/2 }", "L -2 2 0 -1 1 -2 { rnd 1 0 -1/2 }"}}));
    EXPECT_FALSE(vipr_holds({rows, {"G 5/2 2 0 1 1 2 { rnd 1 0 1/2 }"}}));
    EXPECT_FALSE(vipr_holds({rows, {"L -5/2 2 0 -1 1 -2 { rnd 1 0 -1/2 }"}}));
    EXPECT_THAT(vipr_fault({rows, {"G 1 2 0 1/2 1 1 { rnd 1 0 1/4 }"}}), HasSubstr("need not be an integer"));
    EXPECT_THAT(vipr_fault({rows, {"G 1 2 0 1 2 1 { rnd 1 1 1 }"}}), HasSubstr("need not be an integer"));
    EXPECT_TRUE(vipr_holds({rows, {"E 1/2 1 0 1 { rnd 1 2 1/2 }"}})) << "an equation stays as it is";
}

TEST(ViprSteps, AssumptionsAreInherited) {
    EXPECT_TRUE(bounds_x_globally({{"G 2 1 0 2"}, {"G 1 1 0 1 { rnd 1 0 1/2 }"}}, "1"));
    EXPECT_FALSE(bounds_x_globally({{}, {"G 1 1 0 1 { asm }"}}, "1"));
    EXPECT_FALSE(bounds_x_globally({{"G 0 2 0 1 1 -1"}, {"G 1 1 1 1 { asm }", "G 1 1 0 1 { rnd 2 1 1 0 1 }"}}, "1"));
}

TEST(ViprSteps, ASplitDischargesItsTwoAssumptions) {
    // x + y is at least 1 and so is x − y. Rows 2 and 3 split on y, and row 4 is a further assumption.
    const auto split = [](const std::string& low, const std::string& high, const std::string& last) {
        return ViprText{{"G 1 2 0 1 1 1", "G 0 2 0 1 1 -1"},
                        {"L 0 1 1 1 { asm }", "G 1 1 1 1 { asm }", "G 0 0 { asm }", low, high, last}};
    };
    const std::string low = "G 1 1 0 1 { lin 2 0 1 2 -1 }";
    const std::string high = "G 1 1 0 1 { lin 2 1 1 3 1 }";
    EXPECT_TRUE(bounds_x_globally(split(low, high, "G 1 1 0 1 { uns 5 2 6 3 }"), "1"));
    EXPECT_TRUE(bounds_x_globally(split(low, high, "G 1 1 0 1 { uns 6 3 5 2 }"), "1"));
    EXPECT_FALSE(bounds_x_globally(split(low, high, "G 1 1 0 1 { uns 5 3 6 2 }"), "1"));
    EXPECT_FALSE(bounds_x_globally(split("G 1 1 0 1 { lin 3 0 1 2 -1 4 1 }", high, "G 1 1 0 1 { uns 5 2 6 3 }"), "1"));
    EXPECT_FALSE(bounds_x_globally(split(low, "G 1 1 0 1 { lin 3 4 1 1 1 3 1 }", "G 1 1 0 1 { uns 5 2 6 3 }"), "1"));
    EXPECT_FALSE(vipr_holds(split("G 0 1 0 1 { lin 2 0 1 2 -1 }", high, "G 1 1 0 1 { uns 5 2 6 3 }")));
    EXPECT_FALSE(vipr_holds(split(low, "G 0 1 0 1 { lin 2 1 1 3 1 }", "G 1 1 0 1 { uns 5 2 6 3 }")));
}

TEST(ViprSteps, ASplitLeavesOutNoInteger) {
    const auto splits = [](const std::string& first, const std::string& second) {
        return vipr_holds({{"G 0 0"}, {first + " { asm }", second + " { asm }", "G 0 0 { uns 0 1 0 2 }"}});
    };
    EXPECT_TRUE(splits("L 3 2 0 2 1 -1", "G 4 2 0 2 1 -1"));
    EXPECT_TRUE(splits("G 4 1 0 1", "L 3 1 0 1"));
    for (const auto& [first, second] :
         std::vector<std::pair<std::string, std::string>>{{"L 3 1 0 1", "G 5 1 0 1"},
                                                          {"L 3 1 0 1", "G 3 1 0 1"},
                                                          {"L 3 1 0 1", "L 4 1 0 1"},
                                                          {"G 4 1 0 1", "G 3 1 0 1"},
                                                          {"E 3 1 0 1", "E 3 1 0 1"},
                                                          {"L 3 1 0 1", "G 4 1 1 1"},
                                                          {"L 3 1 2 1", "G 4 1 2 1"},
                                                          {"L 3 1 0 1/2", "G 4 1 0 1/2"},
                                                          {"L 1/2 1 0 1", "G 3/2 1 0 1"}}) {
        EXPECT_FALSE(splits(first, second)) << first << " and " << second;
    }
}

TEST(ViprSteps, BoundsCompleteAWeakCombination) {
    // x is from 2 to 5, and y from 3 to 7, each with looser bounds before and after.
    const std::vector<std::string> rows{"G 10 3 0 1 1 4 2 1", "G 0 1 0 1",    "G 4 1 0 2",    "G 1 1 0 1",
                                        "L 5 1 0 1",          "L 9 1 1 1",    "G -21 1 1 -3", "L 8 1 1 1",
                                        "G 3 1 1 1",          "E 6 2 0 1 2 1"};
    const auto step = [&](const std::string& row, const std::string& multiples) {
        return ViprText{rows, {row + " { lin weak { 0 } " + multiples + " }"}};
    };
    EXPECT_TRUE(vipr_holds(step("G 2 3 0 4 1 2 2 1", "1 0 1"))) << "10 + 3·2 − 2·7";
    EXPECT_FALSE(vipr_holds(step("G 5/2 3 0 4 1 2 2 1", "1 0 1")));
    EXPECT_TRUE(vipr_holds(step("L -2 3 0 -4 1 -2 2 -1", "1 0 -1")));
    EXPECT_FALSE(vipr_holds(step("L -5/2 3 0 -4 1 -2 2 -1", "1 0 -1")));
    EXPECT_TRUE(vipr_holds(step("G 1 1 2 1", "1 9 1")));
    EXPECT_TRUE(vipr_holds(step("L 4 1 2 1", "1 9 1")));
    EXPECT_THAT(vipr_fault(step("G 2 1 2 1", "1 9 1")), HasSubstr("gives only at least 1"));
    EXPECT_THAT(vipr_fault(step("E 1 1 2 1", "1 9 1")), HasSubstr(R"(the coefficient 0 for "x")"));
    EXPECT_THAT(vipr_fault(step("G 0 2 0 1 1 4", "1 0 1")), HasSubstr(R"(an upper bound on "z", and none is known)"));
    EXPECT_TRUE(vipr_holds({{"L 5 1 0 1", "G 6 1 0 1"}, {"G 1 0 { lin weak { 0 } 1 0 1 }"}}))
        << "the sum's sense leads";
    EXPECT_TRUE(vipr_holds({{"L 5 1 0 1", "G 6 1 0 1"}, {"L -1 0 { lin weak { 0 } 1 1 1 }"}}));
    EXPECT_TRUE(vipr_holds({{"G 1 0"}, {"G 9 1 2 1 { lin weak { 0 } 1 0 1 }"}})) << "an absurd sum needs no bound";
    EXPECT_TRUE(vipr_holds({{"E 4 1 0 2"}, {"G 2 1 0 1 { lin weak { 0 } 0 }", "L 2 1 0 1 { lin weak { 0 } 0 }"}}));
    EXPECT_FALSE(bounds_x_globally({{"G 1 2 0 1 1 1"}}, "1"));
    EXPECT_FALSE(bounds_x_globally({{"L 1 1 0 1"}}, "1"));
    EXPECT_FALSE(vipr_holds({{"G 1 1 0 1"}, {"L 1 1 0 1 { lin weak { 0 } 0 }"}}));
}

TEST(ViprSteps, ALocalBoundIsACitedRow) {
    const auto with = [](const std::string& assumed, const std::string& step) {
        return ViprText{{"G 0 1 0 1"}, {assumed + " { asm }", step + " 0 }"}};
    };
    EXPECT_FALSE(bounds_x_globally(with("G 6 1 0 2", "G 3 1 0 1 { lin weak { 1 L 0 1 3 }"), "3"));
    EXPECT_TRUE(vipr_holds(with("G -6 1 0 -2", "L 3 1 0 1 { lin weak { 2 L 1 99 0 U 0 1 3 }")));
    EXPECT_FALSE(vipr_holds(with("G 6 1 0 2", "G 4 1 0 1 { lin weak { 1 L 0 1 4 }"))) << "the row's own bound counts";
    for (const std::string other : {"L 3 1 0 1", "G 3 1 1 1", "G 3 2 0 1 1 1", "G 3 0"}) {
        EXPECT_THAT(vipr_fault(with(other, "G 3 1 0 1 { lin weak { 1 L 0 1 3 }")),
                    HasSubstr(R"(row 1 as a lower bound on "x", which that row is not)"));
    }
}

TEST(ViprSteps, ASolutionCutsOffAllThatIsNoBetter) {
    const auto cuts = [](const std::string& objective, const std::string& row) {
        return vipr_holds({{}, {row + " OBJ { sol }"}, objective, "range -inf inf", {"2 0 5 2 5"}});
    };
    EXPECT_TRUE(cuts("min 1 0 2", "L 9"));
    EXPECT_FALSE(cuts("min 1 0 2", "L 17/2"));
    EXPECT_FALSE(cuts("min 1 0 2", "G 9"));
    EXPECT_TRUE(cuts("max 1 0 2", "G 11"));
    EXPECT_FALSE(cuts("max 1 0 2", "G 23/2"));
    EXPECT_TRUE(cuts("min 1 2 2", "L 10"));
    EXPECT_FALSE(cuts("min 1 2 2", "L 19/2"));
    EXPECT_FALSE(cuts("min 1 0 1/5", "L 1/2"));
    EXPECT_THAT(vipr_fault({{}, {"L 9 OBJ { sol }"}}), HasSubstr("the proof lists none"));
}

TEST(ViprClaims, SolutionsAreFeasibleAndTheBestCounts) {
    const auto with = [](std::vector<std::string> solutions, const std::string& sense = "min") {
        return ViprText{{"G 2 1 0 1", "L 6 2 0 1 2 2"}, {}, sense + " 1 0 3", "range -inf inf", std::move(solutions)};
    };
    const std::vector<std::string> three{"1 0 4", "2 0 2 2 1/2", "1 0 6", "1 0 3"};
    EXPECT_EQ(vipr_report(with(three)).best, 6);
    EXPECT_EQ(vipr_report(with(three)).conclusion->best_point, (vipr::Terms{{0, 2}, {2, {1, 2}}}));
    EXPECT_EQ(vipr_report(with(three, "max")).best, 18);
    EXPECT_THAT(vipr_fault(with({"1 0 5/2"})), HasSubstr(R"(the integer variable "x" the value 5/2)"));
    EXPECT_EQ(vipr_fault(with({"1 0 1"})), R"(the solution "s" is false: it breaks the constraint "c" on line 2)");
    EXPECT_THAT(vipr_fault(with({"2 0 2 2 5/2"})), HasSubstr("on line 3"));
}

TEST(ViprClaims, ARangeNeedsASolutionAtOneEndAndARowAtTheOther) {
    const auto claim = [](const std::string& sense, const std::string& range, std::vector<std::string> solutions) {
        return vipr_report({{"G 2 2 0 1 1 1", "L 4 2 0 1 1 1", "G 0 0"},
                            {},
                            sense + " 2 0 1 1 1",
                            "range " + range,
                            std::move(solutions)});
    };
    EXPECT_EQ(claim("min", "2 2", {"1 0 2"}).verdict, Verdict::optimal);
    EXPECT_EQ(claim("min", "2 inf", {"1 0 2"}).verdict, Verdict::optimal);
    EXPECT_EQ(claim("max", "4 4", {"1 0 4"}).verdict, Verdict::optimal);
    EXPECT_EQ(claim("min", "2 3", {"1 0 3"}).verdict, Verdict::unproved);
    EXPECT_EQ(claim("max", "3 4", {"1 0 3"}).verdict, Verdict::unproved);
    EXPECT_EQ(claim("min", "2 inf", {}).verdict, Verdict::unproved);
    EXPECT_EQ(claim("max", "-inf 4", {}).verdict, Verdict::unproved);
    EXPECT_EQ(vipr_report({}).verdict, Verdict::unproved);
    EXPECT_THAT(claim("min", "2 5/2", {"1 0 3"}).message, HasSubstr("the objective 3, which is outside the range"));
    EXPECT_THAT(claim("max", "7/2 4", {"1 0 3"}).message, HasSubstr("outside the range"));
    EXPECT_THAT(claim("min", "2 2", {}).message, HasSubstr("needs a solution"));
    EXPECT_THAT(claim("max", "4 4", {}).message, HasSubstr("needs a solution"));
    EXPECT_THAT(claim("max", "3 3", {"1 0 3"}).message, HasSubstr("neither a row"));
    const ProofReport high = claim("min", "3 3", {"1 0 3"});
    EXPECT_THAT(high.message, HasSubstr("the claim is not proved: neither a row"));
    EXPECT_EQ(high.line, 5);
}

TEST(ViprClaims, ACutOffProvesNoMoreThanTheBestSolution) {
    const auto claim = [](const std::string& range) {
        return vipr_report(
            {{"G 2 1 0 1"}, {"L 1 OBJ { sol }", "G 1 0 { lin 2 0 1 1 -1 }"}, "min 1 0 1", range, {"1 0 2"}});
    };
    EXPECT_EQ(claim("range 2 2").verdict, Verdict::optimal);
    EXPECT_THAT(claim("range 3 inf").message, HasSubstr("outside the range"));
    EXPECT_THAT(claim("infeas").message, HasSubstr("but the proof lists one"));
}

TEST(ViprClaims, InfeasibilityNeedsAnAbsurdRowWithoutAssumptions) {
    const auto claim = [](const std::string& step) {
        return vipr_report({{"G 2 1 0 1", "L 1 1 0 1"}, {step}, "min 1 0 1", "infeas"}).verdict;
    };
    EXPECT_EQ(claim("G 1 0 { lin 2 0 1 1 -1 }"), Verdict::proved_infeasible);
    EXPECT_EQ(claim("G 0 0 { lin 2 0 1 1 -1 }"), Verdict::false_claim);
    EXPECT_EQ(claim("G 1 0 { asm }"), Verdict::false_claim);
    EXPECT_FALSE(vipr::Claim().infeasible);
}

TEST(ViprClaims, TheBoundsOfTheVariablesMayStandForTheLastStep) {
    const std::vector<std::string> rows{"G 2 1 0 1", "L 3 1 0 1", "G 5 1 1 1", "L 7 1 1 1"};
    EXPECT_TRUE(vipr_holds({rows, {}, "min 2 0 3 1 -2", "range -8 inf"}));
    EXPECT_FALSE(vipr_holds({rows, {}, "min 2 0 3 1 -2", "range -15/2 inf"}));
    EXPECT_TRUE(vipr_holds({rows, {}, "max 2 0 3 1 -2", "range -inf -1"}));
    EXPECT_FALSE(vipr_holds({rows, {}, "max 2 0 3 1 -2", "range -inf -3/2"}));
    EXPECT_FALSE(vipr_holds({rows, {}, "min 2 0 3 2 1", "range -99 inf"}));
}

} // namespace
} // namespace unitshop::test
