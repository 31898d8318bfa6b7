// Draws a basin, in 3-D or shaded from above.
#pragma once

#include <string>

#include "../view/picture.hpp"
#include "wellenwerk/water/scene.hpp"

namespace wellenwerk::pd {

class SurfacePainter {
public:
    SurfacePainter(Picture& picture, const water::Scene& scene)
        : picture_(picture),
          scene_(scene),
          layout_(scene, picture.size()),
          columns_(scene.heights.columns()),
          rows_(scene.heights.rows()) {}

    void paint() {
        const Point size = picture_.size();
        picture_.rectangle({0, 0}, size, kGround);
        if (scene_.heights.empty())
            return picture_.text({size.x / 2, size.y / 2}, "no water_mesh~ has this name", kDim, 12);
        scene_.isAbove ? paintCells() : paintRelief();
        for (const auto& [number, on] : scene_.marks) paintMark(number, on);
    }

private:
    static constexpr Ink kGround = 0x14171C, kDim = 0xAAB2BC, kMark = 0xF0A63C;
    static constexpr Ink kDeep = 0x04203F, kCalm = 0x11608F, kCrest = 0x4CC6DC, kFoam = 0xF0FCFF;
    static constexpr double kRelief = 0.13, kFloor = -0.2;

    /// From -1 to 1, compressed so that a splash and its last ripples both show.
    double level(int column, int row) const noexcept {
        const double height = 6 * scene_.gain * scene_.heights.at(column, row);
        return height / (1 + std::abs(height));
    }

    /// `tone` runs from -1 to 1. Few shades mean few changes to send.
    static Ink shade(double tone) noexcept {
        tone = std::round(std::clamp(tone, -1.0, 1.0) * 40) / 40;
        if (tone < 0) return mixed(kCalm, kDeep, -tone);
        return tone < 0.6 ? mixed(kCalm, kCrest, tone / 0.6) : mixed(kCrest, kFoam, (tone - 0.6) / 0.4);
    }

    void paintCells() {
        const auto corner = [&](double column, double row) {
            return layout_.project({column / columns_, row / rows_}, 0);
        };
        for (int row = 0; row < rows_; ++row) {
            for (int column = 0; column < columns_; ++column) {
                const double slope = level(column + 1, row + 1) - level(column - 1, row - 1);
                picture_.rectangle(corner(column, row), corner(column + 1, row + 1),
                                   shade(0.8 * level(column, row) + 0.3 * slope));
            }
        }
    }

    Point on(int column, int row) const noexcept { return {column / (columns_ - 1.0), row / (rows_ - 1.0)}; }

    void paintRelief() {
        std::vector<Point> points;
        points.reserve(static_cast<std::size_t>(rows_) * columns_);
        for (int row = 0; row < rows_; ++row) {
            for (int column = 0; column < columns_; ++column)
                points.push_back(layout_.project(on(column, row), kRelief * level(column, row)));
        }
        const Vector3 eye = layout_.camera.eye();
        for (int i = 0; i + 1 < rows_; ++i) {
            const int row = eye.y < 0 ? i : rows_ - 2 - i;
            for (int j = 0; j + 1 < columns_; ++j) {
                const int column = eye.x > 0 ? j : columns_ - 2 - j;
                const Point* first = &points[row * columns_ + column];
                picture_.polygon({first[0], first[1], first[columns_ + 1], first[columns_]},
                                 facet(column, row));
            }
        }
        paintWall(points, 0, 0, 1, 0, {0, 1, 0});
        paintWall(points, 0, rows_ - 1, 1, 0, {0, -1, 0});
        paintWall(points, 0, 0, 0, 1, {-1, 0, 0});
        paintWall(points, columns_ - 1, 0, 0, 1, {1, 0, 0});
    }

    Ink facet(int column, int row) const noexcept {
        const double a = level(column, row), b = level(column + 1, row);
        const double c = level(column, row + 1), d = level(column + 1, row + 1);
        const double run = 4 / (kRelief * std::max(columns_, rows_));
        const Vector3 normal = Vector3{a + c - b - d, c + d - a - b, run}.unit();
        const Camera& camera = layout_.camera;
        const double sheen = -0.1 * camera.nearness(layout_.place(on(column, row), 0));
        return shade(0.15 * (a + b + c + d) + 1.3 * (camera.light(normal) - camera.light({0, 0, 1})) + sheen);
    }

    /// The side of the water, from the rim that starts at this mass down to the floor.
    void paintWall(const std::vector<Point>& points, int column, int row, int across, int down,
                   Vector3 normal) {
        const Point start = on(column, row);
        if (!layout_.camera.sees(layout_.place(start, 0), normal)) return;
        std::vector<Point> outline;
        for (; column < columns_ && row < rows_; column += across, row += down)
            outline.push_back(points[row * columns_ + column]);
        const std::vector<Point> rim = outline;
        outline.push_back(layout_.project(on(column - across, row - down), kFloor));
        outline.push_back(layout_.project(start, kFloor));
        picture_.polygon(outline, mixed(kDeep, kCalm, 0.1 + 0.5 * layout_.camera.light(normal)));
        picture_.line(rim, mixed(kCalm, kCrest, 0.6));
    }

    void paintMark(int number, Point place) {
        const double height = level(static_cast<int>(place.x * columns_), static_cast<int>(place.y * rows_));
        const double radius = scene_.isMovable ? 10 : 4;
        const double halo = radius + 2 + 10 * std::abs(height);
        const Point at = layout_.project(place, kRelief * height, halo + 1);
        picture_.circle(at, halo, mixed(kMark, kFoam, std::abs(height)));
        picture_.disc(at, radius, kMark);
        if (scene_.isMovable) picture_.text(at, std::to_string(number), kGround, 12);
    }

    Picture& picture_;
    const water::Scene& scene_;
    water::SurfaceLayout layout_;
    int columns_, rows_;
};

}  // namespace wellenwerk::pd
