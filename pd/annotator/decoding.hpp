// Any sound file as stereo frames, piece by piece, for a job's thread.
#pragma once

#include <array>
#include <cmath>
#include <cstring>
#include <sstream>

#include "../program.hpp"

namespace wellenwerk::pd {

/// Calls `take(sampleRate, left, right)` for each frame. Mono goes to both sides, and more channels than two
/// go to the sides in turn.
template <class Take>
void decodeStereo(const std::string& path, Task& task, const Take& take) {
    double rate = 0;
    std::size_t channels = 0;
    bool hasSound = false;
    runProgram({"decode", "--", path}, task, [&](std::string& output) {
        std::size_t used = 0;
        if (channels == 0) {
            used = output.find('\n') + 1;
            std::istringstream(output.substr(0, used)) >> rate >> channels;
            if (channels == 0) return;
        }
        const float share = 1 / std::ceil(static_cast<float>(channels) / 2);
        while (output.size() - used >= channels * sizeof(float)) {
            std::array<float, 2> sides{};
            for (std::size_t channel = 0; channel < channels; ++channel, used += sizeof(float)) {
                float sample = 0;
                std::memcpy(&sample, &output[used], sizeof sample);
                sides[channel % 2] += share * sample;
            }
            take(rate, sides[0], sides[channels > 1 ? 1 : 0]);
            hasSound = true;
        }
        output.erase(0, used);
    });
    if (!hasSound) throw std::runtime_error("'" + path + "' holds no sound");
}

}  // namespace wellenwerk::pd
