// A broken inequality in words.

#include "message/reasons.hpp"

namespace unitshop {
namespace {

std::string list_jobs(std::span<const int> jobs) {
    constexpr std::size_t most = 12;
    std::string text = jobs.size() == 1 ? "job " : "jobs ";
    for (std::size_t i = 0; i < std::min(jobs.size(), most); ++i) {
        if (i > 0) {
            text += i + 1 == jobs.size() ? " and " : ", ";
        }
        text += std::to_string(jobs[i] + 1);
    }
    return jobs.size() > most ? fmt::format("{} and {} more", text, jobs.size() - most) : text;
}

} // namespace

std::string to_string(const Witness& witness, const Rational& time_unit) {
    const std::string jobs = list_jobs(witness.jobs);
    const std::string actual = why::brief(witness.actual * time_unit);
    const std::string required = why::brief(witness.required * time_unit);
    switch (witness.rule) {
    case Witness::Rule::order:
        return fmt::format("the times are not sorted: {} completes at {}, and the one before it at {}", jobs, actual,
                           required);
    case Witness::Rule::lower_bound:
        return fmt::format("{} is to complete by {}, but place {} cannot complete before {}", jobs, actual,
                           witness.place, required);
    case Witness::Rule::window:
        return fmt::format(
            "window {} is broken: the completion times of {} must add up to at least {}, and add up to {}",
            witness.place, jobs, required, actual);
    case Witness::Rule::block:
        return fmt::format("{} is to complete by {}, but without preemption {} jobs cannot be complete before {}", jobs,
                           actual, witness.place, required);
    case Witness::Rule::tie: break;
    }
    return fmt::format("{} all complete at {}, but each machine can complete only one job at a time", jobs, actual);
}

} // namespace unitshop
