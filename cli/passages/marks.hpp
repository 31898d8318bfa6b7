// Reads marks from label files, as Audacity and spreadsheets save them.
#pragma once

#include "../command.hpp"
#include "wellenwerk/support/table_text.hpp"

namespace wellenwerk::cli {

struct LabelledMark {
    double start = 0, end = 0;  ///< Equal for a point mark.
    std::string label;
};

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

/// One line of UTF-8. A mark without a label goes by its number.
inline std::string cleanLabel(std::string_view given, std::size_t number) {
    std::string label = text::decode(given);
    std::replace_if(
        label.begin(), label.end(), [](unsigned char c) { return c < ' '; }, ' ');
    const std::string_view rest = text::trimmed(label);
    return rest.empty() ? std::to_string(number) : std::string(rest);
}

/// START:END:LABEL, as it is typed on the command line.
inline LabelledMark parseMark(const std::string& typed, std::size_t number) {
    std::string_view rest = typed;
    const auto takeNumber = [&] {
        const std::string_view cell = rest.substr(0, rest.find(':'));
        rest.remove_prefix(std::min(rest.size(), cell.size() + 1));
        return text::parseNumber(cell);
    };
    const auto start = takeNumber();
    const auto end = takeNumber();
    if (!start || !end || end->value < start->value)
        throw UsageError("a mark is START:END:LABEL, in seconds and in this order, not " +
                         TableText::quoted(typed));
    return {start->value, end->value, cleanLabel(rest, number)};
}

class LabelFile {
public:
    explicit LabelFile(const std::string& path) : table_(open(path)) {}

    std::vector<LabelledMark> marks() const {
        const Row* header = findHeader();
        const int start = header ? header->find(kStart) : 0;
        const int end =
            header ? header->find({"end", "ende", "endtime", "stop", "to", "out", "offset", "fin"}) : 1;
        int label = header ? header->find({"label", "name", "text", "title", "labeltext", "comment"}) : 2;
        if (label < 0) label = std::max(start, end) + 1;
        for (const Row& row : table_.comments()) {
            if (row.size() > 2 && isTime(row[std::max(start, 1)]) && (start > 0 || !isTime(row[0])))
                table_.fail(row.line, "a mark cannot begin with " + TableText::quoted("#" + row.cells[0]));
        }
        std::vector<LabelledMark> marks;
        for (const Row& row : table_.after(header)) {
            const bool isTitle = !header && marks.empty() && !isTime(row[0]) && !isTime(row[1]);
            if (isTitle || row[0] == "\\" || (header && row.cells == header->cells)) continue;
            // "12.5 theme" is a point mark.
            const bool lacksEnd = !header && !row[1].empty() && !isTime(row[1]) &&
                                  !text::isDigit(row[1][0]) && (row.size() == 2 || table_.separator() == ' ');
            LabelledMark mark{time(row, start, "start"), 0, ""};
            mark.end = lacksEnd || row[end].empty() ? mark.start : time(row, end, "end");
            if (mark.end < mark.start) {
                table_.fail(row.line, "the mark ends before it starts: it runs from " +
                                          TableText::quoted(row[start]) + " to " +
                                          TableText::quoted(row[end]));
            }
            mark.label =
                cleanLabel(header ? std::string(row[label]) : rest(row, lacksEnd ? 1 : 2), marks.size() + 1);
            marks.push_back(std::move(mark));
        }
        if (marks.empty()) table_.fail(0, "it holds no marks; each line needs a start, an end and a label");
        return marks;
    }

private:
    using Row = TableText::Row;
    static inline const TableText::Names kStart = {"start", "starttime", "begin", "from",
                                                   "in",    "onset",     "time",  "anfang"};

    static bool isTime(std::string_view cell) { return text::parseNumber(cell) || parseClock(cell); }

    /// Audacity and the annotators quote nothing, so the quotation marks of two labels may seem to be a pair.
    static bool hidesMarks(const TableText& tabbed) {
        for (const Row& row : tabbed.rows()) {
            for (const std::string_view cell : row.cells) {
                for (std::size_t at = cell.find('\n'); at != cell.npos; at = cell.find('\n', at + 1)) {
                    const std::string_view line = cell.substr(at + 1);
                    const std::size_t end = line.find_first_of("\t\n");
                    if (end != line.npos && line[end] == '\t' && isTime(line.substr(0, end))) return true;
                }
            }
        }
        return false;
    }

    /// Puts each cell between tabs in quotes, so that its own are plain text.
    static std::string verbatim(std::string_view bytes) {
        std::string all = "\"";
        for (const char letter : text::decode(bytes)) {
            const bool isBorder = letter == '\t' || letter == '\n';
            if (isBorder || letter == '"') all += '"';
            all += letter;
            if (isBorder) all += '"';
        }
        return all + '"';
    }

    /// A tab after a time settles the separator, whatever the labels hold.
    static TableText open(const std::string& path) {
        const std::string bytes = TableText::readBytes(path, 64);
        TableText tabbed(bytes, path, "\t");
        for (const Row& row : tabbed.rows()) {
            if (row.size() > 1 && isTime(row[0]))
                return hidesMarks(tabbed) ? TableText(verbatim(bytes), path, "\t") : std::move(tabbed);
        }
        TableText guessed(bytes, path);
        TableText spaced(bytes, path, " ");
        const auto countRanges = [](const TableText& table) {
            return std::count_if(table.rows().begin(), table.rows().end(),
                                 [](const Row& row) { return isTime(row[0]) && isTime(row[1]); });
        };
        return countRanges(spaced) > countRanges(guessed) ? std::move(spaced) : std::move(guessed);
    }

    const Row* findHeader() const {
        for (const Row& row : table_.rows()) {
            if (isTime(row[0]) || isTime(row[1])) break;
            if (row.size() > 1 && row.find(kStart) >= 0) return &row;
        }
        return nullptr;
    }

    double time(const Row& row, int column, const std::string& what) const {
        const std::optional<double> clock = parseClock(row[column]);
        return clock ? *clock : table_.number(row, column, what, "s");
    }

    /// A label that was typed without quotes may hold the separator.
    std::string rest(const Row& row, int column) const {
        std::string label(row[column]);
        const char separator = table_.separator();
        while (separator != '\t' && ++column < row.size()) {
            if (separator != ' ') label += separator;
            label.append(" ").append(row[column]);
        }
        return label;
    }

    TableText table_;
};

}  // namespace wellenwerk::cli
