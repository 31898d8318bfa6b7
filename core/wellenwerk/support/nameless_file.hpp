// A draft that has no name until it is complete, so that not even a killed process leaves it behind. Only
// Linux has these, and not on every file system.
#pragma once
// IWYU pragma: private
#include <filesystem>
#include <random>
#include <string>

#ifdef __linux__
#include <fcntl.h>
#include <unistd.h>
#endif

namespace wellenwerk {

inline constexpr const char* kDraftPrefix = ".wellenwerk-";

/// A hidden name in the folder of `target`.
inline std::string draftBeside(const std::filesystem::path& target) {
    return (target.parent_path() / (kDraftPrefix + std::to_string(std::random_device()()))).string();
}

/// The descriptor of a nameless file in the folder of `target`, or -1.
inline int openNameless([[maybe_unused]] const std::filesystem::path& target) {
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) == 0)
        return open((target.parent_path() / ".").c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
#endif
    return -1;
}

/// Fails, and sets `errno`, if something has the name already.
inline bool giveName([[maybe_unused]] int descriptor, [[maybe_unused]] const std::string& path) {
#ifdef O_TMPFILE
    const std::string self = "/proc/self/fd/" + std::to_string(descriptor);
    return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
#else
    return false;
#endif
}

}  // namespace wellenwerk
