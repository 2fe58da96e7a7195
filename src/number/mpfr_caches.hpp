#pragma once

#include <mpfr.h>

namespace unitshop::detail {

/// Frees, when it goes, what MPFR has cached for this thread. MPFR itself would leak it when the thread ends.
struct MpfrCaches {
    ~MpfrCaches() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

} // namespace unitshop::detail
