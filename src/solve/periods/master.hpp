#pragma once

#include "solve/periods/prices.hpp"
#include "solve/search/elimination.hpp"
#include "solve/search/gap_scale.hpp"
#include "solve/search/linear_program.hpp"

#include <set>

namespace unitshop::detail {

/// The linear program whose duals are the best prices for a case. It only suggests: evaluate() gives the bound.
class Master {
public:
    /// How much of a job completes in one of its levels, and where that part of it runs.
    struct Level {
        Slot end{};
        RelaxedVariable variable{};
        std::map<Slot, double> work{};
    };
    /// Its prices are shares of the gap.
    struct Solution {
        std::vector<std::vector<Level>> jobs;       ///< In order: the levels in the case that have a column.
        std::vector<std::pair<int, double>> counts; ///< The value of each count that is not a cut.
        std::vector<std::pair<int, double>> cuts;   ///< The price of each cut.
        std::map<Slot, double> prices;
    };

    /// Starts with the columns of `schedule`, and those that `prices`, which are the root's, make nearly the cheapest.
    /// It adds the counts of the jobs that are complete by its busy slots to `counts`, and refers to that.
    Master(const SlotCosts& costs, Counts& counts, const Placement& schedule, const Prices& prices, const Rational& gap,
           const Budget& budget);

    /// At the root, after a solve: drops the columns and cuts that were idle in the last `patience` calls, but for the
    /// cuts that `kept` prices. After this or the next, it must be centred again.
    void drop_idle(const SlotLeaf& kept, int patience);
    void add_cuts(std::span<const int> cuts);

    /// States the costs relative to `prices`, which are for the present case, with a precision that suits `gap`.
    void centre(const Prices& prices, const Rational& gap);
    /// The gap for which it was last centred.
    [[nodiscard]] const Rational& gap() const { return scale_.gap(); }
    void set_case(const SlotCase& within);
    [[nodiscard]] LinearProgram::Basis basis() const { return program_.basis(); }
    void set_basis(const LinearProgram::Basis& basis) { program_.set_basis(basis); }

    /// Whether it found an optimum. The next four describe it.
    [[nodiscard]] bool solve();
    [[nodiscard]] Rational value() const;
    [[nodiscard]] SlotLeaf leaf() const;
    [[nodiscard]] Solution solution() const;
    /// Adds each job's choice under `prices`, if that would lower the last optimum. Returns how many it added.
    int add_choices(const Prices& prices);

    /// The value on one side of a split, with the columns that it has and a few pivots from `basis`.
    [[nodiscard]] Rational try_side(const SlotSplit& split, bool second, const LinearProgram::Basis& basis);

    [[nodiscard]] std::int64_t pivots() const { return program_.pivots(); }
    /// Its memory at the start and now, roughly.
    [[nodiscard]] static std::size_t first_bytes(const Calendar& calendar);
    [[nodiscard]] std::size_t bytes() const;

private:
    /// One way to run a job.
    struct Column {
        int index = 0;
        const std::vector<Slot>* slots = nullptr; // In `known`.
        Slot level{};
        int idle_rounds = 0;
    };
    struct JobRow {
        std::set<std::vector<Slot>> known;
        std::vector<Column> columns;
        Rational paid; // At the centre.
        Slot home{};   // Its choice there.
    };
    struct SlotRow {
        int row = 0;
        int idle = 0; // The column for its idle machines.
    };
    struct CountRow {
        int count = 0;
        int row = 0;
        int value = 0; // The column for the count, less `base`. The next one buys a unit of it.
        Slot slot{};   // Unless it is a cut.
        // For a cut: each job's share at its home, which is left out to keep the row sparse, and the sum of those.
        std::vector<int> bases{};
        int base = 0;
        int idle_rounds = 0;
    };

    [[nodiscard]] double capped(const Rational& amount) const;
    [[nodiscard]] double cost_of(int job, std::span<const Slot> slots) const;
    [[nodiscard]] std::span<const CountRow> cut_rows() const { return std::span(counts_).subspan(chain_); }
    void add_counts(Counts& counts, const Placement& schedule, const Budget& budget);
    void drop_idle_columns(JobRow& job, int patience, const LinearProgram::Basis& basis, std::vector<int>& dropped);
    const SlotRow& slot_row(Slot slot);
    bool add(int job, std::vector<Slot> slots);
    void add_near(int job, Slot middle);
    void set_times(int job, SlotRange from, SlotRange to);
    void set_range(int count, SlotCase::CountRange range);

    const SlotCosts* costs_;
    LinearProgram program_;
    std::vector<JobRow> jobs_; // Job j has row j.
    std::map<Slot, SlotRow> slots_;
    std::vector<CountRow> counts_; // In order of their numbers: first the chain of plain counts, then the cuts.
    std::size_t chain_ = 0;
    SlotCase case_;
    SlotLeaf centre_;
    Charges charges_;       // Its charges.
    Rational centre_value_; // Its bound, which the program calls −offset_.
    double offset_ = 0;
    GapScale scale_;
    std::size_t entries_ = 0;
};

} // namespace unitshop::detail
