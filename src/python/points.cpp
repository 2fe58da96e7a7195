// Vectors of completion times, and schedules that are built from them. These know no instance, and count in operations.

#include "convert.hpp"
#include "interruptible.hpp"
#include "parts.hpp"

namespace unitshop::python {
namespace {

/// The arguments that these functions share.
struct Question {
    explicit Question(nb::handle arguments) {
        take(arguments, "times", times);
        take(arguments, "jobs", jobs);
        take(arguments, "machines", machines);
        take(arguments, "shop", shop);
        take(arguments, "preemption", preemption);
        take(arguments, "epsilon", epsilon);
        take(arguments, "schedule", schedule);
    }

    std::vector<Rational> times;
    int jobs = 0;
    int machines = 0;
    Shop shop = Shop::open;
    Preemption preemption = Preemption::any;
    Rational epsilon;
    Schedule schedule;
};

template <class Answer> nb::object answer(nb::handle arguments, Answer work) {
    const Question question(arguments);
    return to(Interruptible().run([&] { return work(question); }));
}

nb::object undominated_points(nb::handle arguments, nb::handle limit) {
    const Question question(arguments);
    const auto most = at("limit", [&] { return from<std::size_t>(limit); });
    Interruptible task;
    return to(task.run([&] {
        std::vector<std::vector<int>> points;
        for_each_undominated_point(question.jobs, question.machines, [&](std::span<const int> point) {
            if (points.size() < most) {
                points.emplace_back(point.begin(), point.end());
            }
            return points.size() < most && !task.token().stop_requested();
        });
        return points;
    }));
}

} // namespace

void bind_points(nb::module_& module) {
    using Q = const Question&;
    define(module, "examine_point", [](nb::handle arguments) {
        return answer(arguments, [](Q q) { return examine_point(q.times, q.machines, q.shop, q.preemption); });
    });
    define(module, "undominated_points", undominated_points);
    define(module, "schedule_meeting", [](nb::handle arguments) {
        return answer(arguments, [](Q q) { return schedule_meeting(q.times, q.machines, q.shop, q.preemption); });
    });
    define(module, "schedule_realising", [](nb::handle arguments) {
        return answer(arguments, [](Q q) { return schedule_realising(q.times, q.machines, q.shop); });
    });
    define(module, "schedule_approximating", [](nb::handle arguments) {
        return answer(arguments, [](Q q) { return schedule_approximating(q.times, q.machines, q.shop, q.epsilon); });
    });
    define(module, "open_from_parallel", [](nb::handle arguments) {
        return answer(arguments, [](Q q) { return open_from_parallel(q.schedule, q.jobs, q.machines); });
    });
    define(module, "parallel_from_open", [](nb::handle arguments) {
        return answer(arguments, [](Q q) { return parallel_from_open(q.schedule, q.jobs, q.machines); });
    });
}

} // namespace unitshop::python
