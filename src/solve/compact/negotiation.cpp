// On a full day no job can move unless others do, so slots may be overfilled for a while. In each pass every job takes
// the visits that are cheapest for it, counting its waiting, the slots' prices, and a fine for each that is already
// full. Then the price of each overfull slot rises, and that of each slot with room falls. The fine grows from pass to
// pass, until all fit. This is the method of multipliers, with the jobs taken in turn.

#include "solve/compact/negotiation.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace unitshop::detail::compact {
namespace {

class Negotiation {
public:
    Negotiation(Market& market, Dice& dice, std::int64_t& steps)
        : market_(&market), dice_(&dice), steps_(&steps), excess_(market.room.size()), price_(market.room.size()) {
        std::ranges::transform(market.room, excess_.begin(), std::negate());
        for (const Market::Bidder& bidder : market.bidders) {
            count(bidder, 1);
        }
    }

    bool run() {
        std::vector<Market::Bidder>& bidders = market_->bidders;
        std::int64_t fine = tuning::least_first_fine + dice_->below(tuning::most_first_fine - tuning::least_first_fine);
        for (int pass = 0; pass < tuning::most_passes; ++pass, fine += fine / tuning::fine_growth_divisor) {
            const std::size_t first = dice_->below(std::ssize(bidders));
            for (std::size_t k = 0; k < bidders.size(); ++k) {
                bid(bidders[(first + k) % bidders.size()], fine, tuning::noise);
            }
            if (std::ranges::max(excess_) <= 0) {
                settle();
                return true;
            }
            for (std::size_t slot = 0; slot < price_.size(); ++slot) {
                price_[slot] = std::max<std::int64_t>(price_[slot] + (excess_[slot] * fine / 2), 0);
            }
        }
        return false;
    }

private:
    /// Now that all fit, each job takes the best of the room that is left, whatever its price was.
    void settle() {
        std::ranges::fill(price_, 0);
        std::ranges::fill(market_->toll, 0);
        for (Market::Bidder& bidder : market_->bidders) {
            bid(bidder, (market_->max_wait + 1) * tuning::wait_price, 0);
        }
    }

    void count(const Market::Bidder& bidder, int change) {
        for (const int index : bidder.taken) {
            excess_[bidder.open[index]] += change;
        }
    }

    /// Each slot's cost gets less than `noise` added, so that like jobs do not all make the same choice.
    void bid(Market::Bidder& bidder, std::int64_t fine, std::int64_t noise) {
        count(bidder, -1);
        cost_.resize(bidder.open.size());
        period_.resize(bidder.open.size());
        auto bits = static_cast<std::uint32_t>(dice_->below(1 << 30)); // A draw for each slot would be slow.
        for (std::size_t index = 0; index < cost_.size(); ++index) {
            const int slot = bidder.open[index];
            bits = (bits * 1664525U) + 1013904223U;
            cost_[index] =
                price_[slot] + (fine * std::max(excess_[slot] + 1, 0)) + (std::int64_t{bits >> 16U} * noise / 65536);
            period_[index] = market_->periods[slot];
        }
        *steps_ += 4 * std::ssize(cost_);
        take_cheapest(bidder);
        count(bidder, 1);
    }

    [[nodiscard]] std::int64_t waiting(int first, int last) const {
        return period_[last] - period_[first] + 1 - market_->machines;
    }

    /// The first and the last visit of the cheapest choice so far.
    struct Offer {
        std::int64_t cost;
        int first;
        int last;
    };

    /// Tries the choices that end in `last`, which costs `fixed`. The first visit moves back from where the job waits
    /// least, for as long as that could pay. `sum` is the cost of the m − 1 slots before `last`, and no slot up to
    /// there costs less than `least`.
    void try_ending(int last, std::int64_t fixed, std::int64_t sum, std::int64_t least, Offer& best) {
        const int others = market_->machines - 1;
        for (int first = last - others; first >= 0; --first) {
            const std::int64_t wait = waiting(first, last);
            const std::int64_t base = fixed + (wait * tuning::wait_price);
            ++*steps_;
            if (wait > market_->max_wait || base + (others * least) >= best.cost) {
                return;
            }
            if (first == last - others - 1) {
                chosen_.assign(cost_.begin() + first + 1, cost_.begin() + last);
                dearest_ = std::ranges::max_element(chosen_);
                *steps_ += others;
            }
            if (first < last - others && cost_[first] < *dearest_) {
                sum += cost_[first] - *dearest_;
                *dearest_ = cost_[first];
                dearest_ = std::ranges::max_element(chosen_);
                *steps_ += others;
            }
            if (base + sum < best.cost) {
                best = {.cost = base + sum, .first = first, .last = last};
            }
        }
    }

    /// Of equal choices it takes the one that ends first. The choice that the job has is a bound to begin with.
    void take_cheapest(Market::Bidder& bidder) {
        const int others = market_->machines - 1;
        const auto toll = [&](int last) { return market_->toll[bidder.open[last]]; };
        std::vector<int>& taken = bidder.taken;
        Offer best{.cost = 1 + (waiting(taken.front(), taken.back()) * tuning::wait_price) + toll(taken.back()),
                   .first = taken.front(),
                   .last = taken.back()};
        for (const int index : taken) {
            best.cost += cost_[index];
        }
        std::int64_t least = *std::min_element(cost_.begin(), cost_.begin() + others);
        std::int64_t sum = std::accumulate(cost_.begin(), cost_.begin() + others, std::int64_t{0});
        for (int last = others; last < std::ssize(cost_); ++last) {
            if (last >= bidder.earliest_last) {
                try_ending(last, cost_[last] + toll(last), sum, least, best);
            }
            least = std::min(least, cost_[last]);
            sum += cost_[last] - cost_[last - others];
        }
        taken.resize(best.last - best.first);
        std::iota(taken.begin(), taken.end(), best.first);
        if (std::ssize(taken) > others) {
            std::ranges::nth_element(taken, taken.begin() + others, {},
                                     [&](int index) { return std::pair{cost_[index], -index}; });
            taken.resize(others);
            std::ranges::sort(taken);
        }
        taken.push_back(best.last);
    }

    Market* market_;
    Dice* dice_;
    std::int64_t* steps_;
    // By slot.
    std::vector<int> excess_; // Its visits less its room.
    std::vector<std::int64_t> price_;
    // By the open slots of the job that is bidding.
    std::vector<std::int64_t> cost_;
    std::vector<std::int64_t> period_;
    // In try_ending, the costs of the m − 1 cheapest slots so far, and the greatest of them.
    std::vector<std::int64_t> chosen_;
    std::vector<std::int64_t>::iterator dearest_;
};

} // namespace

bool negotiate(Market& market, Dice& dice, std::int64_t& steps) {
    return Negotiation(market, dice, steps).run();
}

} // namespace unitshop::detail::compact
