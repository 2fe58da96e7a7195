#pragma once

// One reader for each format, and what they share. They give numbers as the file has them, on the user's clock. Only
// releases, deadlines, absences and breaks, being whole numbers, are in operations as soon as they are in an Instance.

#include "clock/slots.hpp"
#include "io/stream/input.hpp"

#include <unitshop/io.hpp>

#include <string_view>

namespace unitshop::detail {

class JsonReader;
class Output;
class Table;

/// A release, deadline, absence or break in a JSON file. It waits for the clock, which may come later in the file.
struct StatedLimit {
    enum class Key { release, deadline, unavailable, breaks };
    Key key = Key::release;
    int job = 0;     ///< Not for a break.
    StatedTime from; ///< Also the time of a release or a deadline.
    StatedTime to{};
};

/// An instance as a file gives it, which may be incomplete. It has 0 machines if the file does not say.
struct Draft {
    Instance instance{.machines = 0};
    bool has_objective = false;
    /// The jobs whose `due` is still in minutes after midnight, since a JSON file may give its start after them.
    std::vector<int> due_at_time_of_day{};
    std::vector<StatedLimit> limits{};
    std::optional<Rational> max_wait{}; ///< On the user's clock.
    /// For a job list, the flags that leave out its columns of releases, deadlines and absences.
    std::string flags_without_availability{};
};

[[nodiscard]] Draft read_json_instance(Input& input);
[[nodiscard]] Solution read_json_solution(Input& input, const Instance& instance);
/// The public writer, which can add "verified": true.
void write_json_solution(std::ostream& out, const Instance& instance, const Solution& solution, bool is_verified);
/// Nothing for an empty object.
[[nodiscard]] std::optional<Certificate> read_certificate(JsonReader& json);
/// The oldest version of the format that can say it.
[[nodiscard]] int version_of(const Certificate& certificate);
void write_certificate(Output& out, const Certificate& certificate);

[[nodiscard]] Draft read_job_list(Table& table, const InstanceOverrides& overrides);
[[nodiscard]] Solution read_schedule_table(Table& table, const Instance& instance);
/// Gives nothing, and consumes nothing, if the input does not start like a matrix.
[[nodiscard]] std::optional<Draft> read_matrix(Input& input);

/// Whether a line of `start`, a file's first block, opens with two whole numbers that only white space parts, as in a
/// matrix.
[[nodiscard]] bool has_size_line(std::string_view start);
/// Whether a file's first block has the header of a schedule, whatever title stands above it.
[[nodiscard]] bool has_schedule_header(std::string_view start_of_file);

/// The public reader, for a caller that has already looked at the start of `input`.
[[nodiscard]] Solution read_solution(Input& input, const Instance& instance);

/// How long a piece lasts if only its start is given: one operation, or the whole job where that cannot be split.
[[nodiscard]] inline int usual_length(const Instance& instance) {
    return instance.shop == Shop::parallel && instance.preemption == Preemption::none ? instance.machines : 1;
}

/// The value of `text` if it is only digits, and few enough for a machine integer. Most numbers in files are.
[[nodiscard]] inline std::optional<std::int64_t> short_whole_number(std::string_view text) {
    std::int64_t value = 0;
    bool is_short = !text.empty() && text.size() <= std::numeric_limits<std::int64_t>::digits10;
    for (std::size_t i = 0; is_short && i < text.size(); ++i) {
        is_short = text[i] >= '0' && text[i] <= '9';
        value = (value * 10) + (is_short ? text[i] - '0' : 0);
    }
    return is_short ? std::optional(value) : std::nullopt;
}

/// Rational::parse, quicker for short whole numbers.
[[nodiscard]] inline Rational parse_number(std::string_view text, int digits, int max_exponent = limits::exponent) {
    const std::optional<std::int64_t> whole = short_whole_number(text);
    return whole ? Rational(*whole) : Rational::parse(text, digits, max_exponent);
}

/// A job's, machine's or place's number. One far out of range is clamped, and left for the checker to reject.
/// Throws InvalidInput unless it is whole.
[[nodiscard]] int index_from(const Rational& value);
/// Throws InvalidInput unless `value` is a whole number from 1 to `most`.
[[nodiscard]] int count_from(const Rational& value, int most);
/// Throws InvalidInput if `value` is negative.
[[nodiscard]] Rational weight_from(Rational value);
/// A new last job. The list grows to a capacity of limits::jobs at most, so that it can reach that limit in 2 GB.
Job& add_job(Instance& instance);

} // namespace unitshop::detail
