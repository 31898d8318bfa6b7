// [directivity_view]: its messages, and what the pointer does in it.
#pragma once

#include "../view/view.hpp"
#include "scene_painter.hpp"
#include "scene_tables.hpp"

namespace wellenwerk::pd {

class DirectivityView : public View {
public:
    explicit DirectivityView(const Outlet& outlet) : outlet_(outlet), tables_(outlet.owner) {}

    void paint(Picture& picture, Surface) override {
        tables_.update(scene_);
        ScenePainter(picture, scene_).paint();
    }

    bool receive(const std::string& name, Atoms atoms) override {
        if (tables_.receive(name, atoms)) return true;
        const bool isPlace = name == "direction" || name == "position";
        if (name == "bang") {
            for (int i = 0; i < count(); ++i) report(i);
        } else if (isPlace) {
            if (hasNumbers(name, atoms, 3, 4)) place(name == "position", atoms);
        } else if (name == "camera") {
            if (hasNumbers(name, atoms, 2, 2))
                scene_.orbit = Orbit{atoms[0].a_w.w_float, atoms[1].a_w.w_float}.dragged({}, 1);
        } else if (name == "listeners" || name == "listener" || name == "band" || name == "walk" ||
                   name == "zoom") {
            if (hasNumbers(name, atoms, 1, 1)) set(name, atoms[0].a_w.w_float);
        } else {
            return false;
        }
        return true;
    }

    void point(const Pointer& pointer) override {
        if (pointer.phase == Pointer::Press) grab(pointer);
        if (pointer.phase != Pointer::Release) drag(pointer);
        last_ = pointer.at;
    }

    void key(const std::string& name) override {
        if (name == "Left" || name == "Right") turn({name == "Left" ? 5.0 : -5.0, 0}, 360);
        if (name == "Up" || name == "Down") turn({0, name == "Up" ? 5.0 : -5.0}, 360);
        if (name == "plus" || name == "equal") approach(scene_.closeness() + 0.04);
        if (name == "minus") approach(scene_.closeness() - 0.04);
        if (name == "w") switchWalk();
        if (name == "Tab") choose((scene_.chosen + 1) % count());
    }

private:
    using Scene = DirectivityScene;
    enum class Hold : std::uint8_t { Nothing, Scene, Listener, Zoom, Bands };

    int count() const noexcept { return static_cast<int>(scene_.listeners.size()); }
    Scene::Listener& chosen() noexcept { return scene_.listeners[scene_.chosen]; }

    bool hasNumbers(const std::string& name, Atoms atoms, int least, int most) const {
        const auto isNumber = [](const t_atom& atom) {
            return atom.a_type == A_FLOAT && std::isfinite(atom.a_w.w_float);
        };
        if (atoms.size() >= least && atoms.size() <= most &&
            std::all_of(atoms.begin(), atoms.end(), isNumber))
            return true;
        outlet_.owner.complain(name + " needs " +
                               (least == 1 ? "a number" : std::to_string(least) + " numbers") +
                               (most > least ? ", with or without a listener's number before them" : ""));
        return false;
    }

    /// The index of the listener with this number, or -1 after a message.
    int find(double number) const {
        if (number >= 1 && number < count() + 1) return static_cast<int>(number) - 1;
        outlet_.owner.complain("its listeners count from 1 to " + std::to_string(count()) +
                               ", and there can be " + std::to_string(Scene::kMaxListeners));
        return -1;
    }

    void set(const std::string& name, double value) {
        if (name == "band") scene_.band = std::clamp(value, 20.0, 20000.0);
        if (name == "zoom") scene_.zoom = std::clamp(value, Scene::kLeastZoom, Scene::kMostZoom);
        if (name == "walk") scene_.isWalking = value != 0;
        if (const int index = name == "listener" ? find(value) : -1; index >= 0) choose(index);
        if (name != "listeners") return;
        static constexpr Param kCount = param::fixed("listeners", 1, 1, Scene::kMaxListeners, "", "").whole();
        if (!checkSize(outlet_.owner, kCount, value)) return;
        const auto wanted = static_cast<int>(value);
        while (count() < wanted)
            scene_.listeners.push_back({std::remainder(360.0 * count() / wanted, 360.0)});
        scene_.listeners.resize(wanted);
        if (scene_.chosen >= wanted) choose(wanted - 1);
    }

    void place(bool isCartesian, Atoms atoms) {
        const double number = atoms.size() == 4 ? double{atoms[0].a_w.w_float} : scene_.chosen + 1;
        if (number > count() && number <= Scene::kMaxListeners) set("listeners", number);
        const int index = find(number);
        if (index < 0) return;
        const t_atom* last = atoms.end() - 3;
        const Vector3 given{last[0].a_w.w_float, last[1].a_w.w_float, last[2].a_w.w_float};
        if (isCartesian) return move(index, {given.azimuth(), given.elevation(), given.length()});
        const double up = std::remainder(given.y, 360.0);
        const bool isOverPole = std::abs(up) > 90;
        move(index, {std::remainder(given.x + (isOverPole ? 180 : 0), 360.0),
                     isOverPole ? std::copysign(180.0, up) - up : up, std::max(given.z, 0.0)});
    }

    void move(int index, Scene::Listener to) {
        scene_.listeners[index] = to;
        report(index);
    }

    void report(int index) const {
        const Scene::Listener at = scene_.listeners[index];
        outlet_.tell("moved", {index + 1.0, at.azimuth, at.elevation, at.distance});
        if (index == scene_.chosen) outlet_.tell("direction", {at.azimuth, at.elevation, at.distance});
    }

    void choose(int index) {
        scene_.chosen = index;
        outlet_.tell("listener", {index + 1.0});
        report(scene_.chosen);
    }

    void switchWalk() {
        scene_.isWalking = !scene_.isWalking;
        outlet_.tell("walk", {scene_.isWalking ? 1.0 : 0.0});
    }

    void turn(Point by, double span) {
        if (!scene_.isWalking) {
            scene_.orbit = scene_.orbit.dragged(by, span);
            return;
        }
        const Orbit to = Orbit{chosen().azimuth, chosen().elevation}.dragged(by, span);
        move(scene_.chosen, {to.azimuth, to.elevation, chosen().distance});
    }

    void approach(double closeness) {
        closeness = std::clamp(closeness, 0.0, 1.0);
        if (scene_.isWalking)
            return setDistance(Scene::kFarthest * std::pow(Scene::kNearest / Scene::kFarthest, closeness));
        scene_.zoom = Scene::kLeastZoom + closeness * (Scene::kMostZoom - Scene::kLeastZoom);
    }

    void setDistance(double metres) {
        move(scene_.chosen,
             {chosen().azimuth, chosen().elevation, std::clamp(metres, Scene::kNearest, Scene::kFarthest)});
    }

    bool grabControl(const SceneControls& controls, Point at) {
        for (int i = 0; i < count(); ++i) {
            if (!controls.listener(i, count()).holds(at)) continue;
            choose(i);
            return true;
        }
        if (controls.zoom().holds(at)) hold_ = Hold::Zoom;
        if (controls.bands().holds(at)) hold_ = Hold::Bands;
        if (!controls.walk().holds(at)) return hold_ != Hold::Nothing;
        switchWalk();
        return true;
    }

    void grab(const Pointer& pointer) {
        hold_ = Hold::Nothing;
        const SceneControls controls{pointer.size};
        if (controls.fit() && grabControl(controls, pointer.at)) return;
        const Camera camera = scene_.camera(pointer.size);
        double closest = 17;
        int found = -1;
        for (int i = 0; i < count(); ++i) {
            const Vector3 place = scene_.placeOf(scene_.listeners[i]);
            const Point at = camera.project(place, 16);
            const double gap = std::hypot(at.x - pointer.at.x, at.y - pointer.at.y);
            if (gap >= closest || (scene_.isWalking && i == scene_.chosen)) continue;
            closest = gap;
            found = i;
            grip_ = {at.x - pointer.at.x, at.y - pointer.at.y};
            isNearSide_ = camera.sees(place, place);
        }
        isBeside_ = false;
        hold_ = found < 0 ? Hold::Scene : scene_.isWalking ? Hold::Nothing : Hold::Listener;
        if (found >= 0) choose(found);
    }

    void drag(const Pointer& pointer) {
        const SceneControls controls{pointer.size};
        const Point by{pointer.at.x - last_.x, pointer.at.y - last_.y};
        if (hold_ == Hold::Zoom) {
            const SceneControls::Area area = controls.zoom();
            approach((area.to.y - pointer.at.y) / (area.to.y - area.from.y));
        } else if (hold_ == Hold::Bands) {
            const SceneControls::Area area = controls.bands();
            const double band =
                (pointer.at.x - area.from.x) / (area.to.x - area.from.x) * SceneControls::kBands;
            scene_.band =
                SceneControls::hertzOf(static_cast<int>(std::clamp(band, 0.0, SceneControls::kBands - 1.0)));
            outlet_.tell("band", {scene_.band});
        } else if (pointer.phase == Pointer::Press) {
            return;
        } else if (hold_ == Hold::Scene) {
            pointer.isShifted ? approach(scene_.closeness() - by.y / pointer.size.y)
                              : turn(by, 1.5 * pointer.size.x);
        } else if (hold_ == Hold::Listener) {
            pointer.isShifted ? setDistance(chosen().distance * std::exp2(by.y / 60)) : dragListener(pointer);
        }
    }

    /// A listener that is pulled well over the rim of its sphere comes back on the other side.
    void dragListener(const Pointer& pointer) {
        const Camera camera = scene_.camera(pointer.size);
        const Point aim{pointer.at.x + grip_.x, pointer.at.y + grip_.y};
        const Vector3 place = camera.onSphere(aim, scene_.placeOf(chosen()).length(), isNearSide_);
        const Point reached = camera.project(place);
        const bool isBeside = std::hypot(reached.x - aim.x, reached.y - aim.y) > 12;
        if (isBeside && !isBeside_) isNearSide_ = !isNearSide_;
        isBeside_ = isBeside;
        move(scene_.chosen, {place.azimuth(), place.elevation(), chosen().distance});
    }

    Outlet outlet_;
    Scene scene_;
    SceneTables tables_;
    Hold hold_ = Hold::Nothing;
    Point last_, grip_;
    bool isNearSide_ = true;
    bool isBeside_ = false;
};

}  // namespace wellenwerk::pd
