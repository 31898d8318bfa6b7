// Marks from a file without a header: start, end and label, unless the lines show that they hold something
// else.
#pragma once
// IWYU pragma: private
#include "wellenwerk/passages/labels/headed_table.hpp"

namespace wellenwerk::passages::labels {

class BareTable {
public:
    BareTable(Cells& cells, std::string_view bytes)
        : cells_(cells), table_(cells.table), text_(text::decode(bytes)) {
        for (std::string_view rest = text_; !rest.empty();) {
            lines_.push_back(rest.substr(0, rest.find('\n')));
            rest.remove_prefix(std::min(rest.size(), lines_.back().size() + 1));
        }
        for (const Row& row : table_.rows()) {
            if (!isTime(row[0]) || rangeIn(row)) continue;
            leading_.push_back(&row);
        }
    }

    std::vector<LabelledMark> marks() {
        const Row* title = nullptr;
        for (const Row& row : table_.rows()) {
            if (row[0] == "\\") continue;  // Audacity's frequencies
            const std::optional<Range> range = rangeIn(row);
            // Above a table, "Rehearsal 18:00-20:00" is its title.
            const bool mayBeTitle = marks_.empty() && !leading_.empty();
            if (range && (!mayBeTitle || (range->before.empty() && (range->isClock() || isTime(row[0]))))) {
                readRange(row, *range);
            } else if (leading_.empty() && !isTime(row[0]) && hasTimesAfterText(row)) {
                readAfterText(row);
            } else if (marks_.empty() && !isTime(row[0]) && (!isTime(row[1]) || isDatedTitle(row))) {
                skip(row);
                title = startsWithDigit(row[0]) ? nullptr : &row;
            } else {
                if (marks_.empty() && title) doubtTitle(*title, row);
                readColumns(row);
            }
        }
        return std::move(marks_);
    }

private:
    static constexpr const char* kAdvice =
        "add a header that names the columns, such as 'start,length,label' or 'time,value,duration,label'";

    void add(double start, double end, std::string_view label) {
        marks_.push_back({start, end, cleanLabel(label, marks_.size() + 1)});
    }

    /// For typed lines, where only blanks set the label off: one that holds a time may hide the mark's end.
    void addTyped(const Row& row, double start, double end, std::string_view label) {
        add(start, end, label);
        std::string_view rest = label;
        const bool goesOn = dropDash(rest) && startsWithDigit(rest);
        if (!goesOn && !holdsTime(label)) return;
        cells_.doubt("label", row.line,
                     TableText::quoted(label) + " is read as the label of " +
                         (start == end ? "a point" : "a mark") +
                         ", though it holds a time; a range is written 0:12 - 0:21, one to a line");
    }

    /// "Rehearsal 12 March"
    bool isDatedTitle(const Row& row) const {
        return table_.separator() == ' ' && row.isNumber(1) && countTimes(row) == 1 &&
               &row != &table_.rows().back();
    }

    static bool isOrdinal(std::string_view word) {
        for (const std::string_view ending : {"st", "nd", "rd", "th"}) {
            if (text::dropSuffix(word, ending)) return isWhole(word);
        }
        return false;
    }

    /// What stands before it is a label, or a number as in "1. 0:12 - 0:21".
    std::optional<Range> rangeIn(const Row& row) const {
        if (row.line > static_cast<int>(lines_.size())) return {};
        std::string_view line = text::trimmed(lines_[row.line - 1]);
        if (row.size() == 1) line = row[0];
        std::optional<Range> range = Range::find(line);
        if (!range || !startsWithDigit(range->before)) return range;
        std::string_view number = range->before;
        const bool isCounted =
            (text::dropSuffix(number, ".") || text::dropSuffix(number, ")")) && isWhole(number);
        if (isCounted) range->before = {};
        return isCounted || !isTime(row[0]) ? range : std::nullopt;
    }

    void readRange(const Row& row, const Range& range) {
        const Row times{row.line, {std::string(range.start), std::string(range.end)}};
        const double start = cells_.seconds(times, 0, "start"), end = cells_.seconds(times, 1, "end");
        std::string label = std::string(range.before) + " " + std::string(range.after);
        label = text::trimmed(label.substr(0, label.find_last_not_of(",;\t ") + 1));
        if (end >= start) return addTyped(row, start, end, label);
        cells_.doubt(
            "backwards", row.line,
            "the mark would end at " + TableText::quoted(range.end) + ", before it starts, so it is a point");
        add(start, start, std::string(range.end) + " " + label);
    }

    void skip(const Row& row) {
        const bool isLikeMark =
            startsWithDigit(row[1]) || row[0].find(':') != std::string_view::npos || rangeIn(row);
        if (!startsWithDigit(row[0]) || !isLikeMark) return;
        cells_.doubt("skipped", row.line,
                     "it is left out, since " + TableText::quoted(row[0]) + " in column 1 is no time");
    }

    void doubtTitle(const Row& title, const Row& first) {
        if (title.size() < 2 || (title.size() != first.size() && table_.separator() != '\t')) return;
        cells_.doubt("title", title.line,
                     "no column is called 'start', so " + TableText::quoted(title[0]) +
                         " is read as the start" +
                         (isTime(first[1]) ? " and " + TableText::quoted(title[1]) + " as the end" : "") +
                         ", in seconds");
    }

    bool isSpan(const Row& row, int start, int end, int length) {
        if (!isTime(row[start]) || !isTime(row[end]) || !isTime(row[length])) return false;
        const auto at = [&](int column) { return cells_.seconds(row, column, "time"); };
        return std::abs(at(start) + at(length) - at(end)) < 0.0021;
    }

    /// Sonic Visualiser's time, value and duration: it writes both times with nine decimals.
    static bool isRegionLayer(const Row& row) {
        const auto hasNine = [&](int column) {
            const std::size_t point = row[column].find('.');
            return row.isNumber(column) && point != std::string_view::npos &&
                   point + 10 == row[column].size();
        };
        return hasNine(0) && row.isNumber(1) && !hasNine(1) && hasNine(2);
    }

    void readColumns(const Row& row) {
        const char separator = table_.separator();
        const double start = cells_.seconds(row, 0, "start");
        if (isRegionLayer(row)) {
            // Its notes have a level before the label.
            const int label = row.size() > 4 && row.isNumber(3) ? 4 : 3;
            return add(start, start + std::max(0.0, cells_.seconds(row, 2, "duration")),
                       restOf(row, label, separator));
        }
        // "12.5 theme" is a point mark.
        if (!row[1].empty() && !isTime(row[1]) && (!startsWithDigit(row[1]) || isOrdinal(row[1])) &&
            (row.size() == 2 || separator == ' ')) {
            const bool isLink = Heading(row[1]).role != Role::Label && text::key(row[1]).size() < 3;
            if (isLink && (isTime(row[2]) || text::key(row[2]) == "end")) {
                cells_.doubt("point", row.line,
                             "it is read as a point, and " + TableText::quoted(row[2]) +
                                 " as part of its label; a range is written 0:12 - 0:21");
            } else if (separator == ' ') {
                return addTyped(row, start, start, withoutDash(restOf(row, 1, separator)));
            }
            return add(start, start, withoutDash(restOf(row, 1, separator)));
        }
        const double end = row[1].empty() ? start : cells_.seconds(row, 1, "end");
        if (end < start) {
            table_.fail(row.line, "the mark ends before it starts: it runs from " +
                                      TableText::quoted(row[0]) + " to " + TableText::quoted(row[1]) +
                                      "; if column 2 is not the end, " + kAdvice);
        }
        if (separator == ' ' && parseClock(row[0]) && isWhole(row[1])) {
            cells_.doubt("mixed", row.line,
                         TableText::quoted(row[1]) +
                             " is read as the end, in seconds; a range is written 0:12 - 0:21");
        }
        const bool isThirdUnused = hasThirdTime();
        const bool hasLength = isThirdUnused && row.size() > 3 && isSpan(row, 0, 1, 2);
        if (isThirdUnused && !hasLength) {
            cells_.doubt("third", 0,
                         std::string("columns 1 and 2 are read as start and end, and the numbers in column 3 "
                                     "as labels; if that is wrong, ") +
                             kAdvice);
        }
        if (separator == ' ' && !isThirdUnused) {
            addTyped(row, start, end, restOf(row, 2, separator));
        } else {
            add(start, end, restOf(row, hasLength ? 3 : 2, separator));
        }
        if (isWhole(row[0]))
            marks_.back().advice =
                "if column 1 is not in seconds, add a header such as 'start (ms),end,label'";
    }

    /// Numbers for labels are usual in Audacity's form, unless the first column looks like no time.
    bool hasThirdTime() {
        if (!hasThirdTime_) {
            const auto all = [&](const auto& test) {
                return std::all_of(leading_.begin(), leading_.end(), test);
            };
            const bool isAudacity =
                table_.separator() == '\t' && all([](const Row* row) { return row->size() == 3; }) &&
                (leading_.size() == 1 || !all([](const Row* row) { return isWhole((*row)[0]); }));
            hasThirdTime_ = !isAudacity && all([](const Row* row) { return isTime((*row)[2]); });
        }
        return *hasThirdTime_;
    }

    /// One number after words may belong to a title.
    static bool hasTimesAfterText(const Row& row) {
        return countTimes(row) > 1 || (row.size() == 2 && parseClock(row[1]));
    }

    /// "theme,12,21", or ELAN's tier, start, end, duration and text. ELAN may give each time in several
    /// forms.
    void readAfterText(const Row& row) {
        std::vector<int> times;
        int last = 0;
        for (int column = 1; column < row.size(); ++column) {
            if (!isTime(row[column]) || (!times.empty() && column != last + 1)) continue;
            const bool isRepeat = !times.empty() && parseClock(row[times.back()]) && !parseClock(row[column]);
            if (!isRepeat) times.push_back(column);
            last = column;
        }
        if (times.size() > 3 || (times.size() == 3 && !isSpan(row, times[0], times[1], times[2])))
            table_.fail(row.line,
                        std::string("it is unclear which columns are the start and the end; ") + kAdvice);
        const int second = times[times.size() > 1 ? 1 : 0];
        const double start = cells_.seconds(row, times[0], "start"), end = cells_.seconds(row, second, "end");
        if (end < start) {
            table_.fail(row.line, "the mark ends before it starts; if " + cells_.name(second) +
                                      " is not the end, " + kAdvice);
        }
        const Row words{row.line, {row.cells.begin(), row.cells.begin() + times[0]}};
        const char separator = table_.separator();
        const std::string label =
            last + 1 < row.size() ? restOf(row, last + 1, separator) : restOf(words, 0, separator);
        if (separator == ' ') return addTyped(row, start, end, label);
        add(start, end, label);
    }

    Cells& cells_;
    const TableText& table_;
    std::string text_;
    std::vector<std::string_view> lines_;
    std::vector<const Row*> leading_;  ///< The rows that begin with a time, but for ranges.
    std::optional<bool> hasThirdTime_;
    std::vector<LabelledMark> marks_;
};

}  // namespace wellenwerk::passages::labels
