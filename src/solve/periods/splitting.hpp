#pragma once

#include "solve/periods/master.hpp"
#include "solve/periods/tuning.hpp"

#include <array>

namespace unitshop::detail {

struct ChosenSplit {
    SlotSplit split;
    /// For each side, the share of the node's gap that it is expected to close.
    std::array<double, 2> gains{};
};

/// Chooses the splits of one search, and learns from those that it has tried.
class Splitting {
public:
    explicit Splitting(const SlotCosts& costs) : costs_(&costs) {}

    /// A split that cuts off the master's solution, which has these fractions and this bound. Nothing if every job has
    /// one cost in it, and every count is whole.
    [[nodiscard]] std::optional<ChosenSplit> choose(Master& master, const Master::Fractions& fractions,
                                                    const Rational& bound, const Rational& gap, const Budget& budget);
    /// Notes that a node with this bound and gap was split, and later the bound that one of its children reached.
    void expect(int first_child, const ChosenSplit& choice, const Rational& bound, const Rational& gap);
    void observe(int node, const Rational& bound);

private:
    /// The gains that splits were expected to bring, and the part of them that they brought.
    struct Record {
        double promised = period_tuning::first_credit;
        double delivered = period_tuning::first_credit;
    };
    struct Promise {
        Record* record;
        double gain;
        Rational bound;
        Rational gap;
    };
    /// What the two sides gained for each unit that they moved the solution, summed over the trials.
    struct History {
        std::array<double, 2> gains{};
        int trials = 0;
    };
    struct Candidate {
        ChosenSplit choice;
        std::array<double, 2> moves{};
    };

    [[nodiscard]] double merit(const ChosenSplit& choice) const;
    [[nodiscard]] std::vector<Candidate> candidates(const Master::Fractions& fractions) const;

    const SlotCosts* costs_;
    std::optional<FloatScale> scale_;                // The first gap, in which the history is kept.
    std::map<std::pair<int, int>, History> history_; // By job, or −1 for a count, and slot.
    std::array<History, 2> overall_;                 // For counts, and for jobs.
    std::array<std::array<Record, 2>, 2> records_;   // Likewise, and then by side.
    std::map<int, Promise> promises_;                // By node, until it is first bounded.
};

} // namespace unitshop::detail
