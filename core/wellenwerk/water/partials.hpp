// Sine partials whose amplitudes may jump, though their sound never does.
#pragma once
// IWYU pragma: private

#include <array>
#include <cmath>
#include <complex>

#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/processor.hpp"
#include "wellenwerk/support/simd/vector.hpp"

namespace wellenwerk::water {

inline constexpr int kMaxPartials = 32;
using PerPartial = std::array<float, kMaxPartials>;

/// The low-pass on every amplitude: an inverse Chebyshev filter of fifth order, 80 dB down from 950 Hz.
/// It passes 250 Hz and delays by 2 ms. An all-pole filter with this stop band needs 3 to 6 ms.
struct Smoother {
    /// Above the sum of the magnitudes of its impulse response: no output exceeds the inputs by more.
    static constexpr float kMostGain = 1.45f;
    /// By then its ringing has fallen by 120 dB.
    static constexpr double kTailSeconds = 0.03;

    /// A trapezoidal state-variable filter, whose output is low-pass + `zero` · high-pass.
    struct Section {
        float g;
        float feedback;
        float scale;
        float zero;
    };

    explicit Smoother(double sampleRate) noexcept {
        const double edge = std::tan(kPi * std::min(950 / sampleRate, 0.25));
        const double spread = std::asinh(1e4) / 5;
        for (int i = 0; i < 2; ++i) {
            const double angle = kPi * (2 * i + 1) / 10;
            const std::complex<double> inversePole(std::sinh(spread) * std::sin(angle),
                                                   std::cosh(spread) * std::cos(angle));
            const double size = std::abs(inversePole);
            const double g = edge / size;
            const double feedback = g + 2 * inversePole.real() / size;
            sections[i] = {static_cast<float>(g), static_cast<float>(feedback),
                           static_cast<float>(1 / (1 + g * feedback)),
                           static_cast<float>(std::pow(std::cos(angle) / size, 2))};
        }
        onePole = static_cast<float>(edge / (edge + std::sinh(spread)));
    }

    std::array<Section, 2> sections{};
    float onePole = 0;
};

/// What the kernel needs to know of one sample. Partial k has `base` + k · `spacing`.
struct PartialFrame {
    float phase;  ///< Along the curves.
    float level;
    float baseRate;  ///< Cycles per sample.
    float spacingRate;
    std::uint32_t baseTurn;  ///< 2^32 to the cycle.
    std::uint32_t spacingTurn;
};

/// Each amplitude is level · (a + (b + c · phase) · phase), faded near Nyquist, limited and smoothed.
struct Partials {
    /// The amplitudes' magnitudes may sum to this before they are limited.
    static constexpr float kKnee = 1;
    /// What their sum approaches, so that the sound stays within ±2.
    static constexpr float kCeiling = 2 / Smoother::kMostGain;
    /// Cycles per sample: a partial fades out between these, which leaves room for its sidebands.
    static constexpr float kFadeStart = 0.455f;
    static constexpr float kFadeEnd = 0.49f;

    /// What to multiply amplitudes by, whose magnitudes sum to `total`.
    static float limit(float total) noexcept {
        constexpr float kRoom = kCeiling - kKnee;
        return total <= kKnee ? 1 : (kCeiling - kRoom * kRoom / (total - kKnee + kRoom)) / total;
    }

    explicit Partials(double sampleRate, int used = 1) noexcept : smoother(sampleRate), count(used) {}

    Smoother smoother;
    int count;  ///< Past it, the curves are zero.
    PerPartial a{}, b{}, c{};
    std::array<PerPartial, 5> memory{};  ///< The smoother's.
};

/// An oscillator's phase, in 2^64 parts of a cycle: it wraps by itself and never loses precision.
class Turn {
public:
    std::uint32_t coarse() const noexcept { return static_cast<std::uint32_t>(turn_ >> 32); }

    /// `rate` is in cycles per sample, of either sign and any size below 2^63.
    void advance(double rate, int frames = 1) noexcept {
        const double fraction = rate - static_cast<double>(static_cast<std::int64_t>(rate));
        turn_ += static_cast<std::uint64_t>(static_cast<std::int64_t>(fraction * 0x1p63)) * 2 * frames;
    }

private:
    std::uint64_t turn_ = 0;
};

}  // namespace wellenwerk::water

#define WELLENWERK_KERNEL "wellenwerk/water/partials_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"
