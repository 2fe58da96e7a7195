#pragma once

#include "solve/load_search/count_ranges.hpp"
#include "solve/load_search/linear_program.hpp"

#include <unitshop/certificate.hpp>

#include <deque>
#include <optional>
#include <vector>

namespace unitshop::detail {

/// The cases of a search. At every moment it is a valid certificate, as a node without multipliers of its own inherits
/// its parent's. Node 0 is the root, and the two parts of a split are neighbours.
class SearchTree {
public:
    SearchTree(const Instance& instance, LoadLeaf leaf, Rational bound);

    [[nodiscard]] const Rational& bound(int node) const { return nodes_[node].bound; }
    [[nodiscard]] const LoadLeaf& leaf(int node) const;
    [[nodiscard]] CountRanges ranges(int node) const;
    [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }
    /// An estimate of the memory that it holds.
    [[nodiscard]] std::size_t bytes() const { return (nodes_.size() * sizeof(Node)) + held_bytes_; }

    void set_proof(int node, LoadLeaf leaf, Rational bound);
    /// Returns the first of the two new nodes.
    int split(int node, const CountSplit& split);

    /// An open node keeps the basis from which its relaxation starts.
    void keep_basis(int node, LinearProgram::Basis basis);
    [[nodiscard]] LinearProgram::Basis take_basis(int node);

    /// The smallest part of the tree that proves `target`, which no leaf's bound may be below, with the multipliers
    /// divided by `scale`.
    [[nodiscard]] std::vector<LoadTree::Node> certificate(const Rational& target, const Rational& scale) const;

private:
    struct Node {
        int parent = -1;
        int first_part = 0; ///< Zero for a leaf.
        CountSplit split{};
        Rational bound{};
        std::optional<LoadLeaf> leaf{};
        LinearProgram::Basis basis{};
    };

    const Instance* instance_;
    std::deque<Node> nodes_;
    std::size_t held_bytes_ = 0;
};

} // namespace unitshop::detail
