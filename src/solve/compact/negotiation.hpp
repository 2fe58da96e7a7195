#pragma once

// Shares some periods among a small group of jobs, by letting them bid.

#include "solve/compact/attendance.hpp"

namespace unitshop::detail::compact {

/// A group of jobs, and the slots that all the others leave to it. Its slots are numbered anew, from 0.
struct Market {
    struct Bidder {
        std::vector<int> open{};  ///< The slots that it may take, increasing.
        int earliest_last = 0;    ///< As an index into `open`.
        std::vector<int> taken{}; ///< Its m visits, as increasing indices into `open`.
    };

    int machines = 2;
    std::int64_t max_wait = 0;
    std::vector<std::int64_t> periods{}; ///< By slot.
    std::vector<int> room{};             ///< By slot: how many of the group it can hold.
    std::vector<std::int64_t> toll{};    ///< By slot: what it costs besides to have the last visit there.
    std::vector<Bidder> bidders{};
};

/// Gives the bidders other visits, which mostly have little waiting. False if they still overfill some slot. It adds
/// its work to `steps`.
[[nodiscard]] bool negotiate(Market& market, Dice& dice, std::int64_t& steps);

} // namespace unitshop::detail::compact
