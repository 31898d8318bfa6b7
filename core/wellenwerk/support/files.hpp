// Plain files, for jobs that run inside a host but off its audio thread. Paths are UTF-8. Failures throw.
#pragma once
// IWYU pragma: private
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "wellenwerk/support/atomic_file.hpp"

namespace wellenwerk {

using File = std::unique_ptr<std::FILE, void (*)(std::FILE*)>;

inline void closeStream(std::FILE* file) noexcept { std::fclose(file); }

inline File openFile(const std::string& path, const char* mode) noexcept {
    return {os::open(path, mode), closeStream};
}

template <class T>
std::string_view bytesOf(const T* items, std::size_t count) noexcept {
    return {reinterpret_cast<const char*>(items), count * sizeof(T)};
}
template <class T>
std::string_view bytesOf(const std::vector<T>& items) noexcept {
    return bytesOf(items.data(), items.size());
}

/// Writes the pieces to a draft, which takes the name only when it is complete.
inline void replaceFile(const std::string& path, std::initializer_list<std::string_view> pieces) {
    std::error_code ignored;
    if (std::filesystem::exists(path, ignored) && !std::filesystem::is_regular_file(path, ignored))
        throw WriteError("cannot write '" + path + "': it is a folder or a device");
    AtomicFile file(path);
    for (const std::string_view piece : pieces) file.write(piece);
    file.commit();
}

}  // namespace wellenwerk
