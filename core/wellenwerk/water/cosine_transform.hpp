// The cosine transform of eight lines at once, of any length up to 512, from power-of-two FFTs alone.
// Two real lines share a complex transform (Makhoul). Other lengths go through a convolution (Bluestein).
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>

#include "wellenwerk/dsp/fft.hpp"
#include "wellenwerk/support/arena.hpp"
#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/simd/vector.hpp"

namespace wellenwerk::water {

/// The lines that are transformed together. Their elements lie side by side.
inline constexpr int kStrip = 2 * dsp::InterleavedFft::kLines;

struct CosineTransform {
    static constexpr int kLongest = 512;

    /// Plans the FFTs. It locks and allocates.
    static void prepare() {
        static const bool isPlanned = [] {
            for (int power = 1; (1 << power) <= 2 * kLongest; ++power)
                plans[power] = dsp::InterleavedFft::plan(1 << power);
            return true;
        }();
        static_cast<void>(isPlanned);
    }

    /// The floats in each of the two scratch arrays that a transform of any length up to `longest` needs.
    static constexpr std::size_t scratchFor(int longest) {
        return std::size_t{kStrip} * dsp::fftSizeFor(2 * longest - 1);
    }

    CosineTransform(int longest, float* scratchA, float* scratchB, Arena& arena) noexcept
        : a(scratchA),
          b(scratchB),
          twiddles(arena.take<dsp::Complex>(longest)),
          chirp(arena.take<dsp::Complex>(longest)),
          response(arena.take<dsp::Complex>(dsp::fftSizeFor(2 * longest - 1))) {}

    void setLength(int newLength) noexcept {
        if (newLength == length) return;
        length = newLength;
        fftSize = dsp::fftSizeFor(length) == length ? length : dsp::fftSizeFor(2 * length - 1);
        fft = plans[__builtin_ctz(fftSize)];
        for (int k = 0; k < length; ++k) twiddles[k] = turn(-k / (4.0 * length));
        if (fftSize == length) return;
        std::fill_n(a, kStrip * fftSize, 0.0f);
        for (int n = 0; n < length; ++n) {
            chirp[n] = turn(-(n * n % (2 * length)) / (2.0 * length));
            for (const int at : {n, (fftSize - n) % fftSize}) {
                a[kStrip * at] = chirp[n].real();
                a[kStrip * at + 1] = -chirp[n].imag();
            }
        }
        fft.forward(a, b);
        for (int k = 0; k < fftSize; ++k)
            response[k] = dsp::Complex(b[kStrip * k], b[kStrip * k + 1]) / static_cast<float>(fftSize);
    }

    int length = 0;
    int fftSize = 0;
    dsp::InterleavedFft fft;
    float* a;
    float* b;
    dsp::Complex* twiddles;
    dsp::Complex* chirp;
    dsp::Complex* response;  ///< The spectrum of the conjugate chirp.

private:
    static dsp::Complex turn(double cycles) noexcept {
        return std::polar(1.0f, static_cast<float>(kTwoPi * cycles));
    }

    static inline std::array<dsp::InterleavedFft, 11> plans{};
};

}  // namespace wellenwerk::water

#define WELLENWERK_KERNEL "wellenwerk/water/cosine_transform_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"
