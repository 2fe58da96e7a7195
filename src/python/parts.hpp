#pragma once

// The parts of the module unitshop._core. unitshop/_core.pyi has their signatures, and the package's other Python files
// give them their keywords and documentation.

#include "scalars.hpp"

namespace unitshop::python {

void bind_problem(nb::module_& module);
void bind_solving(nb::module_& module);
void bind_points(nb::module_& module);
void bind_files(nb::module_& module);
void bind_hunting(nb::module_& module);

/// Defines a function whose arguments are all nb::handle, so that our conversions see them, even if they are None.
template <class Function> void define(nb::module_& module, const char* name, Function function) {
    [&]<class Result, class... Handles>(Result (*pointer)(Handles...)) {
        module.def(name, pointer, (static_cast<void>(sizeof(Handles)), nb::arg().none())...);
    }(+function);
}

} // namespace unitshop::python
