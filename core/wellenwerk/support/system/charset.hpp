// The system's own converter of character sets: iconv, or on Windows its code pages.
#pragma once
// IWYU pragma: private
#include <string>
#include <string_view>

#ifdef _WIN32
// As in windows.h, whose macros would reach every program that reads a table.
extern "C" __declspec(dllimport) int __stdcall MultiByteToWideChar(unsigned, unsigned long, const char*, int,
                                                                   wchar_t*, int);
extern "C" __declspec(dllimport) int __stdcall WideCharToMultiByte(unsigned, unsigned long, const wchar_t*,
                                                                   int, char*, int, const char*, int*);
#else
#include <iconv.h>

#include <cerrno>
#include <system_error>
#endif

namespace wellenwerk::os {

struct Converted {
    std::string text;  ///< UTF-8, up to the first bytes that are not of the character set.
    bool isWhole = false;
};

/// `charset` is "UTF-8", "UTF-16LE", "UTF-16BE" or "CP1252".
inline Converted toUtf8(std::string_view bytes, const std::string& charset) {
    std::string text(3 * bytes.size(), '\0');
#ifdef _WIN32
    constexpr unsigned kUtf8 = 65001, kStrictBytes = 0x08, kStrictWide = 0x80;
    const int size = static_cast<int>(bytes.size()), room = static_cast<int>(text.size());
    std::wstring wide(bytes.size(), L'\0');
    int count = size / 2;
    bool isWhole = size % 2 == 0;
    if (charset.rfind("UTF-16", 0) == 0) {
        const int swap = charset == "UTF-16BE";
        for (int i = 0; i < 2 * count; ++i) reinterpret_cast<char*>(wide.data())[i] = bytes[i ^ swap];
    } else {
        const unsigned page = charset == "UTF-8" ? kUtf8 : 1252;
        isWhole = size == 0 || MultiByteToWideChar(page, kStrictBytes, bytes.data(), size, nullptr, 0) > 0;
        count = MultiByteToWideChar(page, 0, bytes.data(), size, wide.data(), size);
    }
    const auto narrow = [&](unsigned flags) {
        return WideCharToMultiByte(kUtf8, flags, wide.data(), count, text.data(), room, nullptr, nullptr);
    };
    isWhole = isWhole && (count == 0 || narrow(kStrictWide) > 0);
    text.resize(narrow(0));
    return {isWhole ? text : text.substr(0, text.find("\xEF\xBF\xBD")), isWhole};
#else
    const iconv_t converter = iconv_open("UTF-8", charset.c_str());
    if (converter == reinterpret_cast<iconv_t>(-1))  // NOLINT(performance-no-int-to-ptr)
        throw std::system_error(errno, std::generic_category(), "this system cannot convert " + charset);
    char* from = const_cast<char*>(bytes.data());
    char* to = text.data();
    std::size_t left = bytes.size(), room = text.size();
    if (left > 0) iconv(converter, &from, &left, &to, &room);
    iconv_close(converter);
    text.resize(text.size() - room);
    return {std::move(text), left == 0};
#endif
}

}  // namespace wellenwerk::os
