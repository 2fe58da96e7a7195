#include "solve/active_set/quadratic/face.hpp"

namespace unitshop::detail::active_set {
namespace {

/// Each node's potential above the root of its tree of pinned arcs.
std::vector<Rational> heights_in(const QuadraticNetwork& network, const Face& face, const Forest& clusters) {
    std::vector<Rational> heights(network.supplies.size());
    for (const std::vector<int>& tree : clusters.trees) {
        for (const int node : std::span(tree).subspan(1)) {
            const int arc = clusters.parent_arc[node];
            const auto [tail, head] = network.arcs[arc];
            const Rational& tension =
                face[arc] == Position::at_first ? network.slopes[arc].first : network.slopes[arc].last;
            heights[node] = node == head ? heights[tail] + tension : heights[head] - tension;
            network.meter->charge_for(heights[node]);
        }
    }
    return heights;
}

/// Clears each long denominator as soon as it turns up, so that the potentials after it need no long gcd. It stops
/// short of multiplying unrelated ones together: the scale stays within about 3/2 of the longest one's length.
struct CommonScale {
    void operator()(const Rational& potential, std::span<Rational> values) {
        const std::size_t limbs = mpz_size(GmpView(potential).denominator());
        longest = std::max(longest, limbs);
        if (limbs > 1 && 2 * (mpz_size(GmpView(scale).numerator()) + limbs) <= (3 * longest) + 8) {
            const Rational factor = potential.denominator();
            scale *= factor;
            std::ranges::for_each(meter.over(values), [&](Rational& value) { value *= factor; });
        }
    }

    Meter& meter;
    Rational scale = 1;
    std::size_t longest = 0;
};

} // namespace

Position position_of(const Slopes& slopes, const Rational& tension) {
    if (const auto order = tension <=> slopes.first; std::is_lteq(order)) {
        return std::is_lt(order) ? Position::below : Position::at_first;
    }
    if (const auto order = tension <=> slopes.last; std::is_lteq(order)) {
        return std::is_lt(order) ? Position::between : Position::at_last;
    }
    return Position::above;
}

Face face_of(const QuadraticNetwork& network, std::span<const Rational> tensions) {
    Face face(network.arcs.size());
    for (const int arc : network.all_arcs()) {
        face[arc] = position_of(network.slopes[arc], tensions[arc]);
    }
    return face;
}

Forest::Forest(const QuadraticNetwork& network, const std::vector<bool>& usable)
    : tree_of(network.supplies.size(), -1), parent_arc(network.supplies.size(), -1) {
    for (int root = network.sink(); root >= 0; --root) {
        if (tree_of[root] >= 0) {
            continue;
        }
        tree_of[root] = tree_count();
        std::vector<int> tree{root};
        for (std::size_t next = 0; next < tree.size(); ++next) {
            for (const int arc : network.incident[tree[next]]) {
                const int other = network.arcs[arc].tail + network.arcs[arc].head - tree[next];
                if (usable[arc] && tree_of[other] < 0) {
                    tree_of[other] = tree_count();
                    parent_arc[other] = arc;
                    tree.push_back(other);
                }
            }
        }
        trees.push_back(std::move(tree));
    }
    std::ranges::reverse(trees);
    std::ranges::transform(tree_of, tree_of.begin(), [&](int tree) { return tree_count() - 1 - tree; });
}

Forest forest_of(const QuadraticNetwork& network, const Face& face, bool (*test)(Position)) {
    std::vector<bool> usable(face.size());
    std::transform(face.begin(), face.end(), usable.begin(), test);
    return {network, usable};
}

Potentials face_optimum(const QuadraticNetwork& network, const Face& face, const Potentials& held) {
    // Pinned arcs contract their nodes to clusters, which the arcs between their slopes join as conductances.
    const Forest clusters = forest_of(network, face, is_pinned);
    std::vector<Rational> potentials = heights_in(network, face, clusters);
    std::vector<Rational> demands(clusters.trees.size());
    for (const int node : network.all_nodes()) {
        demands[clusters.tree_of[node]] -= network.supplies[node];
    }
    std::vector<Edge> edges;
    std::vector<Rational> conductances;
    for (const int arc : network.all_arcs()) {
        const Edge edge{clusters.tree_of[network.arcs[arc].tail], clusters.tree_of[network.arcs[arc].head]};
        if (edge.tail == edge.head || face[arc] == Position::below) {
            continue;
        }
        Rational amount = network.capacities[arc];
        if (face[arc] == Position::between) {
            const Slopes& slopes = network.slopes[arc];
            amount = (network.tension(potentials, arc) - slopes.first) * slopes.conductance;
            edges.push_back(edge);
            conductances.push_back(slopes.conductance);
        }
        demands[edge.tail] += amount;
        network.meter->charge_for(demands[edge.head] -= amount);
    }
    Laplacian<Rational> laplacian(clusters.tree_count() - 1, edges, *network.meter);
    laplacian.factor(conductances);
    CommonScale common{*network.meter};
    const std::vector<Rational> levels = laplacian.solve(std::move(demands), std::ref(common));
    const Rational& scale = common.scale;

    for (const int node : network.all_nodes()) {
        potentials[node] = (potentials[node] * scale) + levels[clusters.tree_of[node]];
    }
    // The face fixes potentials only up to a constant in each component. Keeping one node where it was held disturbs
    // the arcs between components little.
    const Rational growth = scale / held.scale;
    for (const std::vector<int>& component : forest_of(network, face, is_linked).trees) {
        const Rational lift = (held.values[component.front()] * growth) - potentials[component.front()];
        for (const int node : network.meter->over(component)) {
            potentials[node] += lift;
        }
    }
    return {.values = std::move(potentials), .scale = scale};
}

} // namespace unitshop::detail::active_set
