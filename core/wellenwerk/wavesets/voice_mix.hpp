// Where voices are summed: panning, and the smoothing of steps at their edges.
#pragma once
// IWYU pragma: private

#include <utility>

#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/wavesets/loop.hpp"

namespace wellenwerk::wavesets {

enum class Envelope { None, Hann, Trapezoid, Decay, Swell };
inline constexpr std::array<const char*, 5> kEnvelopeNames{"none", "hann", "trapezoid", "decay", "swell"};

/// One channel of one voice during a block, with room for whole vectors.
using VoiceSamples = std::array<float, Path::kRoom>;

}  // namespace wellenwerk::wavesets

#define WELLENWERK_KERNEL "wellenwerk/wavesets/voice_mix_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::wavesets {

/// A voice's level in two neighbouring outputs.
struct Panning {
    int output;
    std::array<float, 2> gains;

    /// Mono is panned at equal power: over two outputs from -1 to 1, and over more round a ring of length 2.
    /// Stereo is balanced, and more channels are turned round the ring together. One output gets their mean.
    static Panning of(float amp, float pan, int sources, int outputs) noexcept {
        if (outputs == 1) return {0, {amp / static_cast<float>(sources), 0}};
        const float side = std::clamp(pan, -1.0f, 1.0f);
        if (sources == 2) return {0, {amp * std::min(1.0f, 1 - side), amp * std::min(1.0f, 1 + side)}};
        const double turns = pan / 2.0;
        const double place = outputs == 2 ? (side + 1) / 2.0 : (turns - std::floor(turns)) * outputs;
        const double angle = (place - std::floor(place)) * kPi / 2;
        return {static_cast<int>(place) % outputs,
                {static_cast<float>(amp * std::cos(angle)), static_cast<float>(amp * std::sin(angle))}};
    }
};

/// Only the channel that was cut is zero at a waveset's ends. Where another one jumps, its voice adds the
/// size of the jump to the steps here, and the mix bridges it with a curve that dies in milliseconds.
class VoiceMix {
public:
    enum Bus { Sound, Steps };

    VoiceMix(int outputs, double sampleRate, Arena& arena) noexcept
        : outputs_(outputs),
          fall_(static_cast<float>(std::exp(-1 / (kBridgeSeconds * sampleRate)))),
          buses_(arena.take<std::array<VoiceSamples, 2>>(outputs)),
          bridges_(arena.take<Bridge>(outputs)) {}

    int outputs() const noexcept { return outputs_; }

    /// Whether a store's channels can be played on these outputs. One output plays any, with a warning.
    Fault check(const Store& store, int id) const noexcept {
        const int channels = store.isValid() ? store.geometry().channels : 1;
        if (channels == 1 || channels == outputs_) return {};
        if (outputs_ == 1) {
            return Fault::about(id, "has %d channels, but this player was made for 1; they are mixed",
                                channels)
                .asWarning();
        }
        return Fault::about(id, "has %d channels, but this player was made for %d", channels, outputs_);
    }

    /// Adds `count` samples of one of a voice's `sources` channels, from `frame` on.
    void add(Bus bus, const Panning& panning, int channel, int sources, const float* samples, int frame,
             int count) noexcept {
        hasSteps_ = hasSteps_ || bus == Steps;
        if (glide_ == 0) return place(bus, panning, channel, sources, samples, frame, count);
        VoiceSamples coming{};
        VoiceSamples going{};
        for (int i = 0; i < count; ++i) {
            coming[i] = samples[i] * static_cast<float>(frame + i + 1) * glide_;
            going[i] = samples[i] - coming[i];
        }
        place(bus, panning, channel, sources, coming.data(), frame, count);
        place(bus, former_, channel, sources, going.data(), frame, count);
    }

    /// For a mix of one voice: during this block it moves from its former panning to its present one.
    void glideFrom(const Panning& former, int frames) noexcept {
        former_ = former;
        glide_ = 1 / static_cast<float>(frames);
    }

    /// Bridges the step from the last block to silence.
    void breakOff() noexcept {
        for (Bridge& bridge : Span(bridges_, outputs_)) bridge.level = bridge.lastSample;
    }

    bool isAtRest() const noexcept {
        return std::all_of(bridges_, bridges_ + outputs_,
                           [](const Bridge& bridge) { return bridge.level == 0; });
    }

    /// The sum of the samples that bridge a step of 1.
    float bridgeArea() const noexcept { return 1 / (1 - fall_); }

    /// Writes the block to outputs that lie kMaxFrames apart, and starts the next.
    void flush(int frames, float* outs) noexcept {
        for (int output = 0; output < outputs_; ++output) {
            auto& [sound, steps] = buses_[output];
            float& bridge = bridges_[output].level;
            if (hasSteps_ || bridge != 0) {
                for (int i = 0; i < frames; ++i) {
                    bridge = bridge * fall_ + std::exchange(steps[i], 0.0f);
                    if (!(std::abs(bridge) > kInaudible && std::abs(bridge) < kHuge)) bridge = 0;
                    sound[i] += bridge;
                }
            }
            std::copy_n(sound.data(), frames, outs + output * kMaxFrames);
            if (frames > 0) bridges_[output].lastSample = sound[frames - 1];
            sound.fill(0);
        }
        hasSteps_ = false;
        glide_ = 0;
    }

private:
    static constexpr double kBridgeSeconds = 0.001;
    static constexpr float kInaudible = 1e-6f;

    struct Bridge {
        float level;
        float lastSample;  // of the whole output
    };

    void place(Bus bus, const Panning& panning, int channel, int sources, const float* samples, int frame,
               int count) noexcept {
        if (outputs_ == 1) {
            WELLENWERK_SIMD(addScaled)(samples, panning.gains[0], count, &buses_[0][bus][frame]);
            return;
        }
        for (int side = 0; side < 2; ++side) {
            if (panning.gains[side] == 0 || (sources == 2 && side != channel)) continue;
            int output = sources == 2 ? channel : panning.output + channel + side;
            if (output >= outputs_) output -= outputs_;
            WELLENWERK_SIMD(addScaled)(samples, panning.gains[side], count, &buses_[output][bus][frame]);
        }
    }

    int outputs_;
    float fall_;
    std::array<VoiceSamples, 2>* buses_;
    Bridge* bridges_;
    Panning former_{};
    float glide_ = 0;  // per frame; 0 while there is none
    bool hasSteps_ = false;
};

}  // namespace wellenwerk::wavesets
