#pragma once

#include "wellenwerk/wavesets/cursor.hpp"
#include "wellenwerk/wavesets/voice.hpp"

namespace wellenwerk::wavesets {

/// One voice, which hands what is left of its last step to the next group.
class WavesetSynthContinuous {
public:
    static constexpr const char* name = "WavesetSynthContinuous";
    static constexpr const char* summary = "plays groups of wavesets back to back";
    static constexpr std::array params{
        param::storage("wsData", Holds::Wavesets, "the store to play"),
        param::signal("idx", 0, -kHuge, kHuge, "", "the index of the next group's centre, or what 'by' says")
            .inlet()
            .demand()
            .required(),
        param::signal("rate", 1, -kMostRate, kMostRate, "", "its speed, at least 0.01; negative is backwards")
            .inlet()
            .demand(),
        param::signal("groupSize", 1, 1, kHuge, "wavesets", "how many are played in a row")
            .whole()
            .inlet()
            .demand(),
        param::signal("repeat", 1, 1, kHuge, "", "how often a group is played, read after each pass")
            .whole()
            .inlet()
            .demand(),
        param::signal("amp", 1, -1000, 1000, "", "the next group's level").inlet().demand(),
        param::signal("pan", 0, -kHuge, kHuge, "", "from -1 to 1: left to right, or once round a ring")
            .inlet()
            .demand(),
        param::fixed("numChannels", 1, 1, kMaxChannels, "",
                     "outputs: any for a mono store, or else its own count")
            .whole(),
        param::choice("envelope", 0, kEnvelopeNames, "the shape of a group with its repeats"),
        param::signal("gate", 1, 0, 1, "", "at 0 it fades out, and above 0 it starts a new group"),
        param::signal("release", 0.02f, 0.001f, 3600, "s", "how long that fade takes"),
        param::signal("bandLimited", 0, 0, 1, "",
                      "above 0 high rates do not alias, at about ten times the cost"),
        kAdvance,
        kLoop,
        param::doneAction(),
        kWithTrig,
        kRemoveDC,
        kLevel,
        kBy,
    };
    WELLENWERK_ENUM(Id, params, WsData, Idx, Rate, GroupSize, Repeat, Amp, Pan, NumChannels,
                    Shape = findParam(params, "envelope"), Gate, Release, BandLimited, Advance,
                    Loops = findParam(params, "loop"), DoneAction, WithTrig, RemoveDC, Level, By);
    static constexpr std::array outputs{
        output::channels("out", "the groups, one after the other"),
        output::trigger("trig", "1 on the first sample of each group").ifAskedBy(WithTrig)};
    enum EventId { Next, Done };
    static constexpr std::array events{
        Event{"next", "a bang after each block in which a group has begun"},
        event::doneOrFault("a bang 10 ms after the store's end, or after the gate's fade")};

    static int channels(const Setup& setup) noexcept { return setup.count(NumChannels); }

    WavesetSynthContinuous(const Setup& setup, Arena& arena) noexcept
        : sampleRate_(setup.sampleRate),
          mix_(channels(setup), sampleRate_, arena),
          ending_(sampleRate_),
          hasTrig_(setup[WithTrig] > 0) {}

    Fault process(const Block& block) noexcept {
        Store store;
        if (const Fault fault = openToPlay(block, WsData, mix_, store)) return fault;
        if (hasTrig_) std::fill_n(block.out(mix_.outputs()), block.frames, 0.0f);
        const bool isOther = identity_.changesTo(store);
        if (isOther) cursor_ = {};
        if (isOther || block.isResumed) {
            if (voice_ && !block.isResumed) block.declareCut();
            voice_.reset();
        }
        if (store.isValid()) {
            Living living(store, block);
            const Stage stage{store, mix_, sampleRate_, now_, living.head()};
            if (voice_) voice_->evadeWriter(stage);
            for (int frame = 0; frame < block.frames;) {
                steer(stage, block, living, frame);
                frame += voice_ ? play(stage, block, frame) : 1;
            }
        }
        if (voice_ || (block[Gate][block.frames - 1] > 0 && !cursor_.hasEnded())) {
            ending_.postpone();
        } else if (ending_.comesIn(block.frames)) {
            block.raise(Done);
        }
        mix_.flush(block.frames, block.out());
        now_ += block.frames;
        return mix_.check(store, WsData);
    }

private:
    /// Decides what sounds at this frame.
    void steer(const Stage& stage, const Block& block, Living& living, int frame) noexcept {
        const Clock time = now_ + frame;
        const bool isOpen = block[Gate][frame] > 0;
        if (!isOpen) cursor_ = {};
        double carry = -1;  // in samples: how long ago the last group ended
        if (voice_) {
            Voice& voice = *voice_;
            const bool isReleased = voice.release.silentAt != kNever;
            if (!isOpen && !isReleased)
                voice.fade(voice.release, time, stage.framesIn(block[Release][frame]));
            if (isOpen && isReleased) voice.fade(voice.giveWay, time, Stage::fadeFrames(sampleRate_));
            if (time < voice.end) {
                const Fixed passes = voice.phase / voice.loop.length;
                const float repeat = block.isDemanded(Repeat) ? repeat_ : block[Repeat][frame];
                const Fixed due = std::max<Fixed>(1, static_cast<Fixed>(repeat) - passes_);
                if (passes < due || !isOpen) {
                    passes_ += passes;
                    if (passes > 0 && block[RemoveDC][frame] > 0) voice.centre(stage.store, time);
                    return;
                }
                carry = static_cast<double>(voice.phase - due * voice.loop.length) /
                        static_cast<double>(voice.step);
            }
            voice.bridge(stage, time, false);
            voice_.reset();
        }
        if (isOpen && !cursor_.isExhausted()) begin(stage, block, living.at(frame), frame, carry);
    }

    void begin(const Stage& stage, const Block& block, const Range& living, int frame,
               double carry) noexcept {
        if (living.empty()) return;
        std::array<float, params.size()> values{};
        for (int id = 0; id < static_cast<int>(params.size()); ++id) {
            if (params[id].kind != Kind::Storage && params[id].kind != Kind::Fixed)
                values[id] = block[id][frame];
        }
        const auto at = [&](int id) { return values[id]; };
        const Range group =
            cursor_.next<WavesetSynthContinuous>(block, frame, stage.store, living, values.data());
        if (cursor_.isExhausted()) ending_.postpone();
        const auto loop = Loop::of(stage.store, group, at(Rate) < 0);
        if (!loop) return;
        if (hasTrig_) block.out(mix_.outputs())[frame] = 1;
        block.raise(Next);
        ending_.postpone();
        repeat_ = at(Repeat);
        Voice::Request request{at(Rate), at(Repeat), at(Amp), at(Pan), at(Shape), at(BandLimited)};
        const bool isAgain = std::exchange(lastGroup_, group) == group;
        request.isCentred = at(RemoveDC) > 0 && (request.repeat > 1 || isAgain);
        request.level = at(Level);
        Voice voice = Voice::begin(stage, *loop, request, now_ + frame);
        voice.end = kNever;
        if (carry >= 0) voice.phase = std::llround(carry * static_cast<double>(voice.step));
        // At a high rate, whole groups fit between two samples.
        passes_ = voice.phase / loop->length % static_cast<Fixed>(at(Repeat));
        voice.phase %= loop->length;
        voice.evadeWriter(stage);
        voice.bridge(stage, voice.start, true);
        voice_ = voice;
    }

    /// Plays until a pass ends or the gate moves. Returns how many samples that was.
    int play(const Stage& stage, const Block& block, int frame) noexcept {
        Voice& voice = *voice_;
        const Clock time = now_ + frame;
        const Fixed left = voice.loop.length - voice.phase % voice.loop.length;
        const auto most = static_cast<int>(
            std::min<Clock>({block.frames - frame, (left + voice.step - 1) / voice.step, voice.end - time}));
        const Input gate = block[Gate];
        int count = gate.isConstant() ? most : 1;
        while (count < most && (gate[frame + count] > 0) == (gate[frame] > 0)) ++count;
        voice.play(stage, time, time + count);
        return count;
    }

    double sampleRate_;
    VoiceMix mix_;
    std::optional<Voice> voice_;
    Fixed passes_ = 0;  // that the group has finished
    Clock now_ = 0;
    StoreIdentity identity_;
    Cursor cursor_;
    Range lastGroup_;
    Ending ending_;
    bool hasTrig_;
    float repeat_ = 1;  // as the group began
};

}  // namespace wellenwerk::wavesets
