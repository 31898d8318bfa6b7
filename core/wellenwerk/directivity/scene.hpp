// A source with its microphones, its pattern and its listeners, as a view shows it. Not for the audio thread.
#pragma once
// IWYU pragma: private

#include <array>
#include <vector>

#include "wellenwerk/directivity/balloon.hpp"
#include "wellenwerk/directivity/layout_reader.hpp"
#include "wellenwerk/support/camera.hpp"

namespace wellenwerk::directivity {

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
struct Scene {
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

    /// Takes the microphones, and their weights for the chosen listener.
    void survey(const LayoutReader& reader, Weighting weighting) {
        const Listener& listener = listeners[chosen];
        alignas(32) PerMicrophone weights{};
        reader.layout().weigh(directionOf(listener.azimuth, listener.elevation), weights, weighting);
        microphones.clear();
        radius = 0;
        for (const Position& at : reader.positions()) {
            const double weight = weights[microphones.size()];
            microphones.push_back({Vector3::fromDegrees(at.azimuth, at.elevation), weight});
            radius += at.radius / static_cast<double>(reader.positions().size());
        }
    }

    void inflate(const PatternStore& pattern) {
        Balloon levels(pattern, band);
        balloon.inflate(
            [&](double azimuth, double elevation) { return levels.level(directionOf(azimuth, elevation)); });
    }

    static Direction directionOf(double azimuth, double elevation) noexcept {
        return Direction::fromDegrees(static_cast<float>(azimuth), static_cast<float>(elevation));
    }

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

}  // namespace wellenwerk::directivity
