// The readers of instances (JSON, job lists and matrices) of numbers and of times. What they accept is valid and reads
// back.

#include "target.hpp"

#include <unitshop/clock.hpp>
#include <unitshop/io.hpp>

#include <sstream>

using namespace unitshop;
using namespace unitshop::test;

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string text(data, data + size);
    if (const auto number = unless_refused([&] { return Rational::parse(text); })) {
        expect(Rational::parse(number->to_string(), limits::result_digits) == number, "a number reads back");
    }
    const InstanceOverrides for_job_lists{.machines = 2, .objective = ObjectiveType::tardiness};
    const InstanceOverrides with_clock{
        .machines = 2, .objective = ObjectiveType::late_jobs, .time_unit = 15, .start = 540};
    const InstanceOverrides with_break{.machines = 2,
                                       .objective = ObjectiveType::makespan,
                                       .time_unit = 15,
                                       .start = 540,
                                       .breaks = {{"12:00-13:00"}}};
    for (const InstanceOverrides& overrides :
         {InstanceOverrides{}, InstanceOverrides{.machines = 3}, for_job_lists, with_clock, with_break}) {
        std::istringstream in(text);
        if (const auto instance = unless_refused([&] { return read_instance(in, "input", overrides); })) {
            validate(*instance);
            std::stringstream file;
            write_instance(file, *instance);
            // A large exponent is written out in full, which can pass the limit on digits.
            expect(std::ssize(file.str()) > limits::digits || read_instance(file, "copy") == instance,
                   "the instance reads back", file.str());
        }
    }
    std::istringstream in(text);
    Reading reading;
    if (const auto times = unless_refused([&] { return read_times(in, "input", reading); })) {
        expect(!times->empty(), "a vector has a time");
    }
    const UserClock clock{.unit = 15, .start = 540};
    if (const auto time = unless_refused([&] { return clock.read(text); })) {
        expect(clock.read(clock.show(*time)) == time, "a time reads back", clock.show(*time));
    }
    return 0;
}
