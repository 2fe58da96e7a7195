#pragma once

// What the search trees share. The walk keeps one case and a stack of the splits above it, so it needs no
// recursion and copies nothing.

#include "check/bounds.hpp"

namespace unitshop::detail {

/// `multipliers`, which must be nonnegative and have indices in first … last.
inline std::span<const Multiplier> checked(std::span<const Multiplier> multipliers, int first, int last,
                                           std::string_view name) {
    for (const auto& [index, value] : multipliers) {
        require(index >= first && index <= last, why::leaf_index, name, index, first, last);
        require(value >= 0, why::leaf_value, name, value, index);
    }
    return multipliers;
}

/// A sparse list of nonnegative multipliers for the indices first … last, as a vector whose entry k is for index k.
/// It has last + 2 entries, so that the neighbours of every index can be read.
inline std::vector<Rational> spread(std::span<const Multiplier> multipliers, int first, int last,
                                    std::string_view name) {
    std::vector<Rational> values(static_cast<std::size_t>(last) + 2);
    for (const auto& [index, value] : checked(multipliers, first, last, name)) {
        values[index] += value;
    }
    return values;
}

inline void keep_least(std::optional<Rational>& least, Rational value) {
    if (!least || value < *least) {
        least = std::move(value);
    }
}

/// The values x with after < x ≤ until. For integers that is after + 1 … until.
struct Range {
    Rational after;
    Rational until;
};

/// A split's range in the present case, and the value at which it divides.
struct Division {
    Range* range;
    Rational at;
};

/// The least bound of a leaf, or nothing if every case is empty. `cases.division(split)` gives a Division, and
/// `cases.bound(leaf, poll)` the present case's bound, or nothing if the case is empty. The first alternative of Node
/// is the leaf.
template <class Cases, class Node>
std::optional<Rational> least_leaf_bound(Cases& cases, const std::vector<Node>& nodes, const Poll& poll) {
    struct Open {
        Division division;
        Range whole;
        bool in_second_part = false;
    };
    std::vector<Open> path;
    std::optional<Rational> least;
    bool is_whole = false;
    for (const Node& node : nodes) {
        poll.reached(&node - nodes.data(), std::ssize(nodes));
        require(!is_whole, why::tree_too_long);
        if (const auto* leaf = std::get_if<0>(&node)) {
            if (std::optional<Rational> bound = cases.bound(*leaf, poll)) {
                keep_least(least, std::move(*bound));
            }
            for (; !path.empty() && path.back().in_second_part; path.pop_back()) {
                *path.back().division.range = path.back().whole;
            }
            is_whole = path.empty();
            if (!is_whole) {
                auto& [division, whole, in_second_part] = path.back();
                *division.range = {.after = std::max(whole.after, division.at), .until = whole.until};
                in_second_part = true;
            }
        } else {
            const Division division =
                node.index() == 1 ? cases.division(std::get<1>(node)) : cases.division(std::get<2>(node));
            path.push_back({.division = division, .whole = *division.range});
            division.range->until = std::min(division.range->until, division.at);
        }
    }
    require(is_whole, why::tree_too_short);
    return least;
}

} // namespace unitshop::detail
