// Deadlines to a schedule of jobs of length m on m parallel machines (Sahni, 1979).
//
// Jobs are taken by increasing deadline D, and every machine is busy from 0 to its load without a gap. Let b be the
// fullest machine on which the job fits, and a the next fuller one. The job takes a from its load to D, and does the
// rest on b, where it ends before it starts on a. This leaves the loads as uneven as they can be, which is what later
// jobs need, so the method fails only if the deadlines cannot be met.
//
// A job is preempted at most once, and for undominated deadlines there are at most n − 2 preemptions. The first job
// finds all machines empty. The last fits whole on b, where it ends exactly at its deadline.

#include "construct/steps.hpp"

#include <unitshop/polyhedra.hpp>

#include <cassert>
#include <set>
#include <stdexcept>

namespace unitshop::detail {

Schedule sahni_schedule(std::span<const Rational> deadlines, int machines, const Poll& poll) {
    using Load = std::pair<Rational, int>; // The machine is negated, so that the lowest wins a tie.
    std::set<Load> loads;
    for (int machine = 0; machine < std::min<std::int64_t>(machines, std::ssize(deadlines)); ++machine) {
        loads.emplace(0, -machine);
    }
    std::vector<std::pair<Piece, Piece>> pieces(deadlines.size()); // The second may be empty.
    const auto run_until = [&](int job, std::set<Load>::iterator load, const Rational& end) {
        assert(load->first < end);
        auto node = loads.extract(load);
        Piece piece{job, -node.value().second, std::exchange(node.value().first, end), end};
        loads.insert(std::move(node));
        return piece;
    };

    for (const int job : completion_order(deadlines)) {
        poll();
        const Rational& deadline = deadlines[job];
        const auto fuller = loads.upper_bound({deadline - machines, 0});
        if (fuller == loads.begin()) {
            throw std::logic_error("Sahni's method was given deadlines that cannot be met");
        }
        const auto fitting = std::prev(fuller);
        const Rational end = fitting->first + machines;
        if (end == deadline || fuller == loads.end() || fuller->first == deadline) {
            pieces[job].first = run_until(job, fitting, end);
        } else {
            pieces[job].first = run_until(job, fitting, end - (deadline - fuller->first));
            pieces[job].second = run_until(job, fuller, deadline);
        }
    }

    Schedule schedule;
    for (const auto& [first, second] : pieces) {
        schedule.add(first);
        if (second.start != second.end) {
            schedule.add(second);
        }
    }
    return schedule;
}

} // namespace unitshop::detail
