#include "construct/split/path_finder.hpp"

#include <cassert>
#include <limits>
#include <stdexcept>

namespace unitshop::detail {
namespace {

// Tuning constants. They decide the speed and the number of pieces, never whether the schedule is feasible.
constexpr std::int64_t path_cost = 5;         // For any path, so that one wide path beats two narrow ones.
constexpr std::int64_t slide_cost = 1;        // For a move that only shifts a preemption that is already there.
constexpr std::int64_t preemption_cost = 10;  // For a move that makes a new one.
constexpr std::int64_t unfinished_cost = 10;  // For leaving a job needy; twice that if it had no time before.
constexpr std::int64_t partial_factor = 16;   // For a path narrower than a period, as a whole one preempts nothing.
constexpr int patience = 16;                  // Once a path is complete, this many more jobs are expanded.
constexpr std::int64_t far_cheaper = 64;      // After those, only paths this many times cheaper. They avoid slivers.
constexpr std::int64_t allowance_factor = 64; // Moves for each piece and machine.

/// The cost for each unit of time moved.
std::int64_t price_of(std::int64_t cost, std::int64_t width) {
    return width >= Moment::period ? cost
                                   : partial_factor * std::min(cost * Moment::period / (width + 1), Moment::period);
}

/// The price of a path from a hole that ends at a job with this `need`.
std::int64_t price_of_ending(std::int64_t cost, std::int64_t width, std::int64_t need) {
    const bool finishes = need <= width + 2; // Up to the rounding of ticks.
    const std::int64_t extra = finishes ? 0 : unfinished_cost * (need == Moment::period ? 2 : 1);
    return price_of(cost + extra, std::min(width, need));
}

/// Whether `fragment` has the turn before or after this one.
bool is_beside(const std::vector<MachinePlan::Turn>& turns, std::size_t turn, int fragment) {
    return (turn > 0 && turns[turn - 1].fragment == fragment) ||
           (turn + 1 < turns.size() && turns[turn + 1].fragment == fragment);
}

} // namespace

PathAllowance PathAllowance::ample(std::int64_t pieces, int machines) {
    constexpr std::int64_t largest_size = std::int64_t{1} << 28; // Keeps `looks` within 64 bits.
    const std::int64_t size = std::min(pieces * machines, largest_size);
    return {.moves = allowance_factor * size, .looks = allowance_factor * size * size};
}

bool PathFinder::serve(int job) {
    assert(plan_->demand(job).need > 0);
    begin(job);
    expand(job, none);
    return finish();
}

bool PathFinder::fill(int bin, std::size_t turn) {
    assert(plan_->bin(bin).turns[turn].fragment == none);
    begin(none);
    offer_to_all(none, plan_->bin(bin), turn);
    return finish();
}

void PathFinder::begin(int source) {
    source_ = source;
    ++run_;
    paths_.clear();
    queue_.clear();
    best_.reset();
}

/// Expands the cheapest paths until none could be much better than the best complete one, and augments along that.
bool PathFinder::finish() {
    for (int left = patience; !queue_.empty() && left_.looks >= 0;) {
        std::ranges::pop_heap(queue_, std::greater());
        const auto [price, path] = queue_.back();
        queue_.pop_back();
        if (best_ && price >= std::get<0>(*best_) / (left > 0 ? 1 : far_cheaper)) {
            break;
        }
        if (const int job = paths_[path].job; visits_[job].price != expanded) {
            left -= best_ ? 1 : 0;
            expand(job, path);
        }
    }
    if (left_.looks < 0) {
        return false;
    }
    if (!best_) {
        throw std::logic_error("a machine's plan has no augmenting path");
    }
    const int last = std::get<2>(*best_);
    moves_.clear();
    for (int path = last; path != none; path = paths_[path].before) {
        moves_.push_back(paths_[path].last_move);
    }
    left_.moves -= std::ssize(moves_);
    if (left_.moves < 0) {
        return false;
    }
    plan_->augment(moves_, starts_at_hole() ? paths_[last].job : source_);
    return true;
}

/// Extends `path`, which ends at `job`, by every possible move. Going from a needy job, `job` is short of time and may
/// take any turn beside one of its fragments. Going from a hole, it has too much, and others may take one of its turns.
void PathFinder::expand(int job, int path) {
    visits_[job] = {.run = run_, .price = expanded};
    if (!starts_at_hole()) {
        offer_chances(path, job);
        return;
    }
    for (const int index : plan_->demand(job).bins) {
        const MachinePlan::Bin& bin = plan_->bin(index);
        left_.looks -= std::ssize(bin.turns);
        for (std::size_t turn = 0; turn < bin.turns.size() && left_.looks >= 0; ++turn) {
            if (bin.turns[turn].job == job) {
                offer_to_all(path, bin, turn);
            }
        }
    }
}

/// The width and the cost of the path `before`, which may be `none`.
std::pair<std::int64_t, std::int64_t> PathFinder::width_and_cost(int before) const {
    if (before != none) {
        return {paths_[before].width, paths_[before].cost};
    }
    return {starts_at_hole() ? Moment::period : plan_->need_ticks(source_), path_cost};
}

/// Whether a path that reaches `job` at `price` could be worth extending.
bool PathFinder::improves(int job, std::int64_t price) const {
    return beats_best(price) && (visits_[job].run != run_ || price < visits_[job].price);
}

// With hundreds of machines, nearly all moves lead to a job that was already reached more cheaply. The next three
// functions pass over those without reading the fragment: a move that slides nothing has a least price that they know.

void PathFinder::offer_chances(int before, int job) {
    const auto [width, cost] = width_and_cost(before);
    const std::int64_t least_price = price_of(cost + preemption_cost, width);
    for (const auto [fragment, bin] : plan_->demand(job).chances) {
        const std::vector<MachinePlan::Turn>& turns = plan_->bin(bin).turns;
        left_.looks -= std::ssize(turns);
        for (std::size_t turn = turns.size(); turn-- > 0;) {
            const int giver = turns[turn].job;
            if (giver == none || improves(giver, least_price) || is_beside(turns, turn, fragment)) {
                offer(before, fragment, turn);
            }
        }
    }
}

void PathFinder::offer_to_all(int before, const MachinePlan::Bin& bin, std::size_t turn) {
    left_.looks -= bin.size();
    for (const std::size_t beside : {turn - 1, turn + 1}) {
        if (beside < bin.turns.size() && bin.turns[beside].fragment != none) {
            offer(before, bin.turns[beside].fragment, turn);
        }
    }
    const auto [width, cost] = width_and_cost(before);
    const std::int64_t least_price = price_of(cost + preemption_cost, std::min(width, bin.turns[turn].stretch.ticks()));
    if (!beats_best(least_price)) {
        return;
    }
    offer_to_wholes(before, bin, turn);
    for (const auto [fragment, job, weight] : bin.parts) {
        const std::int64_t need = plan_->need_ticks(job);
        if ((need > 0 && beats_best(least_price)) || improves(job, least_price)) {
            offer(before, fragment, turn);
        }
    }
}

/// All these paths have one price, and no more than `patience` of them would be expanded once a path is complete.
void PathFinder::offer_to_wholes(int before, const MachinePlan::Bin& bin, std::size_t turn) {
    const auto [width_before, cost_before] = width_and_cost(before);
    const std::int64_t width = std::min(width_before, bin.turns[turn].stretch.ticks());
    const std::int64_t cost = cost_before + preemption_cost;
    const std::int64_t price = price_of(cost, width);
    const std::int64_t price_at_fresh_job = price_of_ending(cost, width, Moment::period);
    int left = patience;
    bool extends = true;
    bool wants_any = true; // Otherwise only a job that has begun on this machine could be of use, and those are few.
    for (const auto [fragment, job] : bin.wholes) {
        const std::int64_t need = plan_->need_ticks(job);
        if (!wants_any && need % Moment::period == 0) {
            continue;
        }
        if ((need > 0 && beats_best(price_of_ending(cost, width, need))) || (extends && improves(job, price))) {
            offer(before, fragment, turn);
            --left;
        }
        extends = beats_best(price * (left > 0 ? 1 : far_cheaper));
        wants_any = extends || beats_best(price_at_fresh_job);
    }
}

/// Extends the path `before` by the move in which `fragment` takes time from a turn of its bin.
void PathFinder::offer(int before, int fragment, std::size_t turn) {
    const Fragment& taker = plan_->fragment(fragment);
    const std::vector<MachinePlan::Turn>& turns = plan_->bin(taker.bin).turns;
    const int job = starts_at_hole() ? taker.job : turns[turn].job;
    const bool reached = job != none && visits_[job].run == run_;
    const Stretch stretch = taker.stretch.within(turns[turn].stretch);
    if ((reached && visits_[job].price == expanded) || stretch.empty()) {
        return;
    }
    // If the taker also has the turn before or after, and the stretch touches it, their boundary just slides.
    const bool at_front = stretch.from == turns[turn].stretch.from;
    const bool at_back = stretch.to == turns[turn].stretch.to;
    const bool slides_front = at_front && turn > 0 && turns[turn - 1].fragment == fragment;
    const bool slides_back = at_back && turn + 1 < turns.size() && turns[turn + 1].fragment == fragment;
    const bool uses_front = slides_front || (!slides_back && (at_front || !at_back));
    const auto [width, cost] = width_and_cost(before);
    const Path path{.last_move = {{stretch, fragment, taker.job}, uses_front},
                    .job = job,
                    .before = before,
                    .width = std::min(width, stretch.ticks()),
                    .cost = cost + (slides_front || slides_back ? slide_cost : preemption_cost)};

    bool is_kept = false;
    if (const std::optional<Rank> rank = rank_if_complete(path); rank && (!best_ || *rank < *best_)) {
        best_ = rank;
        is_kept = true;
    }
    // The idle job can have fragments everywhere, so it is expanded only as a last resort.
    const std::int64_t price =
        job == plan_->idle_job() ? std::numeric_limits<std::int64_t>::max() : price_of(path.cost, path.width);
    if (job != none && improves(job, price)) {
        visits_[job] = {.run = run_, .price = price};
        queue_.emplace_back(price, static_cast<int>(paths_.size()));
        std::ranges::push_heap(queue_, std::greater());
        is_kept = true;
    }
    if (is_kept) {
        paths_.push_back(path);
    }
}

/// A path is complete at a hole, and then the earliest hole wins a tie; or, if it began at a hole, at a needy job.
std::optional<PathFinder::Rank> PathFinder::rank_if_complete(const Path& path) const {
    const auto index = static_cast<int>(paths_.size());
    if (path.job == none) {
        return Rank{price_of(path.cost, path.width), plan_->fragment(path.last_move.turn.fragment).bin, index};
    }
    const std::int64_t need = plan_->need_ticks(path.job);
    if (!starts_at_hole() || need == 0) {
        return std::nullopt;
    }
    return Rank{price_of_ending(path.cost, path.width, need), 0, index};
}

} // namespace unitshop::detail
