// Test inputs as JSON that the command reads.

#include <unitshop/io.hpp>
#include <unitshop/testkit/generators.hpp>

#include <sstream>

namespace unitshop::testkit {

std::string show(const Instance& instance) {
    std::ostringstream out;
    write_instance(out, instance);
    return std::move(out).str();
}

std::string show(const Instance& instance, const Solution& solution) {
    std::ostringstream out;
    write_solution(out, instance, solution);
    return std::move(out).str();
}

void showValue(const Example& example, std::ostream& out) {
    out << show(example.instance) << show(example.instance, example.solution);
}

void showValue(const Choices& choices, std::ostream& out) {
    out << "choices from " << choices.bytes().size() << " bytes";
}

} // namespace unitshop::testkit

void unitshop::showValue(const Instance& instance, std::ostream& out) {
    out << testkit::show(instance);
}
