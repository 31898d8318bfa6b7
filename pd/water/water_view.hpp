// [water_view]: its messages, and what the pointer does in it.
#pragma once

#include "../arguments.hpp"
#include "../reference.hpp"
#include "../view/view.hpp"
#include "../words.hpp"
#include "surface_painter.hpp"
#include "wellenwerk/water/fingers.hpp"

namespace wellenwerk::pd {

inline water::Basin findBasin(t_symbol* name) noexcept {
    return water::Basin(name ? findStore(Holds::Basin, name) : Storage{});
}

class WaterView : public View {
public:
    explicit WaterView(Outlet outlet) : outlet_(std::move(outlet)) {}

    void paint(Picture& picture, Surface) override {
        scene_.heights.readWithin(findBasin(name_), resolution_);
        SurfacePainter(picture, scene_).paint();
    }

    State settings() const override {
        return {naming("set", name_),
                {"camera", {scene_.orbit.azimuth, scene_.orbit.elevation}},
                {"zoom", {scene_.zoom}},
                {"gain", {scene_.gain}},
                {"resolution", {static_cast<double>(resolution_)}},
                {"above", {scene_.isAbove ? 1.0 : 0.0}},
                {"movable", {scene_.isMovable ? 1.0 : 0.0}}};
    }

    State contents() const override {
        State marks{{"unmark", {}}};
        for (const auto& [number, at] : scene_.marks)
            marks.push_back({"mark", {static_cast<double>(number), at.x, at.y}});
        return marks;
    }

    bool receive(const std::string& name, Atoms atoms) override {
        const auto has = [&](int count) { return needNumbers(outlet_.owner, name, atoms, count); };
        if (name == "set") {
            name_ = readOneName(outlet_.owner, name, atoms);
        } else if (name == "mark") {
            if (has(3)) scene_.marks[markIn(atoms[0])] = {numberIn(atoms[1], 0, 1), numberIn(atoms[2], 0, 1)};
        } else if (name == "unmark") {
            if (atoms.empty()) return scene_.marks.clear(), true;
            if (has(1)) scene_.marks.erase(markIn(atoms[0]));
        } else if (name == "camera") {
            if (has(2)) turn({atoms[0].a_w.w_float, atoms[1].a_w.w_float}, {}, 1);
        } else if (name == "zoom") {
            if (has(1)) zoom(atoms[0].a_w.w_float);
        } else if (name == "gain") {
            if (has(1)) scene_.gain = numberIn(atoms[0], 0, 1e6);
        } else if (name == "resolution") {
            static constexpr Param kResolution = param::fixed("resolution", 32, 4, 64, "", "").whole();
            if (!has(1)) return true;
            checkSize(outlet_.owner, kResolution, atoms[0].a_w.w_float);
            resolution_ = static_cast<int>(numberIn(atoms[0], kResolution.min, kResolution.max));
        } else if (name == "above" || name == "movable") {
            if (has(1)) (name == "above" ? scene_.isAbove : scene_.isMovable) = atoms[0].a_w.w_float != 0;
        } else {
            return false;
        }
        return true;
    }

    void point(const Pointer& pointer) override {
        const water::SurfaceLayout layout(scene_, pointer.size);
        const std::optional<Point> on = layout.pick(pointer.at);
        const bool isOnWater = on && on->x >= 0 && on->x <= 1 && on->y >= 0 && on->y <= 1;
        const Point by{pointer.at.x - last_.x, pointer.at.y - last_.y};
        last_ = pointer.at;
        if (pointer.phase == Pointer::Release) return;
        if (pointer.phase == Pointer::Press) {
            hold_ = pointer.isShifted              ? Hold::Zoom
                    : grabMark(layout, pointer.at) ? Hold::Mark
                    : isOnWater                    ? Hold::Water
                                                   : Hold::Camera;
            if (hold_ == Hold::Water && on) drop(*on);
        } else if (hold_ == Hold::Zoom) {
            zoom(scene_.zoom * std::exp2(-2 * by.y / pointer.size.y));
        } else if (hold_ == Hold::Camera) {
            turn(scene_.orbit, by, 1.5 * pointer.size.x);
        } else if (hold_ == Hold::Mark && on) {
            const Point to{std::clamp(on->x, 0.0, 1.0), std::clamp(on->y, 0.0, 1.0)};
            scene_.marks[heldMark_] = to;
            outlet_.tell("moved", {static_cast<double>(heldMark_), to.x, to.y});
        } else if (on && isOnWater && std::hypot(on->x - stone_.x, on->y - stone_.y) >= water::kStride) {
            drop(*on);
        }
    }

    void key(const std::string& name) override {
        if (name == "Left" || name == "Right") turn(scene_.orbit, {name == "Left" ? 5.0 : -5.0, 0}, 360);
        if (name == "Up" || name == "Down") turn(scene_.orbit, {0, name == "Up" ? 5.0 : -5.0}, 360);
        if (name == "plus" || name == "equal") zoom(scene_.zoom * 1.05);
        if (name == "minus") zoom(scene_.zoom / 1.05);
        if (name == "a") scene_.isAbove = !scene_.isAbove;
    }

private:
    enum class Hold : std::uint8_t { Water, Mark, Camera, Zoom };

    static int markIn(const t_atom& atom) noexcept { return static_cast<int>(numberIn(atom, 0, 255)); }

    void turn(Orbit from, Point by, double span) noexcept {
        scene_.orbit = from.dragged(by, span);
        scene_.orbit.elevation = std::max(scene_.orbit.elevation, water::Scene::kLeastElevation);
    }

    void zoom(double to) noexcept {
        scene_.zoom = std::clamp(to, water::Scene::kLeastZoom, water::Scene::kMostZoom);
    }

    bool grabMark(const water::SurfaceLayout& layout, Point pointer) {
        if (!scene_.isMovable) return false;
        constexpr double kReach = 20;
        double closest = kReach;
        for (const auto& [number, on] : scene_.marks) {
            const Point at = layout.project(on, 0);
            const double gap = std::hypot(at.x - pointer.x, at.y - pointer.y);
            if (gap >= closest) continue;
            closest = gap;
            heldMark_ = number;
        }
        return closest < kReach;
    }

    void drop(Point on) {
        stone_ = on;
        outlet_.tell("drop", {on.x, on.y, 1});
    }

    Outlet outlet_;
    t_symbol* name_ = nullptr;
    water::Scene scene_;
    int resolution_ = 32;
    Hold hold_ = Hold::Camera;
    int heldMark_ = 0;
    Point last_, stone_;
};

}  // namespace wellenwerk::pd
