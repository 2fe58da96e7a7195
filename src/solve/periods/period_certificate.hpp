#pragma once

#include "solve/periods/prices.hpp"
#include "solve/search/linear_program.hpp"
#include "solve/search/tree.hpp"

namespace unitshop::detail {

using SlotTree = SearchTree<SlotLeaf, SlotSplit, LinearProgram::Basis>;

/// The part of `tree` that proves `target`, in periods and in the instance's costs.
[[nodiscard]] proof::PeriodTree certificate_of(const SlotTree& tree, const SlotCosts& costs, const Counts& counts,
                                               const Rational& target, const Poll& poll);

} // namespace unitshop::detail
