// Reads a layout from a CSV file, off the audio thread.
#pragma once

#include "wellenwerk/directivity/layout.hpp"
#include "wellenwerk/support/table_text.hpp"

namespace wellenwerk::directivity {

/// A header names the columns: azimuth, and optionally mic, elevation, radius and gain or gain_db; or x, y
/// and z. Without a header they are azimuth, elevation and radius, after the microphone's number if the rows
/// count up. Failures throw TableError.
class LayoutFile {
public:
    std::vector<Position> positions;  ///< In the order of the microphones' numbers, or else of the rows.
    std::vector<float> gains;         ///< Factors: 1 where the file has none.

    static LayoutFile read(const std::string& path) { return LayoutFile(TableText::read(path, 1)); }

    explicit LayoutFile(const TableText& table) {
        const Row* header = findHeader(table);
        Span<const Row> rows = table.after(header);
        while (!header && !rows.empty() && isTitle(rows[0])) rows = table.after(&rows[0]);
        if (header && !rows.empty() && isUnits(rows[0])) rows = table.after(&rows[0]);
        if (rows.size() < 2 || rows.size() > kMaxMicrophones) {
            table.fail(rows.size() > kMaxMicrophones ? rows[kMaxMicrophones].line : 0,
                       "a layout has 2 to 64 microphones, but this has " + std::to_string(rows.size()));
        }
        const Columns columns = header ? Columns::named(*header) : Columns::guessed(table, rows);
        for (const Row* row : inOrder(table, rows, columns.number)) {
            if (row->size() > columns.count) {
                table.fail(row->line, "it has " + std::to_string(row->size()) + " cells, but there are " +
                                          std::to_string(columns.count) + " columns");
            }
            positions.push_back(readPosition(table, *row, columns));
            gains.push_back(readGain(table, *row, columns));
        }
    }

    /// Four channels, as LayoutReader takes them.
    std::vector<float> interleaved() const {
        std::vector<float> values;
        for (std::size_t i = 0; i < positions.size(); ++i) {
            values.insert(values.end(),
                          {positions[i].azimuth, positions[i].elevation, positions[i].radius, gains[i]});
        }
        return values;
    }

private:
    using Row = TableText::Row;

    struct Columns {
        int count = 0, number = -1, azimuth = -1, elevation = -1, radius = -1, decibels = -1, factor = -1;
        int x = -1, y = -1, z = -1;
        double toDegrees = 1, toMetres = 1;

        static Columns named(const Row& header) {
            Columns c;
            c.count = header.size();
            c.number = header.find(
                {"mic", "microphone", "channel", "ch", "track", "number", "no", "nr", "index", "id"});
            c.azimuth =
                header.find({"azimuth", "azimuthdeg", "azimuthdegrees", "azimuthrad", "azimut", "azi", "az"});
            c.elevation = header.find(
                {"elevation", "elevationdeg", "elevationdegrees", "elevationrad", "elev", "ele", "el"});
            c.radius = header.find(
                {"radius", "radiusm", "radiuscm", "radiusmm", "distance", "distancem", "dist", "r"});
            c.decibels = header.find({"gaindb", "db"});
            c.factor = header.find({"gain", "factor"});
            c.x = header.find({"x", "xm"});
            c.y = header.find({"y", "ym"});
            c.z = header.find({"z", "zm"});
            const auto isIn = [&](int column, std::string_view unit) {
                const std::string key = text::key(header[column]);
                std::string_view rest = key;
                return text::dropSuffix(rest, unit);
            };
            if (isIn(c.azimuth, "rad") || isIn(c.azimuth, "radians")) c.toDegrees = 180 / kPi;
            const int length = c.azimuth >= 0 ? c.radius : c.x;
            c.toMetres = isIn(length, "cm") ? 0.01 : isIn(length, "mm") ? 0.001 : 1;
            return c;
        }

        static Columns guessed(const TableText& table, Span<const Row> rows) {
            Columns c;
            c.count = rows[0].size();
            bool isNumbered = c.count > 1;
            for (int i = 0; i < rows.size() && isNumbered; ++i)
                isNumbered = rows[i][0] == std::to_string(i + 1);
            if (isNumbered) c.number = 0;
            c.azimuth = isNumbered;
            if (c.count > c.azimuth + 1) c.elevation = c.azimuth + 1;
            if (c.count > c.azimuth + 2) c.radius = c.azimuth + 2;
            if (c.count > c.azimuth + 3) {
                table.fail(rows[0].line, "the columns need a header, such as mic,azimuth,elevation,radius");
            }
            return c;
        }
    };

    static bool isTitle(const Row& row) { return !row.isNumber(0) && !row.isNumber(1); }

    static bool isUnits(const Row& row) {
        return row.find({"deg", "degree", "degrees", "m"}) >= 0 && isTitle(row) &&
               !row.isNumber(row.size() - 1);
    }

    /// The last one above the numbers, since a title may name a column too.
    static const Row* findHeader(const TableText& table) {
        const Row* header = nullptr;
        for (const Row& row : table.rows()) {
            const Columns c = Columns::named(row);
            if (c.azimuth >= 0 || (c.x >= 0 && c.y >= 0)) {
                header = &row;
            } else if (header && !isTitle(row)) {
                break;
            }
        }
        return header;
    }

    /// Numbers count from 0 or 1, in any order. A column of names leaves the rows as they stand.
    static std::vector<const Row*> inOrder(const TableText& table, Span<const Row> rows, int column) {
        std::vector<const Row*> ordered(rows.size());
        const bool hasNumbers =
            std::all_of(rows.begin(), rows.end(), [&](const Row& row) { return row.isNumber(column); });
        const auto numberOf = [&](const Row& row) { return table.number(row, column, "microphone"); };
        const int first = !hasNumbers || std::none_of(rows.begin(), rows.end(),
                                                      [&](const Row& row) { return numberOf(row) == 0; });
        for (int i = 0; i < rows.size(); ++i) {
            const double place = hasNumbers ? numberOf(rows[i]) - first : i;
            const std::string subject = "microphone " + TableText::quoted(rows[i][column]);
            if (place < 0 || place >= rows.size() || place != std::floor(place)) {
                table.fail(rows[i].line,
                           subject + " does not fit a count of " + std::to_string(rows.size()) + " rows");
            }
            const Row*& slot = ordered[static_cast<std::size_t>(place)];
            if (slot) table.fail(rows[i].line, subject + " is already on line " + std::to_string(slot->line));
            slot = &rows[i];
        }
        return ordered;
    }

    static Position readPosition(const TableText& table, const Row& row, const Columns& c) {
        const auto read = [&](int column, const char* what, const char* unit, double scale, double absent) {
            return column < 0 ? absent : table.number(row, column, what, unit) * scale;
        };
        double azimuth = read(c.azimuth, "azimuth", "deg", c.toDegrees, 0);
        double elevation = read(c.elevation, "elevation", "deg", c.toDegrees, 0);
        double radius = read(c.radius, "radius", "m", c.azimuth < 0 ? 1 : c.toMetres, kDefaultRadius);
        if (c.azimuth < 0) {
            const double x = read(c.x, "x", "m", c.toMetres, 0);
            const double y = read(c.y, "y", "m", c.toMetres, 0);
            const double z = read(c.z, "z", "m", c.toMetres, 0);
            azimuth = std::atan2(y, x) * 180 / kPi;
            elevation = std::atan2(z, std::hypot(x, y)) * 180 / kPi;
            radius = std::hypot(x, y, z);
        }
        if (std::abs(azimuth) > 360.1) table.fail(row.line, "the azimuth must be from -360 to 360 degrees");
        if (std::abs(elevation) > 90.1) table.fail(row.line, "the elevation must be from -90 to 90 degrees");
        if (!(radius >= 0.001 && radius <= 1000))
            table.fail(row.line, "the radius must be from 0.001 to 1000 m");
        return {static_cast<float>(azimuth), static_cast<float>(elevation), static_cast<float>(radius)};
    }

    static float readGain(const TableText& table, const Row& row, const Columns& c) {
        const int column = c.decibels >= 0 ? c.decibels : c.factor;
        if (row[column].empty()) return 1;
        const double number = table.number(row, column, "gain", c.decibels >= 0 ? "dB" : "");
        const double gain = c.decibels >= 0 ? std::pow(10.0, number / 20) : number;
        if (gain < 0 || gain > kMostMicrophoneFactor)
            table.fail(row.line, "the gain must be a factor from 0 to 16 (24 dB)");
        return static_cast<float>(gain);
    }
};

}  // namespace wellenwerk::directivity
