#include "check/vipr/program.hpp"

#include <algorithm>

namespace unitshop::detail::vipr {

Terms tidied(std::vector<Term> terms) {
    std::ranges::sort(terms, {}, &Term::column);
    Terms sum;
    sum.reserve(terms.size());
    for (Term& term : terms) {
        if (sum.empty() || sum.back().column < term.column) {
            sum.push_back(std::move(term));
        } else {
            sum.back().coefficient += term.coefficient;
        }
    }
    std::erase_if(sum, [](const Term& term) { return term.coefficient.is_zero(); });
    return sum;
}

Rational value_at(const Terms& terms, const Terms& point) {
    Rational sum;
    for (const Term& term : terms) {
        for (const Term& value : std::ranges::equal_range(point, term.column, {}, &Term::column)) {
            sum += term.coefficient * value.coefficient;
        }
    }
    return sum;
}

bool allows(const Row& row, const Rational& sum) {
    return sum == row.side || (sum - row.side).sign() == row.sense;
}

bool is_absurd(const Row& row) {
    return row.terms.empty() && !allows(row, 0);
}

bool dominates(const Row& strong, const Row& weak) {
    const bool has_the_sense = strong.sense == weak.sense || strong.sense == equal;
    return is_absurd(strong) || (has_the_sense && strong.terms == weak.terms && allows(weak, strong.side));
}

Row normalised(Row row) {
    if (!row.terms.empty()) {
        const Rational first = row.terms.front().coefficient;
        for (Term& term : row.terms) {
            term.coefficient /= first;
        }
        row.side /= first;
        row.sense *= first.sign();
    }
    return row;
}

} // namespace unitshop::detail::vipr
