#pragma once

// Potentials in a network of conductances, by sparse elimination.
//
// Eliminating a node joins its neighbours pairwise, and its pivot is the sum of its conductances. Nothing is
// subtracted, so the factors keep their relative accuracy in floating point however far the conductances spread.
//
// Factoring takes O(Σ d²) operations, over the degrees d at elimination. Our network is a band of width m, where that
// is O(nm²) in the natural order. The order of least degree has no such bound, but also stays sparse when n/m is small.

#include "solve/convex/meter.hpp"

#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace unitshop::detail::active_set {

struct Edge {
    int tail;
    int head;
};

/// An order of elimination by least degree, and the edges that it creates. Nodes are renumbered by their rank in it.
struct Elimination {
    /// The nodes are 0 … `ground`, and `ground` keeps its number. Edges may repeat, but are not loops.
    Elimination(int ground, std::span<const Edge> edges, Meter& work);

    Meter* meter;
    std::vector<int> ranks;           ///< By node.
    std::vector<std::size_t> starts;  ///< By rank: where its entries begin.
    std::vector<int> neighbours;      ///< By entry: the later ranks that a rank is joined to, ascending.
    std::vector<std::size_t> entries; ///< By edge: its entry.
};

template <class Number> class Laplacian {
public:
    using Rescale = std::function<void(const Number& potential, std::span<Number> values)>;

    Laplacian(int ground, std::span<const Edge> edges, Meter& meter) : elimination_(ground, edges, meter) {}

    /// Takes a positive conductance for each edge, and O(Σ degree²) operations.
    void factor(std::span<const Number> conductances) {
        const auto& [meter, ranks, starts, neighbours, entries] = elimination_;
        const int ground = static_cast<int>(ranks.size()) - 1;
        shares_.assign(neighbours.size(), Number());
        pivots_.assign(ground, Number());
        for (std::size_t edge = 0; edge < entries.size(); ++edge) {
            meter->charge_for(shares_[entries[edge]] += conductances[edge]);
        }
        // An eliminated rank waits in the list of the next neighbour that it has yet to update.
        std::vector<int> first_waiting(ranks.size(), -1);
        std::vector<int> next_waiting(ground);
        std::vector<std::size_t> cursors(ground);
        const auto wait_at = [&](int rank, std::size_t entry) {
            if (entry + 1 < starts[rank + 1]) {
                cursors[rank] = entry;
                next_waiting[rank] = std::exchange(first_waiting[neighbours[entry]], rank);
            }
        };
        std::vector<Number> gained(ranks.size());
        for (int rank = 0; rank < ground; ++rank) {
            const std::size_t degree = starts[rank + 1] - starts[rank];
            meter->charge(degree * degree);
            for (int waiting = first_waiting[rank]; waiting >= 0;) {
                const int earlier = std::exchange(waiting, next_waiting[waiting]);
                const Number conductance = shares_[cursors[earlier]] * pivots_[earlier];
                for (std::size_t entry = cursors[earlier] + 1, end = starts[earlier + 1]; entry < end; ++entry) {
                    meter->charge_for(gained[neighbours[entry]] += conductance * shares_[entry]);
                }
                wait_at(earlier, cursors[earlier] + 1);
            }
            for (std::size_t entry = starts[rank]; entry < starts[rank + 1]; ++entry) {
                shares_[entry] += std::exchange(gained[neighbours[entry]], Number());
                meter->charge_for(pivots_[rank] += shares_[entry]);
            }
            for (std::size_t entry = starts[rank]; entry < starts[rank + 1]; ++entry) {
                meter->charge_for(shares_[entry] = shares_[entry] / pivots_[rank]);
            }
            wait_at(rank, starts[rank]);
        }
    }

    /// The potentials at which each node draws its demand, if an edge carries its conductance times its tension. The
    /// ground is at zero, as is one node of each other component; these make up the balance. Linear in the entries.
    /// After each potential is found, `rescale` gets it and all working values, and may multiply them by one factor.
    [[nodiscard]] std::vector<Number> solve(std::vector<Number> demands, const Rescale& rescale = {}) const {
        const auto& [meter, ranks, starts, neighbours, entries] = elimination_;
        const int ground = static_cast<int>(ranks.size()) - 1;
        std::vector<Number> values(ranks.size());
        for (int node = 0; node < ground; ++node) {
            values[ranks[node]] = std::move(demands[node]);
        }
        for (int rank = 0; rank < ground; ++rank) {
            for (std::size_t entry = starts[rank]; entry < starts[rank + 1]; ++entry) {
                meter->charge_for(values[neighbours[entry]] += shares_[entry] * values[rank]);
            }
        }
        meter->charge(neighbours.size());
        values[ground] = Number();
        for (int rank = ground; rank-- > 0;) {
            Number potential = starts[rank] == starts[rank + 1] ? Number() : values[rank] / pivots_[rank];
            for (std::size_t entry = starts[rank]; entry < starts[rank + 1]; ++entry) {
                meter->charge_for(potential += shares_[entry] * values[neighbours[entry]]);
            }
            values[rank] = std::move(potential);
            if (rescale) {
                rescale(values[rank], values);
            }
        }
        for (int node = 0; node <= ground; ++node) {
            demands[node] = std::move(values[ranks[node]]);
        }
        return demands;
    }

private:
    Elimination elimination_;
    std::vector<Number> shares_; ///< By entry: its conductance as a part of the pivot.
    std::vector<Number> pivots_;
};

} // namespace unitshop::detail::active_set
