#pragma once

#include "solve/flow/network.hpp"

#include <cassert>
#include <numeric>

namespace unitshop::detail::flow {

/// The ways in which the flow of a network can change by steps of one size. Arc a has two *moves*: 2a raises its flow
/// and leads to its head, and 2a + 1 lowers it and leads back. A move is priced at the slope in the middle of its step.
template <class Number> class Residual {
public:
    struct Exit {
        int move;
        int to;
    };

    Residual(Network<Number>& network, const Slopes<Number>& slopes, Meter& meter)
        : arcs_(network.arcs), potentials_(network.potentials), slopes_(slopes), meter_(meter),
          starts_(potentials_.size() + 1), exits_(2 * arcs_.size()), costs_(exits_.size()), has_room_(exits_.size()),
          excess_(potentials_.size()), groups_(potentials_.size()) {
        for (int move = 0; move < move_count(); ++move) {
            ++starts_[origin(move)];
            free_moves_ += static_cast<int>(arcs_[move / 2].chain.count == 0);
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        for (int move = 0; move < move_count(); ++move) {
            exits_[--starts_[origin(move)]] = {.move = move, .to = origin(move ^ 1)};
        }
    }

    [[nodiscard]] int node_count() const { return static_cast<int>(excess_.size()); }
    [[nodiscard]] int move_count() const { return static_cast<int>(exits_.size()); }
    [[nodiscard]] int origin(int move) const { return move % 2 == 0 ? arcs_[move / 2].tail : arcs_[move / 2].head; }
    [[nodiscard]] std::span<const Exit> exits(int node) const {
        return {exits_.data() + starts_[node], exits_.data() + starts_[node + 1]};
    }
    [[nodiscard]] bool is_free(int move) const { return move < free_moves_; }
    /// Whether the step stays within the arc's bounds.
    [[nodiscard]] bool has_room(int move) const { return has_room_[move] != 0; }
    /// For one unit of flow. Requires a move with room.
    [[nodiscard]] const Number& cost(int move) const { return costs_[move]; }
    /// In steps. A deficit is negative.
    [[nodiscard]] std::int64_t excess(int node) const { return excess_[node]; }
    /// A *group* is a run of nodes joined by slack windows, so flow passes through it both ways at no cost. This is
    /// its first node, as of the last gather().
    [[nodiscard]] int group(int node) const { return groups_[node]; }

    /// Takes `move` up to `wanted` times, as far as it keeps its cost.
    void take(int move, std::int64_t wanted) {
        assert(has_room(move) && wanted >= 1);
        Arc& arc = arcs_[move / 2];
        const std::int64_t steps = is_free(move) ? std::min(wanted, room(move) / step_) : 1;
        const std::int64_t rise = move % 2 == 0 ? steps : -steps;
        arc.flow += rise * step_;
        excess_[arc.tail] -= rise;
        excess_[arc.head] += rise;
        costs_[move ^ 1] = -costs_[move]; // The way back is the same step, so it needs no pricing.
        has_room_[move ^ 1] = 1;
        price(move);
    }

    /// Sets the step, and takes every move that costs less than the rise in potential along it. If there are more than
    /// `max_moves` of them, it leaves the flow as it was and returns false. Requires that no node has an excess.
    bool start_phase(std::int64_t step, std::int64_t max_moves) {
        assert(step >= 1 && std::ranges::count(excess_, 0) == node_count());
        step_ = step;
        std::vector<int> taken;
        Number rise = 0;
        for (int move = 0; move < move_count(); ++move) {
            rise = potentials_[origin(move ^ 1)] - potentials_[origin(move)];
            for (price(move); has_room(move) && costs_[move] < rise; take(move, 1)) {
                if (std::ssize(taken) == max_moves) {
                    take_back(taken);
                    return false;
                }
                taken.push_back(move);
            }
        }
        return true;
    }

    /// Finds the groups, passes each one's excess or deficit to its last node, and returns the sum of all excesses.
    std::int64_t gather() {
        std::iota(groups_.begin(), groups_.end(), 0);
        for (int raise = 0; is_free(raise); raise += 2) {
            const int lower = raise + 1;
            if (const std::int64_t passed = excess_[origin(lower)]; passed != 0 && has_room(lower)) {
                take(passed > 0 ? lower : raise, std::abs(passed));
            }
            if (has_room(lower)) {
                groups_[origin(raise)] = groups_[origin(lower)];
            }
        }
        std::int64_t total = 0;
        for (const std::int64_t each : excess_) {
            total += std::max<std::int64_t>(each, 0);
        }
        return total;
    }

private:
    [[nodiscard]] std::int64_t room(int move) const {
        const Arc& arc = arcs_[move / 2];
        return move % 2 == 0 ? arc.high - arc.flow : arc.flow - arc.low;
    }

    void price(int move) {
        has_room_[move] = room(move) >= step_;
        if (has_room(move) && !is_free(move)) {
            const Arc& arc = arcs_[move / 2];
            const auto above = static_cast<int>(arc.flow + (step_ / 2));
            slopes_.sum(arc.chain, move % 2 == 0 ? above : above - static_cast<int>(step_), costs_[move]);
            if (move % 2 != 0) {
                costs_[move] = -costs_[move];
            }
            meter_.charge(arc.chain.count);
        }
    }

    void take_back(std::span<const int> moves) {
        for (const int move : moves) {
            arcs_[move / 2].flow += move % 2 == 0 ? -step_ : step_;
        }
        std::ranges::fill(excess_, 0);
    }

    std::vector<Arc>& arcs_;
    const std::vector<Number>& potentials_;
    const Slopes<Number>& slopes_;
    Meter& meter_;
    std::int64_t step_ = 1;
    int free_moves_ = 0; ///< Those of the slack arcs, which come first.

    std::vector<int> starts_; ///< Where each node's moves begin in exits_.
    std::vector<Exit> exits_;
    std::vector<Number> costs_;
    std::vector<char> has_room_;
    std::vector<std::int64_t> excess_;
    std::vector<int> groups_;
};

} // namespace unitshop::detail::flow
