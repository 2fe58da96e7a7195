#include "command.hpp"

namespace unitshop::cli {

std::vector<std::string> Arguments::all(const std::string& key) const {
    return has(key) ? values_.at(key) : std::vector<std::string>();
}

std::optional<std::string> Arguments::text(const std::string& key) const {
    return has(key) ? std::optional(values_.at(key).back()) : std::nullopt;
}

std::optional<Rational> Arguments::number(const std::string& key) const {
    return parsed(key, [](const std::string& given) { return Rational::parse(given); });
}

std::optional<std::int64_t> Arguments::integer(const std::string& key, std::int64_t least, std::int64_t most) const {
    return parsed(key, [&](const std::string& given) { return parse_integer(given, least, most); });
}

std::int64_t parse_integer(std::string_view given, std::int64_t least, std::int64_t most) {
    const auto value = Rational::parse(given).to_int64();
    if (!value || *value < least || *value > most) {
        refuse("must be a whole number from {} to the limit of {}, not {}", least, most, text::quote(given));
    }
    return *value;
}

} // namespace unitshop::cli
