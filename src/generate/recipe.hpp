#pragma once

// The one generator of test instances. The test kit, hunts and Python's strategies differ only in their recipes.

#include <unitshop/testkit/draw.hpp>

#include <functional>

namespace unitshop::testkit {

/// What may be drawn. The defaults give nothing that a scheduler could be excused for not knowing.
struct Recipe {
    InstanceOptions options{}; ///< Its `plain_data` is not read: the fields below take its place.
    /// The jobs and the machines, if they are not to be drawn.
    std::optional<std::pair<int, int>> size{};
    /// Draws a weight, in place of the usual styles.
    std::function<Rational(Choices&)> weight{};
    bool fractions = false;    ///< In weights and due dates.
    bool huge_weights = false; ///< Past 64 bits. It needs `fractions`.
    bool odd_times = false;    ///< Availability before time 0, or as far away as 10⁹.
    bool names = false;
    bool time_units = false;
    bool times_of_day = false; ///< Most instances get a time unit in minutes, and a start.
    /// An objective that ignores due dates gets them once in so many instances, or never if this is 0.
    int odds_of_idle_due_dates = 0;
    std::optional<int> max_wait{}; ///< With `options.waiting`, the limit, if it is not to be drawn.
};

/// A valid instance. Throws InvalidInput if none fits the recipe.
[[nodiscard]] Instance any_instance_by(Choices& choices, const Recipe& recipe);

/// Adds releases, deadlines, absences and breaks to an instance whose size and due dates are set.
void add_availability(Choices& choices, Instance& instance, const Recipe& recipe);

} // namespace unitshop::testkit
