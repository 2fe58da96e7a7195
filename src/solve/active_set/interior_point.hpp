#pragma once

// A primal-dual interior-point method for the network, in floating point. It only suggests: its flows and potentials
// are rounded or repaired, and then checked exactly.
//
// Each arc keeps flow·floor ≈ room·ceiling ≈ barrier·scale, where its *room* is its capacity less its flow, and the
// *floor* and the *ceiling* are the prices of its two bounds. With a scale near the arc's own costs, jobs whose weights
// are hundreds of orders of magnitude apart converge together. A step is Mehrotra's predictor and corrector, on one
// factorisation of the network's Laplacian.

#include "solve/active_set/network.hpp"

#include <cmath>
#include <numeric>

namespace unitshop::detail::active_set {

/// Mehrotra's steps are fast but can cycle. Cautious ones have no corrector, and stay near the central path.
enum class Stride { bold, cautious };

template <class Float> class InteriorPoint {
public:
    /// The first two derivatives of an arc's cost at its present flow.
    struct Derivatives {
        Float slope{};
        Float curvature{};
    };

    using SlopeAt = std::function<Float(int arc, const Float& flow)>;

    /// 0 < flow < capacity, and 0 < scale. The flow of a slack arc is ignored.
    struct Start {
        Float flow{};
        Float capacity{};
        Float scale{};
    };

    /// Starts from offsets that leave every window slack. `network` must outlive it.
    InteriorPoint(const Network& network, std::vector<Start> starts)
        : network_(&network), laplacian_(network.sink(), network.arcs, *network.meter),
          potentials_(network.supplies.size()), conductances_(starts.size()), barrier_(network.shape.m) {
        // Each slack arc carries back what the places take across its window beyond the supplies, so all nodes balance.
        std::vector<Float> excess(network.supplies.begin(), network.supplies.end());
        for (const int k : network.place_arcs()) {
            excess[network.arcs[k].tail] -= starts[k].flow;
            excess[network.arcs[k].head] += starts[k].flow;
        }
        std::partial_sum(excess.begin(), excess.end(), excess.begin());
        for (int k = 0; k < network.slack_count; ++k) {
            starts[k].flow = -excess[network.arcs[k].head];
        }
        arcs_.reserve(starts.size());
        for (const auto& [flow, capacity, scale] : network.meter->over(starts)) {
            const Float room = capacity - flow;
            const Float product = barrier_ * scale;
            arcs_.push_back(
                {.flow = flow, .room = room, .floor = product / flow, .ceiling = product / room, .scale = scale});
        }
    }

    [[nodiscard]] const Float& flow(int arc) const { return arcs_[arc].flow; }
    [[nodiscard]] const Float& room(int arc) const { return arcs_[arc].room; }
    [[nodiscard]] const std::vector<Float>& potentials() const { return potentials_; }
    [[nodiscard]] Float tension(int arc) const { return across(potentials_, arc); }
    /// The mean product of a bound's distance and price, over its arc's scale. It is zero at an optimum.
    [[nodiscard]] const Float& barrier() const { return barrier_; }
    /// Where the arc's flow is heading, by whether a bound's distance or its price fell faster in the last step.
    [[nodiscard]] Fill fill(int arc) const { return arcs_[arc].fill; }

    /// Takes one step. Costs that are not quadratic also need `slope_at`, the slope of an arc at any flow. Returns
    /// false if rounding has left no step to take.
    bool step(std::span<const Derivatives> costs, const SlopeAt& slope_at = {}, Stride stride = Stride::bold) {
        for (const int k : arcs_from(0)) {
            Arc& arc = arcs_[k];
            conductances_[k] = 1 / (costs[k].curvature + (arc.floor / arc.flow) + (arc.ceiling / arc.room));
            arc.floor_aim = arc.ceiling_aim = 0;
        }
        laplacian_.factor(conductances_);
        const Float aim = std::max<Float>(stride == Stride::bold ? predict(costs) : forget_prediction(),
                                          slope_at ? least_barrier(costs) : 0);
        for (Arc& arc : network_->meter->over<Float>(arcs_)) {
            arc.floor_aim = ((aim * arc.scale) - (arc.flow_change * arc.floor_change)) / arc.flow;
            arc.ceiling_aim = ((aim * arc.scale) + (arc.flow_change * arc.ceiling_change)) / arc.room;
        }
        const std::vector<Float> rise = find_direction(costs);
        const Float length = slope_at ? trusted_length(costs, slope_at) : step_length();
        const Float barrier = barrier_after(length);
        // Written so that a NaN fails too.
        if (!(length > tuning::least_step && barrier > 0 && barrier < barrier_ * tuning::most_growth)) {
            return false;
        }
        for (Arc& arc : network_->meter->over<Float>(arcs_)) {
            const Float& change = arc.flow_change;
            const bool emptying = change * arc.floor < arc.floor_change * arc.flow;
            const bool filling = -change * arc.ceiling < arc.ceiling_change * arc.room;
            arc.fill =
                arc.flow < arc.room ? (emptying ? Fill::empty : Fill::partial) : (filling ? Fill::full : Fill::partial);
            arc.flow += length * change;
            arc.room -= length * change;
            arc.floor += length * arc.floor_change;
            arc.ceiling += length * arc.ceiling_change;
        }
        for (const int node : network_->meter->over<Float>(0, network_->sink() + 1)) {
            potentials_[node] += length * rise[node];
        }
        barrier_ = barrier;
        return true;
    }

private:
    struct Arc {
        Float flow;
        Float room; ///< Capacity less flow, kept apart so that it stays accurate near zero.
        Float floor;
        Float ceiling;
        Float scale;
        Float floor_aim{};
        Float ceiling_aim{};
        Float flow_change{};
        Float floor_change{};
        Float ceiling_change{};
        Fill fill = Fill::partial;
    };

    [[nodiscard]] auto arcs_from(int first) const { return network_->meter->over<Float>(first, network_->arc_count()); }
    [[nodiscard]] Float across(const std::vector<Float>& values, int arc) const {
        return values[network_->arcs[arc].head] - values[network_->arcs[arc].tail];
    }

    /// Leaves the predictor in the arcs' changes, and returns the barrier that it suggests aiming at. By Mehrotra's
    /// rule, the further the predictor gets, the lower the aim, as the cube.
    Float predict(std::span<const Derivatives> costs) {
        find_direction(costs);
        const Float shrink = barrier_after(step_length()) / barrier_;
        return barrier_ * shrink * shrink * shrink;
    }

    /// Leaves nothing to correct for, and returns a modest aim.
    Float forget_prediction() {
        for (Arc& arc : arcs_) {
            arc.flow_change = 0;
        }
        return barrier_ / tuning::cautious_fall;
    }

    /// Sets the arcs' changes to Newton's direction toward their aims, and returns that of the potentials.
    std::vector<Float> find_direction(std::span<const Derivatives> costs) {
        std::vector<Float> demands(network_->supplies.begin(), network_->supplies.end());
        std::ranges::transform(demands, demands.begin(), std::negate{});
        for (const int k : arcs_from(0)) {
            Arc& arc = arcs_[k];
            arc.flow_change = conductances_[k] * (tension(k) - costs[k].slope + arc.floor_aim - arc.ceiling_aim);
            const Float moved = arc.flow + arc.flow_change;
            demands[network_->arcs[k].tail] += moved;
            demands[network_->arcs[k].head] -= moved;
        }
        std::vector<Float> rise = laplacian_.solve(std::move(demands));
        for (const int k : arcs_from(0)) {
            Arc& arc = arcs_[k];
            arc.flow_change += conductances_[k] * across(rise, k);
            arc.floor_change = arc.floor_aim - (arc.floor * (1 + (arc.flow_change / arc.flow)));
            arc.ceiling_change = arc.ceiling_aim - (arc.ceiling * (1 - (arc.flow_change / arc.room)));
        }
        return rise;
    }

    /// A whole step, or as much of it as stops just short of the first bound.
    [[nodiscard]] Float step_length() const {
        Float overshoot = 0;
        for (const Arc& arc : network_->meter->over<Float>(arcs_)) {
            overshoot = std::max({overshoot, -arc.flow_change / arc.flow, arc.flow_change / arc.room,
                                  -arc.floor_change / arc.floor, -arc.ceiling_change / arc.ceiling});
        }
        return 1 / std::max<Float>(overshoot * tuning::standoff, 1);
    }

    /// The same, cut back until no slope is far above what its derivatives predict.
    [[nodiscard]] Float trusted_length(std::span<const Derivatives> costs, const SlopeAt& slope_at) const {
        Float length = step_length();
        for (const int k : arcs_from(network_->slack_count)) {
            const Arc& arc = arcs_[k];
            const auto overshoots = [&](const Float& change) {
                const Float predicted = costs[k].slope + (costs[k].curvature * change);
                return slope_at(k, arc.flow + change) > (predicted * 2) + arc.floor + arc.ceiling;
            };
            while (arc.flow_change > 0 && overshoots(length * arc.flow_change)) {
                length = length * tuning::backtrack;
            }
        }
        return length;
    }

    /// The barrier may not fall far below what is still to gain where slopes and prices disagree, or the flows would
    /// stick to the bounds too early.
    [[nodiscard]] Float least_barrier(std::span<const Derivatives> costs) const {
        Float sum = 0;
        for (const int k : arcs_from(0)) {
            const Float residual = costs[k].slope - tension(k) - arcs_[k].floor + arcs_[k].ceiling;
            sum += residual * residual * conductances_[k] / arcs_[k].scale;
        }
        return std::min<Float>(sum / (10 * network_->arc_count()), barrier_);
    }

    [[nodiscard]] Float barrier_after(const Float& length) const {
        Float sum = 0;
        for (const Arc& arc : network_->meter->over<Float>(arcs_)) {
            const Float change = length * arc.flow_change;
            sum += (((arc.flow + change) * (arc.floor + (length * arc.floor_change))) +
                    ((arc.room - change) * (arc.ceiling + (length * arc.ceiling_change)))) /
                   arc.scale;
        }
        return sum / (2 * network_->arc_count());
    }

    const Network* network_;
    Laplacian<Float> laplacian_;
    std::vector<Arc> arcs_;
    std::vector<Float> potentials_;
    std::vector<Float> conductances_;
    Float barrier_;
};

} // namespace unitshop::detail::active_set
