#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace unitshop::detail::selection {

struct SparseEntry {
    int index;
    double value;
};

/// The entries of a vector that are not zero, by ascending index.
using SparseVector = std::vector<SparseEntry>;

/// Whether `value` is only what rounding has left of a zero. If such entries stayed, they would soon fill the inverse.
[[nodiscard]] inline bool is_noise(double value) {
    return std::abs(value) < 1e-8;
}

[[nodiscard]] inline SparseVector nonzeros_of(std::span<const double> dense) {
    SparseVector sparse;
    for (int index = 0; index < std::ssize(dense); ++index) {
        if (!is_noise(dense[index])) {
            sparse.push_back({index, dense[index]});
        }
    }
    return sparse;
}

[[nodiscard]] inline double dot(const SparseVector& sparse, std::span<const double> dense) {
    double sum = 0;
    for (const auto& [index, value] : sparse) {
        sum += value * dense[index];
    }
    return sum;
}

inline void add_multiple(std::vector<double>& sum, double factor, const SparseVector& terms) {
    for (std::size_t k = 0; factor != 0 && k < terms.size(); ++k) {
        sum[terms[k].index] += factor * terms[k].value;
    }
}

/// The same for a sparse sum. `spare` is memory to work in.
inline void add_multiple(SparseVector& sum, double factor, const SparseVector& terms, SparseVector& spare) {
    spare.clear();
    auto old = sum.begin();
    for (const auto& [index, value] : terms) {
        for (; old != sum.end() && old->index < index; ++old) {
            spare.push_back(*old);
        }
        const double total = (factor * value) + (old != sum.end() && old->index == index ? (old++)->value : 0);
        if (!is_noise(total)) {
            spare.push_back({index, total});
        }
    }
    spare.insert(spare.end(), old, sum.end());
    sum.assign(spare.begin(), spare.end());
}

} // namespace unitshop::detail::selection
