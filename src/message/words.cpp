// Matching the words of a user to ours.

#include "message/text.hpp"

#include <algorithm>
#include <vector>

namespace unitshop::text {
namespace {

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
std::size_t slips_between(std::string_view a, std::string_view b) {
    std::vector cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    for (std::size_t i = 0; i <= a.size(); ++i) {
        for (std::size_t j = 0; j <= b.size(); ++j) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const std::size_t replace = cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, replace});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost.back().back();
}

template <class Enum>
Enum found_or_refused(std::optional<Enum> found, std::string_view noun, std::string_view name, Enum last) {
    if (found) {
        return *found;
    }
    std::vector<std::string_view> known;
    for (int value = 0; value <= static_cast<int>(last); ++value) {
        known.push_back(to_string(static_cast<Enum>(value)));
    }
    throw InvalidInput(unknown_word(noun, name, known));
}

} // namespace

std::string_view trimmed(std::string_view text) {
    const auto is_plain = [](char c) { return c > ' ' && c < '\x7F'; };
    std::size_t before = 0;
    while (!text.empty() && text.size() != before && !(is_plain(text.front()) && is_plain(text.back()))) {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\r", "\n", "\u00A0", "\u202F", "\u200B", "\u3000", "\uFEFF"}) {
            text.remove_prefix(text.starts_with(space) ? space.size() : 0);
            text.remove_suffix(text.ends_with(space) ? space.size() : 0);
        }
    }
    return text;
}

std::string lowercase(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::optional<std::string_view> nearest_word(std::string_view word, std::span<const std::string_view> known) {
    constexpr std::size_t longest = 40;
    const std::string lower = lowercase(word.substr(0, longest));
    std::optional<std::string_view> nearest;
    std::size_t fewest = longest;
    for (const std::string_view candidate : known) {
        const bool is_near_in_length = std::abs(std::ssize(lower) - std::ssize(candidate)) <= 2;
        const std::size_t slips = is_near_in_length ? slips_between(lower, candidate) : longest;
        if (slips <= (candidate.size() > 5 ? 2U : 1U) && slips < fewest) {
            nearest = candidate;
            fewest = slips;
        }
    }
    return nearest;
}

std::string unknown_word(std::string_view noun, std::string_view word, std::span<const std::string_view> known) {
    std::string message = fmt::format("unknown {} {}; ", noun, quote(word));
    if (const auto nearest = nearest_word(word, known)) {
        return message + fmt::format("did you mean \"{}\"?", *nearest);
    }
    for (std::size_t i = 0; i < known.size(); ++i) {
        const char* separator = i + 1 == known.size() ? " or " : ", ";
        message += fmt::format("{}{}", i == 0 ? "use " : separator, known[i]);
    }
    return message;
}

Shop parse_shop(std::string_view name) {
    return found_or_refused(shop_named(name), "shop", name, Shop::parallel);
}
Preemption parse_preemption(std::string_view name) {
    return found_or_refused(preemption_named(name), "preemption", name, Preemption::any);
}
ObjectiveType parse_objective_type(std::string_view name) {
    const std::string spelled = name.size() == 2 && name[0] == 'f' ? std::string{'F', name[1]} : std::string(name);
    return found_or_refused(objective_type_named(spelled), "objective", name, ObjectiveType::max_lateness);
}
Status parse_status(std::string_view name) {
    return found_or_refused(status_named(name), "status", name, Status::infeasible);
}

} // namespace unitshop::text
