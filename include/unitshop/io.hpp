#pragma once

#include <unitshop/instance.hpp>
#include <unitshop/solution.hpp>

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string_view>

// Instances and solutions in files. docs/formats.md describes the formats. Every reader recognises the format by
// content, and throws InvalidInput with the file's name, the place and the cause.

namespace unitshop {

/// Settings that complete a job list, or replace what a JSON file says.
struct InstanceOverrides {
    std::optional<int> machines{};
    std::optional<Shop> shop{};
    std::optional<Preemption> preemption{};
    std::optional<ObjectiveType> objective{};
    std::optional<Rational> rate{};
    std::optional<Rational> alpha{};
    std::optional<std::vector<Rational>> coefficients{};
    std::optional<std::vector<Point>> points{};
    std::optional<std::vector<std::string>> machine_names{};
};

/// A valid instance. `name` stands for the input in messages.
[[nodiscard]] Instance read_instance(std::istream& in, std::string_view name, const InstanceOverrides& overrides = {});
[[nodiscard]] Instance read_instance(const std::filesystem::path& file, const InstanceOverrides& overrides = {});

/// A solution in JSON, or a schedule in CSV.
[[nodiscard]] Solution read_solution(std::istream& in, std::string_view name, const Instance& instance);
[[nodiscard]] Solution read_solution(const std::filesystem::path& file, const Instance& instance);

void write_instance(std::ostream& out, const Instance& instance);
void write_solution(std::ostream& out, const Instance& instance, const Solution& solution);
void write_schedule_csv(std::ostream& out, const Instance& instance, const Schedule& schedule);

/// Replaces `file` with what `write` produces, all at once. If anything fails, the old file stays as it was.
void write_file(const std::filesystem::path& file, const std::function<void(std::ostream&)>& write);

} // namespace unitshop
