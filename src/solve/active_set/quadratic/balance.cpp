// A maximum flow over the arcs whose amount is free: the linear arcs whose tension equals their slope.
//
// One pass up a spanning forest settles most cases. The rest is Goldberg and Tarjan's push-relabel method, in waves
// with exact distances: no distance ever falls, and a wave that leaves an excess within reach of a deficit raises one.

#include "solve/active_set/quadratic/face.hpp"

#include <cassert>

namespace unitshop::detail::active_set {
namespace {

class Router {
public:
    Router(const QuadraticNetwork& network, std::vector<bool> free, std::vector<Rational>& amounts)
        : network_(network), free_(std::move(free)), amounts_(amounts),
          excess_(network.supplies.begin(), network.supplies.end()) {
        for (Rational& supply : network.meter->over(excess_)) {
            supply *= network.supply_scale;
        }
        for (const int arc : network.all_arcs()) {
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
        const Reach reach = reach_from(-1);
        bool moved = false;
        for (std::size_t k = reach.nodes.size(); k-- > 0;) {
            const int node = reach.nodes[k];
            for (const int arc : network_.incident[node]) {
                if (excess_[node].sign() <= 0 || reach.distances[node] == 0) {
                    break;
                }
                if (reach.distances[other_end(arc, node)] == reach.distances[node] - 1 && has_room(arc, node)) {
                    push(node, arc);
                    moved = true;
                }
            }
        }
        return moved;
    }

    [[nodiscard]] std::vector<bool> reach_of_excess() const {
        std::vector<bool> reached(excess_.size());
        for (const int node : reach_from(1).nodes) {
            reached[node] = true;
        }
        return reached;
    }

private:
    struct Reach {
        std::vector<int> nodes;     ///< By distance.
        std::vector<int> distances; ///< −1 if out of reach.
    };

    [[nodiscard]] int other_end(int arc, int node) const {
        return network_.arcs[arc].tail + network_.arcs[arc].head - node;
    }

    /// Whether `arc` can take more away from `node`.
    [[nodiscard]] bool has_room(int arc, int node) const {
        return free_[arc] &&
               (network_.arcs[arc].tail == node ? amounts_[arc] != network_.capacities[arc] : !amounts_[arc].is_zero());
    }

    /// Breadth first: onward from every excess if `sign` is 1, and backward from every deficit if it is −1.
    [[nodiscard]] Reach reach_from(int sign) const {
        Reach reach{.nodes = {}, .distances = std::vector<int>(excess_.size(), -1)};
        for (int node = 0; node <= network_.sink(); ++node) {
            if (excess_[node].sign() == sign) {
                reach.distances[node] = 0;
                reach.nodes.push_back(node);
            }
        }
        for (std::size_t next = 0; next < reach.nodes.size(); ++next) {
            const int node = reach.nodes[next];
            for (const int arc : network_.incident[node]) {
                const int other = other_end(arc, node);
                if (reach.distances[other] < 0 && has_room(arc, sign > 0 ? node : other)) {
                    reach.distances[other] = reach.distances[node] + 1;
                    reach.nodes.push_back(other);
                }
            }
        }
        network_.meter->charge(network_.arcs.size());
        return reach;
    }

    /// Passes as much of the node's excess or deficit along `arc` as fits.
    void push(int node, int arc) {
        assert(free_[arc]);
        const auto [tail, head] = network_.arcs[arc];
        Rational amount = node == tail ? amounts_[arc] + excess_[node] : amounts_[arc] - excess_[node];
        amount = std::clamp<Rational>(amount, 0, network_.capacities[arc]);
        const Rational change = amount - std::exchange(amounts_[arc], amount);
        excess_[tail] -= change;
        network_.meter->charge_for(excess_[head] += change);
    }

    const QuadraticNetwork& network_;
    std::vector<bool> free_;
    std::vector<Rational>& amounts_;
    std::vector<Rational> excess_;
};

} // namespace

std::vector<bool> balance(const QuadraticNetwork& network, const Face& face, Flow& flow) {
    std::vector<bool> free(face.size());
    for (const int arc : network.all_arcs()) {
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

} // namespace unitshop::detail::active_set
