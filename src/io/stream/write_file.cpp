// Writing to files: all at once or not at all, and with the system's own reason for a failure.

#include "io/stream/output.hpp"
#include "message/text.hpp"

#include <unitshop/io.hpp>

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <ostream>
#include <system_error>

namespace unitshop {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view name, int error = errno) {
    detail::refuse("{}: cannot write it: {}", text::printable(name), std::generic_category().message(error));
}

class DescriptorBuffer : public std::streambuf {
public:
    DescriptorBuffer(int descriptor, std::string_view name)
        : descriptor_(descriptor), name_(name), buffer_(std::size_t{1} << 16) {
        setp(buffer_.data(), buffer_.data() + buffer_.size());
    }

private:
    int sync() override {
        for (const char* next = pbase(); next < pptr();) {
            const ssize_t written = ::write(descriptor_, next, pptr() - next);
            if (written >= 0) {
                next += written;
            } else if (errno == EAGAIN) {
                pollfd waiting{.fd = descriptor_, .events = POLLOUT, .revents = 0};
                ::poll(&waiting, 1, -1);
            } else if (errno != EINTR) {
                fail(name_);
            }
        }
        setp(pbase(), epptr());
        return 0;
    }
    int_type overflow(int_type next) override {
        sync();
        return next == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(next));
    }

    int descriptor_;
    std::string_view name_;
    std::vector<char> buffer_;
};

/// What a path leads to.
struct Target {
    fs::path path;
    std::optional<int> descriptor{}; ///< For /dev/stdout and its kin, which may be redirected to a shared file.
    std::optional<struct stat> existing{};

    [[nodiscard]] bool is_device() const { return existing && !S_ISREG(existing->st_mode); }
};

std::optional<int> descriptor_named(const fs::path& path) {
    const std::string number = path.filename().string();
    int descriptor = 0;
    const auto [stop, error] = std::from_chars(number.data(), number.data() + number.size(), descriptor);
    const bool is_listed = path.parent_path() == "/dev/fd" || path.parent_path() == "/proc/self/fd";
    return is_listed && error == std::errc() && *stop == '\0' ? std::optional(descriptor) : std::nullopt;
}

Target find_target(const fs::path& file) {
    Target target{.path = file};
    struct stat status{};
    if (::stat(file.c_str(), &status) == 0) {
        target.existing = status;
    } else if (errno != ENOENT || file.empty()) {
        fail(file.string());
    }
    if (target.existing && S_ISDIR(status.st_mode)) {
        fail(file.string(), EISDIR);
    }
    // A loop of links has already failed above.
    for (std::error_code error; !error;) {
        target.descriptor = descriptor_named(target.path);
        if (target.descriptor) {
            return target;
        }
        const fs::path link = fs::read_symlink(target.path, error);
        target.path = error ? target.path : target.path.parent_path() / link;
    }
    if (target.existing && ::faccessat(AT_FDCWD, file.c_str(), W_OK, AT_EACCESS) != 0) {
        fail(file.string());
    }
    return target;
}

/// Why a new file could not take the place of the one at `target`, though that may be written. Empty if it could.
std::string_view obstacle_to_replacing(const Target& target) {
    const fs::path folder = target.path.parent_path() / ".";
    struct stat status{};
    const uid_t user = ::geteuid();
    if (::faccessat(AT_FDCWD, folder.c_str(), W_OK, AT_EACCESS) != 0) {
        return "its folder cannot be written";
    }
    if (::stat(folder.c_str(), &status) == 0 && (status.st_mode & S_ISVTX) != 0 && user != 0 && user != status.st_uid &&
        user != target.existing->st_uid) {
        return "it is another user's file in a shared folder";
    }
#ifdef STATX_ATTR_MOUNT_ROOT
    if (struct statx more{}; ::statx(AT_FDCWD, target.path.c_str(), 0, 0, &more) == 0 &&
                             (more.stx_attributes & (STATX_ATTR_MOUNT_ROOT | STATX_ATTR_APPEND)) != 0) {
        return "it is mounted by itself, or may only be added to";
    }
#endif
    return "";
}

/// The target itself if it is a device or a pipe. Otherwise a new file beside it, which is removed unless committed.
class OpenFile {
public:
    OpenFile(const fs::path& file, Target target) : name_(file.string()), target_(std::move(target)) {
        if (target_.is_device()) {
            descriptor_ = ::open(file.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
        } else {
            create_temporary();
        }
        if (descriptor_ < 0) {
            fail(name_);
        }
    }
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;
    ~OpenFile() {
        if (descriptor_ >= 0) {
            ::close(descriptor_);
        }
        if (!temporary_.empty()) {
            ::unlink(temporary_.c_str());
        }
    }

    [[nodiscard]] int descriptor() const { return descriptor_; }

    void commit() {
        if (!temporary_.empty() && target_.existing) {
            const struct stat& old = *target_.existing;
            // Only the superuser can give a file away, and some file systems have no permissions.
            if (::fchown(descriptor_, old.st_uid, old.st_gid) != 0) {
                [[maybe_unused]] const int ignored = ::fchown(descriptor_, static_cast<uid_t>(-1), old.st_gid);
            }
            ::fchmod(descriptor_, old.st_mode & 0777U);
            // The old file goes only once the new one is on the disk.
            if (::fsync(descriptor_) != 0 && errno != EINVAL) {
                fail(name_);
            }
        }
        if (::close(std::exchange(descriptor_, -1)) != 0 ||
            (!temporary_.empty() && ::rename(temporary_.c_str(), target_.path.c_str()) != 0)) {
            fail(name_);
        }
        temporary_.clear();
    }

private:
    void create_temporary() {
        if (const std::string_view obstacle = target_.existing ? obstacle_to_replacing(target_) : "";
            !obstacle.empty()) {
            detail::refuse("{}: cannot write it: {}, so it cannot be replaced all at once. Name another file",
                           text::printable(name_), obstacle);
        }
        for (int attempt = 0; descriptor_ < 0 && (attempt == 0 || errno == EEXIST); ++attempt) {
            temporary_ = target_.path.parent_path() / fmt::format(".unitshop-{}-{}.tmp", ::getpid(), attempt);
            descriptor_ =
                ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, target_.existing ? 0600 : 0666);
        }
    }

    std::string name_;
    Target target_;
    fs::path temporary_;
    int descriptor_ = -1;
};

} // namespace

void write_descriptor(int descriptor, std::string_view name, const std::function<void(std::ostream&)>& write) {
    DescriptorBuffer buffer(descriptor, name);
    std::ostream out(&buffer);
    out.exceptions(std::ios::badbit);
    write(out);
    buffer.pubsync();
}

void write_file(const fs::path& file, const std::function<void(std::ostream&)>& write) {
    const Target target = find_target(file);
    if (target.descriptor) {
        write_descriptor(*target.descriptor, file.string(), write);
        return;
    }
    OpenFile open(file, target);
    write_descriptor(open.descriptor(), file.string(), write);
    open.commit();
}

void require_writable(const fs::path& file) {
    const Target target = find_target(file);
    if (target.descriptor) {
        const int flags = ::fcntl(*target.descriptor, F_GETFL);
        if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) {
            fail(file.string(), EBADF);
        }
    } else if (!target.is_device() || S_ISSOCK(target.existing->st_mode)) {
        // Devices are not tried: opening a pipe would wait for its reader, and closing it would send the reader away.
        const OpenFile trial(file, target);
    }
}

} // namespace unitshop
