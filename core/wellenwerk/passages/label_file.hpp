// Reads marks from label files, as editors and spreadsheets save them, and from WAV files. The forms are in
// docs/passages.md. It allocates and throws TableError: keep it off the audio thread.
#pragma once

#include "wellenwerk/passages/labels/bare_table.hpp"
#include "wellenwerk/passages/labels/wave_cues.hpp"

namespace wellenwerk::passages {

/// The file could be read, and holds no marks.
struct Unmarked : TableError {
    using TableError::TableError;
};

class LabelFile {
public:
    explicit LabelFile(const std::string& path, labels::Rates rates = {}) {
        const std::string head = headOf(path);
        if (labels::WaveCues::isWave(head)) {
            marks_ = labels::WaveCues(path).marks();
            if (marks_.empty()) throw Unmarked(path, 0, "it holds no marks: this WAV file has no cue marks");
            return;
        }
        for (const std::string_view sound : {"fLaC", "FORM", "OggS", "caff", "ID3\3", "ID3\4"}) {
            if (head.substr(0, 4) == sound && head.find('\0') != head.npos)
                throw TableError(path, 0, "it is sound, and cue marks are read from WAV files only");
        }
        readText(TableText::readBytes(path, 64), path, std::move(rates));
    }

    /// At least one.
    const std::vector<LabelledMark>& marks() const noexcept { return marks_; }
    /// What was read in one way, though it could mean something else.
    const std::vector<std::string>& warnings() const noexcept { return warnings_; }

private:
    static std::string headOf(const std::string& path) {
        if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return "";
        const File file = openFile(path, "rb");
        std::string head(12, '\0');
        head.resize(file ? std::fread(head.data(), 1, head.size(), file.get()) : 0);
        return head;
    }

    void readText(const std::string& bytes, const std::string& path, labels::Rates rates) {
        labels::Cells cells(bytes, path, std::move(rates));
        const TableText& table = cells.table;
        if (!table.rows().empty() && table.rows()[0][0].substr(0, 4) == "File" &&
            text::decode(bytes).find("\"ooTextFile") != std::string::npos)
            table.fail(0, "it is in Praat's own format; save its TextGrid as a table (Down to Table)");
        const int start = cells.layout.start;
        for (const labels::Row& row : table.comments()) {
            if (cells.header && row.line <= cells.header->line) continue;
            if (row.size() > 2 && labels::isTime(row[std::max(start, 1)]) &&
                (start > 0 || !labels::isTime(row[0])))
                table.fail(row.line, "a mark cannot begin with " + TableText::quoted("#" + row.cells[0]));
            if (!cells.header && labels::isWhole(row[0]) && labels::holdsTime(row[1]))
                cells.doubt("comment", row.line,
                            "it is left out, since a line that begins with # is a comment");
        }
        marks_ = cells.header ? labels::HeadedTable(cells, *cells.header).marks()
                              : labels::BareTable(cells, bytes).marks();
        warnings_ = std::move(cells.warnings);
        if (!marks_.empty()) return;
        for (const labels::Row& row : table.rows()) {
            if (!cells.header && row.size() > 1 && labels::startsWithDigit(row[0]) &&
                labels::startsWithDigit(row[1]))
                cells.seconds(row, 0, "start");  // It throws the cause.
        }
        for (const labels::Row& row : table.rows()) {
            const std::string line = labels::restOf(row, 0, table.separator());
            if (cells.header || std::none_of(line.begin(), line.end(), text::isDigit)) continue;
            throw Unmarked(
                path, row.line,
                "it holds no marks, and " + TableText::quoted(line) +
                    " has no times that can be read; write them as in '0:12 - 0:21 theme' or '12 21 theme'");
        }
        throw Unmarked(path, 0, "it holds no marks; each line needs a start, an end and a label");
    }

    std::vector<LabelledMark> marks_;
    std::vector<std::string> warnings_;
};

}  // namespace wellenwerk::passages
