#include "interruptible.hpp"

#include <unitshop/watch.hpp>

#include <future>
#include <thread>

namespace unitshop::python {
namespace {

/// A daemon thread that asks for the GIL while Python shuts down is ended in a way that would abort the process.
void sleep_if_python_is_ending() {
    while (Py_IsInitialized() == 0) {
        std::this_thread::sleep_for(std::chrono::hours(1));
    }
}

/// Ends the library's work on this thread once `stop` is requested. Work that has the token gets a moment to end by
/// itself first, so that a hunt saves what it has found.
Watch ended_by(std::stop_token stop) {
    using Clock = std::chrono::steady_clock;
    struct Interrupted {}; // Not a std::exception, which a hunt would take for its solver's crash.
    return Watch([stop = std::move(stop), end = std::optional<Clock::time_point>()]() mutable {
        if (stop.stop_requested()) {
            end = end.value_or(Clock::now() + std::chrono::milliseconds(300));
            if (Clock::now() > *end) {
                throw Interrupted();
            }
        }
    });
}

} // namespace

void Interruptible::call_back(const std::function<void()>& callback) {
    sleep_if_python_is_ending();
    const nb::gil_scoped_acquire held;
    if (first_error_) {
        return;
    }
    const unsigned long thread = PyThread_get_thread_ident();
    std::exception_ptr error;
    threads_in_callbacks_.insert(thread);
    try {
        callback();
    } catch (...) {
        error = std::current_exception();
    }
    threads_in_callbacks_.erase(thread);
    if (error) {
        fail(error);
    }
}

void Interruptible::call_back_on_caller(const std::function<void()>& callback) {
    std::unique_lock lock(mutex_);
    request_ = &callback;
    changed_.notify_all();
    changed_.wait(lock, [&] { return request_ == nullptr; });
}

bool Interruptible::serve_a_moment() {
    const std::function<void()>* request = nullptr;
    bool has_ended = false;
    {
        const nb::gil_scoped_release released;
        std::unique_lock lock(mutex_);
        changed_.wait_for(lock, std::chrono::milliseconds(50), [&] { return has_ended_ || request_ != nullptr; });
        request = request_;
        has_ended = has_ended_;
        sleep_if_python_is_ending();
    }
    if (request != nullptr) {
        call_back(*request);
        const std::scoped_lock lock(mutex_);
        request_ = nullptr;
        changed_.notify_all();
    }
    return has_ended;
}

void Interruptible::wait_for(const std::function<void()>& work) {
    std::packaged_task<void()> task(work);
    std::future<void> running = task.get_future();
    has_ended_ = false;
    const std::jthread thread([&] {
        const Watch watch = ended_by(token());
        task();
        const std::scoped_lock lock(mutex_);
        has_ended_ = true;
        changed_.notify_all();
    });
    while (!serve_a_moment()) {
        if (PyErr_CheckSignals() != 0) {
            fail(std::make_exception_ptr(nb::python_error()));
        }
    }
    if (first_error_) {
        std::rethrow_exception(first_error_);
    }
    running.get();
}

void Interruptible::fail(std::exception_ptr error) {
    if (!first_error_) {
        first_error_ = std::move(error);
    }
    stop_.request_stop();
    for (const unsigned long thread : threads_in_callbacks_) {
        PyThreadState_SetAsyncExc(thread, PyExc_KeyboardInterrupt);
    }
}

} // namespace unitshop::python
