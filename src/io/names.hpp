#pragma once

#include <unitshop/instance.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace unitshop::detail {

/// The names of an instance's jobs, or of its machines, for a schedule that refers to them. The instance must outlive
/// it.
class Names {
public:
    /// What `find` gives for a name that is not unique.
    static constexpr int several = -1;

    [[nodiscard]] static Names of_jobs(const Instance& instance);
    [[nodiscard]] static Names of_machines(const Instance& instance);

    /// "job" or "machine".
    [[nodiscard]] std::string_view noun() const { return noun_; }
    /// One for each, empty if it has none.
    [[nodiscard]] const std::vector<std::string_view>& all() const { return names_; }
    /// Drops the space around each name, as a table drops it around a cell. Call it before `find`.
    void trim();

    /// The index, from 0, of the one with exactly this name. The first call takes linear time.
    [[nodiscard]] std::optional<int> find(std::string_view name);
    /// `found`, the result of looking `name` up. Throws InvalidInput, with the reason, unless it is an index.
    [[nodiscard]] int required(std::optional<int> found, std::string_view name) const;

private:
    Names(std::string_view noun, std::vector<std::string_view> names) : noun_(noun), names_(std::move(names)) {}

    std::string_view noun_;
    std::vector<std::string_view> names_;
    std::optional<std::unordered_map<std::string_view, int>> index_of_;
};

} // namespace unitshop::detail
