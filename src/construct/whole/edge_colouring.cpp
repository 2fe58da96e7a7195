// Edge colouring of a d-regular bipartite multigraph with d colours.
//
// An even degree is halved along closed trails (Gabow, 1976). An odd degree loses one perfect matching, found by
// random walks (Goel, Kapralov and Khanna, 2010). Once the first half is coloured, it lends the second half enough
// colours to make that degree a power of two, so only O(log d) matchings are ever searched for.
// Every subgraph is one contiguous block, in the order of the vertices, so a banded graph stays in the cache.

#include "construct/whole/edge_colouring.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <random>
#include <utility>
#include <vector>

namespace unitshop::detail {
namespace {

constexpr int nobody = -1;

class Colouring {
public:
    Colouring(std::span<const int> edges, int degree, const Poll& poll)
        : poll_(&poll), first_(edges.data()), vertices_(edges.size() / degree), scratch_(edges.size()) {}

    void colour(std::span<int> edges, std::size_t degree) {
        assert(edges.size() == degree * vertices_);
        if (degree == 1) {
            poll_->reached(edges.data() - first_, std::ssize(scratch_));
            return;
        }
        if (degree % 2 == 1) {
            move_matching_to_back(edges, degree);
            colour(edges.first(edges.size() - vertices_), degree - 1);
            return;
        }
        halve(edges);
        colour(edges.first(edges.size() / 2), degree / 2);
        const std::size_t rounded = std::bit_ceil(degree / 2);
        const std::span<int> rest = edges.last(rounded * vertices_);
        absorb_colours(rest, rounded - (degree / 2), degree / 2);
        colour(rest, rounded);
    }

private:
    /// The loops here are too tight to poll at every step.
    void poll_at(std::size_t step) const {
        if (step % 4096 == 0) {
            (*poll_)(100);
        }
    }

    /// Edges 2i and 2i + 1 are a pair at their left vertex. Pairing them up at the right vertices too gives even
    /// cycles, whose edges go to the two halves in turn.
    void halve(std::span<int> edges) {
        std::vector<int>& partner = scratch_;
        std::vector<int> waiting(vertices_, nobody);
        for (int edge = 0; edge < std::ssize(edges); ++edge) {
            poll_at(edge);
            // The first of a pair writes to its own entry, which the second then corrects. A branch here could not be
            // predicted, and compilers make one of a conditional expression.
            const int vertex = edges[edge];
            const int other = waiting[vertex];
            const int if_first = -static_cast<int>(other == nobody);
            partner[edge] = other;
            partner[other ^ ((other ^ edge) & if_first)] = edge;
            waiting[vertex] = edge | ~if_first;
        }
        assert(std::ranges::count(waiting, nobody) == std::ssize(waiting)); // Every degree is even.
        constexpr std::uint8_t undecided = 2;
        const std::size_t pairs = edges.size() / 2;
        std::vector<std::uint8_t> first(pairs, undecided); // Which edge of each pair goes to the first half.
        for (std::size_t pair = 0; pair < pairs; ++pair) {
            for (std::size_t edge = 2 * pair; first[edge / 2] == undecided; edge = partner[edge ^ 1U]) {
                poll_at(edge);
                first[edge / 2] = static_cast<std::uint8_t>(edge % 2);
            }
        }
        for (std::size_t pair = 0; pair < pairs; ++pair) {
            scratch_[pair] = edges[(2 * pair) + 1 - first[pair]];
            edges[pair] = edges[(2 * pair) + first[pair]];
        }
        std::ranges::copy(std::span(scratch_).first(pairs), edges.last(pairs).begin());
    }

    /// For each left vertex, which of its edges is in a perfect matching. Most are matched greedily, in the order of
    /// memory. From a random unmatched vertex, with k of them left, an alternating random walk ends after O(v/k) steps
    /// on average.
    std::vector<int> perfect_matching(std::span<const int> edges, std::size_t degree) {
        std::vector<int> chosen(vertices_);
        std::vector<int> mate(vertices_, nobody); // By right vertex.
        std::vector<int> unmatched;
        for (int vertex = 0; std::cmp_less(vertex, vertices_); ++vertex) {
            poll_at(vertex);
            const std::span<const int> row = edges.subspan(vertex * degree, degree);
            const auto free = std::ranges::find(row, nobody, [&](int neighbour) { return mate[neighbour]; });
            if (free == row.end()) {
                unmatched.push_back(vertex);
            } else {
                chosen[vertex] = static_cast<int>(free - row.begin());
                mate[*free] = vertex;
            }
        }
        std::vector<int> last_exit(vertices_); // Following it skips the walk's loops.
        const auto reached = [&](int vertex) { return edges[(vertex * degree) + last_exit[vertex]]; };
        for (; !unmatched.empty(); unmatched.pop_back()) {
            std::swap(unmatched[below(unmatched.size())], unmatched.back());
            for (int vertex = unmatched.back(); vertex != nobody; vertex = mate[reached(vertex)]) {
                poll_at(vertex);
                last_exit[vertex] = below(degree);
            }
            for (int vertex = unmatched.back(); vertex != nobody;) {
                chosen[vertex] = last_exit[vertex];
                std::swap(mate[reached(vertex)], vertex);
            }
        }
        return chosen;
    }

    void move_matching_to_back(std::span<int> edges, std::size_t degree) {
        std::vector<int> matching = perfect_matching(edges, degree);
        std::size_t kept = 0;
        for (std::size_t vertex = 0; vertex < vertices_; ++vertex) {
            poll_at(vertex);
            const std::span<int> row = edges.subspan(vertex * degree, degree);
            std::swap(row[matching[vertex]], row.back());
            matching[vertex] = row.back();
            for (const int neighbour : row.first(degree - 1)) {
                edges[kept++] = neighbour;
            }
        }
        std::ranges::copy(matching, edges.last(vertices_).begin());
    }

    /// Turns `colours` matchings, followed by a graph of this degree, into one graph.
    void absorb_colours(std::span<int> edges, std::size_t colours, std::size_t degree) {
        if (colours == 0) {
            return;
        }
        auto out = scratch_.begin();
        for (std::size_t vertex = 0; vertex < vertices_; ++vertex) {
            for (std::size_t colour = 0; colour < colours; ++colour) {
                *out++ = edges[(colour * vertices_) + vertex];
            }
            out = std::ranges::copy(edges.subspan((colours * vertices_) + (vertex * degree), degree), out).out;
        }
        std::copy(scratch_.begin(), out, edges.begin());
    }

    /// The standard distributions differ between libraries; this does not.
    int below(std::size_t bound) { return static_cast<int>(((random_() >> 32U) * bound) >> 32U); }

    const Poll* poll_;
    const int* first_; // Of all the edges. Those before the block at hand are coloured.
    std::size_t vertices_;
    std::vector<int> scratch_;
    std::mt19937_64 random_;
};

} // namespace

void colour_edges(std::span<int> edges, int degree, const Poll& poll) {
    Colouring(edges, degree, poll).colour(edges, degree);
}

} // namespace unitshop::detail
