// How marks' times are written: as numbers, as a clock shows them, as timecode, or as a range.
#pragma once
// IWYU pragma: private
#include "wellenwerk/support/table_text.hpp"

namespace wellenwerk::passages {

struct LabelledMark {
    double start = 0, end = 0;  ///< Equal for a point mark.
    std::string label;
    std::string advice{};  ///< What else its times could mean, should they miss the recording.
};

namespace labels {

/// One line of UTF-8. A mark without a label goes by its number.
inline std::string cleanLabel(std::string_view given, std::size_t number) {
    std::string label = text::decode(given);
    std::replace_if(
        label.begin(), label.end(), [](unsigned char c) { return c < ' '; }, ' ');
    const std::string_view rest = text::trimmed(label);
    return rest.empty() ? std::to_string(number) : std::string(rest);
}

inline bool startsWithDigit(std::string_view cell) { return !cell.empty() && text::isDigit(cell[0]); }
inline bool isWhole(std::string_view cell) {
    return !cell.empty() && std::all_of(cell.begin(), cell.end(), text::isDigit);
}

/// Seconds from "1:23.5" or "0:01:23,5".
inline std::optional<double> parseClock(std::string_view cell) {
    const auto colons = std::count(cell.begin(), cell.end(), ':');
    if (colons < 1 || colons > 2) return {};
    double seconds = 0;
    for (auto i = colons; i >= 0; --i) {
        const std::string_view part = cell.substr(0, cell.find(':'));
        const auto number = text::parseNumber(part);
        if (!number || !text::isDigit(part[0]) || (i < colons && number->value >= 60)) return {};
        seconds = seconds * 60 + number->value;
        cell.remove_prefix(std::min(cell.size(), part.size() + 1));
    }
    return std::isfinite(seconds) ? std::optional(seconds) : std::nullopt;
}

/// Seconds from a time that says its own unit: a clock's, "12 s" or "500ms".
inline std::optional<double> parseWithUnit(std::string_view cell) {
    if (const auto clock = parseClock(cell)) return clock;
    const bool isMillis = text::dropSuffix(cell, "ms");
    if (!isMillis && !text::dropSuffix(cell, "s") && !text::dropSuffix(cell, "sec")) return {};
    const auto number = text::parseNumber(cell);
    if (!number) return {};
    return number->value / (isMillis ? 1000 : 1);
}

/// HH:MM:SS:FF. A semicolon before the frames says that frame numbers are dropped, as NTSC does.
struct Timecode {
    double seconds = 0, frames = 0;
    bool drops = false;

    static std::optional<Timecode> parse(std::string_view cell) {
        const std::size_t last = cell.find_last_of(":;");
        if (last == cell.npos || cell.size() > 20 || !isWhole(cell.substr(last + 1))) return {};
        std::string clock(cell.substr(0, last));
        std::replace(clock.begin(), clock.end(), ';', ':');
        const auto seconds = parseClock(clock);
        const auto frames = text::parseNumber(cell.substr(last + 1));
        if (!seconds || !frames || std::count(clock.begin(), clock.end(), ':') != 2) return {};
        return Timecode{*seconds, frames->value, cell[last] == ';'};
    }

    /// It counts a whole number of frames to its second, even at 29.97 a second.
    double at(double rate) const {
        const double counted = std::ceil(rate), minutes = std::floor(seconds / 60);
        const double dropped = drops ? counted / 15 * (minutes - std::floor(minutes / 10)) : 0;
        const double ntsc = counted / 1.001;
        const bool isNtsc = drops || std::abs(rate - ntsc) < 0.01;
        return (seconds * counted + frames - dropped) / (isNtsc ? ntsc : rate);
    }
};

inline bool isTime(std::string_view cell) {
    return text::parseNumber(cell) || parseWithUnit(cell) || Timecode::parse(cell);
}

/// Whether some words hold a clock's time, even a mistyped one, or seconds as in "9 s".
inline bool holdsTime(std::string_view words) {
    for (std::size_t at = 1; at + 1 < words.size(); ++at) {
        const std::string_view next = words.substr(at + 1, 2);
        if (words[at] == ':' && next.size() == 2 && isWhole(next)) return true;
        if (words[at] == ' ' && text::isDigit(words[at - 1]) && (next == "s" || next == "s ")) return true;
    }
    return false;
}

/// A label, without the dash that sets it off from a time.
inline std::string_view withoutDash(std::string_view label) {
    for (const std::string_view dash : {"- ", "\xE2\x80\x93 ", "\xE2\x80\x94 "})
        text::dropPrefix(label, dash);
    return label;
}

/// Takes a dash, an arrow or "to" off the front, with the blanks after it.
inline bool dropDash(std::string_view& rest) {
    for (const std::string_view dash :
         {"-->", "->", "--", "-", "\xE2\x80\x93", "\xE2\x80\x94", "\xE2\x86\x92", "...", "\xE2\x80\xA6",
          "to ", "till ", "until ", "bis "}) {
        if (!text::dropPrefix(rest, dash)) continue;
        rest = text::trimmed(rest);
        return true;
    }
    return false;
}

/// "0:12 - 0:21", and the text on either side.
struct Range {
    std::string_view before, start, end, after;

    bool isClock() const { return start.find(':') != start.npos; }

    /// Bare numbers count only at the start of the line.
    static std::optional<Range> find(std::string_view line) {
        line = text::trimmed(line);
        for (std::size_t at = 0; at < std::min<std::size_t>(line.size(), 500); ++at) {
            if (at > 0 && std::string_view(" \t,;([").find(line[at - 1]) == line.npos) continue;
            std::string_view rest = line.substr(at);
            Range range{line.substr(0, at), takeTime(rest), {}, {}};
            if (!isTime(range.start) || !dropDash(rest) || !isTime(range.end = takeTime(rest))) continue;
            if (range.isClock() != (range.end.find(':') != line.npos) || (at > 0 && !range.isClock()))
                continue;
            range.before = range.before.substr(0, range.before.find_last_not_of(" \t,;:([-") + 1);
            rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of(" \t,;:|)]")));
            range.after = withoutDash(rest);
            return range;
        }
        return {};
    }

private:
    static std::string_view takeTime(std::string_view& rest) {
        std::size_t length =
            startsWithDigit(rest) ? std::min(rest.find_first_not_of("0123456789:.,"), rest.size()) : 0;
        while (length > 0 && !text::isDigit(rest[length - 1])) --length;
        for (const std::string_view unit : {"s", " s", "ms", " ms"}) {
            const std::string_view next = rest.substr(std::min(rest.size(), length + unit.size()), 1);
            if (length == 0 || rest.substr(length, unit.size()) != unit || !text::key(next).empty()) continue;
            length += unit.size();
            break;
        }
        const std::string_view time = rest.substr(0, length);
        rest = text::trimmed(rest.substr(length));
        return time;
    }
};

}  // namespace labels
}  // namespace wellenwerk::passages
