#pragma once

// What the searches do to all multipliers of a leaf. For each type of leaf, lists_of(leaf) points to its lists.

#include "proof/kinds.hpp"
#include "solve/search/cutoff.hpp"

#include <array>
#include <tuple>

namespace unitshop::detail {

inline auto lists_of(proof::LoadLeaf& leaf) {
    return std::array{&leaf.load, &leaf.most, &leaf.least, &leaf.cuts};
}
inline auto lists_of(OrderLeaf& leaf) {
    return std::array{&leaf.windows, &leaf.sorted, &leaf.prices};
}

template <class Leaf, class Visit> void for_each_list(Leaf& leaf, Visit visit) {
    std::apply([&](auto*... lists) { (visit(*lists), ...); }, lists_of(leaf));
}

/// Replaces each multiplier of `leaf` by `change` of it, and drops those that become zero.
template <class Leaf, class Change> void transform_multipliers(Leaf& leaf, Change change) {
    for_each_list(leaf, [&](auto& list) {
        for (auto& multiplier : list) {
            multiplier.value = change(multiplier.value);
        }
        std::erase_if(list, [](const auto& multiplier) { return multiplier.value.is_zero(); });
    });
}

/// Rounds the multipliers of a closed case to whole units, or else to twelfths, if it then stays closed. Closed cases
/// are the leaves of the certificate, which is shorter without the noise of floating point.
///
/// `priced` has a `leaf` and its `bound`. evaluate(leaf) returns such a pair, or nothing if the budget runs out.
template <class Priced, class Evaluate> void shorten(Priced& priced, const Cutoff& cutoff, Evaluate evaluate) {
    assert(cutoff.closes(priced.bound));
    for (const int parts : {1, 12}) {
        const Rational step = cutoff.unit() / parts;
        const Rational half = (step / 2).floor();
        auto leaf = priced.leaf;
        transform_multipliers(leaf, [&](const Rational& value) { return ((value + half) / step).floor() * step; });
        if (leaf == priced.leaf) {
            return;
        }
        if (std::optional<Priced> trial = evaluate(std::move(leaf)); trial && cutoff.closes(trial->bound)) {
            priced = std::move(*trial);
            return;
        }
    }
}

} // namespace unitshop::detail
