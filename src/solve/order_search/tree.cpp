#include "solve/order_search/tree.hpp"
#include "solve/order_search/numbers.hpp"

#include <algorithm>

namespace unitshop::detail::order_search {
namespace {

std::size_t bytes_of(const Proof& proof) {
    std::size_t bytes = heap_bytes(proof.bound);
    for (const auto* list : {&proof.leaf.windows, &proof.leaf.sorted, &proof.leaf.prices}) {
        bytes += list->capacity() * sizeof(Multiplier);
        for (const Multiplier& multiplier : *list) {
            bytes += heap_bytes(multiplier.value);
        }
    }
    return bytes;
}

} // namespace

void Tree::add(Proof proof) {
    bytes_ += sizeof(Node) + bytes_of(proof);
    nodes_.push_back({.proof = std::move(proof)});
}

void Tree::strengthen(int node, Proof proof) {
    if (Proof& held = nodes_[node].proof; proof.bound > held.bound) {
        bytes_ = bytes_ + bytes_of(proof) - bytes_of(held);
        held = std::move(proof);
    }
}

int Tree::split(int node, OrderTree::Node split) {
    nodes_[node].split = std::move(split);
    nodes_[node].first_child = static_cast<int>(nodes_.size());
    add(proof(node));
    add(proof(node));
    return nodes_[node].first_child;
}

Rational Tree::bound() const {
    const Rational* least = &nodes_.back().proof.bound;
    for (const Node& node : nodes_) {
        if (node.first_child == 0 && node.proof.bound < *least) {
            least = &node.proof.bound;
        }
    }
    return *least;
}

std::vector<OrderTree::Node> Tree::preorder() && {
    const Rational needed = bound();
    std::vector<OrderTree::Node> list;
    for (std::vector<int> pending{0}; !pending.empty();) {
        Node& node = nodes_[pending.back()];
        pending.pop_back();
        if (node.proof.bound >= needed) {
            list.emplace_back(std::move(node.proof.leaf));
        } else {
            list.push_back(std::move(node.split));
            pending.push_back(node.first_child + 1);
            pending.push_back(node.first_child);
        }
    }
    return list;
}

} // namespace unitshop::detail::order_search
