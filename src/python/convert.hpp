#pragma once

// Any value between Python and C++: `from<T>(object)` and `to(value)`. An error names the path to the bad part.

#include "records.hpp"
#include "scalars.hpp"

namespace unitshop::python {

template <class T> T from(nb::handle value);
template <class T> nb::object to(const T& value);

template <class T> constexpr bool is_optional = false;
template <class T> constexpr bool is_optional<std::optional<T>> = true;
template <class T> constexpr bool is_vector = false;
template <class T> constexpr bool is_vector<std::vector<T>> = true;

/// These stay in C++, and a Python object of the class `held_name` holds them as its `_native`.
template <class T>
concept Held = std::same_as<T, Instance> || std::same_as<T, Schedule> || std::same_as<T, Proof>;
template <Held T>
constexpr const char* held_name = std::same_as<T, Instance>   ? "Instance"
                                  : std::same_as<T, Schedule> ? "Schedule"
                                                              : "Certificate";

/// The C++ half of a Python object. It never changes, and lives as long as `value` does.
template <Held T> const T& held_by(nb::handle value) {
    const T* native = nullptr;
    if (!nb::try_cast(nb::getattr(value, "_native", nb::none()), native) || native == nullptr) {
        refuse_type(value, std::string("a unitshop.") + held_name<T>);
    }
    return *native;
}

template <Held T> nb::object holder_of(T value) {
    return from_package("unitshop", held_name<T>).attr("_holding")(nb::cast(std::move(value)));
}

/// The items of any iterable but text, a mapping, a DataFrame or a set.
[[nodiscard]] nb::tuple items_of(nb::handle value);
/// The same, if there are `count` of them. `shape` is for the message, such as "(x, y)".
[[nodiscard]] nb::tuple items_of(nb::handle value, std::size_t count, std::string_view shape);
/// A key of a dict, or an attribute of anything else. None if it is missing.
[[nodiscard]] nb::object member_of(nb::handle value, const char* name);
[[nodiscard]] std::filesystem::path path_from(nb::handle value);
[[nodiscard]] nb::object to_path(const std::filesystem::path& path);

/// Sets `field` to the member `name` of `value`, unless that is None.
template <class T> void take(nb::handle value, const char* name, T& field) {
    if (const nb::object member = member_of(value, name); !member.is_none()) {
        field = at(name, [&] { return from<T>(member); });
    }
}

template <class Convert> auto each_of(nb::handle value, Convert convert) {
    const nb::tuple items = items_of(value);
    std::vector<decltype(convert(value))> converted;
    converted.reserve(items.size());
    for (const nb::handle item : items) {
        const auto place = [&] { return "item " + std::to_string(converted.size() + 1); };
        converted.push_back(at(place, [&] { return convert(item); }));
    }
    return converted;
}

template <class T> T tuple_from(nb::handle value) {
    if constexpr (std::same_as<T, Point>) {
        const nb::tuple a = items_of(value, 2, "(x, y)");
        return {rational_from(a[0]), rational_from(a[1])};
    } else if constexpr (std::same_as<T, Quadratic>) {
        const nb::tuple a = items_of(value, 3, "(a0, a1, a2)");
        return {rational_from(a[0]), rational_from(a[1]), rational_from(a[2])};
    } else {
        const nb::tuple a = items_of(value, 4, "(job, machine, start, end)");
        return {from<int>(a[0]), from<int>(a[1]), rational_from(a[2]), rational_from(a[3])};
    }
}

template <class T> T scalar_from(nb::handle value) {
    if constexpr (std::same_as<T, Rational>) {
        return rational_from(value);
    } else if constexpr (std::same_as<T, Real>) {
        return real_from(value);
    } else if constexpr (std::same_as<T, std::string>) {
        return text_from(value);
    } else if constexpr (std::same_as<T, std::filesystem::path>) {
        return path_from(value);
    } else if constexpr (std::same_as<T, std::chrono::duration<double>>) {
        return T(rational_from(value).to_double());
    } else if constexpr (std::same_as<T, bool>) {
        return static_cast<bool>(nb::bool_(value));
    } else if constexpr (std::is_enum_v<T>) {
        T named{};
        set_named(named, text_from(value));
        return named;
    } else {
        const mpz_class whole = whole_from(value, std::numeric_limits<T>::min(), std::numeric_limits<T>::max());
        return std::is_signed_v<T> ? static_cast<T>(whole.get_si()) : static_cast<T>(whole.get_ui());
    }
}

template <class T> T from(nb::handle value) {
    if constexpr (is_optional<T>) {
        return value.is_none() ? T() : T(from<typename T::value_type>(value));
    } else if constexpr (is_vector<T>) {
        return each_of(value, from<typename T::value_type>);
    } else if constexpr (Held<T>) {
        return held_by<T>(value);
    } else if constexpr (std::same_as<T, Point> || std::same_as<T, Quadratic> || std::same_as<T, Piece>) {
        return tuple_from<T>(value);
    } else if constexpr (std::same_as<T, Curve>) {
        std::vector<Rational> breakpoints;
        std::vector<Quadratic> pieces;
        take(value, "breakpoints", breakpoints);
        take(value, "pieces", pieces);
        return Curve(std::move(breakpoints), std::move(pieces));
    } else if constexpr (requires { Record<T>::name; }) {
        T record;
        Record<T>::fields(record, [&](const char* name, auto& field) { take(value, name, field); });
        return record;
    } else {
        return scalar_from<T>(value);
    }
}

/// The package's dataclass `name`, with these fields as they are.
[[nodiscard]] nb::object make_record(const char* name, const nb::dict& fields);

template <class T> nb::dict fields_of(const T& record) {
    nb::dict fields;
    Record<T>::fields(record, [&](const char* name, const auto& field) { fields[name] = to(field); });
    return fields;
}

template <class T> nb::object scalar_to(const T& value) {
    if constexpr (std::same_as<T, Rational>) {
        return to_fraction(value);
    } else if constexpr (std::same_as<T, Real>) {
        return to_number(value);
    } else if constexpr (std::same_as<T, std::filesystem::path>) {
        return to_path(value);
    } else if constexpr (std::convertible_to<T, std::string_view>) {
        return to_text(value);
    } else if constexpr (std::same_as<T, std::chrono::duration<double>>) {
        return nb::float_(value.count());
    } else if constexpr (std::is_enum_v<T>) {
        return to_text(to_string(value));
    } else {
        return nb::cast(value);
    }
}

template <class T> nb::object to(const T& value) {
    if constexpr (is_optional<T>) {
        return value ? to(*value) : nb::none();
    } else if constexpr (is_vector<T>) {
        nb::list items;
        for (const auto& item : value) {
            items.append(to(item));
        }
        return items;
    } else if constexpr (Held<T>) {
        return holder_of(value);
    } else if constexpr (std::same_as<T, Point>) {
        return nb::make_tuple(to(value.x), to(value.y));
    } else if constexpr (std::same_as<T, Quadratic>) {
        return nb::make_tuple(to(value.constant), to(value.linear), to(value.square));
    } else if constexpr (std::same_as<T, Curve>) {
        return from_package("unitshop", "Curve")(to(value.breakpoints()), to(value.pieces()));
    } else if constexpr (requires { Record<T>::name; }) {
        return make_record(Record<T>::name, fields_of(value));
    } else {
        return scalar_to(value);
    }
}

} // namespace unitshop::python
