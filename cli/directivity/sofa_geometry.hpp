// Where a SOFA file's source and receivers stand, and which way they face.
#pragma once

#include <algorithm>

#include "netcdf_file.hpp"
#include "wellenwerk/directivity/columns.hpp"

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
        // The unit of length stands last.
        const std::string_view last = std::string_view(units).substr(units.find_last_of(", ") + 1);
        const double toMetres = directivity::columns::scaleOf(last, directivity::columns::kLengths);
        if (toMetres > 0) toMetres_ = toMetres;
        const auto isZero = [](double value) { return value == 0; };
        if (std::all_of(slab_.values.begin(), slab_.values.end(), isZero)) isSpherical_ = false;
    }

    /// Whether it is a list of directions by their angles.
    bool hasAngles() const noexcept { return isSpherical_ && (slab_.shape.size('R') > 1 || moves()); }
    void takeAsColatitude() noexcept { isColatitude_ = hasAngles(); }

    /// Why the angles cannot be what they claim to be, or nothing.
    std::string doubt() const {
        if (!hasAngles()) return {};
        const std::vector<double> heights = anglesOf(1);
        std::vector<double> all = anglesOf(0);
        all.insert(all.end(), heights.begin(), heights.end());
        const auto [least, most] = std::minmax_element(heights.begin(), heights.end());
        const std::string& name = slab_.shape.name;
        const std::string span = " from " + std::to_string(std::lround(*least)) + " to " +
                                 std::to_string(std::lround(*most)) + " degrees";
        const bool fitsColatitude = *least > -0.1 && *most < 180.1;
        if (isColatitude_ && !fitsColatitude)
            throw std::runtime_error(name + " has second angles" + span + ", which are no colatitudes");
        if (!isColatitude_ && std::max(-*least, *most) > 90.1) {
            return name + " has elevations" + span + ", and those beyond 90 are read as past the pole" +
                   (fitsColatitude ? "; if they count down from above, add --colatitude" : "");
        }
        if (toRadians_ != 1 && directivity::columns::lookLikeRadians(all))
            return name +
                   " is read as degrees, but all angles lie within 6.3; for radians, its Units must say so";
        return {};
    }

    /// By more than the drift of a tracked player or of a stand: a centimetre plus a hundredth.
    bool moves() const noexcept {
        for (std::size_t m = 1; m < slab_.shape.size('M'); ++m) {
            if ((at(m) - at(0)).length() > 0.01 + 0.01 * at(0).length()) return true;
        }
        return false;
    }

    Point at(std::size_t measurement, std::size_t receiver = 0) const noexcept {
        const double* first = &slab_.values[measurement * slab_.stride('M') + receiver * slab_.stride('R')];
        const Point given{first[0], first[slab_.stride('C')], first[2 * slab_.stride('C')]};
        if (!isSpherical_) return given * toMetres_;
        const double up = isColatitude_ ? kPi / 2 - given.y * toRadians_ : given.y * toRadians_;
        // Some files leave the radius at 0, and still mean the direction.
        return Point::fromRadians(given.x * toRadians_, up) * (given.z == 0 ? 1 : given.z * toMetres_);
    }

private:
    /// In degrees.
    std::vector<double> anglesOf(std::size_t coordinate) const {
        std::vector<double> angles;
        for (std::size_t i = 0; i < slab_.values.size(); ++i) {
            if (i / slab_.stride('C') % 3 == coordinate)
                angles.push_back(slab_.values[i] * toRadians_ * 180 / kPi);
        }
        return angles;
    }

    NetcdfFile::Slab slab_;
    bool isSpherical_ = false, isColatitude_ = false;
    double toMetres_ = 1;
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
