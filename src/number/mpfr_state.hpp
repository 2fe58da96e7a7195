#pragma once

// MPFR keeps state for each thread, which this library shares with its host.

#include <mpfr.h>

namespace unitshop::detail {

/// Gives MPFR its default range of exponents, 2^±(2³⁰), and in the end puts back the host's range and flags. Every use
/// of MPFR stands under one: a host may have narrowed the range, to imitate doubles, and e^1000 would overflow there.
class MpfrRange {
public:
    MpfrRange() { set(MPFR_EMIN_DEFAULT, MPFR_EMAX_DEFAULT); }
    MpfrRange(const MpfrRange&) = delete;
    MpfrRange& operator=(const MpfrRange&) = delete;
    ~MpfrRange() {
        set(least_, most_);
        mpfr_flags_restore(flags_, MPFR_FLAGS_ALL);
    }

private:
    static void set(mpfr_exp_t least, mpfr_exp_t most) {
        mpfr_set_emin(least);
        mpfr_set_emax(most);
    }

    mpfr_exp_t least_ = mpfr_get_emin();
    mpfr_exp_t most_ = mpfr_get_emax();
    mpfr_flags_t flags_ = mpfr_flags_save();
};

/// Frees, when it goes, what MPFR has cached for this thread. MPFR itself would leak it when the thread ends.
struct MpfrCaches {
    ~MpfrCaches() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

} // namespace unitshop::detail
