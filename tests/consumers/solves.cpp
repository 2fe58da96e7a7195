#include <unitshop/unitshop.hpp>

#include <iostream>

int main() {
    const unitshop::Instance instance{.machines = 2,
                                      .preemption = unitshop::Preemption::any,
                                      .objective = {unitshop::ObjectiveType::squared_completion},
                                      .jobs = {{.weight = 3}, {.weight = 3}, {.weight = 2}}};
    std::cout << unitshop::solve(instance).objective.value() << '\n';
}
