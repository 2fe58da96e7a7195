#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/rational.hpp>

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// @file
/// The paper's polyhedra of completion times. Places count from 1, and window μ (m < μ ≤ n) is the rule
/// C[μ−m+1] + … + C[μ] ≥ μm. P¹ asks for m ≤ C[1] ≤ … ≤ C[n] and the windows; P² for C[i] ≥ max(i, m) and the windows.
/// Every function that takes a vector throws InvalidInput unless 1 ≤ machines ≤ limits::machines.

namespace unitshop {

/// A broken inequality: the times of `jobs` add up to `actual`, but must reach `required`.
struct Witness {
    /// The kinds of inequality.
    enum class Rule {
        order,       ///< C[place] ≥ C[place − 1]
        lower_bound, ///< C[place] ≥ m in P¹, or ≥ max(place, m) in P²
        window,      ///< window number `place`
        block,       ///< C[place] ≥ m·⌈place/m⌉, on parallel machines without preemption
        tie,         ///< C[place] > C[place − m]: at most m jobs complete at once. `required` must be exceeded.
    };
    Rule rule = Rule::order; ///< Which kind is broken.
    int place = 0;           ///< Where it is broken.
    std::vector<int> jobs{}; ///< Indices into the vector that was given.
    Rational actual{};       ///< What the times add up to.
    Rational required{};     ///< What they must reach.

    friend bool operator==(const Witness&, const Witness&) = default;
};

/// One sentence that states the broken inequality, with times multiplied by `time_unit`.
[[nodiscard]] std::string to_string(const Witness& witness, const Rational& time_unit = 1);
/// "order", "lower-bound", "window", "block" or "tie".
[[nodiscard]] std::string_view to_string(Witness::Rule rule);

/// Theorem 3: in an undominated point, a place completes from this time to the next function's.
[[nodiscard]] constexpr int earliest_completion(int place, int machines) {
    return std::max(place, machines);
}
/// The end of that range.
[[nodiscard]] constexpr int latest_completion(int place, int machines) {
    return place + machines - 1;
}
/// The time of `place` in the block vector (m, …, m, 2m, …, 2m, …) of section 4.3.
[[nodiscard]] constexpr int block_completion(int place, int machines) {
    return (place + machines - 1) / machines * machines;
}

/// An inequality of P¹ that `completion`, as given, breaks; nothing if it lies there. O(n) operations.
[[nodiscard]] std::optional<Witness> p1_violation(std::span<const Rational> completion, int machines);
/// The same for P².
[[nodiscard]] std::optional<Witness> p2_violation(std::span<const Rational> completion, int machines);
/// Whether p1_violation finds nothing.
[[nodiscard]] inline bool in_p1(std::span<const Rational> completion, int machines) {
    return !p1_violation(completion, machines);
}
/// Whether p2_violation finds nothing.
[[nodiscard]] inline bool in_p2(std::span<const Rational> completion, int machines) {
    return !p2_violation(completion, machines);
}

/// The indices of `times` from earliest to latest; equal times keep their order. O(n log n).
[[nodiscard]] std::vector<int> completion_order(std::span<const Rational> times);

/// Why no schedule of this problem meets `deadlines`, given in any order; nothing if one does (Result B, over the union
/// of the n! polyhedra). Deadlines are rounded down first unless preemption is free. O(n log n).
/// The default here is free preemption, the paper's setting, while an Instance has none by default.
[[nodiscard]] std::optional<Witness> deadline_violation(std::span<const Rational> deadlines, int machines,
                                                        Shop shop = Shop::open,
                                                        Preemption preemption = Preemption::any);
/// The same for the machines, shop and preemption of `instance`. Deadlines are by job, in operations. Throws
/// InvalidInput unless the instance is valid and there is one for each job.
[[nodiscard]] std::optional<Witness> deadline_violation_for(const Instance& instance,
                                                            std::span<const Rational> deadlines);

/// Why no preemptive schedule has exactly these completion times, given in any order; nothing if one has. For an
/// integer vector the answer also holds for the open shop without preemption. O(n log n).
[[nodiscard]] std::optional<Witness> realisability_violation(std::span<const Rational> completion, int machines);

/// A point of P¹ that dominates `completion`, or nothing if there is none (Theorems 1 and 2). The point returned is
/// itself undominated, and integer if `completion` is.
/// Throws InvalidInput unless `completion` lies in P¹. Takes O(n) arithmetic operations.
[[nodiscard]] std::optional<std::vector<Rational>> dominating_point(std::span<const Rational> completion, int machines);

/// An undominated vector that is nowhere later than `deadlines`, in the same order of jobs; integer if they are.
/// Throws InvalidInput unless the deadlines can be met with free preemption. O(n log n).
[[nodiscard]] std::vector<Rational> reduce_to_undominated(std::span<const Rational> deadlines, int machines);

/// Calls `visit` with every undominated integer point of P¹, in lexicographic order, until it returns false.
/// There are exponentially many.
void for_each_undominated_point(int jobs, int machines, const std::function<bool(std::span<const int>)>& visit);

} // namespace unitshop
