// [directivity_view]: its messages, pointer and keys.
#pragma once

#include "../view/view.hpp"
#include "../words.hpp"
#include "scene_painter.hpp"
#include "scene_tables.hpp"
#include "wellenwerk/directivity/scene_hand.hpp"

namespace wellenwerk::pd {

class DirectivityView : public View, directivity::SceneHand::Watcher {
public:
    explicit DirectivityView(const Outlet& outlet) : outlet_(outlet), tables_(outlet.owner) {}

    void paint(Picture& picture, Surface) override {
        tables_.update(scene_);
        ScenePainter(picture, scene_).paint();
    }

    State settings() const override {
        State all = tables_.settings();
        all.insert(all.end(), {{"listeners", {static_cast<double>(count())}},
                               {"band", {scene_.band}},
                               {"walk", {scene_.isWalking ? 1.0 : 0.0}},
                               {"camera", {scene_.orbit.azimuth, scene_.orbit.elevation}},
                               {"zoom", {scene_.zoom}}});
        return all;
    }

    State contents() const override {
        State all;
        for (int i = 0; i < count(); ++i) {
            const Scene::Listener at = scene_.listeners[i];
            all.push_back({"direction", {i + 1.0, at.azimuth, at.elevation, at.distance}});
        }
        all.push_back({"listener", {scene_.chosen + 1.0}});
        return all;
    }

    bool receive(const std::string& name, Atoms atoms) override {
        if (tables_.receive(name, atoms)) return true;
        const bool isPlace = name == "direction" || name == "position";
        if (name == "bang") {
            for (int i = 0; i < count(); ++i) onMoved(i);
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
        if (pointer.phase == Pointer::Press) hand_.press(pointer.at, pointer.size);
        if (pointer.phase == Pointer::Drag) hand_.drag(pointer.at, pointer.size, pointer.isShifted);
    }

    void key(const std::string& name) override {
        if (name == "Left" || name == "Right") hand_.turn({name == "Left" ? 5.0 : -5.0, 0}, 360);
        if (name == "Up" || name == "Down") hand_.turn({0, name == "Up" ? 5.0 : -5.0}, 360);
        if (name == "plus" || name == "equal") hand_.approach(scene_.closeness() + 0.04);
        if (name == "minus") hand_.approach(scene_.closeness() - 0.04);
        if (name == "w") hand_.switchWalk();
        if (name == "Tab") hand_.choose((scene_.chosen + 1) % count());
    }

private:
    using Scene = directivity::Scene;

    int count() const noexcept { return static_cast<int>(scene_.listeners.size()); }

    bool hasNumbers(const std::string& name, Atoms atoms, int least, int most) const {
        if (atoms.size() >= least && atoms.size() <= most && areNumbers(atoms)) return true;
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
        if (const int index = name == "listener" ? find(value) : -1; index >= 0) hand_.choose(index);
        if (name != "listeners") return;
        static constexpr Param kCount = param::fixed("listeners", 1, 1, Scene::kMaxListeners, "", "").whole();
        if (!checkSize(outlet_.owner, kCount, value)) return;
        hand_.setCount(static_cast<int>(value));
    }

    void place(bool isCartesian, Atoms atoms) {
        const double number = atoms.size() == 4 ? double{atoms[0].a_w.w_float} : scene_.chosen + 1;
        if (number > count() && number <= Scene::kMaxListeners) set("listeners", number);
        const int index = find(number);
        if (index < 0) return;
        const t_atom* last = atoms.end() - 3;
        const Vector3 given{last[0].a_w.w_float, last[1].a_w.w_float, last[2].a_w.w_float};
        isCartesian ? hand_.move(index, {given.azimuth(), given.elevation(), given.length()})
                    : hand_.aim(index, given.x, given.y, given.z);
    }

    void onMoved(int index) override {
        const Scene::Listener at = scene_.listeners[index];
        outlet_.tell("moved", {index + 1.0, at.azimuth, at.elevation, at.distance});
        if (index == scene_.chosen) outlet_.tell("direction", {at.azimuth, at.elevation, at.distance});
    }

    void onChosen() override { outlet_.tell("listener", {scene_.chosen + 1.0}); }
    void onWalk() override { outlet_.tell("walk", {scene_.isWalking ? 1.0 : 0.0}); }
    void onBand() override { outlet_.tell("band", {scene_.band}); }

    Outlet outlet_;
    Scene scene_;
    SceneTables tables_;
    directivity::SceneHand hand_{scene_, *this};
};

}  // namespace wellenwerk::pd
