#pragma once

#include <unitshop/watch.hpp>

#include <cstdint>
#include <functional>
#include <utility>

namespace unitshop::detail {

/// Lets a caller watch a long computation, and abandon it by throwing from `watch`. Nothing flows back, so a
/// computation that ends has the same result as without it. The thread's Watch is called along with it, and the
/// default calls only that.
class Poll {
public:
    Poll() = default;
    /// `watch` is told what percentage is done, or 0 if that is not known.
    explicit Poll(std::function<void(int)> watch) : watch_(std::move(watch)) {}

    /// Counts `steps` of about one exact operation each. `watch` is called after every thousand.
    void operator()(std::int64_t steps = 1) const {
        steps_ += steps;
        if (steps_ >= 1000) {
            steps_ = 0;
            Watch::look();
            if (watch_) {
                watch_(percent_);
            }
        }
    }
    void reached(std::int64_t done, std::int64_t total) const { percent_ = static_cast<int>(100 * done / total); }

private:
    std::function<void(int)> watch_;
    mutable std::int64_t steps_ = 0;
    mutable int percent_ = 0;
};

} // namespace unitshop::detail
