#pragma once

#include <unitshop/certificate.hpp>

#include <memory>
#include <optional>
#include <string_view>

/// @file
/// A proof of any kind, those of later versions included.

namespace unitshop {

namespace detail {
struct ProofContents;
} // namespace detail

/// A proof of a lower bound, or that there is no schedule. A Certificate shows its numbers, and so can never gain a
/// kind. A Proof hides them: a program that stores, compares, writes and checks proofs works with every kind. It does
/// not change, and its copies share their contents.
class Proof {
public:
    /// It need not be valid: that is for the checker to say.
    explicit Proof(Certificate certificate);

    /// Its "kind" in files, such as "load-tree".
    [[nodiscard]] std::string_view kind() const;
    /// The same proof with its numbers shown, if it is of a kind that a Certificate can hold.
    [[nodiscard]] std::optional<Certificate> certificate() const;

    friend bool operator==(const Proof& a, const Proof& b);

private:
    friend struct detail::ProofContents;
    explicit Proof(std::shared_ptr<const detail::ProofContents> contents) : contents_(std::move(contents)) {}

    std::shared_ptr<const detail::ProofContents> contents_;
};

} // namespace unitshop
