#include "lemma1.hpp"

#include <unitshop/testkit.hpp>

UNITSHOP_FUZZ_SCHEDULER(heaviest_first, {.instances = {.shop = unitshop::Shop::open,
                                                       .preemption = unitshop::Preemption::none,
                                                       .types = {unitshop::ObjectiveType::squared_tardiness}}})
