// Text as people and their programs save it: encodings, names and numbers. Not for the audio thread.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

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

namespace detail {

inline void appendUtf8(std::string& to, std::uint32_t code) {
    const int tails = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    to += static_cast<char>(tails == 0 ? code : (0xFF80U >> tails) | (code >> (6 * tails)));
    for (int i = tails - 1; i >= 0; --i) to += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

inline bool isUtf8(std::string_view bytes) noexcept {
    int tails = 0;
    for (const char c : bytes) {
        const auto byte = static_cast<unsigned char>(c);
        if (((byte & 0xC0) == 0x80) != (tails > 0) || byte > 0xF4) return false;
        tails = tails > 0 ? tails - 1 : (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0);
    }
    return tails == 0;
}

inline std::string fromUtf16(std::string_view bytes, bool isBigEndian) {
    std::string result;
    std::uint32_t high = 0;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
        const std::uint32_t unit = static_cast<unsigned char>(bytes[i + !isBigEndian]) * 256U +
                                   static_cast<unsigned char>(bytes[i + isBigEndian]);
        if ((unit & 0xFC00) == 0xD800) {
            high = unit & 0x3FF;
        } else {
            appendUtf8(result, (unit & 0xFC00) == 0xDC00 ? 0x10000 + (high << 10) + (unit & 0x3FF) : unit);
        }
    }
    return result;
}

inline std::string toUtf8(std::string_view bytes) {
    if (dropPrefix(bytes, "\xFF\xFE")) return fromUtf16(bytes, false);
    if (dropPrefix(bytes, "\xFE\xFF")) return fromUtf16(bytes, true);
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) return fromUtf16(bytes, bytes[0] == 0);
    dropPrefix(bytes, "\xEF\xBB\xBF");
    if (isUtf8(bytes)) return std::string(bytes);
    static constexpr std::u16string_view kWindows =
        u"\u20AC?\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152?\u017D?"
        u"?\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153?\u017E\u0178";
    std::string result;
    for (const char c : bytes) {
        const auto byte = static_cast<unsigned char>(c);
        appendUtf8(result, byte >= 0x80 && byte < 0xA0 ? kWindows[byte - 0x80] : byte);
    }
    return result;
}

}  // namespace detail

/// UTF-8 with '\n' at the ends of lines, from UTF-8, UTF-16 or Windows-1252 with any line ends.
inline std::string decode(std::string_view bytes) {
    const std::string raw = detail::toUtf8(bytes);
    std::string result;
    result.reserve(raw.size());
    for (std::size_t i = 0; i < raw.size(); ++i) {
        if (raw[i] == '\r' && i + 1 < raw.size() && raw[i + 1] == '\n') continue;
        if (raw[i] != '\x1A') result += raw[i] == '\r' ? '\n' : raw[i];
    }
    return result;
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
    double digits = 0;
    int count = 0, run = 0, groups = 0, exponent = 0;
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
            digits = digits * 10 + (text[0] - '0');
            ++count, ++run;
            exponent -= isFraction;
            text.remove_prefix(1);
            continue;
        }
        if (isFraction || (groups > 0 && run != 3)) return {};
        isFraction = number.mark != 0 && text[0] == number.mark;
        if (!dropGroupMark() || (!isFraction && (run < 1 || run > 3 || startsWithZero))) return {};
        groups += !isFraction;
        run = 0;
    }
    if (count == 0 || (groups > 0 && !isFraction && run != 3)) return {};
    number.mayBeGroup =
        isFraction && run == 3 && count > 3 && count <= 6 && !startsWithZero && groups == 0 && text.empty();
    if (!text.empty()) {
        text.remove_prefix(1);
        const int sign = dropPrefix(text, "-") ? -1 : (dropPrefix(text, "+"), 1);
        if (text.empty() || text.size() > 4 || !std::all_of(text.begin(), text.end(), isDigit)) return {};
        exponent += sign * std::stoi(std::string(text));
    }
    const double scale = std::pow(10.0, std::abs(exponent));
    number.value = (exponent < 0 ? digits / scale : digits * scale) * (isNegative ? -1 : 1);
    if (!std::isfinite(number.value)) return {};
    return number;
}

}  // namespace wellenwerk::text
