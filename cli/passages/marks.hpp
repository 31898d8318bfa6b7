// Marks as the program gets them: in a file, or typed.
#pragma once

#include "../command.hpp"
#include "wellenwerk/passages/label_file.hpp"

namespace wellenwerk::cli {

using passages::LabelFile;
using passages::LabelledMark;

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
    return {start->value, end->value, passages::labels::cleanLabel(rest, number)};
}

}  // namespace wellenwerk::cli
