// Long integers cross as hexadecimal text, which takes linear time and which Python does not limit to 4,300 digits.

#include "scalars.hpp"

#include <unitshop/text.hpp>

namespace unitshop::python {
namespace {

nb::object owned(PyObject* result) {
    return result != nullptr ? nb::steal(result) : throw nb::python_error();
}

/// Looked up once. The references are never given back, since they must outlast every call.
struct NumberTypes {
    nb::handle fraction = nb::object(nb::module_::import_("fractions").attr("Fraction")).release();
    nb::handle decimal = nb::object(nb::module_::import_("decimal").attr("Decimal")).release();
    nb::handle rational = nb::object(nb::module_::import_("numbers").attr("Rational")).release();
    nb::handle real = nb::object(nb::module_::import_("numbers").attr("Real")).release();
    nb::handle numerator_slot = PyUnicode_InternFromString("_numerator");
    nb::handle denominator_slot = PyUnicode_InternFromString("_denominator");
    /// Whether a Fraction is just those two, as it is in every Python so far.
    bool fraction_has_slots =
        nb::getattr(fraction, "__slots__", nb::none()).equal(nb::make_tuple(numerator_slot, denominator_slot));
};

const NumberTypes& types() {
    static const NumberTypes found;
    return found;
}

Rational integer_from(nb::handle value) {
    const nb::object integer = nb::steal(PyNumber_Index(value.ptr()));
    if (!integer.is_valid()) {
        PyErr_Clear();
        refuse_type(value, "a number"); // NumPy's timedelta64 calls itself an integer.
    }
    int overflow = 0;
    const long long word = PyLong_AsLongLongAndOverflow(integer.ptr(), &overflow);
    return overflow == 0 ? Rational(word)
                         : Rational(mpz_class(text_from(owned(PyNumber_ToBase(integer.ptr(), 16))), 0));
}

nb::object to_integer(const Rational& whole) {
    const auto word = whole.to_int64();
    return owned(word ? PyLong_FromLongLong(*word)
                      : PyLong_FromString(whole.to_mpq().get_num().get_str(16).c_str(), nullptr, 16));
}

} // namespace

Rational rational_from(nb::handle value) {
    if (PyLong_CheckExact(value.ptr())) {
        return integer_from(value);
    }
    if (PyBool_Check(value.ptr())) {
        refuse_type(value, "a number");
    }
    if (value.type().is(types().fraction) || nb::isinstance(value, types().rational)) {
        return integer_from(value.attr("numerator")) / integer_from(value.attr("denominator"));
    }
    if (nb::isinstance<nb::str>(value) || nb::isinstance(value, types().real) ||
        nb::isinstance(value, types().decimal)) {
        const std::string printed = text_from(nb::str(value));
        return Rational::parse(text::trimmed(printed), limits::result_digits, limits::result_digits);
    }
    refuse_type(value, "a number");
}

Real real_from(nb::handle value) {
    if (!nb::isinstance(value, from_package("unitshop._numbers", "Real"))) {
        return rational_from(value);
    }
    std::vector<Real::Term> terms;
    for (const nb::handle term : nb::tuple(value.attr("terms"))) {
        terms.push_back({.coefficient = rational_from(term[0]), .exponent = rational_from(term[1])});
    }
    return Real(std::move(terms));
}

mpz_class whole_from(nb::handle value, const Rational& least, const Rational& most) {
    const Rational number = rational_from(value);
    if (!number.is_integer() || number < least || number > most) {
        throw InvalidInput("expected a whole number from " + least.to_string() + " to " + most.to_string() + ", not " +
                           text::quote(text::number(number)));
    }
    return number.to_mpq().get_num();
}

std::string text_from(nb::handle value) {
    if (nb::isinstance<nb::bytes>(value)) {
        const auto bytes = nb::borrow<nb::bytes>(value);
        return {bytes.c_str(), bytes.size()};
    }
    if (!nb::isinstance<nb::str>(value)) {
        refuse_type(value, "text");
    }
    Py_ssize_t size = 0;
    const char* text = PyUnicode_AsUTF8AndSize(value.ptr(), &size);
    if (text == nullptr) {
        PyErr_Clear();
        throw InvalidInput("the text holds a lone surrogate, and so is not Unicode");
    }
    return {text, static_cast<std::size_t>(size)};
}

nb::object to_fraction(const Rational& value) {
    const NumberTypes& known = types();
    const nb::object numerator = to_integer(value.is_integer() ? value : value.numerator());
    const nb::object denominator = to_integer(value.is_integer() ? 1 : value.denominator());
    if (!known.fraction_has_slots) {
        return known.fraction(numerator, denominator);
    }
    // The constructor is written in Python, and looks for a common divisor. Ours are in lowest terms already.
    nb::object fraction = owned(PyType_GenericAlloc(reinterpret_cast<PyTypeObject*>(known.fraction.ptr()), 0));
    nb::setattr(fraction, known.numerator_slot, numerator);
    nb::setattr(fraction, known.denominator_slot, denominator);
    return fraction;
}

nb::object to_number(const Real& value) {
    if (value.is_rational()) {
        return to_fraction(value.rational_part());
    }
    nb::list terms;
    if (!value.rational_part().is_zero()) {
        terms.append(nb::make_tuple(to_fraction(value.rational_part()), to_fraction(0)));
    }
    for (const auto& [coefficient, exponent] : value.terms()) {
        terms.append(nb::make_tuple(to_fraction(coefficient), to_fraction(exponent)));
    }
    return from_package("unitshop._numbers", "Real")(nb::tuple(terms));
}

nb::object to_text(std::string_view text) {
    // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the size is the next argument.
    return owned(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

void refuse_type(nb::handle value, std::string_view expected) {
    const std::string type = value.is_none() ? "None" : text_from(value.type().attr("__name__"));
    throw InvalidInput("expected " + std::string(expected) + ", not " + type);
}

nb::object from_package(const char* module, const char* name) {
    return nb::module_::import_(module).attr(name);
}

} // namespace unitshop::python
