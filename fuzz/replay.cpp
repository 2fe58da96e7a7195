// Runs a fuzz target on files, without libFuzzer.

#include "target.hpp"

#include <fstream>
#include <iterator>
#include <span>
#include <vector>

int main(int argc, char** argv) {
    unitshop::test::expect(argc > 1, "there are files to replay");
    for (const char* path : std::span(argv, argc).subspan(1)) {
        std::ifstream file(path, std::ios::binary);
        unitshop::test::expect(file.is_open(), "the file can be read", path);
        const std::vector<std::uint8_t> bytes(std::istreambuf_iterator<char>(file), {});
        LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
    }
}
