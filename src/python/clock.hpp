#pragma once

// Python counts time on the user's clock, as files do, and the library counts in operations. These convert.

#include "convert.hpp"

namespace unitshop::python {

[[nodiscard]] Schedule scaled(Schedule schedule, const Rational& factor);

/// From a unitshop.Solution.
[[nodiscard]] Solution solution_from(nb::handle solution, const Instance& instance);
/// A unitshop.Solution that knows `instance`, a unitshop.Instance.
[[nodiscard]] nb::object to_solution(Solution solution, nb::handle instance);
/// A unitshop.Report.
[[nodiscard]] nb::object to_report(ExternalReport result, nb::handle instance);

/// From the keyword "start": a time of day as text or as a datetime.time.
[[nodiscard]] std::optional<Rational> start_from(nb::handle options);
/// From the keywords that complete a job list or fix what is drawn.
[[nodiscard]] InstanceOverrides settings_from(nb::handle options);

} // namespace unitshop::python
