// The text in which [wellenwerk_settings] keeps its values.
#pragma once

#include <m_pd.h>

#include <map>
#include <sstream>
#include <string>
#include <variant>
#include <vector>

#include "wellenwerk/support/table_text.hpp"

namespace wellenwerk::pd::settings {

inline constexpr const char* kHeading = "wellenwerk-settings";
inline constexpr int kFormat = 1;
inline constexpr char kQuote = '\'';  // leads a symbol

inline bool isPlain(char letter) {
    return (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
           (letter >= 'A' && letter <= 'Z') || letter == '-' || letter == '_';
}

using Value = std::variant<t_float, std::string>;
using Values = std::map<std::string, std::vector<Value>>;

/// Any text in plain letters and %XX.
inline std::string encoded(const std::string& text) {
    std::ostringstream word;
    for (const char letter : text) {
        const int byte = static_cast<unsigned char>(letter);
        isPlain(letter) ? word << letter : word << '%' << std::hex << byte / 16 << byte % 16;
    }
    return word.str();
}

inline std::string decoded(const std::string& word) {
    std::string text;
    for (std::size_t i = 0; i < word.size(); i += word[i] == '%' ? 3 : 1) {
        const long code = word[i] == '%' ? std::strtol(word.substr(i + 1, 2).c_str(), nullptr, 16) : word[i];
        text += static_cast<char>(code);
    }
    return text;
}

/// What we write is ASCII. Of what an editor may add, a space that does not break stays a space.
inline std::string plainText(std::string_view bytes) {
    std::string all = text::decode(bytes);
    for (std::size_t at = 0; (at = all.find("\xC2\xA0", at)) != all.npos;) all.replace(at, 2, " ");
    return all;
}

/// None if a word is neither a number nor a symbol.
inline std::vector<Value> readValues(std::istream& words) {
    std::vector<Value> items;
    for (std::string word; words >> word;) {
        if (word[0] == kQuote) {
            items.emplace_back(decoded(word.substr(1)));
            continue;
        }
        const auto number = text::parseNumber(word);
        if (!number || !std::isfinite(static_cast<t_float>(number->value))) return {};
        items.emplace_back(static_cast<t_float>(number->value));
    }
    return items;
}

struct Parsed {
    Values values;
    std::string damaged;  ///< The last line that made no sense.
};

/// `source` names the text in the TableError, if it holds no settings that this version reads.
inline Parsed parse(std::string_view bytes, const std::string& source) {
    std::istringstream lines(plainText(bytes));
    std::string heading;
    int format = 0;
    if (!(lines >> heading)) return {};
    if (heading != kHeading || !(lines >> format) || format != kFormat)
        throw TableError(source, 0,
                         format > kFormat ? "it is from a newer version" : "it is no settings file");
    Parsed parsed;
    for (std::string line; std::getline(lines, line);) {
        std::istringstream words(line);
        std::string key;
        if (!(words >> key)) continue;
        std::vector<Value> items = readValues(words);
        if (items.empty()) parsed.damaged = line;
        if (!items.empty()) parsed.values[key] = std::move(items);
    }
    return parsed;
}

inline std::string textOf(const Values& values) {
    std::ostringstream lines;
    lines.precision(9);
    lines << kHeading << ' ' << kFormat << '\n';
    for (const auto& [key, items] : values) {
        lines << key;
        for (const Value& item : items) {
            const auto* text = std::get_if<std::string>(&item);
            text ? lines << ' ' << kQuote << encoded(*text) : lines << ' ' << std::get<t_float>(item);
        }
        lines << '\n';
    }
    return lines.str();
}

}  // namespace wellenwerk::pd::settings
