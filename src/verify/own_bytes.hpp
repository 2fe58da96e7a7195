#pragma once

// Whether a user's file can go to the extracted checker as it is. That checker reads only our own JSON, and knows of no
// flag. So the bytes are read again in that way, and must give just what was judged.

#include <unitshop/solution.hpp>

#include <string_view>

namespace unitshop::detail {

[[nodiscard]] bool states_instance(std::string_view bytes, const Instance& instance);
[[nodiscard]] bool states_solution(std::string_view bytes, const Instance& instance, const Solution& solution);

} // namespace unitshop::detail
