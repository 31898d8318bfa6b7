// What files.hpp needs from Linux and macOS.
#pragma once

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

/// Waits until what has been flushed is on the disk.
inline bool sync(std::FILE* file) noexcept { return fsync(fileno(file)) == 0 || errno == EINVAL; }

}  // namespace wellenwerk::os
