// A report must follow from what the two checkers agree on. The stand-in here gives the true opinions on one instance.

#include <unitshop/solve.hpp>
#include <unitshop/verify.hpp>

#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include <unistd.h>

namespace unitshop {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

class Verify : public testing::Test {
protected:
    void SetUp() override {
        std::ofstream(options.verifier) << R"(#!/bin/sh
            grep -q certificate "$2" && echo '{"verdict": "optimal", "objective": 4, "lower_bound": 4}' && exit 0
            echo '{"verdict": "unproved", "objective": 5}'; exit 4)";
        fs::permissions(options.verifier, fs::perms::owner_all);
    }
    void TearDown() override { fs::remove(options.verifier); }

    /// The message of the Disagreement about `report`, or else that of the verification.
    [[nodiscard]] std::string said_of(const Report& report) const {
        try {
            return verify_report(instance, late, report, options).message;
        } catch (const Disagreement& disagreement) {
            EXPECT_TRUE(fs::exists(disagreement.folder() / "solution.json"));
            fs::remove_all(disagreement.folder());
            return disagreement.what();
        }
    }

    const Instance instance{.machines = 1, .jobs = {{.weight = 2}, {.weight = 1}}};
    const Solution late{.completion = std::vector<Rational>{2, 1}};
    VerifyOptions options{.verifier = fs::path(testing::TempDir()) / ("stand-in-" + std::to_string(getpid()))};
};

TEST_F(Verify, ConfirmsNoMoreThanWasShown) {
    EXPECT_THAT(said_of(judge(instance, late)), HasSubstr("the lower bound, and that a cheaper schedule exists"));
    EXPECT_THAT(said_of(check(instance, late)), testing::EndsWith("are feasible, and the cost"));
    for (const Verdict verdict :
         {Verdict::optimal, Verdict::within_tolerance, Verdict::suboptimal, Verdict::infeasible}) {
        EXPECT_THAT(said_of({.verdict = verdict, .objective = 5}), HasSubstr("does not bear out its verdict"));
    }
    EXPECT_THAT(said_of({.objective = 4}), HasSubstr("does not bear out its cost"));
    EXPECT_THAT(said_of({.objective = 5, .lower_bound = 4}), HasSubstr("does not bear out its lower bound"));
    Solution no_better = late;
    no_better.objective = 5;
    EXPECT_THAT(said_of({.verdict = Verdict::suboptimal, .objective = 5, .better = no_better}),
                HasSubstr("does not bear out its better solution"));
}

TEST_F(Verify, SaysWhyThereIsNoOpinion) {
    const Solution best = solve(instance);
    EXPECT_EQ(verify(instance, best, options).verdict, Verdict::optimal);
    EXPECT_EQ(verify(instance, best, {.verifier = options.verifier / "absent"}).outcome, Confirmation::failed);
    EXPECT_EQ(verify_output(instance, {}, options).outcome, Confirmation::undecided);
    std::stop_source source; // NOLINT(misc-const-correctness): request_stop is not const in every library.
    options.stop = source.get_token();
    source.request_stop();
    EXPECT_EQ(verify(instance, best, options).outcome, Confirmation::stopped);
}

TEST_F(Verify, ARejectedSolutionIsNotMarked) {
    for (const Verdict verdict : {Verdict::unproved, Verdict::false_claim, Verdict::infeasible}) {
        std::ostringstream out;
        write_verified_solution(out, instance, late, {.outcome = Confirmation::confirmed, .verdict = verdict});
        EXPECT_EQ(out.str().find("verified") != std::string::npos, verdict == Verdict::unproved);
    }
}

} // namespace
} // namespace unitshop
