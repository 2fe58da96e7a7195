#pragma once

// Tables of names for enumerations, in the order of their values.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace unitshop::detail {

template <class Enum> std::string_view name_of(Enum value, std::span<const std::string_view> names) {
    const auto index = static_cast<std::size_t>(value);
    return index < names.size() ? names[index] : "unknown";
}

template <class Enum> std::optional<Enum> value_named(std::string_view name, std::span<const std::string_view> names) {
    const auto found = std::ranges::find(names, name);
    return found == names.end() ? std::nullopt : std::optional(static_cast<Enum>(found - names.begin()));
}

} // namespace unitshop::detail
