// [water_touch]: turns the lists of [oscparse] into stones.
#pragma once

#include "../arguments.hpp"
#include "../view/view.hpp"
#include "numbers.hpp"

namespace wellenwerk::pd {

class Touches {
public:
    using TouchBox = Box<Touches, const char*>;

    Touches(TouchBox& box, Owner owner, const char*, Atoms atoms)
        : outlet_{std::move(owner), outlet_new(&box.header, &s_anything)} {
        for (const Arguments::Flag& flag : Arguments(outlet_.owner, atoms).flags)
            receive(flag.name, flag.value);
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = selector->s_name;
        if (name == "list") return readOsc(atoms);
        if (name != "timeout") return outlet_.owner.complain("has no message '" + name + "'");
        if (needNumbers(outlet_.owner, name, atoms, 1)) timeout_ = numberIn(atoms[0], 0.01, 1e6);
    }

private:
    struct Touch {
        bool isTuio;
        t_float id;
        Point stone;
        double heardAt;
    };
    static constexpr std::size_t kMaxTouches = 64;
    /// Between the stones of a moving finger.
    static constexpr double kStride = 1.0 / 16;

    /// Drops these words from the front, if they stand there.
    static bool take(Atoms& atoms, std::initializer_list<const char*> words) {
        int count = 0;
        for (const char* word : words) {
            if (count >= atoms.size() || atom_getsymbol(&atoms[count++]) != gensym(word)) return false;
        }
        atoms = Atoms(atoms.begin() + count, atoms.size() - count);
        return true;
    }

    template <class Condition>
    void forget(Condition condition) {
        touches_.erase(std::remove_if(touches_.begin(), touches_.end(), condition), touches_.end());
    }

    /// Other addresses are someone else's, and pass in silence.
    void readOsc(Atoms atoms) {
        forget([&](const Touch& touch) { return clock_gettimesince(touch.heardAt) > 1000 * timeout_; });
        if (take(atoms, {"water", "touch"})) {
            if (atoms.size() < 3 || !areNumbers(atoms)) return refuse("/water/touch needs ID X Y FORCE");
            move(false, atoms, atoms.size() > 3 ? numberIn(atoms[3], -100, 100) : 1);
        } else if (take(atoms, {"water", "release"})) {
            if (atoms.empty() || !areNumbers(atoms)) return refuse("/water/release needs an ID");
            forget([&](const Touch& touch) { return !touch.isTuio && touch.id == atoms[0].a_w.w_float; });
        } else if (take(atoms, {"tuio", "2Dcur", "set"})) {
            if (atoms.size() < 3 || !areNumbers(atoms)) return refuse("a TUIO cursor needs an ID, X and Y");
            move(true, atoms, 1);
        } else if (take(atoms, {"tuio", "2Dcur", "alive"})) {
            keepAlive(atoms);
        }
    }

    void keepAlive(Atoms ids) {
        forget([&](const Touch& touch) {
            return touch.isTuio && std::none_of(ids.begin(), ids.end(), [&](const t_atom& id) {
                       return atom_getfloat(&id) == touch.id;
                   });
        });
        for (Touch& touch : touches_) {
            if (touch.isTuio) touch.heardAt = clock_getlogicaltime();
        }
    }

    void move(bool isTuio, Atoms atoms, double force) {
        const Touch now{isTuio,
                        atoms[0].a_w.w_float,
                        {numberIn(atoms[1], 0, 1), numberIn(atoms[2], 0, 1)},
                        clock_getlogicaltime()};
        const auto known = std::find_if(touches_.begin(), touches_.end(), [&](const Touch& touch) {
            return touch.isTuio == isTuio && touch.id == now.id;
        });
        if (known == touches_.end()) {
            if (touches_.size() == kMaxTouches) touches_.erase(touches_.begin());
            touches_.push_back(now);
        } else {
            known->heardAt = now.heardAt;
            if (std::hypot(now.stone.x - known->stone.x, now.stone.y - known->stone.y) < kStride) return;
            known->stone = now.stone;
        }
        outlet_.tell("drop", {now.stone.x, now.stone.y, force});
    }

    /// A controller repeats its mistake many times a second.
    void refuse(const std::string& text) {
        if (text != refusal_) outlet_.owner.complain(text);
        refusal_ = text;
    }

    Outlet outlet_;
    std::vector<Touch> touches_;
    double timeout_ = 5;
    std::string refusal_;
};

}  // namespace wellenwerk::pd
