// Reads a layout from a CSV file, off the audio thread.
#pragma once

#include "wellenwerk/directivity/layout.hpp"
#include "wellenwerk/directivity/layout_columns.hpp"

namespace wellenwerk::directivity {

/// A header names the columns: azimuth, and optionally mic, elevation or colatitude, radius and gain or
/// gain_db; or x, y and z. Without a header they are azimuth, elevation and radius, after the microphone's
/// number if the rows count up. Failures throw TableError.
class LayoutFile {
public:
    std::vector<Position> positions;    ///< In the order of the microphones' numbers, or else of the rows.
    std::vector<float> gains;           ///< Factors: 1 where the file has none.
    std::vector<std::string> warnings;  ///< What may have been misread, for the host to show.

    static LayoutFile read(const std::string& path) { return LayoutFile(TableText::read(path, 1)); }

    LayoutFile() = default;

    explicit LayoutFile(const TableText& table) {
        const Row* header = findHeader(table);
        const Row *units = nullptr, *title = nullptr;
        Span<const Row> rows = table.after(header);
        while (!header && !rows.empty() && isTitle(rows[0])) rows = table.after(title = &rows[0]);
        if (header && !rows.empty() && isUnits(rows[0])) rows = table.after(units = &rows[0]);
        if (rows.size() < 2 || rows.size() > kMaxMicrophones) {
            table.fail(rows.size() > kMaxMicrophones ? rows[kMaxMicrophones].line : 0,
                       "a layout has 2 to 64 microphones, but this has " + std::to_string(rows.size()));
        }
        const Row names = header ? *header : namesAbove(table, rows[0], title);
        const Columns columns = Columns::named(names, units);
        if (!columns.hasDirection()) {
            readInUsualOrder(table, names, rows);
            return;
        }
        try {
            readRows(table, names, rows, columns);
        } catch (const TableError& error) {
            if (!readLess(table, header, rows, columns, error.what())) throw;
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

    using Columns = columns::OfLayout;
    using Column = columns::Column;

    void readRows(const TableText& table, const Row& header, Span<const Row> rows, const Columns& c) {
        positions.clear();
        gains.clear();
        for (const Row* row : inOrder(table, rows, c.number)) {
            if (row->size() > c.count) {
                table.fail(row->line, "it has " + std::to_string(row->size()) + " cells, but there are " +
                                          std::to_string(c.count) + " columns");
            }
            positions.push_back(readPosition(table, *row, c));
            gains.push_back(readGain(table, *row, c));
        }
        for (const std::string& doubt : c.doubts(header, rows))
            warnings.push_back(columns::warning(table, header.line, doubt));
        if (const Column& length = c.azimuth ? c.radius : c.x;
            length && length.scale == 0 && warnings.empty())
            doubtMetres(table, header, rows, length.index);
    }

    /// A title, a comment or a column of its own may name the unit, and only a reader can tell what of.
    void doubtMetres(const TableText& table, const Row& header, Span<const Row> rows, int column) {
        if (!rows[0].isNumber(column)) return;
        for (const std::vector<Row>* lines : {&table.comments(), &table.rows()}) {
            for (const Row& row : *lines) {
                const std::string unit = columns::otherLengthIn(row);
                if (unit.empty() || row.line > rows[0].line) continue;
                warnings.push_back(columns::warning(
                    table, row.line,
                    "it speaks of " + TableText::quoted(unit) + ", but " + columns::named(header, {column}) +
                        " is read as metres: name the unit there, as in 'radius (cm)' or '(m)'"));
                return;
            }
        }
    }

    /// `names` are not understood, if there are any.
    void readInUsualOrder(const TableText& table, const Row& names, Span<const Row> rows) {
        std::string doubt = "no column is named azimuth, or x and y, so";
        for (int i = 0; i < names.size(); ++i) doubt += (i > 0 ? ", " : " ") + TableText::quoted(names[i]);
        Columns c;
        try {
            c = Columns::inUsualOrder(table, rows);
            readRows(table, {}, rows, c);
        } catch (const TableError&) {
            if (!isRowOf(table, names)) throw;
            table.fail(names.line, doubt + " cannot be read: use names such as mic,azimuth,elevation,radius");
        }
        if (names.size() == 0) return;
        doubt += std::string(c.count > 1 ? " are" : " is") + " read as " + (c.number < 0 ? "" : "mic, ") +
                 "azimuth" + (c.elevation ? ", elevation" : "") + (c.radius ? ", radius" : "");
        warnings.insert(warnings.begin(), columns::warning(table, names.line, doubt));
    }

    /// Only the plain names bind. A column under any other is left out, with a warning, if its values do not
    /// fit.
    bool readLess(const TableText& table, const Row* header, Span<const Row> rows, Columns c,
                  const std::string& cause) {
        const auto isPlain = [&](const Column& column, TableText::Names names) {
            return header && column && header->find(names) == column.index;
        };
        const auto attempt = [&](const Row& names, const auto& choose, const char* outcome) {
            try {
                readRows(table, names, rows, choose());
            } catch (const TableError&) {
                return false;
            }
            warnings = {cause + outcome};
            return true;
        };
        if (!isPlain(c.azimuth,
                     {"azimuth", "azimuthdeg", "azimuthdegrees", "azimuthrad", "azimut", "azi", "az"}) &&
            !(isPlain(c.x, {"x", "xm"}) && isPlain(c.y, {"y", "ym"}))) {
            return attempt(
                {}, [&] { return Columns::inUsualOrder(table, rows); },
                "; so the columns are read as azimuth, elevation and radius, whatever their names");
        }
        Columns level = c, near = c;
        if (!isPlain(c.elevation,
                     {"elevation", "elevationdeg", "elevationdegrees", "elevationrad", "elev", "ele", "el"}))
            level.elevation = {};
        if (!isPlain(c.z, {"z", "zm"})) level.z = {};
        if (!isPlain(c.radius,
                     {"radius", "radiusm", "radiuscm", "radiusmm", "distance", "distancem", "dist", "r"}))
            near.radius = {};
        c = level;
        c.radius = near.radius;
        return attempt(
                   *header, [&] { return level; },
                   "; so that column is left out, and every elevation is 0") ||
               attempt(
                   *header, [&] { return near; },
                   "; so that column is left out, and every radius is 1.4 m") ||
               attempt(
                   *header, [&] { return c; }, "; so every elevation is 0, and every radius 1.4 m");
    }

    static bool isRowOf(const TableText& table, const Row& names) {
        return std::any_of(table.rows().begin(), table.rows().end(),
                           [&](const Row& row) { return row.line == names.line; });
    }

    /// A word for each column, in a title or else in a comment, as NumPy writes its header. Or no cells.
    static Row namesAbove(const TableText& table, const Row& first, const Row* title) {
        const auto fits = [&](const Row& row) {
            for (int i = 0; i < row.size(); ++i) {
                if (row.isNumber(i)) return false;
            }
            return row.size() == first.size() &&
                   (row.size() > 1 || row[0].find(' ') == std::string_view::npos);
        };
        if (title && fits(*title)) return *title;
        Row names;
        for (Row comment : table.comments()) {
            if (comment.size() > first.size() && comment[0].empty())
                comment.cells.erase(comment.cells.begin());
            const bool isKnown = Columns::named(comment).hasDirection();
            if (comment.line < first.line && fits(comment) &&
                (isKnown || comment.find({"theta", "phi"}) >= 0))
                names = comment;
        }
        return names;
    }

    static bool isTitle(const Row& row) { return !row.isNumber(0) && !row.isNumber(1); }

    static bool isUnits(const Row& row) {
        return row.find({"deg", "degree", "degrees", "rad", "radians", "m", "cm", "mm"}) >= 0 &&
               isTitle(row) && !row.isNumber(row.size() - 1);
    }

    /// The last one above the numbers, since a title may name a column too.
    static const Row* findHeader(const TableText& table) {
        const Row* header = nullptr;
        for (const Row& row : table.rows()) {
            if (Columns::named(row).hasDirection()) {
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
        const auto read = [&](const Column& column, const char* what, Span<const columns::Unit> units,
                              double absent) {
            if (!column) return absent;
            // A cell's own unit counts before its column's.
            const std::string_view cell = row[column.index];
            const std::string_view unit = text::trimmed(cell.substr(cell.find_last_of("0123456789.") + 1));
            const double own = text::key(unit).empty() ? 0 : columns::scaleOf(unit, units);
            if (own > 0) return table.number(row, column.index, what, unit) * own;
            return table.number(row, column.index, what) * (column.scale > 0 ? column.scale : 1);
        };
        double azimuth = read(c.azimuth, "azimuth", columns::kAngles, 0);
        double elevation =
            read(c.elevation, c.isColatitude ? "colatitude" : "elevation", columns::kAngles, 0);
        double radius = read(c.radius, "radius", columns::kLengths, kDefaultRadius);
        if (c.azimuth && c.elevation && c.isColatitude) {
            elevation = 90 - elevation;
            if (std::abs(elevation) > 90.1)
                table.fail(row.line, "the colatitude must be from 0 to 180 degrees");
        }
        if (!c.azimuth) {
            const double x = read(c.x, "x", columns::kLengths, 0);
            const double y = read(c.y, "y", columns::kLengths, 0);
            const double z = read(c.z, "z", columns::kLengths, 0);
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
