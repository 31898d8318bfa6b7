// A faster way to the resampler's samples, for a run whose sincs all have one width.
//
// That one sinc is applied on every frame and halfway between, which takes no division and no sum across
// lanes. What comes out fills only half of its band, so a short fixed kernel finds any place in it. The two
// ways agree to within -100 dB.
#pragma once
// IWYU pragma: private

#include <array>
#include <cmath>

#include "wellenwerk/dsp/sinc_plan.hpp"
#include "wellenwerk/support/numbers.hpp"

namespace wellenwerk::dsp {

/// The short kernel, for places from a sample of the doubled signal to the next.
struct Refiner {
    static constexpr int kTaps = 16;
    static constexpr int kPhases = 256;
    /// It reads this many frames before a position's own, and up to one more after it.
    static constexpr int kReach = kTaps / 4 - 1;

    /// Alternate taps: first those on the sample's own grid, and then those between.
    struct Row {
        alignas(32) std::array<float, kTaps> weights;
        alignas(32) std::array<float, kTaps> slopes;  ///< To the next row.
    };
    std::array<Row, kPhases> rows;

    Refiner() noexcept {
        for (int phase = 0; phase < kPhases; ++phase) {
            for (int tap = 0; tap < kTaps; ++tap) {
                const double place =
                    tap < kTaps / 2 ? 2 * tap - 2 * kReach : 2 * tap - kTaps - 2 * kReach - 1;
                const double here = kernel(place - static_cast<double>(phase) / kPhases);
                rows[phase].weights[tap] = static_cast<float>(here);
                rows[phase].slopes[tap] = static_cast<float>(kernel(place - (phase + 1.0) / kPhases) - here);
            }
        }
    }

private:
    static double bessel(double x) noexcept {
        double sum = 1;
        double term = 1;
        for (int k = 1; k < 26; ++k) sum += term *= x * x / (4.0 * k * k);
        return sum;
    }

    /// A sinc under Kaiser's window.
    static double kernel(double x) noexcept {
        constexpr double kBeta = 12;
        const double rest = 1 - 4 * x * x / (kTaps * kTaps);
        if (rest <= 0) return 0;
        return (x == 0 ? 1 : std::sin(kPi * x) / (kPi * x)) * bessel(kBeta * std::sqrt(rest)) / bessel(kBeta);
    }
};

/// Made when the binary is loaded.
inline const Refiner refiner;

/// The widest sinc for which this way is the faster, and the room that it needs.
struct SteadySinc {
    static constexpr int kMaxStretch = 3;
    static constexpr int kLeastCount = 12;
    static constexpr int kMaxTaps = 128;    ///< On one side.
    static constexpr int kMaxFrames = 256;  ///< That a run's positions span.
    /// How far it reads past the frames that the sincs themselves cover.
    static constexpr int kOverhang = 48;
};

}  // namespace wellenwerk::dsp

#define WELLENWERK_KERNEL "wellenwerk/dsp/steady_sinc_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"
