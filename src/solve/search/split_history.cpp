#include "solve/search/split_history.hpp"

#include <algorithm>

namespace unitshop::detail {

void SplitHistory::enter(const Rational& rise_needed) {
    assert(rise_needed > 0);
    if (rules_.weighs_by_rise) {
        if (!first_rise_) {
            first_rise_.emplace(rise_needed);
        }
        weight_ = std::clamp(first_rise_->share(rise_needed), 1e-100, 1e100);
    }
}

Sides SplitHistory::estimate(const SplitRating& split) const {
    const auto own = trials_.find(split.name);
    const Trials others = rules_.asks_family ? families_[family_of(split)].trials : Trials();
    const auto& [rates, count] = own != trials_.end() ? own->second : others;
    Sides gains;
    for (const int side : {0, 1}) {
        // Without a history, moving a whole job is taken to close the node. That ranks the split high, so it is tried.
        const double rate = count > 0 ? rates[side] / count / weight_ : 1;
        gains[side] = std::min(split.moves[side] * rate, rules_.most_estimate);
    }
    return gains;
}

bool SplitHistory::needs_trial(const SplitRating& split) const {
    const auto own = trials_.find(split.name);
    return own == trials_.end() || own->second.count < rules_.trials_to_trust;
}

void SplitHistory::record_trial(const SplitRating& split) {
    for (Trials* trials : {&trials_[split.name], &families_[family_of(split)].trials}) {
        for (const int side : {0, 1}) {
            assert(split.moves[side] > 0);
            trials->rates[side] += split.gains[side] * weight_ / std::max(split.moves[side], rules_.least_move);
        }
        ++trials->count;
    }
}

Sides SplitHistory::discounted_gains(const SplitRating& split) const {
    Sides gains = split.gains;
    for (const int side : {0, 1}) {
        const auto& [promised, delivered] = families_[family_of(split)].credit[side];
        gains[side] *= std::min(delivered / promised, 1.0);
    }
    return gains;
}

/// A product, so that a split that raises both sides beats one that raises only one.
double SplitHistory::merit(const SplitRating& split) const {
    const Sides gains = discounted_gains(split);
    return (gains[0] + rules_.least_gain) * (gains[1] + rules_.least_gain);
}

bool SplitHistory::is_good_enough(const SplitRating& split) const {
    return merit(split) >= rules_.enough_merit || std::ranges::min(discounted_gains(split)) >= 1;
}

void SplitHistory::expect(int first_child, const SplitRating& split, const Rational& bound,
                          const Rational& rise_needed) {
    for (const int side : {0, 1}) {
        assert(!promises_.contains(first_child + side));
        promises_.emplace(first_child + side,
                          Promise{family_of(split), side, split.gains[side], bound, GapScale(rise_needed)});
    }
}

void SplitHistory::observe(int node, const Rational& bound) {
    if (const auto kept = promises_.extract(node)) {
        const Promise& promise = kept.mapped();
        Credit& credit = families_[promise.family].credit[promise.side];
        credit.promised += promise.gain;
        credit.delivered += std::clamp(promise.rise_needed.share(bound - promise.bound), 0.0, promise.gain);
    }
}

} // namespace unitshop::detail
