#pragma once

// Files in the subset of each format that every solver reads alike: a minimisation, short lines, explicit bounds and no
// bare constant. The columns keep their order, since some solvers answer without names.

#include "linear/mip.hpp"

#include <iosfwd>

namespace unitshop::detail::inline linear {

/// CPLEX LP. A row with two sides becomes two rows.
void write_lp(std::ostream& out, const Mip& mip);
/// Free MPS.
void write_mps(std::ostream& out, const Mip& mip);
/// Requires Mip::is_pseudo_boolean. The comment follows the first line.
void write_opb(std::ostream& out, const Mip& mip, std::string_view comment);

} // namespace unitshop::detail::inline linear
