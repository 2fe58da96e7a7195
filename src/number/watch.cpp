#include <unitshop/watch.hpp>

#include <utility>

namespace unitshop {
namespace {

thread_local const Watch* newest_watch = nullptr;

} // namespace

Watch::Watch(std::function<void()> look) : look_(std::move(look)), outer_(std::exchange(newest_watch, this)) {}

Watch::~Watch() {
    newest_watch = outer_;
}

void Watch::look() {
    // A watch is hidden while it runs, so that it may itself compute.
    struct Hidden {
        const Watch* watch;
        ~Hidden() { newest_watch = watch; }
    };
    if (newest_watch != nullptr) {
        const Hidden hidden{std::exchange(newest_watch, newest_watch->outer_)};
        look();
        hidden.watch->look_();
    }
}

} // namespace unitshop
