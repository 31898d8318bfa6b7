// What the header of a table of marks says: each column's role, and the unit of its times.
#pragma once
// IWYU pragma: private

#include "wellenwerk/passages/labels/times.hpp"

namespace wellenwerk::passages::labels {

enum class Role { None, Start, End, Length, Label, Note, Count, Format };
/// From the most to the least useful. `Other` is no measure of time that we can convert, such as beats.
enum class Unit { Seconds, Millis, Minutes, Samples, Unstated, Frames, Other };

/// "Begin Time (ms)", "start_s" or "In (25 fps)".
struct Heading {
    Role role = Role::None;
    Unit unit = Unit::Unstated;
    double rate = 0;      ///< Of its samples or frames, if it says.
    bool isWeak = false;  ///< It has the role only if no other column claims it, as "time" beside "start".

    explicit Heading(std::string_view cell) {
        const std::size_t bracket = std::min(cell.find_first_of("([/"), cell.size());
        std::vector<std::string> name = wordsOf(cell.substr(0, bracket));
        const std::vector<std::string> remark = wordsOf(cell.substr(bracket));
        std::string key;
        for (std::size_t i = 0; i < name.size(); ++i) {
            const bool isFiller =
                name.size() > 1 && (isOneOf(name[i], kFillers) || (i > 0 && name[i] == "in"));
            if (!readUnit(name, i) && !isFiller) key += name[i];
        }
        for (std::size_t i = 0; i < remark.size(); ++i) readUnit(remark, i);
        for (const std::string& word : name) {
            if (key.empty() && isOneOf(word, kFillers)) key = word;
        }
        readRole(key);
        // Sonic Visualiser's FRAME is a sample's number.
        if (cell == "FRAME") unit = Unit::Samples;
        if (key.empty() && unit != Unit::Unstated) role = Role::Start, isWeak = true;
        if (cell == "#") role = Role::Count;
    }

    bool isTime() const { return role == Role::Start || role == Role::End || role == Role::Length; }

private:
    static constexpr std::string_view kFillers =
        " time position pos point marker region segment selection t ";

    /// `list` has a space on either side of each word.
    static bool isOneOf(const std::string& word, std::string_view list) {
        return list.find(" " + word + " ") != list.npos;
    }

    /// In lower case, split also in "startMs". A number keeps its decimal mark.
    static std::vector<std::string> wordsOf(std::string_view cell) {
        std::vector<std::string> words;
        char last = ' ';
        for (const char c : cell) {
            if (static_cast<unsigned char>(c) >= 0x80) continue;
            const bool isDecimal = (c == '.' || c == ',') && text::isDigit(last);
            const std::string letter = isDecimal ? "." : text::key({&c, 1});
            const bool isHump = c >= 'A' && c <= 'Z' && last >= 'a' && last <= 'z';
            if (!letter.empty()) {
                if (last == ' ' || isHump || (c >= 'A' && text::isDigit(last))) words.emplace_back();
                words.back() += letter;
            }
            last = letter.empty() ? ' ' : c;
        }
        return words;
    }

    /// Whether the word belongs to a unit. The first one counts, so "ss.msec" is seconds.
    bool readUnit(const std::vector<std::string>& words, std::size_t i) {
        static constexpr std::pair<Unit, std::string_view> kUnits[] = {
            {Unit::Seconds, " s sec secs second seconds sek sekunden ss hh mm "},
            {Unit::Millis, " ms msec msecs millis millisec millisecond milliseconds millisekunden "},
            {Unit::Minutes, " min mins minute minutes minuten "},
            {Unit::Samples, " sample samples smp smpl samp hz "},
            {Unit::Frames, " frame frames fps "},
            {Unit::Other, " beat beats bar bars measure measures tick ticks takt takte percent "}};
        if (i + 1 < words.size() && isOneOf(words[i + 1], " fps hz ")) {
            const auto number = text::parseNumber(words[i]);
            if (number && number->value >= 1) rate = number->value;
            if (number) return true;
        }
        for (const auto& [named, list] : kUnits) {
            if (!isOneOf(words[i], list)) continue;
            if (unit == Unit::Unstated || (unit == Unit::Minutes && named == Unit::Seconds)) unit = named;
            return true;
        }
        return false;
    }

    void readRole(const std::string& key) {
        struct Names {
            Role role;
            std::string_view strong, weak;
        };
        static constexpr Names kNames[] = {
            {Role::Start,
             " start starttime begin begintime beginning from in onset anfang beginn von startzeit tmin "
             "xmin ",
             " time timestamp timecode position pos location zeit t "},
            {Role::End, " end ende endtime stop stoptime to out fin finish until bis endzeit tmax xmax ",
             " offset "},
            {Role::Length, " length duration len dur dauer lnge laenge ", " delta "},
            {Role::Label, " label name text title labeltext annotation titel bezeichnung ", " comment "},
            {Role::Note, " comments description note notes kommentar beschreibung ", ""},
            {Role::Count, " id index number no nr ", ""},
            {Role::Format, " format ", ""}};
        for (const Names& names : kNames) {
            if (!isOneOf(key, names.strong) && !isOneOf(key, names.weak)) continue;
            role = names.role;
            isWeak = !isOneOf(key, names.strong);
        }
    }
};

/// Where a table has what a mark needs. -1 is nowhere.
struct Layout {
    int start = 0, end = 1, length = -1, label = 2, note = -1, format = -1;
    std::vector<Heading> headings;  ///< Empty without a header.

    Layout() = default;
    explicit Layout(const TableText::Row& header) {
        for (const std::string& cell : header.cells) headings.emplace_back(cell);
        start = best(Role::Start), end = best(Role::End), length = best(Role::Length);
        label = best(Role::Label), note = best(Role::Note), format = best(Role::Format);
        // Beside an onset, an offset is the end. Beside a duration alone, it is the start.
        if (start < 0 && end >= 0 && length >= 0 && headings[end].isWeak) std::swap(start, end);
    }

    /// How much of a header the row is: 0 without a start.
    int roles() const { return start < 0 ? 0 : 1 + (end >= 0) + (length >= 0) + (label >= 0); }
    Role role(int column) const {
        return column < static_cast<int>(headings.size()) ? headings[column].role : Role::None;
    }

private:
    int best(Role role) const {
        const auto rank = [&](int i) {
            return std::pair(headings[i].isWeak, std::max(headings[i].unit, Unit::Unstated));
        };
        int found = -1;
        for (int i = 0; i < static_cast<int>(headings.size()); ++i) {
            if (headings[i].role == role && (found < 0 || rank(i) < rank(found))) found = i;
        }
        return found;
    }
};

}  // namespace wellenwerk::passages::labels
