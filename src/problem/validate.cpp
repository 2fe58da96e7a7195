// What makes an instance well formed.

#include "message/text.hpp"
#include "problem/machines.hpp"

#include <unitshop/instance.hpp>
#include <unitshop/limits.hpp>

#include <algorithm>

namespace unitshop {
namespace {

using detail::refuse;

/// A parameter is set exactly when its own type is chosen.
void validate_presence(const Objective& objective) {
    const auto require = [&](std::string_view parameter, bool is_set, ObjectiveType owner) {
        if (is_set != (objective.type == owner)) {
            refuse("objective: {} {} {}", to_string(objective.type), is_set ? "does not take" : "needs", parameter);
        }
    };
    require("a positive \"rate\"", !objective.rate.is_zero(), ObjectiveType::discounted);
    require("a positive \"alpha\"", !objective.alpha.is_zero(), ObjectiveType::exponential_lateness);
    require("\"coefficients\"", !objective.coefficients.empty(), ObjectiveType::polynomial);
    require("\"points\"", !objective.points.empty(), ObjectiveType::piecewise_linear);
    require("\"curves\"", !objective.curves.empty(), ObjectiveType::custom);
}

void validate_coefficients(std::span<const Rational> coefficients) {
    if (std::ssize(coefficients) > limits::polynomial_degree + 1) {
        refuse("objective: the polynomial has degree {}, and the limit is {}", coefficients.size() - 1,
               limits::polynomial_degree);
    }
    for (std::size_t k = 0; k < coefficients.size(); ++k) {
        if (coefficients[k] < 0) {
            refuse("objective: the coefficient of C^{} is {}, and none may be negative", k, coefficients[k]);
        }
    }
}

void validate_points(std::span<const Point> points) {
    if (points.empty()) {
        return;
    }
    try {
        static_cast<void>(Curve::through(points));
    } catch (const InvalidInput& error) {
        refuse("objective: {}", error.what());
    }
    for (std::size_t k = 1; k < points.size(); ++k) {
        if (points[k].y < points[k - 1].y) {
            refuse("objective: point {}: the cost must be nondecreasing, but {} follows {}", k + 1, points[k].y,
                   points[k - 1].y);
        }
    }
}

void validate_curves(const Instance& instance) {
    const std::vector<Curve>& curves = instance.objective.curves;
    if (curves.size() > 1 && curves.size() != instance.jobs.size()) {
        refuse("objective: there are {} curves; give 1, or one for each of the {} jobs", curves.size(),
               instance.jobs.size());
    }
    const Rational m = instance.machines;
    for (std::size_t k = 0; k < curves.size(); ++k) {
        const Curve& curve = curves[k];
        const Rational in_last_piece = (curve.breakpoints().empty() ? m : std::max(m, curve.breakpoints().back())) + 1;
        if (!curve.is_nondecreasing(m, in_last_piece) || curve.pieces().back().square < 0) {
            refuse("objective: curve {} must be nondecreasing from time {} on", k + 1, m);
        }
    }
}

void validate_jobs(const Instance& instance) {
    const Objective& objective = instance.objective;
    // No solver or certificate looks beyond this time.
    const Rational last_time = Rational(instance.horizon()) + 1;
    if (objective.rate * last_time > limits::exponential_argument) {
        refuse("objective: rate × time reaches past the limit of {}", limits::exponential_argument);
    }
    for (int j = 0; j < instance.job_count(); ++j) {
        const Job& job = instance.jobs[j];
        if (job.weight < 0) {
            refuse("{}: the weight is {}, and may not be negative", describe_job(instance, j), job.weight);
        }
        if (!job.due && uses_due_dates(objective.type)) {
            refuse("{}: {} needs a \"due\" date for every job", describe_job(instance, j), to_string(objective.type));
        }
        if (job.due && !objective.alpha.is_zero() &&
            objective.alpha * std::max(abs(*job.due), abs(last_time - *job.due)) > limits::exponential_argument) {
            refuse("{}: alpha × (time − due) reaches past the limit of {}", describe_job(instance, j),
                   limits::exponential_argument);
        }
    }
}

} // namespace

bool uses_due_dates(ObjectiveType type) {
    return type == ObjectiveType::squared_tardiness || type == ObjectiveType::exponential_lateness ||
           type == ObjectiveType::tardiness || type == ObjectiveType::late_jobs;
}

void validate(const Instance& instance) {
    detail::validate_machines(instance.machines);
    if (instance.jobs.empty() || std::ssize(instance.jobs) > limits::jobs) {
        refuse("jobs: there must be from 1 to the limit of {}, not {}", limits::jobs, instance.jobs.size());
    }
    if (!instance.machine_names.empty() && std::ssize(instance.machine_names) != instance.machines) {
        refuse("machine names: there are {} names for {} machines", instance.machine_names.size(), instance.machines);
    }
    if (instance.time_unit <= 0) {
        refuse("time unit: must be positive, not {}", instance.time_unit);
    }
    const Objective& objective = instance.objective;
    validate_presence(objective);
    if (objective.rate < 0 || objective.alpha < 0) {
        refuse("objective: \"{}\" must be positive", objective.rate < 0 ? "rate" : "alpha");
    }
    validate_coefficients(objective.coefficients);
    validate_points(objective.points);
    validate_curves(instance);
    validate_jobs(instance);
}

} // namespace unitshop
