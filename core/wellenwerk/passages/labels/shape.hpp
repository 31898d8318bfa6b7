// Splits a label file into cells, and finds its header.
#pragma once
// IWYU pragma: private

#include "wellenwerk/passages/labels/headings.hpp"

namespace wellenwerk::passages::labels {

using Row = TableText::Row;

inline int countTimes(const Row& row) {
    return static_cast<int>(std::count_if(row.cells.begin(), row.cells.end(), isTime));
}

/// Of the rows above the marks, the one that names the most. Reaper's begins with #, as a comment does.
inline std::optional<Row> findHeader(const TableText& table) {
    const auto& rows = table.rows();
    const auto first = std::find_if(rows.begin(), rows.end(), [&](const Row& row) {
        return isTime(row[0]) || (table.separator() != ' ' && countTimes(row) > 1);
    });
    std::optional<Row> header;
    int most = 0;
    const auto consider = [&](const Row& row, int least) {
        if (row.size() < 2 || countTimes(row) > 0) return;
        const Layout layout(row);
        const int roles = layout.roles();
        // "Location, Studio" is a title.
        if (roles == 1 && layout.headings[layout.start].isWeak &&
            layout.headings[layout.start].unit == Unit::Unstated && row.find({"time"}) < 0)
            return;
        // Between spaces, "Marks from the rehearsal" is a title.
        if (roles < least || roles <= most || (table.separator() == ' ' && 2 * roles < row.size())) return;
        header = row;
        most = roles;
    };
    for (auto row = rows.begin(); row != first; ++row) consider(*row, 1);
    if (header) return header;
    for (Row row : table.comments()) {
        if (first != rows.end() && row.line > first->line) break;
        // The # is a column's name, or else stands before the first one.
        if (row[0].empty()) row.cells[0] = "#";
        if (row[0] == "#" && first != rows.end() && isTime((*first)[0]) && first->size() < row.size() &&
            (table.separator() == ' ' || isTime((*first)[1])))
            row.cells.erase(row.cells.begin());
        consider(row, 2);
    }
    return header;
}

/// Audacity and the annotators quote nothing, so the quotation marks of two labels may seem to be a pair.
inline bool hidesMarks(const TableText& tabbed) {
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
inline std::string verbatim(std::string_view bytes) {
    std::string all = "\"";
    for (const char letter : text::decode(bytes)) {
        const bool isBorder = letter == '\t' || letter == '\n';
        if (isBorder || letter == '"') all += '"';
        all += letter;
        if (isBorder) all += '"';
    }
    return all + '"';
}

/// A tab after a time settles the separator, whatever the labels hold, and so does a header.
inline TableText split(const std::string& bytes, const std::string& path) {
    TableText tabbed(bytes, path, "\t");
    for (const Row& row : tabbed.rows()) {
        if (row.size() > 1 && isTime(row[0]))
            return hidesMarks(tabbed) ? TableText(verbatim(bytes), path, "\t") : std::move(tabbed);
    }
    for (const std::string_view separator : {"\t", ";", ",", "|"}) {
        TableText table(bytes, path, separator);
        const auto header = findHeader(table);
        if (!header || Layout(*header).roles() < 2) continue;
        const auto fits = [&](const Row& row) { return row.line > header->line && row.size() > 1; };
        if (std::any_of(table.rows().begin(), table.rows().end(), fits)) return table;
    }
    TableText guessed(bytes, path);
    TableText spaced(bytes, path, " ");
    const auto score = [](const TableText& table) {
        std::pair<int, int> rangesAndPoints{0, 0};
        for (const Row& row : table.rows()) {
            rangesAndPoints.first += isTime(row[0]) && isTime(row[1]);
            rangesAndPoints.second += isTime(row[0]);
        }
        return rangesAndPoints;
    };
    return score(spaced) > score(guessed) ? std::move(spaced) : std::move(guessed);
}

}  // namespace wellenwerk::passages::labels
