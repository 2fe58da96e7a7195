#pragma once

#include <unitshop/check.hpp>
#include <unitshop/export.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/io.hpp>
#include <unitshop/solution.hpp>
#include <unitshop/solve.hpp>
#include <unitshop/vipr.hpp>

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// @file
/// Reading and judging what an external solver wrote for a model of export.hpp. See docs/external-solvers.md.

namespace unitshop {

namespace limits {
/// Size of a solver's file.
inline constexpr std::int64_t solver_output_bytes = std::int64_t{1} << 29;
} // namespace limits

/// Whose layout a solver's file has.
enum class SolverFormat {
    cbc,            ///< Cbc and Clp
    glpk,           ///< glpsol -w
    glpk_report,    ///< glpsol -o
    highs,          ///< HiGHS's solution file
    scip,           ///< SCIP's solution file
    gurobi,         ///< Gurobi's .sol
    cplex,          ///< CPLEX's XML
    miplib,         ///< MIPLIB's list of names and values
    qsopt,          ///< QSopt_ex's exact solution
    minizinc,       ///< dzn, JSON or a JSON stream
    soplex,         ///< SoPlex's output
    gurobi_json,    ///< Gurobi's JSON
    pyomo,          ///< Its results, in YAML or JSON
    json,           ///< A plain object of names and values
    csv,            ///< A plain table of names and values
    pseudo_boolean, ///< The lines "s", "o" and "v" with which clasp, Sat4j and their like answer an OPB file
    vipr,           ///< A proof, as exact SCIP writes it
};

/// What a solver says of its answer.
enum class SolverClaim {
    optimal,     ///< No solution costs less.
    within_gap,  ///< Optimal up to a gap that the file does not state.
    feasible,    ///< A solution, with no word on how good it is.
    stopped,     ///< Values that may or may not be a solution.
    no_solution, ///< None was found, which does not say that none exists.
    infeasible,  ///< The model is said to be infeasible or unbounded. That can be true only with deadlines.
};

/// A printed number stands for anything within `radius` of `value`.
struct PrintedNumber {
    Rational value{};  ///< Exactly as printed.
    Rational radius{}; ///< What its last digit leaves in doubt.
    friend bool operator==(const PrintedNumber&, const PrintedNumber&) = default;
};

/// One variable in a solver's file.
struct SolverValue {
    std::string name{};     ///< Empty in a format that lists every column in order instead.
    PrintedNumber number{}; ///< Its value.
    std::int64_t line = 0;  ///< Where it stands, for messages.
};

/// What a solver's file says, on the scale of the exported model.
struct SolverOutput {
    std::string source{};                         ///< The file's name, for messages.
    SolverFormat format = SolverFormat::miplib;   ///< As it was recognised.
    SolverClaim claim = SolverClaim::no_solution; ///< What its status means.
    std::string status{};                         ///< In the solver's words, if the format has any.
    std::optional<PrintedNumber> objective{};     ///< The value that it states, if any.
    std::vector<SolverValue> values{};            ///< Zeros may be left out.
    bool integers_only = false;                   ///< Continuous variables were left out.
    /// Why the file cannot hold the solution that its status promises, such as "its objective is nan". Usually empty.
    std::string defect{};
    std::optional<PrintedNumber> lower_bound{}; ///< What it says that no solution can cost less than, if anything.
    /// The duals of the rows, if it lists them: by name, where zeros may be left out, or all in order.
    std::optional<std::vector<SolverValue>> duals{};
    std::vector<SolverValue> reduced_costs{}; ///< The same for the columns, but one that is left out is unknown.
    Rational taken_for_zero{};                ///< Its writer prints a value up to this size as 0, or leaves it out.
    std::vector<std::string> unjudged{};      ///< What else it states, in words such as "basis".
    /// A VIPR proof is checked as it is read. The values are then those of its best solution.
    std::optional<ProofReport> proof{};
};

/// The format of a file that starts with `head`, of which a few thousand bytes suffice. Nothing if it is no solver's.
[[nodiscard]] std::optional<SolverFormat> solver_format_of(std::string_view head);

/// Recognises the format by content. Throws InvalidInput, with `name`, the line and the cause, if the text is of no
/// known format, malformed or cut short, or has a line that could matter and is not understood. Linear time.
[[nodiscard]] SolverOutput read_solver_output(std::string_view text, std::string_view name);
[[nodiscard]] SolverOutput read_solver_output(std::istream& in, std::string_view name);

/// A solver's output, or else whatever read_solution reads, which is streamed. `in` need not be seekable.
[[nodiscard]] std::variant<Solution, SolverOutput> read_answer(std::istream& in, std::string_view name,
                                                               const Instance& instance, const Notice& notice = {});
[[nodiscard]] std::variant<Solution, SolverOutput> read_answer(std::istream& in, std::string_view name,
                                                               const Instance& instance, Reading& reading);

/// What another solver is allowed, and how hard to look for the optimum.
struct JudgeOptions {
    /// A claim of optimality stands if cost − optimum ≤ gap·|cost|. The verdict is then still `suboptimal`.
    Rational gap = 0;
    /// Without it no optimum is computed, so a feasible answer is `unproved` unless its own file proves more.
    bool find_optimum = true;
    SolveOptions solve{}; ///< The limits of that search.
    /// The claim also stands if cost − optimum ≤ abs_gap. Unless this is set, a floating-point solver gets 10⁻⁶ in the
    /// units of the exported objective.
    std::optional<Rational> abs_gap{};
    /// The solver computes exactly, so nothing is allowed for its arithmetic. QSopt_ex and MiniZinc always do.
    bool exact = false;
    /// Take any solution as a claim of optimality, whether or not its file makes one.
    bool claim_optimal = false;
    Hardening hardening{}; ///< As the model was exported.
};

/// The verdict on a solver's file.
struct ExternalReport {
    /// On the instance's own scale. `better` may also be an equally good schedule, for a point that is none.
    Report report{};
    /// Whether the answer breaks the model or makes a false claim. It is not set for what rounding explains, nor for a
    /// point of the polyhedron model that is no schedule.
    bool solver_is_wrong = false;
    std::optional<ModelKind> model{};   ///< Known if the file has values.
    std::optional<Solution> solution{}; ///< The schedule, times or status `infeasible` that the checker judged.
    std::vector<std::string> notes{};   ///< Sentences on what was snapped, and on what is not held against the solver.
    /// The cost of the completion times as the solver printed them. Set for a solver's file whose values
    /// give a feasible schedule or a point of the model.
    std::optional<Real> printed_objective{};
    /// The most by which a value or a time, in operations, was moved to get `solution`.
    Rational distance{};
    /// The parts of the solver's file that were not judged, in words such as "basis".
    std::vector<std::string> unjudged{};
    std::optional<ProofReport> proof{}; ///< That of the solver's output, which is about the model in `model`.
    /// Whether that proof holds, and counts for the instance too. Only one about the plain period model does.
    bool proof_covers_instance = false;
};

/// Snaps the printed values to exact ones, and judges them and the solver's claims. A true claim that there is no
/// schedule gets the verdict `proved_infeasible`. Throws InvalidInput if a variable
/// is repeated or belongs to no model of `instance`, if values are missing or out of order, if a proof is about
/// another program than such a model, or if a gap is negative.
[[nodiscard]] ExternalReport judge_output(const Instance& instance, const SolverOutput& output,
                                          const JudgeOptions& options = {});

/// `judge`, or `check` if no optimum is to be found, with the gaps applied to a claim that has no certificate.
[[nodiscard]] Report judge_solution(const Instance& instance, const Solution& solution, const JudgeOptions& options);

/// The JSON object of `unitshop check --json`, with the further keys `solver`, `notes`, `unjudged`,
/// `printed_objective`, `distance` and `better_completion`.
void write_report(std::ostream& out, const Instance& instance, const SolverOutput& output,
                  const ExternalReport& result);

/// The names in reports, such as "glpk-report" and "no-solution".
[[nodiscard]] std::string_view to_string(SolverFormat format);
[[nodiscard]] std::string_view to_string(SolverClaim claim);

} // namespace unitshop
