#pragma once

// Long work without the GIL, which Ctrl-C stops. Python handles signals only on its main thread, so the work gets a
// thread of its own, and the caller's thread wakes twenty times a second to let Python look.

#include "scalars.hpp"
#include "tidy_end.hpp"

#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <set>
#include <stop_token>

namespace unitshop::python {

class Interruptible {
public:
    [[nodiscard]] std::stop_token token() const { return stop_.get_token(); }

    /// Returns what `work` returns. It may touch Python only through `call_back`. After Ctrl-C, or an exception in a
    /// callback, this asks it to stop, raises KeyboardInterrupt in the callbacks that are running, waits until it has
    /// stopped, and throws the first exception.
    template <class Work> auto run(const Work& work) {
        std::optional<decltype(work())> result;
        wait_for([&] { result.emplace(work()); });
        return std::move(*result);
    }

    /// The same, for work that has a temporary file or a child process, which no signal may leave behind.
    template <class Work> auto run_tidily(const Work& work) {
        const TidyEnd tidy(stop_);
        return run(work);
    }

    /// For the work's threads: calls `callback` with the GIL. If it throws, the work is asked to stop.
    void call_back(const std::function<void()>& callback);
    /// The same, on the thread that called `run`, for code that needs that thread's signals, connections or context.
    /// Only one thread of the work may use it.
    void call_back_on_caller(const std::function<void()>& callback);

private:
    /// Waits a moment without the GIL, and calls what the work has asked for meanwhile. Returns whether it has ended.
    bool serve_a_moment();
    void wait_for(const std::function<void()>& work);
    void fail(std::exception_ptr error);

    std::stop_source stop_;
    // The GIL guards these two.
    std::exception_ptr first_error_;
    std::set<unsigned long> threads_in_callbacks_;

    std::mutex mutex_; // For what follows.
    std::condition_variable changed_;
    bool has_ended_ = false;
    const std::function<void()>* request_ = nullptr; // For the caller's thread to call.
};

} // namespace unitshop::python
