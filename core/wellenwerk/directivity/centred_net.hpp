// Takes the arbitrary diagonals out of a SphereNet. Not for the audio thread.
#pragma once
// IWYU pragma: private

#include <unordered_map>

#include "wellenwerk/directivity/sphere_net.hpp"

namespace wellenwerk::directivity {

/// Where more than three points lie on one circle, as in each cell of a grid, no diagonal is better than
/// another. Such a polygon becomes a fan around the mean of its corners.
class CentredNet {
public:
    /// The corners of each polygon. In `faces`, their centres are numbered after the net's points.
    std::vector<std::vector<int>> polygons;
    std::vector<SphereNet::Face> faces;

    explicit CentredNet(const SphereNet& net) {
        std::vector<int> groups(net.faces.size(), -1);
        for (int first = 0; first < static_cast<int>(groups.size()); ++first) {
            if (groups[first] >= 0) continue;
            std::vector<int> members{first};
            groups[first] = first;
            for (std::size_t i = 0; i < members.size(); ++i) {
                const Face& face = net.faces[members[i]];
                for (int edge = 0; edge < 3; ++edge) {
                    const int other = face.neighbours[edge];
                    if (groups[other] >= 0 || !sharesCircle(net, face, edge)) continue;
                    groups[other] = first;
                    members.push_back(other);
                }
            }
            if (members.size() > 1 && addFan(net, members, groups)) continue;
            for (const int member : members) faces.push_back(net.faces[member]);
        }
        link();
    }

private:
    using Face = SphereNet::Face;
    using Point = SphereNet::Point;

    /// By the angle at which the two circles cross, which does not depend on the grid's size.
    static bool sharesCircle(const SphereNet& net, const Face& face, int edge) noexcept {
        constexpr double kMostAngle = 1e-3;  // radians
        const Point& corner = net.points[face.corners[edge]];
        const auto tangent = [&](const Face& of) {
            return SphereNet::unit(SphereNet::cross(net.normal(of), corner));
        };
        return SphereNet::dot(tangent(face), tangent(net.faces[face.neighbours[edge]])) >
               1 - kMostAngle * kMostAngle / 2;
    }

    /// Returns false if the faces make no polygon that a fan can fill.
    bool addFan(const SphereNet& net, const std::vector<int>& members, const std::vector<int>& groups) {
        const auto centre = static_cast<int>(net.points.size() + polygons.size());
        std::vector<Face> fan;
        std::vector<int> corners;
        Point sum{};
        for (const int member : members) {
            const Face& face = net.faces[member];
            for (int edge = 0; edge < 3; ++edge) {
                if (groups[face.neighbours[edge]] == groups[member]) continue;
                fan.push_back({{face.corners[edge], face.corners[(edge + 1) % 3], centre}, {}});
                corners.push_back(face.corners[edge]);
                for (int axis = 0; axis < 3; ++axis) sum[axis] += net.points[corners.back()][axis];
            }
        }
        const auto facesOut = [&](const Face& face) {
            const Point side = SphereNet::cross(net.points[face.corners[0]], net.points[face.corners[1]]);
            return SphereNet::dot(side, sum) > 0;
        };
        if (fan.size() != members.size() + 2 || !std::all_of(fan.begin(), fan.end(), facesOut)) return false;
        faces.insert(faces.end(), fan.begin(), fan.end());
        polygons.push_back(std::move(corners));
        return true;
    }

    void link() {
        const auto key = [](int from, int to) { return std::int64_t{from} << 32 | to; };
        std::unordered_map<std::int64_t, int> owners(3 * faces.size());
        for (int i = 0; i < static_cast<int>(faces.size()); ++i) {
            for (int edge = 0; edge < 3; ++edge)
                owners[key(faces[i].corners[edge], faces[i].corners[(edge + 1) % 3])] = i;
        }
        for (Face& face : faces) {
            for (int edge = 0; edge < 3; ++edge)
                face.neighbours[edge] = owners.at(key(face.corners[(edge + 1) % 3], face.corners[edge]));
        }
    }
};

}  // namespace wellenwerk::directivity
