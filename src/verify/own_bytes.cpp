#include "verify/own_bytes.hpp"

#include "io/formats.hpp"

#include <sstream>

namespace unitshop::detail {
namespace {

/// What `test` says of a stream of `bytes`; false if it finds them bad input.
template <class Test> bool passes_reading(std::string_view bytes, Test test) {
    try {
        std::istringstream in{std::string(bytes)};
        return !bytes.empty() && test(in);
    } catch (const InvalidInput&) {
        return false;
    }
}

} // namespace

bool states_instance(std::string_view bytes, const Instance& instance) {
    const auto is_our_json = [](std::istream& in) {
        Input input(in, "instance");
        return read_json_instance(input).has_objective;
    };
    return passes_reading(bytes, is_our_json) &&
           passes_reading(bytes, [&](std::istream& in) { return read_instance(in, "instance") == instance; });
}

bool states_solution(std::string_view bytes, const Instance& instance, const Solution& solution) {
    return passes_reading(bytes, [&](std::istream& in) {
        Input input(in, "solution");
        return read_json_solution(input, instance) == solution;
    });
}

} // namespace unitshop::detail
