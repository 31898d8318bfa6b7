// The tables in which a processor declares its parameters and outputs, once, for every host.
#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>

#include "wellenwerk/support/ids.hpp"
#include "wellenwerk/support/span.hpp"

namespace wellenwerk {

/// The bound of a parameter that has no natural one. Its square still fits a float.
inline constexpr float kHuge = 1e9f;

/// What the Runner does to an input before the processor sees it. Every numeric kind is clamped to its
/// range, and holds its last finite value while the input is NaN or infinite.
enum class Kind {
    Audio,     ///< Sound. A sample that is not finite becomes 0.
    Signal,    ///< Read as it comes, sample by sample.
    Smoothed,  ///< Glides to each new value, whatever the input's rate. Starts at its first value.
    Latched,   ///< Read by triggers. A trigger is ignored while a latched input is not finite.
    Trigger,   ///< Each step from zero or below to above zero arrives in `Block::triggers`.
    Angle,     ///< Degrees, wrapped into -180...180 and never clamped.
    Choice,    ///< The number of one of `choices`.
    Fixed,     ///< Read once, at creation.
    Storage,   ///< A Buffer, an array or a named object.
};

/// What a Storage parameter refers to. In SuperCollider all of them are Buffers.
enum class Holds {
    Sound,     ///< Pd: one array per channel, named by the creation arguments and `set`.
    Table,     ///< Pd: one array, named by the parameter's own flag and message.
    Wavesets,  ///< Pd: a [waveset_data], named by the first creation argument and `set`.
    Basin,     ///< Pd: a named basin, likewise.
    Pattern,   ///< Pd: a [directivity_pattern], likewise.
};

struct Param {
    const char* name = "";  ///< The sclang argument; in lower case, the Pd message and flag.
    Kind kind = Kind::Signal;
    float initial = 0;  ///< The default. For a list of audio channels, Pd's default count.
    float min = 0;
    float max = 0;
    const char* unit = "";
    const char* help = "";
    Span<const char* const> choices{};
    Holds holds = Holds::Sound;
    bool hasInlet = false;     ///< Pd gives it a signal inlet.
    bool isRequired = false;   ///< sclang has no default for it; storage that is not required may be nil.
    bool isWhole = false;      ///< Values are floored.
    bool isList = false;       ///< Audio of `min` to `max` channels.
    bool isChecked = true;     ///< See `unchecked`.
    bool isWritten = false;    ///< The processor writes to this storage.
    bool takesDemand = false;  ///< It may be demand rate: see `Block::demand`.

    constexpr Param inlet() const { return with(&Param::hasInlet, true); }
    constexpr Param required() const { return with(&Param::isRequired, true); }
    constexpr Param optional() const { return with(&Param::isRequired, false); }
    constexpr Param whole() const { return with(&Param::isWhole, true); }
    constexpr Param written() const { return with(&Param::isWritten, true); }
    constexpr Param demand() const { return with(&Param::takesDemand, true); }
    /// Audio that is passed on as it comes, NaN included. Only for a processor that keeps nothing of it.
    constexpr Param unchecked() const { return with(&Param::isChecked, false); }

    /// The value that the processor sees for a finite input.
    float accept(float value) const noexcept {
        if (kind == Kind::Angle) return std::abs(value) <= 180 ? value : std::remainder(value, 360.0f);
        return std::clamp(isWhole ? std::floor(value) : value, min, max);
    }

private:
    constexpr Param with(bool Param::*flag, bool value) const {
        Param copy = *this;
        copy.*flag = value;
        return copy;
    }
};

inline constexpr const char* kDoneAction = "doneAction";

/// One maker per kind, for writing tables.
namespace param {

using Text = const char*;

constexpr Param audio(Text name, Text help) {
    return Param{name, Kind::Audio, 1, 1, 1, "", help}.inlet().required();
}
constexpr Param audioList(Text name, int usual, int least, int most, Text help) {
    Param p = audio(name, help);
    p.initial = static_cast<float>(usual);
    p.min = static_cast<float>(least);
    p.max = static_cast<float>(most);
    p.isList = true;
    return p;
}
constexpr Param signal(Text name, float initial, float min, float max, Text unit, Text help) {
    return {name, Kind::Signal, initial, min, max, unit, help};
}
constexpr Param smoothed(Text name, float initial, float min, float max, Text unit, Text help) {
    return {name, Kind::Smoothed, initial, min, max, unit, help};
}
constexpr Param latched(Text name, float initial, float min, float max, Text unit, Text help) {
    return {name, Kind::Latched, initial, min, max, unit, help};
}
constexpr Param fixed(Text name, float initial, float min, float max, Text unit, Text help) {
    return {name, Kind::Fixed, initial, min, max, unit, help};
}
constexpr Param trigger(Text name, Text help) { return {name, Kind::Trigger, 0, -kHuge, kHuge, "", help}; }
constexpr Param angle(Text name, float initial, Text help) {
    return {name, Kind::Angle, initial, -180, 180, "degrees", help};
}
/// `choices` must outlive the table, and may only ever be appended to.
constexpr Param choice(Text name, int initial, Span<const Text> choices, Text help) {
    const auto last = static_cast<float>(choices.size() - 1);
    return Param{name, Kind::Choice, static_cast<float>(initial), 0, last, "", help, choices}.whole();
}
constexpr Param storage(Text name, Holds holds, Text help) {
    return Param{name, Kind::Storage, -1, -1, kHuge, "", help, {}, holds}.required();
}
/// For a processor with a `done` event. SuperCollider's adapter acts on it; Pd has the event's outlet.
constexpr Param doneAction() {
    return signal(kDoneAction, 0, 0, 15, "", "what the server does with the synth at the end").whole();
}

}  // namespace param

/// The place of the parameter called `name`, or -1.
constexpr int findParam(Span<const Param> params, std::string_view name) {
    for (int id = 0; id < params.size(); ++id) {
        if (name == params[id].name) return id;
    }
    return -1;
}

struct Output {
    const char* name = "";
    const char* help = "";
    bool isSound = true;      ///< Sound is ramped to silence on a fault; a value jumps to `idle`.
    bool perChannel = false;  ///< Stands for one output per channel of the processor.
    float idle = 0;           ///< What it gives while the processor cannot run.
    bool isTrigger = false;   ///< At control rate it gives its block's highest value, and not the last.
    int askedBy = -1;         ///< The Fixed parameter that must be above 0 for it to exist, if any.

    /// Such outputs come last.
    constexpr Output ifAskedBy(int id) const {
        Output copy = *this;
        copy.askedBy = id;
        return copy;
    }
};

namespace output {

constexpr Output sound(const char* name, const char* help) { return {name, help}; }
constexpr Output channels(const char* name, const char* help) { return {name, help, true, true}; }
constexpr Output value(const char* name, float idle, const char* help) {
    return {name, help, false, false, idle};
}
constexpr Output trigger(const char* name, const char* help) { return {name, help, false, false, 0, true}; }

}  // namespace output

/// Something that a processor announces with `Block::raise`. In Pd it is a bang, from an outlet to the right
/// of the signals. In SuperCollider the one that `isDone` runs the done action, and sets the UGen's done flag
/// until the next trigger.
struct Event {
    const char* name = "";
    const char* help = "";
    bool isDone = false;
    bool followsFault = false;  ///< It also comes when a fault has silenced the processor.
};

namespace event {

constexpr Event done(const char* help) { return {"done", help, true}; }
/// For a voice, which must not stay behind when its storage goes.
constexpr Event doneOrFault(const char* help) { return {"done", help, true, true}; }

}  // namespace event

/// A Pd message that sets several parameters, in order, and then triggers.
struct Gesture {
    const char* name = "";
    Span<const int> params{};
    const char* help = "";
};

}  // namespace wellenwerk
