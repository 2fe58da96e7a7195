#include "solve/load_search/search_tree.hpp"

#include "solve/load_search/load_bound.hpp"

namespace unitshop::detail {
namespace {

std::size_t bytes_of(const LoadLeaf& leaf) {
    std::size_t bytes = 0;
    for (const std::vector<Multiplier>* list : {&leaf.load, &leaf.most, &leaf.least}) {
        bytes += list->capacity() * sizeof(Multiplier);
        for (const auto& [index, value] : *list) {
            if (!value.to_int64()) {
                bytes += (2 * sizeof(mpq_class)) + mpz_sizeinbase(value.to_mpq().get_num_mpz_t(), 256);
            }
        }
    }
    return bytes;
}

std::size_t bytes_of(const LinearProgram::Basis& basis) {
    return basis.columns.size() + basis.rows.size();
}

} // namespace

SearchTree::SearchTree(const Instance& instance, LoadLeaf leaf, Rational bound) : instance_(&instance), nodes_(1) {
    set_proof(0, std::move(leaf), std::move(bound));
}

const LoadLeaf& SearchTree::leaf(int node) const {
    while (!nodes_[node].leaf) {
        node = nodes_[node].parent;
    }
    return *nodes_[node].leaf;
}

CountRanges SearchTree::ranges(int node) const {
    CountRanges ranges(*instance_);
    for (; node != 0; node = nodes_[node].parent) {
        const Node& parent = nodes_[nodes_[node].parent];
        ranges.narrow(parent.split, node != parent.first_part);
    }
    return ranges;
}

void SearchTree::set_proof(int node, LoadLeaf leaf, Rational bound) {
    Node& data = nodes_[node];
    for (std::vector<Multiplier>* list : {&leaf.load, &leaf.most, &leaf.least}) {
        list->shrink_to_fit();
    }
    held_bytes_ += bytes_of(leaf);
    held_bytes_ -= data.leaf ? bytes_of(*data.leaf) : 0;
    data.leaf = std::move(leaf);
    data.bound = std::move(bound);
}

int SearchTree::split(int node, const CountSplit& split) {
    nodes_[node].split = split;
    nodes_[node].first_part = size();
    const Node part{.parent = node, .bound = bound(node)};
    nodes_.insert(nodes_.end(), 2, part);
    return nodes_[node].first_part;
}

void SearchTree::keep_basis(int node, LinearProgram::Basis basis) {
    held_bytes_ += bytes_of(basis);
    nodes_[node].basis = std::move(basis);
}

LinearProgram::Basis SearchTree::take_basis(int node) {
    held_bytes_ -= bytes_of(nodes_[node].basis);
    return std::exchange(nodes_[node].basis, {});
}

std::vector<LoadTree::Node> SearchTree::certificate(const Rational& target, const Rational& scale) const {
    std::vector<LoadTree::Node> result;
    for (std::vector<int> stack{0}; !stack.empty();) {
        const int node = stack.back();
        stack.pop_back();
        if (const Node& data = nodes_[node]; data.bound < target) {
            result.emplace_back(data.split);
            stack.insert(stack.end(), {data.first_part + 1, data.first_part});
        } else {
            LoadLeaf proof = ranges(node).for_checker(leaf(node));
            transform_multipliers(proof, [&](const Rational& value) { return value / scale; });
            result.emplace_back(std::move(proof));
        }
    }
    return result;
}

} // namespace unitshop::detail
