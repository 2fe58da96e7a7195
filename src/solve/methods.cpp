// The methods in order of preference, and how each is called. problem/supported.hpp says which instances each takes.

#include "message/reasons.hpp"
#include "solve/choose.hpp"
#include "solve/load_search/load_search.hpp"
#include "solve/periods/periods.hpp"
#include "solve/recursion/tuning.hpp"
#include "solve/restatement.hpp"

#include <unitshop/polyhedra.hpp>

#include <array>
#include <memory>

namespace unitshop {
namespace detail {
namespace {

std::vector<Rational> block_times_of(const Classified& problem) {
    std::vector<Rational> times(problem.order.size());
    for (int place = 1; place <= std::ssize(times); ++place) {
        times[problem.order[place - 1]] = block_completion(place, problem.costs->instance().machines);
    }
    return times;
}

/// `answer`, whose tree refers to `owned`, made to keep that alive.
Answer owning(std::shared_ptr<const void> owned, Answer answer) {
    if (answer.tree) {
        answer.tree = [owned = std::move(owned), tree = std::move(answer.tree)](int leaves, const Poll& poll) {
            return tree(leaves, poll);
        };
    }
    return answer;
}

std::optional<Answer> run_block_vector(const Classified& problem, int /*attempt*/, Budget& /*budget*/) {
    return Answer{.completion = block_times_of(problem), .certificate = proof::Block{problem.order}};
}

std::optional<Answer> run_flow(const Classified& problem, int attempt, Budget& budget) {
    return solve_by_flow(*problem.costs, problem.order, attempt, budget);
}

std::optional<Answer> run_active_set(const Classified& problem, int attempt, Budget& budget) {
    return solve_by_active_set(*problem.costs, problem.order, budget.options().tolerance, attempt, budget);
}

std::optional<Answer> run_recursion(const Classified& problem, int /*attempt*/, Budget& budget) {
    return solve_by_recursion(*problem.costs, problem.order, budget);
}

/// `problem` is as it was given, so its shapes are those of the costs without the jumps that breaks put into them.
bool prefers_recursion(const Classified& problem) {
    using enum Feature;
    const Instance& instance = problem.costs->instance();
    const bool is_smooth = !problem.features.has(nonconvex_costs) || !problem.features.has(nonconcave_costs);
    return suits_recursion(instance) &&
           (!is_smooth || instance.machines <= recursion_tuning::machines_for_smooth_costs);
}

std::optional<Answer> run_load_search(const Classified& problem, int /*attempt*/, Budget& budget) {
    return solve_by_load_search_from(*problem.costs, problem.order, {}, budget);
}

/// The selection reads weights and due dates, so costs that are written in another way are rewritten for it.
std::optional<Answer> run_selection(const Classified& problem, int /*attempt*/, Budget& budget) {
    if (problem.costs->instance().objective.type == ObjectiveType::late_jobs) {
        return solve_by_selection(*problem.costs, budget);
    }
    struct LateJobs {
        explicit LateJobs(const Costs& given) : instance(as_late_jobs(given)), costs(instance) {}
        Instance instance;
        Costs costs;
    };
    const auto late = std::make_shared<const LateJobs>(*problem.costs);
    return owning(late, solve_by_selection(late->costs, budget));
}

std::optional<Answer> run_periods(const Classified& problem, int /*attempt*/, Budget& budget) {
    const auto calendar = std::make_shared<const Calendar>(problem.costs->instance());
    Answer answer = solve_by_periods(*problem.costs, *calendar, budget);
    if (problem.features.has(Feature::sum) && !problem.features.has(Feature::availability) &&
        !calendar->limits_waiting() && !problem.features.has(Feature::limited_waiting)) {
        answer.schedule.reset(); // Its times are then made undominated, like those of every other method.
    }
    return owning(calendar, std::move(answer));
}

template <Answer (*solve_by)(const Costs&, Budget&)>
std::optional<Answer> run_on_costs(const Classified& problem, int /*attempt*/, Budget& budget) {
    return solve_by(*problem.costs, budget);
}

// clang-format off
constexpr auto method_rows = std::to_array<MethodRow>({
    {Method::block_vector,      supported::sorted_blocks,     Effort::light,      run_block_vector},
    {Method::block_vector,      supported::concave_blocks,    Effort::light,      run_block_vector},
    {Method::assignment,        supported::assignment,        Effort::polynomial, run_on_costs<solve_by_assignment>},
    {Method::minimum_cost_flow, supported::minimum_cost_flow, Effort::light,      run_flow},
    {Method::active_set,        supported::active_set,        Effort::polynomial, run_active_set},
    {Method::selection,         supported::selection,         Effort::search,     run_selection},
    {Method::recursion,         supported::recursion,         Effort::search,     run_recursion, prefers_recursion},
    {Method::load_search,       supported::load_search,       Effort::search,     run_load_search},
    {Method::order_search,      supported::order_search,      Effort::search,     run_on_costs<solve_by_order_search>},
    {Method::period_flow,       supported::period_flow,       Effort::schedules,  run_periods},
    {Method::period_search,     supported::period_search,     Effort::schedules,  run_periods},
});
// clang-format on

/// The way to `row`, if it takes `problem` as it stands, or else restated.
std::optional<Route> route_to(const MethodRow& row, const Classified& problem) {
    const auto takes = [&](const Classified& form) { return !form.features.first_outside(row.part.takes); };
    if (takes(problem)) {
        return Route{.row = &row, .problem = &problem, .is_restated = false};
    }
    // A period tree cannot be restated.
    if (problem.restatement && row.effort != Effort::schedules && takes(problem.restatement->problem)) {
        return Route{.row = &row, .problem = &problem, .is_restated = true};
    }
    return std::nullopt;
}

/// Each once, in the order of the table.
std::vector<Method> methods_that_take(const Classified& problem) {
    std::vector<Method> methods;
    for (const MethodRow& row : method_rows) {
        if (route_to(row, problem) && std::ranges::count(methods, row.method) == 0) {
            methods.push_back(row.method);
        }
    }
    return methods;
}

[[noreturn]] void refuse_method(Method asked, const Classified& problem) {
    // Of a method's rows and the problem's forms, those that fail at the latest feature are the nearest to each other.
    std::optional<Feature> obstacle;
    for (const MethodRow& row : method_rows) {
        if (row.method != asked) {
            continue;
        }
        obstacle = std::max(obstacle, problem.features.first_outside(row.part.takes));
        if (problem.restatement) {
            obstacle = std::max(obstacle, problem.restatement->problem.features.first_outside(row.part.takes));
        }
    }
    if (!obstacle) {
        refuse("method: there is none with the number {}", static_cast<int>(asked));
    }
    std::string others;
    for (const Method method : methods_that_take(problem)) {
        others += fmt::format("{}{}", others.empty() ? ". These apply: " : ", ", to_string(method));
    }
    refuse("method: {} {}{}", to_string(asked), why::not_taken(*obstacle), others);
}

Answer unsolved_convex(const Classified& problem) {
    const int n = problem.costs->instance().job_count();
    const int m = problem.costs->instance().machines;
    proof::Windows certificate{.order = problem.order, .multipliers = std::vector<Real>(n - m)};
    for (int place = 1; place <= n; ++place) {
        certificate.anchors.emplace_back(earliest_completion(place, m));
    }
    return {.completion = block_times_of(problem), .certificate = std::move(certificate)};
}

} // namespace

std::optional<Answer> Route::run(int attempt, Budget& budget) const {
    if (!is_restated) {
        return row->run(*problem, attempt, budget);
    }
    std::optional<Answer> answer = row->run(problem->restatement->problem, attempt, budget);
    return answer ? std::optional(carried_over(std::move(*answer), problem->costs->instance())) : std::nullopt;
}

Answer Route::unsolved() const {
    return is_restated ? carried_over(unsolved_convex(problem->restatement->problem), problem->costs->instance())
                       : unsolved_convex(*problem);
}

Route choose_route(const Classified& problem, std::optional<Method> asked) {
    for (const MethodRow& row : method_rows) {
        const std::optional<Route> route = route_to(row, problem);
        if (route && (asked ? row.method == *asked : row.suits == nullptr || row.suits(problem))) {
            return *route;
        }
    }
    refuse_method(asked.value_or(method_rows.back().method), problem);
}

} // namespace detail

Method method_for(const Instance& instance) {
    return methods_for(instance).front();
}

std::vector<Method> methods_for(const Instance& instance) {
    const Costs costs(instance);
    const detail::Classified problem = detail::classify(costs);
    const Method chosen = detail::choose_route(problem).row->method;
    std::vector<Method> methods = detail::methods_that_take(problem);
    std::erase(methods, chosen);
    methods.insert(methods.begin(), chosen);
    return methods;
}

std::string_view to_string(Method method) {
    const auto* row = std::ranges::find(detail::method_rows, method, &detail::MethodRow::method);
    return row != detail::method_rows.end() ? row->part.name : "unknown";
}

Method parse_method(std::string_view name) {
    std::vector<std::string_view> known;
    for (const detail::MethodRow& row : detail::method_rows) {
        if (row.part.name == name) {
            return row.method;
        }
        if (std::ranges::count(known, row.part.name) == 0) {
            known.push_back(row.part.name);
        }
    }
    throw InvalidInput(text::unknown_word("method", name, known));
}

} // namespace unitshop
