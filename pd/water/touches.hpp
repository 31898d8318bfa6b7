// [water_touch]: turns the lists of [oscparse] into stones and fingers.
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
          fingers_(
              [this](Point place, double force) {
                  outlet_.tell("drop", {place.x, place.y, force});
              },
              [this](int id, const water::Basin::Finger& finger) {
                  outlet_.tell("finger",
                               {static_cast<double>(id), finger.x, finger.y, finger.press, finger.size});
              }) {
        std::transform(kSettings.begin(), kSettings.end(), values_.begin(),
                       [](const Param& param) { return param.initial; });
        for (const Arguments::Flag& flag : Arguments(outlet_.owner, atoms).flags)
            receive(flag.name, flag.value);
    }

    void receive(t_symbol* selector, Atoms atoms) {
        // An answer that came back at once would change the touches while they are gone through.
        if (isBusy_) return refuse("cannot take a message from its own outlet: put a [pipe] between them");
        const Busy busy(isBusy_);
        const std::string name = selector->s_name;
        if (name == "list" || name == "symbol" || name == "float" || name == "bang") return readOsc(atoms);
        if (name == "from") return fingers_.setSender(textAt(atoms, 0));
        const auto* setting = std::find_if(kSettings.begin(), kSettings.end(),
                                           [&](const Param& param) { return name == param.name; });
        if (setting == kSettings.end()) return outlet_.owner.complain("has no message '" + name + "'");
        if (!needNumbers(outlet_.owner, name, atoms, 1)) return;
        const auto id = static_cast<std::size_t>(setting - kSettings.begin());
        const bool isOn = (values_[id] = numberIn(atoms[0], setting->min, setting->max)) != 0;
        if (id == Hold) fingers_.setHolding(isOn);
        if (id == Press) fingers_.setDepth(values_[id]);
        if (id == Objects && !isOn) fingers_.liftAll(Profile::Object);
        if (id == Blobs && !isOn) fingers_.liftAll(Profile::Blob);
    }

    State state() const {
        State state;
        for (std::size_t id = 0; id < kSettings.size(); ++id)
            state.push_back({kSettings[id].name, {values_[id]}});
        return state;
    }

    void silence() {
        if (isBusy_) return;
        const Busy busy(isBusy_);
        for (const Profile profile : {Profile::Cursor, Profile::Object, Profile::Blob})
            fingers_.liftAll(profile);
    }

private:
    using Profile = water::Fingers::Profile;
    static constexpr std::array kSettings{
        param::signal("timeout", 5, 0.01f, 1e6f, "s", ""), param::signal("hold", 0, 0, 1, "", ""),
        param::signal("press", 0.3f, -100, 100, "", ""),   param::signal("objects", 0, 0, 1, "", ""),
        param::signal("objectsize", 0.1f, 0, 1, "", ""),   param::signal("blobs", 0, 0, 1, "", "")};
    enum Id : std::size_t { Timeout, Hold, Press, Objects, ObjectSize, Blobs };
    static constexpr double kWatchMilliseconds = 100;

    struct Busy {
        explicit Busy(bool& set) : flag(set) { flag = true; }
        ~Busy() { flag = false; }
        Busy(const Busy&) = delete;
        Busy& operator=(const Busy&) = delete;
        bool& flag;
    };

    /// Plays a frame that has no number, and lifts what a silent tracker has left on the water.
    void tick() {
        const Busy busy(isBusy_);
        fingers_.playFrame();
        fingers_.advance(clock_gettimesince(0) / 1000, values_[Timeout]);
        if (!fingers_.empty()) clock_.delay(kWatchMilliseconds);
    }

    /// Drops these words from the front, if they stand there.
    static bool take(Atoms& atoms, std::initializer_list<const char*> words) {
        int count = 0;
        for (const char* word : words) {
            if (count >= atoms.size() || atom_getsymbol(&atoms[count++]) != gensym(word)) return false;
        }
        atoms = Atoms(atoms.begin() + count, atoms.size() - count);
        return true;
    }

    static Point placeIn(Atoms atoms, int x = 1) {
        return {numberIn(atoms[x], 0, 1), numberIn(atoms[x + 1], 0, 1)};
    }

    /// Other addresses are someone else's, and pass in silence.
    void readOsc(Atoms atoms) {
        fingers_.advance(clock_gettimesince(0) / 1000, values_[Timeout]);
        clock_.delay(0);
        if (take(atoms, {"tuio", "2Dcur"})) return readTuio(Profile::Cursor, atoms);
        if (values_[Objects] != 0 && take(atoms, {"tuio", "2Dobj"})) return readTuio(Profile::Object, atoms);
        if (values_[Blobs] != 0 && take(atoms, {"tuio", "2Dblb"})) return readTuio(Profile::Blob, atoms);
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
    void readTuio(Profile profile, Atoms atoms) {
        fingers_.setProfile(profile);
        if (take(atoms, {"source"})) return fingers_.source(textAt(atoms, 0));
        if (take(atoms, {"fseq"})) return fingers_.fseq(numberAt(atoms, 0));
        if (take(atoms, {"alive"})) {
            std::vector<double> ids;
            for (const t_atom& id : atoms) ids.push_back(atom_getfloat(&id));
            fingers_.alive(std::move(ids));
        } else if (take(atoms, {"set"})) {
            readSet(profile, atoms);
        }
    }

    /// A blob's size is the diameter of a circle with its ellipse's area.
    void readSet(Profile profile, Atoms atoms) {
        const int count = areNumbers(atoms) ? atoms.size() : 0;
        const double id = numberAt(atoms, 0);
        if (profile == Profile::Cursor) {
            if (count < 3) return refuse("a TUIO cursor needs an ID, X and Y");
            fingers_.set(id, placeIn(atoms));
        } else if (profile == Profile::Object) {
            if (count < 4) return refuse("a TUIO object needs an ID, a class, X and Y");
            fingers_.set(id, placeIn(atoms, 2), values_[ObjectSize]);
        } else {
            if (count < 6) return refuse("a TUIO blob needs an ID, X, Y, an angle, a width and a height");
            fingers_.set(id, placeIn(atoms), std::sqrt(numberIn(atoms[4], 0, 1) * numberIn(atoms[5], 0, 1)));
        }
    }

    /// A controller repeats its mistake many times a second.
    void refuse(const std::string& text) {
        if (text != refusal_) outlet_.owner.complain(text);
        refusal_ = text;
    }

    Outlet outlet_;
    Clock clock_ = Clock::of<&Touches::tick>(this);
    water::Fingers fingers_;
    std::array<double, kSettings.size()> values_{};
    bool isBusy_ = false;
    std::string refusal_;
};

}  // namespace wellenwerk::pd
