#pragma once

// Every sentence of the checker. The code in number/, problem/, polyhedra/ and check/ decides whether a rule holds, and
// names one of these to say why not. Nothing here or in violations.cpp can change a verdict.

#include "message/text.hpp"

#include <unitshop/check.hpp>
#include <unitshop/polyhedra.hpp>

namespace unitshop::detail {
enum class Feature;
} // namespace unitshop::detail

namespace unitshop::why {

/// A number for a message: exact up to 60 characters, and otherwise "~" and its first 20 digits.
[[nodiscard]] std::string brief(const Real& value, Rounding rounding = Rounding::up);

/// `reason` with its {} filled in, and with long numbers shortened.
template <class... Args> std::string say(fmt::format_string<const Args&...> reason, const Args&... args) {
    [[maybe_unused]] const auto shown = []<class Arg>(const Arg& arg) {
        if constexpr (std::same_as<Arg, Rational> || std::same_as<Arg, Real>) {
            return brief(arg);
        } else {
            return arg;
        }
    };
#if FMT_VERSION >= 100000
    return fmt::format(fmt::runtime(reason.get()), shown(args)...);
#else
    return fmt::format(fmt::runtime(reason), shown(args)...);
#endif
}

// A broken rule of a schedule, or a false claim of a solution.
Violation bad_piece(const Instance& instance, Rule rule, const Piece& piece);
Violation overlap(const Instance& instance, Rule rule, const Piece& earlier, const Piece& later);
Violation wrong_work(const Instance& instance, int job, int operation, const Rational& work, int needed);
Violation interruption(const Instance& instance, const Piece& before, const Piece& after);
/// `closed` is the absence or break that `piece` meets. For a release or a deadline both its ends are that time.
Violation while_closed(const Instance& instance, Rule rule, const Piece& piece, const TimeInterval& closed);
/// `job` waits for `waited` between its first start, `from`, and its last end, `to`.
Violation waits_too_long(const Instance& instance, int job, const Rational& waited, const Rational& from,
                         const Rational& to);
Violation unmet_deadlines(const Instance& instance, std::span<const Rational> times,
                          const std::optional<Witness>& witness);
Violation wrong_completion(const Instance& instance, std::span<const Rational> said, std::span<const Rational> actual);
Violation wrong_objective(const Real& said, const Real& cost);
/// `known` is the bound that its certificate proves if `by_certificate`, and otherwise the cost of a schedule.
Violation wrong_bound(const Real& said, const Real& known, bool by_certificate);
Violation wrong_status(Status said, const Real& cost, const Real& known, bool by_certificate);

/// What to say of a part that does not take `feature`, after its name: "needs convex costs".
[[nodiscard]] std::string_view not_taken(detail::Feature feature);

using Reason = const char*;
constexpr Reason negative_claim = "it states the negative tolerance {}";
constexpr Reason schedule_exists = "it says that there is no schedule, but there is one that costs {}";
constexpr Reason only_a_bound = "it says that there is no schedule, but its certificate proves only the lower bound {}";
constexpr Reason cost_of_nothing = "it says that there is no schedule, but states the objective {}";

// A broken rule of a certificate.
constexpr Reason broken_certificate = "the certificate is not valid: {}";
constexpr Reason kind_refuses = "\"{}\" {}";
constexpr Reason no_such_job = "there is no job {}";
constexpr Reason order_length = "the order lists {} of {} jobs";
constexpr Reason order_repeats = "the order lists job {} twice";
constexpr Reason not_agreeable = "the order is not agreeable: job {} may not precede job {}";
constexpr Reason block_shape = "the block vector needs concave costs in this problem";
constexpr Reason price_count = "there are {} prices for {} blocks";
constexpr Reason negative_price = "the price of block {} is negative";
constexpr Reason windows_shape = "window multipliers need convex costs";
constexpr Reason anchor_count = "there are {} anchors for {} places";
constexpr Reason anchor_range = "the anchor {} is out of range for place {}";
constexpr Reason anchor_fraction = "the anchor {} of place {} is not an integer";
constexpr Reason multiplier_count = "there are {} multipliers for {} windows";
constexpr Reason negative_multiplier = "the multiplier of window {} is negative";
constexpr Reason tree_too_long = "nodes follow the end of the tree";
constexpr Reason tree_too_short = "a branch of the tree is missing";
constexpr Reason leaf_index = "a list \"{}\" has the index {}, outside {} to {}";
constexpr Reason leaf_value = "a list \"{}\" has the negative multiplier {} at index {}";
constexpr Reason cut_table = "the certificate is too large to check: its {} cuts change at {} times or more, and the "
                             "product of the two is limited to {}";
constexpr Reason cut_digits = "the certificate is too large to check: a cut has a number of more than {} digits";
constexpr Reason split_fraction = "a split at {} is not at an integer";
constexpr Reason split_time = "a count is split at time {}, outside {} to {}";
constexpr Reason term_time = "a count has a term at time {}, outside 1 to {}";
constexpr Reason term_weight = "a count has a term with the weight {}, outside 0 to {}";
constexpr Reason split_empty = "a split at {} leaves one part of {} to {} empty";
constexpr Reason unit_sign = "the unit {} is not positive";
constexpr Reason unit_multiple = "the cost of job {} at time {} is no multiple of the unit {}";
constexpr Reason foreign_key = "a {} may not have \"{}\"";
constexpr Reason unit_needs_sum = "a {} period-tree may not have \"unit\"";
constexpr Reason split_too_far = "a split at {} is outside 0 to {}";
constexpr Reason not_crowded = "a leaf is said to be crowded, but its jobs need {} and its places offer {}";
constexpr Reason maximum_needs_crowded = "every leaf must be crowded to bound {}";
constexpr Reason below_needs_maximum = "\"below\" is for a maximum, and {} is a sum";
constexpr Reason proves_no_schedule = "it proves that there is no schedule, and so gives no bound";
constexpr Reason recursion_alone =
    "\"order\", \"below\" and \"recursion\" need a tree without cuts, whose only node is a "
    "leaf with \"recursion\" and no multipliers but \"load\"";
constexpr Reason recursion_machines = "the recursion needs 2 to {} machines, not {}";
constexpr Reason recursion_size =
    "the certificate is too large to check: the recursion takes multipliers only up to the limit of {} operations";
constexpr Reason recursion_states =
    "the certificate is too large to check: the recursion passes its limit of {} states at time {}";

// An instance that is not valid.
constexpr Reason machine_count = "machines: must be from 1 to the limit of {}, not {}";
constexpr Reason job_count = "jobs: there must be from {} to the limit of {}, not {}";
constexpr Reason machine_name_count = "machine names: there are {} names for {} machines";
constexpr Reason start_range = "start: must be a time of day, in minutes below 1440 and whole seconds, not {}";
constexpr Reason time_unit_sign = "time unit: must be positive, not {}";
constexpr Reason parameter_missing = "objective: {} needs \"{}\"";
constexpr Reason parameter_unused = "objective: {} does not take \"{}\"";
constexpr Reason parameter_sign = "objective: {} needs a positive \"{}\"";
constexpr Reason degree = "objective: the polynomial has degree {}, and the limit is {}";
constexpr Reason negative_coefficient = "objective: the coefficient of C^{} is {}, and none may be negative";
constexpr Reason points_fall = "objective: point {}: the cost must be nondecreasing, but {} follows {}";
constexpr Reason curve_count = "objective: there are {} curves; give 1, or one for each of the {} jobs";
constexpr Reason curve_falls = "objective: curve {} must be nondecreasing from time {} on";
constexpr Reason rate_too_large = "objective: rate × time reaches past the limit of {}";
constexpr Reason negative_weight = "{}: the weight is {}, and may not be negative";
constexpr Reason due_missing = "{}: {} needs a \"due\" date for every job";
constexpr Reason alpha_too_large = "{}: alpha × (time − due) reaches past the limit of {}";
constexpr Reason time_too_far = "{}: \"{}\" reaches past the limit of {} operations from time 0";
constexpr Reason empty_interval =
    "{}: an interval of \"{}\" must end after it begins, and runs from {} to {} operations";
constexpr Reason availability = "a release, deadline, absence or break";
constexpr Reason wait_limit = "a limit on waiting";
constexpr Reason wait_range = "max_wait: must be from 0 to the limit of {} operations, not {}";
constexpr Reason periods_preemption = "preemption: {} needs work in whole slots, so preemption cannot be \"any\"";
constexpr Reason periods_costs = "objective: with {}, costs must be rational, and {} costs are not";

// Other bad arguments.
constexpr Reason division_by_zero = "division by zero";
constexpr Reason not_finite = "{} is not a finite number";
constexpr Reason power_not_whole = "the exponent of a rational must be an int, not {}";
constexpr Reason not_a_number = "{} is not a number; write it like 3, 0.25, 3/2 or 1e3";
constexpr Reason number_too_long = "{} has {} characters, and the limit for a number is {}";
constexpr Reason zero_denominator = "{} divides by zero";
constexpr Reason exponent_too_large = "the exponent of {} is past the limit of {}";
constexpr Reason exp_too_large = "e^x is needed for x = {}, and the limit for |x| is {}";
constexpr Reason digit_count = "a decimal has 1 to {} digits, not {}";
constexpr Reason piece_count = "a curve with {} breakpoints needs {} pieces, not {}";
constexpr Reason breakpoint_order = "breakpoints must increase, but {} is followed by {}";
constexpr Reason point_count = "objective: a piecewise-linear cost needs at least 2 points, not {}";
constexpr Reason point_order = "objective: point {}: x must increase, but {} follows {}";
constexpr Reason sample_range = "cannot sample a cost from {} to {}";
constexpr Reason costs_not_rational = "{} costs are not rational";
constexpr Reason costs_not_curves = "these {} costs are not piecewise quadratic";
constexpr Reason time_count = "there are {} completion times for {} jobs";
constexpr Reason too_many_pieces = "a schedule is limited to {} pieces";
constexpr Reason piece_job = "the schedule names job {}, but there are {} jobs";
constexpr Reason outside_p1 = "the point is not in P1: {}";
constexpr Reason cannot_be_met = "the deadlines cannot be met: {}";
constexpr Reason no_answer = R"(a solution needs a "schedule" or "completion" times)";
constexpr Reason times_alone =
    R"(with a release, deadline, absence, break or limit on waiting, "completion" times alone do not show that they can be met; give the "schedule", or allow a search for one)";
constexpr Reason negative_tolerance = "tolerance: may not be negative, but is {}";
constexpr Reason bad_reference = "the reference solution is rejected: {}";

} // namespace unitshop::why
