// The text in which the hosts keep settings: a heading with the format's number, then a key and its values on
// each line.
#pragma once

#include <iomanip>
#include <map>
#include <sstream>
#include <string>
#include <variant>
#include <vector>

#include "wellenwerk/support/table_text.hpp"

namespace wellenwerk::settings {

inline constexpr int kFormat = 1;

/// How a host spells it.
struct Form {
    std::string_view heading;
    std::string_view open, close;  ///< Around a text.
    char escape;                   ///< Leads a byte in hexadecimal.
    bool isUpperCase;              ///< Those digits.
    std::string_view afterWhole;   ///< Ends a whole number.
    bool isSingle;                 ///< Numbers are floats.
    bool replacesForeign;          ///< A file that holds something else counts as damaged.
};

inline constexpr Form kPd{"wellenwerk-settings", "'", "", '%', false, "", true, false};
inline constexpr Form kPd64{"wellenwerk-settings", "'", "", '%', false, "", false, false};
inline constexpr Form kSclang{"version", "\"", "\"", '_', true, ".0", false, true};

using Value = std::variant<double, std::string>;
using Values = std::map<std::string, std::vector<Value>>;

inline bool isPlain(char letter) {
    return (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
           (letter >= 'A' && letter <= 'Z') || letter == '-' || letter == '_';
}

/// Any text in plain letters and escaped bytes.
inline std::string encoded(const std::string& text, const Form& form) {
    std::ostringstream word;
    word << std::hex << (form.isUpperCase ? std::uppercase : std::nouppercase);
    for (const char letter : text) {
        const int byte = static_cast<unsigned char>(letter);
        isPlain(letter) && letter != form.escape ? word << letter
                                                 : word << form.escape << byte / 16 << byte % 16;
    }
    return word.str();
}

inline std::optional<Value> valueOf(std::string_view word, const Form& form) {
    if (!text::dropPrefix(word, form.open)) {
        const auto number = text::parseNumber(word);
        if (!number) return {};
        const double value = form.isSingle ? static_cast<float>(number->value) : number->value;
        return std::isfinite(value) ? std::optional<Value>(value) : std::nullopt;
    }
    if (!text::dropSuffix(word, form.close)) return {};
    std::string text;
    for (std::size_t i = 0; i < word.size(); i += word[i] == form.escape ? 3 : 1) {
        auto byte = static_cast<unsigned char>(word[i]);
        const std::string_view digits = word.substr(i + 1, 2);
        if (word[i] == form.escape) std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16);
        text += static_cast<char>(byte);
    }
    return text;
}

inline std::string wordOf(const Value& value, const Form& form) {
    std::ostringstream word;
    word.imbue(std::locale::classic());
    if (const auto* text = std::get_if<std::string>(&value)) {
        word << form.open << encoded(*text, form) << form.close;
    } else {
        word << std::setprecision(form.isSingle ? 9 : 15) << std::get<double>(value);
        if (word.str().find_first_of(".e") == std::string::npos) word << form.afterWhole;
    }
    return word.str();
}

struct Parsed {
    Values values;
    std::string damaged;  ///< The last line that made no sense.
    bool hasHeading = false;

    void add(const std::string& line, const Form& form) {
        std::istringstream words(line);
        std::string key;
        if (!(words >> key)) return;
        std::vector<Value> items;
        for (std::string word; words >> word;) {
            const std::optional<Value> item = valueOf(word, form);
            if (!item) return void(damaged = line);
            items.push_back(*item);
        }
        if (items.empty()) damaged = line;
        if (!items.empty()) values[key] = std::move(items);
    }
};

/// `source` names the text in the TableError, if it holds no settings that this version reads.
inline Parsed parse(std::string_view bytes, const std::string& source, const Form& form) {
    const auto foreign = [&] {
        if (!form.replacesForeign) throw TableError(source, 0, "it is no settings file");
        return Parsed();
    };
    std::string all;
    try {
        all = text::decode(bytes);
    } catch (const text::Undecodable& error) {
        if (error.line == 0) return foreign();
        throw TableError(source, error.line, error.what());
    }
    // What we write is ASCII. Of what an editor may add, a space that does not break stays a space.
    for (std::size_t at = 0; (at = all.find("\xC2\xA0", at)) != all.npos;) all.replace(at, 2, "  ");
    std::istringstream lines(all);
    std::string heading;
    int format = 0;
    if (!(lines >> heading)) return {};
    if (heading != form.heading || !(lines >> format) || format < kFormat) return foreign();
    if (format > kFormat) throw TableError(source, 0, "it is from a newer version");
    Parsed parsed;
    parsed.hasHeading = true;
    for (std::string line; std::getline(lines, line);) parsed.add(line, form);
    return parsed;
}

inline std::string textOf(const Values& values, const Form& form) {
    std::string lines = std::string(form.heading) + ' ' + std::to_string(kFormat) + '\n';
    for (const auto& [key, items] : values) {
        lines += key;
        for (const Value& item : items) lines += ' ' + wordOf(item, form);
        lines += '\n';
    }
    return lines;
}

}  // namespace wellenwerk::settings
