// Names for the places in a table, which the compiler checks against it.
#pragma once

#include <string_view>

namespace wellenwerk::detail {

template <class Entry>
constexpr auto nameIn(const Entry& entry) -> decltype(std::string_view(entry.name)) {
    return entry.name;
}
template <class Entry>
constexpr auto nameIn(const Entry& entry) -> decltype(std::string_view(entry.name())) {
    return entry.name();
}

/// Whether `ids`, the text of an enum's list, names each entry of the table, in order.
template <class Table>
constexpr bool spells(std::string_view ids, const Table& table) {
    for (const auto& entry : table) {
        const std::string_view name = nameIn(entry);
        const std::size_t stop = ids.find_first_of(",=");
        if (ids.empty()) return false;
        if (stop != ids.npos && ids[stop] == '=') {
            ids.remove_prefix(ids.find('"') + 1);
            if (ids.substr(0, ids.find('"')) != name) return false;
        } else if (ids[0] != name[0] - 'a' + 'A' || ids.substr(0, stop).substr(1) != name.substr(1)) {
            return false;
        }
        const std::size_t next = ids.find_first_not_of(", ", ids.find(','));
        ids.remove_prefix(next == ids.npos ? ids.size() : next);
    }
    return ids.empty();
}

}  // namespace wellenwerk::detail

/// Declares `enum Name { ... }` for the table above it. Each enumerator is its entry's name with a capital.
/// Where that would hide a type or a member, write `Other = findParam(params, "name")`.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define WELLENWERK_ENUM(Name, table, ...) \
    enum Name { __VA_ARGS__ };            \
    static_assert(::wellenwerk::detail::spells(#__VA_ARGS__, table), "enum " #Name " differs from " #table)
// NOLINTEND(bugprone-macro-parentheses)
