#include "model/text.hpp"
#include "solve/methods.hpp"

namespace unitshop::detail {

std::optional<Answer> solve_by_active_set(const Costs&, std::span<const int>, const Rational&, Budget&) {
    refuse("this method is not available yet");
}

} // namespace unitshop::detail
