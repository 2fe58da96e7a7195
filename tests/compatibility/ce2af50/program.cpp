// A program written against release ce2af50, whose output there is program.txt. It calls on every public header, and
// builds structures by position as well as by name. Never change it to suit the library.

#include <unitshop/unitshop.hpp>

#include <iostream>
#include <sstream>

namespace {

using namespace unitshop;
using Times = std::vector<Rational>;

template <class... Values> void say(const Values&... values) {
    ((std::cout << values << ' '), ...);
    std::cout << "|\n";
}

void use_numbers() {
    const Rational half(1, 2);
    const Rational large(mpz_class("100000000000000000000000"));
    say(half + 1, Rational::parse("0.1") * large, Rational(mpq_class(6, 4)).floor(), pow(half, -3), gcd(half, 3));
    say(abs(-half), Rational::from_double(0.25), half.to_double(), large.to_int64().has_value(), Rational{7U, 2L});
    Sum sum;
    sum += Real::exp(1, 2);
    sum += half;
    say(sum.total().to_decimal(8, Rounding::down), sum.total() > 5, Real(half).is_rational());
    const Curve curve({3}, {{0, 1, 0}, {1, 0, 1}});
    say(curve(4), curve.is_convex(0, 5), Curve::sample([](int t) { return t * t; }, 1, 4)(half + 1));
}

void use_solver(const Instance& instance) {
    Solution (*const solver)(const Instance&, const SolveOptions&) = &solve;
    const Solution best = solver(instance, {true, default_tolerance(), std::chrono::hours(1), {}, 1U << 20U, {}});
    say(to_string(*best.status), *best.objective, *best.lower_bound, best.method, (*best.completion)[2]);
    say(to_string(method_for(instance)), agreeable_order(Costs(instance))->size(), Costs(instance).value(0, 3));
    say(std::get<WindowCertificate>(*best.certificate).order.size(), best.schedule->size());

    const auto checker = &check;
    const auto prover = &proved_bound;
    const auto rules = &schedule_violations;
    say(to_string(checker(instance, best, default_tolerance()).verdict), rules(instance, *best.schedule).size(),
        std::get<Real>(prover(instance, *best.certificate)));
    const Solution worse{std::nullopt, std::nullopt, std::nullopt, Times{2, 3, 3}};
    say(to_string(judge(instance, worse).verdict), *check_against(instance, worse, best).better->objective);
    const Schedule clash{{0, 0, 0, 1}, {1, 0, 0, 1}};
    say(to_string(check(instance, {.schedule = clash}).verdict), completion_times(clash, 2)[1]);

    std::stringstream problem;
    std::stringstream answer;
    std::stringstream table;
    std::ostringstream rest;
    write_instance(problem, instance);
    write_solution(answer, instance, best);
    write_schedule_csv(table, instance, *best.schedule, ';');
    write_report(rest, instance, check(instance, best));
    const auto painter = &write_gantt;
    painter(rest, instance, *best.schedule, {});
    const Notice notice = [](const std::string& sentence) { say(sentence); };
    say(read_instance(problem, "problem", {}, notice) == instance, read_solution(answer, "answer", instance) == best,
        read_solution(table, "table", instance).schedule == best.schedule, rest.str().ends_with("</svg>\n"));
}

void use_polyhedra() {
    const Times point{4, 4, 4, 4, 8, 9, 7};
    const Witness witness = *deadline_violation(point, 4);
    say(in_p1(point, 4), in_p2(point, 4), witness.rule == Witness::Rule::window, witness.place, witness.required);
    const Times late{3, 3, 5};
    say(reduce_to_undominated(late, 2)[2], dominating_point(late, 2).has_value(), block_completion(3, 2),
        realisability_violation(late, 2).has_value(), deadline_violation(Times{2, {5, 2}, {7, 2}}, 2).has_value());
    const auto builder = &schedule_meeting;
    const Schedule parallel = builder(late, 2, Shop::parallel, Preemption::integer);
    say(open_from_parallel(parallel, 3, 2).size(), completion_times(schedule_realising(late, 2, Shop::open), 3)[2],
        schedule_approximating(late, 2, Shop::open, {1, 10}).empty());
    int points = 0;
    for_each_undominated_point(4, 2, [&](std::span<const int> /*times*/) { return ++points > 0; });
    say(points);
}

void use_other_solvers(const Instance& instance) {
    std::ostringstream model;
    const ModelSummary summary = export_model(model, instance, {ModelFormat::lp, ModelKind::polyhedron});
    say(summary.variables, summary.scale, offset_model(instance).windows.size(), step_model(instance).constant);
    const SolverOutput output = read_solver_output("Infeasible - objective value 0\n", "cbc.sol");
    const ExternalReport result = judge_output(instance, output, {0, true, {}});
    say(to_string(output.format), to_string(output.claim), to_string(result.report.verdict), result.solver_is_wrong);
    const Instance drawn = generate({3, 7, InstanceFamily::wide, 4, false, {2, {}, {}, ObjectiveType::tardiness}});
    say(drawn.jobs[0].weight, *drawn.jobs[2].due);
    // What a hunt draws for a seed may differ between releases.
    const Instance hunted = hunt_instance({.seed = 5}, 1);
    say(hunted.job_count() <= 6, hunted.machines <= 4, hunted.has_availability());
    say(shrink(drawn, [](const Instance& smaller) { return smaller.job_count() > 1; }).job_count());
}

} // namespace

int main() try {
    const Instance instance{2,
                            Shop::open,
                            Preemption::none,
                            {ObjectiveType::squared_completion},
                            {{"a", 3}, {"b", 3, std::nullopt}, {.weight = 2}},
                            {"x", "y"},
                            1};
    use_numbers();
    use_solver(instance);
    use_polyhedra();
    use_other_solvers(instance);
    const auto validator = &validate;
    validator({.machines = limits::machines + 1});
} catch (const InvalidInput&) {
    std::puts("refused");
}
