// The opaque Proof, and the adapter between the public Certificate and the kinds of proof.

#include "check/check.hpp"
#include "proof/adapter.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/availability.hpp>
#include <unitshop/certificate_file.hpp>
#include <unitshop/solve.hpp>

#include <set>
#include <sstream>

namespace unitshop::test {
namespace {

/// The same solution, with its certificate in the field `proof`.
Solution with_hidden_proof(Solution solution) {
    solution.proof = proof_of(solution);
    solution.certificate.reset();
    return solution;
}

TEST(Proof, LosesNothingOfACertificateAndProvesTheSame) {
    std::set<std::size_t> kinds;
    for_all(150, [&](Choices& choices) {
        const Instance instance = any_instance(choices, {.plain_data = true, .availability = choices.one_in(3)});
        Certificate certificate = any_certificate(choices, instance);
        if (auto* tree = std::get_if<LoadTree>(&certificate); tree != nullptr && choices.one_in(2)) {
            *tree = choices.one_in(2) ? LoadTree{.nodes = tree->nodes, .order = {0}, .by_periods = tree->by_periods}
                                      : LoadTree{{LoadLeaf{.load = {{1, 2}}, .recursion = true}}, 1, {}, {0}, false, 7};
        }
        const Proof hidden(certificate);
        EXPECT_EQ(hidden.certificate(), certificate);
        const detail::proof::Any& any = detail::ProofContents::of(hidden);
        kinds.insert(any.index());
        const auto direct = proved_bound(instance, certificate);
        const auto by_kind = detail::bound_or_violation(Costs(instance), any);
        ASSERT_EQ(direct.index(), by_kind.index());
        EXPECT_TRUE(direct.index() == 1 || std::get<Real>(direct) == std::get<Real>(by_kind));

        std::stringstream file;
        write_proof(file, hidden);
        EXPECT_NE(file.str().find(std::string(R"("kind": ")").append(hidden.kind()) + '"'), std::string::npos);
        EXPECT_EQ(read_proof(file, "proof"), hidden);
    });
    EXPECT_EQ(kinds.size(), std::variant_size_v<detail::proof::Any>);
    EXPECT_NE(Proof(BlockCertificate{{0, 1}}), Proof(BlockCertificate{{1, 0}}));
}

TEST(Proof, StandsInForACertificateThatIsNotSet) {
    const Instance instance = open_shop(2, {ObjectiveType::squared_completion}, {3, 3, 2});
    const Solution solved = solve(instance);
    EXPECT_FALSE(solved.proof);
    Solution hidden = with_hidden_proof(solved);
    EXPECT_EQ(check(instance, hidden).verdict, Verdict::optimal);
    EXPECT_EQ(show(instance, hidden), show(instance, solved));
    EXPECT_EQ(check_against(instance, {.completion = solved.completion}, hidden).reference_proof, hidden.proof);

    hidden.certificate = BlockCertificate{};
    EXPECT_EQ(check(instance, hidden).verdict, Verdict::false_claim);
    EXPECT_EQ(proof_of(hidden), Proof(BlockCertificate{}));
    set_proof(hidden, proof_of(solved));
    EXPECT_EQ(hidden, solved);
    set_proof(hidden, std::nullopt);
    EXPECT_EQ(proof_of(hidden), std::nullopt);
}

TEST(Proof, ShowsThatThereIsNoSchedule) {
    const Instance instance{.machines = 1, .jobs = {{.deadline = 1}, {.deadline = 1}}};
    const Solution denial = solve(instance);
    EXPECT_EQ(check(instance, with_hidden_proof(denial)).verdict, Verdict::proved_infeasible);
    EXPECT_EQ(conflict_in(instance, with_hidden_proof(denial)), conflict_in(instance, denial).value());
}

TEST(TimesAlone, NeedNoSearchIfAvailabilityRulesOutNothing) {
    const Instance instance{.machines = 2, .preemption = Preemption::any, .jobs = {{.release = 0}, {}, {}}};
    EXPECT_EQ(check(instance, {.completion = Times{2, {12, 5}, {18, 5}}}).verdict, Verdict::unproved);
    EXPECT_EQ(check(instance, {.completion = Times{2, {12, 5}, {17, 5}}}).verdict, Verdict::infeasible);
}

} // namespace
} // namespace unitshop::test
