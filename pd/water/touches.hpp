// [water_touch]: turns the lists of [oscparse] into stones.
#pragma once

#include <iterator>
#include <utility>

#include "../view/view.hpp"
#include "../words.hpp"
#include "numbers.hpp"
#include "tuio_order.hpp"

namespace wellenwerk::pd {

class Touches {
public:
    using TouchBox = Box<Touches, const char*>;

    Touches(TouchBox& box, Owner owner, const char*, Atoms atoms)
        : outlet_{std::move(owner), outlet_new(&box.header, &s_anything)},
          clock_(clock_new(this, method(+[](Touches* self) { self->playFrame(); })), clock_free) {
        for (const Arguments::Flag& flag : Arguments(outlet_.owner, atoms).flags)
            receive(flag.name, flag.value);
    }

    void receive(t_symbol* selector, Atoms atoms) {
        const std::string name = selector->s_name;
        if (name == "list" || name == "symbol" || name == "float" || name == "bang") return readOsc(atoms);
        if (name == "from") return setSender(textAt(atoms, 0));
        if (name != "timeout") return outlet_.owner.complain("has no message '" + name + "'");
        if (needNumbers(outlet_.owner, name, atoms, 1)) timeout_ = numberIn(atoms[0], 0.01, 1e6);
    }

private:
    struct Touch {
        std::string owner;  ///< The sender, or a tracker of its. Each has its own IDs.
        t_float id;
        Point stone;
        double heardAt;
    };
    /// A TUIO frame's number comes last, so its messages wait for that, or for the end of their packet.
    struct Frame {
        std::optional<std::vector<t_float>> alive;
        std::vector<Touch> cursors;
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

    static Touch touchIn(Atoms atoms, const std::string& owner) {
        return {owner,
                atoms[0].a_w.w_float,
                {numberIn(atoms[1], 0, 1), numberIn(atoms[2], 0, 1)},
                clock_getlogicaltime()};
    }

    template <class Condition>
    void forget(Condition condition) {
        touches_.erase(std::remove_if(touches_.begin(), touches_.end(), condition), touches_.end());
    }

    std::string tracker() const { return sender_ + " tuio " + source_; }

    void setSender(const std::string& sender) {
        if (sender == sender_) return;
        playFrame();
        sender_ = sender;
        source_.clear();
    }

    /// Other addresses are someone else's, and pass in silence.
    void readOsc(Atoms atoms) {
        forget([&](const Touch& touch) { return clock_gettimesince(touch.heardAt) > 1000 * timeout_; });
        if (take(atoms, {"tuio", "2Dcur"})) return readTuio(atoms);
        if (take(atoms, {"water", "touch"})) {
            if (atoms.size() < 3 || !areNumbers(atoms)) return refuse("/water/touch needs ID X Y FORCE");
            playFrame();
            move(touchIn(atoms, sender_), atoms.size() > 3 ? numberIn(atoms[3], -100, 100) : 1);
        } else if (take(atoms, {"water", "release"})) {
            if (atoms.empty() || !areNumbers(atoms)) return refuse("/water/release needs an ID");
            forget([&](const Touch& touch) {
                return touch.owner == sender_ && touch.id == atoms[0].a_w.w_float;
            });
        }
    }

    void readTuio(Atoms atoms) {
        if (take(atoms, {"source"})) {
            playFrame();
            source_ = textAt(atoms, 0);
        } else if (take(atoms, {"alive"})) {
            if (frame_.alive) playFrame();
            std::transform(atoms.begin(), atoms.end(), std::back_inserter(frame_.alive.emplace()),
                           [](const t_atom& id) { return atom_getfloat(&id); });
            clock_delay(clock_.get(), 0);
        } else if (take(atoms, {"set"})) {
            if (atoms.size() < 3 || !areNumbers(atoms)) return refuse("a TUIO cursor needs an ID, X and Y");
            frame_.cursors.push_back(touchIn(atoms, tracker()));
            clock_delay(clock_.get(), 0);
        } else if (take(atoms, {"fseq"})) {
            const std::string owner = tracker();
            const TuioOrder::Verdict verdict = order_.judge(owner, numberAt(atoms, 0));
            if (verdict == TuioOrder::Late) frame_ = {};
            if (verdict == TuioOrder::Restarted)
                forget([&](const Touch& touch) { return touch.owner == owner; });
            playFrame();
            source_.clear();
        }
    }

    void playFrame() {
        const Frame frame = std::exchange(frame_, {});
        if (frame.alive) keepAlive(tracker(), *frame.alive);
        for (const Touch& cursor : frame.cursors) move(cursor, 1);
    }

    void keepAlive(const std::string& owner, const std::vector<t_float>& ids) {
        forget([&](const Touch& touch) {
            return touch.owner == owner && std::find(ids.begin(), ids.end(), touch.id) == ids.end();
        });
        for (Touch& touch : touches_) {
            if (touch.owner == owner) touch.heardAt = clock_getlogicaltime();
        }
    }

    void move(const Touch& now, double force) {
        const auto known = std::find_if(touches_.begin(), touches_.end(), [&](const Touch& touch) {
            return touch.owner == now.owner && touch.id == now.id;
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
    std::unique_ptr<t_clock, void (*)(t_clock*)> clock_;
    std::vector<Touch> touches_;
    Frame frame_;
    TuioOrder order_;
    std::string sender_;
    std::string source_;
    double timeout_ = 5;
    std::string refusal_;
};

}  // namespace wellenwerk::pd
