#pragma once

// A proof is about the program that it states. These rules say when it is about a model of ours, and about an instance.

#include "check/vipr/checker.hpp"

#include <unitshop/costs.hpp>

namespace unitshop::detail::vipr {

/// The proof's program is not shown to hold at every point of the model.
struct OtherProgram : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Every feasible point of the model gives one of the proof's program, and the model's objective there is
/// shift + (the proof's objective) / scale.
struct Tie {
    std::vector<int> column_of{}; ///< By the proof's variable, the model's column whose value it gets.
    Rational scale{};             ///< Positive.
    Rational shift{};
};

/// The name of a variable without the "t_" that SCIP puts before it.
[[nodiscard]] std::string_view column_name(std::string_view variable);

/// Throws OtherProgram unless both minimise, each variable is a column of its own that is integer if the variable is,
/// each row of `stated` follows from one row or bound of `model`, and the objectives agree. Fixed columns count as
/// constants.
[[nodiscard]] Tie tie(const Program& stated, const Program& model);

/// Adds what a proof shows about the instance to `report`, which the checker gave on a schedule or on the claim that
/// there is none. A false proof adds nothing. Throws OtherProgram unless it is about the instance's period model, and
/// InvalidInput if there is none.
void add_proof(const Costs& costs, const Conclusion& proof, Report& report);

} // namespace unitshop::detail::vipr
