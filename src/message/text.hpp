#pragma once

// What a file needs to word a message: fmt for our numbers, safe quoting, and a way to refuse bad input.

#include <unitshop/error.hpp>
#include <unitshop/fmt.hpp>
#include <unitshop/text.hpp>

#include <utility>

namespace unitshop::detail {

/// Throws InvalidInput with a formatted message.
template <class... Args> [[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
    throw InvalidInput(fmt::format(message, std::forward<Args>(args)...));
}

} // namespace unitshop::detail
