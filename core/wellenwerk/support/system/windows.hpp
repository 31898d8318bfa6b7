// What files.hpp needs from Windows; posix.hpp describes it. Our texts are UTF-8, whatever the host's code
// page is.
#pragma once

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

inline std::FILE* open(const std::string& path, const char* mode) noexcept {
    try {
        if (!std::strchr(mode, 'x')) return _wfopen(wide(path).c_str(), wide(mode).c_str());
        // The older C library knows no "x".
        const int descriptor = _wopen(
            wide(path).c_str(), O_WRONLY | O_CREAT | O_EXCL | O_BINARY | O_NOINHERIT, S_IREAD | S_IWRITE);
        if (descriptor < 0) return nullptr;
        std::FILE* file = _fdopen(descriptor, "wb");
        if (!file) _close(descriptor);
        return file;
    } catch (const std::exception&) {
        errno = EILSEQ;
        return nullptr;
    }
}

inline bool sync(std::FILE* file) noexcept { return _commit(_fileno(file)) == 0; }

}  // namespace wellenwerk::os
