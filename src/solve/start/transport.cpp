// The transportation problem of jobs and bins. A bin is a time with room for some jobs, and the room adds up to the
// number of jobs. An assignment is optimal when there are prices at which every job is in a bin that minimises its
// cost plus price.
//
// The method is successive shortest paths. Every job is attached to its cheapest bin, and paths lead from overfull
// bins to those with room. As costs never fall, a job may also be done earlier than the bin that it pays for. So a
// free chain of arcs leads from each bin to the one before, and prices never rise with time.
//
// The paths use only a few arcs of each job. Once all bins are full, every job is priced against all bins, and one
// that finds a cheaper bin gets arcs there and moves. A round that moves no job ends the method.
//
// With n jobs and K bins, every round but the last adds one of the nK arcs, and takes at most n shortest paths. That
// gives O(n³K² log n) operations. A job that moves gets at most 14 more arcs, so memory stays far below nK in practice.

#include "solve/start/transport.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <numeric>

namespace unitshop::detail {
namespace {

/// Jobs are numbered by their places in the starting order.
class Transport {
public:
    Transport(const CostTable& table, std::span<const int> times, const Assignment& start)
        : table_(&table), names_(start.order), jobs_(times.size()) {
        assert(std::ranges::is_sorted(times) && start.order.size() == times.size() &&
               start.prices.size() == times.size());
        for (std::size_t place = 0; place < times.size(); ++place) {
            if (times_.empty() || times_.back() != times[place]) {
                times_.push_back(times[place]);
                prices_.push_back(start.prices[place]);
            }
            jobs_[place].bin = last_bin();
        }
        bins_.resize(times_.size());
    }

    /// Whether the optimum was reached within the budget.
    bool solve(const Budget& budget) {
        for (bool has_moved = true; has_moved;) {
            has_moved = false;
            for (int job = 0; job < std::ssize(jobs_); ++job) {
                if (budget.expired()) {
                    return false;
                }
                has_moved |= move_to_cheapest(job);
            }
            if (has_moved && !balance(budget)) {
                return false;
            }
        }
        return true;
    }

    [[nodiscard]] Assignment result(std::span<const int> times) const {
        Assignment assignment{.order = std::vector<int>(jobs_.size())};
        std::iota(assignment.order.begin(), assignment.order.end(), 0);
        std::ranges::stable_sort(assignment.order, {}, [&](int job) { return jobs_[job].bin; });
        for (int place = 0, bin = 0; place < std::ssize(times); ++place) {
            bin += static_cast<int>(times_[bin] != times[place]);
            assignment.order[place] = names_[assignment.order[place]];
            assignment.prices.push_back(prices_[bin] - prices_.back());
        }
        return assignment;
    }

private:
    static constexpr int chain = -1;

    struct Arc {
        int bin;
        Rational cost;
    };
    struct Attached {
        int bin = 0;
        Rational cost{};
        std::vector<Arc> arcs{};
    };
    struct Bin {
        std::vector<int> jobs{};
        int excess = 0;
        int passed_down = 0; ///< The flow on the chain to the bin before.
        // The state of a search for a path.
        std::int64_t search = 0;
        Rational distance{};
        int from = 0;
        int by = chain; ///< The job that moves here.
    };
    struct Label {
        Rational distance;
        int bin;
        friend bool operator<(const Label& a, const Label& b) { return b.distance < a.distance; }
    };

    [[nodiscard]] int last_bin() const { return static_cast<int>(times_.size()) - 1; }

    void add_arcs(int job, int centre, int reach) {
        std::vector<Arc>& arcs = jobs_[job].arcs;
        for (int bin = std::max(centre - reach, 0); bin <= std::min(centre + reach, last_bin()); ++bin) {
            if (std::ranges::find(arcs, bin, &Arc::bin) == arcs.end()) {
                arcs.push_back({.bin = bin, .cost = (*table_)(names_[job], times_[bin])});
            }
        }
    }

    void attach(int job, int bin) {
        jobs_[job].bin = bin;
        jobs_[job].cost = std::ranges::find(jobs_[job].arcs, bin, &Arc::bin)->cost;
    }

    bool move_to_cheapest(int job) {
        const int bin = jobs_[job].bin;
        if (jobs_[job].arcs.empty()) {
            add_arcs(job, bin, 2);
            add_arcs(job, last_bin(), 0); // With the chain, it lets every path reach every bin.
            attach(job, bin);
        }
        const Choice best = table_->cheapest(names_[job], times_, prices_, bin);
        if (best.value == jobs_[job].cost + prices_[bin]) {
            return false;
        }
        add_arcs(job, best.index, 3);
        // Where costs are linear, whole ranges of bins tie, and the right one is seldom the last of them.
        for (int eighths = 1; eighths < 8; ++eighths) {
            add_arcs(job, bin + ((best.index - bin) * eighths / 8), 0);
        }
        attach(job, best.index);
        --bins_[bin].excess;
        ++bins_[best.index].excess;
        return true;
    }

    bool balance(const Budget& budget) {
        for (Bin& bin : bins_) {
            bin.jobs.clear();
        }
        for (int job = 0; job < std::ssize(jobs_); ++job) {
            bins_[jobs_[job].bin].jobs.push_back(job);
        }
        // Scattered sources keep the paths short. A sweep would push a growing imbalance ahead of it.
        const std::size_t size = std::bit_ceil(bins_.size());
        const std::size_t stride = (size * 618 / 1000) | 1; // Odd, so it comes to every bin.
        for (std::size_t k = 0; k < size; ++k) {
            const auto bin = static_cast<int>(k * stride % size);
            while (bin <= last_bin() && bins_[bin].excess > 0) {
                if (budget.expired()) {
                    return false;
                }
                augment(bin, nearest_room(bin));
            }
        }
        return true;
    }

    void reach(int bin, Rational distance, int from, int by) {
        Bin& target = bins_[bin];
        if (target.search != search_ || distance < target.distance) {
            target.search = search_;
            target.distance = distance;
            target.from = from;
            target.by = by;
            heap_.push_back({.distance = std::move(distance), .bin = bin});
            std::push_heap(heap_.begin(), heap_.end());
        }
    }

    void scan(int bin) {
        const Rational base = bins_[bin].distance - prices_[bin];
        if (bin > 0) {
            reach(bin - 1, base + prices_[bin - 1], bin, chain);
        }
        if (bin < last_bin() && bins_[bin + 1].passed_down > 0) {
            reach(bin + 1, base + prices_[bin + 1], bin, chain);
        }
        for (const int job : bins_[bin].jobs) {
            const Rational detached = base - jobs_[job].cost;
            for (const Arc& arc : jobs_[job].arcs) {
                reach(arc.bin, detached + arc.cost + prices_[arc.bin], bin, job);
            }
        }
    }

    /// Dijkstra's method. It raises the prices so that the path to the bin returned costs nothing.
    int nearest_room(int source) {
        ++search_;
        heap_.clear();
        reach(source, 0, source, chain);
        std::vector<int> scanned;
        while (true) {
            assert(!heap_.empty()); // Some bin has room, and every bin can be reached.
            std::pop_heap(heap_.begin(), heap_.end());
            const Label label = std::move(heap_.back());
            heap_.pop_back();
            if (bins_[label.bin].excess < 0) {
                for (const int bin : scanned) {
                    assert(bins_[bin].distance <= label.distance); // No arc has a negative reduced cost.
                    prices_[bin] += label.distance - bins_[bin].distance;
                }
                return label.bin;
            }
            if (label.distance == bins_[label.bin].distance) {
                scanned.push_back(label.bin);
                scan(label.bin);
            }
        }
    }

    void augment(int source, int sink) {
        --bins_[source].excess;
        ++bins_[sink].excess;
        for (int bin = sink; bin != source; bin = bins_[bin].from) {
            Bin& to = bins_[bin];
            Bin& from = bins_[to.from];
            if (to.by != chain) {
                std::erase(from.jobs, to.by);
                to.jobs.push_back(to.by);
                attach(to.by, bin);
            } else if (bin < to.from) {
                ++from.passed_down;
            } else {
                --to.passed_down;
            }
        }
    }

    const CostTable* table_;
    std::span<const int> names_;
    std::vector<Attached> jobs_;
    std::vector<int> times_;
    std::vector<Rational> prices_;
    std::vector<Bin> bins_;
    std::vector<Label> heap_;
    std::int64_t search_ = 0;
};

std::vector<int> every_second(std::span<const int> values) {
    std::vector<int> half;
    for (std::size_t k = 0; k < values.size(); k += 2) {
        half.push_back(values[k]);
    }
    return half;
}

/// A price for `place`, from the prices of the even places.
Rational interpolate(std::span<const Rational> even_prices, std::span<const int> times, std::size_t place) {
    const Rational& before = even_prices[place / 2];
    if (place % 2 == 0 || place + 1 == times.size() || times[place] == times[place - 1]) {
        return before;
    }
    const Rational& after = even_prices[(place / 2) + 1];
    return times[place] == times[place + 1] ? after : after + ((before - after) / 2).floor();
}

} // namespace

std::optional<Assignment> assign(const CostTable& table, std::span<const int> times, const Assignment& start,
                                 const Budget& budget) {
    Transport transport(table, times, start);
    return transport.solve(budget) ? std::optional(transport.result(times)) : std::nullopt;
}

std::optional<Assignment> assign_by_halving(const CostTable& table, std::span<const int> times,
                                            std::span<const int> order, const Budget& budget) {
    std::optional<Assignment> half;
    if (times.size() > 16) {
        half = assign_by_halving(table, every_second(times), every_second(order), budget);
        if (!half) {
            return std::nullopt;
        }
    }
    Assignment start{.order = {order.begin(), order.end()}, .prices = std::vector<Rational>(times.size())};
    for (std::size_t place = 0; half && place < times.size(); ++place) {
        start.prices[place] = interpolate(half->prices, times, place);
    }
    return assign(table, times, start, budget);
}

} // namespace unitshop::detail
