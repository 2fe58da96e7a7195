#pragma once

#include <unitshop/certificate.hpp>

#include <cstddef>
#include <deque>
#include <vector>

namespace unitshop::detail::order_search {

/// Multipliers, and a bound that they prove for some case.
struct Proof {
    OrderLeaf leaf{};
    Rational bound{};
};

/// A search tree that is whole and valid at every moment. Its root is node 0.
class Tree {
public:
    explicit Tree(Proof root) { add(std::move(root)); }

    [[nodiscard]] const Proof& proof(int node) const { return nodes_[node].proof; }
    /// Keeps `proof` if it is better than the node's.
    void strengthen(int node, Proof proof);
    /// Gives a leaf two children that inherit its proof, and returns the first. The second is the next number.
    int split(int node, OrderTree::Node split);

    [[nodiscard]] std::size_t size() const { return nodes_.size(); }
    [[nodiscard]] std::size_t bytes() const { return bytes_; }
    /// The least bound of a leaf. O(size).
    [[nodiscard]] Rational bound() const;
    /// The certificate's nodes, without the splits that bound() does not need.
    [[nodiscard]] std::vector<OrderTree::Node> preorder() &&;

private:
    struct Node {
        Proof proof;
        OrderTree::Node split{};
        int first_child = 0; ///< 0 for a leaf.
    };
    void add(Proof proof);

    std::deque<Node> nodes_;
    std::size_t bytes_ = 0;
};

} // namespace unitshop::detail::order_search
