#include "io/formats.hpp"

#include "message/text.hpp"

#include <algorithm>
#include <limits>

namespace unitshop::detail {
namespace {

std::string cut_short(const Rational& value) {
    const std::string text = value.to_string();
    return text.size() <= 30 ? text : Real(value).to_decimal(6, Rounding::down);
}

} // namespace

int index_from(const Rational& value) {
    // Past every job, machine and time that a file can name, and yet 1 can be added or taken away.
    constexpr std::int64_t far = std::numeric_limits<int>::max() - 1;
    if (!value.is_integer()) {
        refuse("{} is not a whole number", cut_short(value));
    }
    const auto small = value.to_int64();
    return static_cast<int>(small ? std::clamp(*small, -far, far) : value.sign() * far);
}

int count_from(const Rational& value, int most) {
    if (!value.is_integer() || value < 1 || value > most) {
        refuse("must be a whole number from 1 to the limit of {}, not {}", most, cut_short(value));
    }
    return index_from(value);
}

Rational weight_from(Rational value) {
    if (value.sign() < 0) {
        refuse("the weight is {}, and may not be negative", cut_short(value));
    }
    return value;
}

Job& add_job(Instance& instance) {
    std::vector<Job>& jobs = instance.jobs;

    if (jobs.size() == jobs.capacity()) {
        jobs.reserve(std::clamp<std::size_t>(4 * jobs.size(), 16, limits::jobs));
    }
    return jobs.emplace_back();
}

} // namespace unitshop::detail
