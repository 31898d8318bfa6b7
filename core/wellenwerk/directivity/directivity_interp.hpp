#pragma once

#include "wellenwerk/directivity/microphone_mix.hpp"

namespace wellenwerk::directivity {

/// Mixes the microphones around a source for a listener. The sound has no latency.
class DirectivityInterp {
public:
    static constexpr const char* name = "DirectivityInterp";
    static constexpr const char* summary = "walk around a source that was recorded from all sides";
    static constexpr std::array params = microphoneParams(kMicrophoneSignals.unchecked());
    WELLENWERK_ENUM(Id, params, In, Azimuth, Elevation, Distance, LayoutTable = findParam(params, "layout"),
                    WeightingChoice = findParam(params, "weighting"), GainTable = findParam(params, "gains"));
    static constexpr std::array outputs{output::sound("out", "what the listener hears")};

    DirectivityInterp(const Setup& setup, Arena& arena) noexcept
        : glide_(setup.count(In), setup.sampleRate, arena), mix_(setup.count(In)) {}

    Fault process(const Block& block) noexcept {
        if (const Fault fault = mix_.follow(block)) return fault;
        if (block.isResumed || !isStarted_) {
            // After a fault the sound fades in, since the signals are running by then.
            mix_.aim(block, 0);
            glide_.jump(block.isResumed ? PerMicrophone{} : mix_.gains());
            isStarted_ = true;
        }
        for (int frame = 0; frame < block.frames;) {
            if (glide_.framesLeft() == 0) glide_.tick(mix_.gains(), mix_.aim(block, frame));
            const int count = std::min(block.frames - frame, glide_.framesLeft());
            glide_.mix(block.sounds[In], frame, count, block.out());
            frame += count;
        }
        return {};
    }

private:
    GainGlide glide_;
    bool isStarted_ = false;
    MicrophoneMix mix_;
};

}  // namespace wellenwerk::directivity
