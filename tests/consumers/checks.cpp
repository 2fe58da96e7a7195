#include <unitshop/check.hpp>

#include <iostream>

int main() {
    const unitshop::Instance instance{.machines = 1, .jobs = {{.weight = 2}, {.weight = 1}}};
    const unitshop::Solution solution{.completion = {{1, 2}}, .certificate = unitshop::BlockCertificate{{0, 1}}};
    std::cout << to_string(unitshop::check(instance, solution).verdict) << '\n';
}
