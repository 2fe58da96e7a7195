// A parallel-machine schedule with integer times to an open shop without preemption.
//
// Join each job to the m periods in which it runs. A period has at most m jobs, so m colours suffice for the edges, and
// an edge's colour is the machine. To make the graph regular, neighbouring periods are packed into bins of at most m
// edges, and made-up jobs fill the bins. Idle time is skipped, so the size of the times does not matter.

#include "construct/steps.hpp"
#include "construct/whole/edge_colouring.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <cassert>
#include <numeric>

namespace unitshop::detail {
namespace {

int length_of(const Piece& piece) {
    return static_cast<int>(*(piece.end - piece.start).to_int64());
}

/// With every job in one piece, all can move on to the next machine at every tick. At time t, the job on
/// parallel machine k is on machine (k + t) mod m, so no two meet, and m ticks take a job to every machine.
Schedule rotated(const Schedule& parallel, int machines, const Poll& poll) {
    Schedule open;
    open.reserve(parallel.size() * machines);
    for (const Piece& piece : parallel) {
        poll(machines);
        const Rational tick = piece.start - ((piece.start / machines).floor() * machines);
        const int first = piece.machine + static_cast<int>(*tick.to_int64());
        for (int k = 0; k < machines; ++k) {
            open.add({piece.job, (first + k) % machines, piece.start + k, piece.start + (k + 1)});
        }
    }
    return open;
}

/// The graph of jobs and bins.
class Periods {
public:
    Periods(const Schedule& parallel, int jobs, int machines, const Poll& poll)
        : poll_(&poll), machines_(machines), first_piece_(jobs + 1), runs_(parallel.size()) {
        std::vector<Rational> starts;
        starts.reserve(parallel.size());
        for (const Piece& piece : parallel) {
            starts.push_back(piece.start);
            ++first_piece_[piece.job + 1];
        }
        std::partial_sum(first_piece_.begin(), first_piece_.end(), first_piece_.begin());

        Rational busy_until;
        int periods = 0;
        for (const int index : completion_order(starts)) {
            poll();
            const Piece piece = parallel[index];
            // The pieces come by their starts, so there is no idle period between this one's start and `busy_until`.
            const int back = piece.start < busy_until ? static_cast<int>(*(busy_until - piece.start).to_int64()) : 0;
            runs_[index] = {.first = periods - back, .length = length_of(piece)};
            periods = std::max(periods, runs_[index].first + runs_[index].length);
            busy_until = std::max(busy_until, piece.end);
            if (index + 1 == first_piece_[piece.job + 1]) {
                jobs_by_time_.push_back(piece.job);
            }
        }
        pack(periods);
    }

    /// For each job and each of its periods in turn, the machine.
    [[nodiscard]] std::vector<int> assign_machines() const {
        std::vector<int> edges = regular_graph();
        colour_edges(edges, machines_, *poll_);

        // A job's periods within one bin can take that bin's colours in any order.
        std::vector<int> machine_of(jobs_by_time_.size() * machines_);
        std::vector<int> next_unit(room_.size());
        std::vector<int> bins;
        for (std::size_t row = 0; row < jobs_by_time_.size(); ++row) {
            const int job = jobs_by_time_[row];
            (*poll_)(machines_);
            bins.clear();
            append_bins(job, bins);
            for (int unit = machines_; unit-- > 0;) {
                next_unit[bins[unit]] = (job * machines_) + unit;
            }
            for (int machine = 0; machine < machines_; ++machine) {
                machine_of[next_unit[edges[(machine * room_.size()) + row]]++] = machine;
            }
        }
        return machine_of;
    }

private:
    struct Run {
        int first = 0;
        int length = 0;
    };

    /// Any two neighbouring bins hold more than m edges, so there are fewer than 2n bins.
    void pack(int periods) {
        bin_of_.assign(periods + 1, 0); // At first, the change of load at each period.
        for (const Run& run : runs_) {
            ++bin_of_[run.first];
            --bin_of_[run.first + run.length];
        }
        for (int period = 0, load = 0; period < periods; ++period) {
            load += bin_of_[period];
            assert(load >= 1 && load <= machines_);
            if (room_.empty() || room_.back() < load) {
                room_.push_back(machines_);
            }
            room_.back() -= load;
            bin_of_[period] = static_cast<int>(room_.size()) - 1;
        }
    }

    void append_bins(int job, std::vector<int>& bins) const {
        for (int piece = first_piece_[job]; piece < first_piece_[job + 1]; ++piece) {
            const auto first = bin_of_.begin() + runs_[piece].first;
            bins.insert(bins.end(), first, first + runs_[piece].length);
        }
    }

    [[nodiscard]] std::vector<int> regular_graph() const {
        std::vector<int> edges;
        edges.reserve(room_.size() * machines_);
        for (const int job : jobs_by_time_) {
            (*poll_)();
            append_bins(job, edges);
        }
        for (int bin = 0; bin < std::ssize(room_); ++bin) {
            edges.insert(edges.end(), room_[bin], bin);
        }
        return edges;
    }

    const Poll* poll_;
    int machines_;
    std::vector<int> first_piece_; // By job.
    std::vector<Run> runs_;        // By piece: its periods, counting only those in which some job runs.
    std::vector<int> jobs_by_time_;
    std::vector<int> bin_of_; // By period.
    std::vector<int> room_;   // By bin: the edges that it lacks, which the made-up jobs supply.
};

} // namespace

Schedule whole_operations(const Schedule& parallel, int jobs, int machines, const Poll& poll) {
    if (std::cmp_equal(parallel.size(), jobs)) {
        return rotated(parallel, machines, poll);
    }
    const std::vector<int> machine_of = Periods(parallel, jobs, machines, poll).assign_machines();
    Schedule open;
    open.reserve(machine_of.size());
    for (const Piece& piece : parallel) {
        poll(machines);
        for (int k = 0, length = length_of(piece); k < length; ++k) {
            open.add({piece.job, machine_of[open.size()], piece.start + k, piece.start + (k + 1)});
        }
    }
    return open;
}

} // namespace unitshop::detail
