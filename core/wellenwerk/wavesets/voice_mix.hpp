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
    /// Stereo is balanced, and more channels are turned round the ring together.
    static Panning of(float amp, float pan, int sources, int outputs) noexcept {
        if (outputs == 1) return {0, {amp, 0}};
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
          bridges_(arena.take<float>(outputs)) {}

    int outputs() const noexcept { return outputs_; }

    /// Whether a store's channels can be played on these outputs.
    Fault check(const Store& store, int id) const noexcept {
        const int channels = store.isValid() ? store.geometry().channels : 1;
        if (channels == 1 || channels == outputs_) return {};
        return Fault::about(id, "has %d channels, but this player was made for %d", channels, outputs_);
    }

    /// Adds `count` samples of one of a voice's `sources` channels, from `frame` on.
    void add(Bus bus, const Panning& panning, int channel, int sources, const float* samples, int frame,
             int count) noexcept {
        hasSteps_ = hasSteps_ || bus == Steps;
        for (int side = 0; side < 2; ++side) {
            if (panning.gains[side] == 0 || (sources == 2 && side != channel)) continue;
            int output = sources == 2 ? channel : panning.output + channel + side;
            if (output >= outputs_) output -= outputs_;
            WELLENWERK_SIMD(addScaled)(samples, panning.gains[side], count, &buses_[output][bus][frame]);
        }
    }

    /// Writes the block to outputs that lie kMaxFrames apart, and starts the next.
    void flush(int frames, float* outs) noexcept {
        for (int output = 0; output < outputs_; ++output) {
            auto& [sound, steps] = buses_[output];
            float& bridge = bridges_[output];
            if (hasSteps_ || bridge != 0) {
                for (int i = 0; i < frames; ++i) {
                    bridge = bridge * fall_ + std::exchange(steps[i], 0.0f);
                    if (!(std::abs(bridge) > kInaudible && std::abs(bridge) < kHuge)) bridge = 0;
                    sound[i] += bridge;
                }
            }
            std::copy_n(sound.data(), frames, outs + output * kMaxFrames);
            sound.fill(0);
        }
        hasSteps_ = false;
    }

private:
    static constexpr double kBridgeSeconds = 0.001;
    static constexpr float kInaudible = 1e-6f;

    int outputs_;
    float fall_;
    std::array<VoiceSamples, 2>* buses_;
    float* bridges_;
    bool hasSteps_ = false;
};

}  // namespace wellenwerk::wavesets
