// What the record and the scrub bar both know: the sound, its marks, and the needle's place.
#pragma once

#include "../arguments.hpp"
#include "../view/view.hpp"
#include "summary.hpp"

namespace wellenwerk::pd {

/// The times in an array, for one frame. There are none if it is missing.
class Times {
public:
    explicit Times(t_symbol* name) : array_(name) {}

    int size() const noexcept { return array_.size; }
    double operator[](int i) const noexcept { return array_.words[i].w_float; }
    /// The number of the first that is not before `time`, if they rise.
    int firstFrom(double time) const noexcept {
        const auto isBefore = [&](const t_word& word) { return word.w_float < time; };
        return static_cast<int>(std::partition_point(array_.words, array_.words + array_.size, isBefore) -
                                array_.words);
    }

private:
    Array array_;
};

class TrackView : public View {
public:
    explicit TrackView(const Outlet& outlet) : outlet_(outlet) {}

    State settings() const override {
        return {{"set", {names_.begin(), names_.end()}},
                {"arrayrate", {arrayRate_}},
                naming("onsets", onsets_),
                naming("cues", cues_),
                {"loop", {loop_}}};
    }

    State contents() const override {
        return {{"loopstart", {loopStart_}}, {"loopend", {loopEnd_}}, {"position", {position_}}};
    }

    bool receive(const std::string& name, Atoms atoms) override {
        if (name == "set" || name == "arrayrate") {
            if (name == "set") names_.clear();
            for (int i = 0; name == "set" && i < atoms.size(); ++i) names_.push_back(readName(atoms[i]));
            if (name == "arrayrate") take(name, atoms, arrayRate_, 0, 1e7);
            summary_ = Summary::of(names_, arrayRate_ < 1000 ? 0 : arrayRate_);
        } else if (name == "onsets" || name == "cues") {
            (name == "cues" ? cues_ : onsets_) = readOneName(outlet_.owner, name, atoms);
        } else {
            const bool isNumber = name == "float" || name == "position";
            return (isNumber && take("position", atoms, position_, -kLongest, kLongest)) ||
                   (name == "loop" && take(name, atoms, loop_, 0, 1)) ||
                   (name == "loopstart" && take(name, atoms, loopStart_, 0, kLongest)) ||
                   (name == "loopend" && take(name, atoms, loopEnd_, 0, kLongest));
        }
        return true;
    }

protected:
    static constexpr double kLongest = 1e7;
    static constexpr int kMostCues = 32;
    static constexpr Ink kPanel = 0x14171C, kDim = 0x8A939E, kBright = 0xF2F4F7, kOnset = 0xFF3B30,
                         kCue = 0xD98CFF, kAccent = 0xF0A63C;

    /// Sets `value` from one of a message's `count` numbers, or complains. Either way it has been dealt with.
    bool take(const std::string& name, Atoms atoms, double& value, double least, double most, int index = 0,
              int count = 1) const {
        if (index < atoms.size() && atoms[index].a_type == A_FLOAT && !std::isnan(atoms[index].a_w.w_float)) {
            value = std::clamp<double>(atoms[index].a_w.w_float, least, most);
            if (index == count - 1) outlet_.owner.leaveOut(name, atoms, count);
        } else {
            outlet_.owner.complain(name + " needs a number");
        }
        return true;
    }

    static Ink inkOf(const Summary::Slice& slice) noexcept {
        const auto colour = turntable::overview::colourOf(turntable::overview::brightness(slice));
        return wellenwerk::inkOf(colour.red, colour.green, colour.blue);
    }

    /// Minutes, seconds and tenths.
    static std::string clockText(double seconds) {
        const auto tenths = static_cast<long>(std::max(seconds, 0.0) * 10);
        return std::to_string(tenths / 600) + (tenths % 600 < 100 ? ":0" : ":") +
               std::to_string(tenths % 600 / 10) + "." + std::to_string(tenths % 10);
    }

    struct Stretch {
        double start, end;
    };
    Stretch loopStretch() const noexcept {
        const double length = summary_->seconds();
        const double start = loopStart_ < length ? loopStart_ : 0;
        return {start, loopEnd_ > start ? std::min(loopEnd_, length) : length};
    }

    const Outlet& outlet_;
    std::shared_ptr<Summary> summary_ = Summary::of({}, 0);
    t_symbol* onsets_ = nullptr;
    t_symbol* cues_ = nullptr;
    double position_ = 0;
    double loop_ = 1;

private:
    std::vector<t_symbol*> names_;
    double arrayRate_ = 0, loopStart_ = 0, loopEnd_ = 0;
};

}  // namespace wellenwerk::pd
