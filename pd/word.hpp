// A number or a text, as a part of a message.
#pragma once

#include <m_pd.h>

#include <string>

namespace wellenwerk::pd {

struct Word : t_atom {
    Word(double number) : t_atom() { SETFLOAT(this, static_cast<t_float>(number)); }
    Word(t_symbol* symbol) : t_atom() { SETSYMBOL(this, symbol); }
    Word(const std::string& text) : Word(gensym(text.c_str())) {}
    Word(const char* text) : Word(gensym(text)) {}
    Word(const t_atom& atom) : t_atom(atom) {}
};

}  // namespace wellenwerk::pd
