// Any sound file as stereo frames, piece by piece, for a job's thread.
#pragma once

#include <array>
#include <cmath>

#include "../program.hpp"

namespace wellenwerk::pd {

/// Calls `take(sampleRate, left, right)` for each frame. Mono goes to both sides, and more channels than two
/// go to the sides in turn.
template <class Take>
void decodeStereo(const std::string& path, Task& task, const Take& take) {
    bool hasSound = false;
    runProgram({"decode", "--", path}, task, [&](std::string& output) {
        const DecodedSound sound(output);
        const float share = 1 / std::ceil(static_cast<float>(std::max(sound.channels, 1)) / 2);
        const std::size_t frames = sound.frames();
        for (std::size_t frame = 0; frame < frames; ++frame) {
            std::array<float, 2> sides{};
            for (int channel = 0; channel < sound.channels; ++channel)
                sides[channel % 2] += share * sound.at(frame, channel);
            take(sound.sampleRate, sides[0], sides[sound.channels > 1 ? 1 : 0]);
            hasSound = true;
        }
        output.erase(sound.start, frames * sound.channels * sizeof(float));
    });
    if (!hasSound) throw std::runtime_error("'" + path + "' holds no sound");
}

}  // namespace wellenwerk::pd
