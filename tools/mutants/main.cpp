// mutants NUMBER SECONDS [GoogleTest's flags]: runs tests with that mutant switched on, and is killed after that much
// processor time. With the number −1 there is no mutant, and it prints the numbers of those that the tests reach.

#include "switch.hpp"

#include <gtest/gtest.h>

#include <sys/resource.h>
#include <sys/time.h>

#include <iostream>
#include <string>

int main(int count, char** words) {
    testing::InitGoogleTest(&count, words);
    if (count != 3) {
        std::cerr << "usage: mutants NUMBER SECONDS [GoogleTest's flags]\n";
        return 2;
    }
    const auto microseconds = static_cast<long>(std::stod(words[2]) * 1e6);
    const itimerval timer{.it_interval = {}, .it_value = {microseconds / 1'000'000, microseconds % 1'000'000}};
    const rlimit memory{rlim_t{2} << 30, rlim_t{2} << 30};
    const rlimit no_core{0, 0};
    setitimer(ITIMER_PROF, &timer, nullptr);
    setrlimit(RLIMIT_DATA, &memory);
    setrlimit(RLIMIT_CORE, &no_core);

    mutants::chosen = std::stoi(words[1]);
    const int status = RUN_ALL_TESTS();
    if (mutants::chosen < 0) {
        std::cout << "reached:";
        for (std::size_t number = 0; number < std::size(mutants::reached); ++number) {
            if (mutants::reached[number] != 0) {
                std::cout << ' ' << number;
            }
        }
    }
    return status;
}
