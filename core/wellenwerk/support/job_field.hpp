// The tables in which a job declares its parameters and results, once, for every host.
#pragma once

#include <array>
#include <cstdio>
#include <cstdlib>
#include <limits>

#include "wellenwerk/support/store_type.hpp"

namespace wellenwerk {

enum class FieldType : std::uint8_t {
    Number,
    Flag,     ///< 0 or 1.
    Choice,   ///< The number of one of `choices`.
    Text,     ///< UTF-8.
    InPath,   ///< A file or folder to read. Hosts resolve it as they do their own file names.
    OutPath,  ///< A file or folder to write.
    Sound,    ///< A sound file, a Buffer or arrays.
    Store,    ///< The words of a store: a Buffer, or a named object in Pd.
    Rows,     ///< A table with `columns`. Only for results.
};

/// A parameter or a result. Its name is the key in sclang and in JSON, and in lower case Pd's message.
struct Field {
    Param param;
    FieldType type = FieldType::Number;
    bool isList = false;
    Span<const Field> columns{};

    constexpr const char* name() const { return param.name; }
    constexpr bool hasSamples() const { return type == FieldType::Sound || type == FieldType::Store; }
    constexpr Field list() const { return {param, type, true, columns}; }
    constexpr Field required() const { return {param.required(), type, isList, columns}; }
    constexpr Field whole() const { return {param.whole(), type, isList, columns}; }
};

/// The shortest decimal that is the same float, so that a table's 0.03f acts as 0.03.
inline double shortestDecimal(float value) {
    std::array<char, 32> text{};
    for (int digits = 1; digits <= 9; ++digits) {
        std::snprintf(text.data(), text.size(), "%.*g", digits, static_cast<double>(value));
        if (std::strtof(text.data(), nullptr) == value) break;
    }
    return std::strtod(text.data(), nullptr);
}

namespace field {

using Text = const char*;

/// The default of a number that has none.
inline constexpr float kUnset = std::numeric_limits<float>::quiet_NaN();

constexpr Field of(FieldType type, Text name, Text help) {
    return {param::fixed(name, kUnset, -kHuge, kHuge, "", help), type};
}
/// A value outside the range is refused.
constexpr Field number(Text name, float initial, float min, float max, Text unit, Text help) {
    return {param::fixed(name, initial, min, max, unit, help)};
}
/// For a result, which has no default and no range.
constexpr Field number(Text name, Text unit, Text help) {
    return number(name, kUnset, -kHuge, kHuge, unit, help);
}
constexpr Field flag(Text name, Text help) {
    return {param::fixed(name, 0, 0, 1, "", help).whole(), FieldType::Flag};
}
constexpr Field choice(Text name, int initial, Span<const Text> choices, Text help) {
    return {param::choice(name, initial, choices, help), FieldType::Choice};
}
constexpr Field text(Text name, Text help) { return of(FieldType::Text, name, help); }
constexpr Field inPath(Text name, Text help) { return of(FieldType::InPath, name, help); }
constexpr Field outPath(Text name, Text help) { return of(FieldType::OutPath, name, help); }
constexpr Field sound(Text name, Text help) { return of(FieldType::Sound, name, help); }
constexpr Field store(Text name, Holds holds, Text help) {
    Field made = of(FieldType::Store, name, help);
    made.param.holds = holds;
    return made;
}
constexpr Field rows(Text name, Span<const Field> columns, Text help) {
    return {of(FieldType::Rows, name, help).param, FieldType::Rows, false, columns};
}

}  // namespace field
}  // namespace wellenwerk
