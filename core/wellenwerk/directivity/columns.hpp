// What the columns of layouts and patterns are called, and what is doubtful about them.
#pragma once
// IWYU pragma: private
#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/table_text.hpp"

namespace wellenwerk::directivity::columns {

using Row = TableText::Row;
using Rows = Span<const Row>;

struct Unit {
    std::string_view name;
    double scale;  ///< To degrees or metres.
};

inline constexpr std::array<Unit, 6> kAngles{{{"deg", 1},
                                              {"degree", 1},
                                              {"degrees", 1},
                                              {"rad", 180 / kPi},
                                              {"radian", 180 / kPi},
                                              {"radians", 180 / kPi}}};
inline constexpr std::array<Unit, 21> kLengths{{{"m", 1},
                                                {"metre", 1},
                                                {"metres", 1},
                                                {"meter", 1},
                                                {"meters", 1},
                                                {"cm", 0.01},
                                                {"centimetre", 0.01},
                                                {"centimetres", 0.01},
                                                {"centimeter", 0.01},
                                                {"centimeters", 0.01},
                                                {"mm", 0.001},
                                                {"millimetre", 0.001},
                                                {"millimetres", 0.001},
                                                {"millimeter", 0.001},
                                                {"millimeters", 0.001},
                                                {"ft", 0.3048},
                                                {"foot", 0.3048},
                                                {"feet", 0.3048},
                                                {"in", 0.0254},
                                                {"inch", 0.0254},
                                                {"inches", 0.0254}}};

/// The scale of the unit that `words` name, as in "cm", "(in cm)" or a degree sign; or 0.
inline double scaleOf(std::string_view words, Span<const Unit> units) {
    const std::string key = text::key(words);
    const bool hasSign = key.empty() && words.find("\xC2\xB0") != words.npos;
    for (const Unit& unit : units) {
        if (key == unit.name || key == "in" + std::string(unit.name) || (hasSign && unit.name == "deg"))
            return unit.scale;
    }
    return 0;
}

/// The first word in a row that is a unit of length other than the metre, or nothing.
inline std::string otherLengthIn(const Row& row) {
    for (std::string_view rest : row.cells) {
        while (!rest.empty()) {
            const std::size_t end = std::min(rest.find_first_of(" _([/"), rest.size());
            std::string word = text::key(rest.substr(0, end));
            const double scale = word == "in" ? 0 : scaleOf(word, kLengths);
            if (scale > 0 && scale != 1) return word;
            rest.remove_prefix(std::min(rest.size(), end + 1));
        }
    }
    return {};
}

/// What follows a column's name in brackets or after a slash.
inline std::string_view remark(std::string_view name) {
    return name.substr(std::min(name.find_first_of("([/"), name.size()));
}

struct Column {
    int index = -1;
    double scale = 0;  ///< 0 if it states no unit that is known.

    explicit operator bool() const noexcept { return index >= 0; }
};

/// The first column with one of these names, which a unit may follow: "distance_cm", "azimuth [rad]".
inline Column find(const Row& header, TableText::Names names, Span<const Unit> units) {
    for (int index = 0; index < header.size(); ++index) {
        const std::string_view cell = header[index], after = remark(cell);
        const std::string key = text::key(cell.substr(0, cell.size() - after.size()));
        for (const std::string_view name : names) {
            if (key == name) return {index, scaleOf(after, units)};
            if (text::key(cell) == name) return {index, 0};
            std::string_view rest = key;
            if (text::dropPrefix(rest, name) && scaleOf(rest, units) > 0)
                return {index, scaleOf(rest, units)};
        }
    }
    return {};
}

inline Column azimuth(const Row& header) {
    return find(header, {"azimuth", "azimut", "azim", "azi", "az", "azimuthangle"}, kAngles);
}
inline Column elevation(const Row& header) {
    return find(header, {"elevation", "elev", "ele", "el", "elevationangle"}, kAngles);
}
/// Down from straight above. Theta and phi are no names for it, since fields differ on which is which.
inline Column colatitude(const Row& header) {
    return find(header,
                {"colatitude", "colat", "coelevation", "zenith", "zen", "zenithangle", "inclination",
                 "inclinationangle", "incl", "polar", "polarangle"},
                kAngles);
}

/// In the form of a TableError's text.
inline std::string warning(const TableText& table, int line, const std::string& cause) {
    try {
        table.fail(line, cause);
    } catch (const TableError& error) {
        return error.what();
    }
}

inline std::vector<double> numbersIn(Rows rows, int column) {
    std::vector<double> numbers;
    for (const Row& row : rows) {
        if (const auto number = text::parseNumber(row[column])) numbers.push_back(number->value);
    }
    return numbers;
}

inline bool countsUp(const std::vector<double>& numbers) {
    for (std::size_t i = 1; i < numbers.size(); ++i) {
        if (numbers[i] != numbers[i - 1] + 1) return false;
    }
    return !numbers.empty() && (numbers[0] == 0 || numbers[0] == 1);
}

/// The columns that are mostly numbers, not in `used`, and do more than count the rows.
inline std::vector<int> unusedNumbers(const Row& header, Rows rows, std::initializer_list<int> used) {
    std::vector<int> unused;
    for (int column = 0; column < header.size(); ++column) {
        if (std::find(used.begin(), used.end(), column) != used.end()) continue;
        const std::vector<double> numbers = numbersIn(rows, column);
        if (2 * static_cast<int>(numbers.size()) >= rows.size() && !countsUp(numbers))
            unused.push_back(column);
    }
    return unused;
}

inline std::string named(const Row& header, const std::vector<int>& columns) {
    std::string names = columns.size() == 1 ? "the column " : "the columns ";
    for (const int column : columns) {
        if (column != columns[0]) names += ", ";
        names += header[column].empty() ? std::to_string(column + 1) : TableText::quoted(header[column]);
    }
    return names;
}

/// Whether supposed degrees differ, and yet all stay within one turn in radians.
inline bool lookLikeRadians(const std::vector<double>& angles) {
    const auto [least, most] = std::minmax_element(angles.begin(), angles.end());
    return !angles.empty() && *least < *most && std::max(-*least, *most) < 6.3;
}

}  // namespace wellenwerk::directivity::columns
