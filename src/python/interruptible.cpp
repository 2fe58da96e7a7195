#include "interruptible.hpp"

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

bool ends_soon(const std::future<void>& work) {
    const nb::gil_scoped_release released;
    const bool has_ended = work.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
    sleep_if_python_is_ending();
    return has_ended;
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

void Interruptible::wait_for(const std::function<void()>& work) {
    std::future<void> running = std::async(std::launch::async, work);
    while (!ends_soon(running)) {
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
