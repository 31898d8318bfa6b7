// A camera that orbits the origin and looks at it, with perspective. z is upward.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cmath>

#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/point.hpp"

namespace wellenwerk {

struct Vector3 {
    double x = 0;
    double y = 0;
    double z = 0;

    /// A unit vector. Azimuth leads from x to y, and elevation toward z.
    static Vector3 fromDegrees(double azimuth, double elevation) noexcept {
        const double around = azimuth * kPi / 180;
        const double up = elevation * kPi / 180;
        return {std::cos(up) * std::cos(around), std::cos(up) * std::sin(around), std::sin(up)};
    }

    Vector3 operator+(Vector3 b) const noexcept { return {x + b.x, y + b.y, z + b.z}; }
    Vector3 operator-(Vector3 b) const noexcept { return {x - b.x, y - b.y, z - b.z}; }
    Vector3 operator*(double factor) const noexcept { return {x * factor, y * factor, z * factor}; }
    double dot(Vector3 b) const noexcept { return x * b.x + y * b.y + z * b.z; }
    Vector3 cross(Vector3 b) const noexcept {
        return {y * b.z - z * b.y, z * b.x - x * b.z, x * b.y - y * b.x};
    }
    double length() const noexcept { return std::sqrt(dot(*this)); }
    Vector3 unit() const noexcept { return *this * (1 / std::max(length(), 1e-30)); }
    double azimuth() const noexcept { return std::atan2(y, x) * 180 / kPi; }
    double elevation() const noexcept { return std::atan2(z, std::hypot(x, y)) * 180 / kPi; }
};

/// The direction in which the camera stands, in degrees.
struct Orbit {
    double azimuth = 0;
    double elevation = 0;

    /// The scene follows a pointer that has moved so far, and turns once across `span`.
    Orbit dragged(Point by, double span) const noexcept {
        return {std::remainder(azimuth - 360 * by.x / span, 360.0),
                std::clamp(elevation + 360 * by.y / span, -90.0, 90.0)};
    }
};

class Camera {
public:
    /// It stands `distance` from the origin, which it shows at `centre` of a picture of `size`. There, one
    /// unit of the scene measures `scale` in the picture.
    Camera(Orbit orbit, double distance, Point size, Point centre, double scale) noexcept
        : back_(Vector3::fromDegrees(orbit.azimuth, orbit.elevation)),
          right_(Vector3::fromDegrees(orbit.azimuth + 90, 0)),
          up_(back_.cross(right_)),
          distance_(distance),
          size_(size),
          centre_(centre),
          scale_(scale) {}

    Vector3 eye() const noexcept { return back_ * distance_; }
    /// Positive on the camera's side of the origin. Paint in rising order of it.
    double nearness(Vector3 place) const noexcept { return place.dot(back_); }
    /// What one unit at this place measures in the picture.
    double scaleAt(Vector3 place) const noexcept {
        return scale_ * distance_ / std::max(distance_ - nearness(place), distance_ / 100);
    }

    /// A picture clips nothing, so the point is kept `margin` inside it.
    Point project(Vector3 place, double margin = 1) const noexcept {
        const double scale = scaleAt(place);
        return {std::max(margin, std::min(centre_.x + place.dot(right_) * scale, size_.x - margin)),
                std::max(margin, std::min(centre_.y - place.dot(up_) * scale, size_.y - margin))};
    }

    /// The unit vector from the eye through a point of the picture.
    Vector3 ray(Point at) const noexcept {
        return (right_ * ((at.x - centre_.x) / scale_) + up_ * ((centre_.y - at.y) / scale_) - eye()).unit();
    }
    /// The place under `at` that has this nearness.
    Vector3 atNearness(Point at, double wanted) const noexcept {
        const Vector3 along = ray(at);
        return eye() + along * ((wanted - distance_) / nearness(along));
    }
    /// The place under `at` on the near or far side of a sphere about the origin, or else the closest on its
    /// rim.
    Vector3 onSphere(Point at, double radius, bool isNearSide) const noexcept {
        const Vector3 along = ray(at);
        const Vector3 closest = eye() - along * eye().dot(along);
        const double half = std::sqrt(std::max(0.0, radius * radius - closest.dot(closest)));
        return (closest + along * (isNearSide ? -half : half)).unit() * radius;
    }
    /// Whether a surface at `place`, with this outward normal, shows its outside.
    bool sees(Vector3 place, Vector3 normal) const noexcept { return normal.dot(eye() - place) > 0; }

    /// How brightly a lamp above the camera's left shoulder lights a surface with this unit normal: 0 to 1.
    double light(Vector3 normal) const noexcept {
        return std::max(0.0, normal.dot(back_ * 0.76 + up_ * 0.54 - right_ * 0.36));
    }

private:
    Vector3 back_, right_, up_;
    double distance_;
    Point size_, centre_;
    double scale_;
};

}  // namespace wellenwerk
