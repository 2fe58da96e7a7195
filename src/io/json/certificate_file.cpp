// A certificate outside a solution.

#include "io/formats.hpp"
#include "io/json/reader.hpp"
#include "io/stream/output.hpp"

#include <unitshop/certificate_file.hpp>

namespace unitshop {

Certificate read_certificate(std::istream& in, std::string_view name) {
    detail::Input input(in, name, Notice());
    detail::JsonReader json(input, limits::result_digits);
    std::optional<Certificate> certificate = detail::read_certificate(json);
    if (!certificate) {
        json.fail("the certificate is empty");
    }
    json.finish();
    return std::move(*certificate);
}

void write_certificate(std::ostream& out, const Certificate& certificate) {
    detail::Output output(out);
    detail::write_certificate(output, certificate);
    output << '\n';
    output.flush();
}

Proof read_proof(std::istream& in, std::string_view name) {
    return Proof(read_certificate(in, name));
}

void write_proof(std::ostream& out, const Proof& proof) {
    write_certificate(out, proof.certificate().value()); // Every kind that there is today has that form.
}

} // namespace unitshop
