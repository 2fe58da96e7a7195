#include "construct/split/path_finder.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace unitshop::detail {
namespace {

// The costs only steer the search. A move either slides a cut that is already there, or makes a new one.
constexpr std::int64_t path_cost = 5;
constexpr std::int64_t slide_cost = 1;
constexpr std::int64_t cut_cost = 10;
constexpr std::int64_t unfinished_cost = 10; // For leaving a job with part of its need.
/// Once some path is complete, this many more jobs are expanded. After that, only a far cheaper path is worth a look:
/// without that, slivers could be moved back and forth almost without end.
constexpr int patience = 16;
constexpr std::int64_t far_cheaper = 64;

/// The cost for each unit of time. A path that carries a whole period cuts nothing, and is far cheaper.
std::int64_t price_of(std::int64_t cost, std::int64_t width) {
    constexpr std::int64_t scale = 16;
    return width >= Moment::period ? cost : scale * std::min(cost * Moment::period / (width + 1), Moment::period);
}

} // namespace

SearchBudget SearchBudget::ample(std::int64_t pieces, int machines) {
    constexpr std::int64_t factor = 64;
    constexpr std::int64_t largest_size = std::int64_t{1} << 28; // Keeps `looks` within 64 bits.
    const std::int64_t size = std::min(pieces * machines, largest_size);
    return {.moves = factor * size, .looks = factor * size * size};
}

bool PathSearch::serve(int job) {
    begin(job);
    expand(job, none);
    return finish();
}

bool PathSearch::fill(int bin, std::size_t turn) {
    begin(none);
    offer_to_all(none, plan_->bin(bin), turn);
    return finish();
}

void PathSearch::begin(int job) {
    source_ = job;
    ++search_;
    paths_.clear();
    queue_.clear();
    best_.reset();
}

bool PathSearch::finish() {
    for (int left = patience; !queue_.empty() && left_.looks >= 0;) {
        std::ranges::pop_heap(queue_, std::greater());
        const auto [price, path] = queue_.back();
        queue_.pop_back();
        if (best_ && price >= std::get<0>(*best_) / (left > 0 ? 1 : far_cheaper)) {
            break;
        }
        if (const int job = paths_[path].job; visits_[job].price >= 0) {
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
    plan_->augment(moves_, source_ == none ? paths_[last].job : source_);
    return true;
}

void PathSearch::expand(int job, int path) {
    visits_[job] = {.search = search_, .price = -1};
    if (source_ != none) {
        for (int fragment = plan_->demand(job).first; fragment != none; fragment = plan_->next_of_job(fragment)) {
            for (std::size_t turn = plan_->bin(plan_->fragment(fragment).bin).turns.size(); turn-- > 0;) {
                offer(path, fragment, turn);
            }
        }
        return;
    }
    for (const int index : plan_->demand(job).bins) {
        const MachinePlan::Bin& bin = plan_->bin(index);
        left_.looks -= std::ssize(bin.turns);
        for (std::size_t turn = 0; turn < bin.turns.size() && left_.looks >= 0; ++turn) {
            if (plan_->job_of(bin.turns[turn]) == job) {
                offer_to_all(path, bin, turn);
            }
        }
    }
}

void PathSearch::offer_to_all(int before, const MachinePlan::Bin& bin, std::size_t turn) {
    for (int fragment = bin.first; fragment < bin.last; ++fragment) {
        offer(before, fragment, turn);
    }
}

/// Extends the path `before` by the move in which `fragment` takes time from a turn of its bin.
void PathSearch::offer(int before, int fragment, std::size_t turn) {
    --left_.looks;
    const Fragment& taker = plan_->fragment(fragment);
    const std::vector<MachinePlan::Turn>& turns = plan_->bin(taker.bin).turns;
    const int job = source_ == none ? taker.job : plan_->job_of(turns[turn]);
    const bool reached = job != none && visits_[job].search == search_;
    const Stretch stretch = taker.stretch.within(turns[turn].stretch);
    if ((reached && visits_[job].price < 0) || stretch.empty()) {
        return;
    }
    const bool at_front = stretch.from == turns[turn].stretch.from;
    const bool at_back = stretch.to == turns[turn].stretch.to;
    const bool slides_front = at_front && turn > 0 && turns[turn - 1].fragment == fragment;
    const bool slides_back = at_back && turn + 1 < turns.size() && turns[turn + 1].fragment == fragment;
    const std::int64_t first_width = source_ == none ? Moment::period : plan_->demand(source_).need_ticks;
    const Path path{.last_move = {{stretch, fragment}, slides_front || (!slides_back && (at_front || !at_back))},
                    .job = job,
                    .before = before,
                    .width = std::min(before == none ? first_width : paths_[before].width, stretch.ticks()),
                    .cost = (before == none ? path_cost : paths_[before].cost) +
                            (slides_front || slides_back ? slide_cost : cut_cost)};

    bool is_kept = false;
    if (const std::optional<Rank> rank = rank_as_complete(path); rank && (!best_ || *rank < *best_)) {
        best_ = rank;
        is_kept = true;
    }
    // The idle job can have fragments everywhere, so it is expanded only as a last resort.
    const std::int64_t price =
        job == plan_->idle_job() ? std::numeric_limits<std::int64_t>::max() : price_of(path.cost, path.width);
    if (job != none && (!reached || price < visits_[job].price)) {
        visits_[job] = {.search = search_, .price = price};
        queue_.emplace_back(price, static_cast<int>(paths_.size()));
        std::ranges::push_heap(queue_, std::greater());
        is_kept = true;
    }
    if (is_kept) {
        paths_.push_back(path);
    }
}

std::optional<PathSearch::Rank> PathSearch::rank_as_complete(const Path& path) const {
    const auto index = static_cast<int>(paths_.size());
    if (path.job == none) {
        return Rank{price_of(path.cost, path.width), plan_->fragment(path.last_move.turn.fragment).bin, index};
    }
    const std::int64_t need = plan_->demand(path.job).need_ticks;
    if (source_ != none || need == 0) {
        return std::nullopt;
    }
    const bool finishes = need <= path.width + 2; // Up to the rounding of ticks.
    const std::int64_t extra = finishes ? 0 : unfinished_cost * (need == Moment::period ? 2 : 1);
    return Rank{price_of(path.cost + extra, std::min(path.width, need)), 0, index};
}

} // namespace unitshop::detail
