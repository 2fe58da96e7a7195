// A parallel-machine schedule with any times to a preemptive open shop with few pieces.
//
// With idle time as one more job, m fragments cover every moment and each job has m units. A machine must pick one
// fragment at every moment so that each job gets one unit. That is a flow problem, and giving 1/m to every fragment
// solves it, so augmenting paths always exist. What the machine leaves is the same problem with m − 1.
//
// Each machine's plan is made in one sweep through time, which prefers whole periods: they need no preemption. A hole
// or a job is dealt with before the sweep passes it, so the paths stay near the sweep. If the paths exceed their
// allowance, the remaining machines are planned by rounding, which cuts more operations but has a polynomial bound.

#include "construct/split/machine_plan.hpp"
#include "construct/split/path_finder.hpp"
#include "construct/split/rounding.hpp"
#include "construct/steps.hpp"

#include <algorithm>
#include <tuple>

namespace unitshop::detail {
namespace {

constexpr int none = MachinePlan::none;

/// Gives an untouched bin to the job with the least time to spare, of those that run throughout it.
void fill_whole(MachinePlan& plan, int bin, std::span<const std::int64_t> ticks_ahead) {
    const std::vector<MachinePlan::Turn>& turns = plan.bin(bin).turns;
    if (turns.size() > 1 || turns.front().fragment != none) {
        return;
    }
    int best = none;
    std::int64_t least = 0;
    for (int id = plan.bin(bin).first; id < plan.bin(bin).last; ++id) {
        const Fragment& fragment = plan.fragment(id);
        const std::int64_t need = plan.demand(fragment.job).need_ticks;
        const std::int64_t spare = ticks_ahead[fragment.job] - need;
        if (need > 0 && fragment.stretch.ticks() == Moment::period && (best == none || spare < least)) {
            best = id;
            least = spare;
        }
    }
    if (best != none) {
        const MachinePlan::Move move{{plan.fragment(best).stretch, best}};
        plan.augment({&move, 1}, plan.fragment(best).job);
    }
}

/// Completes an empty plan, or returns false.
bool plan_by_sweep(MachinePlan& plan, PathFinder& finder, const Poll& poll) {
    std::vector<std::int64_t> ticks_ahead(plan.idle_job() + 1);
    for (int job = 0; job <= plan.idle_job(); ++job) {
        ticks_ahead[job] = plan.demand(job).fragment_ticks;
    }
    for (int bin = 0; bin < plan.bin_count(); ++bin) {
        poll(plan.bin(bin).last - plan.bin(bin).first);
        fill_whole(plan, bin, ticks_ahead);
        const std::vector<MachinePlan::Turn>& turns = plan.bin(bin).turns;
        const auto first_hole = [&] { return std::ranges::find(turns, none, &MachinePlan::Turn::fragment); };
        while (first_hole() != turns.end()) {
            poll(100);
            if (!finder.fill(bin, first_hole() - turns.begin())) {
                return false;
            }
        }
        for (int id = plan.bin(bin).first; id < plan.bin(bin).last; ++id) {
            const int job = plan.fragment(id).job;
            ticks_ahead[job] -= plan.fragment(id).stretch.ticks();
            while (plan.demand(job).last == id && plan.demand(job).need_ticks > 0) {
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
                for (const auto& [stretch, id] : plan.bin(bin).turns) {
                    work[plan.fragment(id).job].push_back({stretch, plan.fragment(id).period, machine});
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
