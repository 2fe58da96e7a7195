#pragma once

// Comes first in every file of the program `mutants`. See tools/mutate_checker.py.

#include <array>
#include <cstddef>
#include <utility>

namespace mutants {

/// The number of the mutant that is switched on, or −1.
inline int chosen = -1;
/// For each mutant, whether its expression has been evaluated.
inline char reached[1 << 16];

/// A changed value as a variable, so that it can stand in for one to which a reference is kept.
template <class Number> Number& kept(Number value) {
    thread_local auto* const ring = new std::array<Number, 1024>();
    thread_local std::size_t next = 0;
    return (*ring)[next++ % ring->size()] = std::move(value);
}

} // namespace mutants

// A macro, because the tests are compiled without inlining.
#define IS_MUTANT(number)                                                                                              \
    (!__builtin_is_constant_evaluated() && (::mutants::reached[number] = 1, ::mutants::chosen == (number)))
