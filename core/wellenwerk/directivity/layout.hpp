// Where the microphones stand, and how much of each a listener hears.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "wellenwerk/directivity/face_weights.hpp"
#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/processor.hpp"
#include "wellenwerk/support/simd/vector.hpp"

namespace wellenwerk::directivity {

inline constexpr int kMaxMicrophones = kMaxChannels;
/// 24 dB.
inline constexpr float kMostMicrophoneFactor = 16;

/// Metres, where a layout or a pattern states none.
inline constexpr float kDefaultRadius = 1.4f;

enum class Weighting { Cap, Triangle, Nearest };
inline constexpr std::array<const char*, 3> kWeightingNames{"cap", "triangle", "nearest"};

/// As seen from the source: degrees, azimuth positive to the left and elevation upward, and metres.
struct Position {
    float azimuth;
    float elevation;
    float radius;
};

/// The corners of an icosahedron, with the third in front. The figures are from H. Struchholz, "Interaktive
/// Visualisierung und Abhörung zur Klangabstrahlung von Musikinstrumenten", Fachhochschule Düsseldorf, 2005.
inline constexpr std::array<Position, 12> kIcosahedron{{
    {0, 90, 1.4f},
    {72, 26.565f, 1.4f},
    {0, 26.565f, 1.4f},
    {144, 26.565f, 1.4f},
    {-144, 26.565f, 1.4f},
    {-72, 26.565f, 1.4f},
    {36, -26.565f, 1.4f},
    {108, -26.565f, 1.4f},
    {180, -26.565f, 1.4f},
    {-36, -26.565f, 1.4f},
    {0, -90, 1.4f},
    {-108, -26.565f, 1.4f},
}};

/// A unit vector: x to the front, y to the left, z upward.
struct Direction {
    float x;
    float y;
    float z;

    static Direction fromDegrees(float azimuth, float elevation) noexcept;
};

/// One value per microphone. Kernels work on whole vectors, past the last microphone.
using PerMicrophone = std::array<float, kMaxMicrophones>;

/// A layout as the kernels read it.
struct Microphones {
    int count = 0;
    alignas(32) PerMicrophone x{}, y{}, z{}, radius{};
    alignas(32) PerMicrophone cap{};  ///< Radians: the cap for a listener close to this microphone.
};

}  // namespace wellenwerk::directivity

#define WELLENWERK_KERNEL "wellenwerk/directivity/layout_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::directivity {

inline Direction Direction::fromDegrees(float azimuth, float elevation) noexcept {
    if (std::abs(azimuth) > 360) azimuth = std::remainder(azimuth, 360.0f);
    if (std::abs(elevation) > 360) elevation = std::remainder(elevation, 360.0f);
    return base::directionAt(azimuth, elevation);
}

/// A microphone's weight is max(0, cap − angle), and the weights are scaled to sum to 1.
///
/// One cap for the whole sphere would have to span the widest gap, and would blur a ring or a half sphere.
/// So each microphone offers a cap: nine tenths of the way to its nearest neighbour, or 1.5 times its angle
/// to the listener if that is more. The smallest offer counts. That is continuous, always takes in the
/// nearest microphone, leaves a listener at a microphone with that one alone, and is 1 radian all around
/// the icosahedron.
class Layout {
public:
    /// 2 to kMaxMicrophones finite positions.
    void assign(Span<const Position> positions) noexcept {
        microphones_ = {};
        microphones_.count = positions.size();
        for (int i = 0; i < size(); ++i) {
            const Direction direction = Direction::fromDegrees(
                std::remainder(positions[i].azimuth, 360.0f), std::remainder(positions[i].elevation, 360.0f));
            microphones_.x[i] = direction.x;
            microphones_.y[i] = direction.y;
            microphones_.z[i] = direction.z;
            microphones_.radius[i] = positions[i].radius;
            const double around = positions[i].azimuth * kPi / 180, up = positions[i].elevation * kPi / 180;
            points_[i] = {std::cos(up) * std::cos(around), std::cos(up) * std::sin(around), std::sin(up)};
        }
        for (int i = 0; i < size(); ++i) {
            // Rounded, since layouts are written with few decimals.
            microphones_.cap[i] = std::round(spacing(i) / kIcosahedronSpacing * 4096) / 4096;
        }
    }

    int size() const noexcept { return microphones_.count; }
    float cap(int microphone) const noexcept { return microphones_.cap[microphone]; }

    /// An order for equally strong microphones that is the same on the left as on the right: by how far they
    /// lie from the planes of symmetry, and of mirror images the front, the upper, and the left one first.
    bool precedes(int first, int second) const noexcept {
        const Triangle::Vector &a = points_[first], &b = points_[second];
        for (const double ahead : {std::abs(a[0]) - std::abs(b[0]), std::abs(a[2]) - std::abs(b[2]),
                                   a[0] - b[0], a[2] - b[2], a[1] - b[1]}) {
            if (std::abs(ahead) > 1e-4) return ahead > 0;
        }
        return false;
    }

    /// The weights sum to 1.
    void weigh(const Direction& listener, PerMicrophone& weights,
               Weighting weighting = Weighting::Cap) const noexcept {
        if (weighting == Weighting::Nearest) return weighNearest(listener, weights);
        WELLENWERK_SIMD(weighByCap)(microphones_, listener, weights.data());
        if (weighting == Weighting::Triangle) sharpenToTriangle(listener, weights);
    }
    /// The weights, each scaled by min(1, its microphone's radius / the listener's). The angles lie within
    /// ±360.
    void weighAt(const Position& listener, PerMicrophone& weights, Weighting weighting) const noexcept {
        if (weighting == Weighting::Cap)
            return WELLENWERK_SIMD(weighByCapAt)(microphones_, listener, weights.data());
        weigh(Direction::fromDegrees(listener.azimuth, listener.elevation), weights, weighting);
        WELLENWERK_SIMD(attenuateByDistance)(microphones_, listener.radius, weights.data());
    }

private:
    static constexpr float kIcosahedronSpacing = 1.10714872f;  // radians: atan 2
    static constexpr float kSamePlace = 0.005f;  // radians: closer microphones share their weight

    void weighNearest(Direction listener, PerMicrophone& weights) const noexcept {
        WELLENWERK_SIMD(measureAngles)(microphones_, listener, weights.data());
        // Equals share, as they do above a ring, and rounding must not decide between them.
        const auto end = weights.begin() + size();
        const float least = *std::min_element(weights.begin(), end) + 1e-5f;
        const auto equals = std::count_if(weights.begin(), end, [&](float angle) { return angle <= least; });
        const float share = 1 / static_cast<float>(equals);
        for (int i = 0; i < size(); ++i) weights[i] = weights[i] <= least ? share : 0;
        std::fill(end, weights.end(), 0.0f);
    }

    /// Where the microphones leave a gap, its share goes to the cap's weights, which `weights` holds.
    void sharpenToTriangle(Direction listener, PerMicrophone& weights) const noexcept {
        const Triangle::Vector to{listener.x, listener.y, listener.z};
        const Triangle start(microphones_.x.data(), microphones_.y.data(), microphones_.z.data(), size(), to);
        const FaceWeights face({points_.data(), size()}, to, start);
        for (int i = 0; i < size(); ++i)
            weights[i] = static_cast<float>(face.weights[i] + face.gap * weights[i]);
    }

    float spacing(int i) const noexcept {
        PerMicrophone angles;
        const Direction from{microphones_.x[i], microphones_.y[i], microphones_.z[i]};
        WELLENWERK_SIMD(measureAngles)(microphones_, from, angles.data());
        auto nearest = static_cast<float>(kPi);
        for (int other = 0; other < size(); ++other) {
            if (angles[other] > kSamePlace) nearest = std::min(nearest, angles[other]);
        }
        return nearest;
    }

    Microphones microphones_;
    std::array<Triangle::Vector, kMaxMicrophones> points_{};  // exact enough to tell which faces are flat
};

}  // namespace wellenwerk::directivity
