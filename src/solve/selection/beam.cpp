// Up to a constant, a set costs the reduced costs of its members plus, for each load rule, the multiplier times the
// slack that it leaves. That sum grows little along a good set, so it compares partial sets well. Only the candidates
// whose reduced cost is nearest to zero are in doubt; the others stay as the relaxation has them.
//
// The sum cannot see that a partial set will fit a coming rule badly. So only the best set is kept among those that
// have the same size and the same load at the next rule with a multiplier, which keeps the beam varied. Where many
// rules have one, the later loads matter as much, and only sets that agree in all of them are merged.

#include "solve/selection/beam.hpp"

#include "solve/selection/tuning.hpp"

#include <cmath>
#include <limits>
#include <numeric>

namespace unitshop::detail::selection {
namespace {

/// The sets of doubtful candidates that are kept, at the moment when the load rules before `time_` are settled.
class PartialSets {
public:
    /// `slack` is by time, with the candidates that are not in doubt.
    PartialSets(int machines, std::vector<double> slack, std::span<const double> multipliers, bool compares_all_loads)
        : m_(machines), compares_all_loads_(compares_all_loads), multipliers_(multipliers), slack_(std::move(slack)),
          loads_(machines) {
        slack_.resize(slack_.size() + (2 * static_cast<std::size_t>(m_)), std::numeric_limits<double>::infinity());
        least_slack_from_ = slack_;
        std::partial_sum(slack_.rbegin(), slack_.rend(), least_slack_from_.rbegin(),
                         [](double a, double b) { return std::min(a, b); });
    }

    /// Charges each set for the slack that it leaves in the load rules before `time`.
    void advance_to(int time) {
        assert(time >= time_);
        for (int t = time_; t < time; ++t) {
            for (std::size_t set = 0; multipliers_[t] > 0 && set < sets_.size(); ++set) {
                sets_[set].score += multipliers_[t] * (slack_[t] - static_cast<double>(load(set, t)));
            }
        }
        time_ = time;
    }

    /// Tries each set with and without a candidate whose first load rule is the present one, and keeps `width` sets.
    void branch(int candidate, double surplus, int width) {
        int priced = time_;
        while (priced < time_ + m_ - 1 && (priced >= std::ssize(multipliers_) || multipliers_[priced] <= 0)) {
            ++priced;
        }
        const int first = compares_all_loads_ ? time_ : priced;
        const int last = compares_all_loads_ ? time_ + m_ - 1 : priced;
        const auto loads_of = [&](std::size_t set, bool adds) {
            std::uint64_t hash = 0; // A collision only loses a set.
            for (int time = first; time <= last; ++time) {
                hash = (hash * 1'000'003) + load(set, time) + (adds ? time - time_ + 1 : 0);
            }
            return hash;
        };
        std::vector<Option> options;
        for (std::size_t set = 0; set < sets_.size(); ++set) {
            const auto [score, size, trail] = sets_[set];
            options.push_back({size, loads_of(set, false), score, set, false});
            if (fits(set)) {
                options.push_back({size + 1, loads_of(set, true), score + surplus, set, true});
            }
        }
        std::ranges::sort(options);
        const auto repeats =
            std::ranges::unique(options, {}, [](const Option& o) { return std::pair(o.size, o.loads); });
        options.erase(repeats.begin(), repeats.end());
        if (std::ssize(options) > width) {
            std::ranges::nth_element(options, options.begin() + width, {}, &Option::score);
            options.resize(width);
        }
        keep(options, candidate);
    }

    void add_best_to(Chosen& chosen) const {
        for (int step = std::ranges::min(sets_, {}, &Set::score).trail; step >= 0; step = steps_[step].before) {
            chosen[steps_[step].candidate] = 1;
        }
    }

private:
    struct Set {
        double score = 0;
        std::int64_t size = 0;
        int trail = -1; // Its last step.
    };
    struct Step {
        int candidate;
        int before;
    };
    struct Option {
        std::int64_t size;
        std::uint64_t loads;
        double score;
        std::size_t set;
        bool adds;
        friend auto operator<=>(const Option&, const Option&) = default;
    };

    [[nodiscard]] std::int64_t load(std::size_t set, int time) const {
        return time < first_stored_ + m_ ? loads_[(set * m_) + time - first_stored_] : sets_[set].size * m_;
    }
    [[nodiscard]] bool fits(std::size_t set) const {
        bool does_fit = least_slack_from_[time_ + m_] >= static_cast<double>((sets_[set].size + 1) * m_);
        for (int step = 0; does_fit && step < m_; ++step) {
            does_fit = slack_[time_ + step] >= static_cast<double>(load(set, time_ + step) + step + 1);
        }
        return does_fit;
    }
    void keep(std::span<const Option> options, int candidate) {
        std::vector<Set> sets;
        std::vector<std::int64_t> loads;
        loads.reserve(options.size() * m_);
        for (const Option& option : options) {
            sets.push_back({.score = option.score, .size = option.size, .trail = sets_[option.set].trail});
            if (option.adds) {
                steps_.push_back({candidate, std::exchange(sets.back().trail, static_cast<int>(steps_.size()))});
            }
            for (int step = 0; step < m_; ++step) {
                loads.push_back(load(option.set, time_ + step) + (option.adds ? step + 1 : 0));
            }
        }
        sets_ = std::move(sets);
        loads_ = std::move(loads);
        first_stored_ = time_;
    }

    int m_;
    bool compares_all_loads_;
    std::span<const double> multipliers_;
    std::vector<double> slack_;
    std::vector<double> least_slack_from_;
    int time_ = 0;
    std::vector<Set> sets_{Set()};
    int first_stored_ = 0;
    std::vector<std::int64_t> loads_; // For each set, at m times from first_stored_. After them, a member adds m.
    std::vector<Step> steps_;
};

} // namespace

Beam::Beam(const Candidates& candidates, const BoxedSimplex& program)
    : candidates_(&candidates), rows_(static_cast<int>(program.rows().size())),
      multipliers_(candidates.instance().jobs.size()) {
    for (int k = 0; k < candidates.size(); ++k) {
        whole_.push_back(program.values()[k] > 1 - tuning::near_integer ? 1 : 0);
        surplus_.push_back(program.reduced_costs()[k]);
    }
    for (int row = 0; row < std::ssize(program.rows()); ++row) {
        multipliers_[program.rows()[row].time] = program.reduced_costs()[candidates.size() + row];
    }
}

std::optional<Chosen> Beam::search(int width, const Budget& budget) const {
    const Instance& instance = candidates_->instance();
    std::vector<int> doubtful(whole_.size());
    std::iota(doubtful.begin(), doubtful.end(), 0);
    std::ranges::stable_sort(doubtful, {}, [&](int k) { return std::abs(surplus_[k]); });
    const bool has_many_rows = rows_ >= tuning::many_rows;
    const int most = std::max(width * tuning::doubtful_per_set, has_many_rows ? rows_ * tuning::doubtful_per_row : 0);
    doubtful.resize(std::min<std::size_t>(doubtful.size(), most));
    std::ranges::sort(doubtful);
    Chosen chosen = whole_;
    for (const int k : doubtful) {
        chosen[k] = 0;
    }

    PartialSets sets(instance.machines, candidates_->slack(chosen), multipliers_, has_many_rows);
    for (const int k : doubtful) {
        if (budget.expired()) {
            return std::nullopt;
        }
        sets.advance_to((*candidates_)[k].due - instance.machines + 1);
        sets.branch(k, surplus_[k], width);
    }
    sets.advance_to(instance.job_count());
    sets.add_best_to(chosen);
    return std::ranges::min(candidates_->slack(chosen)) < 0 ? std::nullopt : std::optional(std::move(chosen));
}

} // namespace unitshop::detail::selection
