// Turns the cells of a label file into seconds, and keeps what is doubtful about them.
#pragma once
// IWYU pragma: private

#include <functional>
#include <set>

#include "wellenwerk/passages/labels/shape.hpp"

namespace wellenwerk::passages::labels {

/// For times that count samples or frames, where the file does not say how many make a second.
struct Rates {
    std::function<double()> samples;  ///< Asked only if it is needed.
    double frames = 0;                ///< 0 is unknown.
};

class Cells {
public:
    Cells(const std::string& bytes, std::string path, Rates rates)
        : table(split(bytes, path)),
          header(findHeader(table)),
          path_(std::move(path)),
          rates_(std::move(rates)) {
        if (header) layout = Layout(*header);
    }

    /// "the column 'Start'" or "column 2".
    std::string name(int column) const {
        return header && !(*header)[column].empty() ? "the column " + TableText::quoted((*header)[column])
                                                    : "column " + std::to_string(column + 1);
    }

    /// Each kind of doubt is told once, for its first line.
    void doubt(const std::string& kind, int line, const std::string& cause) {
        if (kinds_.insert(kind).second) warnings.emplace_back(TableError(path_, line, cause).what());
    }

    /// A column without a unit has the start's. Audition names it in each row, and Premiere writes no
    /// seconds.
    Heading unitOf(const Row& row, int column) const {
        Heading heading = header ? layout.headings[column] : Heading("");
        if (header && heading.unit == Unit::Unstated) heading = layout.headings[layout.start];
        if (heading.unit == Unit::Unstated) heading = Heading(row[layout.format]);
        if (heading.unit == Unit::Unstated && header && header->find({"markertype"}) >= 0 &&
            isWhole(row[column]))
            heading.unit = Unit::Frames;
        return heading;
    }

    double seconds(const Row& row, int column, const std::string& what) {
        const double value = convert(row, column, what);
        if (!(std::abs(value) < 1e300)) table.fail(row.line, "the " + what + " is too large");
        return value;
    }

    const TableText table;
    const std::optional<Row> header;
    Layout layout;
    std::vector<std::string> warnings;

private:
    double convert(const Row& row, int column, const std::string& what) {
        const std::string_view cell = row[column];
        const Heading heading = unitOf(row, column);
        const double frameRate =
            heading.unit == Unit::Frames && heading.rate > 0 ? heading.rate : rates_.frames;
        if (const auto timecode = Timecode::parse(cell))
            return fromTimecode(*timecode, frameRate, row, column);
        if (const auto stated = parseWithUnit(cell)) return *stated;
        if (startsWithDigit(cell) && !text::parseNumber(cell) &&
            cell.find_first_not_of("0123456789.| ") == cell.npos) {
            table.fail(row.line,
                       "the " + what + " " + TableText::quoted(cell) + " in " + name(column) +
                           " is not a number; if it is bars and beats, export the marks in seconds");
        }
        const double number = table.number(row, column, what, "s");
        if (heading.unit == Unit::Millis) return number / 1000;
        if (heading.unit == Unit::Minutes) return number * 60;
        if (heading.unit == Unit::Samples && heading.rate > 0) return number / heading.rate;
        if (heading.unit == Unit::Samples && rates_.samples) return number / rates_.samples();
        if (heading.unit == Unit::Frames && frameRate > 0) return number / frameRate;
        if (heading.unit == Unit::Frames)
            doubt("unit", 0, name(column) + " counts frames, but is read as seconds; " + askForRate(column));
        if (heading.unit == Unit::Other)
            doubt("unit", 0,
                  name(column) + " is no clock time, but is read as seconds; export the marks in seconds");
        return number;
    }

    double fromTimecode(Timecode timecode, double rate, const Row& row, int column) {
        const std::string subject = TableText::quoted(row[column]) + " in " + name(column);
        if (rate > 0) {
            if (timecode.frames < std::ceil(rate)) return timecode.at(rate);
            table.fail(row.line, subject + " has more frames than a second has at this frame rate");
        }
        // Whole seconds are the same at any rate, but for NTSC's thousandth.
        if (timecode.frames == 0 && timecode.seconds <= 60) return timecode.seconds;
        table.fail(row.line, subject + " is timecode; " + askForRate(column));
    }

    std::string askForRate(int column) const {
        std::string advice = "give the frame rate (--frame-rate, frameRate in sclang, framerate in Pd)";
        if (!header) return advice;
        const std::string_view cell = (*header)[column];
        return advice + ", or write it in the header, as in " +
               TableText::quoted(std::string(text::trimmed(cell.substr(0, cell.find('(')))) + " (25 fps)");
    }

    std::string path_;
    Rates rates_;
    std::set<std::string> kinds_;
};

}  // namespace wellenwerk::passages::labels
