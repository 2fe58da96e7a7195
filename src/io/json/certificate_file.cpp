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

} // namespace unitshop
