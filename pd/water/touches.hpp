// [water_touch]: turns the lists of [oscparse] into stones.
#pragma once

#include <utility>

#include "../view/view.hpp"
#include "../words.hpp"
#include "wellenwerk/water/fingers.hpp"

namespace wellenwerk::pd {

class Touches {
public:
    using TouchBox = Box<Touches, const char*>;

    Touches(TouchBox& box, Owner owner, const char*, Atoms atoms)
        : outlet_{std::move(owner), outlet_new(&box.header, &s_anything)},
          fingers_([this](Point place, double force) {
              outlet_.tell("drop", {place.x, place.y, force});
          }) {
        for (const Arguments::Flag& flag : Arguments(outlet_.owner, atoms).flags)
            receive(flag.name, flag.value);
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = selector->s_name;
        if (name == "list" || name == "symbol" || name == "float" || name == "bang") return readOsc(atoms);
        if (name == "from") return fingers_.setSender(textAt(atoms, 0));
        if (name != "timeout") return outlet_.owner.complain("has no message '" + name + "'");
        if (needNumbers(outlet_.owner, name, atoms, 1)) timeout_ = numberIn(atoms[0], 0.01, 1e6);
    }

private:
    void playFrame() { fingers_.playFrame(); }

    /// Drops these words from the front, if they stand there.
    static bool take(Atoms& atoms, std::initializer_list<const char*> words) {
        int count = 0;
        for (const char* word : words) {
            if (count >= atoms.size() || atom_getsymbol(&atoms[count++]) != gensym(word)) return false;
        }
        atoms = Atoms(atoms.begin() + count, atoms.size() - count);
        return true;
    }

    static Point placeIn(Atoms atoms) { return {numberIn(atoms[1], 0, 1), numberIn(atoms[2], 0, 1)}; }

    /// Other addresses are someone else's, and pass in silence.
    void readOsc(Atoms atoms) {
        fingers_.advance(clock_gettimesince(0) / 1000, timeout_);
        if (take(atoms, {"tuio", "2Dcur"})) return readTuio(atoms);
        if (take(atoms, {"water", "touch"})) {
            if (atoms.size() < 3 || !areNumbers(atoms)) return refuse("/water/touch needs ID X Y FORCE");
            fingers_.touch(atoms[0].a_w.w_float, placeIn(atoms),
                           atoms.size() > 3 ? numberIn(atoms[3], -100, 100) : 1);
        } else if (take(atoms, {"water", "release"})) {
            if (atoms.empty() || !areNumbers(atoms)) return refuse("/water/release needs an ID");
            fingers_.release(atoms[0].a_w.w_float);
        }
    }

    /// A frame without a number plays at the end of its packet.
    void readTuio(Atoms atoms) {
        if (take(atoms, {"source"})) return fingers_.source(textAt(atoms, 0));
        if (take(atoms, {"fseq"})) return fingers_.fseq(numberAt(atoms, 0));
        if (take(atoms, {"alive"})) {
            std::vector<double> ids;
            for (const t_atom& id : atoms) ids.push_back(atom_getfloat(&id));
            fingers_.alive(std::move(ids));
            clock_.delay(0);
        } else if (take(atoms, {"set"})) {
            if (atoms.size() < 3 || !areNumbers(atoms)) return refuse("a TUIO cursor needs an ID, X and Y");
            fingers_.set(atoms[0].a_w.w_float, placeIn(atoms));
            clock_.delay(0);
        }
    }

    /// A controller repeats its mistake many times a second.
    void refuse(const std::string& text) {
        if (text != refusal_) outlet_.owner.complain(text);
        refusal_ = text;
    }

    Outlet outlet_;
    Clock clock_ = Clock::of<&Touches::playFrame>(this);
    water::Fingers fingers_;
    double timeout_ = 5;
    std::string refusal_;
};

}  // namespace wellenwerk::pd
