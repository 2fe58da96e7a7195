// A maximum flow over the arcs whose amount is free: the linear arcs whose tension equals their slope.
//
// One pass up a spanning forest settles most cases. The rest is Goldberg and Tarjan's push-relabel method, in waves
// with exact distances: no distance ever falls, and a wave that leaves an excess within reach of a deficit raises one.

#include "solve/active_set/quadratic/face.hpp"

#include <algorithm>

namespace unitshop::detail::continuous {
namespace {

class Router {
public:
    Router(const QuadraticNetwork& network, std::vector<bool> free, std::vector<Rational>& amounts)
        : network_(network), free_(std::move(free)), amounts_(amounts),
          excess_(network.supplies.begin(), network.supplies.end()) {
        for (Rational& supply : excess_) {
            supply *= network.supply_scale;
        }
        for (int arc = 0; arc < network.arc_count(); ++arc) {
            excess_[network.arcs[arc].tail] -= amounts[arc];
            excess_[network.arcs[arc].head] += amounts[arc];
        }
    }

    void push_up_forest() {
        const Forest forest(network_, free_);
        for (const std::vector<int>& tree : forest.trees) {
            for (std::size_t k = tree.size(); k-- > 1;) {
                push(tree[k], forest.parent_arc[tree[k]]);
            }
        }
    }

    /// Moves every excess toward its nearest deficit. False if none can move.
    bool push_wave() {
        const Search search = search_from(-1);
        bool moved = false;
        for (std::size_t k = search.nodes.size(); k-- > 0;) {
            const int node = search.nodes[k];
            for (const int arc : network_.incident[node]) {
                if (excess_[node].sign() <= 0 || search.distances[node] == 0) {
                    break;
                }
                if (search.distances[other_end(arc, node)] == search.distances[node] - 1 && is_open(arc, node)) {
                    push(node, arc);
                    moved = true;
                }
            }
        }
        return moved;
    }

    [[nodiscard]] std::vector<bool> reach_of_excess() const {
        std::vector<bool> reached(excess_.size());
        for (const int node : search_from(1).nodes) {
            reached[node] = true;
        }
        return reached;
    }

private:
    struct Search {
        std::vector<int> nodes;     ///< By distance.
        std::vector<int> distances; ///< −1 if out of reach.
    };

    [[nodiscard]] int other_end(int arc, int node) const {
        return network_.arcs[arc].tail + network_.arcs[arc].head - node;
    }

    /// Whether `arc` can take more away from `node`.
    [[nodiscard]] bool is_open(int arc, int node) const {
        return free_[arc] &&
               (network_.arcs[arc].tail == node ? amounts_[arc] != network_.capacities[arc] : !amounts_[arc].is_zero());
    }

    /// Breadth first: onward from every excess if `sign` is 1, and backward from every deficit if it is −1.
    [[nodiscard]] Search search_from(int sign) const {
        Search search{.nodes = {}, .distances = std::vector<int>(excess_.size(), -1)};
        for (int node = 0; node <= network_.sink(); ++node) {
            if (excess_[node].sign() == sign) {
                search.distances[node] = 0;
                search.nodes.push_back(node);
            }
        }
        for (std::size_t next = 0; next < search.nodes.size(); ++next) {
            const int node = search.nodes[next];
            for (const int arc : network_.incident[node]) {
                const int other = other_end(arc, node);
                if (search.distances[other] < 0 && is_open(arc, sign > 0 ? node : other)) {
                    search.distances[other] = search.distances[node] + 1;
                    search.nodes.push_back(other);
                }
            }
        }
        return search;
    }

    /// Passes as much of the node's excess or deficit along `arc` as fits.
    void push(int node, int arc) {
        const auto [tail, head] = network_.arcs[arc];
        Rational amount = node == tail ? amounts_[arc] + excess_[node] : amounts_[arc] - excess_[node];
        amount = std::clamp<Rational>(amount, 0, network_.capacities[arc]);
        const Rational change = amount - std::exchange(amounts_[arc], amount);
        excess_[tail] -= change;
        excess_[head] += change;
    }

    const QuadraticNetwork& network_;
    std::vector<bool> free_;
    std::vector<Rational>& amounts_;
    std::vector<Rational> excess_;
};

} // namespace

std::vector<bool> balance(const QuadraticNetwork& network, const Face& face, Flow& flow) {
    std::vector<bool> free(face.size());
    for (int arc = 0; arc < network.arc_count(); ++arc) {
        const Slopes& slopes = network.slopes[arc];
        if (face[arc] == Position::between) {
            flow.amounts[arc] = (flow.tensions[arc] - slopes.first) * slopes.conductance;
        } else if (face[arc] == Position::at_first && slopes.is_linear()) {
            free[arc] = true;
        } else {
            flow.amounts[arc] = face[arc] < Position::between ? 0 : network.capacities[arc];
        }
    }
    Router router(network, std::move(free), flow.amounts);
    router.push_up_forest();
    while (router.push_wave()) {
    }
    return router.reach_of_excess();
}

} // namespace unitshop::detail::continuous
