// A basin's step as real water.
#pragma once
// IWYU pragma: private

#include "wellenwerk/water/dispersion.hpp"
#include "wellenwerk/water/surface.hpp"

namespace wellenwerk::water {

/// One row of a step. With v = now − before:
///
///   next = open · (now + keep · (v + viscosity · Σ (v_j − v)) − plane · now − gain · stiffness · pull · (1 +
///   keep))
///
/// where keep = `keep` · (1 − `dampingScale` · damping).
/// Without maps, open and stiffness are 1, and damping is 0.
struct WaterRow {
    const float* now;
    const float* before;
    const float* pull;
    const float* open;
    const float* stiffness;
    const float* damping;
    float* next;
    int width;
    float keep;
    float viscosity;
    float dampingScale;
    float drag;               ///< At the very edge of an absorbing rim.
    float beach;              ///< The columns over which that drag fades.
    float ashore = 0;         ///< How far this row lies up the beach, from 0 to 1.
    std::ptrdiff_t up = 0;    ///< To the row above, or 0 at the rim.
    std::ptrdiff_t down = 0;  ///< To the row below, likewise.
    float plane = 0;
    float gain = 0.5f;
};

/// The rows from `top` up to, but without, `bottom`, in a basin of `height` rows.
struct WaterRows {
    int top;
    int bottom;
    int height;
    float beach;  ///< The rows over which the rim's drag fades.
    std::ptrdiff_t stride;
    std::ptrdiff_t pullStride;
};

}  // namespace wellenwerk::water

#define WELLENWERK_KERNEL "wellenwerk/water/water_mode_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::water {

class WaterMode {
public:
    struct Settings {
        Liquid liquid;
        double metres = 1;   ///< The basin's width.
        double seconds = 0;  ///< What a step of the springs stands for. The two dampings are per such step.
        float damping = 0;
        float linkDamping = 0;
        bool isRimFixed = false;
        bool isRimAbsorbing = false;
    };
    /// All of one size. The three maps are given together or not at all.
    struct Planes {
        Surface present, previous, next;
        Surface open, stiffness, damping;
        float* scratch = nullptr;  ///< `Dispersion::floatsFor(width, height)` values that last for the step.
    };

    static void prepare() { Dispersion::prepare(); }

    /// What bounds the cost. Sides that are powers of two are the cheapest.
    static double mostStepsPerSecond(int width, int height) noexcept {
        const auto cost = [](int side) {
            return dsp::fftSizeFor(side) == side ? 0.5 : dsp::fftSizeFor(side) * 1.5 / side;
        };
        return kCellsPerSecond / ((cost(width) + cost(height)) * std::max(width, 16) * std::max(height, 16));
    }

    explicit WaterMode(Arena& arena) noexcept : dispersion_(kMaxSide, arena) {}

    /// How many of its steps make one of the springs': small basins have ripples too quick for a single one.
    int pace() const noexcept { return pace_; }

    /// What pulls back a wave of height 1 and `k` radians a mass, in the step in hand, besides `planePull`.
    float pullOn(float k) const noexcept { return fade_ * law_.squaredTurn(k); }

    float planePull() const noexcept { return (1 - fade_) * (1 - fade_); }

    void begin(const Planes& planes, const Settings& settings) noexcept {
        const Surface& now = planes.present;
        const double cell = settings.metres / now.width;
        const double wanted =
            std::ceil(settings.liquid.swing(kPi / cell) * settings.seconds / WaveLaw::kFastest);
        const double afforded = mostStepsPerSecond(now.width, now.height) * settings.seconds;
        pace_ = static_cast<int>(std::max(1.0, std::min({wanted, afforded, kMostPace})));
        const double step = settings.seconds / pace_;
        WaveLaw law(settings.liquid, cell, step);
        law.viscosity = static_cast<float>(std::min(
            4 * kViscosity * step / (cell * cell) + (kLeastLinkDamping + settings.linkDamping) / pace_,
            kMostLinkDamping));
        const float keep = 1 / (1 + settings.damping / static_cast<float>(pace_));
        keep_ = calmAfter(law) * keep;
        fade_ = std::sqrt(keep);
        law_ = law;
        drag_ =
            settings.isRimAbsorbing ? std::min(1.0f, std::sqrt(law.squaredTurn(4 / beachOf(now.width)))) : 0;
        dispersion_.begin(planes.scratch, now.first, now.stride(), now.width, now.height, law,
                          settings.isRimFixed);
    }

    /// Works on the transforms. Returns how many rows may be moved once this share (0 to 1) of the step is
    /// over.
    int transform(float* scratch, double share, int height) noexcept {
        dispersion_.work(scratch, share / kTransformShare);
        return share >= 1 ? height
                          : static_cast<int>((share - kTransformShare) / (1 - kTransformShare) * height);
    }

    /// Writes these rows of `next`. The planes have the size that `begin` saw.
    void moveRows(const Planes& planes, int top, int bottom) const noexcept {
        const Surface& now = planes.present;
        WaterRow row{now.first,
                     planes.previous.first,
                     planes.scratch,
                     planes.open.first,
                     planes.stiffness.first,
                     planes.damping.first,
                     planes.next.first,
                     now.width,
                     keep_,
                     law_.viscosity,
                     1 / static_cast<float>(pace_),
                     drag_,
                     beachOf(now.width)};
        // With these, each wave keeps its speed and fades by `fade_`. Damping alone would stall the slow
        // ones.
        row.plane = planePull();
        row.gain = fade_ / (1 + fade_ * fade_);
        WELLENWERK_SIMD(moveWater)
        (row, {top, bottom, now.height, beachOf(now.height), now.stride(), Dispersion::strideFor(now.width)});
    }

private:
    static constexpr double kCellsPerSecond = 120.0 * kMaxSide * kMaxSide;
    static constexpr double kMostPace = 16;
    static constexpr double kTransformShare = 0.85;
    static constexpr double kViscosity = 1e-6;  // of water, in m²/s
    static constexpr double kLeastLinkDamping = 0.002;
    static constexpr double kMostLinkDamping = 0.015;  // stable while 4 sin²(kFastest / 2) + 16 · this < 4

    static float beachOf(int side) noexcept { return static_cast<float>(side) / 8; }

    /// A change of the law takes more from the speeds than it could feed the waves, so nothing pumps them up.
    float calmAfter(const WaveLaw& law) const noexcept {
        float calm = 1;
        for (const float k : {0.01f, 0.3f, 3.0f}) {
            const float before = law_.squaredTurn(k), after = law.squaredTurn(k);
            if (before != after) calm = std::min(calm, std::min(before, after) / std::max(before, after));
        }
        return calm;
    }

    Dispersion dispersion_;
    WaveLaw law_;
    float keep_ = 1;
    float fade_ = 1;  // of a wave's height, in a step
    int pace_ = 1;
    float drag_ = 0;
};

}  // namespace wellenwerk::water
