// Messages that mix text and numbers.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "arguments.hpp"
#include "system/keeping.hpp"

namespace wellenwerk::pd {

inline void say(t_outlet* outlet, const char* name, const std::vector<Word>& words = {}) {
    if (quitting::isExiting) return;
    std::vector<t_atom> atoms(words.begin(), words.end());
    outlet_anything(outlet, gensym(name), static_cast<int>(atoms.size()), atoms.data());
}

/// The message that gives this name, or for null takes it away.
inline Setting naming(const char* message, t_symbol* name) {
    return {message, name ? std::vector<Word>{name} : std::vector<Word>()};
}

/// Empty if it is missing.
inline std::string textAt(Atoms atoms, int index) {
    return index < atoms.size() ? readName(atoms[index])->s_name : "";
}

inline double numberAt(Atoms atoms, int index, double otherwise = 0) {
    const bool isNumber = index < atoms.size() && atoms[index].a_type == A_FLOAT;
    return isNumber && std::isfinite(atoms[index].a_w.w_float) ? atoms[index].a_w.w_float : otherwise;
}

/// Checks a message that takes up to `count` values, of which those from `first` on are numbers.
inline void checkNumbers(const Owner& owner, const std::string& message, Atoms atoms, int first, int count) {
    for (int i = first; i < std::min(count, atoms.size()); ++i) {
        if (std::isnan(numberAt(atoms, i, NAN)))
            return owner.complain(message + " needs a number in place of '" + textAt(atoms, i) + "'");
    }
    owner.leaveOut(message, atoms, count);
}

inline bool areNumbers(Atoms atoms) noexcept {
    return std::all_of(atoms.begin(), atoms.end(), [](const t_atom& atom) {
        return atom.a_type == A_FLOAT && std::isfinite(atom.a_w.w_float);
    });
}

/// Complains unless there are just so many.
inline bool needNumbers(const Owner& owner, const std::string& name, Atoms atoms, int count) {
    if (atoms.size() == count && areNumbers(atoms)) return true;
    owner.complain(name + " needs " + (count == 1 ? "a number" : std::to_string(count) + " numbers"));
    return false;
}

inline double numberIn(const t_atom& atom, double least, double most) noexcept {
    return std::clamp<double>(atom.a_w.w_float, least, most);
}

}  // namespace wellenwerk::pd
