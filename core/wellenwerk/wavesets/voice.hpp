#pragma once
// IWYU pragma: private

#include <limits>

#include "wellenwerk/wavesets/loop_level.hpp"
#include "wellenwerk/wavesets/voice_mix.hpp"

namespace wellenwerk::wavesets {

/// A player's own count of samples.
using Clock = std::int64_t;
inline constexpr Clock kNever = std::numeric_limits<Clock>::max() / 2;

/// The slowest and the fastest that a voice plays, in either direction.
inline constexpr float kLeastRate = 0.01f;
inline constexpr float kMostRate = 100;

/// The parameters that both players have.
inline constexpr Param kRemoveDC =
    param::signal("removeDC", 0, 0, 1, "", "above 0 a group that repeats loses its offset");
inline constexpr Param kLevel = param::signal("level", 0, 0, 1000, "amplitude",
                                              "above 0 each group is brought to this RMS level, before amp");

/// What the voices of a player share during one block.
struct Stage {
    /// How long a voice takes to give way.
    static constexpr double kFadeSeconds = 0.005;
    static int fadeFrames(double sampleRate) noexcept {
        return std::max(1, static_cast<int>(kFadeSeconds * sampleRate));
    }

    const Store& store;
    VoiceMix& mix;
    double sampleRate;
    Clock now;           ///< At the block's first frame.
    std::uint64_t head;  ///< The writer's, likewise.

    Clock framesIn(float seconds) const noexcept {
        return std::max<Clock>(1, std::llround(seconds * sampleRate));
    }

    /// How far a voice moves per sample. Rate 1 is the store's own pitch.
    Fixed stepFor(float rate) const noexcept {
        const double ratio = std::clamp(store.header.sampleRate / sampleRate, 1.0 / 32, 32.0);
        return std::llround(std::max(kLeastRate, std::abs(rate)) * ratio * kOneFrame);
    }
};

/// Opens the store of a player. A warning is left for the player to give, once it has played.
inline Fault openToPlay(const Block& block, int id, const VoiceMix& mix, Store& store) noexcept {
    if (const Fault fault = openToRead(block, id, store)) return fault;
    const Fault misfit = mix.check(store, id);
    return misfit.isWarning ? Fault{} : misfit;
}

/// A straight line down to silence.
struct Fade {
    Clock silentAt = kNever;
    float slope = 0;

    bool hasBegun(Clock time) const noexcept { return slope > 0 && levelAt(time) < 1; }
    float levelAt(Clock time) const noexcept { return static_cast<float>(silentAt - time) * slope; }
};

/// The steps at a voice's start and end, between which it glides. Negative ones go backwards.
struct Speeds {
    Fixed first = 0;
    Fixed last = 0;

    Fixed most() const noexcept { return std::max(std::abs(first), std::abs(last)); }
    /// Never 0.
    double mean() const noexcept { return std::max(1.0, std::abs(static_cast<double>(first + last)) / 2); }
};

/// A group that is being played.
struct Voice {
    /// Further channels keep their DC.
    static constexpr int kCentredChannels = 16;
    /// A glide changes its step after so many samples.
    static constexpr int kGlideFrames = 8;

    Loop loop;
    Fixed phase;
    Fixed step;
    Clock start;
    Clock end;  ///< The first sample that it no longer plays.
    Panning panning;
    Envelope envelope = Envelope::None;
    float envelopeSlope = 0;
    bool isBandLimited = false;
    bool isRough = false;  ///< Some channel is not zero at its ends.
    Fade giveWay{};
    Fade release{};
    Speeds speeds{};
    Clock centredAt = kNever;  ///< From then on it has no DC.
    std::array<float, kCentredChannels> means{};

    /// What is asked of a voice.
    struct Request {
        float rate;
        float repeat;
        float amp;
        float pan;
        float envelope;
        float bandLimited;
        bool isCentred = false;           ///< It has no DC.
        float level = 0;                  ///< Above 0, the group's RMS level before `amp`.
        std::optional<float> lastRate{};  ///< It glides there in a straight line.
        double tuning = 1;                ///< Multiplies both rates.

        Speeds speeds(const Stage& stage) const noexcept {
            const auto stepFor = [&](float speed) {
                const double size =
                    std::clamp(static_cast<double>(stage.stepFor(speed)) * tuning, 0x1p16, 0x1p49);
                return std::llround(speed < 0 ? -size : size);
            };
            return {stepFor(rate), stepFor(lastRate.value_or(rate))};
        }
    };

    /// A voice that ends with its last pass, or after `most` samples.
    static Voice begin(const Stage& stage, const Loop& loop, const Request& request, Clock start,
                       Clock most = kNever / 2) noexcept {
        const int channels = stage.store.geometry().channels;
        const Speeds speeds = request.speeds(stage);
        const Fixed step = std::abs(speeds.first);
        const float gain =
            request.level > 0 ? gainToReach(request.level, false, stage.store, loop, request.isCentred) : 1;
        const Fixed phase = loop.firstPhase(step);
        const double way = static_cast<double>(loop.length) * request.repeat - static_cast<double>(phase);
        const double frames = std::max(1.0, std::ceil(way / speeds.mean()));
        const auto length = static_cast<Clock>(std::min(frames, static_cast<double>(most)));
        Voice voice{
            loop,           phase,
            step,           start,
            start + length, Panning::of(request.amp * gain, request.pan, channels, stage.mix.outputs())};
        voice.envelope = static_cast<Envelope>(request.envelope);
        voice.envelopeSlope = 1 / static_cast<float>(length);
        voice.isBandLimited = request.bandLimited > 0 && (step != kOneFrame || speeds.first != speeds.last);
        voice.speeds = loop.isBackwards == (speeds.first < 0) ? speeds : Speeds{-speeds.first, -speeds.last};
        if (request.isCentred) voice.centre(stage.store, start);
        for (int channel = 0; channel < channels && !voice.isRough; ++channel) {
            voice.isRough =
                loop.edge(stage.store, channel, false) != 0 || loop.edge(stage.store, channel, true) != 0;
        }
        if (frames > static_cast<double>(most)) {
            const Clock fade = std::min<Clock>(Stage::fadeFrames(stage.sampleRate), most);
            voice.fade(voice.giveWay, voice.end - fade, fade);
        }
        return voice;
    }

    /// Takes the DC away from `time` on, which is where it plays next. The mix bridges the steps that this
    /// makes, there and at its end.
    void centre(const Store& store, Clock time) noexcept {
        if (centredAt != kNever) return;
        centredAt = time;
        for (int channel = 0; channel < std::min(store.geometry().channels, kCentredChannels); ++channel)
            means[channel] = static_cast<float>(LoopLevel::of(store, loop, channel).mean);
    }

    /// The value on which a channel ends.
    float lastEdge(const Store& store, int channel) const noexcept {
        return loop.edge(store, channel, !isBandLimited);
    }

    /// A fade that is already under way stays as it is.
    void fade(Fade& which, Clock from, Clock frames) noexcept {
        if (from + frames >= which.silentAt || which.hasBegun(from)) return;
        which = {from + frames, 1 / static_cast<float>(frames)};
        end = std::min(end, which.silentAt);
    }

    /// Gives way in time, if the writer is about to reach what it plays next. Call it once per block.
    void evadeWriter(const Stage& stage) noexcept {
        const Geometry& geometry = stage.store.geometry();
        // Half of the spare frames are for a writer that runs a whole host block ahead.
        const std::int64_t lifetime = (std::int64_t{geometry.frames} + geometry.ringFrames) / 2;
        std::int64_t room = static_cast<std::int64_t>(loop.origin - stage.head) + lifetime;
        if (room > lifetime / 2 + Geometry::kSpareFrames) return;
        const int frames = Stage::fadeFrames(stage.sampleRate);
        const Clock from = std::max(stage.now, start);
        const Fixed ahead = phase + std::min<Clock>(frames + kMaxFrames, end - from - 1) * step;
        if (ahead < loop.length) room += loop.position(loop.isBackwards ? ahead : phase) / kOneFrame;
        if (room < frames + kMaxFrames) fade(giveWay, std::max(from, stage.now + room - frames), frames);
    }

    /// Adds its samples from `from` to `to`, both within the stage's block, to the mix.
    void play(const Stage& stage, Clock from, Clock to) noexcept {
        if (speeds.first == speeds.last) {
            turnTo(speeds.first);
            return playEvenly(stage, from, to);
        }
        for (Clock until = from; from < to; from = until) {
            const Clock stretch = (from - start) / kGlideFrames * kGlideFrames;
            until = std::min(to, start + stretch + kGlideFrames);
            const double gone =
                std::min(1.0, (static_cast<double>(stretch) + kGlideFrames / 2.0) * envelopeSlope);
            turnTo(speeds.first + std::llround(gone * static_cast<double>(speeds.last - speeds.first)));
            playEvenly(stage, from, until);
        }
    }

    /// Bridges the step from its last value to silence, or with `isStart` from silence to its first.
    void bridge(const Stage& stage, Clock time, bool isStart) const noexcept {
        if (!isRough && centredAt == kNever) return;
        for (int channel = 0; channel < stage.store.geometry().channels; ++channel) {
            VoiceSamples samples{isStart ? -loop.edge(stage.store, channel, false)
                                         : lastEdge(stage.store, channel) - offset(stage, channel)};
            emit(stage, VoiceMix::Steps, channel, samples, time, 1);
        }
    }

private:
    void turnTo(Fixed speed) noexcept {
        step = std::max<Fixed>(1, std::abs(speed));
        if ((speed < 0) == loop.isBackwards) return;
        loop.isBackwards = speed < 0;
        phase = loop.length - 1 - phase % loop.length;
    }

    /// How far a channel's end lies above its start.
    float jump(const Store& store, int channel) const noexcept {
        return isRough ? loop.edge(store, channel, true) - loop.edge(store, channel, false) : 0;
    }

    /// The DC that is taken from a channel: its own, and that of the tilt or the bridges which join its ends.
    float offset(const Stage& stage, int channel) const noexcept {
        if (centredAt == kNever || channel >= kCentredChannels) return 0;
        const float passes = std::min(1.0f, static_cast<float>(step) / static_cast<float>(loop.length));
        return means[channel] +
               jump(stage.store, channel) * (isBandLimited ? -0.5f : passes * stage.mix.bridgeArea());
    }

    void playEvenly(const Stage& stage, Clock from, Clock to) noexcept {
        const auto count = static_cast<int>(to - from);
        const int channels = stage.store.geometry().channels;
        const Fixed firstPhase = phase;
        Path path;
        const std::uint64_t passes =
            WELLENWERK_SIMD(traceLoop)(loop, stage.store.geometry().ringFrames, phase, step, count, path);
        for (int channel = 0; channel < channels; ++channel) {
            alignas(32) VoiceSamples samples;
            if (isBandLimited) {
                samples.fill(0);
                EndlessLoop(stage.store, loop, channel)
                    .resample({stage.store.header.sampleRate, stage.sampleRate}, firstPhase, step, count,
                              samples.data());
            } else {
                WELLENWERK_SIMD(readCubic)(stage.store.ring(channel), path, count, samples.data());
            }
            const float dc = offset(stage, channel);
            for (int i = 0; dc != 0 && i < count; ++i) samples[i] -= dc;
            emit(stage, VoiceMix::Sound, channel, samples, from, count);
            if (from == centredAt) {
                samples[0] = dc;
                emit(stage, VoiceMix::Steps, channel, samples, from, 1);
            }
            if (isRough && passes != 0 && !isBandLimited) {
                const float size = jump(stage.store, channel);
                for (int i = 0; i < count; ++i) samples[i] = ((passes >> i) & 1) != 0 ? size : 0;
                emit(stage, VoiceMix::Steps, channel, samples, from, count);
            }
        }
    }

    void emit(const Stage& stage, VoiceMix::Bus bus, int channel, VoiceSamples& samples, Clock from,
              int count) const noexcept {
        if (envelope != Envelope::None) {
            const float gone = static_cast<float>(from - start) * envelopeSlope;
            WELLENWERK_SIMD(applyEnvelope)(envelope, gone, envelopeSlope, count, samples.data());
        }
        for (const Fade* line : {&giveWay, &release}) {
            if (!line->hasBegun(from + count)) continue;
            WELLENWERK_SIMD(applyRamp)(line->levelAt(from), -line->slope, count, samples.data());
        }
        stage.mix.add(bus, panning, channel, stage.store.geometry().channels, samples.data(),
                      static_cast<int>(from - stage.now), count);
    }
};

}  // namespace wellenwerk::wavesets
