// Reads a table of text as people and spreadsheets save it. It allocates and throws: keep it off the audio
// thread.
//
//   const TableText table = TableText::read(path);
//   const TableText::Row* header = table.findRow({"azimuth", "az"});  // rows above it are titles
//   const int azimuth = header->find({"azimuth", "az"});
//   for (const TableText::Row& row : table.after(header)) use(table.number(row, azimuth, "azimuth"));
#pragma once
// IWYU pragma: private
#include "wellenwerk/support/files.hpp"
#include "wellenwerk/support/span.hpp"
#include "wellenwerk/support/text.hpp"

namespace wellenwerk {

/// Its text is whole: "'ring.csv', line 4: the azimuth 'left' is not a number".
struct TableError : std::runtime_error {
    TableError(const std::string& source, int lineNumber, const std::string& cause)
        : std::runtime_error("'" + source + "'" +
                             (lineNumber > 0 ? ", line " + std::to_string(lineNumber) : "") + ": " + cause),
          line(lineNumber) {}
    int line;  ///< From 1, or 0 if it is about the whole file.
};

/// Cells are set apart by tabs, semicolons, commas, bars or spaces, whichever the file uses, and may be in
/// double quotes. Blank rows are left out, and so are comments: lines that start with # or //.
class TableText {
public:
    /// Spellings of one name, each as `text::key` gives it: lower case, letters and digits only.
    using Names = std::initializer_list<std::string_view>;

    struct Row {
        int line = 0;
        std::vector<std::string> cells;  ///< UTF-8, trimmed. The last is not empty.

        int size() const noexcept { return static_cast<int>(cells.size()); }
        /// Empty for a column that the row lacks, -1 included.
        std::string_view operator[](int column) const noexcept {
            return column >= 0 && column < size() ? cells[column] : std::string_view();
        }
        bool isNumber(int column) const { return text::parseNumber((*this)[column]).has_value(); }
        /// The first column with one of these names, or -1. A unit in brackets after it does not count.
        int find(Names names) const {
            for (int column = 0; column < size(); ++column) {
                const std::string_view cell = cells[column];
                for (const auto& key :
                     {text::key(cell), text::key(cell.substr(0, cell.find_first_of("([/")))}) {
                    if (std::find(names.begin(), names.end(), key) != names.end()) return column;
                }
            }
            return -1;
        }
    };

    /// `source` names the text in messages. `separators` are those to consider, the likeliest first.
    TableText(std::string_view bytes, std::string source, std::string_view separators = "\t;,| ")
        : source_(std::move(source)) {
        const std::string all = decode(bytes, source_);
        if (all.find('\0') != all.npos) fail(0, text::kNotText);
        std::string_view rest = all;
        const bool isStated = rest.size() > 5 && rest[5] == '\n' && text::dropPrefix(rest, "sep=");
        separator_ = isStated ? rest[0] : guessSeparator(rest, separators);
        rows_ = split(rest.substr(isStated), separator_, &comments_);
        for (const Row& row : rows_) {
            for (const std::string& cell : row.cells) {
                const auto number = text::parseNumber(cell);
                if (number && number->mark && !number->mayBeGroup)
                    (number->mark == '.' ? hasPoints_ : hasCommas_) = true;
            }
        }
    }

    static TableText read(const std::string& path, std::size_t maxMegabytes = 64) {
        return {readBytes(path, maxMegabytes), path};
    }

    /// `text::decode`, with the source and the line in its refusal.
    static std::string decode(std::string_view bytes, const std::string& source) {
        try {
            return text::decode(bytes);
        } catch (const text::Undecodable& error) {
            throw TableError(source, error.line, error.what());
        }
    }

    static std::string readBytes(const std::string& path, std::size_t maxMegabytes) {
        namespace fs = std::filesystem;
        const auto refuse = [&](const std::string& cause) { throw TableError(path, 0, cause); };
        std::error_code error;
        if (fs::exists(path, error) && !fs::is_regular_file(path, error))
            refuse("it is a folder or a device");
        const File file = openFile(path, "rb");
        if (!file) refuse(errno == ENOENT ? "there is no such file" : std::generic_category().message(errno));
        const std::uintmax_t size = fs::file_size(path, error);
        if (size > maxMegabytes << 20) refuse("it is larger than " + std::to_string(maxMegabytes) + " MB");
        std::string bytes(size, '\0');
        if (std::fread(bytes.data(), 1, size, file.get()) != size) refuse("it cannot be read to its end");
        return bytes;
    }

    const std::vector<Row>& rows() const noexcept { return rows_; }
    /// The comments, split like rows, without their # or //.
    const std::vector<Row>& comments() const noexcept { return comments_; }
    char separator() const noexcept { return separator_; }

    /// The first row with one of these names in a cell, or null.
    const Row* findRow(Names names) const {
        for (const Row& row : rows_) {
            if (row.find(names) >= 0) return &row;
        }
        return nullptr;
    }
    /// The rows below one of `rows()`; all of them for null.
    Span<const Row> after(const Row* row) const noexcept {
        const Row* first = row ? row + 1 : rows_.data();
        return {first, static_cast<int>(rows_.data() + rows_.size() - first)};
    }

    /// A finite number. `what` names it in messages; `unit` may follow it in the cell, in any letter case.
    double number(const Row& row, int column, const std::string& what, std::string_view unit = "") const {
        std::string_view cell = row[column];
        if (cell.empty()) fail(row.line, "the " + what + " is missing");
        const std::string subject = "the " + what + " " + quoted(cell);
        if (cell.size() > unit.size() &&
            text::key(cell.substr(cell.size() - unit.size())) == text::key(unit)) {
            cell.remove_suffix(unit.size());
        }
        const auto number = text::parseNumber(cell);
        if (!number) fail(row.line, subject + " is not a number");
        if (number->mayBeGroup &&
            (number->mark == '.' ? hasCommas_ && !hasPoints_ : hasPoints_ && !hasCommas_)) {
            fail(row.line, subject + " is unclear: use one decimal mark throughout, and none for thousands");
        }
        return number->value;
    }

    [[noreturn]] void fail(int line, const std::string& cause) const {
        throw TableError(source_, line, cause);
    }

    /// A cell as a message shows it.
    static std::string quoted(std::string_view cell) {
        std::size_t length = std::min<std::size_t>({cell.size(), cell.find('\n'), 40});
        while (length > 0 && length < cell.size() && (cell[length] & 0xC0) == 0x80) --length;
        return "'" + std::string(cell.substr(0, length)) + (length < cell.size() ? "...'" : "'");
    }

private:
    /// Takes a cell in quotes off `rest`. A quote that does not close where a cell ends is plain text.
    static bool takeQuoted(std::string_view& rest, char separator, std::string& cell) {
        const std::size_t open = rest.find_first_not_of(' ');
        if (open == rest.npos || rest[open] != '"') return false;
        for (std::size_t i = open + 1; i < rest.size(); ++i) {
            if (rest[i] == '"' && rest.substr(++i, 1) != "\"") {
                while (separator != ' ' && i < rest.size() && rest[i] == ' ') ++i;
                if (i < rest.size() && rest[i] != separator && rest[i] != '\n') return false;
                rest.remove_prefix(i);
                return true;
            }
            cell += rest[i];
        }
        return false;
    }

    static std::vector<Row> split(std::string_view rest, char separator, std::vector<Row>* comments) {
        std::vector<Row> rows;
        const std::string ends = separator == ' ' ? "\n \t" : std::string{'\n', separator};
        for (int line = 1; !rest.empty(); ++line) {
            Row row{line, {}};
            for (bool isOver = false; !isOver;) {
                std::string cell;
                if (takeQuoted(rest, separator, cell)) {
                    line += static_cast<int>(std::count(cell.begin(), cell.end(), '\n'));
                } else {
                    cell = rest.substr(0, rest.find_first_of(ends));
                    rest.remove_prefix(cell.size());
                }
                if (separator != ' ' || !cell.empty()) row.cells.emplace_back(text::trimmed(cell));
                isOver = rest.empty() || rest[0] == '\n';
                rest.remove_prefix(!rest.empty());
            }
            std::string_view first = row[0];
            const bool isComment = text::dropPrefix(first, "#") || text::dropPrefix(first, "//");
            if (isComment) row.cells[0] = std::string(text::trimmed(first));
            while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
            std::vector<Row>* list = isComment ? comments : &rows;
            if (list && !row.cells.empty()) list->push_back(std::move(row));
        }
        return rows;
    }

    /// The one that sets the most numbers free, and then the one that splits the most rows.
    static char guessSeparator(std::string_view all, std::string_view separators) {
        char best = separators.empty() ? ',' : separators[0];
        std::pair<int, int> bestScore{0, 0};
        for (const char separator : separators) {
            std::pair<int, int> score{0, 0};
            for (const Row& row : split(all.substr(0, 1 << 16), separator, nullptr)) {
                int numbers = 0;
                for (int column = 0; column < row.size(); ++column) numbers += row.isNumber(column);
                // Spaces also stand between the words of a title or a label.
                if (row.size() < 2 || (separator == ' ' && numbers < std::max(2, row.size() - 1))) continue;
                score = {score.first + numbers, score.second + 1};
            }
            if (score > bestScore) best = separator, bestScore = score;
        }
        return best;
    }

    std::string source_;
    char separator_ = ',';
    bool hasPoints_ = false;
    bool hasCommas_ = false;
    std::vector<Row> rows_;
    std::vector<Row> comments_;
};

}  // namespace wellenwerk
