// A parallel-machine schedule with any times to a preemptive open shop with few pieces.
//
// With idle time as one more job, m fragments cover every moment and each job has m units. A machine must pick one
// fragment at every moment so that each job gets one unit. That is a flow problem, and giving 1/m to every fragment
// solves it, so augmenting paths always exist. What the machine leaves is the same problem with m − 1.
//
// Each machine's plan is made in one sweep through time, which prefers whole periods: they need no preemption. A hole
// or a job is dealt with before the sweep passes it, so the paths stay near the sweep. If the paths exceed their
// allowance, the remaining machines are planned by rounding, which preempts more but has a polynomial bound.
//
// That bound is O(p²m³ log pm) for p pieces. It follows from counting *cells*, the stretches between neighbouring ends
// of fragments, whose number grows by addition and not by multiplication:
// - There are O(p) bins, and so O(p) cells at first.
// - A move adds at most one cell, and so does the first offer of a whole period, which comes once for each bin and
//   machine. Rounding a machine adds at most n. So there are O(pm) cells throughout, and O(pm²) fragments.
// - The paths take O(p²m² log pm) in all. They may look at O(p²m²) candidates, at O(log pm) each in a heap, and make
//   O(pm) moves, each recorded in O(pm).
// - Rounding one machine takes as long. It sorts the ends of the fragments, adds O(pm²) edges with a cycle of O(n)
//   edges each, and records O(pm) shares in O(pm) each.
// Every end is a sum of the parallel schedule's times with integer coefficients, so its denominator divides their least
// common denominator, and the numbers stay polynomial in length.

#include "construct/split/machine_plan.hpp"
#include "construct/split/path_finder.hpp"
#include "construct/split/rounding.hpp"
#include "construct/steps.hpp"

#include <algorithm>
#include <cassert>
#include <tuple>

namespace unitshop::detail {
namespace {

constexpr int none = MachinePlan::none;

/// The sweep for one machine. Every machine looks at every fragment that is left, so the sweeps take about nm²/2 steps
/// in all. With hundreds of machines that is much of the time, which is why a step reads so little.
class Sweep {
public:
    explicit Sweep(const MachinePlan& plan) : plan_(&plan), ahead_(plan.idle_job() + 1) {
        for (int job = 0; job <= plan.idle_job(); ++job) {
            ahead_[job] = plan.demand(job).weight;
        }
    }

    /// Passes the next bin. Returns the fragment of the needy job with the least time to spare, of those that run
    /// throughout the bin, or `none`.
    int pass(const MachinePlan::Bin& bin) {
        constexpr std::int64_t unfit = std::int64_t{1} << 62; // This is added for a job that is not needy.
        ending_.clear();
        int best = none;
        std::int64_t least = unfit / 2;
        for (const auto [fragment, job] : bin.wholes) {
            const std::int64_t need = plan_->need_ticks(job);
            // Arithmetic, as a branch on the need would be mispredicted half of the time.
            const std::int64_t spare = pass(job, MachinePlan::Whole::weight) - need + (unfit & ((need - 1) >> 63));
            if (spare < least) {
                best = fragment;
                least = spare;
            }
        }
        for (const MachinePlan::Part& part : bin.parts) {
            pass(part.job, part.weight);
        }
        return best;
    }
    /// The jobs that have no fragment after the bin just passed.
    [[nodiscard]] std::span<const int> ending() const { return ending_; }

private:
    /// Passes one fragment, and returns what its job has ahead.
    std::int64_t pass(int job, std::int64_t weight) {
        const std::int64_t ahead = ahead_[job] -= weight;
        if (ahead == 0) [[unlikely]] {
            ending_.push_back(int{job}); // A copy, so that `job` need not be kept in memory.
        }
        return ahead;
    }

    const MachinePlan* plan_;
    std::vector<std::int64_t> ahead_; ///< By job: the weight of its fragments in the bins to come.
    std::vector<int> ending_;
};

/// Completes an empty plan, or returns false.
bool plan_by_sweep(MachinePlan& plan, PathFinder& finder, const Poll& poll) {
    Sweep sweep(plan);
    for (int bin = 0; bin < plan.bin_count(); ++bin) {
        poll(plan.bin(bin).size());
        const std::vector<MachinePlan::Turn>& turns = plan.bin(bin).turns;
        if (const int id = sweep.pass(plan.bin(bin)); id != none && turns.size() == 1 && turns[0].fragment == none) {
            const MachinePlan::Move move{{plan.fragment(id).stretch, id, plan.fragment(id).job}};
            plan.augment({&move, 1}, move.turn.job);
        }
        const auto first_hole = [&] { return std::ranges::find(turns, none, &MachinePlan::Turn::fragment); };
        while (first_hole() != turns.end()) {
            poll(100);
            if (!finder.fill(bin, first_hole() - turns.begin())) {
                return false;
            }
        }
        for (const int job : sweep.ending()) {
            while (plan.need_ticks(job) > 0) {
                poll(100);
                if (!finder.serve(job)) {
                    return false;
                }
            }
        }
    }
    return true;
}

/// Numbers the jobs in order of their first fragments, so that a sweep finds them side by side in memory. Returns each
/// job's new number. The idle job keeps its own.
std::vector<int> renumber_by_time(std::span<Fragment> fragments, int jobs) {
    std::vector<int> number(jobs, none);
    number.push_back(jobs);
    int next = 0;
    for (Fragment& fragment : fragments) {
        if (number[fragment.job] == none) {
            number[fragment.job] = next++;
        }
        fragment.job = number[fragment.job];
    }
    return number;
}

struct Work {
    Stretch stretch;
    int period;
    int machine;
};

/// Adds one job's work in order of time, joining what goes on without a break.
void add_job(Schedule& open, int job, std::vector<Work> work, std::span<const Rational> period_starts) {
    std::ranges::sort(work, {}, [](const Work& part) { return std::tie(part.period, part.stretch.from); });
    std::optional<Piece> last;
    for (const auto& [stretch, period, machine] : work) {
        Piece piece{job, machine, period_starts[period] + stretch.from.exact(),
                    period_starts[period] + stretch.to.exact()};
        if (last && last->machine == machine && last->end == piece.start) {
            piece.start = std::move(last->start);
        } else if (last) {
            open.add(*last);
        }
        last = std::move(piece);
    }
    assert(last);
    open.add(*last);
}

} // namespace

Schedule split_operations(const Schedule& parallel, int jobs, int machines, PathAllowance allowance, const Poll& poll) {
    Moments moments;
    PeriodGrid grid = period_grid(parallel, jobs, machines, moments, poll);
    const std::vector<int> number = renumber_by_time(grid.fragments, jobs);
    std::vector<std::vector<Work>> work(jobs + 1);
    {
        MachinePlan plan(std::move(grid.fragments), grid.bins, jobs, moments);
        PathFinder finder(plan, allowance);
        bool sweeping = true;
        for (int machine = 0; machine < machines; ++machine) {
            poll.reached(machine, machines);
            sweeping = sweeping && plan_by_sweep(plan, finder, poll);
            if (!sweeping) {
                plan.clear();
                plan_by_rounding(plan, machines - machine, moments, poll);
            }
            for (int bin = 0; bin < plan.bin_count(); ++bin) {
                for (const auto& [stretch, id, job] : plan.bin(bin).turns) {
                    work[job].push_back({stretch, plan.fragment(id).period, machine});
                }
            }
            plan.next_machine();
        }
    }
    Schedule open;
    for (int job = 0; job < jobs; ++job) {
        poll(machines);
        add_job(open, job, std::move(work[number[job]]), grid.period_starts);
    }
    return open;
}

} // namespace unitshop::detail
