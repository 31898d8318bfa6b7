#pragma once

#include "wellenwerk/turntable/fades.hpp"
#include "wellenwerk/turntable/platter.hpp"
#include "wellenwerk/turntable/tonearm.hpp"

namespace wellenwerk::turntable {

/// The deck: a Platter moves the record, and a Tonearm reads it.
class LoopBufferScratch {
public:
    static constexpr const char* name = "LoopBufferScratch";
    static constexpr const char* summary = "a turntable: plays and scratches a sound without aliasing";

    enum Id {
        NumChannels,
        Bufnum,
        Rate,
        Run,
        Motor,
        Touch,
        HandRate,
        Trig,
        StartPos,
        Loop,
        StartTime,
        BrakeTime,
        Preset,
        Torque,
        Friction,
        Slip,
        KeyLock,
        Wind,
        LoopStart,
        LoopEnd,
        OnDone,
        Cues,
        Cue,
        ToCue,
        Onsets,
        NextOnset,
        PrevOnset,
        Bpm,
        Beats
    };
    static constexpr std::array kPresetNames{"none", "sl1200_33", "sl1200_45"};
    static constexpr std::array params{
        param::fixed("numChannels", 1, 1, kMaxChannels, "", "how many channels the sound has")
            .whole()
            .required(),
        param::storage("bufnum", Holds::Sound, "the sound on the record"),
        param::signal("rate", 1, -kHuge, kHuge, "",
                      "the motor's speed: 1 is the recording's own, negative is backwards")
            .inlet(),
        param::signal("run", 1, 0, 1, "", "the play button: above 0 the motor drives, at 0 it brakes"),
        param::signal("motor", 1, 0, 1, "", "the power switch: at 0 the record coasts to rest"),
        param::signal("touch", 0, 0, 1, "", "above 0 a hand holds the record").inlet(),
        param::signal("handRate", 0, -kHuge, kHuge, "", "the record's speed while the hand holds it").inlet(),
        param::trigger("trig", "jumps to the start position, with a short crossfade").inlet(),
        param::latched("startPos", 0, -kHuge, kHuge, "seconds",
                       "where it starts, and where a trigger jumps to"),
        param::signal("loop", 1, 0, 1, "", "above 0 the sound repeats, at 0 it ends"),
        param::signal("startTime", 0, 0, 3600, "seconds", "how long the motor takes from rest to its speed"),
        param::signal("brakeTime", 0, 0, 3600, "seconds", "how long the brake takes to stop the record"),
        param::choice("preset", 0, kPresetNames,
                      "a real deck, which supplies the start time, brake time and slip where they are 0"),
        param::signal("torque", 1, 0, 100, "", "the motor's strength: 2 halves the start time"),
        param::signal("friction", 1, 0, 100, "", "the bearing's friction: 2 halves the time of coasting"),
        param::signal("slip", 0, 0, 60, "seconds",
                      "how long the slipmat takes to pull a held record up to speed 1; 0 is no slipmat"),
        param::signal("keyLock", 0, 0, 1, "",
                      "above 0, speeds from 0.5 to 2 change the tempo and keep the pitch"),
        param::signal("wind", 0, -1, 1, "", "above 0 fast forward, below 0 fast backward, at twice the rate"),
        param::signal("loopStart", 0, 0, kHuge, "seconds", "where the loop begins"),
        param::signal("loopEnd", 0, 0, kHuge, "seconds", "where the loop ends; 0 is the end of the sound"),
        param::doneAction(),
        param::storage("cues", Holds::Table, "the cue points, in seconds").optional(),
        param::latched("cue", 0, 0, kHuge, "", "which cue point is next jumped to, counted from 0").whole(),
        param::trigger("toCue", "jumps to that cue point"),
        param::storage("onsets", Holds::Table, "the onsets, in seconds and in rising order").optional(),
        param::trigger("nextOnset", "jumps to the next onset"),
        param::trigger("prevOnset", "jumps to the previous onset"),
        param::signal("bpm", 120, 1, 1000, "beats per minute", "the recording's tempo, for loops of beats"),
        param::signal("beats", 0, 0, 1024, "", "above 0, loops so many beats from the onset that is playing"),
    };
    static constexpr std::array outputs{
        output::channels("out", "the sound"),
        output::value("position", 0, "the needle's place in the sound, in seconds"),
        output::value("speed", 0, "the record's speed: 1 is the recording's own"),
    };

    static constexpr std::array events{event::done("a bang when a sound that does not loop has ended")};
    static constexpr std::array<int, 1> kSeekParams{StartPos};
    static constexpr std::array gestures{Gesture{"seek", kSeekParams, "jumps to that time, in seconds"}};

    static int channels(const Setup& setup) noexcept { return setup.count(NumChannels); }

    LoopBufferScratch(const Setup& setup, Arena& arena) noexcept
        : channels_(channels(setup)),
          platter_(setup.sampleRate),
          tonearm_(channels_, setup.sampleRate),
          restFade_(setup.sampleRate),
          splice_(channels_, setup.sampleRate, arena) {}

    Fault process(const Block& block) noexcept {
        const Storage& sound = block.storage(Bufnum);
        if (sound.channels != channels_) {
            return Fault::about(Bufnum, "has a channel count of %d, but the deck was made for %d",
                                sound.channels, channels_);
        }
        const bool isOther = tonearm_.load(sound);
        if (block.isResumed) {
            splice_.fromSilence();
        } else if (isOther && isStarted_) {
            splice_.fromLastSamples();
        }
        play(block, block.frames);
        splice_.apply(block.frames, block.out());
        return {};
    }

    void preview(const Block& block) const noexcept {
        if (block.storage(Bufnum).channels != channels_) return;
        LoopBufferScratch copy = *this;
        copy.tonearm_.load(block.storage(Bufnum));
        copy.play(block, 1);
    }

private:
    struct Motion {
        std::array<double, kMaxFrames> speeds;
        std::array<bool, kMaxFrames> isTouched;
    };

    static Controls controlsAt(const Block& block, int i) noexcept {
        return {block[Rate][i],     block[Run][i] > 0,   block[Motor][i] > 0, block[Touch][i] > 0,
                block[HandRate][i], block[StartTime][i], block[BrakeTime][i]};
    }

    void turn(const Block& block, int frames, Motion& motion) noexcept {
        Controls controls = controlsAt(block, frames - 1);
        const bool areSwitchesStill = block[Run].isConstant() && block[Motor].isConstant() &&
                                      block[Touch].isConstant() && block[StartTime].isConstant() &&
                                      block[BrakeTime].isConstant();
        const Input wanted = block[controls.isTouched ? HandRate : Rate];
        motion.isTouched.fill(controls.isTouched);
        if (!areSwitchesStill) {
            for (int i = 0; i < frames; ++i) {
                controls = controlsAt(block, i);
                motion.isTouched[i] = controls.isTouched;
                motion.speeds[i] = platter_.advance(controls);
            }
        } else if (!platter_.isRigid(controls)) {
            for (int i = 0; i < frames; ++i) {
                controls.rate = block[Rate][i];
                motion.speeds[i] = platter_.advance(controls);
            }
        } else {
            motion.speeds.fill(platter_.advance(controls));
            if (!wanted.isConstant()) std::copy_n(wanted.data, frames, motion.speeds.data());
        }
        float* speeds = block.out(channels_ + 1);
        for (int i = 0; i < frames; ++i) speeds[i] = static_cast<float>(motion.speeds[i]);
    }

    /// Cuts the block at each trigger, and wherever `loop` changes.
    void play(const Block& block, int frames) noexcept {
        Motion motion;
        turn(block, frames, motion);
        const Input loop = block[Loop];
        const Trigger* trigger = block.triggers.begin();
        for (int from = 0; from < frames;) {
            const bool isLoop = loop[from] > 0;
            if (!isStarted_) tonearm_.jump(block[StartPos][0], isLoop);
            tonearm_.setLoop(isLoop);
            for (; trigger != block.triggers.end() && trigger->frame <= from; ++trigger) {
                tonearm_.jump((*trigger)[StartPos], isLoop);
                if (restFade_.isSilent()) tonearm_.land();
            }
            if (!isStarted_) {
                tonearm_.land();
                restFade_.start(motion.speeds[0]);
                isStarted_ = true;
            }
            const int limit = trigger != block.triggers.end() ? trigger->frame : frames;
            int to = loop.isConstant() ? limit : from + 1;
            while (to < limit && (loop[to] > 0) == isLoop) ++to;
            float* out = block.out() + from;
            tonearm_.play(&motion.speeds[from], &motion.isTouched[from], to - from, out,
                          block.out(channels_) + from);
            restFade_.apply(&motion.speeds[from], to - from, out, channels_);
            from = to;
        }
    }

    int channels_;
    Platter platter_;
    Tonearm tonearm_;
    RestFade restFade_;
    Splice splice_;
    bool isStarted_ = false;
};

}  // namespace wellenwerk::turntable
