#pragma once

// Between the kinds of proof and the two public types. Only this folder need know that the public LoadTree stands for
// three kinds. A fault here cannot make a bound wrong: whatever proof comes out, the checker derives what it proves.

#include "problem/poll.hpp"
#include "proof/kinds.hpp"

#include <unitshop/solution.hpp>

namespace unitshop::detail {

/// A copy of `tree` as a load tree, a recursion or a period tree, or else as Mixed.
[[nodiscard]] proof::Any typed(const LoadTree& tree, const Poll& poll = {});
[[nodiscard]] proof::Any typed(Certificate certificate);

/// The way back, which loses nothing. There is none for a kind that came after Certificate was frozen.
[[nodiscard]] std::optional<Certificate> as_certificate(proof::Any any);

/// Whether `certificate` has anything that only the recursion uses.
[[nodiscard]] bool asks_for_recursion(const Certificate& certificate);

/// Whether a proof of one kind, or a certificate, is about the restated instance.
template <class Kind> [[nodiscard]] bool says_restated(const Kind& kind) {
    if constexpr (requires { kind.restated; }) {
        return kind.restated;
    } else {
        return false;
    }
}
[[nodiscard]] bool is_restated(const Certificate& certificate);

/// Makes a Certificate, or a proof of any kind, say whether it is. A kind that cannot be restated stays as it is.
template <class Kinds> void set_restated(Kinds& certificate, bool restated) {
    const auto set = [&](auto& kind) {
        if constexpr (requires { kind.restated; }) {
            kind.restated = restated;
        }
    };
    std::visit(set, certificate);
}

/// What a Proof hides.
struct ProofContents {
    proof::Any any;

    [[nodiscard]] static const proof::Any& of(const Proof& hidden) { return hidden.contents_->any; }
    [[nodiscard]] static Proof hide(proof::Any shown) {
        return Proof(std::make_shared<const ProofContents>(ProofContents{std::move(shown)}));
    }
};

[[nodiscard]] inline bool has_proof(const Solution& solution) {
    return solution.certificate || solution.proof;
}

/// Calls `visit` with the kind of proof that `certificate` is. Only a LoadTree is copied for that.
template <class Visit> auto visit_kind(const Certificate& certificate, const Poll& poll, const Visit& visit) {
    return std::visit(
        [&]<class Alternative>(const Alternative& alternative) {
            if constexpr (std::same_as<Alternative, LoadTree>) {
                return std::visit(visit, typed(alternative, poll));
            } else {
                return visit(alternative);
            }
        },
        certificate);
}

/// The same for the proof of `solution`, which must have one.
template <class Visit> auto visit_kind(const Solution& solution, const Poll& poll, const Visit& visit) {
    return solution.certificate ? visit_kind(*solution.certificate, poll, visit)
                                : std::visit(visit, ProofContents::of(solution.proof.value()));
}

} // namespace unitshop::detail
