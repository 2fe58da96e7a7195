// The module, its exceptions, and its numbers.

#include "convert.hpp"
#include "parts.hpp"

#include <unitshop/watch.hpp>

namespace unitshop::python {
namespace {

void raise_in_python(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const InvalidInput& error) {
        PyErr_SetObject(from_package("unitshop._errors", "InvalidInput").ptr(), to_text(error.what()).ptr());
    } catch (const Stopped& error) {
        PyErr_SetString(PyExc_TimeoutError, error.what());
    } catch (const std::logic_error& error) {
        PyErr_SetObject(from_package("unitshop._errors", "Fault").ptr(), to_text(error.what()).ptr());
    }
}

void bind_numbers(nb::module_& module) {
    static_cast<void>(to_fraction(0)); // Imports the types of numbers, before several threads could.
    define(module, "fraction", [](nb::handle value) { return to_fraction(rational_from(value)); });
    define(module, "fractions", [](nb::handle values) { return to(from<std::vector<Rational>>(values)); });
    define(module, "exact_text", [](nb::handle value) { return to(rational_from(value).to_string()); });
    define(module, "compare", [](nb::handle a, nb::handle b) { return (real_from(a) - real_from(b)).sign(); });
    define(module, "to_float", [](nb::handle value) { return real_from(value).to_double(); });
    define(module, "to_decimal", [](nb::handle value, nb::handle digits, nb::handle rounding) {
        return to(real_from(value).to_decimal(from<int>(digits), from<Rounding>(rounding)));
    });
}

} // namespace
} // namespace unitshop::python

NB_MODULE(_core, module) { // NOLINT(performance-unnecessary-value-param)
    using namespace unitshop::python;
    // Hypothesis and notebooks keep objects alive to the very end, which is no leak.
    nb::set_leak_warnings(false);
    nb::register_exception_translator(raise_in_python);
    module.attr("version") =
        nb::str("{}.{}.{}").format(UNITSHOP_VERSION_MAJOR, UNITSHOP_VERSION_MINOR, UNITSHOP_VERSION_PATCH);
    bind_numbers(module);
    bind_problem(module);
    bind_solving(module);
    bind_points(module);
    bind_files(module);
    bind_hunting(module);
}
