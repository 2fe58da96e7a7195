#include "model/text.hpp"
#include "solve/methods.hpp"

namespace unitshop::detail {

std::optional<Answer> solve_by_flow(const Costs&, std::span<const int>, Budget&) {
    refuse("this method is not available yet");
}

} // namespace unitshop::detail
