#pragma once

namespace unitshop::detail {

/// Calls `use` with the calling thread's own `Scratch`, which keeps its memory and contents from call to call.
/// The destructors of static objects run after it is gone, and get a fresh one.
template <class Scratch, class Use> auto with_scratch(Use use) {
    struct Kept {
        bool* is_gone;
        Scratch scratch{};
        ~Kept() { *is_gone = true; }
    };
    thread_local bool is_gone = false;
    if (is_gone) {
        Scratch fresh{};
        return use(fresh);
    }
    thread_local Kept kept{&is_gone};
    return use(kept.scratch);
}

} // namespace unitshop::detail
