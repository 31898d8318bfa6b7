// What [directivity_view] shows, and where on a picture its parts lie.
#pragma once

#include <array>
#include <vector>

#include "../view/camera.hpp"

namespace wellenwerk::pd {

/// A pattern's level in one band, on a grid of directions from the top down.
struct BalloonMesh {
    static constexpr int kRings = 19;
    static constexpr int kMeridians = 36;
    static constexpr double kRange = 30;  ///< Decibels from the strongest direction down to the centre.

    /// 1 for the strongest direction, 0 for kRange below it.
    std::array<std::array<double, kMeridians>, kRings> height{};
    std::array<std::array<Vector3, kMeridians>, kRings> place{};
    double peak = 0;  ///< Decibels.

    /// `decibels` takes azimuth and elevation.
    template <class Level>
    void inflate(Level decibels) {
        const auto azimuth = [](int meridian) { return 360.0 * meridian / kMeridians; };
        const auto elevation = [](int ring) { return 90 - 180.0 * ring / (kRings - 1); };
        peak = -200;
        for (int ring = 0; ring < kRings; ++ring) {
            for (int i = 0; i < kMeridians; ++i) {
                const double level = decibels(azimuth(i), elevation(ring));
                height[ring][i] = std::isfinite(level) ? level : -200;
                peak = std::max(peak, height[ring][i]);
            }
        }
        for (int ring = 0; ring < kRings; ++ring) {
            for (int i = 0; i < kMeridians; ++i) {
                height[ring][i] = std::max(0.0, 1 + (height[ring][i] - peak) / kRange);
                place[ring][i] = Vector3::fromDegrees(azimuth(i), elevation(ring)) * (0.8 * height[ring][i]);
            }
        }
    }
};

/// The microphones stand on a sphere of radius 1.
struct DirectivityScene {
    struct Microphone {
        Vector3 direction;
        double weight = 0;
    };
    struct Listener {
        double azimuth = 0;
        double elevation = 0;
        double distance = 2;
    };
    static constexpr int kMaxListeners = 16;
    static constexpr double kNearest = 0.1, kFarthest = 20;  ///< Metres that the pointer reaches.
    static constexpr double kLeastZoom = 0.5, kMostZoom = 1.5;

    std::vector<Microphone> microphones;
    BalloonMesh balloon;
    std::vector<Listener> listeners{1};
    int chosen = 0;
    double radius = 1.4;  ///< Metres.
    double band = 4000;   ///< Hertz.
    Orbit orbit{50, 22};
    double zoom = 1;
    bool isWalking = false;

    /// Distances beyond the microphones shrink, so that every listener stays in the picture.
    Vector3 placeOf(const Listener& listener) const noexcept {
        const double reach = listener.distance / radius;
        return Vector3::fromDegrees(listener.azimuth, listener.elevation) *
               (reach > 1 ? 1.7 - 0.7 / reach : std::max(reach, 0.05));
    }

    /// The zoom, or on a walk the listener's closeness, from 0 to 1.
    double closeness() const noexcept {
        if (!isWalking) return (zoom - kLeastZoom) / (kMostZoom - kLeastZoom);
        return std::log(kFarthest / std::clamp(listeners[chosen].distance, kNearest, kFarthest)) /
               std::log(kFarthest / kNearest);
    }

    Camera camera(Point size) const noexcept {
        const Listener& own = listeners[chosen];
        const double magnified = kLeastZoom + closeness() * (kMostZoom - kLeastZoom);
        return {isWalking ? Orbit{own.azimuth, own.elevation} : orbit,
                isWalking ? 7.5 - 3 * closeness() : 7,
                size,
                {size.x / 2, size.y / 2 - 6},
                magnified * 0.28 * std::min(size.x, size.y)};
    }
};

/// The controls along a picture's edges.
struct SceneControls {
    struct Area {
        Point from, to;

        bool holds(Point at) const noexcept {
            return at.x >= from.x && at.x <= to.x && at.y >= from.y && at.y <= to.y;
        }
        Point middle() const noexcept { return {(from.x + to.x) / 2, (from.y + to.y) / 2}; }
    };
    static constexpr int kBands = 23;  ///< Third octaves from 100 Hz to 16 kHz.

    Point size;

    /// A small picture has the scene alone.
    bool fit() const noexcept { return size.x >= 260 && size.y >= 200; }
    Area listener(int index, int count) const noexcept {
        const double step = std::min(26.0, (size.x - 90) / count);
        return {{12 + step * index, 12}, {9 + step * (index + 1), 34}};
    }
    Area walk() const noexcept { return {{size.x - 66, 12}, {size.x - 12, 34}}; }
    Area zoom() const noexcept { return {{size.x - 30, size.y * 0.3}, {size.x - 6, size.y * 0.7}}; }
    Area bands() const noexcept { return {{12, size.y - 36}, {size.x - 12, size.y - 6}}; }

    static double hertzOf(double band) noexcept { return 100 * std::pow(10, band / 10); }
    static int bandOf(double hertz) noexcept {
        return std::clamp(static_cast<int>(std::lround(10 * std::log10(hertz / 100))), 0, kBands - 1);
    }
};

}  // namespace wellenwerk::pd
