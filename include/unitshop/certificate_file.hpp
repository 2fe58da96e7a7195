#pragma once

#include <unitshop/certificate.hpp>
#include <unitshop/proof.hpp>

#include <iosfwd>
#include <string_view>

/// @file
/// A certificate by itself, as the JSON object that a solution holds under "certificate". It counts in operations, so
/// it needs no instance. docs/certificates.md has the format.

namespace unitshop {

/// `name` stands for the input in messages. Throws InvalidInput, with the place and the cause, for anything else.
[[nodiscard]] Certificate read_certificate(std::istream& in, std::string_view name);
/// Throws InvalidInput if the stream fails.
void write_certificate(std::ostream& out, const Certificate& certificate);

/// Like read_certificate, for a proof of any kind.
[[nodiscard]] Proof read_proof(std::istream& in, std::string_view name);
/// Like write_certificate, for a proof of any kind.
void write_proof(std::ostream& out, const Proof& proof);

} // namespace unitshop
