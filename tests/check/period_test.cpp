// For each rule about availability, maxima and period trees, a solution that this rule alone rejects; and the bound of
// a period tree against its definition.

#include "check/check.hpp"
#include "support/instances.hpp"
#include "support/property.hpp"

#include <numeric>

namespace unitshop::test {
namespace {

using enum ObjectiveType;
using Nodes = std::vector<LoadTree::Node>;

constexpr int last_name = 2'100'000'000;

LoadTree period_tree(Nodes nodes, std::optional<Rational> unit = {}, std::optional<Rational> below = {}) {
    return {.nodes = std::move(nodes), .unit = std::move(unit), .by_periods = true, .below = std::move(below)};
}

/// The bound as text, or the message that comes in its place.
std::string proof_text(const Instance& instance, const Certificate& certificate) {
    const auto result = proved_bound(instance, certificate);
    const auto* bound = std::get_if<Real>(&result);
    return bound != nullptr ? bound->to_string() : std::get<Violation>(result).message;
}

testing::AssertionResult says(const Instance& instance, const Certificate& certificate, const std::string& words) {
    const std::string text = proof_text(instance, certificate);
    return testing::AssertionResult(text.find(words) != std::string::npos) << text;
}

std::vector<Rule> violated(const Report& report) {
    std::vector<Rule> rules(report.violations.size());
    std::ranges::transform(report.violations, rules.begin(), &Violation::rule);
    return rules;
}

/// Three jobs on two machines, with a break from 2 to 4. The four places before it hold two jobs.
class Lunch : public testing::Test {
protected:
    Lunch() {
        day.breaks = {{2, 4}};
        shortest = too_full = day;
        shortest.objective.type = makespan;
        for (Job& job : too_full.jobs) {
            job.deadline = 4;
        }
    }

    Instance day = open_shop(2, {completion}, {3, 2, 1}, {1, 1, 1});
    Instance shortest;
    Instance too_full;
    Schedule best{{0, 0, 0, 1}, {0, 1, 1, 2}, {1, 1, 0, 1}, {1, 0, 1, 2}, {2, 0, 4, 5}, {2, 1, 5, 6}};
    LoadLeaf morning_prices{.periods = {{1, 2}, {2, 2}}};
    LoadLeaf crowded_morning{.periods = {{1, 1}, {2, 1}}, .crowded = true};
    Solution denial{.status = Status::infeasible, .certificate = period_tree({crowded_morning})};
};

TEST(AvailabilityRules, WorkMayTouchAClosedTimeButNotEnterIt) {
    // One job works from 3 to 5.
    const auto report = [](const Job& job, std::vector<TimeInterval> breaks = {}, const Rational& late = 0) {
        const Instance instance{.machines = 2, .jobs = {job}, .breaks = std::move(breaks)};
        return check(instance, {.schedule = Schedule{{0, 0, 3 + late, 4 + late}, {0, 1, 4 + late, 5 + late}}});
    };
    const Job touching{.release = 3, .deadline = 5, .unavailable = {{5, 6}, {-9, 3}}};
    EXPECT_EQ(report(touching, {{0, 3}, {5, 9}}).verdict, Verdict::unproved);
    EXPECT_EQ(violated(report({.release = 4})), std::vector{Rule::release});
    EXPECT_EQ(violated(report({.deadline = 4})), std::vector{Rule::deadline});
    EXPECT_EQ(violated(report({.unavailable = {{4, 9}}})), std::vector{Rule::unavailable});
    EXPECT_EQ(violated(report({}, {{0, 4}})), std::vector{Rule::in_break});

    const Rational slightly(1, 1000);
    EXPECT_EQ(violated(report({.release = 3}, {}, -slightly)), std::vector{Rule::release});
    EXPECT_EQ(violated(report({.deadline = 5}, {}, slightly)), std::vector{Rule::deadline});
    EXPECT_EQ(violated(report({.unavailable = {{1, 3}}}, {}, -slightly)), std::vector{Rule::unavailable});
    EXPECT_EQ(violated(report({}, {{5, 6}}, slightly)), std::vector{Rule::in_break});

    EXPECT_TRUE(report({.release = 4}).violations.at(0).message.ends_with("its release is at 4"));
    EXPECT_TRUE(report({.deadline = 4}).violations.at(0).message.ends_with("its deadline is at 4"));
}

TEST(AvailabilityRules, EachJobHasItsOwnHours) {
    const Instance instance{.machines = 1, .jobs = {{.deadline = 1}, {.unavailable = {{0, 1}}}}};
    EXPECT_TRUE(schedule_violations(instance, {{0, 0, 0, 1}, {1, 0, 1, 2}}).empty());
    EXPECT_EQ(violated(check(instance, {.schedule = Schedule{{0, 0, 1, 2}, {1, 0, 0, 1}}})),
              (std::vector{Rule::deadline, Rule::unavailable}));
}

TEST(WaitingRule, CountsFromTheFirstStartToTheLastEnd) {
    const Instance instance{
        .machines = 3, .jobs = {{.name = "Ana"}}, .time_unit = 10, .breaks = {{2, 3}}, .max_wait = 2};
    const auto ending_at = [&](const Rational& end) {
        return schedule_violations(instance, {{0, 2, end - 1, end}, {0, 0, 1, 2}, {0, 1, 3, 4}});
    };
    EXPECT_TRUE(ending_at(5).empty());
    EXPECT_TRUE(ending_at(6).empty());
    const std::vector<Violation> broken = ending_at({61, 10});
    ASSERT_EQ(broken.size(), 1U);
    EXPECT_EQ(broken[0].message, R"(job 1 ("Ana") waits for 21 between 10 and 61, but the limit is 20)");
    EXPECT_EQ(std::tuple(broken[0].rule, broken[0].jobs, broken[0].from, broken[0].to),
              std::tuple(Rule::waiting, std::vector{0}, Rational(1), Rational(61, 10)));
    EXPECT_EQ(violated(check(instance, {.schedule = Schedule()})), std::vector(3, Rule::work));
    // The piece that starts last need not end last.
    EXPECT_THAT(violated(check(instance, {.schedule = Schedule{{0, 0, 3, 9}, {0, 1, 4, 5}}})),
                testing::Contains(Rule::waiting));
}

TEST(WaitingRule, ALeafOffersAJobOnlyThePeriodsOfOneStay) {
    // Periods 1 and 3 are free, and every other that is open costs 10.
    Instance instance = open_shop(2, {completion}, {0});
    instance.jobs[0].deadline = 3;
    const LoadTree tree = period_tree({LoadLeaf{.periods = {{2, 10}}}});
    EXPECT_EQ(proof_text(instance, tree), "-20");
    EXPECT_EQ(proof_text(with(instance, Shop::parallel, Preemption::none), tree), "-10");
    instance.max_wait = 1;
    EXPECT_EQ(proof_text(instance, tree), "-20");
    instance.max_wait = 0;
    EXPECT_EQ(proof_text(instance, tree), "-10");
    instance.breaks = {{1, 2}};
    EXPECT_TRUE(says(instance, tree, "there is no schedule"));
    EXPECT_EQ(proof_text(instance, BlockCertificate{{0}}), "0");
    EXPECT_TRUE(
        refuses([&] { static_cast<void>(check({.jobs = {{}}, .max_wait = 0}, {.completion = Times{1}})); }, "alone"));
}

TEST(WaitingRule, AStayDoesNotReachBackBeforeTimeZero) {
    const Instance instance{.machines = 2, .jobs = {{.weight = 0, .release = -5, .deadline = 3}}, .max_wait = 3};
    EXPECT_EQ(proof_text(instance, period_tree({LoadLeaf{.periods = {{1, 10}, {2, 10}, {3, 10}}}})), "-40");
}

TEST(WaitingRule, ALongStayCostsNoMoreThanAShortOne) {
    Instance instance = open_shop(2, {completion}, {1});
    instance.max_wait = 1'000'000'000;
    const LoadLeaf counted{.most = {{1'500'000'000, 2'000'000'000}}, .periods = {{1'000'000'000, 1}}};
    EXPECT_EQ(proof_text(instance, period_tree({counted})), "-500000001");
}

TEST_F(Lunch, AnUndecidedRunClaimsNothing) {
    EXPECT_EQ(
        check(day, {.status = Status::undecided, .schedule = best, .certificate = period_tree({LoadLeaf{}})}).verdict,
        Verdict::unproved);
}

TEST_F(Lunch, PricesBoundASum) {
    EXPECT_EQ(proof_text(day, period_tree({LoadLeaf{}})), "12");
    EXPECT_EQ(check(day, {.schedule = best, .certificate = period_tree({morning_prices})}).verdict, Verdict::optimal);
    const LoadLeaf weak{.periods = {{1, Rational(1, 2)}}};
    EXPECT_EQ(proof_text(day, period_tree({weak})), "25/2");
    EXPECT_EQ(proof_text(day, period_tree({weak}, 1)), "13");
    EXPECT_TRUE(says(day, period_tree({weak}, 2), "no multiple"));
}

TEST_F(Lunch, TheOtherKindsBoundASumButNoMaximum) {
    EXPECT_EQ(proof_text(day, BlockCertificate{{0, 1, 2}}), "14");
    EXPECT_TRUE(says(shortest, BlockCertificate{{0, 1, 2}}, "only for a sum"));
    EXPECT_TRUE(says(shortest, LoadTree{{LoadLeaf{}}}, "only for a sum"));
}

TEST_F(Lunch, CrowdedLeavesBoundAMaximum) {
    EXPECT_EQ(proof_text(shortest, period_tree({crowded_morning}, {}, 5)), "5");
    EXPECT_TRUE(
        says(shortest, period_tree({crowded_morning}, {}, Rational(501, 100)), "need 3 and its places offer 4"));
    EXPECT_TRUE(says(shortest, period_tree({morning_prices}, {}, 5), "must be crowded"));
    EXPECT_TRUE(says(shortest, period_tree({crowded_morning}, 1, 5), "a makespan period-tree may not have \"unit\""));
    EXPECT_TRUE(says(day, period_tree({crowded_morning}, {}, 5), "is for a maximum"));

    shortest.objective.type = max_lateness;
    shortest.time_unit = 15;
    EXPECT_EQ(proof_text(shortest, period_tree({crowded_morning}, {}, 60)), "60");
    EXPECT_TRUE(says(shortest, period_tree({crowded_morning}, {}, 61), "said to be crowded"));
}

TEST_F(Lunch, ACrowdedLeafNeedsMoreThanThereIs) {
    EXPECT_TRUE(says(too_full, *denial.certificate, "there is no schedule"));
    too_full.jobs.pop_back();
    EXPECT_TRUE(says(too_full, *denial.certificate, "need 4 and its places offer 4"));
}

TEST_F(Lunch, APeriodTreeNeedsIntegerTimesAndRationalCosts) {
    day.breaks.clear();
    EXPECT_EQ(proof_text(with(day, Shop::parallel, Preemption::none), period_tree({LoadLeaf{}})), "12");
    EXPECT_TRUE(says(with(day, Shop::open, Preemption::any), period_tree({LoadLeaf{}}), "integer times"));
    day.objective = {.type = discounted, .rate = 1};
    EXPECT_TRUE(says(day, period_tree({LoadLeaf{.crowded = true}}), "rational"));
}

TEST_F(Lunch, TheTwoKindsOfTreeKeepToTheirOwnKeys) {
    EXPECT_TRUE(says(day, period_tree({LoadLeaf{.load = {{1, 0}}}}), "\"load\""));
    EXPECT_TRUE(says(day, period_tree({LoadLeaf{.pace = {{2, 0}}}}), "\"pace\""));
    EXPECT_TRUE(says(day, period_tree({LoadLeaf{.cuts = {{1, 0}}}}), "\"cuts\""));
    EXPECT_TRUE(says(day, period_tree({LoadLeaf{.recursion = true}}), "\"recursion\""));
    EXPECT_TRUE(says(day, LoadTree{.nodes = {LoadLeaf{}}, .cuts = {{}}, .by_periods = true}, "\"cuts\""));
    EXPECT_TRUE(says(day, LoadTree{.nodes = {LoadLeaf{}}, .order = {0, 1, 2}, .by_periods = true}, "\"order\""));
    EXPECT_TRUE(says(day, LoadTree{{morning_prices}}, "\"periods\""));
    EXPECT_TRUE(says(day, LoadTree{{LoadLeaf{.crowded = true}}}, "\"crowded\""));
    EXPECT_TRUE(says(day, LoadTree{.nodes = {LoadLeaf{}}, .below = 1}, "\"below\""));
}

TEST_F(Lunch, APeriodTreeNamesTimesWithinARange) {
    const auto split = [&](const LoadTree::Node& node) { return period_tree({node, LoadLeaf{}, LoadLeaf{}}); };
    for (const int time : {0, last_name}) {
        EXPECT_EQ(proof_text(day, split(TimeSplit{2, time})), "12");
        EXPECT_EQ(proof_text(day, split(CountSplit{std::max(time, 1), time})), "12");
    }
    for (const int time : {-1, last_name + 1}) {
        EXPECT_TRUE(says(day, split(TimeSplit{0, time}), "outside 0 to"));
        EXPECT_TRUE(says(day, split(CountSplit{1, time}), "outside 0 to"));
    }
    EXPECT_TRUE(says(day, split(TimeSplit{3, 2}), "no job 4"));
    EXPECT_TRUE(says(day, split(TimeSplit{0, {5, 2}}), "not at an integer"));
    for (const int time : {0, last_name + 1}) {
        EXPECT_TRUE(says(day, split(CountSplit{time, 1}), "outside 1 to"));
    }
    for (const auto list : {&LoadLeaf::periods, &LoadLeaf::most, &LoadLeaf::least}) {
        const auto tree = [&](int time, int value) {
            LoadLeaf leaf;
            leaf.*list = {{time, value}};
            return period_tree({leaf});
        };
        EXPECT_EQ(proof_text(day, tree(1, 0)), "12");
        EXPECT_EQ(proof_text(day, tree(last_name, 0)), "12");
        EXPECT_TRUE(says(day, tree(0, 0), "outside 1 to"));
        EXPECT_TRUE(says(day, tree(last_name + 1, 0), "outside 1 to"));
        EXPECT_TRUE(says(day, tree(1, -1), "negative"));
    }
}

TEST_F(Lunch, TheClaimThatThereIsNoSchedule) {
    EXPECT_EQ(check(too_full, denial).verdict, Verdict::proved_infeasible);
    const Solution bare{.status = Status::infeasible};
    EXPECT_EQ(check(too_full, bare).verdict, Verdict::unproved);
    EXPECT_TRUE(refuses([&] { static_cast<void>(check(too_full, {.status = Status::optimal})); }, "schedule"));

    const auto refuted_by = [](const Report& report) {
        EXPECT_EQ(report.verdict, Verdict::false_claim);
        return violated(report);
    };
    EXPECT_EQ(refuted_by(check(day, denial)), std::vector{Rule::certificate});
    Solution changed = denial;
    changed.objective = 1;
    EXPECT_EQ(refuted_by(check(too_full, changed)), std::vector{Rule::claimed_objective});
    changed = {.status = Status::infeasible, .certificate = period_tree({morning_prices})};
    EXPECT_EQ(refuted_by(check(day, changed)), std::vector{Rule::claimed_status});
    EXPECT_EQ(refuted_by(check(day, {.status = Status::infeasible, .schedule = best})),
              std::vector{Rule::claimed_status});

    const Report refuted = check_against(day, bare, {.schedule = best});
    EXPECT_EQ(refuted_by(refuted), std::vector{Rule::claimed_status});
    EXPECT_TRUE(refuted.better);
    const Report confirmed = check_against(too_full, bare, denial);
    EXPECT_EQ(confirmed.verdict, Verdict::proved_infeasible);
    EXPECT_EQ(confirmed.reference_certificate, denial.certificate);
    EXPECT_FALSE(confirmed.better);
    EXPECT_EQ(check_against(too_full, bare, bare).verdict, Verdict::unproved);
    EXPECT_EQ(check_against(day, {.schedule = best}, bare).verdict, Verdict::unproved);
    EXPECT_FALSE(check_against(day, {.schedule = best}, {.schedule = best}).better);
}

TEST_F(Lunch, CompletionTimesNeedEvidence) {
    using detail::proof::PeriodLeaf;
    const detail::proof::PeriodTree crowded{.nodes = {PeriodLeaf{.periods = crowded_morning.periods, .crowded = true}}};
    const detail::proof::PeriodTree unpriced{.nodes = {PeriodLeaf{.crowded = true}}};
    const auto verdict = [&](const Times& times, const detail::Evidence& evidence) {
        return detail::check_with(Costs(day), {.completion = times}, 0, nullptr, {}, &evidence).verdict;
    };
    const auto is_refused = [&](const Times& times, const detail::Evidence& evidence) {
        return refuses([&] { static_cast<void>(verdict(times, evidence)); }, "alone");
    };
    EXPECT_TRUE(refuses([&] { static_cast<void>(check(day, {.completion = Times{2, 2, 6}})); }, "alone"));
    EXPECT_EQ(violated(check(day, {.completion = Times{2, 2}})), std::vector{Rule::deadlines});

    EXPECT_EQ(verdict({2, 3, 6}, best), Verdict::unproved);
    EXPECT_TRUE(is_refused({2, 2, {11, 2}}, best));
    EXPECT_TRUE(is_refused({2, 2, 6}, Schedule{{0, 0, 0, 1}}));

    EXPECT_EQ(verdict({2, 4, {49, 10}}, crowded), Verdict::infeasible);
    EXPECT_TRUE(is_refused({6, 2, 2}, crowded));
    EXPECT_TRUE(is_refused({5, 5, 5}, crowded));
    EXPECT_EQ(verdict({Rational::parse("1e30"), 9, -1}, unpriced), Verdict::infeasible);
    day = open_shop(1, {completion}, {1});
    day.jobs[0].deadline = 9;
    EXPECT_EQ(verdict({Rational(1, 2)}, unpriced), Verdict::infeasible);
}

TEST(PeriodTree, LateTimesCostNoMoreThanEarlyOnes) {
    Instance instance = open_shop(2, {makespan}, {1, 1, 1});
    for (Job& job : instance.jobs) {
        job.release = limits::time;
    }
    const LoadLeaf leaf{.periods = {{limits::time + 1, 1}, {limits::time + 2, 1}}, .crowded = true};
    EXPECT_EQ(proof_text(instance, period_tree({leaf}, {}, limits::time + 3)), "2000000003");
    instance = open_shop(2, {completion}, {1});
    const LoadLeaf counted{.most = {{last_name, 1'000}}};
    EXPECT_EQ(proof_text(instance, period_tree({TimeSplit{0, 1'000'000'000}, counted, counted})), "2");
}

TEST(PeriodTree, AJobCrossesAStretchOfEqualPricesInAFewSteps) {
    const Instance instance = open_shop(2, {makespan}, Times(1000, 1));
    LoadLeaf leaf{.crowded = true};
    for (int period = 1; period < 1000; ++period) {
        leaf.periods.push_back({period, 1});
    }
    int thousands = 0;
    const auto proof = detail::bound_or_violation(Costs(instance), period_tree({leaf}, {}, 1000),
                                                  detail::Poll([&](int /*percent*/) { ++thousands; }));
    EXPECT_EQ(std::get<Real>(proof), 1000);
    EXPECT_GT(thousands, 0);
    EXPECT_LT(thousands, 20);
}

TEST(PeriodTree, ItsUnitDividesTheCostsAtEveryTime) {
    const auto fits = [](const Objective& objective, const Times& weights, const Rational& unit) {
        const Instance instance = open_shop(2, objective, weights, Times(weights.size(), 1'000'000));
        return std::holds_alternative<Real>(proved_bound(instance, period_tree({LoadLeaf{}}, unit)));
    };
    EXPECT_TRUE(fits({late_jobs}, {2, 4}, 2));
    EXPECT_FALSE(fits({late_jobs}, {2, 3}, 2)) << "a cost that changes long after the horizon";
    EXPECT_TRUE(fits({completion}, {0, 6, 4, 2}, 2));
    EXPECT_FALSE(fits({completion}, {0, 6, 3}, 2));
    const Curve brief_half({{17, 2}, {19, 2}}, {{}, {.constant = {1, 2}}, {.constant = 1}});
    EXPECT_FALSE(fits({.type = custom, .curves = {brief_half}}, {1}, 1)) << "a piece that holds one integer";
    // (c − 2)(c − 3)(c − 4)/7, plus a polynomial with whole values, is whole at three times but not at the fourth.
    const Objective cubic{.type = polynomial, .coefficients = {{4, 7}, {5, 7}, {5, 7}, {1, 7}}};
    EXPECT_FALSE(fits(cubic, {1}, 1));
    EXPECT_TRUE(fits(cubic, {1}, {1, 7}));
}

TEST(Units, DivideEveryCostExactlyWhenTheyAreAccepted) {
    for_all(500, [](Choices& choices) {
        const int m = choices.between(1, 3);
        Instance instance = open_shop(m, {custom}, Times(choices.between(1, 4), 1));
        for (Job& job : instance.jobs) {
            job.weight = choices.pick<Rational>({1, 2, 0, {1, 2}});
        }
        instance.objective.curves.resize(choices.one_in(2) ? 1 : instance.jobs.size());
        for (Curve& curve : instance.objective.curves) {
            // Each piece is a whole number at its first integer and rises by whole numbers, but for one rare half.
            const auto step = [&] { return Rational(choices.one_in(8) ? 1 : 2, 2); };
            const Rational cut(choices.between(0, 12), 2);
            const auto piece = [&](const Rational& first, int height) {
                const Rational bend = step();
                const Quadratic rise{
                    .constant = height + step(), .linear = 20 + step() - (bend / 2), .square = bend / 2};
                return Curve(rise).transformed(1, first).pieces().front();
            };
            curve = Curve({cut}, {piece(m, 0), piece(std::max<Rational>(m, cut.floor() + 1), 900)});
        }
        const Costs costs(instance);
        for (const bool by_periods : {false, true}) {
            bool divides = true;
            for (int job = 0; job < instance.job_count(); ++job) {
                for (int time = m; time <= (by_periods ? 12 : instance.horizon()); ++time) {
                    divides = divides && costs.rational_value(job, time).is_integer();
                }
            }
            const LoadTree tree{.nodes = {LoadLeaf{}}, .unit = 1, .by_periods = by_periods};
            EXPECT_EQ(std::holds_alternative<Real>(proved_bound(instance, tree)), divides) << show(instance);
        }
    });
}

/// The bound of a period tree by the formulas of docs/certificates.md, with every period up to `last` looked at.
class PlainPeriodTree {
public:
    static constexpr int last = 20;

    PlainPeriodTree(const Instance& instance, const LoadTree& tree) : instance_(&instance), tree_(&tree) {}

    /// In the words of proof_text.
    std::string result() {
        const int n = instance_->job_count();
        visit({.times = std::vector<Span>(n, {1, last}), .counts = std::vector<Span>(last + 1, {0, n})});
        const std::optional<Rational> bound = least_ ? least_ : tree_->below;
        return is_broken_ ? "said to be crowded" : bound ? bound->to_string() : "there is no schedule";
    }

private:
    using Span = std::pair<int, int>;
    struct Case {
        std::vector<Span> times;
        std::vector<Span> counts;
    };

    void visit(const Case& whole) {
        const LoadTree::Node& node = tree_->nodes[next_++];
        if (const auto* leaf = std::get_if<LoadLeaf>(&node)) {
            judge(whole, *leaf);
            return;
        }
        const auto* by_time = std::get_if<TimeSplit>(&node);
        const auto* by_count = std::get_if<CountSplit>(&node);
        const int at = by_time != nullptr ? static_cast<int>(*by_time->at_most.to_int64()) : by_count->at_most;
        for (const bool is_first : {true, false}) {
            Case part = whole;
            auto& [low, high] = by_time != nullptr ? part.times[by_time->job] : part.counts[by_count->time];
            is_first ? high = std::min(high, at) : low = std::max(low, at + 1);
            visit(part);
        }
    }

    static Rational sum_of(const std::vector<Multiplier>& list, const std::function<Rational(int)>& factor) {
        Rational sum;
        for (const auto& [time, value] : list) {
            sum += value * factor(time);
        }
        return sum;
    }

    [[nodiscard]] bool is_open(const Job& job, int period) const {
        const auto covers = [&](const TimeInterval& closed) { return closed.from < period && period <= closed.to; };
        return job.release.value_or(0) < period && period <= job.deadline.value_or(last) &&
               std::ranges::none_of(job.unavailable, covers) && std::ranges::none_of(instance_->breaks, covers);
    }

    [[nodiscard]] std::optional<Rational> least_paid(int job, const Span& range, const LoadLeaf& leaf) const {
        const Costs costs(*instance_);
        const int before = instance_->machines - 1;
        const int stay = instance_->machines + instance_->max_wait.value_or(last);
        const auto price_of = [&](int period) {
            return sum_of(leaf.periods, [&](int t) { return t == period ? 1 : 0; });
        };
        std::optional<Rational> least;
        for (int c = 1; c <= range.second; ++c) {
            if (!is_open(instance_->jobs[job], c)) {
                continue;
            }
            const Rational price = price_of(c);
            Times earlier;
            for (int t = std::max(c - stay, 0) + 1; t < c; ++t) {
                if (is_open(instance_->jobs[job], t)) {
                    earlier.push_back(price_of(t));
                }
            }
            std::ranges::sort(earlier);
            const auto counts = [&](int t) { return t >= c ? 1 : 0; };
            const Rational cost = costs.rational_value(job, c);
            if (c >= range.first && std::ssize(earlier) >= before && (!tree_->below || cost < *tree_->below)) {
                const Rational paid = std::accumulate(earlier.begin(), earlier.begin() + before, price) +
                                      sum_of(leaf.most, counts) - sum_of(leaf.least, counts) +
                                      (leaf.crowded ? 0 : cost);
                least = std::min(least.value_or(paid), paid);
            }
        }
        return least;
    }

    void judge(const Case& here, const LoadLeaf& leaf) {
        Rational excess = sum_of(leaf.least, [&](int t) { return here.counts[t].first; }) -
                          sum_of(leaf.most, [&](int t) { return here.counts[t].second; }) -
                          sum_of(leaf.periods, [&](int /*t*/) { return instance_->machines; });
        for (int job = 0; job < instance_->job_count(); ++job) {
            const std::optional<Rational> paid = least_paid(job, here.times[job], leaf);
            if (!paid) {
                return;
            }
            excess += *paid;
        }
        if (leaf.crowded) {
            is_broken_ = is_broken_ || excess <= 0;
        } else {
            least_ = std::min(least_.value_or(excess), excess);
        }
    }

    const Instance* instance_;
    const LoadTree* tree_;
    std::size_t next_ = 0;
    bool is_broken_ = false;
    std::optional<Rational> least_;
};

/// Every time that the next two functions state is at most this, so PlainPeriodTree::last leaves room for the work.
constexpr int latest_drawn = 12;

Instance any_short_day(Choices& choices) {
    const auto intervals = [&] {
        std::vector<TimeInterval> list(choices.pick({0, 0, 1, 2}));
        for (TimeInterval& interval : list) {
            interval.from = choices.between(-1, latest_drawn - 3);
            interval.to = interval.from + choices.between(1, 3);
        }
        return list;
    };
    const ObjectiveType type = choices.pick({completion, tardiness, late_jobs, squared_completion, max_lateness});
    Instance instance{.machines = choices.between(1, 4), .objective = {type}, .breaks = intervals()};
    instance.max_wait = choices.one_in(2) ? std::optional(choices.between(0, 3)) : std::nullopt;
    instance.jobs.resize(choices.between(1, 3));
    for (Job& job : instance.jobs) {
        job = {.weight = choices.between(0, 2), .due = choices.between(2, 8), .unavailable = intervals()};
        job.release = choices.one_in(2) ? std::optional(choices.between(-1, 4)) : std::nullopt;
        job.deadline = choices.one_in(4) ? std::optional(choices.between(4, latest_drawn)) : std::nullopt;
    }
    return instance;
}

/// One leaf has any multipliers. Those mostly lower its bound, so it is the leaf that shows.
LoadTree any_period_tree(Choices& choices, const Instance& instance) {
    const bool is_sum = !is_maximum(instance.objective.type);
    const auto some = [&](int runs, int longest) {
        std::vector<Multiplier> list;
        for (int run = choices.between(0, runs); run > 0; --run) {
            const Rational value = choices.pick<Rational>({1, 2, 7, {1, 2}, 0});
            const int first = choices.between(1, latest_drawn);
            for (int t = std::min(first + choices.between(0, longest - 1), latest_drawn); t >= first; --t) {
                list.push_back({t, value});
            }
        }
        return list;
    };
    const bool crowded = !is_sum || choices.one_in(6);
    Nodes nodes{LoadLeaf{.most = some(2, 1), .least = some(2, 1), .periods = some(5, 6), .crowded = crowded}};
    for (int depth = choices.between(0, 3); depth > 0; --depth) {
        const int time = choices.between(1, latest_drawn);
        nodes.insert(choices.one_in(2) ? nodes.end() : nodes.begin(), LoadLeaf{.crowded = !is_sum});
        nodes.insert(nodes.begin(), choices.one_in(3)
                                        ? LoadTree::Node(CountSplit{time, choices.between(0, instance.job_count())})
                                        : TimeSplit{choices.between(0, instance.job_count() - 1), time});
    }
    return period_tree(nodes, {}, is_sum ? std::nullopt : std::optional(Rational(choices.between(-4, 6), 2)));
}

TEST(PeriodTree, ProvesTheDocumentedBound) {
    for_all(3000, [](Choices& choices) {
        const Instance instance = any_short_day(choices);
        const LoadTree tree = any_period_tree(choices, instance);
        const std::string expected = PlainPeriodTree(instance, tree).result();
        if (expected.find(' ') == std::string::npos) {
            EXPECT_EQ(proof_text(instance, tree), expected) << show(instance);
        } else {
            EXPECT_TRUE(says(instance, tree, expected)) << show(instance);
        }
    });
}

TEST(PeriodTree, NeverProvesMoreThanIsTrue) {
    for_all(400, [](Choices& choices) {
        const Instance instance = any_short_day(choices);
        const LoadTree tree = any_period_tree(choices, instance);
        const std::optional<Real> optimum = solve_by_enumeration(instance).objective;
        const auto proof = proved_bound(instance, tree);
        if (const auto* bound = std::get_if<Real>(&proof); bound != nullptr && optimum) {
            EXPECT_LE(*bound, *optimum) << show(instance);
        }
        const Verdict verdict = check(instance, {.status = Status::infeasible, .certificate = tree}).verdict;
        EXPECT_TRUE(verdict == Verdict::false_claim || !optimum) << show(instance);
    });
}

} // namespace
} // namespace unitshop::test
