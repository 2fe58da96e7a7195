#pragma once

#include "solve/budget.hpp"
#include "solve/flow/slopes.hpp"

#include <cstdint>
#include <vector>

namespace unitshop::detail::flow {

/// An arc whose cost is that of a chain of places at one offset, the flow. With an empty chain it is free.
struct Arc {
    int tail = 0;
    int head = 0;
    Chain chain{};
    std::int64_t low = 0;
    std::int64_t high = 0;
    std::int64_t flow = 0;
};

template <class Number> struct Network {
    /// The free arcs come first, by increasing tail. Each leads from a node to the one before it and has no upper bound
    /// in reach.
    std::vector<Arc> arcs{};
    std::vector<Number> potentials{}; ///< By node.
};

/// Thrown when the budget has run out.
struct OutOfBudget {};

/// Counts work, and asks the budget only now and then, so that small instances always finish.
class Meter {
public:
    explicit Meter(const Budget& budget) : budget_(&budget) {}

    /// Throws OutOfBudget.
    void charge(std::size_t steps) {
        steps_ += steps;
        if (steps_ >= interval) {
            steps_ = 0;
            if (budget_->expired()) {
                throw OutOfBudget{};
            }
        }
    }

private:
    static constexpr std::size_t interval = 100'000;
    const Budget* budget_;
    std::size_t steps_ = 0;
};

/// Moves flow around cycles until its cost is least, and sets potentials that prove it. It is the faster the nearer the
/// two already are. Requires flows within their bounds, and on each free arc a head whose potential is at most the
/// tail's, and equal to it if the arc has flow.
/// For A arcs, n places and offsets below m, it takes O(A·(A log A + n)·log m) operations. Throws Overflow,
/// OutOfBudget.
template <class Number> void minimise(Network<Number>& network, const Slopes<Number>& slopes, Meter& meter);

} // namespace unitshop::detail::flow
