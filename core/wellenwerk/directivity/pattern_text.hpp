// The pattern file, which docs/directivity-patterns.md describes. Failures throw.
#pragma once

#include <map>

#include "wellenwerk/directivity/pattern.hpp"
#include "wellenwerk/directivity/pattern_doubts.hpp"
#include "wellenwerk/directivity/pattern_writer.hpp"

namespace wellenwerk::directivity {

class PatternReader {
public:
    explicit PatternReader(const TableText& table) : table_(table) {
        for (const Row& row : table.rows()) {
            if (!header_ && isHeader(row)) header_ = &row;
            if (!header_) readSetting(row);
        }
        if (!header_) {
            table.fail(table.rows().empty() ? 0 : table.rows()[0].line,
                       "it is no pattern: no row names the columns azimuth, elevation and the bands, or mic, "
                       "centre_hz, width_semitones and gain_db");
        }
        azimuth_ = findAzimuth(*header_);
        elevation_ = header_->find({"elevation", "el", "elevationdeg", "elevationdegrees"});
        for (const int angle : {azimuth_, elevation_}) {
            if (text::key((*header_)[angle]).find("rad") != std::string::npos)
                table.fail(header_->line, "a pattern's angles must be in degrees");
        }
        if (elevation_ < 0) findOtherHeight();
        findCentre(*header_) >= 0 ? readPeaks() : readBands();
        if (pattern_.directions.empty()) table.fail(header_->line, "no directions follow the columns' names");
        for (const std::string& doubt :
             columns::patternDoubts(*header_, table.after(header_), pattern_, azimuth_, elevation_, others_))
            warnings_.push_back(columns::warning(table, header_->line, doubt));
    }

    Pattern take() { return std::move(pattern_); }
    /// What may have been misread, for the host to show.
    const std::vector<std::string>& warnings() const noexcept { return warnings_; }

private:
    using Row = TableText::Row;
    static constexpr const char* kRadiusForm = "give the radius in metres, in a cell of its own: radius,1.4";

    static int findAzimuth(const Row& row) {
        return row.find({"azimuth", "az", "azimuthdeg", "azimuthdegrees"});
    }
    static int findCentre(const Row& row) {
        return row.find({"centrehz", "centerhz", "centre", "center", "frequency", "frequencyhz", "freq"});
    }
    static bool isHeader(const Row& row) {
        return row.size() > 2 && (findAzimuth(row) >= 0 || findCentre(row) >= 0);
    }
    /// A title, the columns' names once more, or their usual units.
    bool isAside(const Row& row) const {
        const auto isUnit = [](const std::string& cell) {
            const std::string key = text::key(cell);
            return key.empty() || key == "deg" || key == "degrees" || key == "db" || key == "hz" ||
                   key == "semitones";
        };
        if (std::all_of(row.cells.begin(), row.cells.end(), isUnit) && row.find({"db"}) >= 0) return true;
        return row.cells == header_->cells || (row.size() == 1 && row[0].find_first_of("+-.0123456789") != 0);
    }

    /// A colatitude, or an elevation under another name. Beside peaking filters, one that does not fit is
    /// unused.
    void findOtherHeight() {
        const columns::Column up = columns::elevation(*header_),
                              column = up ? up : columns::colatitude(*header_);
        if (!column || azimuth_ < 0) return;
        const double scale = column.scale > 0 ? column.scale : 1, middle = up ? 0 : 90;
        const auto fits = [&](const Row& row) {
            const auto number = text::parseNumber(row[column.index]);
            return isAside(row) || (number && std::abs(number->value * scale - middle) <= 90);
        };
        const auto rows = table_.after(header_);
        if (findCentre(*header_) >= 0 && (scale != 1 || !std::all_of(rows.begin(), rows.end(), fits))) return;
        if (scale != 1) table_.fail(header_->line, "a pattern's angles must be in degrees");
        elevation_ = column.index;
        isColatitude_ = !up;
    }

    void readSetting(const Row& row) {
        if (const int at = row.find({"wellenwerkdirectivitypattern", "wellenwerkpattern"}); at >= 0) {
            if (row.size() > at + 1 && table_.number(row, at + 1, "format version") != kPatternFormat) {
                table_.fail(row.line, "it has format version " + std::string(row[at + 1]) +
                                          ", but this Wellenwerk reads version " +
                                          std::to_string(kPatternFormat));
            }
        } else if (const int radius = row.find({"radius", "radiusm"}); radius >= 0) {
            const std::string words = text::key(row[radius]) + text::key(row[radius + 2]);
            if (words != "radius" && words != "radiusm") table_.fail(row.line, kRadiusForm);
            pattern_.radius = within(row, radius + 1, "radius", "m", 0.001, 1000);
        } else if (text::key(row[0]).rfind("radius", 0) == 0) {
            table_.fail(row.line, kRadiusForm);
        }
    }

    float within(const Row& row, int column, const std::string& what, const char* unit, double least,
                 double most) const {
        const double value = table_.number(row, column, what, unit);
        if (value >= least && value <= most) return static_cast<float>(value);
        std::array<char, 80> range{};
        std::snprintf(range.data(), range.size(), " must be from %g to %g %s", least, most, unit);
        table_.fail(row.line,
                    "the " + what + " " + TableText::quoted(row[column]) + std::string(range.data()));
    }

    Bearing readBearing(const Row& row) const {
        return {static_cast<float>(std::remainder(table_.number(row, azimuth_, "azimuth", "deg"), 360)),
                elevation_ < 0  ? 0
                : isColatitude_ ? 90 - within(row, elevation_, "colatitude", "deg", 0, 180)
                                : within(row, elevation_, "elevation", "deg", -90, 90)};
    }

    void checkWidth(const Row& row) const {
        if (row.size() <= header_->size()) return;
        table_.fail(row.line, "it has " + std::to_string(row.size()) + " cells, but only " +
                                  std::to_string(header_->size()) + " columns have names");
    }

    /// The band that a column is named after, as in 1000, 1000 Hz, 1k or 1 kHz; or -1.
    int bandOf(int column) const {
        const std::string_view cell = (*header_)[column];
        const bool isBare = header_->isNumber(column);
        const std::size_t end =
            isBare ? cell.size() : std::min(cell.find_first_not_of("0123456789.,"), cell.size());
        const auto number = text::parseNumber(cell.substr(0, end));
        if (!number) {
            const bool isLabel = column == header_->find({"mic", "microphone", "name", "label", "note"});
            if (isLabel || column == azimuth_ || column == elevation_) return -1;
            table_.fail(header_->line, "the column " + TableText::quoted(cell) +
                                           " is neither a band nor azimuth, elevation or name");
        }
        double hertz = number->value * (text::key(cell.substr(end)).rfind('k', 0) == 0 ? 1000 : 1);
        if (number->mayBeGroup && hertz <= 20 && cell.substr(0, end).size() > 4) hertz *= 1000;
        const int band = nearestBand(hertz);
        if (!(std::abs(bandPlace(hertz) - band) < 0.25)) {
            table_.fail(header_->line, "the column " + TableText::quoted(cell) +
                                           " is no third-octave band from 20 to 20000 Hz");
        }
        return band;
    }

    void readBands() {
        std::map<int, int> columns;
        for (int column = 0; column < header_->size(); ++column) {
            const auto isBlank = [column](const Row& row) { return row[column].empty(); };
            const auto rows = table_.after(header_);
            if (isBlank(*header_) && std::all_of(rows.begin(), rows.end(), isBlank)) continue;
            const int band = bandOf(column);
            if (band >= 0 && !columns.emplace(band, column).second) {
                table_.fail(header_->line,
                            "the band " + TableText::quoted((*header_)[column]) + " stands twice");
            }
        }
        if (columns.empty()) table_.fail(header_->line, "no column is named after a band, such as 1000");
        for (const Row& row : table_.after(header_)) {
            if (isAside(row)) continue;
            checkWidth(row);
            if (pattern_.directions.size() == kMaxDirections) {
                table_.fail(row.line,
                            "a pattern has " + std::to_string(kMaxDirections) + " directions at most");
            }
            pattern_.directions.push_back(readBearing(row));
            BandGains gains;
            gains.fill(NAN);
            for (const auto& [band, column] : columns) {
                const bool isSilent = row[column] == "-inf" || row[column] == "-Inf";
                const std::string what = "gain at " + header_->cells[column];
                gains[band] = isSilent ? kLeastGain : within(row, column, what, "dB", -1000, kMostGain);
            }
            pattern_.gains.push_back(completed(gains));
        }
    }

    int need(TableText::Names names, const std::string& shown) const {
        const int column = header_->find(names);
        if (column < 0) table_.fail(header_->line, "the column " + shown + " is missing");
        return column;
    }

    int ordinal(const Row& row, int column, const std::string& what, int most) const {
        const double value = table_.number(row, column, what);
        if (value >= 1 && value <= most && value == std::floor(value)) return static_cast<int>(value) - 1;
        table_.fail(row.line, "the " + what + " " + TableText::quoted(row[column]) +
                                  " must be a whole number from 1 to " + std::to_string(most));
    }

    void readPeaks() {
        const int mic = need({"mic", "microphone"}, "mic"), band = need({"band", "filter"}, "band");
        const int centre = findCentre(*header_), width = need({"widthsemitones", "width"}, "width_semitones");
        const int gain = need({"gaindb", "gain"}, "gain_db");
        others_ = {mic, band, centre, width, gain};
        struct Entry {
            Bearing bearing;
            Peaks peaks{{{1000, 12, 0}, {1000, 12, 0}, {1000, 12, 0}, {1000, 12, 0}}};
            unsigned given = 0;
            int line = 0;
        };
        const int most = azimuth_ < 0 ? static_cast<int>(kIcosahedron.size()) : kMaxMicrophones;
        std::map<int, Entry> entries;
        unsigned used = 0;
        for (const Row& row : table_.after(header_)) {
            if (isAside(row)) continue;
            checkWidth(row);
            const int number = ordinal(row, mic, "mic", most), filter = ordinal(row, band, "band", kPeaks);
            const Bearing bearing =
                azimuth_ >= 0 ? readBearing(row)
                              : Bearing{kIcosahedron[number].azimuth, kIcosahedron[number].elevation};
            Entry& entry = entries[number];
            const std::string name = "mic " + std::to_string(number + 1);
            if (entry.given >> filter & 1) table_.fail(row.line, name + " has this band twice");
            if (entry.given &&
                (bearing.azimuth != entry.bearing.azimuth || bearing.elevation != entry.bearing.elevation)) {
                table_.fail(row.line, name + " has another direction in line " + std::to_string(entry.line));
            }
            entry.peaks[filter] = {within(row, centre, "centre", "Hz", 10, 40000),
                                   within(row, width, "width", "semitones", 0.1, 120),
                                   within(row, gain, "gain", "dB", -60, 60)};
            entry.bearing = bearing, entry.line = row.line;
            used |= entry.given |= 1U << filter;
        }
        for (const auto& [number, entry] : entries) {
            for (int filter = 0; filter < kPeaks; ++filter) {
                if (!((used & ~entry.given) >> filter & 1)) continue;
                table_.fail(entry.line, "mic " + std::to_string(number + 1) + " lacks band " +
                                            std::to_string(filter + 1));
            }
            pattern_.directions.push_back(entry.bearing);
            pattern_.peaks.push_back(entry.peaks);
        }
        if (azimuth_ < 0 && !entries.empty() && entries.size() != kIcosahedron.size()) {
            table_.fail(table_.rows().back().line, "it has " + std::to_string(entries.size()) +
                                                       " mics, but without a column azimuth it needs all 12");
        }
    }

    const TableText& table_;
    const Row* header_ = nullptr;
    int azimuth_ = -1;
    int elevation_ = -1;
    bool isColatitude_ = false;
    columns::OfPeaks others_;
    Pattern pattern_;
    std::vector<std::string> warnings_;
};

/// `source` names the text in messages.
inline Pattern parsePattern(std::string_view bytes, const std::string& source) {
    return PatternReader(TableText(bytes, source)).take();
}

struct PatternFile {
    Pattern pattern;
    std::vector<std::string> warnings;

    static PatternFile read(const std::string& path) {
        const std::string bytes = TableText::readBytes(path, 64);
        if (bytes.rfind("\x89HDF", 0) == 0) {
            throw TableError(path, 0,
                             "it is a SOFA file; make a pattern of it with 'wellenwerk directivity import'");
        }
        const TableText table(bytes, path);
        PatternReader reader(table);
        return {reader.take(), reader.warnings()};
    }
};

inline Pattern readPattern(const std::string& path) { return PatternFile::read(path).pattern; }

}  // namespace wellenwerk::directivity
