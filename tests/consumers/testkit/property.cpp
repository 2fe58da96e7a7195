#include <unitshop/testkit.hpp>

int main() {
    using namespace unitshop;
    const bool holds = rc::check("solve agrees with the enumerator", [] {
        const Instance instance = *testkit::small_instances();
        RC_ASSERT(solve(instance).objective == testkit::solve_by_enumeration(instance).objective);
    });
    return holds ? 0 : 1;
}
