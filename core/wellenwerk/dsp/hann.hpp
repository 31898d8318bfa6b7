// Hann's window, and the transforms that go with it on the audio thread.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "wellenwerk/dsp/fft.hpp"
#include "wellenwerk/support/numbers.hpp"

namespace wellenwerk::dsp {

/// The periodic window: 0 at sample 0, and 1 at `size` / 2.
inline double hann(int sample, int size) noexcept { return 0.5 - 0.5 * std::cos(kTwoPi * sample / size); }

/// A transform and a window of one size, which all processors share.
class HannFft {
public:
    RealFft fft;
    std::vector<float> window;

    /// Makes those of the powers of two from `least` to `most`. It locks and allocates.
    static void prepare(int least, int most) {
        for (int size = least; size <= most; size *= 2) {
            HannFft& made = slotOf(size);
            if (made.fft.size() == size) continue;
            made.fft = RealFft::plan(size);
            for (int i = 0; i < size; ++i) made.window.push_back(static_cast<float>(hann(i, size)));
        }
    }

    /// `size` is a power of two. The result can be used once that size is prepared.
    static const HannFft& of(int size) noexcept { return slotOf(size); }

private:
    static HannFft& slotOf(int size) noexcept {
        static std::array<HannFft, 31> all;
        return all[__builtin_ctz(size)];
    }
};

}  // namespace wellenwerk::dsp
