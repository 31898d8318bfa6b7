#pragma once

#include <functional>

namespace wellenwerk {

/// A sound of any length that can be played more than once.
struct Recording {
    using Listener = std::function<void(const float* interleaved, int frames)>;

    double sampleRate = 0;
    int channels = 1;
    /// Hands over all of it, in pieces of finite samples. It may throw, which ends the analysis.
    std::function<void(const Listener&)> play;
};

}  // namespace wellenwerk
