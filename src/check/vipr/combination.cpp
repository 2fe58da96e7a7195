#include "check/vipr/combination.hpp"

namespace unitshop::detail::vipr {

void Combination::add(const Terms& terms, const Rational& factor) {
    for (const auto& [column, coefficient] : terms) {
        if (sums_[column].is_zero()) {
            touched_.push_back(column);
        }
        sums_[column] += factor * coefficient;
    }
}

Terms Combination::take() {
    std::vector<Term> terms;
    for (const int column : std::exchange(touched_, {})) {
        if (!sums_[column].is_zero()) {
            terms.push_back({column, std::exchange(sums_[column], {})});
        }
    }
    return tidied(std::move(terms));
}

} // namespace unitshop::detail::vipr
