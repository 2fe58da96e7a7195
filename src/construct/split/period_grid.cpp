#include "construct/split/period_grid.hpp"

#include <unitshop/polyhedra.hpp>

#include <algorithm>
#include <cassert>
#include <tuple>

namespace unitshop::detail {
namespace {

/// What one machine does during part of one period.
struct Use {
    int machine;
    int job;
    Stretch stretch;
};

/// The uses of each period in which some job runs, by machine and time.
std::vector<std::vector<Use>> uses_by_period(const Schedule& parallel, Moments& moments,
                                             std::vector<Rational>& period_starts, const Poll& poll) {
    std::vector<Rational> starts;
    for (const Piece& piece : parallel) {
        starts.push_back(piece.start);
    }
    std::vector<std::vector<Use>> periods;
    for (const int index : completion_order(starts)) {
        const Piece piece = parallel[index];
        const Rational first = piece.start.floor();
        const Rational last = piece.end.ceil() - 1;
        auto period = std::ranges::lower_bound(period_starts, first) - period_starts.begin();
        for (Rational time = first; time <= last; time += 1, ++period) {
            if (period == std::ssize(periods)) {
                periods.emplace_back();
                period_starts.push_back(time);
            }
            poll();
            const Stretch stretch{time == first ? moments.at(piece.start - time) : moments.zero(),
                                  time == last ? moments.at(piece.end - time) : moments.one()};
            periods[period].push_back({piece.machine, piece.job, stretch});
        }
    }
    for (std::vector<Use>& uses : periods) {
        poll(std::ssize(uses));
        std::ranges::sort(uses, {}, [](const Use& use) { return std::tie(use.machine, use.stretch.from); });
    }
    return periods;
}

} // namespace

PeriodGrid period_grid(const Schedule& parallel, int jobs, int machines, Moments& moments, const Poll& poll) {
    PeriodGrid grid;
    int period = 0;
    int room = 0; // The machines that the last bin has not used.
    const auto add = [&](int job, Stretch stretch) {
        if (!stretch.empty()) {
            grid.fragments.push_back({stretch, job, period, grid.bins - 1});
        }
    };
    const auto fill_bin = [&] {
        for (; room > 0; --room) {
            add(jobs, {moments.zero(), moments.one()});
        }
    };
    for (const std::vector<Use>& uses : uses_by_period(parallel, moments, grid.period_starts, poll)) {
        poll(std::ssize(uses));
        const auto begins_machine = [&](std::size_t i) {
            return i == 0 || i == uses.size() || uses[i].machine != uses[i - 1].machine;
        };
        int used = 0;
        for (std::size_t i = 0; i < uses.size(); ++i) {
            used += begins_machine(i) ? 1 : 0;
        }
        assert(used >= 1 && used <= machines);
        if (used > room) {
            fill_bin();
            room = machines;
            ++grid.bins;
        }
        room -= used;
        for (std::size_t i = 0; i < uses.size(); ++i) {
            add(jobs, {begins_machine(i) ? moments.zero() : uses[i - 1].stretch.to, uses[i].stretch.from});
            add(uses[i].job, uses[i].stretch);
            if (begins_machine(i + 1)) {
                add(jobs, {uses[i].stretch.to, moments.one()});
            }
        }
        ++period;
    }
    fill_bin();
    return grid;
}

} // namespace unitshop::detail
