// What makes an instance well formed.

#include "number/refuse.hpp"
#include "problem/features.hpp"

#include <algorithm>

namespace unitshop {
namespace detail {
namespace {

/// A parameter is set exactly when its own type is chosen.
void validate_parameters(const Objective& objective) {
    using enum ObjectiveType;
    const std::string_view type = to_string(objective.type);
    refuse_unless(objective.type != discounted || objective.rate > 0, why::parameter_sign, type, "rate");
    refuse_unless(objective.type != exponential_lateness || objective.alpha > 0, why::parameter_sign, type, "alpha");
    const auto check = [&](std::string_view name, ObjectiveType owner, bool is_set) {
        refuse_unless(is_set || objective.type != owner, why::parameter_missing, type, name);
        refuse_unless(!is_set || objective.type == owner, why::parameter_unused, type, name);
    };
    check("rate", discounted, !objective.rate.is_zero());
    check("alpha", exponential_lateness, !objective.alpha.is_zero());
    check("coefficients", polynomial, !objective.coefficients.empty());
    check("points", piecewise_linear, !objective.points.empty());
    check("curves", custom, !objective.curves.empty());
}

void validate_coefficients(std::span<const Rational> coefficients) {
    const std::ptrdiff_t degree = std::ssize(coefficients) - 1;
    refuse_unless(degree <= limits::polynomial_degree, why::degree, degree, limits::polynomial_degree);
    for (int k = 0; k <= degree; ++k) {
        refuse_unless(coefficients[k] >= 0, why::negative_coefficient, k, coefficients[k]);
    }
}

void validate_points(std::span<const Point> points) {
    refuse_unless(points.size() != 1, why::point_count, points.size());
    for (std::size_t k = 1; k < points.size(); ++k) {
        refuse_unless(points[k].x > points[k - 1].x, why::point_order, k + 1, points[k].x, points[k - 1].x);
        refuse_unless(points[k].y >= points[k - 1].y, why::points_fall, k + 1, points[k].y, points[k - 1].y);
    }
}

void validate_curves(std::span<const Curve> curves, std::size_t jobs, const Rational& m) {
    refuse_unless(curves.size() <= 1 || curves.size() == jobs, why::curve_count, curves.size(), jobs);
    for (std::size_t k = 0; k < curves.size(); ++k) {
        const Curve& curve = curves[k];
        const Rational in_last_piece = (curve.breakpoints().empty() ? m : std::max(m, curve.breakpoints().back())) + 1;
        refuse_unless(curve.is_nondecreasing(m, in_last_piece) && curve.pieces().back().square >= 0, why::curve_falls,
                      k + 1, m);
    }
}

void validate_jobs(const Instance& instance) {
    const Objective& objective = instance.objective;
    // No solver or certificate looks beyond this time.
    const Rational last_time = Rational(instance.horizon()) + 1;
    refuse_unless(objective.rate * last_time <= limits::exponential_argument, why::rate_too_large,
                  limits::exponential_argument);
    for (int j = 0; j < instance.job_count(); ++j) {
        const Job& job = instance.jobs[j];
        if (job.weight < 0) {
            refuse(why::negative_weight, describe_job(instance, j), why::brief(job.weight));
        }
        if (!job.due && uses_due_dates(objective.type)) {
            refuse(why::due_missing, describe_job(instance, j), to_string(objective.type));
        }
        if (!objective.alpha.is_zero() &&
            objective.alpha * std::max(abs(*job.due), abs(last_time - *job.due)) > limits::exponential_argument) {
            refuse(why::alpha_too_large, describe_job(instance, j), limits::exponential_argument);
        }
    }
}

/// `whose()` names the job or the instance, for the message.
void validate_times(std::span<const TimeInterval> intervals, std::string_view key, const auto& whose) {
    for (const auto& [from, to] : intervals) {
        if (from < -limits::time || to > limits::time) {
            refuse(why::time_too_far, whose(), key, limits::time);
        }
        if (from >= to) {
            refuse(why::empty_interval, whose(), key, from, to);
        }
    }
}

void validate_availability(const Instance& instance) {
    validate_times(instance.breaks, "breaks", [] { return std::string_view("instance"); });
    for (int j = 0; j < instance.job_count(); ++j) {
        const Job& job = instance.jobs[j];
        validate_times(job.unavailable, "unavailable", [&] { return describe_job(instance, j); });
        for (const auto& [time, key] : {std::pair(job.release, "release"), std::pair(job.deadline, "deadline")}) {
            if (time && (*time < -limits::time || *time > limits::time)) {
                refuse(why::time_too_far, describe_job(instance, j), key, limits::time);
            }
        }
    }
}

/// Availability, limits on waiting and maxima are solved by giving each job m whole periods, which needs these.
void validate_periods(const Instance& instance, std::string_view feature) {
    using enum ObjectiveType;
    const ObjectiveType type = instance.objective.type;
    refuse_unless(instance.has_integer_times(), why::periods_preemption, feature);
    refuse_unless(type != discounted && type != exponential_lateness, why::periods_costs, feature, to_string(type));
}

} // namespace
} // namespace detail

bool Instance::has_availability() const noexcept {
    const auto is_limited = [](const Job& job) { return job.release || job.deadline || !job.unavailable.empty(); };
    return !breaks.empty() || std::ranges::any_of(jobs, is_limited);
}

bool is_maximum(ObjectiveType type) {
    return type == ObjectiveType::makespan || type == ObjectiveType::max_lateness;
}

bool uses_due_dates(ObjectiveType type) {
    return type == ObjectiveType::squared_tardiness || type == ObjectiveType::exponential_lateness ||
           type == ObjectiveType::tardiness || type == ObjectiveType::late_jobs || type == ObjectiveType::max_lateness;
}

void validate(const Instance& instance) {
    using namespace detail;
    const std::ptrdiff_t names = std::ssize(instance.machine_names);
    validate_size(std::ssize(instance.jobs), instance.machines, 1);
    refuse_unless(names == 0 || names == instance.machines, why::machine_name_count, names, instance.machines);
    refuse_unless(instance.time_unit > 0, why::time_unit_sign, instance.time_unit);
    const Rational start = instance.start.value_or(0);
    refuse_unless(start >= 0 && start < 24 * 60 && (start * 60).is_integer(), why::start_range, start);
    validate_parameters(instance.objective);
    validate_coefficients(instance.objective.coefficients);
    validate_points(instance.objective.points);
    validate_curves(instance.objective.curves, instance.jobs.size(), instance.machines);
    if (instance.has_availability()) {
        validate_availability(instance);
    }
    if (const std::optional<int> wait = instance.max_wait) {
        refuse_unless(*wait >= 0 && *wait <= limits::time, why::wait_range, limits::time, *wait);
        validate_periods(instance, why::wait_limit);
    } else if (closes_periods(instance)) {
        validate_periods(instance, why::availability);
    } else if (is_maximum(instance.objective.type)) {
        validate_periods(instance, to_string(instance.objective.type));
    }
    validate_jobs(instance);
}

} // namespace unitshop
