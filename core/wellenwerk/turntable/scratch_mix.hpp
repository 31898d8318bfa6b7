#pragma once

#include "wellenwerk/support/conditioner.hpp"

namespace wellenwerk::turntable {

/// All that lies between a deck's controls and its LoopBufferScratch.
class ScratchMix {
public:
    static constexpr const char* name = "ScratchMix";
    static constexpr const char* summary = "makes one hand of several, and gives the deck's level";

    static constexpr float kSilent = -60;

    enum Rules { Last, Sum };
    static constexpr std::array rules{"last", "sum"};
    static constexpr std::array params{
        param::audioList("in", 4, 2, kMaxChannels, "touch and hand rate of each hand, in turn"),
        param::choice("rule", Last, rules, "of the hands on the record the last one wins, or they add up"),
        param::signal("fader", 1, 0, 1, "", "a factor on the level, such as a pattern's fader").inlet(),
        param::signal("volume", 0, kSilent, 24, "dB", "the deck's level; the lowest is silence"),
        param::signal("scrub", 0, 0, 1, "",
                      "silences it while above 0; by the rule last, it also holds the record"),
    };
    WELLENWERK_ENUM(Id, params, In, Rule, Fader, Volume, Scrub);
    static constexpr std::array outputs{
        output::value("touch", 0, "for the deck's touch"),
        output::value("handRate", 0, "for the deck's hand rate"),
        output::sound("level", "a factor for the deck's sound"),
    };

    /// How long the speed takes to pass from one hand to another.
    static constexpr double kHandOverSeconds = 0.003;

    ScratchMix(const Setup& setup, Arena&) noexcept
        : channels_(setup.count(In)),
          handOverFrames_(std::max(1, static_cast<int>(kHandOverSeconds * setup.sampleRate))),
          glideFrames_(std::max(1, static_cast<int>(kGlideSeconds * setup.sampleRate))) {}

    Fault process(const Block& block) noexcept {
        for (int i = 0; i < block.frames; ++i) {
            const Grip grip = gripAt(block, i);
            // A lone hand lands and leaves at once, as it does on the deck itself.
            if (grip.holders != holders_) {
                const bool isHandOver = grip.holders != 0 && holders_ != 0;
                gap_.open(isHandOver ? rate_ - grip.rate : 0, handOverFrames_);
            }
            holders_ = grip.holders;
            rate_ = grip.rate + gap_.next();
            block.out(0)[i] = grip.touch;
            block.out(1)[i] = rate_;
            block.out(2)[i] = block[Fader][i] * levelAt(block, i);
        }
        return {};
    }

    void preview(const Block& block) const noexcept { ScratchMix(*this).process(block); }

private:
    struct Grip {
        float touch = 0;
        float rate = 0;
        std::uint64_t holders = 0;  // an even bit for each hand that counts
    };

    /// What is left of a jump, which closes in a straight line.
    struct Gap {
        float step = 0;
        int left = 0;

        void open(float size, int frames) noexcept { *this = {size / static_cast<float>(frames), frames}; }
        float next() noexcept { return left > 0 ? step * static_cast<float>(--left) : 0; }
    };

    Grip gripAt(const Block& block, int i) const noexcept {
        const bool isSum = block[Rule][i] == Sum;
        if (!isSum && block[Scrub][i] > 0) return {1, 0, 1ULL << 1};
        Grip grip;
        for (int channel = 0; channel < channels_; channel += 2) {
            const float touch = std::min(block.audio(In, channel)[i], 1.0f);
            if (touch <= 0) continue;
            const float kept = isSum ? 1 : 1 - touch;
            const float rate = channel + 1 < channels_ ? block.audio(In, channel + 1)[i] : 0;
            grip.touch = isSum ? std::min(grip.touch + touch, 1.0f) : std::max(grip.touch, touch);
            grip.rate = kept * grip.rate + touch * rate;
            grip.holders = (kept > 0 ? grip.holders : 0) | 1ULL << channel;
        }
        return grip;
    }

    float levelAt(const Block& block, int i) noexcept {
        const float volume = block[Scrub][i] > 0 ? kSilent : block[Volume][i];
        if (volume != volume_) {
            const float wanted = volume > kSilent ? std::pow(10.0f, volume / 20) : 0;
            if (volume_ >= kSilent) fade_.open(level_ - wanted, glideFrames_);
            volume_ = volume;
            wanted_ = wanted;
        }
        return level_ = wanted_ + fade_.next();
    }

    int channels_;
    int handOverFrames_;
    int glideFrames_;
    std::uint64_t holders_ = 0;
    float rate_ = 0;
    float volume_ = kSilent - 1;
    float wanted_ = 0;
    float level_ = 0;
    Gap gap_, fade_;
};

}  // namespace wellenwerk::turntable
