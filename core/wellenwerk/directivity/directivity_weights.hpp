#pragma once

#include "wellenwerk/directivity/microphone_mix.hpp"

namespace wellenwerk::directivity {

/// The gains that DirectivityInterp glides to, for views, lights and mixes of one's own.
class DirectivityWeights {
public:
    static constexpr const char* name = "DirectivityWeights";
    static constexpr const char* summary = "how much of each microphone a listener hears";
    static constexpr bool hasControlRate = true;
    static constexpr std::array params = microphoneParams(
        param::fixed("numChannels", 12, 2, kMaxMicrophones, "", "the number of microphones").whole());
    WELLENWERK_ENUM(Id, params, NumChannels, Azimuth, Elevation, Distance,
                    LayoutTable = findParam(params, "layout"),
                    WeightingChoice = findParam(params, "weighting"), GainTable = findParam(params, "gains"));
    static constexpr std::array outputs{Output{"weight", "one per microphone", false, true, 0}};

    static int channels(const Setup& setup) noexcept { return setup.count(NumChannels); }

    DirectivityWeights(const Setup& setup, Arena&) noexcept : mix_(channels(setup)) {}

    void preview(const Block& block) const noexcept {
        DirectivityWeights copy = *this;
        copy.process(block);
    }

    Fault process(const Block& block) noexcept {
        if (const Fault fault = mix_.follow(block)) return fault;
        for (int frame = 0; frame < block.frames; ++frame) {
            mix_.aim(block, frame);
            for (int i = 0; i < mix_.count(); ++i) block.out(i)[frame] = mix_.gains()[i];
        }
        return {};
    }

private:
    MicrophoneMix mix_;
};

}  // namespace wellenwerk::directivity
