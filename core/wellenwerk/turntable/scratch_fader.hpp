#pragma once

#include "wellenwerk/dsp/quarter_sine.hpp"
#include "wellenwerk/support/processor.hpp"

namespace wellenwerk::turntable {

/// The gains glide, not the position: on a sharp curve even a gliding position would cut at once.
class ScratchFader {
public:
    static constexpr const char* name = "ScratchFader";
    static constexpr const char* summary = "a crossfader, from a blend to a sharp cut, without clicks";

    static constexpr float kSilent = -120;

    static constexpr std::array params{
        param::audio("a", "the sound at position 0"),
        param::audio("b", "the sound at position 1"),
        param::signal("position", 0.5f, 0, 1, "", "the fader, from a to b").inlet(),
        param::signal("curve", 0, 0, 1, "", "0 blends at constant power, 1 cuts at the very ends"),
        param::signal("reverse", 0, 0, 1, "", "above 0 the ends change places"),
        param::signal("volume", 0, kSilent, 24, "dB", "the level of the mix; the lowest is silence"),
    };
    WELLENWERK_ENUM(Id, params, A, B, Position, Curve, Reverse, Volume);
    static constexpr std::array outputs{output::sound("out", "the mix")};

    /// The share of the travel in which the sharpest curve opens.
    static constexpr double kSharpest = 0.02;
    /// The time constants of the two poles that smooth a gain.
    static constexpr double kBlendSeconds = 0.003;
    static constexpr double kCutSeconds = 0.0006;

    ScratchFader(const Setup& setup, Arena&) noexcept : sampleRate_(setup.sampleRate) {}

    Fault process(const Block& block) noexcept {
        for (int i = 0; i < block.frames; ++i) {
            const bool isFirst = curve_ < 0;
            aim(block, i);
            if (isFirst) {
                for (Gain* gain : {&a_, &b_, &level_}) gain->land();
            }
            const double mix =
                a_.advance(share_) * block.audio(A)[i] + b_.advance(share_) * block.audio(B)[i];
            block.out()[i] = static_cast<float>(mix * level_.advance(levelShare_));
        }
        return {};
    }

    void preview(const Block& block) const noexcept {
        ScratchFader copy = *this;
        copy.process(block);
    }

private:
    struct Gain {
        double target = 0, halfway = 0, value = 0;

        void land() noexcept { value = halfway = target; }
        double advance(double share) noexcept {
            if (std::abs(target - value) + std::abs(target - halfway) < 1e-7) {
                land();
            } else {
                halfway += share * (target - halfway);
                value += share * (halfway - value);
            }
            return value;
        }
    };

    void aim(const Block& block, int i) noexcept {
        const double position = block[Reverse][i] > 0 ? 1.0 - block[Position][i] : block[Position][i];
        if (block[Curve][i] != curve_) {
            curve_ = block[Curve][i];
            steepness_ = std::pow(kSharpest, -curve_);
            share_ = shareFor(kBlendSeconds + curve_ * (kCutSeconds - kBlendSeconds));
            position_ = -1;
        }
        if (position != position_) {
            position_ = position;
            a_.target = opening(1 - position);
            b_.target = opening(position);
        }
        if (block[Volume][i] != volume_) {
            volume_ = block[Volume][i];
            level_.target = volume_ > kSilent ? std::pow(10.0, volume_ / 20) : 0;
        }
    }

    double opening(double travel) const noexcept {
        return travel * steepness_ < 1 ? dsp::quarterSine(travel * steepness_) : 1;
    }
    double shareFor(double seconds) const noexcept { return 1 - std::exp(-1 / (seconds * sampleRate_)); }

    double sampleRate_;
    double levelShare_ = shareFor(kBlendSeconds);
    double share_ = 1;
    double steepness_ = 1;
    double position_ = -1;
    double curve_ = -1;
    double volume_ = kSilent;
    Gain a_, b_, level_;
};

}  // namespace wellenwerk::turntable
