// What the pointer and the keys do to a scene: they turn it, move its listeners and work its controls.
#pragma once
// IWYU pragma: private

#include <utility>

#include "wellenwerk/directivity/scene.hpp"
#include "wellenwerk/directivity/scene_controls.hpp"

namespace wellenwerk::directivity {

class SceneHand {
public:
    /// It hears of each change that the sound must follow, once the scene has it.
    class Watcher {
    public:
        virtual ~Watcher() = default;
        virtual void onMoved(int listener) = 0;
        virtual void onChosen() = 0;
        virtual void onWalk() = 0;
        virtual void onBand() = 0;
    };

    SceneHand(Scene& scene, Watcher& watcher) : scene_(scene), watcher_(watcher) {}

    /// On a picture of this size.
    void press(Point at, Point size) {
        last_ = at;
        grab(at, size);
        slide(at, size);
    }

    void drag(Point to, Point size, bool isShifted) {
        const Point from = std::exchange(last_, to);
        const Point by{to.x - from.x, to.y - from.y};
        if (hold_ == Hold::Scene) {
            isShifted ? approach(scene_.closeness() - by.y / size.y) : turn(by, 1.5 * size.x);
        } else if (hold_ == Hold::Listener) {
            isShifted ? setDistance(chosen().distance * std::exp2(by.y / 60)) : dragListener(to, size);
        } else {
            slide(to, size);
        }
    }

    /// New listeners are spread round the source.
    void setCount(int wanted) {
        while (count() < wanted)
            scene_.listeners.push_back({std::remainder(360.0 * count() / wanted, 360.0)});
        scene_.listeners.resize(wanted);
        if (scene_.chosen >= wanted) choose(wanted - 1);
    }

    void move(int index, Scene::Listener to) {
        scene_.listeners[index] = to;
        watcher_.onMoved(index);
    }

    /// Moves a listener to any angles. Over a pole, it comes down on the other side.
    void aim(int index, double azimuth, double elevation, double distance) {
        const double up = std::remainder(elevation, 360.0);
        const bool isOverPole = std::abs(up) > 90;
        move(index, {std::remainder(azimuth + (isOverPole ? 180 : 0), 360.0),
                     isOverPole ? std::copysign(180.0, up) - up : up, std::max(distance, 0.0)});
    }

    void choose(int index) {
        scene_.chosen = index;
        watcher_.onChosen();
        watcher_.onMoved(scene_.chosen);
    }

    void switchWalk() {
        scene_.isWalking = !scene_.isWalking;
        watcher_.onWalk();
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

private:
    enum class Hold : std::uint8_t { Nothing, Scene, Listener, Zoom, Bands };

    int count() const noexcept { return static_cast<int>(scene_.listeners.size()); }
    Scene::Listener& chosen() noexcept { return scene_.listeners[scene_.chosen]; }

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

    void grab(Point to, Point size) {
        hold_ = Hold::Nothing;
        const SceneControls controls{size};
        if (controls.fit() && grabControl(controls, to)) return;
        const Camera camera = scene_.camera(size);
        double closest = 17;
        int found = -1;
        for (int i = 0; i < count(); ++i) {
            const Vector3 place = scene_.placeOf(scene_.listeners[i]);
            const Point at = camera.project(place, 16);
            const double gap = std::hypot(at.x - to.x, at.y - to.y);
            if (gap >= closest || (scene_.isWalking && i == scene_.chosen)) continue;
            closest = gap;
            found = i;
            grip_ = {at.x - to.x, at.y - to.y};
            isNearSide_ = camera.sees(place, place);
        }
        isBeside_ = false;
        hold_ = found < 0 ? Hold::Scene : scene_.isWalking ? Hold::Nothing : Hold::Listener;
        if (found >= 0) choose(found);
    }

    void slide(Point to, Point size) {
        const SceneControls controls{size};
        if (hold_ == Hold::Zoom) {
            const SceneControls::Area area = controls.zoom();
            approach((area.to.y - to.y) / (area.to.y - area.from.y));
        } else if (hold_ == Hold::Bands) {
            const SceneControls::Area area = controls.bands();
            const double band = (to.x - area.from.x) / (area.to.x - area.from.x) * SceneControls::kBands;
            scene_.band =
                SceneControls::hertzOf(static_cast<int>(std::clamp(band, 0.0, SceneControls::kBands - 1.0)));
            watcher_.onBand();
        }
    }

    /// A listener that is pulled well over the rim of its sphere comes back on the other side.
    void dragListener(Point to, Point size) {
        const Camera camera = scene_.camera(size);
        const Point aim{to.x + grip_.x, to.y + grip_.y};
        const Vector3 place = camera.onSphere(aim, scene_.placeOf(chosen()).length(), isNearSide_);
        const Point reached = camera.project(place);
        const bool isBeside = std::hypot(reached.x - aim.x, reached.y - aim.y) > 12;
        if (isBeside && !isBeside_) isNearSide_ = !isNearSide_;
        isBeside_ = isBeside;
        move(scene_.chosen, {place.azimuth(), place.elevation(), chosen().distance});
    }

    Scene& scene_;
    Watcher& watcher_;
    Hold hold_ = Hold::Nothing;
    Point last_, grip_;
    bool isNearSide_ = true;
    bool isBeside_ = false;
};

}  // namespace wellenwerk::directivity
