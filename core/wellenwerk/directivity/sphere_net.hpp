// Joins any number of directions into triangles that cover the sphere. Not for the audio thread.
#pragma once

#include <map>
#include <numeric>
#include <random>
#include <stdexcept>

#include "wellenwerk/directivity/pattern.hpp"

namespace wellenwerk::directivity {

/// The Delaunay triangles, as the convex hull of the points, which are added one by one.
class SphereNet {
public:
    using Point = std::array<double, 3>;
    /// Anticlockwise from outside. `neighbours[i]` lies across the edge from corner i to the next.
    struct Face {
        std::array<int, 3> corners;
        std::array<int, 3> neighbours;
    };

    std::vector<Point> points;
    /// For each point, the directions that lie there. There are none for a point that closes a wide gap.
    std::vector<std::vector<int>> sources;
    std::vector<Face> faces;

    explicit SphereNet(const std::vector<Bearing>& directions) {
        std::map<std::array<long, 3>, std::size_t> places;
        for (int i = 0; i < static_cast<int>(directions.size()); ++i) {
            const Point p = pointAt(directions[i].azimuth, directions[i].elevation);
            const auto [place, isNew] = places.try_emplace(
                {std::lround(p[0] * 1e4), std::lround(p[1] * 1e4), std::lround(p[2] * 1e4)}, points.size());
            if (isNew) add(p);
            sources[place->second].push_back(i);
        }
        const std::vector<int> frame = closeGaps();
        faces = {{{frame[0], frame[1], frame[2]}, {1, 1, 1}}, {{frame[2], frame[1], frame[0]}, {0, 0, 0}}};
        for (std::size_t i = 3; i < frame.size(); ++i) insert(frame[i], search(frame[i]));
        std::vector<int> order(points.size());
        std::iota(order.begin(), order.end(), 0);
        for (std::size_t i = order.size(); i > 1; --i) std::swap(order[i - 1], order[random_() % i]);
        for (const int point : order) {
            if (std::find(frame.begin(), frame.end(), point) == frame.end()) insert(point, walk(point));
        }
    }

    static double dot(const Point& a, const Point& b) noexcept {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

private:
    static Point pointAt(double azimuth, double elevation) noexcept {
        const double around = azimuth * kPi / 180, up = elevation * kPi / 180;
        return {std::cos(up) * std::cos(around), std::cos(up) * std::sin(around), std::sin(up)};
    }
    /// Above 0 if a, b and c turn anticlockwise, seen from the side away from `from`.
    static double volume(Point a, Point b, Point c, const Point& from = {}) noexcept {
        for (int i = 0; i < 3; ++i) b[i] -= a[i], c[i] -= a[i], a[i] -= from[i];
        return dot(a, {b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]});
    }

    /// Shaken a little, since a grid has many points on one circle.
    int add(Point p) {
        for (double& value : p) value += 4e-6 * (static_cast<double>(random_()) / 0x1p32 - 0.5);
        const double length = std::sqrt(dot(p, p));
        points.push_back({p[0] / length, p[1] / length, p[2] / length});
        sources.emplace_back();
        return static_cast<int>(points.size()) - 1;
    }

    /// A point within 45° of each corner of an icosahedron, added if need be. Their hull holds the centre.
    std::vector<int> closeGaps() {
        std::vector<int> frame;
        for (const Position& corner : kIcosahedron) {
            const Point p = pointAt(corner.azimuth, corner.elevation);
            const auto nearest =
                std::max_element(points.begin(), points.end(),
                                 [&](const Point& a, const Point& b) { return dot(a, p) < dot(b, p); });
            const int point = dot(*nearest, p) > 0.7 ? static_cast<int>(nearest - points.begin()) : add(p);
            if (std::find(frame.begin(), frame.end(), point) == frame.end()) frame.push_back(point);
        }
        return frame;
    }

    bool sees(int point, int face) const noexcept {
        const auto& [a, b, c] = faces[face].corners;
        return volume(points[a], points[b], points[c], points[point]) < 0;
    }

    int search(int point) const {
        for (int face = 0; face < static_cast<int>(faces.size()); ++face) {
            if (sees(point, face)) return face;
        }
        throw std::runtime_error(kTooClose);
    }

    int walk(int point) const {
        int face = 0;
        for (std::size_t step = 0; step < faces.size(); ++step) {
            if (sees(point, face)) return face;
            const auto& corners = faces[face].corners;
            int edge = 0;
            while (edge < 2 && volume(points[corners[edge]], points[corners[edge + 1]], points[point]) >= 0)
                ++edge;
            face = faces[face].neighbours[edge];
        }
        return search(point);
    }

    /// Replaces the faces that the point sees, of which `first` is one, with a fan.
    void insert(int point, int first) {
        std::vector<int> seen{first};
        std::map<int, std::pair<int, int>> rim;  // by an edge's start: its end, and the face beyond it
        for (std::size_t i = 0; i < seen.size(); ++i) {
            const Face& face = faces[seen[i]];
            for (int edge = 0; edge < 3; ++edge) {
                const int other = face.neighbours[edge];
                if (std::find(seen.begin(), seen.end(), other) != seen.end()) continue;
                if (sees(point, other)) {
                    seen.push_back(other);
                } else {
                    rim[face.corners[edge]] = {face.corners[(edge + 1) % 3], other};
                }
            }
        }
        if (rim.size() != seen.size() + 2) throw std::runtime_error(kTooClose);
        for (int i = 0; i < 2; ++i) seen.push_back(static_cast<int>(faces.size())), faces.emplace_back();
        int from = rim.begin()->first;
        for (std::size_t i = 0, count = seen.size(); i < count; ++i) {
            const auto [to, beyond] = rim.at(from);
            faces[seen[i]] = {{from, to, point},
                              {beyond, seen[(i + 1) % count], seen[(i + count - 1) % count]}};
            for (int edge = 0; edge < 3; ++edge) {
                if (faces[beyond].corners[edge] == to) faces[beyond].neighbours[edge] = seen[i];
            }
            from = to;
        }
    }

    static constexpr const char* kTooClose = "some directions lie too close together to be told apart";
    std::mt19937 random_{1};
};

}  // namespace wellenwerk::directivity
