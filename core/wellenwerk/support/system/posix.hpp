// What files.hpp needs from Linux and macOS.
#pragma once
// IWYU pragma: private
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <string>

namespace wellenwerk::os {

/// Empty if it is not set.
inline std::string variable(const char* name) {
    const char* value = std::getenv(name);
    return value ? value : "";
}

/// Empty if the user has none.
inline std::string homeFolder() { return variable("HOME"); }

inline std::FILE* open(const std::string& path, const char* mode) noexcept {
    return std::fopen(path.c_str(), mode);
}

/// For bytes. No child process inherits it.
inline int openDescriptor(const std::string& path, int flags) noexcept {
    return ::open(path.c_str(), flags | O_CLOEXEC, 0666);
}

inline bool isWritable(const std::string& path) noexcept { return access(path.c_str(), W_OK) == 0; }
inline void permit(int descriptor, int mode) noexcept { fchmod(descriptor, static_cast<mode_t>(mode)); }

/// Waits until what has been flushed is on the disk.
inline bool sync(int descriptor) noexcept { return fsync(descriptor) == 0 || errno == EINVAL; }
inline bool sync(std::FILE* file) noexcept { return sync(fileno(file)); }

/// Gives a file a name that nothing has. Its old one may stay.
inline bool nameAnew(const std::string& old, const std::string& name) noexcept {
    return link(old.c_str(), name.c_str()) == 0;
}

/// Removes a file that may be open under this descriptor. A signal handler may call it.
inline void removeOpen(const std::string& path, int) noexcept { unlink(path.c_str()); }

}  // namespace wellenwerk::os
