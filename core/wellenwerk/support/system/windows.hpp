// What files.hpp needs from Windows; posix.hpp describes it. Our texts are UTF-8, whatever the host's code
// page is.
#pragma once
// IWYU pragma: private
#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <string>

namespace wellenwerk::os {

inline std::wstring wide(const std::string& text) { return std::filesystem::u8path(text).wstring(); }

inline std::string variable(const char* name) {
    const wchar_t* value = _wgetenv(wide(name).c_str());
    return value ? std::filesystem::path(value).u8string() : "";
}

inline std::string homeFolder() { return variable("USERPROFILE"); }

inline int openDescriptor(const std::string& path, int flags) {
    return _wopen(wide(path).c_str(), flags | O_BINARY | O_NOINHERIT, S_IREAD | S_IWRITE);
}

inline std::FILE* open(const std::string& path, const char* mode) noexcept {
    try {
        if (!std::strchr(mode, 'x')) return _wfopen(wide(path).c_str(), wide(mode).c_str());
        // The older C library knows no "x".
        const int descriptor = openDescriptor(path, O_WRONLY | O_CREAT | O_EXCL);
        if (descriptor < 0) return nullptr;
        std::FILE* file = _fdopen(descriptor, "wb");
        if (!file) _close(descriptor);
        return file;
    } catch (const std::exception&) {
        errno = EILSEQ;
        return nullptr;
    }
}

inline bool isWritable(const std::string& path) {
    const int descriptor = openDescriptor(path, O_RDWR);
    return descriptor >= 0 && _close(descriptor) == 0;
}
inline void permit(int, int) noexcept {}

inline bool sync(int descriptor) noexcept { return _commit(descriptor) == 0; }
inline bool sync(std::FILE* file) noexcept { return sync(_fileno(file)); }

inline bool nameAnew(const std::string& old, const std::string& name) {
    return _wrename(wide(old).c_str(), wide(name).c_str()) == 0;
}

inline void removeOpen(const std::string& path, int descriptor) {
    if (descriptor >= 0) _close(descriptor);
    _wunlink(wide(path).c_str());
}

}  // namespace wellenwerk::os
