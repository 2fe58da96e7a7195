// A program written against release 5f26543, whose output there is program.txt. It calls on what that release added,
// and builds structures by position as well as by name. Never change it to suit the library.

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

/// It compiles only while a certificate has exactly these five alternatives.
struct NodeCount {
    std::size_t operator()(const BlockCertificate& /*block*/) const { return 0; }
    std::size_t operator()(const AssignmentCertificate& /*assignment*/) const { return 0; }
    std::size_t operator()(const WindowCertificate& /*windows*/) const { return 0; }
    std::size_t operator()(const LoadTree& tree) const { return tree.nodes.size(); }
    std::size_t operator()(const OrderTree& tree) const { return tree.nodes.size(); }
};

void say_bound(const Instance& instance, const Certificate& certificate) {
    const std::variant<Real, Violation> proved = proved_bound(instance, certificate);
    if (const Real* bound = std::get_if<Real>(&proved)) {
        say(*bound);
    } else {
        say(std::get<Violation>(proved).rule);
    }
}

void use_availability(const Instance& day) {
    const SolveOptions options{true, default_tolerance(), std::chrono::hours(1), {}, 1U << 20U, {}, true, {}};
    const Solved best = solve(day, options);
    say(day.has_availability(), best.status, best.objective, best.solution.method, method_for(day));
    const Certificate& certificate = best.solution.certificate.value();
    say(std::get<LoadTree>(certificate).by_periods, std::visit(NodeCount(), certificate) > 0);
    say(judge(day, {.completion = best.completion}).verdict, judge(day, {.status = Status::infeasible}).verdict);
    Solution bare = best.solution;
    bare.certificate.reset();
    say(check(day, bare).verdict, judge(day, bare).reference_certificate == certificate);

    Instance shortest = day;
    shortest.objective.type = ObjectiveType::makespan;
    const Solution quick = solve(shortest);
    say(is_maximum(shortest.objective.type), *quick.objective, *std::get<LoadTree>(*quick.certificate).below);

    Instance full = day;
    for (Job& job : full.jobs) {
        job.deadline = 4;
    }
    const Solution denial = solve(full);
    const Conflict conflict = conflict_in(full, denial).value();
    say(*denial.status, check(full, denial).verdict, conflict.needed > conflict.places,
        describe_conflict(full, conflict).empty());
}

void use_certificates(const Instance& day) {
    const LoadLeaf priced{{}, {}, {}, {}, {}, false, {{1, 2}, {2, 2}}, false};
    const LoadTree periods{{priced}, 1, {}, {}, true, std::nullopt};
    say_bound(day, periods);
    std::stringstream file;
    write_certificate(file, periods);
    say(read_certificate(file, "file") == Certificate(periods));
    say_bound(day, LoadTree{.nodes = {priced}});

    const Instance late{.machines = 3, .objective = {ObjectiveType::late_jobs}, .jobs = std::vector(5, Job{.due = 4})};
    say_bound(late, LoadTree{.nodes = {LoadLeaf{.cuts = {{1, 1}}}}, .cuts = {LoadCut{{{3, {1, 2}}}, {}, {}, 0, {}}}});
    say_bound(late, LoadTree{.nodes = {LoadLeaf{.recursion = true}}, .order = {0, 1, 2, 3, 4}});
    say_bound(late, LoadTree{.nodes = {LoadLeaf{}}, .order = {0, 1, 2, 3, 4}});
    const Solution stopped = solve(late, {.build_schedule = false, .max_tree_bytes = 0});
    say(stopped.method, *stopped.objective, limit_named("tree-memory").value(), reason_for(Limit::time).empty());
}

void use_files() {
    std::istringstream file("name,Priority,due,release\nscan,5,9:30,\nx-ray,1,8:45,9:15\n");
    const InstanceOverrides shop{.machines = 1,
                                 .objective = ObjectiveType::tardiness,
                                 .time_unit = 15,
                                 .start = parse_start("09:00"),
                                 .breaks = std::vector<std::string>{"9:15-9:30"}};
    Reading reading{.options = {.columns = {{"weight", "Priority"}}}};
    const Instance instance = read_instance(file, "jobs.csv", shop, reading);
    require_columns_found(reading);
    const UserClock clock = clock_of(instance);
    const Solution best = solve(instance);
    say(reading.notes.empty(), clock.show(best.completion->at(1)), slot_at(clock.read("10:00"), clock),
        jobs_as_written(instance)[0].weight, instance.jobs[0].weight, *instance.jobs[1].release);
    std::ostringstream chart;
    write_chart(chart, instance, best);
    say(chart.str().ends_with("</svg>\n"), text::quote("scan"), text::parse_objective_type("F2"),
        with_time_unit({.jobs = {{.weight = 2}}}, 15).jobs[0].weight);
}

void use_other_solvers(const Instance& day) {
    std::ostringstream model;
    say(export_model(model, day, {ModelFormat::mps, ModelKind::schedule, {true, false, true, false, 7}}).quadratic);
    const SolverOutput output = read_solver_output("Infeasible - objective value 0\n", "cbc.sol");
    say(judge_output(day, output, {0, true, {}, std::nullopt, true, false, {}}).solver_is_wrong);
    const Instance drawn =
        generate({4, 7, InstanceFamily::uniform, 2, false, {2, {}, {}, ObjectiveType::makespan}, true});
    say(drawn.has_availability(), *solve(drawn).status);
    const auto honest = [](const Instance& instance, std::uint64_t /*seed*/) { return solve(instance); };
    const HuntResult result = hunt({.runs = 5, .max_jobs = 4, .solver = honest, .availability = true});
    say(result.done(), result.wrong, group_by_cause(result).size());
    const PointReport point = examine_point(Times{2, 2, 5}, 2, Shop::open, Preemption::any);
    say(point.infeasible.has_value(), point.dominating->back(), Verification().is_confirmed());
}

} // namespace

int main() {
    const Instance day{2,
                       Shop::open,
                       Preemption::none,
                       {ObjectiveType::completion},
                       {{"a", 3, std::nullopt, 0, 9, {{7, 8}}}, {"b", 2}, {.weight = 1, .release = 1}},
                       {},
                       1,
                       std::nullopt,
                       {{2, 4}}};
    use_availability(day);
    use_certificates(day);
    use_files();
    use_other_solvers(day);
}
