#include "oracle/enumerator.hpp"
#include "oracle/generators.hpp"
#include "support/property.hpp"

#include <unitshop/solve.hpp>

namespace unitshop::test {
namespace {

TEST(Solve, BlockVectorMatchesTheEnumerator) {
    for_all(300, [](Choices& choices) {
        const Instance instance = any_instance(choices, {.max_jobs = 7});
        SCOPED_TRACE(show(instance));
        if (method_for(instance) == Method::block_vector) {
            const Solution solution = solve(instance, {.build_schedule = false});
            EXPECT_EQ(solution.status, Status::optimal);
            EXPECT_EQ(solution.objective, enumerated_optimum(instance));
        }
    });
}

} // namespace
} // namespace unitshop::test
