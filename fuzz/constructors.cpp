// Any vector of deadlines gets a valid schedule or a valid witness.

#include "support/plain_rules.hpp"
#include "target.hpp"

#include <unitshop/check.hpp>
#include <unitshop/construct.hpp>
#include <unitshop/polyhedra.hpp>
#include <unitshop/testkit/draw.hpp>

using namespace unitshop;
using namespace unitshop::test;
using namespace unitshop::testkit;

namespace {

/// The completion times of a schedule that must be feasible.
std::vector<Rational> checked(const Instance& instance, const Schedule& schedule) {
    const auto violations = schedule_violations(instance, schedule);
    expect(violations.empty(), "the schedule is feasible", violations.empty() ? "" : violations.front().message);
    return completion_times(schedule, instance.job_count());
}

void test_exact_times(Instance instance, const std::vector<Rational>& times) {
    const int m = instance.machines;
    const Rational epsilon(1, 1000);
    instance.preemption = Preemption::any;
    const auto near = checked(instance, schedule_approximating(times, m, instance.shop, epsilon));
    expect(std::ranges::equal(near, times, [&](const Rational& a, const Rational& b) { return abs(a - b) <= epsilon; }),
           "an approximation is within epsilon");

    const auto exact = unless_refused([&] { return schedule_realising(times, m, instance.shop); });
    expect(exact.has_value() == !realisability_violation(times, m), "realisable times are realised, and no others");
    if (exact) {
        instance.preemption = std::ranges::all_of(times, &Rational::is_integer) ? Preemption::integer : Preemption::any;
        expect(checked(instance, *exact) == times, "the completion times are exact");
        const bool is_open = instance.shop == Shop::open;
        instance.shop = is_open ? Shop::parallel : Shop::open;
        const Schedule other = (is_open ? parallel_from_open : open_from_parallel)(*exact, instance.job_count(), m);
        expect(checked(instance, other) == times, "Result A keeps the completion times");
    }
}

} // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Choices choices({data, size});
    const Instance instance{.machines = choices.between(1, 9),
                            .shop = choices.pick({Shop::open, Shop::parallel}),
                            .preemption = choices.pick({Preemption::none, Preemption::integer, Preemption::any}),
                            .jobs = std::vector<Job>(choices.between(1, 24))};
    const int m = instance.machines;
    std::vector<Rational> times = any_times(choices, instance.job_count(), m, choices.pick({1, 2, 3, 7, 60}));
    if (choices.one_in(8)) {
        times.front() *= pow(Rational(10), choices.between(1, 30));
    }

    const auto schedule =
        unless_refused([&] { return schedule_meeting(times, m, instance.shop, instance.preemption); });
    const auto witness = deadline_violation(times, m, instance.shop, instance.preemption);
    expect(schedule.has_value() != witness.has_value(), "there is a schedule or a witness, and not both");
    if (schedule) {
        expect(std::ranges::equal(checked(instance, *schedule), times, std::less_equal{}), "the deadlines are met");
        test_exact_times(instance, times);
    } else {
        if (instance.has_integer_times()) {
            std::ranges::transform(times, times.begin(), &Rational::floor);
        }
        expect(witness_holds(*witness, times, m), "the witness is a broken inequality");
    }
    return 0;
}
