// Round after round, a job that waits longer than it must is taken out of the plan with some others, and they negotiate
// for the room that this leaves. The result is kept unless it has more waiting. So there is a valid plan at all times,
// and a round costs little more on a long day than on a short one.

#include "solve/compact/less_waiting.hpp"

#include "solve/compact/negotiation.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <optional>
#include <span>

namespace unitshop::detail::compact {
namespace {

/// Plans are compared by the sum of their waits, and then by the longest.
struct Waits {
    std::int64_t sum = 0;
    std::int64_t longest = 0;

    void add(std::int64_t wait) {
        sum += wait;
        longest = std::max(longest, wait);
    }
    friend auto operator<=>(const Waits&, const Waits&) = default;
};

/// A day that is full from end to end has no waiting only if the jobs go round in waves of m, which all end together.
/// Small groups seldom find that by themselves, since two waits far apart would have to be mended at once. So in some
/// rounds a job pays a toll unless it ends with a wave. Waves are counted from the break before, or to the break after.
std::vector<std::int64_t> tolls_for_waves(const Attendance& day, bool counts_forwards) {
    const std::vector<std::int64_t>& periods = day.periods;
    std::vector<std::int64_t> tolls;
    for (std::size_t begin = 0, end = 1; begin < periods.size(); begin = end++) {
        while (end < periods.size() && periods[end] == periods[end - 1] + 1) {
            ++end;
        }
        for (std::size_t slot = begin; slot < end; ++slot) {
            const std::size_t count = counts_forwards ? slot + 1 - begin : end - 1 - slot;
            tolls.push_back(count % day.machines == 0 ? 0 : tuning::wait_price);
        }
    }
    return tolls;
}

class Rounds {
public:
    explicit Rounds(Attendance& attendance)
        : day_(&attendance), room_(attendance.periods.size(), attendance.machines), order_(attendance.guests.size()) {
        for (const Attendance::Guest& guest : attendance.guests) {
            count(guest, -1);
            least_.push_back(least_waiting(guest));
        }
        std::iota(order_.begin(), order_.end(), 0);
    }

    bool run(std::int64_t patience, const std::function<bool()>& must_stop) {
        std::optional<int> job = job_that_waits();
        if (!job) {
            return false;
        }
        const std::vector<Attendance::Guest> given = day_->guests;
        const std::vector<std::int64_t> free(room_.size());
        const std::vector<std::int64_t> forwards = tolls_for_waves(*day_, true);
        const std::vector<std::int64_t> backwards = tolls_for_waves(*day_, false);
        const std::array tolls{&forwards, &free, &backwards, &free, &forwards};
        bool has_improved = false;
        for (std::int64_t round = 0, until = patience;
             job && round < until && steps_ < tuning::most_steps && !must_stop(); ++round, job = job_that_waits()) {
            if (improves(group_around(*job), *tolls[round % std::ssize(tolls)])) {
                has_improved = true;
                until = round + 1 + patience;
            }
        }
        if (!has_improved) {
            day_->guests = given;
        }
        return has_improved;
    }

private:
    [[nodiscard]] std::int64_t waiting(int first, int last) const {
        return day_->periods[last] - day_->periods[first] + 1 - day_->machines;
    }
    [[nodiscard]] std::int64_t waiting(const Attendance::Guest& guest) const {
        return waiting(guest.slots.front(), guest.slots.back());
    }

    void count(const Attendance::Guest& guest, int change) {
        for (const int slot : guest.slots) {
            room_[slot] += change;
        }
    }

    /// A bound on its waiting if it had the day to itself. It looks from the end, and not very far.
    [[nodiscard]] std::int64_t least_waiting(const Attendance::Guest& guest) const {
        constexpr std::size_t most_seen = 1000;
        std::int64_t least = waiting(guest);
        std::vector<int> seen;
        for (auto run = guest.open.rbegin(); run != guest.open.rend(); ++run) {
            for (int slot = run->end - 1; slot >= run->begin; --slot) {
                if (least == 0 || seen.size() == most_seen) {
                    return 0;
                }
                seen.push_back(slot);
                if (std::ssize(seen) < day_->machines) {
                    continue;
                }
                const int last = seen[seen.size() - day_->machines];
                if (last < guest.earliest_last) {
                    return least;
                }
                least = std::min(least, waiting(slot, last));
            }
        }
        return least;
    }

    /// One is drawn with odds in proportion to its needless waiting, up to a point. Nothing if none has any.
    [[nodiscard]] std::optional<int> job_that_waits() {
        constexpr std::int64_t highest_odds = 1000;
        std::vector<std::int64_t> sums{0};
        for (std::size_t job = 0; job < least_.size(); ++job) {
            sums.push_back(sums.back() + std::min(waiting(day_->guests[job]) - least_[job], highest_odds));
        }
        if (sums.back() == 0) {
            return std::nullopt;
        }
        return static_cast<int>(std::ranges::upper_bound(sums, dice_.below(sums.back())) - sums.begin()) - 1;
    }

    /// Roughly those jobs that begin or end nearest to where `job` begins or ends, or to a few other times.
    [[nodiscard]] std::span<const int> group_around(int job) {
        const std::vector<Attendance::Guest>& guests = day_->guests;
        std::vector<int> centres{guests[job].slots.front(), guests[job].slots.back()};
        for (int more = dice_.below(tuning::most_other_centres + 1); more > 0; --more) {
            centres.push_back(guests[dice_.below(std::ssize(guests))].slots.back());
        }
        std::vector<int> distance;
        for (const Attendance::Guest& other : guests) {
            int nearest = std::numeric_limits<int>::max();
            for (const int centre : centres) {
                nearest =
                    std::min({nearest, std::abs(other.slots.front() - centre), std::abs(other.slots.back() - centre)});
            }
            distance.push_back(nearest + dice_.below(std::int64_t{2} * day_->machines));
        }
        distance[job] = -1;
        const int size = std::min(static_cast<int>(order_.size()),
                                  tuning::least_group + dice_.below(std::int64_t{2} * tuning::least_group));
        std::ranges::partial_sort(order_, order_.begin() + size, {},
                                  [&](int other) { return std::pair{distance[other], other}; });
        constexpr int steps_per_job = 12;
        steps_ += steps_per_job * std::ssize(order_);
        return std::span(order_).first(size);
    }

    /// Those that have room, and are near a visit of the group.
    [[nodiscard]] std::vector<int> slots_for(std::span<const int> group) const {
        std::vector<int> used;
        for (const int job : group) {
            used.insert(used.end(), day_->guests[job].slots.begin(), day_->guests[job].slots.end());
        }
        std::ranges::sort(used);
        const int reach = day_->reach();
        std::vector<int> slots;
        int next = 0;
        for (const int centre : used) {
            const int end = std::min(centre + reach + 1, static_cast<int>(room_.size()));
            for (next = std::max(next, centre - reach); next < end; ++next) {
                if (room_[next] > 0) {
                    slots.push_back(next);
                }
            }
        }
        return slots;
    }

    [[nodiscard]] Market market_for(std::span<const int> group, std::span<const int> slots,
                                    std::span<const std::int64_t> tolls) const {
        Market market{.machines = day_->machines, .max_wait = day_->max_wait};
        for (const int slot : slots) {
            market.periods.push_back(day_->periods[slot]);
            market.room.push_back(room_[slot]);
            market.toll.push_back(tolls[slot]);
        }
        const auto place_in = [](std::span<const int> list, int value) {
            return static_cast<int>(std::ranges::lower_bound(list, value) - list.begin());
        };
        for (const int job : group) {
            const Attendance::Guest& guest = day_->guests[job];
            Market::Bidder& bidder = market.bidders.emplace_back();
            for (const auto& [begin, end] : guest.open) {
                for (int k = place_in(slots, begin); k < std::ssize(slots) && slots[k] < end; ++k) {
                    bidder.open.push_back(k);
                }
            }
            bidder.earliest_last = place_in(bidder.open, place_in(slots, guest.earliest_last));
            for (const int slot : guest.slots) {
                bidder.taken.push_back(place_in(bidder.open, place_in(slots, slot)));
            }
        }
        return market;
    }

    /// Plays one round. A result that is only as good is kept too, so that the next round starts from elsewhere.
    bool improves(std::span<const int> group, std::span<const std::int64_t> tolls) {
        Waits before;
        for (const int job : group) {
            before.add(waiting(day_->guests[job]));
            count(day_->guests[job], 1);
        }
        const std::vector<int> slots = slots_for(group);
        Market market = market_for(group, slots, tolls);
        const bool fits = negotiate(market, dice_, steps_);
        Waits after;
        for (Market::Bidder& bidder : market.bidders) {
            for (int& visit : bidder.taken) {
                visit = slots[bidder.open[visit]];
            }
            after.add(waiting(bidder.taken.front(), bidder.taken.back()));
        }
        for (std::size_t k = 0; k < group.size(); ++k) {
            Attendance::Guest& guest = day_->guests[group[k]];
            if (fits && after <= before) {
                guest.slots = std::move(market.bidders[k].taken);
            }
            count(guest, -1);
        }
        return fits && after < before;
    }

    Attendance* day_;
    std::vector<int> room_;           // By slot.
    std::vector<std::int64_t> least_; // By job.
    std::vector<int> order_;          // The jobs, with the latest group first.
    Dice dice_;
    std::int64_t steps_ = 0;
};

} // namespace

bool lessen_waiting(Attendance& attendance, int patience, const std::function<bool()>& must_stop) {
    return Rounds(attendance).run(patience * std::ssize(attendance.guests), must_stop);
}

} // namespace unitshop::detail::compact
