#pragma once

// A program that computes with floating point writes 0.9999999996 where it means 1. Such a number is read as it stands,
// with a warning, unless the options ask to snap it.

#include "io/stream/input.hpp"

#include <unitshop/instance.hpp>
#include <unitshop/solution.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace unitshop::detail {

/// Looks at the numbers of one solution as they are read, and warns of the first that seems to be rounded.
class RoundingWatch {
public:
    explicit RoundingWatch(Input& input) : input_(&input) {}

    /// `place()` names the cell or key that holds `typed`, which stands for `value`.
    template <class Place> void look_at(const Rational& value, std::string_view typed, Place place) {
        if (!value.is_integer() && looks_left_ > 0) {
            if (const std::optional<std::string> doubt = doubt_about(value, typed)) {
                input_->warn(Doubt::rounding, place(), *doubt);
            }
        }
    }

private:
    [[nodiscard]] std::optional<std::string> doubt_about(const Rational& value, std::string_view typed);

    Input* input_;
    /// Each look at a long decimal costs a continued fraction. A file with this many that are near nothing means them.
    int looks_left_ = 10'000;
};

/// Replaces the rounded numbers of `solution`, and reports how many there were and what that does to its cost.
void snap_rounded_numbers(Input& input, const Instance& instance, Solution& solution);

} // namespace unitshop::detail
