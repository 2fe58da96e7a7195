// How the model's enumerations, jobs and machines are named in files and messages.

#include "message/names.hpp"
#include "message/reasons.hpp"

#include <array>

namespace unitshop {
namespace {

constexpr auto objective_names = std::to_array<std::string_view>(
    {"completion", "squared-completion", "squared-waiting", "squared-tardiness", "discounted", "exponential-lateness",
     "tardiness", "late-jobs", "polynomial", "piecewise-linear", "custom", "makespan", "max-lateness"});
constexpr auto paper_names = std::to_array<std::string_view>({"F1", "F2", "F3", "F4", "F5", "F6"});
constexpr auto shop_names = std::to_array<std::string_view>({"open", "parallel"});
constexpr auto preemption_names = std::to_array<std::string_view>({"none", "integer", "any"});
constexpr auto status_names =
    std::to_array<std::string_view>({"optimal", "within-tolerance", "feasible", "infeasible", "undecided"});
constexpr auto witness_names = std::to_array<std::string_view>({"order", "lower-bound", "window", "block", "tie"});
constexpr auto verdict_names = std::to_array<std::string_view>(
    {"infeasible", "false-claim", "optimal", "within-tolerance", "suboptimal", "unproved", "proved-infeasible"});
constexpr auto rule_names = std::to_array<std::string_view>(
    {"unknown-job", "unknown-machine", "negative-start", "empty-piece", "machine-overlap", "job-overlap", "work",
     "preemption", "deadlines", "claimed-completion", "claimed-objective", "claimed-bound", "claimed-status",
     "certificate", "release", "deadline", "unavailable", "break", "waiting"});

std::string describe(std::string_view noun, int index, std::string_view name) {
    const std::string numbered = fmt::format("{} {}", noun, std::int64_t{index} + 1);
    return name.empty() ? numbered : fmt::format("{} ({})", numbered, text::quote(name));
}

} // namespace

std::string_view to_string(ObjectiveType type) {
    return detail::name_of(type, objective_names);
}
std::string_view to_string(Shop shop) {
    return detail::name_of(shop, shop_names);
}
std::string_view to_string(Preemption preemption) {
    return detail::name_of(preemption, preemption_names);
}
std::string_view to_string(Status status) {
    return detail::name_of(status, status_names);
}
std::string_view to_string(Verdict verdict) {
    return detail::name_of(verdict, verdict_names);
}
std::string_view to_string(Rule rule) {
    return detail::name_of(rule, rule_names);
}
std::string_view to_string(Rounding rounding) {
    return rounding == Rounding::down ? "down" : "up";
}
std::string_view to_string(Witness::Rule rule) {
    return detail::name_of(rule, witness_names);
}

std::optional<ObjectiveType> objective_type_named(std::string_view name) {
    const auto type = detail::value_named<ObjectiveType>(name, objective_names);
    return type ? type : detail::value_named<ObjectiveType>(name, paper_names);
}
std::optional<Shop> shop_named(std::string_view name) {
    return detail::value_named<Shop>(name, shop_names);
}
std::optional<Preemption> preemption_named(std::string_view name) {
    return detail::value_named<Preemption>(name, preemption_names);
}
std::optional<Status> status_named(std::string_view name) {
    return detail::value_named<Status>(name, status_names);
}

std::string describe_job(const Instance& instance, int job) {
    const bool known = job >= 0 && job < instance.job_count();
    return describe("job", job, known ? instance.jobs[job].name : "");
}

std::string describe_machine(const Instance& instance, int machine) {
    const bool known = machine >= 0 && machine < std::ssize(instance.machine_names);
    return describe("machine", machine, known ? instance.machine_names[machine] : "");
}

} // namespace unitshop
