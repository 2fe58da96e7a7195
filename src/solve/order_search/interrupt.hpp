#pragma once

#include <functional>

namespace unitshop::detail::order_search {

/// Asked between the pivots of a long computation, which stops if the answer is yes. It may also report progress.
using Interrupt = std::function<bool()>;

} // namespace unitshop::detail::order_search
