// The enumerator for a limit on waiting. A machine may have to be idle then, so playing out the periods would take too
// long. It tries every completion time for each job in turn instead, and a matching says whether the jobs so far can
// share the periods that those times leave them.
//
// It relies on one fact. The other jobs fill at most n − 1 periods, so of n ways to run a job that share no period, one
// is always free. No job need complete later than its n-th such way.

#include "testkit/try_completions.hpp"

#include "testkit/play_periods.hpp"

#include <unitshop/testkit/enumerator.hpp>

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>

namespace unitshop::testkit {
namespace {

class CompletionTrials {
public:
    CompletionTrials(const Instance& instance, int wait)
        : instance_(instance), n_(instance.job_count()), m_(instance.machines), choices_(n_), order_(n_), chosen_(n_) {
        for (int job = 0; job < n_; ++job) {
            add_choices(job, m_ + std::int64_t{wait});
        }
        // The jobs with few choices, and then those to which they matter most, rule out the most.
        std::iota(order_.begin(), order_.end(), 0);
        std::ranges::stable_sort(order_, {}, [&](int job) {
            const std::vector<Choice>& own = choices_[job];
            const std::size_t count = instance.jobs[job].deadline ? own.size() : ends_.size() + 1;
            return std::pair(count, own.empty() ? 0 : own.front().cost - own.back().cost);
        });
    }

    std::optional<Schedule> cheapest() && {
        if (std::ranges::none_of(choices_, [](const std::vector<Choice>& own) { return own.empty(); })) {
            try_from(0, Holders(ends_.size()));
        }
        return best_cost_ ? std::optional(best_schedule()) : std::nullopt;
    }

private:
    struct Choice {
        Rational cost;
        std::vector<int> periods; ///< Those that the job may then use.
    };
    using Holders = std::vector<unsigned>; ///< By period, a bit for each job that runs in it.

    void add_choices(int job, std::int64_t stay) {
        std::vector<int> recent;
        std::int64_t last_way = 0; // The end of the last way that shares no period with those before.
        auto start = next_start(instance_, instance_.jobs[job], 0);
        for (int ways = 0; start && ways < n_; start = next_start(instance_, instance_.jobs[job], *start + 1)) {
            const std::int64_t end = *start + 1;
            const auto [entry, is_new] = index_of_.try_emplace(end, ends_.size());
            if (is_new) {
                ends_.push_back(end);
            }
            recent.push_back(entry->second);
            std::erase_if(recent, [&](int period) { return ends_[period] <= end - stay; });
            if (std::ssize(recent) < m_) {
                continue;
            }
            choices_[job].push_back({.cost = plain_cost(instance_, job, end).rational_part(), .periods = recent});
            if (ends_[recent[recent.size() - m_]] > last_way) {
                last_way = end;
                ++ways;
            }
        }
    }

    /// The cost if the jobs after `place` had their first choices.
    [[nodiscard]] Rational least_cost(int place) const {
        Rational total;
        for (int k = 0; k < n_; ++k) {
            const Rational& cost = k <= place ? chosen_[order_[k]]->cost : choices_[order_[k]].front().cost;
            total = k > 0 && is_maximum(instance_.objective.type) ? std::max(total, cost) : total + cost;
        }
        return total;
    }

    void try_from(int place, const Holders& before) {
        if (place == n_) {
            best_cost_ = least_cost(n_);
            best_ = before;
            return;
        }
        const int job = order_[place];
        for (const Choice& choice : choices_[job]) {
            chosen_[job] = &choice;
            if (best_cost_ && least_cost(place) >= *best_cost_) {
                return;
            }
            Holders holders = before;
            int missing = m_;
            for (unsigned moved = 0; missing > 0 && add_period(job, holders, moved); moved = 0) {
                --missing;
            }
            if (missing == 0) {
                try_from(place + 1, holders);
            }
        }
    }

    /// Gives `job` one more period, for which jobs that have not `moved` yet may make way.
    bool add_period(int job, Holders& holders, unsigned& moved) const {
        const unsigned own = 1U << job;
        moved |= own;
        for (const int period : chosen_[job]->periods) {
            if ((holders[period] & own) != 0) {
                continue;
            }
            for (int other = 0; other < n_ && std::popcount(holders[period]) == m_; ++other) {
                if (((holders[period] & ~moved) >> other & 1U) != 0 && add_period(other, holders, moved)) {
                    holders[period] &= ~(1U << other);
                }
            }
            if (std::popcount(holders[period]) < m_) {
                holders[period] |= own;
                return true;
            }
        }
        return false;
    }

    /// A job that goes on keeps its machine.
    [[nodiscard]] Schedule best_schedule() const {
        Schedule schedule;
        std::vector<int> job_on(m_, -1);
        for (const auto& [end, period] : index_of_) {
            const auto runs = [jobs = best_[period]](int job) { return job >= 0 && (jobs >> job & 1U) != 0; };
            std::ranges::replace_if(job_on, std::not_fn(runs), -1);
            for (int job = 0; job < n_; ++job) {
                if (runs(job)) {
                    auto machine = std::ranges::find(job_on, job);
                    machine = machine != job_on.end() ? machine : std::ranges::find(job_on, -1);
                    *machine = job;
                    schedule.add({job, static_cast<int>(machine - job_on.begin()), end - 1, end});
                }
            }
        }
        return schedule;
    }

    const Instance& instance_;
    int n_;
    int m_;
    std::vector<std::int64_t> ends_;           // By period, numbered as they were met.
    std::map<std::int64_t, int> index_of_;     // The way back.
    std::vector<std::vector<Choice>> choices_; // By job, in order of time.
    std::vector<int> order_;
    std::vector<const Choice*> chosen_; // By job.
    std::optional<Rational> best_cost_;
    Holders best_;
};

} // namespace

std::optional<Schedule> cheapest_with_waiting(const Instance& instance, int wait) {
    return CompletionTrials(instance, wait).cheapest();
}

} // namespace unitshop::testkit
