#pragma once

#include "wellenwerk/turntable/beat_lock.hpp"
#include "wellenwerk/turntable/fades.hpp"
#include "wellenwerk/turntable/navigator.hpp"
#include "wellenwerk/turntable/platter.hpp"
#include "wellenwerk/turntable/shadow.hpp"
#include "wellenwerk/turntable/tonearm.hpp"

namespace wellenwerk::turntable {

/// The deck: a Platter moves the record, a Tonearm reads it, and a Navigator says where. A BeatLock
/// keeps it on a clock, and a Shadow keeps its place in slip mode.
class LoopBufferScratch {
public:
    static constexpr const char* name = "LoopBufferScratch";
    static constexpr const char* summary = "a turntable: plays and scratches a sound without aliasing";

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
        param::signal("bpm", 120, 1, 1000, "beats per minute", "the recording's tempo, for beats and sync"),
        param::signal("beats", 0, 0, 1024, "", "above 0, loops so many beats from the onset that is playing"),
        param::signal("sync", 0, 0, 1, "", "above 0 the record's beats are kept on those of the beat signal"),
        param::signal("beat", 0, -kHuge, kHuge, "", "a clock, as a ramp from 0 to 1 in each beat").inlet(),
        param::signal("firstBeat", 0, 0, kHuge, "seconds", "where a beat of the recording lies, for sync"),
        param::signal("slipMode", 0, 0, 1, "",
                      "above 0 it goes on where it would have been, after a hand, a loop or a reverse"),
    };
    WELLENWERK_ENUM(Id, params, NumChannels, Bufnum, Rate, Run, Motor, Touch, HandRate, Trig, StartPos, Loop,
                    StartTime, BrakeTime, Preset, Torque, Friction, Slip,
                    KeepsKey = findParam(params, "keyLock"), Wind, LoopStart, LoopEnd, DoneAction, Cues, Cue,
                    ToCue, Onsets, NextOnset, PrevOnset, Bpm, Beats, Sync, Beat, FirstBeat, SlipMode);
    static constexpr std::array outputs{
        output::channels("out", "the sound"),
        output::value("position", 0, "the needle's place in the sound, in seconds"),
        output::value("speed", 0, "the record's speed: 1 is the recording's own"),
    };

    enum EventId { Done };
    static constexpr std::array events{event::done("a bang when a sound that does not loop has ended")};
    static constexpr std::array<int, 1> kSeekParams{StartPos};
    static constexpr std::array gestures{Gesture{"seek", kSeekParams, "sets startpos, and jumps there"}};

    static int channels(const Setup& setup) noexcept { return setup.count(NumChannels); }

    LoopBufferScratch(const Setup& setup, Arena& arena) noexcept
        : channels_(channels(setup)),
          sampleRate_(setup.sampleRate),
          platter_(setup.sampleRate),
          tonearm_(channels_, setup.sampleRate),
          lock_(setup.sampleRate),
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
        announceEnd(block);
        return {};
    }

    void preview(const Block& block) const noexcept {
        if (block.storage(Bufnum).channels != channels_) return;
        LoopBufferScratch copy = *this;
        copy.tonearm_.load(block.storage(Bufnum));
        copy.play(block, 1);
    }

private:
    struct alignas(32) Motion {
        std::array<double, kMaxFrames> speeds;
        std::array<bool, kMaxFrames> isTouched;
        std::array<bool, kMaxFrames> isDriven;  ///< It turns as the motor or the winding wants.
    };

    /// What sync and slip mode need to know of a Motion.
    struct Course {
        std::array<double, kMaxFrames> speeds;  ///< Without the hand and the reverse.
        std::array<bool, kMaxFrames> isHeld;    ///< In slip mode, by either of them.
        std::array<bool, kMaxFrames> isOnBeat;  ///< Nothing keeps it from following the beat.
    };

    template <class... Ids>
    static bool areStill(const Block& block, Ids... ids) noexcept {
        return (block[ids].step | ...) == 0;
    }

    static Controls controlsAt(const Block& block, int i) noexcept {
        const Machine& preset = kPresets[static_cast<std::size_t>(block[Preset][i])];
        return {block[Rate][i],      block[Run][i] > 0,
                block[Motor][i] > 0, block[Touch][i] > 0,
                block[HandRate][i],  block[Torque][i],
                block[Friction][i],  preset.with(block[StartTime][i], block[BrakeTime][i], block[Slip][i])};
    }

    static Looping loopingAt(const Block& block, int i) noexcept {
        return {block[Loop][i] > 0, block[LoopStart][i], block[LoopEnd][i],  block[Beats][i],
                block[Bpm][i],      block[Sync][i] > 0,  block[FirstBeat][i]};
    }

    void turn(const Block& block, int frames, Motion& motion) noexcept {
        Controls controls = controlsAt(block, frames - 1);
        const bool areSwitchesStill =
            areStill(block, Run, Motor, Touch, StartTime, BrakeTime, Preset, Torque, Friction, Slip);
        const Input wanted = block[controls.isTouched ? HandRate : Rate];
        if (areSwitchesStill &&
            (platter_.isRigid(controls) || (wanted.isConstant() && platter_.isSettled(controls)))) {
            const double speed = platter_.advance(controls);
            motion.isTouched.fill(controls.isTouched);
            motion.isDriven.fill(platter_.isUpToSpeed());
            if (wanted.isConstant()) {
                motion.speeds.fill(speed);
            } else {
                WELLENWERK_SIMD(widenSpeeds)(wanted.data, frames, motion.speeds.data());
            }
        } else {
            for (int i = 0; i < frames; ++i) {
                if (!areSwitchesStill) controls = controlsAt(block, i);
                controls.rate = block[Rate][i];
                controls.handRate = block[HandRate][i];
                motion.speeds[i] = platter_.advance(controls);
                motion.isTouched[i] = controls.isTouched;
                motion.isDriven[i] = platter_.isUpToSpeed();
            }
        }
        if (!block[Wind].isConstant() || block[Wind][0] != 0) wind(block, frames, motion);
        lock_.overhear(block[Beat][frames - 1]);
    }

    /// Like `turn`, with sync or slip mode. In sync the motor is infinitely strong. In slip mode the platter
    /// feels neither the hand nor a reverse, so the record is back at its speed at once.
    void turnOnCourse(const Block& block, int frames, Motion& motion, Course& course) noexcept {
        for (int i = 0; i < frames; ++i) {
            Controls controls = controlsAt(block, i);
            const bool isSynced = block[Sync][i] > 0;
            const bool slips = block[SlipMode][i] > 0;
            const bool isTouched = controls.isTouched;
            const bool isReversed = controls.rate < 0;
            if (isSynced) {
                controls.rate = lock_.speedFor(block[Beat][i], block[Bpm][i]) * (isReversed ? -1 : 1);
                controls.machine.startTime = 0;
            } else {
                lock_.overhear(block[Beat][i]);
            }
            if (slips && isReversed) controls.rate = -controls.rate;
            if (slips) controls.isTouched = false;
            const double speed = platter_.advance(controls);
            const bool isWound = block[Wind][i] != 0 && !isTouched;
            course.speeds[i] = isWound ? std::copysign(2 * controls.rate, block[Wind][i]) : speed;
            course.isHeld[i] = slips && (isTouched || isReversed);
            motion.speeds[i] = slips && isReversed && !isWound ? -speed : course.speeds[i];
            if (isTouched) motion.speeds[i] = controls.handRate;
            motion.isTouched[i] = isTouched;
            motion.isDriven[i] = isWound || (!isTouched && platter_.isUpToSpeed());
            course.isOnBeat[i] = isSynced && motion.isDriven[i] && !isWound && !isReversed && speed != 0;
        }
    }

    /// Brings the needle back from a slip and onto the beat. Returns how far it may then play, up to `to`.
    int keepCourse(const Block& block, const Course& course, Motion& motion, int from, int to) noexcept {
        const auto stateAt = [&](int i) {
            return std::array{block[SlipMode][i] > 0, course.isHeld[i], course.isOnBeat[i]};
        };
        int end = from + 1;
        while (end < to && stateAt(end) == stateAt(from)) ++end;
        const bool slips = block[SlipMode][from] > 0;
        if (!slips) shadow_ = {};
        const bool isLooped = slips && loopingAt(block, from).isPart();
        if (const auto place = shadow_.update(tonearm_.position(), course.isHeld[from], isLooped)) {
            tonearm_.moveTo(*place);
            lock_.lose();
        }
        if (course.isOnBeat[from]) {
            end = from + lock_.trim(tonearm_, block[Beat][from], block[Bpm][from], block[FirstBeat][from],
                                    &motion.speeds[from], end - from);
        } else {
            lock_.lose();
        }
        if (restFade_.isSilent()) tonearm_.land();
        const double* speeds = course.isOnBeat[from] ? motion.speeds.data() : course.speeds.data();
        for (int i = from; i < end; ++i) shadow_.advance(speeds[i] * tonearm_.soundRate() / sampleRate_);
        return end;
    }

    static void wind(const Block& block, int frames, Motion& motion) noexcept {
        for (int i = 0; i < frames; ++i) {
            if (block[Wind][i] == 0 || motion.isTouched[i]) continue;
            motion.speeds[i] = std::copysign(2 * block[Rate][i], block[Wind][i]);
            motion.isDriven[i] = true;
        }
    }

    void jump(const Block& block, const Trigger& trigger, double speed) noexcept {
        const Looping looping = loopingAt(block, trigger.frame);
        const double rate = tonearm_.soundRate();
        Marks::Mark target = trigger[StartPos] * rate;
        if (trigger.id == ToCue) {
            target = Marks(block.storage(Cues), rate).at(static_cast<std::int64_t>(trigger[Cue]));
        } else if (trigger.id != Trig) {
            const Marks onsets(block.storage(Onsets), rate);
            target = Navigator::onsetFrom(tonearm_, onsets, trigger.id == NextOnset, speed, looping.isOn);
        }
        if (!target) return;
        navigator_.jump(tonearm_, *target, looping, Marks(block.storage(Onsets), rate));
        if (restFade_.isSilent()) tonearm_.land();
        leaveCourse();
        hasEnded_ = false;
    }

    void leaveCourse() noexcept {
        shadow_ = {};
        lock_.lose();
    }

    /// Cuts the block at each trigger, and wherever the loop or key lock changes.
    void play(const Block& block, int frames) noexcept {
        Motion motion;
        Course course;
        const auto isEverOn = [&](Id id) {
            const Input& input = block[id];
            return *std::max_element(input.data, input.data + (frames - 1) * input.step + 1) > 0;
        };
        const bool hasCourse = isEverOn(Sync) || isEverOn(SlipMode);
        if (hasCourse) {
            turnOnCourse(block, frames, motion, course);
        } else {
            turn(block, frames, motion);
            leaveCourse();
        }
        const auto isLockedAt = [&](int i) {
            return block[KeepsKey][i] > 0 && motion.isDriven[i] && motion.speeds[i] > 0;
        };
        const bool isUniform =
            areStill(block, Loop, LoopStart, LoopEnd, Beats, Bpm, KeepsKey, Sync, FirstBeat) &&
            block[KeepsKey][0] <= 0;
        const Marks onsets(block.storage(Onsets), tonearm_.soundRate());
        const Trigger* trigger = block.triggers.begin();
        for (int from = 0; from < frames;) {
            const Looping looping = loopingAt(block, from);
            if (!isStarted_)
                navigator_.jump(tonearm_, block[StartPos][0] * tonearm_.soundRate(), looping, onsets);
            navigator_.steer(tonearm_, looping, onsets);
            tonearm_.setKeyLock(isLockedAt(from));
            for (; trigger != block.triggers.end() && trigger->frame <= from; ++trigger) {
                jump(block, *trigger, motion.speeds[from]);
            }
            if (!isStarted_) {
                tonearm_.land();
                restFade_.start(motion.speeds[0]);
                isStarted_ = true;
            }
            const int limit = trigger != block.triggers.end() ? trigger->frame : frames;
            int to = isUniform ? limit : from + 1;
            while (to < limit && loopingAt(block, to) == looping && isLockedAt(to) == isLockedAt(from)) ++to;
            if (hasCourse) to = keepCourse(block, course, motion, from, to);
            float* out = block.out() + from;
            tonearm_.play(&motion.speeds[from], &motion.isTouched[from], to - from, out,
                          block.out(channels_) + from);
            restFade_.apply(&motion.speeds[from], to - from, out, channels_);
            from = to;
        }
        WELLENWERK_SIMD(narrowSpeeds)(motion.speeds.data(), frames, block.out(channels_ + 1));
    }

    /// Only the end that the motor heads for counts: a backspin past the start is not the end of the record.
    void announceEnd(const Block& block) noexcept {
        const int last = block.frames - 1;
        const auto side = static_cast<float>(tonearm_.overrun());
        const float heading = block[Wind][last] != 0 ? block[Wind][last] : block[Rate][last];
        if (side == 0) hasEnded_ = false;
        if (hasEnded_ || side * heading <= 0 || block[Touch][last] > 0) return;
        if (side * block.out(channels_ + 1)[last] <= 0) return;
        hasEnded_ = true;
        block.raise(Done);
    }

    int channels_;
    double sampleRate_;
    Platter platter_;
    Tonearm tonearm_;
    Navigator navigator_;
    BeatLock lock_;
    Shadow shadow_;
    RestFade restFade_;
    Splice splice_;
    bool isStarted_ = false;
    bool hasEnded_ = false;
};

}  // namespace wellenwerk::turntable
