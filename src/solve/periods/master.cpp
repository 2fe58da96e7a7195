// The linear program over periods, by column generation.
//
// A column is one way to run one job: m open slots, or the horizon alone for a job that waits until there is room.
// There are four kinds of rows:
//
//   job j     its columns add up to 1
//   slot t    the columns that use t, plus its idle machines, add up to m
//   count t   N(t) is N of the count before, plus the columns whose level has ended since; a split bounds N(t)
//   cut       the shares of the columns add up to a count, which the cut bounds
//
// A slot has a row only once a column uses it. The duals of the slot rows are the prices, and those of the last two
// kinds give `most` and `least`. The best column of a job under them is its choice in evaluate().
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
    return (soon > 0 || calendar.limits_waiting()) && soon == costs(job, calendar.horizon());
}

} // namespace

Master::Master(const SlotCosts& costs, Counts& counts, const Placement& schedule, const Prices& prices,
               const Rational& gap, const Budget& budget)
    : costs_(&costs), program_(budget), jobs_(costs.calendar().jobs()), case_(costs, counts) {
    const Calendar& calendar = costs.calendar();
    for (int job = 0; job < calendar.jobs(); ++job) {
        program_.add_column(most_cost * scaled_gap, 0, 2, Entries{{program_.add_row(1, 1), 1}});
    }
    add_counts(counts, schedule, budget);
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

/// A slot is counted if some job's cost rises after it. So is the last before the horizon, for all the jobs on time.
void Master::add_counts(Counts& counts, const Placement& schedule, const Budget& budget) {
    const Calendar& calendar = costs_->calendar();
    const auto jobs = std::views::iota(0, calendar.jobs());
    std::set<Slot> counted;
    for (const int job : jobs) {
        counted.insert(schedule.slots_of(job).begin(), schedule.slots_of(job).end());
    }
    std::erase_if(counted, [&](Slot slot) {
        return budget.expired() || slot >= calendar.horizon() || std::ranges::none_of(jobs, [&](int job) {
                   return slot >= costs_->earliest(job) &&
                          (calendar.limits_waiting() ? costs_->last_at_same_cost(job, slot) == slot
                                                     : (*costs_)(job, slot) < (*costs_)(job, slot + 1));
               });
    });
    counted.insert(calendar.horizon() - 1);
    for (const Slot slot : counted) {
        counts_.push_back({.count = counts.add_complete_by(slot), .row = program_.add_row(0, 0), .slot = slot});
    }
    chain_ = counts_.size();
    for (CountRow& row : counts_) {
        Entries entries{{row.row, -1}};
        if (&row != &counts_.back()) {
            entries.push_back({row.row + 1, 1});
        }
        row.value = program_.add_column(0, -1, calendar.jobs() + 1, entries);
        program_.add_column(most_cost * scaled_gap, 0, calendar.jobs() + 2, Entries{{row.row, 1}});
    }
}

/// A column is idle if it is dear, or if it is unused and another of its level is no dearer. Where costs are flat,
/// there are thousands of those.
void Master::drop_idle_columns(JobRow& job, int patience, const LinearProgram::Basis& basis,
                               std::vector<int>& dropped) {
    const std::span<const double> reduced_costs = program_.reduced_costs();
    std::map<Slot, int> cheapest; // By level.
    for (const Column& column : job.columns) {
        int& index = cheapest.try_emplace(column.level, column.index).first->second;
        index = reduced_costs[column.index] <= reduced_costs[index] ? column.index : index;
    }
    for (Column& column : job.columns) {
        const bool is_idle =
            basis.columns[column.index] == LinearProgram::Basis::at_lower_bound &&
            (reduced_costs[column.index] > idle_cost * scaled_gap || cheapest[column.level] != column.index);
        column.idle_rounds = is_idle ? column.idle_rounds + 1 : 0;
        if (column.idle_rounds >= patience) {
            dropped.push_back(column.index);
            entries_ -= column.slots->size();
            job.known.erase(job.known.find(*column.slots));
        }
    }
    std::erase_if(job.columns, [&](const Column& column) { return column.idle_rounds >= patience; });
}

void Master::drop_idle(const SlotLeaf& kept, int patience) {
    assert(case_.ranges.empty());
    const std::span<const double> values = program_.values();
    const LinearProgram::Basis basis = program_.basis();
    std::vector<int> rows;
    std::vector<int> columns;
    for (JobRow& job : jobs_) {
        drop_idle_columns(job, patience, basis, columns);
    }
    for (CountRow& cut : std::span(counts_).subspan(chain_)) {
        const bool is_idle = multiplier_of(kept, cut.count).is_zero() && values[cut.value + 1] < integer_tolerance &&
                             (basis.columns[cut.value] == LinearProgram::Basis::basic ||
                              basis.rows[cut.row] == LinearProgram::Basis::basic);
        cut.idle_rounds = is_idle ? cut.idle_rounds + 1 : 0;
        if (cut.idle_rounds >= patience) {
            rows.push_back(cut.row);
            columns.insert(columns.end(), {cut.value, cut.value + 1});
        }
    }
    std::erase_if(counts_, [&](const CountRow& cut) { return cut.idle_rounds >= patience; });

    std::ranges::sort(columns);
    program_.remove(rows, columns);
    const auto move_up = [](int& index, const std::vector<int>& removed) {
        index -= static_cast<int>(std::ranges::lower_bound(removed, index) - removed.begin());
    };
    for (JobRow& job : jobs_) {
        std::ranges::for_each(job.columns, [&](Column& column) { move_up(column.index, columns); });
    }
    for (auto& [slot, row] : slots_) {
        move_up(row.row, rows);
        move_up(row.idle, columns);
    }
    for (CountRow& row : counts_) {
        move_up(row.row, rows);
        move_up(row.value, columns);
    }
}

void Master::add_cuts(std::span<const int> cuts) {
    for (const int count : cuts) {
        const std::span<const SlotTerm> terms = case_.counts->terms(count);
        CountRow cut{.count = count};
        std::vector<int> columns;
        std::vector<double> entries;
        for (int job = 0; job < std::ssize(jobs_); ++job) {
            const std::span<const SlotTerm> own = std::ranges::equal_range(terms, job, {}, &SlotTerm::job);
            cut.base += cut.bases.emplace_back(share_of(own, job, jobs_[job].home));
            for (const Column& column : jobs_[job].columns) {
                if (const int entry = share_of(own, job, column.level) - cut.bases.back(); entry != 0) {
                    columns.push_back(column.index);
                    entries.push_back(entry);
                }
            }
        }
        cut.row = program_.add_row(0, 0, columns, entries);
        cut.value = program_.add_column(0, -1 - cut.base, case_.counts->most(count) - cut.base, Entries{{cut.row, -1}});
        program_.add_column(most_cost * scaled_gap, 0, cut.base + 1, Entries{{cut.row, -1}});
        counts_.push_back(std::move(cut));
    }
}

/// Adds the columns that are cheapest at the centre, of those that complete near `middle`.
void Master::add_near(int job, Slot middle) {
    const Calendar& calendar = costs_->calendar();
    const int reach = seed_reach * calendar.machines();
    std::vector<std::pair<double, std::vector<Slot>>> near;
    for (std::optional<Slot> slot = calendar.next_completion(job, std::max(middle - reach, costs_->earliest(job)) - 1);
         slot && *slot - middle <= reach; slot = calendar.next_completion(job, *slot)) {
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

double Master::cost_of(int job, std::span<const Slot> slots) const {
    assert(std::ranges::is_sorted(slots));
    Rational excess = (*costs_)(job, slots.back()) + charges_.at(job, slots.back()) - jobs_[job].paid;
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
    const Slot level = costs_->last_at_same_cost(job, kept->back());
    const std::span chain = std::span(counts_).first(chain_);
    if (const auto counted = std::ranges::lower_bound(chain, level, {}, &CountRow::slot); counted != chain.end()) {
        entries.push_back({counted->row, 1});
    }
    for (const CountRow& cut : cut_rows()) {
        if (const int entry = share_of(case_.counts->terms(cut.count), job, level) - cut.bases[job]; entry != 0) {
            entries.push_back({cut.row, static_cast<double>(entry)});
        }
    }
    entries_ += kept->size();
    jobs_[job].columns.push_back(
        {.index = program_.add_column(cost_of(job, *kept), 0, 2, entries), .slots = &*kept, .level = level});
    return true;
}

void Master::centre(const Prices& prices, const Rational& gap) {
    centre_ = prices.leaf;
    charges_ = Charges(centre_, case_);
    centre_value_ = prices.bound;
    offset_ = 0;
    scale_ = GapScale(gap);
    for (const auto& [slot, price] : centre_.prices) {
        slot_row(slot);
    }
    for (const auto& [slot, row] : slots_) {
        program_.set_cost(row.idle, capped(value_at(centre_.prices, slot)));
    }
    for (const CountRow& row : counts_) {
        const Rational multiplier = multiplier_of(centre_, row.count);
        const auto [least, most] = case_.range_of(row.count);
        program_.set_cost(row.value, -capped(multiplier));
        offset_ += capped(multiplier) * ((multiplier > 0 ? most : least) - row.base);
    }
    for (int job = 0; job < std::ssize(jobs_); ++job) {
        jobs_[job].paid = prices.paid[job];
        jobs_[job].home = prices.completion[job];
        for (const Column& column : jobs_[job].columns) {
            program_.set_cost(column.index, cost_of(job, *column.slots));
        }
    }
}

void Master::set_times(int job, SlotRange from, SlotRange to) {
    for (const Column& column : jobs_[job].columns) {
        if (const bool is_allowed = to.contains(column.slots->back());
            is_allowed != from.contains(column.slots->back())) {
            program_.set_column_bounds(column.index, 0, is_allowed ? 2 : 0);
        }
    }
}

/// Bounds that no split has set lie just outside 0 … n, so that they never take a multiplier.
void Master::set_range(int count, SlotCase::CountRange range) {
    assert(std::cmp_less(count, chain_) && counts_[count].count == count); // Cuts are not split.
    const int n = costs_->calendar().jobs();
    program_.set_column_bounds(counts_[count].value, range.least == 0 ? -1 : range.least,
                               range.most == n ? n + 1 : range.most);
}

void Master::set_case(const SlotCase& within) {
    for (int job = 0; job < std::ssize(jobs_); ++job) {
        if (case_.times[job] != within.times[job]) {
            set_times(job, case_.times[job], within.times[job]);
        }
    }
    for (const auto& [count, range] : case_.ranges) {
        if (!within.ranges.contains(count)) {
            set_range(count, within.range_of(count));
        }
    }
    for (const auto& [count, range] : within.ranges) {
        set_range(count, range);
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
    const auto add_multiplier = [&](int count, double correction) {
        if (const Rational value = corrected(multiplier_of(centre_, count), correction); !value.is_zero()) {
            (value > 0 ? leaf.most : leaf.least).push_back({.index = count, .value = abs(value)});
        }
    };
    for (const auto& [count, range] : case_.ranges) {
        const int row = counts_[count].row;
        add_multiplier(count, (std::cmp_less(count + 1, chain_) ? duals[row + 1] : 0) - duals[row]);
    }
    for (const CountRow& cut : cut_rows()) {
        add_multiplier(cut.count, -duals[cut.row]);
    }
    std::erase_if(leaf.least, [&](const Multiplier& each) { return std::cmp_greater_equal(each.index, chain_); });
    return leaf;
}

Master::Solution Master::solution() const {
    const std::span<const double> values = program_.values();
    const std::span<const double> reduced_costs = program_.reduced_costs();
    Solution solution;
    // Whatever Clp says, the result lies within the case, so a split of it leaves neither side empty.
    for (int job = 0; job < std::ssize(jobs_); ++job) {
        std::vector<Level>& levels = solution.jobs.emplace_back();
        for (const Column& column : jobs_[job].columns) {
            if (!case_.times[job].contains(column.slots->back())) {
                continue;
            }
            const double reduced_cost = reduced_costs[column.index] / scaled_gap;
            auto level = std::ranges::lower_bound(levels, column.level, {}, &Level::end);
            if (level == levels.end() || level->end != column.level) {
                level = levels.insert(level, {.end = column.level, .variable = {.reduced_cost = reduced_cost}});
            }
            level->variable.reduced_cost = std::min(level->variable.reduced_cost, reduced_cost);
            if (const double part = values[column.index]; part > integer_tolerance) {
                level->variable.value += part;
                std::ranges::for_each(*column.slots, [&](Slot slot) { level->work[slot] += part; });
                level->work.erase(costs_->calendar().horizon());
            }
        }
    }
    for (const CountRow& row : std::span(counts_).first(chain_)) {
        const auto [least, most] = case_.range_of(row.count);
        solution.counts.emplace_back(row.count, std::clamp<double>(values[row.value], least, most));
    }
    for (const CountRow& cut : cut_rows()) {
        solution.cuts.emplace_back(cut.count, -reduced_costs[cut.value] / scaled_gap);
    }
    for (const auto& [slot, row] : slots_) {
        solution.prices.emplace_hint(solution.prices.end(), slot, reduced_costs[row.idle] / scaled_gap);
    }
    return solution;
}

int Master::add_choices(const Prices& prices) {
    std::vector<double> duals(program_.duals().begin(), program_.duals().begin() + std::ssize(jobs_));
    for (const CountRow& cut : cut_rows()) { // What they would be if the row had the whole shares.
        const double dual = program_.duals()[cut.row];
        std::ranges::transform(duals, cut.bases, duals.begin(),
                               [&](double own, int base) { return own - (dual * base); });
    }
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
    return (entries_ + (cut_rows().size() * jobs_.size())) * bytes_per_entry;
}

} // namespace unitshop::detail
