#pragma once

// Running the extracted checker on files in a temporary folder.

#include "process/process.hpp"

#include <unitshop/verify.hpp>

#include <functional>

namespace unitshop::detail {

/// Thrown when the extracted checker gives no opinion. It never leaves the library.
struct NoOpinion {
    Confirmation outcome;
    std::string why;
};

[[nodiscard]] NoOpinion was_stopped();

/// What unitshop-verify prints, and its exit code.
struct Opinion {
    std::string verdict;
    std::optional<Rational> objective;
    std::optional<Rational> bound; ///< A lower one, unless it is about a program that maximises.
    int exit_code = 0;
};

class ExtractedChecker {
public:
    using Writer = std::function<void(std::ostream&)>;

    /// `options` must outlive it. Without `instance`, it can judge only a proof about the program that it states.
    /// Throws NoOpinion if the extracted checker is of another version.
    explicit ExtractedChecker(const VerifyOptions& options, Writer instance = {});

    /// Its opinion of the solution or proof that `write` writes to the file called `name`. `ours` is the verdict of the
    /// C++ checker. Throws NoOpinion and Disagreement.
    [[nodiscard]] Opinion opinion_of(std::string_view name, const Writer& write, Verdict ours);

    /// Throws Disagreement unless `theirs` has the verdict `ours` and its exit code, and `difference` is empty.
    void require_agreement(std::string_view name, Verdict ours, const Opinion& theirs, std::string_view difference);
    /// Keeps the files, and throws Disagreement about the one called `name`.
    [[noreturn]] void disagree(std::string_view name, std::string_view difference);

private:
    void require_current_version() const;
    [[nodiscard]] Call call_with(std::vector<std::string> arguments) const;
    [[nodiscard]] Call call_for(std::string_view name, const Writer& write) const;
    /// Keeps the files, and names the instance's and the one called `name`.
    [[nodiscard]] std::string keep(std::string_view name);

    const VerifyOptions* options_;
    std::filesystem::path verifier_;
    Writer instance_;
    ScratchFolder folder_;
};

} // namespace unitshop::detail
