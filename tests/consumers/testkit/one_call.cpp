#include "lemma1.hpp"

#include <unitshop/testkit.hpp>

#include <iostream>

int main() {
    using namespace unitshop;
    testkit::InstanceOptions f4{
        .shop = Shop::open, .preemption = Preemption::none, .types = {ObjectiveType::squared_tardiness}};
    std::cout << testkit::test_scheduler(heaviest_first, {.instances = f4});

    f4.agreeable_due_dates = true; // Heavier jobs are due no later.
    std::cout << testkit::test_scheduler(heaviest_first, {.instances = f4});
}
