#include "model/text.hpp"
#include "solve/methods.hpp"

namespace unitshop::detail {

Answer solve_by_load_search(const Costs&, Budget&) {
    refuse("this method is not available yet");
}

} // namespace unitshop::detail
