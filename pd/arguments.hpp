// Reads parameters from messages and creation arguments.
#pragma once

#include <climits>
#include <optional>
#include <sstream>
#include <vector>

#include "box.hpp"
#include "wellenwerk/support/pd_names.hpp"
#include "wellenwerk/support/size_limits.hpp"

namespace wellenwerk::pd {

/// The parameter with this message or flag, in any letter case, or -1.
inline int findPdParam(Span<const Param> params, const std::string& name) {
    const std::string wanted = lowerCase(name);
    for (int id = 0; id < params.size(); ++id) {
        const Param& param = params[id];
        if (param.kind == Kind::Audio && !param.isList) continue;
        if (wanted == pdName(param) || (!param.isList && wanted == lowerCase(param.name))) return id;
    }
    return -1;
}

inline std::optional<t_float> findChoice(const Param& param, const t_symbol* name) {
    for (int i = 0; i < param.choices.size(); ++i) {
        if (lowerCase(name->s_name) == lowerCase(param.choices[i])) return static_cast<t_float>(i);
    }
    return std::nullopt;
}

inline std::string listChoices(const Param& param) {
    std::string list;
    for (const char* choice : param.choices) list += (list.empty() ? "" : ", ") + std::string(choice);
    return list;
}

/// A number or the name of a choice. Anything else gets a message.
inline std::optional<t_float> readValue(const Owner& owner, const Param& param, Atoms atoms) {
    std::optional<t_float> value;
    if (!atoms.empty() && atoms[0].a_type == A_FLOAT) value = atoms[0].a_w.w_float;
    if (!atoms.empty() && atoms[0].a_type == A_SYMBOL) value = findChoice(param, atoms[0].a_w.w_symbol);
    if (value && atoms.size() > 1) owner.leaveOut(pdName(param), atoms, 1);
    if (value) return value;
    owner.complain(pdName(param) +
                   (param.choices.empty() ? " needs a number" : " needs one of " + listChoices(param)));
    return std::nullopt;
}

/// For what is read once. A value outside the range gets a message.
inline bool checkSize(const Owner& owner, const Param& param, double value) {
    const auto size = static_cast<float>(value);
    if (isInRange(param, size)) return true;
    owner.complain(rangeRefusal(pdName(param).c_str(), param, size).data());
    return false;
}

/// A name that looks like a number reaches us as one.
inline t_symbol* readName(const t_atom& atom) { return atom_gensym(&atom); }

/// The one name of a message. Null if it has none.
inline t_symbol* readOneName(const Owner& owner, const std::string& message, Atoms atoms) {
    owner.leaveOut(message, atoms, 1);
    return atoms.empty() ? nullptr : readName(atoms[0]);
}

inline std::string describe(const Param& param, t_float value) {
    if (!param.choices.empty() && std::isfinite(value)) {
        return param.choices[static_cast<int>(param.accept(static_cast<float>(value)))];
    }
    std::ostringstream text;
    text.precision(value == std::round(value) ? 10 : 7);  // more would show a float's rounding
    text << value << (*param.unit ? " " : "") << param.unit;
    return text.str();
}

/// What `readValue` reads as this value: a choice's name, or else the number.
inline Word wordFor(const Param& param, double value) {
    const bool isChoice = value >= 0 && value < param.choices.size() && value == std::floor(value);
    return isChoice ? Word(param.choices[static_cast<int>(value)]) : Word(value);
}

/// Creation arguments: names, and flags with one value each, in any order.
struct Arguments {
    struct Flag {
        t_symbol* name;  ///< Without its dash.
        Atoms value;     ///< Empty for -mc, or if the flag stood last.
    };
    std::vector<t_symbol*> names;
    std::vector<Flag> flags;

    /// A whole number is a name, as $0 is, unless the words alone make `mostNames`.
    Arguments(const Owner& owner, Atoms atoms, int mostNames = INT_MAX) {
        int room = mostNames;
        for (int i = 0; i < atoms.size(); ++i)
            room -= atoms[i].a_type == A_SYMBOL && !isFlag(atoms[i]) && (i == 0 || !isFlag(atoms[i - 1]));
        for (int i = 0; i < atoms.size(); ++i) {
            if (isFlag(atoms[i])) {
                const bool takesValue = atoms[i].a_w.w_symbol != gensym("-mc");
                const int count = takesValue && i + 1 < atoms.size() && !isFlag(atoms[i + 1]) ? 1 : 0;
                flags.push_back({gensym(atoms[i].a_w.w_symbol->s_name + 1), Atoms(&atoms[i] + 1, count)});
                i += count;
            } else if (atoms[i].a_type == A_SYMBOL) {
                names.push_back(atoms[i].a_w.w_symbol);
            } else if (const t_float number = atom_getfloat(&atoms[i]);
                       room > 0 && number == std::floor(number)) {
                names.push_back(readName(atoms[i]));
                --room;
            } else {
                owner.complain(std::string("the number ") + readName(atoms[i])->s_name +
                               " needs a flag before it; 'print' lists the parameters");
            }
        }
    }

private:
    static bool isFlag(const t_atom& atom) {
        return atom.a_type == A_SYMBOL && atom.a_w.w_symbol->s_name[0] == '-' && atom.a_w.w_symbol->s_name[1];
    }
};

}  // namespace wellenwerk::pd
