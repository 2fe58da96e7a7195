// The public Proof, and its place in a solution.

#include "proof/adapter.hpp"

namespace unitshop {
namespace {

namespace proof = detail::proof;

struct KindInFiles {
    std::string_view operator()(const proof::Block& /*kind*/) const { return "block"; }
    std::string_view operator()(const proof::Assignment& /*kind*/) const { return "assignment"; }
    std::string_view operator()(const proof::Windows& /*kind*/) const { return "windows"; }
    std::string_view operator()(const proof::LoadTree& /*kind*/) const { return "load-tree"; }
    std::string_view operator()(const proof::Recursion& /*kind*/) const { return "load-tree"; }
    std::string_view operator()(const proof::OrderTree& /*kind*/) const { return "order-tree"; }
    std::string_view operator()(const proof::PeriodTree& /*kind*/) const { return "period-tree"; }
    std::string_view operator()(const proof::Mixed& mixed) const {
        return mixed.original.by_periods ? "period-tree" : "load-tree";
    }
};

} // namespace

Proof::Proof(Certificate certificate) : Proof(detail::ProofContents::hide(detail::typed(std::move(certificate)))) {}

std::string_view Proof::kind() const {
    return std::visit(KindInFiles(), contents_->any);
}

std::optional<Certificate> Proof::certificate() const {
    return detail::as_certificate(contents_->any);
}

bool operator==(const Proof& a, const Proof& b) {
    return a.contents_->any == b.contents_->any;
}

std::optional<Proof> proof_of(const Solution& solution) {
    return solution.certificate ? Proof(*solution.certificate) : solution.proof;
}

void set_proof(Solution& solution, const std::optional<Proof>& given) {
    solution.certificate = given ? given->certificate() : std::nullopt;
    solution.proof = solution.certificate ? std::nullopt : given;
}

} // namespace unitshop
