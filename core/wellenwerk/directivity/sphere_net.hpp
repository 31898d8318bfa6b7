// Joins any number of directions into triangles that cover the sphere. Not for the audio thread.
#pragma once
// IWYU pragma: private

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
        const std::vector<int> frame = findFrame();
        for (const int point : frame) {
            for (int axis = 0; axis < 3; ++axis) inside_[axis] += shaken_[point][axis] / 4;
        }
        faces = {{{frame[0], frame[1], frame[2]}, {1, 1, 1}}, {{frame[2], frame[1], frame[0]}, {0, 0, 0}}};
        insert(frame[3], search(frame[3]));
        std::vector<int> order(points.size());
        std::iota(order.begin(), order.end(), 0);
        for (std::size_t i = order.size(); i > 1; --i) std::swap(order[i - 1], order[random_() % i]);
        // Those that close a gap come first, while they see few faces.
        std::stable_partition(order.begin(), order.end(), [&](int point) { return sources[point].empty(); });
        for (const int point : order) {
            if (std::find(frame.begin(), frame.end(), point) == frame.end()) insert(point, walk(point));
        }
        while (closeWidestGaps()) continue;
    }

    /// The centre of the circle through its corners.
    Point normal(const Face& face) const noexcept { return normalOf(face, points); }

    static Point cross(const Point& a, const Point& b) noexcept {
        return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }
    static Point unit(const Point& p) noexcept {
        const double length = std::sqrt(dot(p, p));
        return {p[0] / length, p[1] / length, p[2] / length};
    }
    static double dot(const Point& a, const Point& b) noexcept {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

private:
    static Point pointAt(double azimuth, double elevation) noexcept {
        const double around = azimuth * kPi / 180, up = elevation * kPi / 180;
        return {std::cos(up) * std::cos(around), std::cos(up) * std::sin(around), std::sin(up)};
    }
    static Point minus(const Point& a, const Point& b) noexcept {
        return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    }
    static Point normalOf(const Face& face, const std::vector<Point>& places) noexcept {
        const auto& [a, b, c] = face.corners;
        return unit(cross(minus(places[b], places[a]), minus(places[c], places[a])));
    }
    /// Above 0 if a, b and c turn anticlockwise, seen from the side away from `from`.
    static double volume(const Point& a, const Point& b, const Point& c, const Point& from) noexcept {
        return dot(minus(a, from), cross(minus(b, a), minus(c, a)));
    }

    /// The hull is built on copies that are shaken a little, since a grid has many points on one circle.
    int add(Point p) {
        points.push_back(p);
        for (double& value : p) value += 1e-7 * (static_cast<double>(random_()) / 0x1p32 - 0.5);
        shaken_.push_back(unit(p));
        sources.emplace_back();
        return static_cast<int>(points.size()) - 1;
    }

    template <class Measure>
    int greatest(Measure measure) const {
        const auto isLess = [&](const Point& a, const Point& b) { return measure(a) < measure(b); };
        return static_cast<int>(std::max_element(points.begin(), points.end(), isLess) - points.begin());
    }

    /// Four points that span space. Points on one line or circle get more, in places that keep their
    /// symmetry.
    std::vector<int> findFrame() {
        if (points.empty()) add({1, 0, 0});
        const Point a = points[0];
        if (points.size() == 1) add(minus({}, a));
        if (points.size() == 2) addAroundPair(a, points[1]);
        const int b = greatest([&](const Point& p) { return -dot(p, a); });
        const auto across = [&](const Point& p) { return cross(minus(points[b], a), minus(p, a)); };
        const int c = greatest([&](const Point& p) { return dot(across(p), across(p)); });
        const Point pole = unit(across(points[c]));
        const auto height = [&](const Point& p) { return std::abs(dot(minus(p, a), pole)); };
        if (height(points[greatest(height)]) < kTie) {
            for (const Point& side : {pole, minus({}, pole)}) {
                if (dot(side, a) < kWidestGap) add(side);
            }
        }
        return {0, b, c, greatest(height)};
    }

    void addAroundPair(Point a, Point b) {
        const Point away = minus(minus({}, a), b);
        if (dot(away, away) > kTie * kTie) {
            add(unit(away));
            return;
        }
        const Point u = unit(cross(a, std::abs(a[2]) < 0.7 ? Point{0, 0, 1} : Point{1, 0, 0})),
                    v = cross(a, u);
        for (int degrees = 0; degrees < 360; degrees += 5) {
            const Point p = pointAt(degrees, 0);
            add({p[0] * u[0] + p[1] * v[0], p[0] * u[1] + p[1] * v[1], p[0] * u[2] + p[1] * v[2]});
        }
    }

    /// Adds the centres of the largest empty circles, all equals at once. Returns false if none is too wide.
    bool closeWidestGaps() {
        const auto cosine = [&](const Face& face) {
            return dot(normalOf(face, shaken_), shaken_[face.corners[0]]);
        };
        double least = 1;
        for (const Face& face : faces) least = std::min(least, cosine(face));
        if (least >= kWidestGap) return false;
        const auto first = static_cast<int>(points.size());
        for (const Face& face : faces) {
            if (!(cosine(face) < least + kTie)) continue;
            const Point centre = normalOf(face, shaken_);
            const auto isThere = [&](const Point& p) { return dot(p, centre) > 1 - 2e-6; };
            if (std::none_of(points.begin() + first, points.end(), isThere)) add(centre);
        }
        for (int point = first; point < static_cast<int>(points.size()); ++point)
            insert(point, search(point));
        return true;
    }

    bool sees(int point, int face) const noexcept {
        const auto& [a, b, c] = faces[face].corners;
        return volume(shaken_[a], shaken_[b], shaken_[c], shaken_[point]) < 0;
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
            while (edge < 2 &&
                   volume(shaken_[corners[edge]], shaken_[corners[edge + 1]], shaken_[point], inside_) >= 0)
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
    static constexpr double kWidestGap = 0.42;  // the cosine of an empty circle's radius: 65°
    static constexpr double kTie = 1e-4;
    std::vector<Point> shaken_;
    Point inside_{};  // the hull
    std::mt19937 random_{1};
};

}  // namespace wellenwerk::directivity
