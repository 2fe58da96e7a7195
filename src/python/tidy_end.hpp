#pragma once

#include <stop_token>
#include <thread>

namespace unitshop::python {

/// For work that has a temporary file or a child process. While one exists, a signal that would end Python at once,
/// such as SIGTERM, first requests `stop`. It ends Python when the last of these objects is destroyed, or after a few
/// seconds. Signals that the program handles or ignores are left alone.
class TidyEnd {
public:
    explicit TidyEnd(std::stop_source stop);
    TidyEnd(const TidyEnd&) = delete;
    TidyEnd& operator=(const TidyEnd&) = delete;
    ~TidyEnd();

private:
    std::jthread watcher_;
};

} // namespace unitshop::python
