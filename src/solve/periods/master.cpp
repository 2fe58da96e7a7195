// The linear program over periods, by column generation.
//
// A column is one way to run one job: m open slots, or the horizon alone for a job that waits until there is room.
// There are three kinds of rows:
//
//   job j     its columns add up to 1
//   slot t    the columns that use t, plus its idle machines, add up to m
//   count t   N(t) is N of the count before, plus the columns that complete since; a split bounds N(t)
//
// A slot has a row only once a column uses it. The duals of the slot rows are the prices, and those of the count rows
// give `most` and `least`. The best column of a job under them is its choice in evaluate().
//
// The program is *centred* on exact prices, for the reason in search/gap_scale.hpp: a column costs what it pays there
// beyond its job's cheapest, and an idle machine costs its slot's price. Much dearer columns are capped, and a job or a
// count may also be bought at the cap, so the program always has a solution. Both only relax it.
//
// Each column has an upper bound that no solution reaches. So any basis can be made dual feasible, and the dual method
// can go on from it after any change.

#include "solve/periods/master.hpp"

#include "solve/periods/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace unitshop::detail {

using namespace period_tuning;

namespace {

using Entries = std::vector<LinearProgram::Entry>;

/// Whether the cost of `job` rises and then soon stops, as a late job's does. It can then wait until all others are
/// done.
bool can_wait(const SlotCosts& costs, int job) {
    const Calendar& calendar = costs.calendar();
    if (calendar.last_open(job) != calendar.horizon()) {
        return false;
    }
    const Rational soon = costs(job, costs.earliest(job) + calendar.jobs() + calendar.machines());
    return soon > 0 && soon == costs(job, calendar.horizon());
}

} // namespace

Master::Master(const SlotCosts& costs, const Placement& schedule, const Prices& prices, const Rational& gap,
               const Budget& budget)
    : costs_(&costs), program_(budget), jobs_(costs.calendar().jobs()), case_(costs) {
    const Calendar& calendar = costs.calendar();
    std::set<Slot> busy;
    bool is_flat = false;
    for (int job = 0; job < calendar.jobs(); ++job) {
        program_.add_column(most_cost * scaled_gap, 0, 2, Entries{{program_.add_row(1, 1), 1}});
        is_flat = is_flat || can_wait(costs, job);
        busy.insert(schedule.slots_of(job).begin(), schedule.slots_of(job).end());
    }
    // Where costs stop rising, as for late jobs, single counts say little, and fewer rows make the program quicker.
    const int stride = is_flat ? calendar.machines() : 1;
    for (std::size_t later = busy.size(); const Slot slot : busy) {
        if (--later % stride == 0) {
            counts_.push_back({.slot = slot, .row = program_.add_row(0, 0), .count = 0, .charge = 0});
        }
    }
    for (CountRow& row : counts_) {
        Entries entries{{row.row, -1}};
        if (&row != &counts_.back()) {
            entries.push_back({row.row + 1, 1});
        }
        row.count = program_.add_column(0, -1, calendar.jobs() + 1, entries);
        program_.add_column(most_cost * scaled_gap, 0, calendar.jobs() + 2, Entries{{row.row, 1}});
    }
    centre(prices, gap);
    program_.expect_short_solves();
    for (int job = 0; job < calendar.jobs() && !budget.expired(); ++job) {
        add(job, {schedule.slots_of(job).begin(), schedule.slots_of(job).end()});
        add_near(job, prices.completion[job]);
        if (can_wait(costs, job)) {
            add(job, {calendar.horizon()});
        }
    }
}

/// Adds the columns that are cheapest at the centre, of those that complete near `middle`.
void Master::add_near(int job, Slot middle) {
    const Calendar& calendar = costs_->calendar();
    const int reach = seed_reach * calendar.machines();
    std::vector<std::pair<double, std::vector<Slot>>> near;
    for (std::optional<Slot> slot = calendar.next_open(job, std::max(middle - reach, costs_->earliest(job)) - 1);
         slot && *slot - middle <= reach; slot = calendar.next_open(job, *slot)) {
        std::vector<Slot> slots = cheapest_slots(centre_, calendar, job, *slot);
        near.emplace_back(cost_of(job, slots), std::move(slots));
        std::ranges::sort(near);
        near.resize(std::min(near.size(), seed_columns));
    }
    for (auto& [cost, slots] : near) {
        if (cost < scaled_gap) {
            add(job, std::move(slots));
        }
    }
}

double Master::capped(const Rational& amount) const {
    return std::clamp(scale_.share(amount), -most_cost, most_cost) * scaled_gap;
}

const Master::CountRow* Master::count_row(Slot completion) const {
    const auto row = std::ranges::lower_bound(counts_, completion, {}, &CountRow::slot);
    return row == counts_.end() ? nullptr : &*row;
}

double Master::cost_of(int job, std::span<const Slot> slots) const {
    assert(std::ranges::is_sorted(slots));
    const CountRow* counted = count_row(slots.back());
    Rational excess = (*costs_)(job, slots.back()) + (counted != nullptr ? counted->charge : 0) - jobs_[job].paid;
    for (const Slot slot : slots) {
        excess += value_at(centre_.prices, slot);
    }
    return capped(excess);
}

const Master::SlotRow& Master::slot_row(Slot slot) {
    const auto [entry, is_new] = slots_.try_emplace(slot);
    if (is_new) {
        const int m = costs_->calendar().machines();
        entry->second.row = program_.add_row(m, m);
        entry->second.idle = program_.add_column(0, 0, m + 1, Entries{{entry->second.row, 1}});
    }
    return entry->second;
}

bool Master::add(int job, std::vector<Slot> slots) {
    const auto [kept, is_new] = jobs_[job].known.insert(std::move(slots));
    if (!is_new) {
        return false;
    }
    Entries entries{{job, 1}};
    for (const Slot slot : *kept) {
        if (slot != costs_->calendar().horizon()) {
            entries.push_back({slot_row(slot).row, 1});
        }
    }
    if (const CountRow* counted = count_row(kept->back())) {
        entries.push_back({counted->row, 1});
    }
    entries_ += entries.size();
    jobs_[job].columns.push_back({.index = program_.add_column(cost_of(job, *kept), 0, 2, entries), .slots = *kept});
    return true;
}

void Master::centre(const Prices& prices, const Rational& gap) {
    centre_ = prices.leaf;
    centre_value_ = prices.bound;
    offset_ = 0;
    scale_ = GapScale(gap);
    for (const auto& [slot, price] : centre_.prices) {
        slot_row(slot);
    }
    for (const auto& [slot, row] : slots_) {
        program_.set_cost(row.idle, capped(value_at(centre_.prices, slot)));
    }
    Rational charge;
    for (CountRow& row : std::views::reverse(counts_)) {
        const Rational multiplier = value_at(centre_.most, row.slot) - value_at(centre_.least, row.slot);
        row.charge = charge += multiplier;
        program_.set_cost(row.count, -capped(multiplier));
        if (!multiplier.is_zero()) {
            const SlotCase::Counts& range = case_.counts.at(row.slot);
            offset_ += capped(multiplier) * (multiplier > 0 ? range.most : range.least);
        }
    }
    for (int job = 0; job < std::ssize(jobs_); ++job) {
        jobs_[job].paid = prices.paid[job];
        for (const Column& column : jobs_[job].columns) {
            program_.set_cost(column.index, cost_of(job, column.slots));
        }
    }
}

void Master::set_times(int job, SlotRange from, SlotRange to) {
    for (const Column& column : jobs_[job].columns) {
        if (const bool is_allowed = to.contains(column.slots.back());
            is_allowed != from.contains(column.slots.back())) {
            program_.set_column_bounds(column.index, 0, is_allowed ? 2 : 0);
        }
    }
}

/// Bounds that no split has set lie just outside 0 … n, so that they never take a multiplier.
void Master::set_counts(Slot slot, SlotCase::Counts range) {
    assert(count_row(slot) != nullptr && count_row(slot)->slot == slot); // Only counted slots are split.
    const int n = costs_->calendar().jobs();
    program_.set_column_bounds(count_row(slot)->count, range.least == 0 ? -1 : range.least,
                               range.most == n ? n + 1 : range.most);
}

void Master::set_case(const SlotCase& within) {
    for (int job = 0; job < std::ssize(jobs_); ++job) {
        if (case_.times[job] != within.times[job]) {
            set_times(job, case_.times[job], within.times[job]);
        }
    }
    for (const auto& [slot, range] : case_.counts) {
        if (!within.counts.contains(slot)) {
            set_counts(slot, within.counts_by(slot));
        }
    }
    for (const auto& [slot, range] : within.counts) {
        set_counts(slot, range);
    }
    case_ = within;
}

bool Master::solve() {
    const auto pivots =
        std::min<std::int64_t>(std::int64_t{pivots_per_row} * program_.rows(), std::numeric_limits<int>::max());
    return program_.solve(static_cast<int>(pivots)) == LinearProgram::Outcome::optimal;
}

Rational Master::value() const {
    return centre_value_ + scale_.amount((program_.objective() + offset_) / scaled_gap);
}

SlotLeaf Master::leaf() const {
    const std::span<const double> duals = program_.duals();
    const auto corrected = [&](const Rational& centre, double correction) {
        Rational value = centre + scale_.amount(correction / scaled_gap);
        return std::abs(scale_.share(value)) < negligible ? 0 : value;
    };
    SlotLeaf leaf;
    for (const auto& [slot, row] : slots_) {
        if (Rational price = corrected(value_at(centre_.prices, slot), -duals[row.row]); price > 0) {
            leaf.prices.push_back({.slot = slot, .value = std::move(price)});
        }
    }
    for (const auto& [slot, range] : case_.counts) {
        const CountRow* row = count_row(slot);
        const double next = row == &counts_.back() ? 0 : duals[row->row + 1];
        const Rational value =
            corrected(value_at(centre_.most, slot) - value_at(centre_.least, slot), next - duals[row->row]);
        if (!value.is_zero()) {
            (value > 0 ? leaf.most : leaf.least).push_back({.slot = slot, .value = abs(value)});
        }
    }
    return leaf;
}

Master::Fractions Master::fractions() const {
    const std::span<const double> values = program_.values();
    Fractions fractions;
    // Whatever Clp says, the result lies within the case, so a split of it leaves neither side empty.
    for (int job = 0; job < std::ssize(jobs_); ++job) {
        std::vector<Share>& shares = fractions.jobs.emplace_back();
        for (const Column& column : jobs_[job].columns) {
            if (values[column.index] > integer_tolerance && case_.times[job].contains(column.slots.back())) {
                shares.push_back({.slot = column.slots.back(), .part = values[column.index]});
            }
        }
        std::ranges::sort(shares, {}, &Share::slot);
    }
    for (const CountRow& row : counts_) {
        const auto [least, most] = case_.counts_by(row.slot);
        fractions.counts.push_back({.slot = row.slot, .part = std::clamp<double>(values[row.count], least, most)});
    }
    return fractions;
}

int Master::add_choices(const Prices& prices) {
    const std::vector<double> duals(program_.duals().begin(), program_.duals().begin() + std::ssize(jobs_));
    int added = 0;
    for (int job = 0; job < std::ssize(jobs_); ++job) {
        if (scale_.share(prices.paid[job] - jobs_[job].paid) - (duals[job] / scaled_gap) < -least_saving) {
            added += add(job, cheapest_slots(prices.leaf, costs_->calendar(), job, prices.completion[job])) ? 1 : 0;
        }
    }
    return added;
}

Rational Master::try_side(const SlotSplit& split, bool second, const LinearProgram::Basis& basis) {
    const SlotCase whole = case_;
    SlotCase side = case_;
    side.narrow(split, second, costs_->calendar());
    set_case(side);
    program_.set_basis(basis);
    program_.solve(trial_pivots);
    Rational reached = value();
    set_case(whole);
    return reached;
}

std::size_t Master::first_bytes(const Calendar& calendar) {
    return (seed_columns + 1) * calendar.jobs() * (calendar.machines() + 2) * bytes_per_entry;
}

std::size_t Master::bytes() const {
    return entries_ * bytes_per_entry;
}

} // namespace unitshop::detail
