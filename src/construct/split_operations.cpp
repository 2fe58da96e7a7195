// A parallel-machine schedule with any times to a preemptive open shop: between two events, the jobs go round all the
// machines.

#include "construct/steps.hpp"

#include <algorithm>

namespace unitshop::detail {

Schedule split_operations(const Schedule& parallel, int /*jobs*/, int machines) {
    std::vector<Rational> events;
    for (const Piece& piece : parallel) {
        events.push_back(piece.start);
        events.push_back(piece.end);
    }
    std::ranges::sort(events);
    events.erase(std::unique(events.begin(), events.end()), events.end());
    Schedule open;
    for (const Piece& piece : parallel) {
        for (auto event = std::ranges::lower_bound(events, piece.start); *event < piece.end; ++event) {
            const Rational step = (event[1] - *event) / machines;
            for (int k = 0; k < machines; ++k) {
                open.add({piece.job, (piece.machine + k) % machines, *event + (step * k), *event + (step * (k + 1))});
            }
        }
    }
    return open;
}

} // namespace unitshop::detail
