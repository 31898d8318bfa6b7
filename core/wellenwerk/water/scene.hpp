// A basin as a view shows it, and the place on it under a pointer. Not for the audio thread.
#pragma once
// IWYU pragma: private

#include <map>
#include <optional>
#include <vector>

#include "wellenwerk/support/camera.hpp"
#include "wellenwerk/water/basin.hpp"

namespace wellenwerk::water {

/// A basin's newest heights, on a grid of the reader's choice.
class HeightGrid {
public:
    /// One value for each mass, or fewer if a side would have more than `most`. A picture needs two.
    void readWithin(const Basin& basin, int most, int least = 2) {
        if (!basin) return values_.clear();
        const int longer = std::max({basin.width(), basin.height(), most});
        read(basin, std::max(least, basin.width() * most / longer),
             std::max(least, basin.height() * most / longer));
    }

    /// Each value is that of the mass in the middle of its cell: a mean would cancel the ripples.
    void read(const Basin& basin, int columns, int rows) {
        values_.clear();
        if (!basin) return;
        const Snapshot from = basin.snapshot();
        aspect_ = static_cast<double>(basin.width()) / basin.height();
        columns_ = columns;
        rows_ = rows;
        for (int row = 0; row < rows; ++row) {
            for (int column = 0; column < columns; ++column) {
                values_.push_back(from.at((2 * column + 1) * from.width / (2 * columns),
                                          (2 * row + 1) * from.height / (2 * rows)));
            }
        }
    }

    bool empty() const noexcept { return values_.empty(); }
    int columns() const noexcept { return columns_; }
    int rows() const noexcept { return rows_; }
    /// The basin's width over its height.
    double aspect() const noexcept { return aspect_; }
    /// Beyond the rim, the rim's height.
    double at(int column, int row) const noexcept {
        return values_[std::clamp(row, 0, rows_ - 1) * columns_ + std::clamp(column, 0, columns_ - 1)];
    }

private:
    std::vector<float> values_;
    int columns_ = 2;
    int rows_ = 2;
    double aspect_ = 1;
};

/// Places on the water run from 0 to 1. From above, (0, 0) is at the top left.
struct Scene {
    static constexpr double kLeastZoom = 0.4, kMostZoom = 1.6, kLeastElevation = 8;

    HeightGrid heights;
    std::map<int, Point> marks;
    Orbit orbit{-72, 40};
    double zoom = 1;
    double gain = 1;
    bool isAbove = false;
    bool isMovable = false;
};

class SurfaceLayout {
public:
    SurfaceLayout(const Scene& scene, Point size) noexcept
        : camera(scene.orbit, 6, size, {size.x / 2, size.y * 0.48},
                 scene.zoom * std::min(0.36 * size.x, 0.44 * size.y)),
          isAbove_(scene.isAbove),
          size_(size),
          half_{std::min(1.0, scene.heights.aspect()), std::min(1.0, 1 / scene.heights.aspect())},
          flatScale_(std::min(size.x / half_.x, size.y / half_.y) / 2) {}

    Vector3 place(Point on, double height) const noexcept {
        return {(2 * on.x - 1) * half_.x, (1 - 2 * on.y) * half_.y, height};
    }

    Point project(Point on, double height, double margin = 0) const noexcept {
        const Vector3 at = place(on, height);
        if (!isAbove_) return camera.project(at, margin);
        return {std::max(margin, std::min(size_.x / 2 + at.x * flatScale_, size_.x - margin)),
                std::max(margin, std::min(size_.y / 2 - at.y * flatScale_, size_.y - margin))};
    }

    /// The place on the rest plane under a point of the picture, which may lie beyond the rim.
    std::optional<Point> pick(Point at) const noexcept {
        Vector3 hit{(at.x - size_.x / 2) / flatScale_, (size_.y / 2 - at.y) / flatScale_, 0};
        if (!isAbove_) {
            const Vector3 ray = camera.ray(at);
            if (ray.z > -1e-6) return std::nullopt;
            hit = camera.eye() - ray * (camera.eye().z / ray.z);
        }
        return Point{(1 + hit.x / half_.x) / 2, (1 - hit.y / half_.y) / 2};
    }

    Camera camera;

private:
    bool isAbove_;
    Point size_, half_;
    double flatScale_;
};

}  // namespace wellenwerk::water
