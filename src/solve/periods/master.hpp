#pragma once

#include "solve/periods/prices.hpp"
#include "solve/search/gap_scale.hpp"
#include "solve/search/linear_program.hpp"

#include <set>

namespace unitshop::detail {

/// The linear program whose duals are the best prices for a case. It only suggests: evaluate() gives the bound.
class Master {
public:
    /// The share of a job that completes in a slot.
    struct Share {
        Slot slot{};
        double part = 0;
    };
    struct Fractions {
        std::vector<std::vector<Share>> jobs; ///< In the order of slots.
        std::vector<Share> counts;            ///< How many jobs are complete by each slot that can be counted.
    };

    /// Starts with the columns of `schedule`, and those that `prices`, which are the root's, make nearly the cheapest.
    /// Its busy slots are the ones that can be counted.
    Master(const SlotCosts& costs, const Placement& schedule, const Prices& prices, const Rational& gap,
           const Budget& budget);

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
    [[nodiscard]] Fractions fractions() const;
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
        std::span<const Slot> slots;
    };
    struct JobRow {
        std::set<std::vector<Slot>> known;
        std::vector<Column> columns;
        Rational paid; // At the centre.
    };
    struct SlotRow {
        int row = 0;
        int idle = 0; // The column for its idle machines.
    };
    struct CountRow {
        Slot slot{};
        int row = 0;
        int count = 0;   // The column for the jobs that are complete by it.
        Rational charge; // At the centre, for completing after the row before and by this one.
    };

    [[nodiscard]] double capped(const Rational& amount) const;
    [[nodiscard]] double cost_of(int job, std::span<const Slot> slots) const;
    [[nodiscard]] const CountRow* count_row(Slot completion) const;
    const SlotRow& slot_row(Slot slot);
    bool add(int job, std::vector<Slot> slots);
    void add_near(int job, Slot middle);
    void set_times(int job, SlotRange from, SlotRange to);
    void set_counts(Slot slot, SlotCase::Counts range);

    const SlotCosts* costs_;
    LinearProgram program_;
    std::vector<JobRow> jobs_; // Job j has row j.
    std::map<Slot, SlotRow> slots_;
    std::vector<CountRow> counts_;
    SlotCase case_;
    SlotLeaf centre_;
    Rational centre_value_; // Its bound, which the program calls −offset_.
    double offset_ = 0;
    GapScale scale_;
    std::size_t entries_ = 0;
};

} // namespace unitshop::detail
