// Where unitshop-verify is.

#include <unitshop/verify.hpp>

#include <climits>
#include <cstdlib>
#include <sstream>

#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

namespace unitshop {
namespace {

std::optional<std::filesystem::path> verifier_in(const std::filesystem::path& folder) {
    const std::filesystem::path file = folder / "unitshop-verify";
    std::error_code ignored;
    const bool is_program = std::filesystem::is_regular_file(file, ignored) && access(file.c_str(), X_OK) == 0;
    // A relative folder would run whatever has that name in the working directory.
    return is_program && folder.is_absolute() ? std::optional(file) : std::nullopt;
}

/// Empty if the system does not say.
std::filesystem::path running_program() {
    std::error_code ignored;
#ifdef __APPLE__
    std::string path(PATH_MAX, '\0');
    auto size = static_cast<std::uint32_t>(path.size());
    return std::filesystem::canonical(_NSGetExecutablePath(path.data(), &size) == 0 ? path.c_str() : "", ignored);
#else
    return std::filesystem::read_symlink("/proc/self/exe", ignored);
#endif
}

} // namespace

std::optional<std::filesystem::path> verifier_beside_program() {
    const std::filesystem::path folder = running_program().parent_path();
    const auto installed = verifier_in(folder);
    return installed ? installed : verifier_in(folder / "proofs");
}

std::optional<std::filesystem::path> find_verifier() {
    auto found = verifier_beside_program();
    const char* path = std::getenv("PATH"); // NOLINT(concurrency-mt-unsafe): the library never sets a variable.
    std::istringstream folders(path != nullptr ? path : "");
    for (std::string folder; !found && std::getline(folders, folder, ':');) {
        found = verifier_in(folder);
    }
    return found;
}

} // namespace unitshop
