// Which column of a layout's table holds what.
#pragma once
// IWYU pragma: private

#include "wellenwerk/directivity/columns.hpp"

namespace wellenwerk::directivity::columns {

struct OfLayout {
    int count = 0, number = -1, decibels = -1, factor = -1;
    Column azimuth, elevation, radius, x, y, z;
    bool isColatitude = false;

    /// `units` is a row of them below the header, or null.
    static OfLayout named(const Row& header, const Row* units = nullptr) {
        OfLayout c;
        c.count = header.size();
        c.number =
            header.find({"mic", "microphone", "channel", "ch", "track", "number", "no", "nr", "index", "id"});
        c.decibels = header.find({"gaindb", "db"});
        c.factor = header.find({"gain", "factor"});
        c.azimuth = columns::azimuth(header);
        c.elevation = columns::elevation(header);
        c.isColatitude = !c.elevation && colatitude(header);
        if (c.isColatitude) c.elevation = colatitude(header);
        c.radius = find(header, {"radius", "distance", "dist", "r"}, kLengths);
        if (!c.azimuth) {
            c.x = find(header, {"x"}, kLengths);
            c.y = find(header, {"y"}, kLengths);
            c.z = find(header, {"z"}, kLengths);
        }
        const auto settle = [&](Column& column, Span<const Unit> known, double otherwise) {
            if (units && column.scale == 0) column.scale = scaleOf((*units)[column.index], known);
            if (column.scale == 0) column.scale = otherwise;
        };
        settle(c.azimuth, kAngles, 0);
        settle(c.elevation, kAngles, c.azimuth.scale);
        settle(c.radius, kLengths, 0);
        settle(c.x, kLengths, 0);
        settle(c.y, kLengths, c.x.scale);
        settle(c.z, kLengths, c.x.scale);
        if (units && c.decibels < 0 && text::key((*units)[c.factor]) == "db") std::swap(c.decibels, c.factor);
        return c;
    }

    static OfLayout inUsualOrder(const TableText& table, Rows rows) {
        OfLayout c;
        c.count = rows[0].size();
        bool isNumbered = c.count > 1;
        for (int i = 0; i < rows.size() && isNumbered; ++i) isNumbered = rows[i][0] == std::to_string(i + 1);
        if (isNumbered) c.number = 0;
        const int first = c.azimuth.index = isNumbered;
        if (c.count > first + 1) c.elevation.index = first + 1;
        if (c.count > first + 2) c.radius.index = first + 2;
        if (c.count > first + 3)
            table.fail(rows[0].line, "the columns need a header, such as mic,azimuth,elevation,radius");
        return c;
    }

    bool hasDirection() const noexcept { return azimuth || (x && y); }

    /// What may have been misread. `header` has no cells if the table has none.
    std::vector<std::string> doubts(const Row& header, Rows rows) const {
        std::vector<std::string> found;
        const auto name = [&](const Column& column) { return columns::named(header, {column.index}); };
        for (const Column& column : {azimuth, elevation, radius, x, y, z}) {
            const std::string_view words = remark(header[column.index]);
            const bool isAngle = column.index == azimuth.index || column.index == elevation.index;
            if (text::key(words).empty() ||
                (isAngle ? scaleOf(words, kAngles) : scaleOf(words, kLengths)) > 0)
                continue;
            found.push_back(name(column) + " is read as if it had no " + TableText::quoted(words) +
                            ", which is no known unit");
        }
        std::vector<double> angles = numbersIn(rows, azimuth.index);
        const bool isCount = angles.size() > 2 && countsUp(angles);
        for (const double angle : numbersIn(rows, elevation.index)) {
            if (elevation.scale == 0) angles.push_back(angle);
        }
        if (isCount || (azimuth && azimuth.scale == 0 && lookLikeRadians(angles))) {
            found.push_back(
                name(azimuth) +
                (isCount ? " counts the rows, but is read as the azimuth: name the columns in a header"
                         : " is read as degrees, but all angles lie within 6.3: if they are not "
                           "degrees, name the columns as in 'azimuth (rad)' or 'x,y,z'"));
        }
        const Column& length = azimuth ? radius : x;
        const std::vector<double> lengths = numbersIn(rows, length.index);
        if (length.scale == 0 &&
            std::any_of(lengths.begin(), lengths.end(), [](double l) { return std::abs(l) > 30; })) {
            found.push_back(name(length) + " is read as metres, but goes beyond 30: name its unit, as in '" +
                            (azimuth ? "radius" : "x") + " (cm)' or '(m)'");
        }
        if (std::string doubt = aboutUnused(header, rows); !doubt.empty()) found.push_back(std::move(doubt));
        return found;
    }

private:
    std::string aboutUnused(const Row& header, Rows rows) const {
        const std::vector<int> unused =
            unusedNumbers(header, rows,
                          {number, decibels, factor, azimuth.index, elevation.index, radius.index, x.index,
                           y.index, z.index});
        if (unused.empty()) return {};
        const auto isOrder = [&](int column) {
            std::vector<double> numbers = numbersIn(rows, column);
            std::sort(numbers.begin(), numbers.end());
            return countsUp(numbers);
        };
        const auto isGain = [&](int column) {
            const std::string key = text::key(header[column]);
            return key.find("gain") != key.npos || key.find("trim") != key.npos || key.find("db") != key.npos;
        };
        std::string missing;
        const auto lack = [&](bool isLacking, const char* what) {
            if (isLacking) missing += (missing.empty() ? "" : " or ") + std::string(what);
        };
        lack(azimuth && !elevation, "elevation (so it is 0)");
        lack(azimuth && !radius, "radius (so it is 1.4 m)");
        lack(!azimuth && !z, "z (so it is 0)");
        lack(number < 0 && std::any_of(unused.begin(), unused.end(), isOrder),
             "mic (so the rows give the order)");
        lack(decibels < 0 && factor < 0 && std::any_of(unused.begin(), unused.end(), isGain),
             "gain (so it is 1)");
        if (missing.empty()) return {};
        return "the numbers in " + columns::named(header, unused) +
               " are not used, and no column gives the " + missing;
    }
};

}  // namespace wellenwerk::directivity::columns
