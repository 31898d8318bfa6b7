// Plain files, for jobs that run inside a host but off its audio thread. Paths are UTF-8. Failures throw.
#pragma once

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#ifdef _WIN32
#include "wellenwerk/support/system/windows.hpp"
#else
#include "wellenwerk/support/system/posix.hpp"
#endif

#include "wellenwerk/support/nameless_file.hpp"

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
    namespace fs = std::filesystem;
    const std::string failure = "cannot write '" + path + "': ";
    std::error_code error;
    fs::path target = path;
    const fs::file_status old = fs::status(target, error);
    if (fs::exists(old)) {
        if (!fs::is_regular_file(old)) throw std::runtime_error(failure + "it is a folder or a device");
        if (!openFile(path, "r+b"))
            throw std::runtime_error(failure + std::generic_category().message(errno));
        target = fs::canonical(target);
    }
    const std::string draft = draftBeside(target);
    const int nameless = openNameless(target);
#ifdef O_TMPFILE
    File file = nameless < 0 ? openFile(draft, "wbx") : File(fdopen(nameless, "wb"), closeStream);
#else
    File file = openFile(draft, "wbx");
#endif
    if (!file && errno == ENOENT) throw std::runtime_error(failure + "its folder does not exist");
    if (!file) throw std::runtime_error(failure + std::generic_category().message(errno));
    bool isWhole = true;
    for (const std::string_view piece : pieces) {
        isWhole = isWhole && std::fwrite(piece.data(), 1, piece.size(), file.get()) == piece.size();
    }
    isWhole = isWhole && std::fflush(file.get()) == 0 && os::sync(file.get());
    isWhole = isWhole && (nameless < 0 || giveName(nameless, draft));
    std::error_code cause(isWhole ? 0 : errno, std::generic_category());
    file.reset();
    if (fs::exists(old)) fs::permissions(draft, old.permissions(), error);
    if (isWhole) fs::rename(draft, target, cause);
    if (isWhole && !cause) return;
    fs::remove(draft, error);
    throw std::runtime_error(failure + cause.message());
}

}  // namespace wellenwerk
