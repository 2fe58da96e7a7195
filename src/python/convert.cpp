#include "convert.hpp"

namespace unitshop::python {

namespace {

/// Whether its items are not its contents: the letters of text, the keys of a mapping, the labels of a DataFrame's
/// columns, or a set's members in no order.
bool is_misleading(nb::handle value) {
    if (PyList_CheckExact(value.ptr()) || PyTuple_Check(value.ptr())) {
        return false;
    }
    return nb::isinstance<nb::str>(value) || nb::isinstance<nb::bytes>(value) || PyAnySet_Check(value.ptr()) ||
           nb::isinstance(value, from_package("collections.abc", "Mapping")) || nb::hasattr(value.type(), "columns");
}

} // namespace

nb::tuple items_of(nb::handle value) {
    if (is_misleading(value) || !nb::isinstance<nb::iterable>(value)) {
        refuse_type(value, "a list");
    }
    return nb::tuple(value);
}

nb::tuple items_of(nb::handle value, std::size_t count, std::string_view shape) {
    nb::tuple items = at(shape, [&] { return items_of(value); });
    if (items.size() != count) {
        throw InvalidInput("expected " + std::string(shape) + ", not " + std::to_string(items.size()) + " values");
    }
    return items;
}

nb::object member_of(nb::handle value, const char* name) {
    return nb::isinstance<nb::dict>(value) ? value.attr("get")(name) : nb::getattr(value, name, nb::none());
}

std::filesystem::path path_from(nb::handle value) {
    if (!nb::isinstance<nb::str>(value) && !nb::hasattr(value, "__fspath__")) {
        refuse_type(value, "a path");
    }
    std::string bytes = text_from(nb::module_::import_("os").attr("fsencode")(value));
    if (bytes.find('\0') != std::string::npos) {
        throw InvalidInput("the path " + text::quote(bytes) + " holds a null character");
    }
    return bytes;
}

nb::object to_path(const std::filesystem::path& path) {
    const nb::object text = nb::module_::import_("os").attr("fsdecode")(nb::bytes(path.c_str()));
    return path.empty() ? nb::none() : nb::module_::import_("pathlib").attr("Path")(text);
}

nb::object make_record(const char* name, const nb::dict& fields) {
    return from_package("unitshop", name).attr("_with")(fields);
}

} // namespace unitshop::python
