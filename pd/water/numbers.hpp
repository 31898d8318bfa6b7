// Checks the numbers of a message.
#pragma once

#include <algorithm>
#include <cmath>

#include "../box.hpp"

namespace wellenwerk::pd {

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
