#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/rational.hpp>
#include <unitshop/real.hpp>

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// @file
/// Models for external solvers. docs/models.md lists their variables and constraints.

namespace unitshop {

namespace limits {
/// Coefficients in an exported model, by an estimate that is made before it is built.
inline constexpr std::int64_t model_coefficients = 10'000'000;
/// Coefficients in a model that is to be rewritten.
inline constexpr std::int64_t rewritten_coefficients = 1'000'000;
} // namespace limits

/// The language of a model's file.
enum class ModelFormat {
    lp,   ///< CPLEX LP
    mps,  ///< Free MPS
    mzn,  ///< MiniZinc
    opb,  ///< For pseudo-Boolean solvers
    json, ///< No model, but the instance itself. Only `hunt` takes it.
};

/// What a model's variables describe.
enum class ModelKind {
    schedule,   ///< Its variables give a whole schedule.
    polyhedron, ///< The paper's (16), or (14) with free preemption. Its variables give completion times.
    periods,    ///< The periods that each job takes. An exact solver's proof about it is one about the instance.
};

/// Ways to make a model harder for a solver. None changes its optimum.
struct Hardening {
    /// Leave out the load rule, which the other rows imply but which makes their relaxation far stronger.
    bool no_load_rule = false;
    /// Keep operations apart by big-M disjunctions, in place of a binary for each period.
    bool big_m = false;
    bool permute = false; ///< Shuffle the rows, the columns and the terms of each row.
    /// Multiply each row by an integer, and each continuous column by a power of two.
    bool rescale = false;
    std::uint64_t seed = 0; ///< Decides the permutation, the factors and the rewrites, alike on every platform.
    /// Apply a random mix of exact rewrites, which reach a solver's presolve, cuts and symmetry code. For LP, MPS and
    /// OPB. Another release may rewrite otherwise, so judge an answer with the release that exported its model.
    bool rewrite = false;

    friend bool operator==(const Hardening&, const Hardening&) = default;
};

/// Which model to write, and how.
struct ExportOptions {
    ModelFormat format = ModelFormat::lp;  ///< The language of the file.
    ModelKind model = ModelKind::schedule; ///< What its variables describe.
    Hardening hardening{};                 ///< Whoever judges the answer needs the same in JudgeOptions.
};

/// What export_model wrote.
struct ModelSummary {
    std::int64_t variables = 0;         ///< How many there are.
    std::int64_t integer_variables = 0; ///< How many of them are integer or binary.
    bool quadratic = false;             ///< Whether the objective is.
    /// The instance's cost is offset + (the file's objective) / scale, unless a warning says that costs were rounded.
    Rational scale = 1;
    Real offset{}; ///< The part of the cost that the file's objective leaves out.
    /// Sentences on whatever is inexact, or is not read alike by every solver.
    std::vector<std::string> warnings{};
};

/// Writes a minimisation model, whose variables are bounded unless it is rewritten. Throws InvalidInput, with the
/// reason and before it writes anything, if the model cannot express the instance or is too large, and also if the
/// stream fails. Takes time linear in the model's size.
ModelSummary export_model(std::ostream& out, const Instance& instance, const ExportOptions& options = {});

/// The JSON object of `unitshop export --json`.
void write_report(std::ostream& out, const ExportOptions& options, const ModelSummary& summary);
void write_report(std::ostream& out, const ExportOptions& options, const ModelSummary& summary,
                  std::span<const std::string> notes);

/// The names on the command line.
[[nodiscard]] std::string_view to_string(ModelFormat format);
[[nodiscard]] std::string_view to_string(ModelKind model);
/// The format with this name, if there is one.
[[nodiscard]] std::optional<ModelFormat> model_format_named(std::string_view name);
/// The kind with this name, if there is one.
[[nodiscard]] std::optional<ModelKind> model_kind_named(std::string_view name);

} // namespace unitshop
