// Where a SOFA file's source and receivers stand, and which way they face.
#pragma once

#include <algorithm>

#include "netcdf_file.hpp"
#include "wellenwerk/support/numbers.hpp"

namespace wellenwerk::cli {

/// Metres: to the front, to the left, upward.
struct Point {
    double x, y, z;

    Point operator+(Point b) const noexcept { return {x + b.x, y + b.y, z + b.z}; }
    Point operator-(Point b) const noexcept { return {x - b.x, y - b.y, z - b.z}; }
    Point operator*(double factor) const noexcept { return {x * factor, y * factor, z * factor}; }
    double dot(Point b) const noexcept { return x * b.x + y * b.y + z * b.z; }
    Point cross(Point b) const noexcept { return {y * b.z - z * b.y, z * b.x - x * b.z, x * b.y - y * b.x}; }
    double length() const noexcept { return std::sqrt(dot(*this)); }
    double azimuth() const noexcept {
        return std::hypot(x, y) > 1e-9 * length() ? std::atan2(y, x) * 180 / kPi : 0;
    }
    double elevation() const noexcept { return std::atan2(z, std::hypot(x, y)) * 180 / kPi; }

    static Point fromRadians(double azimuth, double elevation) noexcept {
        return {std::cos(elevation) * std::cos(azimuth), std::cos(elevation) * std::sin(azimuth),
                std::sin(elevation)};
    }
};

/// A variable of coordinates, which may differ by measurement and by receiver.
class SofaPoints {
public:
    /// An "up" variable takes its type from its "view", which is `sibling`.
    SofaPoints(const NetcdfFile& file, const std::string& name, Point usual, const std::string& sibling = "")
        : slab_{{name, -1, "C", {3}}, {usual.x, usual.y, usual.z}} {
        const auto variable = file.variable(name);
        if (!variable.exists()) return;
        if (variable.size('C') != 3)
            throw std::runtime_error(name + " needs three coordinates, in a dimension C");
        const auto attribute = [&](const char* key) {
            std::string text = file.text(key, variable.id);
            if (text.empty() && !sibling.empty()) text = file.text(key, file.variable(sibling).id);
            for (char& letter : text)
                letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
            return text;
        };
        const std::string type = attribute("Type"), units = attribute("Units");
        isSpherical_ = type == "spherical" || (type.empty() && units.rfind("deg", 0) == 0);
        if (!isSpherical_ && !type.empty() && type != "cartesian")
            throw std::runtime_error(name + " has the type '" + type +
                                     "', but spherical or cartesian is needed");
        if (units.rfind("rad", 0) == 0) toRadians_ = 1;
        slab_ = file.read(variable);
    }

    bool changes() const noexcept {
        for (std::size_t m = 1; m < slab_.shape.size('M'); ++m) {
            if ((at(m) - at(0)).length() > 1e-6) return true;
        }
        return false;
    }

    Point at(std::size_t measurement, std::size_t receiver = 0) const noexcept {
        const double* first = &slab_.values[measurement * slab_.stride('M') + receiver * slab_.stride('R')];
        const Point given{first[0], first[slab_.stride('C')], first[2 * slab_.stride('C')]};
        if (!isSpherical_) return given;
        // Some files leave the radius at 0, and still mean the direction.
        return Point::fromRadians(given.x * toRadians_, given.y * toRadians_) * (given.z == 0 ? 1 : given.z);
    }

private:
    NetcdfFile::Slab slab_;
    bool isSpherical_ = false;
    double toRadians_ = kPi / 180;
};

/// The "Source" or the "Listener".
class SofaBody {
public:
    SofaBody(const NetcdfFile& file, const std::string& name)
        : position(file, name + "Position", {0, 0, 0}),
          view(file, name + "View", {1, 0, 0}),
          up(file, name + "Up", {0, 0, 1}, name + "View") {}

    Point toRoom(Point own, std::size_t measurement) const noexcept {
        const auto [front, left, top] = axes(measurement);
        return position.at(measurement) + front * own.x + left * own.y + top * own.z;
    }
    Point fromRoom(Point place, std::size_t measurement) const noexcept {
        const auto [front, left, top] = axes(measurement);
        const Point offset = place - position.at(measurement);
        return {offset.dot(front), offset.dot(left), offset.dot(top)};
    }

    SofaPoints position, view, up;

private:
    std::array<Point, 3> axes(std::size_t measurement) const noexcept {
        Point front = view.at(measurement);
        front = front.length() > 0 ? front * (1 / front.length()) : Point{1, 0, 0};
        Point left = up.at(measurement).cross(front);
        if (left.length() < 1e-9) left = Point{0, 0, 1}.cross(front);
        left = left.length() < 1e-9 ? Point{0, 1, 0} : left * (1 / left.length());
        return {front, left, front.cross(left)};
    }
};

}  // namespace wellenwerk::cli
