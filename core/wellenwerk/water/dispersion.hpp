// What pulls a water surface back to rest: gravity and surface tension, for each wavelength apart.
#pragma once
// IWYU pragma: private

#include <cmath>

#include "wellenwerk/water/cosine_transform.hpp"

namespace wellenwerk::water {

/// A wave of number k = 2π / λ swings at ω² = (g k + σ k³ / ρ) · tanh(k h).
struct Liquid {
    double depth = 1;          ///< h, in m
    double gravity = 9.81;     ///< g, in m/s²
    double tension = 0.07275;  ///< σ, in N/m
    double density = 998;      ///< ρ, in kg/m³

    /// ω, in radians per second.
    double swing(double k) const noexcept {
        return std::sqrt((gravity * k + tension / density * k * k * k) * std::tanh(k * depth));
    }
};

/// The law in cells and steps: with k in radians per cell, a wave turns by θ in a step, where
/// θ² = (gravity · k + tension · k³) · tanh(depth · k).
struct WaveLaw {
    /// Radians per step. Waves that would be faster swing at this rate, which keeps every setting stable.
    static constexpr float kFastest = 2.6f;

    WaveLaw() = default;
    /// `cell` is the distance between two heights in metres, and `step` is in seconds.
    WaveLaw(const Liquid& liquid, double cell, double step) noexcept
        : gravity(bounded(liquid.gravity * step * step / cell)),
          tension(bounded(liquid.tension / liquid.density * step * step / (cell * cell * cell))),
          depth(bounded(liquid.depth / cell)) {}

    /// θ², without the limit.
    float squaredTurn(float k) const noexcept {
        return k * (gravity + tension * k * k) * std::tanh(depth * k);
    }

    float gravity = 0;
    float tension = 0;
    float depth = 0;
    /// The link damping that the step will apply. It would quicken short waves, so the pull allows for it.
    float viscosity = 0;

private:
    static float bounded(double value) noexcept {
        return value > 0 ? static_cast<float>(std::min(value, 1e12)) : 0;
    }
};

/// The wave numbers along one side, in radians per cell: bin j holds `first` + j · `spacing`.
struct WaveNumbers {
    float first;
    float spacing;
};

}  // namespace wellenwerk::water

#define WELLENWERK_KERNEL "wellenwerk/water/dispersion_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::water {

/// Works out the pull P for which z[n+1] = 2 z[n] − z[n−1] − P turns every wave by exactly its θ.
/// That is z with each wave weighted by 4 sin²(θ / 2). The rim is a mirror, half a cell outside the heights.
///
/// The work may be done a share at a time, and the result does not depend on how. It is kept in a plane that
/// the caller owns and names anew at each call, so nothing that happens to that plane can do harm here.
class Dispersion {
public:
    static void prepare() { CosineTransform::prepare(); }

    /// An odd number of strips, so that the rows of a column do not compete for the same lines of cache.
    static constexpr int strideFor(int width) { return (stripsFor(width) | 1) * kStrip; }
    static constexpr std::size_t floatsFor(int width, int height) {
        return static_cast<std::size_t>(strideFor(width)) * stripsFor(height) * kStrip;
    }

    /// For basins whose sides are at most `longest`.
    Dispersion(int longest, Arena& arena) noexcept
        : across_(longest, arena.take<float>(CosineTransform::scratchFor(longest)),
                  arena.take<float>(CosineTransform::scratchFor(longest)), arena),
          down_(longest, across_.a, across_.b, arena),
          turned_(arena.take<float>(floatsFor(1, longest))) {}

    /// Copies the heights into `plane`, which holds `floatsFor(width, height)` values.
    /// Heights that are not finite count as 0.
    void begin(float* plane, const float* heights, std::ptrdiff_t stride, int width, int height,
               const WaveLaw& law, bool isRimFixed) noexcept {
        across_.setLength(width);
        down_.setLength(height);
        law_ = law;
        isRimFixed_ = isRimFixed;
        done_ = 0;
        const std::ptrdiff_t ownStride = strideFor(width);
        for (int y = 0; y < height; ++y)
            WELLENWERK_SIMD(copyFiniteRow)(heights + y * stride, width, plane + y * ownStride);
        std::fill(plane + height * ownStride, plane + floatsFor(width, height), 0.0f);
    }

    /// Works until this share (0 to 1) is done. At 1, `plane` holds the pull, in rows of `strideFor(width)`.
    void work(float* plane, double share) noexcept {
        const int columns = stripsFor(across_.length), rows = stripsFor(down_.length);
        const int due = static_cast<int>(std::min(share, 1.0) * 2 * (columns + rows));
        const std::ptrdiff_t stride = strideFor(across_.length);
        // With every other sign turned, the cosine transform is the sine transform, backwards.
        const float oddSign = isRimFixed_ ? -1 : 1;
        while (done_ < due) {
            if (done_ < columns) {
                WELLENWERK_SIMD(cosineForward)
                (down_, plane + std::ptrdiff_t{kStrip} * done_++, stride, oddSign);
            } else if (done_ < columns + 2 * rows) {
                weighRows(plane, (done_ - columns) / 2 * kStrip, oddSign);
                done_ += 2;
            } else {
                const std::ptrdiff_t strip = done_++ - columns - 2 * rows;
                WELLENWERK_SIMD(cosineInverse)(down_, plane + kStrip * strip, stride, oddSign);
            }
        }
    }

private:
    static constexpr int stripsFor(int count) { return (count + kStrip - 1) / kStrip; }

    WaveNumbers numbersAlong(int length) const noexcept {
        const auto spacing = static_cast<float>(kPi / length);
        return isRimFixed_ ? WaveNumbers{static_cast<float>(kPi), -spacing} : WaveNumbers{0, spacing};
    }

    void weighRows(float* plane, int top, float oddSign) noexcept {
        const int width = across_.length, height = down_.length;
        const std::ptrdiff_t stride = strideFor(width);
        WaveNumbers down = numbersAlong(height);
        down.first += static_cast<float>(top) * down.spacing;
        WELLENWERK_SIMD(transposeStrip)(plane + top * stride, stride, kStrip, width, turned_, kStrip);
        WELLENWERK_SIMD(cosineForward)(across_, turned_, kStrip, oddSign);
        WELLENWERK_SIMD(weighWaves)
        (turned_, width, numbersAlong(width), down, law_, 0.25f / static_cast<float>(width * height));
        WELLENWERK_SIMD(cosineInverse)(across_, turned_, kStrip, oddSign);
        WELLENWERK_SIMD(transposeStrip)(turned_, kStrip, width, kStrip, plane + top * stride, stride);
    }

    CosineTransform across_;
    CosineTransform down_;
    float* turned_;  // a strip of rows, on its side
    WaveLaw law_;
    bool isRimFixed_ = false;
    int done_ = 0;
};

}  // namespace wellenwerk::water
