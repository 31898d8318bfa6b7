#pragma once

#include <utility>

#include "wellenwerk/support/processor.hpp"

namespace wellenwerk::turntable {

/// Fits a line to the reports, over more of them the longer they agree, and glides onto it. Only the place
/// within the beat is kept, so a float carries it as well after a week as at first.
class BeatClock {
public:
    static constexpr const char* name = "BeatClock";
    static constexpr const char* summary = "turns a clock's uneven ticks into a smooth beat signal";

    static constexpr std::array params{
        param::trigger("trig", "a tick: the clock is now at about this beat").inlet(),
        param::latched("beat", 0, -kHuge, kHuge, "", "the clock's beat at a tick; only its fraction counts"),
        param::latched("tempo", 0, 0, 6000, "beats a minute", "the clock's tempo at a tick; 0 measures it"),
        param::trigger("locate", "goes straight to the beat, as when the clock starts"),
    };
    WELLENWERK_ENUM(Id, params, Trig, Beat, Tempo, Locate);
    static constexpr std::array outputs{
        output::value("phase", 0, "for the deck's beat: rises from 0 to 1 in each beat"),
        output::value("tempo", 0, "in beats a minute; 0 before the first tick"),
    };
    static constexpr std::array<int, 1> kTickParams{Beat};
    static constexpr std::array gestures{Gesture{"tick", kTickParams, "sets beat, and ticks"}};

    /// The most ticks that the line is fitted to: four beats of MIDI clock.
    static constexpr double kMemory = 96;
    static constexpr double kGlideSeconds = 0.1;
    /// A clock of known tempo that is further off than this, twice running, has been set to another beat.
    static constexpr double kLostSeconds = 0.03;

    BeatClock(const Setup& setup, Arena&) noexcept
        : sampleRate_(setup.sampleRate), glide_(std::min(1.0, 1 / (kGlideSeconds * setup.sampleRate))) {}

    Fault process(const Block& block) noexcept {
        const Trigger* trigger = block.triggers.begin();
        for (int i = 0; i < block.frames; ++i) {
            for (; trigger != block.triggers.end() && trigger->frame <= i; ++trigger) take(*trigger);
            const double shown = phase_ - owed_;
            block.out(0)[i] = static_cast<float>(shown - std::floor(shown));
            block.out(1)[i] = static_cast<float>(60 * tempo_);
            phase_ += tempo_ / sampleRate_;
            if (phase_ >= 1) phase_ -= 1;
            owed_ -= owed_ * glide_;
            sinceTick_ += 1;
        }
        return {};
    }

private:
    static constexpr double kSlowest = 10 / 60.0, kUsual = 2, kFastest = 1000 / 60.0;

    void take(const Trigger& tick) noexcept {
        const double beat = tick[Beat] - std::floor(tick[Beat]);
        const double stated = tick[Tempo] / 60.0;
        const bool isFirst = tempo_ == 0;
        if (stated > 0) tempo_ = stated * (1 + drift_);
        if (tempo_ == 0) tempo_ = kUsual;
        const double miss = std::remainder(beat - phase_, 1.0) / tempo_;
        if (isFirst || tick.id == Locate) {
            locate(beat);
        } else if (stated > 0) {
            followStated(beat, miss);
        } else if (sinceTick_ > 0 && !startsOver(beat)) {
            measure(beat, miss);
        }
        beat_ = beat;
        sinceTick_ = 0;
    }

    /// A tempo that has been measured is kept, for as long as the next ticks bear it out.
    void locate(double beat) noexcept {
        phase_ = beat;
        owed_ = bias_ = miss_ = 0;
        ticks_ = ticks_ > 1 ? std::min(ticks_, 12.0) : 1;
    }

    /// Only the drift between the clock and the sound card is left to learn. After a dropout, or while
    /// the drift is unknown, the misses lean one way, which shortens the memory.
    void followStated(double beat, double miss) noexcept {
        const double before = std::exchange(miss_, miss);
        if (std::abs(miss) > kLostSeconds) {
            if (std::abs(before) > kLostSeconds && std::abs(miss - before) < kLostSeconds) locate(beat);
            return;
        }
        jitter_ += (std::abs(miss - before) - jitter_) / 4;
        bias_ += (miss - bias_) / 4;
        const bool isLagging = ticks_ > 4 && std::abs(bias_) > 0.5 * jitter_;
        ticks_ = isLagging ? std::max(4.0, ticks_ / 2) : std::min(ticks_ + 1, kMemory / 4);
        move(miss / ticks_);
        const double gain = 1 / (4 * std::max(ticks_ * ticks_, 36.0));  // no overshoot
        drift_ = std::clamp(drift_ + gain * miss / std::max(sinceTick_ / sampleRate_, 0.01), -0.01, 0.01);
    }

    /// A line that is far from the tempo can miss by whole beats, and not notice. So two gaps between ticks
    /// that agree with each other, and not with it, replace it. Ticks on one place are a beat apart.
    bool startsOver(double beat) noexcept {
        const double advance = beat > beat_ ? beat - beat_ : beat - beat_ + 1;
        const double plain = std::clamp(advance * sampleRate_ / sinceTick_, kSlowest, kFastest);
        const double before = std::exchange(plainTempo_, plain);
        const auto isFar = [&](double tempo) { return tempo > 1.5 * tempo_ || tempo_ > 1.5 * tempo; };
        if (!isFar(plain) || !isFar(before) || std::abs(plain - before) > 0.25 * plain) return false;
        tempo_ = plain;
        move(std::remainder(beat - phase_, 1.0) / tempo_);
        bias_ = miss_ = 0;
        ticks_ = 2;
        return true;
    }

    /// Misses that lean one way by more than the jitter explains are a change of tempo, and shorten the
    /// memory. The gains are those of a least-squares line through the remembered ticks.
    void measure(double beat, double miss) noexcept {
        const double limit = 4 * jitter_ + 0.001;
        const bool isStray = ticks_ > 12 && std::abs(miss) > limit && std::abs(miss_) <= limit;
        jitter_ += (std::min(std::abs(miss - miss_), limit) - jitter_) / 32;
        miss_ = miss;
        if (isStray) return;
        bias_ += (miss - bias_) / 4;
        const bool isChanging = ticks_ > 4 && std::abs(bias_) > 1.2 * jitter_ + 0.0002;
        ticks_ = isChanging ? std::max(4.0, ticks_ / 2) : std::min(ticks_ + 1, kMemory);
        const double weight = 1 / (ticks_ * (ticks_ + 1));
        const double expected = (beat - beat_ - std::floor(beat - beat_)) / tempo_;
        const double interval = std::max({sinceTick_ / sampleRate_, expected / 2, 0.001});
        move(miss * 2 * (2 * ticks_ - 1) * weight);
        tempo_ = std::clamp(tempo_ * (1 + 6 * weight * miss / interval), kSlowest, kFastest);
    }

    void move(double seconds) noexcept {
        phase_ += seconds * tempo_;
        owed_ += seconds * tempo_;
    }

    double sampleRate_;
    double glide_;
    double phase_ = 0;       // on the line, in beats
    double owed_ = 0;        // the beats by which the output has yet to follow it
    double tempo_ = 0;       // beats in a second of samples
    double plainTempo_ = 0;  // from the last two ticks alone
    double drift_ = 0;       // of a stated tempo, as a share of it
    double ticks_ = 0;       // how many the line is fitted to
    double beat_ = 0;        // of the last tick
    double sinceTick_ = 0;   // frames
    // These three are in seconds.
    double miss_ = 0;  // of the last tick, against the line
    double bias_ = 0;
    double jitter_ = 0.002;
};

}  // namespace wellenwerk::turntable
