// Marks from a table whose header names the columns.
#pragma once
// IWYU pragma: private

#include "wellenwerk/passages/labels/cells.hpp"

namespace wellenwerk::passages::labels {

/// From `column` on, since a label that was typed without quotes may hold the separator.
inline std::string restOf(const Row& row, int column, char separator) {
    std::string label(row[column]);
    while (separator != '\t' && ++column < row.size()) {
        if (separator != ' ') label += separator;
        label.append(" ").append(row[column]);
    }
    return label;
}

class HeadedTable {
public:
    HeadedTable(Cells& cells, const Row& header) : cells_(cells), header_(header), layout_(cells.layout) {}

    std::vector<LabelledMark> marks() {
        std::vector<LabelledMark> marks;
        for (const Row& row : cells_.table.rows()) {
            if (row.line <= header_.line || row[0] == "\\" || row.cells == header_.cells) continue;
            LabelledMark mark{cells_.seconds(row, layout_.start, "start"), 0,
                              cleanLabel(label(row), marks.size() + 1)};
            mark.end = end(row, mark.start);
            if (cells_.unitOf(row, layout_.start).unit == Unit::Unstated && isWhole(row[layout_.start])) {
                mark.advice = "if " + cells_.name(layout_.start) +
                              " is not in seconds, add (ms) or (samples) to its name";
            }
            marks.push_back(std::move(mark));
        }
        return marks;
    }

private:
    double end(const Row& row, double start) {
        const bool hasLength = !row[layout_.length].empty();
        if (!row[layout_.end].empty()) {
            const double end = cells_.seconds(row, layout_.end, "end");
            if (end < start) {
                cells_.table.fail(row.line, "the mark ends before it starts: it runs from " +
                                                TableText::quoted(row[layout_.start]) + " to " +
                                                TableText::quoted(row[layout_.end]) + "; if " +
                                                cells_.name(layout_.end) +
                                                " holds lengths, call it 'length'");
            }
            // Each of the three may have been rounded.
            const double slack =
                row[layout_.length].find_first_of(".,") == std::string_view::npos ? 1.01 : 0.16;
            if (const auto stated = length(row); stated && std::abs(end - start - *stated) > slack) {
                cells_.doubt("length", row.line,
                             cells_.name(layout_.length) + " disagrees with " + cells_.name(layout_.end) +
                                 ", which is used");
            }
            return end;
        }
        if (const auto stated = length(row)) return start + *stated;
        if (hasLength) {
            cells_.doubt("no length", row.line,
                         TableText::quoted(row[layout_.length]) + " in " + cells_.name(layout_.length) +
                             " is no length, so the mark is a point");
        }
        if (layout_.end < 0 && layout_.length < 0) doubtUnused(row);
        return start;
    }

    std::optional<double> length(const Row& row) {
        const std::string_view cell = row[layout_.length];
        if (Timecode::parse(cell)) return cells_.seconds(row, layout_.length, "length");
        try {
            const double seconds = isTime(cell) ? cells_.seconds(row, layout_.length, "length") : -1;
            return seconds >= 0 ? std::optional(seconds) : std::nullopt;
        } catch (const TableError&) {
            return {};
        }
    }

    void doubtUnused(const Row& row) {
        for (int column = 0; column < row.size(); ++column) {
            const Role role = layout_.role(column);
            if (column == layout_.start || (role != Role::None && role != Role::Start) ||
                !isTime(row[column]))
                continue;
            cells_.doubt("unused " + std::to_string(column), 0,
                         "no column is an end or a length, so the marks are points; if " +
                             cells_.name(column) + " is one, call it 'end' or 'length'");
        }
    }

    std::string label(const Row& row) {
        const char separator = cells_.table.separator();
        if (layout_.label >= 0) {
            const bool isLast = layout_.label + 1 == header_.size();
            if (separator == ',' && row.size() > header_.size() && isWhole(row[header_.size() - 1])) {
                cells_.doubt("cells", row.line,
                             "it has more cells than the header; a time with a decimal comma needs quotes");
            }
            if (row[layout_.label].empty()) return std::string(row[layout_.note]);
            return isLast ? restOf(row, layout_.label, separator) : std::string(row[layout_.label]);
        }
        // The first column after the times that has no other use, or else the first with words before them.
        const int last = std::max({layout_.start, layout_.end, layout_.length});
        for (int column = last + 1; column < row.size(); ++column) {
            const Role role = layout_.role(column);
            if (role == Role::None || role == Role::Count || (role != Role::Format && !isTime(row[column])))
                return std::string(row[column]);
        }
        for (int column = 0; column < last; ++column) {
            if (layout_.role(column) == Role::None && !row[column].empty() && !isTime(row[column]))
                return std::string(row[column]);
        }
        return std::string(row[layout_.note]);
    }

    Cells& cells_;
    const Row& header_;
    const Layout& layout_;
};

}  // namespace wellenwerk::passages::labels
