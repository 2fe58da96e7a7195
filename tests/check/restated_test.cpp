// The restated instance, and certificates about it.

#include "check/restated.hpp"
#include "proof/adapter.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <unitshop/certificate_file.hpp>
#include <unitshop/check.hpp>

#include <sstream>

namespace unitshop::test {
namespace {

/// Why `certificate` is not valid, or else its bound.
std::string restated_outcome(const Instance& instance, const Certificate& certificate) {
    const std::variant<Real, Violation> proved = proved_bound(instance, certificate);
    const auto* violation = std::get_if<Violation>(&proved);
    return violation != nullptr ? violation->message : std::get<Real>(proved).rational_part().to_string();
}

/// The ends of the first `count` periods that lie in no break.
std::vector<int> periods_between_breaks(const Instance& instance, int count) {
    std::vector<int> periods;
    for (int end = 1; std::ssize(periods) < count;) {
        const auto holds = [&](const TimeInterval& closed) { return closed.from < end && end <= closed.to; };
        if (const auto closed = std::ranges::find_if(instance.breaks, holds); closed != instance.breaks.end()) {
            end = closed->to + 1;
        } else {
            periods.push_back(end++);
        }
    }
    return periods;
}

bool has_curves_to_restate(const Instance& instance) {
    return !is_maximum(instance.objective.type) && Costs(instance).is_piecewise_quadratic();
}

TEST(Restated, TheClockStandsStillDuringBreaks) {
    Instance day = open_shop(3, {}, {1, 1, 1, 1, 1, 1});
    const auto stretches_with = [&](std::vector<TimeInterval> breaks) {
        day.breaks = std::move(breaks);
        return detail::open_stretches(day);
    };
    using Stretches = std::vector<detail::OpenStretch>;
    EXPECT_EQ(stretches_with({}), (Stretches{{0, 8, 0}}));
    EXPECT_EQ(stretches_with({{-5, -2}, {8, 9}}), (Stretches{{0, 8, 0}}));
    EXPECT_EQ(stretches_with({{-5, 2}}), (Stretches{{0, 8, 2}}));
    EXPECT_EQ(stretches_with({{0, 1}, {8, 1'000'000'000}}), (Stretches{{0, 7, 1}, {7, 8, 999'999'993}}));
    EXPECT_EQ(stretches_with({{9, 10}, {3, 5}, {2, 4}, {5, 6}, {20, 21}, {30, 31}}),
              (Stretches{{0, 2, 0}, {2, 5, 4}, {5, 8, 5}}));
}

void expect_costs_on_the_clock(const Instance& day, const Instance& restated, int job) {
    const Costs costs(restated);
    const std::vector<int> periods = periods_between_breaks(day, day.horizon());
    for (int period = day.machines; period <= day.horizon(); ++period) {
        for (const Rational& sooner : {Rational(0), Rational(1, 3), Rational(6, 7)}) {
            if (period - sooner >= day.machines) {
                EXPECT_EQ(costs.value(job, period - sooner), plain_cost(day, job, periods[period - 1] - sooner));
            }
        }
    }
    if (restated.objective.type == ObjectiveType::custom) {
        EXPECT_EQ(costs.value(job, day.horizon() + 1), costs.value(job, day.horizon()));
    }
    std::optional<Rational> due = day.jobs[job].due ? std::optional(Rational()) : std::nullopt;
    for (const int end : due ? periods : std::vector<int>()) {
        *due += std::clamp<Rational>(*day.jobs[job].due - end + 1, 0, 1);
    }
    EXPECT_EQ(restated.jobs[job], (Job{.weight = day.jobs[job].weight, .due = due}));
}

TEST(Restated, AJobCostsWhatItWouldAtTheRealTime) {
    for_all(400, instances({.availability = true}), [](const Instance& day) {
        if (day.breaks.empty() || !has_curves_to_restate(day)) {
            return;
        }
        const Costs costs(day);
        const Instance restated = detail::restated_instance(costs);
        EXPECT_FALSE(restated.has_availability());
        EXPECT_EQ(Costs(restated).differ_by_weight_only(),
                  costs.differ_by_weight_only() ||
                      (day.job_count() == 1 && day.objective.type != ObjectiveType::late_jobs));
        EXPECT_EQ(restated.objective.type == ObjectiveType::late_jobs, day.objective.type == ObjectiveType::late_jobs);
        for (int job = 0; job < day.job_count(); ++job) {
            expect_costs_on_the_clock(day, restated, job);
        }
    });
}

TEST(Restated, WithoutBreaksOnlyThePreemptionChanges) {
    const Instance free = open_shop(2, {ObjectiveType::tardiness}, {1, 2, 3}, {-1, 3, 50}, Preemption::any);
    EXPECT_EQ(detail::restated_instance(Costs(free)), with(free, Shop::open, Preemption::integer));
}

TEST(Restated, CostsMustBeLevelBetweenWholeTimes) {
    // Times run from 2 to 5.
    const auto steps = [](Curve curve, const std::vector<Rational>& weights = {0, 0, 1, 0}) {
        const Instance instance = open_shop(2, {.type = ObjectiveType::custom, .curves = {std::move(curve)}}, weights);
        return detail::steps_at_whole_times(Costs(instance));
    };
    const auto jump_at = [](const Rational& time) { return Curve({time}, {{}, {.constant = {1, 2}}}); };
    for (const Rational& time : Times{2, 3, 4, 5, {3, 2}, {11, 2}}) {
        EXPECT_TRUE(steps(jump_at(time))) << time;
    }
    for (const Rational& time : Times{{5, 2}, {7, 2}, {9, 2}}) {
        EXPECT_FALSE(steps(jump_at(time))) << time;
        EXPECT_TRUE(steps(jump_at(time), {0, 0, 0, 0})) << time;
    }
    const auto ramp_from = [](int time) {
        return Curve({time, time + 1}, {{}, {.constant = -time, .linear = 1}, {.constant = 1}});
    };
    for (int time = 1; time <= 5; ++time) {
        EXPECT_EQ(steps(ramp_from(time)), time == 1 || time == 5) << time;
    }
    EXPECT_TRUE(steps(Curve({{5, 2}, 3}, {{}, {}, {.constant = 1}}))) << "nothing happens at the first breakpoint";
    EXPECT_FALSE(steps(Curve({3, 4}, {{}, {.constant = 9, .linear = -6, .square = 1}, {.constant = 1}})));

    for (int odd = 0; odd < 3; ++odd) {
        Instance late = open_shop(2, {ObjectiveType::late_jobs}, {1, 2, 3}, {2, 3, 3});
        EXPECT_TRUE(detail::steps_at_whole_times(Costs(late)));
        late.jobs[odd].due = {5, 2};
        EXPECT_FALSE(detail::steps_at_whole_times(Costs(late)));
    }
}

TEST(Restated, ACertificateSeesTheBreaksOnlyIfItSaysSo) {
    Instance day = open_shop(1, {}, {2, 1});
    day.breaks = {{1, 4}};
    EXPECT_EQ(restated_outcome(day, BlockCertificate{{0, 1}}), "4");
    EXPECT_EQ(restated_outcome(day, BlockCertificate{{0, 1}, true}), "7");
    EXPECT_EQ(restated_outcome(day, AssignmentCertificate{{4, 0}, true}), "7");
    EXPECT_EQ(restated_outcome(day, LoadTree{.nodes = {LoadLeaf{.load = {{1, 4}}}}, .restated = true}), "7");
    const WindowCertificate windows{{0, 1}, {1, 2}, {0}, true};
    EXPECT_NE(restated_outcome(day, windows).find("need convex costs"), std::string::npos);
    day.breaks = {{0, 3}};
    EXPECT_EQ(restated_outcome(day, windows), "13");
}

TEST(Restated, IsRefusedWhereItMightProveTooMuch) {
    const auto is_refused = [](const Instance& instance, const Certificate& certificate, std::string_view reason) {
        return restated_outcome(instance, certificate).find(reason) != std::string::npos;
    };
    LoadTree tree{.nodes = {LoadLeaf{.load = {{1, 1}}}}};
    Instance free = open_shop(2, {ObjectiveType::late_jobs}, {1, 1, 1}, {2, 2, 2}, Preemption::any);
    EXPECT_TRUE(is_refused(free, tree, "needs integer times"));
    tree.restated = true;
    EXPECT_EQ(restated_outcome(free, tree), "1");
    free.jobs[0].due = {5, 2};
    EXPECT_TRUE(is_refused(free, tree, "rise only just after whole times"));

    EXPECT_TRUE(is_refused(open_shop(2, {ObjectiveType::makespan}, {1, 1}), tree, "only for a sum"));
    const Instance cubic = open_shop(2, {.type = ObjectiveType::polynomial, .coefficients = {0, 0, 0, 1}}, {1, 1});
    EXPECT_TRUE(is_refused(cubic, tree, "piecewise-quadratic"));
    const Instance plain = open_shop(2, {}, {1, 1, 1});
    EXPECT_TRUE(is_refused(plain, LoadTree{.nodes = {LoadLeaf()}, .by_periods = true, .restated = true}, "restated"));
    EXPECT_TRUE(is_refused(with(plain, Shop::parallel, Preemption::none), AssignmentCertificate{{0, 0}, true},
                           "needs block times"));
}

TEST(Restated, CurvesForEachJobAreLimited) {
    Instance day{.machines = 1, .objective = {ObjectiveType::tardiness}, .jobs = std::vector(1000, Job{.due = 0})};
    for (int k = 1; k <= 1000; ++k) {
        day.breaks.push_back({(2 * k) - 1, 2 * k});
    }
    EXPECT_FALSE(detail::is_too_large_to_restate(Costs(day)));
    day.jobs.push_back({.due = 0});
    EXPECT_TRUE(refuses([&] { return proved_bound(day, BlockCertificate{{}, true}); }, "too large to check"));
    for (const ObjectiveType type : {ObjectiveType::late_jobs, ObjectiveType::completion}) {
        day.objective.type = type;
        EXPECT_FALSE(detail::is_too_large_to_restate(Costs(day)));
    }
}

TEST(Restated, NoCertificateProvesMoreThanTheOptimum) {
    std::array<int, 2> valid{};
    for_all(400, [&](Choices& choices) {
        const bool has_breaks = choices.one_in(2);
        InstanceOptions options{.max_jobs = 4, .max_machines = 3, .availability = has_breaks};
        if (!has_breaks) {
            options.preemption = Preemption::any;
            options.types = {ObjectiveType::late_jobs, ObjectiveType::custom};
        }
        const Instance instance = with_only_breaks(any_instance(choices, options));
        Certificate certificate =
            any_certificate(choices, open_shop(instance.machines, {}, Times(instance.jobs.size())));
        detail::set_restated(certificate, true);
        const std::variant<Real, Violation> proved = proved_bound(instance, certificate);
        if (detail::is_restated(certificate) && std::holds_alternative<Real>(proved)) {
            EXPECT_LE(std::get<Real>(proved), enumerated_optimum(instance, has_breaks ? 1 : 2)) << show(instance);
            ++valid[has_breaks ? 1 : 0];
        }
    });
    EXPECT_GE(std::ranges::min(valid), 20);
}

TEST(Restated, NeedsFormatVersion3) {
    for (Certificate certificate :
         std::vector<Certificate>{BlockCertificate{{0}}, AssignmentCertificate{{1}}, WindowCertificate{{0}, {1}},
                                  LoadTree{.nodes = {LoadLeaf()}}}) {
        for (const bool is_restated : {false, true}) {
            detail::set_restated(certificate, is_restated);
            std::stringstream file;
            write_certificate(file, certificate);
            EXPECT_TRUE(file.str().starts_with(is_restated ? R"({"version": 3)" : R"({"version": 1)"));
            EXPECT_EQ(read_certificate(file, "file"), certificate);
            EXPECT_EQ(Proof(certificate).certificate(), certificate);
        }
    }
    const auto is_refused = [](const std::string& text, const std::string& cause) {
        std::istringstream file(text);
        return refuses([&] { return read_certificate(file, "file"); }, cause);
    };
    EXPECT_TRUE(is_refused(R"({"version": 2, "kind": "block", "restated": true})", R"(needs "version": 3)"));
    EXPECT_TRUE(is_refused(R"({"kind": "order-tree", "restated": true})", R"(does not take "restated")"));
}

} // namespace
} // namespace unitshop::test
