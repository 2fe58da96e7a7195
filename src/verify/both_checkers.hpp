#pragma once

// Putting the same solution to the C++ checker and to the extracted one.

#include "check/check.hpp"
#include "verify/extracted.hpp"

#include <unitshop/costs.hpp>
#include <unitshop/verify.hpp>

namespace unitshop::detail {

/// The extracted checker prints an irrational value rounded, and right to this many digits.
inline constexpr int digits_compared = 37;

/// Whether `a` and `b` agree to that many digits.
[[nodiscard]] bool look_alike(const Real& a, const Real& b);

class BothCheckers {
public:
    /// Both arguments must outlive it. Throws NoOpinion if the extracted checker is of another version.
    BothCheckers(const Instance& instance, const VerifyOptions& options);

    /// The report of `check` on `solution`, once the extracted checker has given the same verdict, cost and bound.
    /// `name` is that of the solution's file, which holds `bytes` if there are any. Throws NoOpinion and Disagreement.
    [[nodiscard]] Report agree_on(const Solution& solution, std::string_view name, std::string_view bytes = {});

    /// Whether the extracted checker is given VerifyOptions::instance_bytes.
    [[nodiscard]] bool has_own_instance() const { return has_own_instance_; }
    /// VerifyOptions::solution_bytes if it can be given those for `solution`, and otherwise none.
    [[nodiscard]] std::string_view own_bytes_of(const Solution& solution) const;

    /// Whether `solution` has completion times alone, on an instance with availability. Neither checker can judge those
    /// as they are, so `agree_on` has them judge a schedule that meets the times, or a proof that there is none.
    [[nodiscard]] bool needs_witness(const Solution& solution) const;

    /// The extracted checker, with the instance.
    [[nodiscard]] ExtractedChecker& extracted() { return extracted_; }

private:
    [[nodiscard]] Report agree_directly(const Solution& solution, std::string_view name, std::string_view bytes = {});
    [[nodiscard]] Report agree_by_witness(const Solution& solution, std::string_view name);
    [[nodiscard]] Report ours(const Solution& solution, const Evidence* witness = nullptr) const;

    const Costs costs_;
    const VerifyOptions* options_;
    bool has_own_instance_;
    ExtractedChecker extracted_;
};

} // namespace unitshop::detail
