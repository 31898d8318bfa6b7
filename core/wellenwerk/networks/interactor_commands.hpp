// Obstacles and fields. Each message adds its force once, so a patch sends it before every step.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/laws.hpp"

namespace wellenwerk::networks {
namespace interactors {

/// Calls `push` with the number and the place of each mass that the first atom means: a name, a number, or -1
/// for all.
template <class Push>
void forEachMeant(const Command& command, Push push) {
    const Model& model = command.model;
    const int name = command.isText(0) ? model.names.find(command.text(0)) : Names::kNone;
    const int number = command.whole(0, -1);
    if (number >= 0) return push(number, model.at(model.mass.position, number));
    for (int i = 0; i < model.masses(); ++i) {
        if (command.isNumber(0) || model.mass.name[i] == name) push(i, model.at(model.mass.position, i));
    }
}

inline Vector less(const Vector& a, const Vector& b) noexcept {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

/// Gives it the length 1, or else the direction `otherwise`. Returns the length that it had.
inline float normalise(Vector& v, const Vector& otherwise = {}) noexcept {
    const float length = std::sqrt(dot(v, v));
    v = length > 0 ? Vector{v[0] / length, v[1] / length, v[2] / length} : otherwise;
    return length;
}

/// Where an interactor acts, from the optional atoms at `first`.
struct Reach {
    float above, upTo;

    Reach(const Command& command, int first, float from = -Link::kFar) noexcept
        : above(command.number(first, from)), upTo(command.number(first + 1, Link::kFar)) {}
    bool has(float distance) const noexcept { return distance > above && distance <= upTo; }
};

/// A rigidity and its optional power.
struct Law {
    float stiffness, power;

    /// But for a circle, a power of 0 means 1.
    static Law at(const Command& command, int first) noexcept {
        const float given = command.number(first + 1);
        return {command.number(first), given != 0 ? given : 1};
    }
    float operator()(float depth) const noexcept { return stiffness * signedPower(depth, power, true); }
    /// Spheres and cylinders raise the rigidity to the power too.
    float raised(float depth) const noexcept { return signedPower(stiffness * depth, power, true); }
};

/// Its reach is measured outwards from the rim. Both of its forces have the first power, which defaults to 0.
inline void circle(const Command& command) {
    const Vector centre = command.vector(1);
    const float radius = command.number(3), power = command.number(5);
    const Law radial{command.number(4), power}, tangential{command.number(6), power};
    const Reach reach(command, 8, 0);
    forEachMeant(command, [&](int i, const Vector& place) {
        Vector out = less(place, centre);
        const float depth = radius - normalise(out);
        if (!reach.has(-depth)) return;
        addForce(command.model, i, out, radial(depth));
        addForce(command.model, i, {-out[1], out[0], 0}, tangential(depth));
    });
}

/// A line or a plane, which pulls masses to itself. Its reach is measured along the normal.
inline void flat(const Command& command, const Vector& normal, const Vector& point, int first) {
    const Law law = Law::at(command, first);
    const Reach reach(command, first + 2);
    forEachMeant(command, [&](int i, const Vector& place) {
        const float height = dot(less(place, point), normal);
        if (reach.has(height)) addForce(command.model, i, normal, -law(height));
    });
}

inline void line(const Command& command) {
    Vector along = less(command.vector(3), command.vector(1));
    normalise(along, {0, 1, 0});
    flat(command, {along[1], -along[0], 0}, command.vector(1), 5);
}

inline void plane(const Command& command) {
    Vector normal = command.vector(1);
    normalise(normal, {1, 0, 0});
    flat(command, normal, command.vector(4), 7);
}

/// Its reach is measured from the centre.
inline void sphere(const Command& command) {
    const Vector centre = command.vector(1);
    const float radius = command.number(4);
    const Law law = Law::at(command, 5);
    const Reach reach(command, 7);
    forEachMeant(command, [&](int i, const Vector& place) {
        Vector out = less(place, centre);
        const float distance = normalise(out);
        if (reach.has(distance)) addForce(command.model, i, out, law.raised(radius - distance));
    });
}

/// Its reach is measured from the axis.
inline void cylinder(const Command& command) {
    Vector axis = command.vector(1);
    normalise(axis, {1, 0, 0});
    const Vector point = command.vector(4);
    const float radius = command.number(7);
    const Law radial = Law::at(command, 8), tangential = Law::at(command, 10);
    const Reach reach(command, 12);
    forEachMeant(command, [&](int i, const Vector& place) {
        Vector out = less(place, point);
        const float height = dot(out, axis);
        out = less(out, {axis[0] * height, axis[1] * height, axis[2] * height});
        const float distance = normalise(out);
        if (!reach.has(distance)) return;
        const Vector around{axis[1] * out[2] - axis[2] * out[1], axis[2] * out[0] - axis[0] * out[2],
                            axis[0] * out[1] - axis[1] * out[0]};
        addForce(command.model, i, out, radial.raised(radius - distance));
        addForce(command.model, i, around, tangential.raised(radius - distance));
    });
}

/// A grid over a rectangle, by rows. Two arrays are the force's x and y. One is a landscape to slide down.
inline void matrix(const Command& command) {
    const int sizes[2] = {std::max(command.whole(6), 2), std::max(command.whole(7), 2)};
    const int columns = sizes[0], count = command.size() > 9 ? 2 : 1;
    Array arrays[2];
    for (const int which : {0, 1}) {  // a loop to `count` makes GCC 12 warn at -O3
        if (which == count) break;
        const char* name = command.text(8 + which);
        arrays[which] = command.host.array(name);
        if (!command.isText(8 + which))
            return void(command.refuse("needs one or two arrays after the grid's size"));
        if (!arrays[which]) return void(command.refuse("there is no array '%s'", name));
        if (arrays[which].size / columns < sizes[1]) {
            return void(command.refuse("'%s' has %d points, too few for %d by %d", name, arrays[which].size,
                                       columns, sizes[1]));
        }
    }
    forEachMeant(command, [&](int i, const Vector& place) {
        int corner = 0;
        float part[2];
        for (int axis = 0; axis < 2; ++axis) {
            const float from = command.number(2 + 2 * axis), to = command.number(3 + 2 * axis);
            const float share = (place[axis] - from) / (to - from);
            if (!(place[axis] >= from && place[axis] < to && share <= 1)) return;
            // As in PMPD, the grid ends a thousandth of a cell beyond the rectangle.
            const float at = share * (static_cast<float>(sizes[axis]) - 1.001f);
            const int cell = std::min(static_cast<int>(at), sizes[axis] - 2);
            part[axis] = at - static_cast<float>(cell);
            corner += axis == 0 ? cell : cell * columns;
        }
        Vector force{};
        for (int axis = 0; axis < 2; ++axis) {
            const Array& a = arrays[count == 2 ? axis : 0];
            const auto inRow = [&](int left) { return a[left] + part[0] * (a[left + 1] - a[left]); };
            force[axis] = count == 2 ? inRow(corner) + part[1] * (inRow(corner + columns) - inRow(corner))
                                     : a[corner] - a[corner + (axis == 0 ? 1 : columns)];
        }
        addForce(command.model, i, force, command.number(1));
    });
}

struct Interactor {
    std::string_view selector;
    int dimensions;
    int numbers;  ///< That must follow the masses.
    const char* usage;
    void (*apply)(const Command&);
};

inline constexpr Interactor kAll[] = {
    {"iCircle", 2, 4, "a centre (x y), a radius and a rigidity", circle},
    {"iLine", 2, 5, "two points (x y x y) and a rigidity", line},
    {"iMatrix", 2, 7, "a gain, a rectangle (xmin xmax ymin ymax), columns, rows and one or two arrays",
     matrix},
    {"iSphere", 3, 5, "a centre (x y z), a radius and a rigidity", sphere},
    {"iPlane", 3, 7, "a normal (x y z), a point (x y z) and a rigidity", plane},
    {"iCylinder", 3, 8, "a direction (x y z), a point (x y z), a radius and a rigidity", cylinder},
};

}  // namespace interactors

inline bool interactorCommands(const Command& command) {
    for (const interactors::Interactor& interactor : interactors::kAll) {
        if (command.selector != interactor.selector) continue;
        if (command.model.dimensions() != interactor.dimensions) {
            return command.refuse("is for networks in %d dimensions", interactor.dimensions);
        }
        if (!command.hasNumbers(1, interactor.numbers)) {
            return command.refuse("needs masses (a name, a number, or -1 for all), %s", interactor.usage);
        }
        if (const int number = command.whole(0, -1); number != -1 && !command.model.hasMass(number)) {
            return command.refuse("there is no mass %d", number);
        }
        interactor.apply(command);
        return true;
    }
    return false;
}

}  // namespace wellenwerk::networks
