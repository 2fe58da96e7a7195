// Why a run stopped early, and what would help.

#include "message/names.hpp"

#include <unitshop/solution.hpp>

#include <array>

namespace unitshop {
namespace {

constexpr auto limit_names = std::to_array<std::string_view>(
    {"time", "stop-request", "tree-memory", "too-large", "mixed-curvature", "precision"});

} // namespace

std::string_view to_string(Limit limit) {
    return detail::name_of(limit, limit_names);
}

std::optional<Limit> limit_named(std::string_view name) {
    return detail::value_named<Limit>(name, limit_names);
}

std::string_view reason_for(Limit limit) {
    static constexpr auto reasons = std::to_array<std::string_view>({
        "stopped at the time limit",
        "stopped on request, as by Ctrl-C",
        "stopped at the limit on the search tree's memory",
        "too large for the search",
        "the costs mix convex and concave quadratic pieces",
        "the method's precision did not reach the tolerance",
    });
    return detail::name_of(limit, reasons);
}

std::string_view advice_on(Limit limit) {
    static constexpr auto advice = std::to_array<std::string_view>({
        "Allow more time (--time-limit).",
        "Let it run for longer.",
        "Allow the tree more memory (--tree-memory, or max_tree_bytes). More time alone will not help.",
        "More time will not help. Allow more memory (--tree-memory, or max_tree_bytes), or solve fewer jobs at once. "
        "With free preemption only 2048 MiB count; the search without it takes far larger instances.",
        "No finite search may close this gap, so more time or memory will not help. Replace the concave pieces by "
        "straight lines, or solve without free preemption.",
        "More time will not help. Ask for a wider tolerance (--tolerance).",
    });
    return detail::name_of(limit, advice);
}

} // namespace unitshop
