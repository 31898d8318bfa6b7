// Text as people and their programs save it: encodings, names and numbers. Not for the audio thread.
#pragma once
// IWYU pragma: private
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#ifndef __cpp_lib_to_chars
#include <fast_float/fast_float.h>
#endif

#include "wellenwerk/support/system/charset.hpp"

namespace wellenwerk::text {

inline bool isDigit(char c) noexcept { return c >= '0' && c <= '9'; }

inline bool dropPrefix(std::string_view& text, std::string_view prefix) noexcept {
    if (text.substr(0, prefix.size()) != prefix) return false;
    text.remove_prefix(prefix.size());
    return true;
}

inline bool dropSuffix(std::string_view& text, std::string_view suffix) noexcept {
    if (text.size() < suffix.size() || text.substr(text.size() - suffix.size()) != suffix) return false;
    text.remove_suffix(suffix.size());
    return true;
}

inline std::string_view trimmed(std::string_view text) noexcept {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view blank : {" ", "\t", "\n", "\xC2\xA0", "\xE2\x80\x8B", "\xEF\xBB\xBF"}) {
            dropPrefix(text, blank);
            dropSuffix(text, blank);
        }
    }
    return text;
}

/// What is left of a name to compare: "Centre (Hz)" and "centre_hz" both give "centrehz".
inline std::string key(std::string_view name) {
    std::string result;
    for (const char c : name) {
        if (c >= 'A' && c <= 'Z') result += static_cast<char>(c - 'A' + 'a');
        if ((c >= 'a' && c <= 'z') || isDigit(c)) result += c;
    }
    return result;
}

struct Undecodable : std::runtime_error {
    Undecodable(int lineNumber, const std::string& cause) : std::runtime_error(cause), line(lineNumber) {}
    int line;  ///< From 1, or 0 if the bytes are no text at all.
};

inline constexpr const char* kNotText = "it is not text; from a spreadsheet, save it as CSV";

namespace detail {

#ifdef __cpp_lib_to_chars
using std::from_chars;
#else
using fast_float::from_chars;
#endif

/// What is no character adds nothing.
inline void appendUtf8(std::string& to, std::uint32_t code) {
    if (code >= 0xD800 && (code < 0xE000 || code > 0x10FFFF)) return;
    const auto letter = std::filesystem::path(std::u32string(1, code)).u8string();
    to.append(letter.begin(), letter.end());
}

inline std::string withNewlines(std::string_view raw) {
    std::string result;
    result.reserve(raw.size());
    for (std::size_t i = 0; i < raw.size(); ++i) {
        if (raw[i] == '\r' && i + 1 < raw.size() && raw[i + 1] == '\n') continue;
        if (raw[i] != '\x1A') result += raw[i] == '\r' ? '\n' : raw[i];
    }
    return result;
}

/// Whether Windows-1252 would garble a letter that is UTF-8. In Windows-1252 itself, a word's last letter and
/// a closing quotation mark, dash or space can look like one, so those do not count.
inline bool hasUtf8Letter(std::string_view bytes) {
    constexpr std::string_view kAfterWord = "\x85\x91\x92\x93\x94\x96\x97\xA0\xAB\xBB";
    for (std::size_t i = 0; i + 1 < bytes.size(); ++i) {
        const auto first = static_cast<unsigned char>(bytes[i]);
        if (first < 0xC2 || (first > 0xC3 && kAfterWord.find(bytes[i + 1]) != bytes.npos)) continue;
        if (!os::toUtf8(bytes.substr(i, 4), "UTF-8").text.empty()) return true;
    }
    return false;
}

}  // namespace detail

/// UTF-8 with '\n' at the ends of lines, from UTF-8, UTF-16 or Windows-1252 with any line ends. Bytes that
/// fit none of them throw Undecodable, and so does UTF-8 with a stray byte.
///
/// The system converts, but the choice among the three is made here: of short label files in Windows-1252,
/// uchardet misreads or refuses one in five, and ICU's detector one in 25.
inline std::string decode(std::string_view bytes) {
    const bool isHalfNull = bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0);
    const char* stated = dropPrefix(bytes, "\xEF\xBB\xBF") ? "UTF-8"
                         : dropPrefix(bytes, "\xFF\xFE")   ? "UTF-16LE"
                         : dropPrefix(bytes, "\xFE\xFF")   ? "UTF-16BE"
                         : isHalfNull                      ? (bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE")
                                                           : nullptr;
    std::string charset = stated ? stated : "UTF-8";
    os::Converted converted = os::toUtf8(bytes, charset);
    if (!converted.isWhole && !stated && !detail::hasUtf8Letter(bytes))
        converted = os::toUtf8(bytes, charset = "CP1252");
    std::string all = detail::withNewlines(converted.text);
    if (converted.isWhole) return all;
    if ((stated ? std::string_view(all) : bytes).find('\0') != bytes.npos) throw Undecodable(0, kNotText);
    throw Undecodable(1 + static_cast<int>(std::count(all.begin(), all.end(), '\n')),
                      "it has a byte that is not " +
                          (charset == "CP1252" ? "UTF-8 or Windows-1252" : charset) +
                          "; type it again, and save the file as UTF-8");
}

/// For a name in a title or a comment, which is no reason to fail: if it is undecodable, ASCII and '?'.
inline std::string legible(std::string name) {
    try {
        return decode(name);
    } catch (const Undecodable&) {
        std::replace_if(
            name.begin(), name.end(), [](unsigned char c) { return c > '~'; }, '?');
        return name;
    }
}

struct Number {
    double value = 0;
    char mark = 0;            ///< The decimal point or comma, if it has one.
    bool mayBeGroup = false;  ///< As in 1,600: the mark could also set off thousands.
};

/// A finite number with a decimal point or comma, whatever the locale. It may have groups of thousands
/// ("1.234,5", "16 000"), a typographic minus, and a degree sign.
inline std::optional<Number> parseNumber(std::string_view text) {
    text = trimmed(text);
    dropPrefix(text, "'");  // how spreadsheets mark a number as text
    if (dropSuffix(text, "\xC2\xB0")) text = trimmed(text);
    const bool isNegative =
        dropPrefix(text, "-") || dropPrefix(text, "\xE2\x88\x92") || dropPrefix(text, "\xE2\x80\x93");
    if (!isNegative) dropPrefix(text, "+");

    const std::size_t last = text.find_last_of(".,");
    Number number;
    if (last != text.npos && text.find(text[last]) == last) number.mark = text[last];
    std::string plain = isNegative ? "-" : "";  // as C would write it
    int count = 0, run = 0, groups = 0;
    bool isFraction = false;
    const bool startsWithZero = !text.empty() && text[0] == '0';
    const auto dropGroupMark = [&] {
        for (const std::string_view mark : {",", ".", "'", " ", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"}) {
            if (dropPrefix(text, mark)) return true;
        }
        return false;
    };
    while (!text.empty() && text[0] != 'e' && text[0] != 'E') {
        if (isDigit(text[0])) {
            plain += text[0];
            ++count, ++run;
            text.remove_prefix(1);
            continue;
        }
        if (isFraction || (groups > 0 && run != 3)) return {};
        isFraction = number.mark != 0 && text[0] == number.mark;
        if (!dropGroupMark() || (!isFraction && (run < 1 || run > 3 || startsWithZero))) return {};
        if (isFraction) plain += '.';
        groups += !isFraction;
        run = 0;
    }
    if (count == 0 || (groups > 0 && !isFraction && run != 3)) return {};
    number.mayBeGroup =
        isFraction && run == 3 && count > 3 && count <= 6 && !startsWithZero && groups == 0 && text.empty();
    plain += text;
    const char* end = plain.data() + plain.size();
    const auto [stop, error] = detail::from_chars(plain.data(), end, number.value);
    const bool isTiny = error == std::errc::result_out_of_range && text.find('-') != text.npos;  // and so 0
    if (stop != end || (error != std::errc() && !isTiny) || !std::isfinite(number.value)) return {};
    return number;
}

}  // namespace wellenwerk::text
