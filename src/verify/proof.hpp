#pragma once

// What the extracted checker makes of a proof in the format VIPR.

#include "verify/extracted.hpp"

namespace unitshop::detail {

inline constexpr std::string_view proof_name = "proof.vipr";

/// The opinion of `extracted`, which has an instance, on the proof in `bytes`. The C++ found that it holds, with the
/// report `ours`, and that it is about that instance. Throws NoOpinion, and Disagreement unless it finds the same.
[[nodiscard]] Opinion agree_on_tied_proof(ExtractedChecker& extracted, std::string_view bytes, const ProofReport& ours);

} // namespace unitshop::detail
