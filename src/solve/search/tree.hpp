#pragma once

// The tree of a branch and bound. A node is a case of the problem, and its proof is a set of multipliers with the bound
// that they give there. A new node inherits its parent's proof, which also holds in the smaller case. So the tree is a
// valid certificate at every moment, and a search can stop anywhere.

#include "problem/poll.hpp"
#include "solve/search/multipliers.hpp"

#include <cassert>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <queue>
#include <vector>

namespace unitshop::detail {

/// The memory that `value` holds outside itself, roughly.
[[nodiscard]] inline std::size_t heap_bytes(const Rational& value) {
    if (value.numerator().to_int64() && value.denominator().to_int64()) {
        return 0;
    }
    const mpq_class parts = value.to_mpq();
    return 96 + (sizeof(mp_limb_t) * (mpz_size(parts.get_num_mpz_t()) + mpz_size(parts.get_den_mpz_t())));
}

/// Node 0 is the root. `State` is what an open node needs to go on, such as a basis; it tells its own bytes().
template <class Leaf, class Split, class State> class SearchTree {
public:
    SearchTree(Leaf leaf, Rational bound) : nodes_(1) { set_proof(0, std::move(leaf), std::move(bound)); }

    [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }
    [[nodiscard]] std::size_t bytes() const { return (nodes_.size() * sizeof(Node)) + held_bytes_; }
    [[nodiscard]] const Rational& bound(int node) const { return nodes_[node].bound; }
    [[nodiscard]] const Leaf& leaf(int node) const {
        while (!nodes_[node].leaf) {
            node = nodes_[node].parent;
        }
        return *nodes_[node].leaf;
    }
    /// The bound of the whole tree: the least of its leaves'. O(size).
    [[nodiscard]] const Rational& bound() const {
        const Rational* least = &nodes_.back().bound;
        for (const Node& node : nodes_) {
            least = node.first_child == 0 && node.bound < *least ? &node.bound : least;
        }
        return *least;
    }
    /// The best bound of a top part of the tree with at most so many leaves. Only a split of the weakest leaf can raise
    /// that bound, so the greedy choice is the best.
    [[nodiscard]] const Rational& bound_of_top(int leaves) const {
        if (leaves > size() / 2) {
            return bound();
        }
        const auto is_higher = [&](int a, int b) { return bound(a) > bound(b); };
        std::priority_queue<int, std::vector<int>, decltype(is_higher)> top(is_higher, {0});
        while (std::ssize(top) < leaves && nodes_[top.top()].first_child != 0) {
            const int child = nodes_[top.top()].first_child;
            top.pop();
            top.push(child);
            top.push(child + 1);
        }
        return bound(top.top());
    }
    /// Calls visit(split, whether the node is in its second part) for each split above `node`.
    template <class Visit> void for_each_split(int node, Visit visit) const {
        for (; node != 0; node = nodes_[node].parent) {
            const Node& parent = nodes_[nodes_[node].parent];
            visit(parent.split, node != parent.first_child);
        }
    }

    void set_proof(int node, Leaf leaf, Rational bound) {
        Node& data = nodes_[node];
        assert(data.first_child == 0); // Children rely on the proof that they inherited.
        held_bytes_ += shrink(leaf) - (data.leaf ? shrink(*data.leaf) : 0);
        data.leaf = std::move(leaf);
        data.bound = std::move(bound);
    }
    /// Gives a leaf two children and returns the first. The second has the next number.
    int split(int node, Split split) {
        assert(nodes_[node].first_child == 0);
        nodes_[node].split = std::move(split);
        nodes_[node].first_child = size();
        nodes_.push_back({.parent = node, .bound = bound(node)});
        nodes_.push_back({.parent = node, .bound = bound(node)});
        return size() - 2;
    }
    void keep(int node, State state) {
        assert(!nodes_[node].state);
        held_bytes_ += state.bytes();
        nodes_[node].state = std::make_unique<State>(std::move(state));
    }
    [[nodiscard]] State take(int node) {
        assert(nodes_[node].state);
        held_bytes_ -= nodes_[node].state->bytes();
        return std::move(*std::exchange(nodes_[node].state, nullptr));
    }

    /// The smallest part of the tree that proves `target`, as a certificate lists it. leaf_of(node) gives each leaf,
    /// and `written` turns a split into the certificate's.
    template <class Out, class LeafOf, class Written = std::identity>
    [[nodiscard]] std::vector<Out> preorder(const Rational& target, LeafOf leaf_of, const Poll& poll,
                                            Written written = {}) const {
        std::vector<Out> list;
        for (std::vector<int> pending{0}; !pending.empty();) {
            const int node = pending.back();
            pending.pop_back();
            if (const Node& data = nodes_[node]; data.bound < target) {
                assert(data.first_child != 0); // No leaf is below the target.
                list.emplace_back(written(data.split));
                pending.insert(pending.end(), {data.first_child + 1, data.first_child});
            } else {
                poll(100);
                list.emplace_back(leaf_of(node));
            }
        }
        return list;
    }

private:
    struct Node {
        int parent = -1;
        int first_child = 0; ///< Zero for a leaf.
        Split split{};
        Rational bound{};
        std::optional<Leaf> leaf{}; ///< Unset while it uses its parent's.
        std::unique_ptr<State> state{};
    };

    /// Frees a leaf's spare capacity, and returns the bytes that it still holds.
    static std::size_t shrink(Leaf& leaf) {
        std::size_t bytes = 0;
        for_each_list(leaf, [&](auto& list) {
            list.shrink_to_fit();
            for (const auto& multiplier : list) {
                bytes += sizeof(multiplier) + heap_bytes(multiplier.value);
            }
        });
        return bytes;
    }

    std::deque<Node> nodes_;
    std::size_t held_bytes_ = 0;
};

} // namespace unitshop::detail
