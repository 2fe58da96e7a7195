#pragma once

#include <unitshop/objective.hpp>
#include <unitshop/rational.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// @file
/// The problem: jobs, machines, and the rules of the shop.

namespace unitshop {

/// What a job needs of the machines.
enum class Shop {
    open,     ///< Each job needs one unit on every machine.
    parallel, ///< Each job needs m units on any machines.
};

/// When work may be interrupted, and resumed later.
enum class Preemption {
    none,    ///< Never: not an operation of the open shop, nor a job on parallel machines.
    integer, ///< At integer times only. In the open shop this equals `none`.
    any,     ///< At any time.
};

/// The time between two whole numbers of operations. Work that only touches one of its ends is not inside it.
struct TimeInterval {
    int from = 0; ///< Its beginning.
    int to = 0;   ///< Later than `from`.

    friend bool operator==(const TimeInterval&, const TimeInterval&) = default;
};

/// One job. Its times are in operations, and its release, deadline and absences are at most limits::time from 0.
struct Job {
    std::string name{};  ///< For people. It may be empty.
    Rational weight = 1; ///< Scaled, like `due`, when a file with a time unit is read: see Instance::time_unit.
    std::optional<Rational> due{}; ///< Required by objectives that use due dates, ignored by the others.
    std::optional<int> release{};  ///< No work on the job starts before it.
    std::optional<int> deadline{}; ///< No work on the job ends after it. Unlike `due`, it cannot be missed at a price.
    std::vector<TimeInterval> unavailable{}; ///< The job's absences, in any order. They may overlap.

    friend bool operator==(const Job&, const Job&) = default;
};

/// A problem to solve. The API counts jobs and machines from 0; files and messages count them from 1.
struct Instance {
    int machines = 1;                         ///< m, from 1 to limits::machines.
    Shop shop = Shop::open;                   ///< Whether a job needs every machine, or any.
    Preemption preemption = Preemption::none; ///< Whether work may be interrupted.
    Objective objective{};                    ///< What to minimise.
    std::vector<Job> jobs{};                  ///< At least one.
    /// None, or one for each machine.
    std::vector<std::string> machine_names{};
    /// The length of one operation on the user's clock. Times are multiplied by it when they are shown or written, and
    /// divided when they are read. Every time in the API, due dates and the objective included, is in operations.
    /// Reading a file therefore rescales its due dates, and also its weights, so that costs stay as the file means
    /// them. Setting this field rescales nothing. time_unit.hpp converts in both directions.
    Rational time_unit = 1;
    /// When time 0 is, in minutes after midnight. With it the user's clock counts minutes, and people are shown times
    /// of day: see clock.hpp. It changes no cost.
    std::optional<Rational> start{};
    /// No work at all is done inside these. They may come in any order, and overlap.
    std::vector<TimeInterval> breaks{};
    /// The longest that any job may wait in all: its last end, less its first start, less its m operations of work.
    /// Breaks and absences in between count as waiting. From 0, the no-wait shop, to limits::time.
    std::optional<int> max_wait{};

    /// n.
    [[nodiscard]] int job_count() const noexcept { return static_cast<int>(jobs.size()); }
    /// n + m − 1. Without availability, no job of an undominated schedule completes later (Theorem 3).
    [[nodiscard]] int horizon() const noexcept { return job_count() + machines - 1; }
    /// Whether some optimal schedule is sure to use integer times only.
    [[nodiscard]] bool has_integer_times() const noexcept { return preemption != Preemption::any; }
    /// Whether the block vector dominates every schedule. Without availability, only the jobs' order is left to choose.
    [[nodiscard]] bool has_block_times() const noexcept {
        return (shop == Shop::parallel && preemption == Preemption::none) || machines == 1 || job_count() <= machines;
    }
    /// Whether a release, a deadline, an absence or a break is stated, even one that rules out nothing. Only then can
    /// there be no schedule. O(n).
    [[nodiscard]] bool has_availability() const noexcept;

    friend bool operator==(const Instance&, const Instance&) = default;
};

/// Throws InvalidInput, naming the field and the cause, unless `instance` is well formed and within the limits.
void validate(const Instance& instance);

/// "job 3", or `job 3 ("scan")` when it has a name. Control characters are escaped.
[[nodiscard]] std::string describe_job(const Instance& instance, int job);
/// The same for a machine.
[[nodiscard]] std::string describe_machine(const Instance& instance, int machine);

/// The names in files.
[[nodiscard]] std::string_view to_string(Shop shop);
[[nodiscard]] std::string_view to_string(Preemption preemption);
/// The shop with this name, if there is one.
[[nodiscard]] std::optional<Shop> shop_named(std::string_view name);
/// The preemption with this name, if there is one.
[[nodiscard]] std::optional<Preemption> preemption_named(std::string_view name);

} // namespace unitshop
