#include "proof/adapter.hpp"

#include "message/reasons.hpp"

#include <algorithm>

namespace unitshop::detail {
namespace {

bool in_some_leaf(const LoadTree& tree, const auto& holds) {
    return std::ranges::any_of(tree.nodes, [&](const LoadTree::Node& node) {
        const auto* leaf = std::get_if<LoadLeaf>(&node);
        return leaf != nullptr && holds(*leaf);
    });
}

bool uses(const LoadTree& tree, std::vector<Multiplier> LoadLeaf::* list) {
    return in_some_leaf(tree, [&](const LoadLeaf& leaf) { return !(leaf.*list).empty(); });
}

bool uses(const LoadTree& tree, bool LoadLeaf::* flag) {
    return in_some_leaf(tree, std::mem_fn(flag));
}

bool is_for_recursion(const LoadTree& tree) {
    return !tree.by_periods && (!tree.order.empty() || tree.below || uses(tree, &LoadLeaf::recursion));
}

/// `tree` as Mixed, if it uses one of these keys, which its `kind` does not have.
std::optional<proof::Mixed> mixed_by(const LoadTree& tree, std::string_view kind,
                                     std::initializer_list<std::pair<std::string_view, bool>> foreign_keys) {
    for (const auto& [key, is_used] : foreign_keys) {
        if (is_used) {
            return proof::Mixed{.original = tree, .reason = why::say(why::foreign_key, kind, key)};
        }
    }
    return std::nullopt;
}

/// The same splits, with `new_leaf(leaf)` for each leaf.
template <class Node> std::vector<Node> with_leaves(auto& nodes, const Poll& poll, const auto& new_leaf) {
    std::vector<Node> result;
    result.reserve(nodes.size());
    for (auto& node : nodes) {
        poll();
        if (auto* leaf = std::get_if<0>(&node)) {
            result.emplace_back(new_leaf(*leaf));
        } else if (const auto* by_time = std::get_if<TimeSplit>(&node)) {
            result.emplace_back(*by_time);
        } else {
            result.emplace_back(std::get<CountSplit>(node));
        }
    }
    return result;
}

proof::Any as_period_tree(const LoadTree& tree, const Poll& poll) {
    if (auto mixed = mixed_by(tree, "period-tree",
                              {{"cuts", !tree.cuts.empty() || uses(tree, &LoadLeaf::cuts)},
                               {"order", !tree.order.empty()},
                               {"restated", tree.restated},
                               {"load", uses(tree, &LoadLeaf::load)},
                               {"pace", uses(tree, &LoadLeaf::pace)},
                               {"recursion", uses(tree, &LoadLeaf::recursion)}})) {
        return std::move(*mixed);
    }
    const auto own = [](const LoadLeaf& leaf) {
        return proof::PeriodLeaf{
            .periods = leaf.periods, .most = leaf.most, .least = leaf.least, .crowded = leaf.crowded};
    };
    return proof::PeriodTree{.nodes = with_leaves<proof::PeriodTree::Node>(tree.nodes, poll, own),
                             .unit = tree.unit,
                             .below = tree.below,
                             .counts = tree.counts};
}

proof::Any as_recursion(const LoadTree& tree) {
    const LoadLeaf* leaf = tree.nodes.size() == 1 ? std::get_if<LoadLeaf>(&tree.nodes.front()) : nullptr;
    if (leaf == nullptr || *leaf != LoadLeaf{.load = leaf->load, .recursion = true} || !tree.cuts.empty() ||
        !tree.counts.empty()) {
        return proof::Mixed{.original = tree, .reason = why::recursion_alone};
    }
    return proof::Recursion{
        .order = tree.order, .load = leaf->load, .unit = tree.unit, .below = tree.below, .restated = tree.restated};
}

proof::Any as_load_tree(const LoadTree& tree, const Poll& poll) {
    if (auto mixed = mixed_by(tree, "load-tree",
                              {{"periods", uses(tree, &LoadLeaf::periods)},
                               {"crowded", uses(tree, &LoadLeaf::crowded)},
                               {"counts", !tree.counts.empty()}})) {
        return std::move(*mixed);
    }
    const auto own = [](const LoadLeaf& leaf) {
        return proof::LoadLeaf{
            .load = leaf.load, .most = leaf.most, .least = leaf.least, .pace = leaf.pace, .cuts = leaf.cuts};
    };
    return proof::LoadTree{.nodes = with_leaves<proof::LoadTree::Node>(tree.nodes, poll, own),
                           .unit = tree.unit,
                           .cuts = tree.cuts,
                           .restated = tree.restated};
}

LoadTree public_form(proof::LoadTree tree) {
    const auto shown = [](proof::LoadLeaf& leaf) {
        return LoadLeaf{.load = std::move(leaf.load),
                        .most = std::move(leaf.most),
                        .least = std::move(leaf.least),
                        .pace = std::move(leaf.pace),
                        .cuts = std::move(leaf.cuts)};
    };
    return {.nodes = with_leaves<LoadTree::Node>(tree.nodes, {}, shown),
            .unit = std::move(tree.unit),
            .cuts = std::move(tree.cuts),
            .restated = tree.restated};
}

LoadTree public_form(proof::Recursion recursion) {
    return {.nodes = {LoadLeaf{.load = std::move(recursion.load), .recursion = true}},
            .unit = std::move(recursion.unit),
            .order = std::move(recursion.order),
            .below = std::move(recursion.below),
            .restated = recursion.restated};
}

LoadTree public_form(proof::PeriodTree tree) {
    const auto shown = [](proof::PeriodLeaf& leaf) {
        return LoadLeaf{.most = std::move(leaf.most),
                        .least = std::move(leaf.least),
                        .periods = std::move(leaf.periods),
                        .crowded = leaf.crowded};
    };
    return {.nodes = with_leaves<LoadTree::Node>(tree.nodes, {}, shown),
            .unit = std::move(tree.unit),
            .by_periods = true,
            .below = std::move(tree.below),
            .counts = std::move(tree.counts)};
}

LoadTree public_form(proof::Mixed mixed) {
    return std::move(mixed.original);
}

} // namespace

proof::Any typed(const LoadTree& tree, const Poll& poll) {
    if (tree.by_periods) {
        return as_period_tree(tree, poll);
    }
    return is_for_recursion(tree) ? as_recursion(tree) : as_load_tree(tree, poll);
}

proof::Any typed(Certificate certificate) {
    return std::visit(
        []<class Alternative>(Alternative& alternative) -> proof::Any {
            if constexpr (std::same_as<Alternative, LoadTree>) {
                return typed(alternative);
            } else {
                return std::move(alternative);
            }
        },
        certificate);
}

std::optional<Certificate> as_certificate(proof::Any any) {
    return std::visit(
        []<class Kind>(Kind& kind) -> std::optional<Certificate> {
            if constexpr (std::constructible_from<Certificate, Kind>) {
                return std::move(kind);
            } else {
                return public_form(std::move(kind));
            }
        },
        any);
}

bool is_restated(const Certificate& certificate) {
    return std::visit([](const auto& kind) { return says_restated(kind); }, certificate);
}

bool asks_for_recursion(const Certificate& certificate) {
    const auto* tree = std::get_if<LoadTree>(&certificate);
    return tree != nullptr && is_for_recursion(*tree);
}

} // namespace unitshop::detail
