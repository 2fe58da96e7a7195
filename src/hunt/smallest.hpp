#pragma once

// Shrinking the model on which a solver failed. The result is no schedule's model, and needs to be none: a point that
// meets it exactly, the witness, shows that the solver lost a solution.

#include "hunt/trial.hpp"
#include "linear/mip.hpp"

namespace unitshop::detail::inline external {

/// A model on its way to the smallest.
struct Specimen {
    Mip mip{};
    /// The values at which columns are fixed and coefficients dropped.
    std::vector<Rational> point{};
    /// Whether `point` meets the model exactly. It cannot if the instance has no schedule.
    bool has_witness = false;
    /// Whether the solver was given integer columns, and so is known to take them.
    bool takes_integers = false;
};

/// What is wrong with a solver's answer to a bare model.
enum class Fault {
    none,
    denies,    ///< It says that there is no optimum, though the witness is feasible and the objective bounded.
    dearer,    ///< It calls a point optimal that costs more than the witness.
    breaks,    ///< Its point is not feasible.
    misstates, ///< Its objective is not that of its point.
    misproves, ///< Its proof does not hold.
    crashes,
};

/// One bug loses a solution, and shows as either of these, depending on whether others are left.
[[nodiscard]] inline bool loses_a_solution(Fault fault) {
    return fault == Fault::denies || fault == Fault::dearer;
}

struct ShrunkModel {
    Specimen specimen{};
    Fault fault = Fault::none;
    Trial trial{};               ///< The solver's failure on this very model.
    std::vector<int> rewrites{}; ///< The kinds that it took, in the order of their first use.
};

/// First drops the rewrites that the failure does not need, and then takes the model apart. Nothing unless `trial` is a
/// command's wrong answer or crash on an LP, MPS or OPB model whose numbers are exact in doubles, and it fails again
/// when it is judged by that file alone.
[[nodiscard]] std::optional<ShrunkModel> shrink_model(const Instance& instance, const Trial& trial, const Run& run);

} // namespace unitshop::detail::inline external
