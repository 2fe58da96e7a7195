// Visits are the edges of a bipartite graph between jobs and slots, and machines are their colours. Jobs are coloured
// in the order in which they begin, each from the starting machine whose circuit meets the fewest taken ones. If no job
// waits, those that are under way move round in step, so a machine that is free now leads a whole circuit that is free.
//
// A visit that finds its machine taken gets another. If need be, two machines are first swapped along a chain of
// visits, which always makes room (König's theorem). Further swaps then mend what they can.

#include "solve/compact/circuits.hpp"

#include <cassert>
#include <numeric>

namespace unitshop::detail::compact {
namespace {

class Circuits {
public:
    explicit Circuits(const Attendance& attendance) : m_(attendance.machines) {
        // Slots are numbered anew, since the empty ones would take memory.
        std::vector<int> numbers(attendance.periods.size(), none);
        int used = 0;
        for (const Attendance::Guest& guest : attendance.guests) {
            for (const int slot : guest.slots) {
                numbers[slot] = numbers[slot] == none ? used++ : numbers[slot];
                slot_.push_back(numbers[slot]);
            }
        }
        machine_.assign(slot_.size(), none);
        of_job_.assign(slot_.size(), none);
        in_slot_.assign(static_cast<std::size_t>(used) * m_, none);

        std::vector<int> jobs(attendance.guests.size());
        std::iota(jobs.begin(), jobs.end(), 0);
        std::ranges::stable_sort(jobs, {}, [&](int job) { return attendance.guests[job].slots.front(); });
        for (const int job : jobs) {
            send_round(job * m_);
        }
    }

    std::vector<int> mended() && {
        Dice dice;
        std::vector<int> strays;
        for (int pass = 0; pass < tuning::swaps_per_visit; ++pass) {
            strays.clear();
            for (int visit = 0; visit < std::ssize(machine_); ++visit) {
                if (is_stray(visit)) {
                    strays.push_back(visit);
                }
            }
            for (std::size_t k = 0; k < strays.size() && steps_ < tuning::most_circuit_steps; ++k) {
                // Either the visit goes to the machine after that of the one before, or the other way round.
                const int visit = strays[k];
                if (is_stray(visit) && dice.below(2) == 0) {
                    try_swap(visit, (machine_[visit - 1] + 1) % m_);
                } else if (is_stray(visit)) {
                    try_swap(visit - 1, (machine_[visit] + m_ - 1) % m_);
                }
            }
        }
        return std::move(machine_);
    }

private:
    static constexpr int none = -1;

    /// The visit that has `machine` in the slot of `visit`, or for its job.
    int& in_slot(int visit, int machine) { return in_slot_[(slot_[visit] * m_) + machine]; }
    int& of_job(int visit, int machine) { return of_job_[visit - (visit % m_) + machine]; }

    [[nodiscard]] bool is_stray(int visit) const {
        return visit % m_ > 0 && machine_[visit] != (machine_[visit - 1] + 1) % m_;
    }

    void give(int visit, int machine) {
        assert(in_slot(visit, machine) == none && of_job(visit, machine) == none);
        machine_[visit] = machine;
        in_slot(visit, machine) = of_job(visit, machine) = visit;
    }

    /// The visits that must trade the machine of `visit` for `other`, or back, if `visit` does: a path or a cycle.
    std::vector<int> chain_through(int visit, int other) {
        const int both = machine_[visit] + other;
        std::vector<int> chain{visit};
        for (const bool begins_in_slot : {true, false}) {
            bool by_slot = begins_in_slot;
            for (int at = visit;; by_slot = !by_slot) {
                at = by_slot ? in_slot(at, both - machine_[at]) : of_job(at, both - machine_[at]);
                ++steps_;
                if (at == visit) {
                    return chain;
                }
                if (at == none) {
                    break;
                }
                chain.push_back(at);
            }
        }
        return chain;
    }

    /// `both` is the sum of the two machines.
    void swap_along(std::span<const int> chain, int both) {
        for (const int visit : chain) {
            in_slot(visit, machine_[visit]) = of_job(visit, machine_[visit]) = none;
        }
        for (const int visit : chain) {
            give(visit, both - machine_[visit]);
        }
    }

    /// Colours the job whose first visit this is.
    void send_round(int first) {
        std::vector<int> clashes(m_); // By the starting machine.
        for (int k = 0; k < m_; ++k) {
            for (int machine = 0; machine < m_; ++machine) {
                clashes[(machine + m_ - k) % m_] += in_slot(first + k, machine) != none ? 1 : 0;
            }
        }
        const auto start = static_cast<int>(std::ranges::min_element(clashes) - clashes.begin());
        for (int k = 0; k < m_; ++k) {
            if (in_slot(first + k, (start + k) % m_) == none) {
                give(first + k, (start + k) % m_);
            }
        }
        for (int visit = first; visit < first + m_; ++visit) {
            if (machine_[visit] == none) {
                squeeze_in(visit);
            }
        }
    }

    /// Gives `visit` one of the machines that its job still lacks: that for which the fewest others must move.
    void squeeze_in(int visit) {
        int spare = 0;
        while (in_slot(visit, spare) != none) {
            ++spare;
        }
        int best = none;
        std::vector<int> shortest;
        for (int machine = 0; machine < m_ && (best == none || steps_ < tuning::most_circuit_steps); ++machine) {
            if (of_job(visit, machine) == none) {
                const int holder = in_slot(visit, machine);
                std::vector<int> chain = holder == none ? std::vector<int>() : chain_through(holder, spare);
                if (best == none || chain.size() < shortest.size()) {
                    best = machine;
                    shortest = std::move(chain);
                }
            }
        }
        swap_along(shortest, best + spare);
        give(visit, best);
    }

    /// Keeps the swap unless it puts more visits out of order.
    void try_swap(int visit, int other) {
        const int own = machine_[visit];
        const std::vector<int> chain = chain_through(visit, other);
        const auto strays = [&] {
            int count = 0;
            for (const int at : chain) {
                // The job's next visit is counted here only if it is not in the chain itself.
                const bool has_next = (at + 1) % m_ > 0 && machine_[at + 1] != own && machine_[at + 1] != other;
                count += (is_stray(at) ? 1 : 0) + (has_next && is_stray(at + 1) ? 1 : 0);
            }
            return count;
        };
        const int before = strays();
        swap_along(chain, own + other);
        if (strays() > before) {
            swap_along(chain, own + other);
        }
        steps_ += 4 * std::ssize(chain);
    }

    int m_;
    std::vector<int> slot_;    // By visit.
    std::vector<int> machine_; // By visit.
    std::vector<int> in_slot_; // By slot and machine.
    std::vector<int> of_job_;  // By job and machine.
    std::int64_t steps_ = 0;
};

} // namespace

std::vector<int> machines_in_circuits(const Attendance& attendance) {
    return Circuits(attendance).mended();
}

int out_of_order(std::span<const int> machine_of_visit, int machines) {
    int count = 0;
    for (int visit = 0; visit < std::ssize(machine_of_visit); ++visit) {
        count +=
            visit % machines > 0 && machine_of_visit[visit] != (machine_of_visit[visit - 1] + 1) % machines ? 1 : 0;
    }
    return count;
}

} // namespace unitshop::detail::compact
