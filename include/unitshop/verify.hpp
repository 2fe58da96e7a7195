#pragma once

#include <unitshop/check.hpp>
#include <unitshop/external.hpp>
#include <unitshop/instance.hpp>
#include <unitshop/solution.hpp>
#include <unitshop/vipr.hpp>

#include <filesystem>
#include <iosfwd>
#include <optional>
#include <span>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>

/// @file
/// A second opinion from unitshop-verify, the checker that is extracted from the Coq proofs. It is a program of its
/// own, and gets the instance and the answer as files in a temporary folder. See docs/proofs.md.

namespace unitshop {

/// The unitshop-verify in the folder of the running program, or in proofs/ under it, as in a build folder. Symbolic
/// links to the program are followed.
[[nodiscard]] std::optional<std::filesystem::path> verifier_beside_program();
/// That one, or else the first in an absolute folder of PATH.
[[nodiscard]] std::optional<std::filesystem::path> find_verifier();

/// Where the second checker is, and how to run it.
struct VerifyOptions {
    std::filesystem::path verifier{};         ///< If it is empty, find_verifier is asked.
    Rational tolerance = default_tolerance(); ///< The one that the answer was solved or judged with.
    std::stop_token stop{};                   ///< Lets another thread end it.
    /// The bytes of the file that the instance was read from, if there is one. If they are JSON and state exactly that
    /// instance, the second checker is given them, so no fault in reading can change the problem. Otherwise it is given
    /// the instance as write_instance writes it. The message says which.
    std::string_view instance_bytes{};
    /// The same for the solution. They are used only with those of the instance. For a solver's VIPR proof they are
    /// the whole proof, and are always needed.
    std::string_view solution_bytes{};
};

/// Whether the second checker agreed.
enum class Confirmation {
    confirmed, ///< The extracted checker agrees.
    undecided, ///< There was nothing to give it, or the question is past its precision.
    stopped,   ///< VerifyOptions::stop ended it.
    failed,    ///< It could not run, is stale, was killed or gave no report. That says nothing of the answer.
};

/// The second checker's opinion.
struct Verification {
    Confirmation outcome = Confirmation::undecided; ///< Whether it agreed.
    Verdict verdict = Verdict::unproved; ///< The verdict that is confirmed, if one is. It may be a rejection.
    std::string message{};               ///< For people: exactly what is confirmed, or why nothing is.

    /// Whether both checkers gave `verdict`.
    [[nodiscard]] bool is_confirmed() const { return outcome == Confirmation::confirmed; }
};

/// The two checkers differ on a verdict, a cost or a bound, which is a fault in unitshop. The files that show it are
/// kept, and the message names them.
class Disagreement : public std::logic_error {
public:
    Disagreement(const std::string& message, std::filesystem::path folder)
        : std::logic_error(message), folder_(std::move(folder)) {}

    /// The temporary folder with the files. It is the caller's to remove.
    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

private:
    std::filesystem::path folder_;
};

// These four throw Disagreement. They throw InvalidInput if no verifier is given or found, if the tolerance is not
// positive, and where `judge` does.

/// Has both checkers judge `solution` by its own certificate, as `check` does. This is the one for what `solve` gave.
[[nodiscard]] Verification verify(const Instance& instance, const Solution& solution,
                                  const VerifyOptions& options = {});
/// Confirms the `report` that `check`, `check_against`, `judge` or `judge_solution` gave on `solution`, with the
/// reference's certificate and the better solution where it rests on them.
[[nodiscard]] Verification verify_report(const Instance& instance, const Solution& solution, const Report& report,
                                         const VerifyOptions& options = {});
/// The same for the result of `judge_output`. It is `undecided` if the solver's file gave no solution to judge.
[[nodiscard]] Verification verify_output(const Instance& instance, const ExternalReport& result,
                                         const VerifyOptions& options = {});
/// Confirms the `report` that `check_proof` gave on the VIPR proof in `bytes`, about the program that it states.
[[nodiscard]] Verification verify_proof(std::string_view bytes, const ProofReport& report,
                                        const VerifyOptions& options = {});

/// write_solution, with "verified": true if both checkers accepted the solution.
void write_verified_solution(std::ostream& out, const Instance& instance, const Solution& solution,
                             const Verification& verification);
/// write_report, with the further keys `verified` and `verification`.
void write_verified_report(std::ostream& out, const Instance& instance, const Report& report,
                           std::span<const std::string> notes, const Verification& verification);
void write_verified_report(std::ostream& out, const Instance& instance, const SolverOutput& output,
                           const ExternalReport& result, const Verification& verification);
void write_verified_report(std::ostream& out, const ProofReport& report, const Verification& verification);

/// The name in reports, such as "confirmed".
[[nodiscard]] std::string_view to_string(Confirmation outcome);

} // namespace unitshop
