#pragma once

#include <unitshop/certificate.hpp>
#include <unitshop/instance.hpp>

namespace unitshop::test {

/// The bound of a valid certificate, by the formulas of docs/certificates.md and with no shortcut.
[[nodiscard]] Real plain_bound(const Instance& instance, const Certificate& certificate);

} // namespace unitshop::test
