// [mass_net_view]: a network's masses and links, and a pointer that takes hold of them.
#include <utility>

#include "../adapter.hpp"
#include "../arguments.hpp"
#include "../view/view.hpp"
#include "../words.hpp"
#include "owned_net.hpp"
#include "wellenwerk/networks/sketch.hpp"
#include "wellenwerk/support/camera.hpp"

namespace wellenwerk::pd {
namespace {

using networks::Model;
using networks::Sketch;

Vector3 widened(const networks::Vector& place) noexcept { return {place[0], place[1], place[2]}; }

class NetView : public View {
public:
    explicit NetView(Outlet outlet) : outlet_(std::move(outlet)) {}
    ~NetView() override { release(); }
    NetView(const NetView&) = delete;
    NetView& operator=(const NetView&) = delete;

    void paint(Picture& picture, Surface) override {
        const Point size = picture.size();
        picture.rectangle({0, 0}, size, kGround);
        const Model model = find();
        if (!model || model.masses() == 0) {
            const char* why = model ? "this network has no masses" : "no mass_net has this -name";
            return picture.text({size.x / 2, size.y / 2}, why, kDim, 12);
        }
        Sketch sketch(model, framing_);
        if (held_ < 0) sketch.follow();
        framing_ = sketch.framing();
        const Camera camera = cameraFor(sketch, size);
        const auto faded = [&](Ink ink, Vector3 place) {
            return mixed(ink, kGround, std::round(std::clamp(1 - camera.nearness(place), 0.0, 2.5) * 2) / 8);
        };
        const bool isFlat = sketch.isFlat();
        sketch.forEachLine([&](int from, int to) {
            const Vector3 a = widened(sketch.place(from)), b = widened(sketch.place(to));
            picture.line({camera.project(a), camera.project(b)}, isFlat ? kLink : faded(kLink, a));
        });
        const double radius = std::clamp(std::min(size.x, size.y) / 14 / std::sqrt(model.masses()), 1.5, 6.0);
        sketch.forEachMass([&](int i) {
            const Vector3 place = widened(sketch.place(i));
            const Ink ink = i == held_ ? kHeld : model.mass.mobile[i] ? kMobile : kFixed;
            const double own = i == held_ ? radius + 2 : radius;
            picture.disc(camera.project(place, own + 1), own, isFlat ? ink : faded(ink, place));
        });
    }

    State settings() const override {
        return {naming("set", name_), {"camera", {orbit_.azimuth, orbit_.elevation}}, {"zoom", {zoom_}}};
    }

    bool receive(const std::string& name, Atoms atoms) override {
        if (name == "set") {
            letGo();
            name_ = readOneName(outlet_.owner, name, atoms);
            framing_ = {};
        } else if (name == "fit") {
            framing_ = {};
        } else if (name == "camera") {
            if (needNumbers(outlet_.owner, name, atoms, 2))
                orbit_ = Orbit{atoms[0].a_w.w_float, atoms[1].a_w.w_float}.dragged({}, 1);
        } else if (name == "zoom") {
            if (needNumbers(outlet_.owner, name, atoms, 1)) zoom(atoms[0].a_w.w_float);
        } else {
            return false;
        }
        return true;
    }

    void point(const Pointer& pointer) override {
        const Point by{pointer.at.x - last_.x, pointer.at.y - last_.y};
        last_ = pointer.at;
        if (pointer.phase == Pointer::Release) return letGo();
        const Model model = find();
        if (!model) return;
        const Sketch sketch(model, framing_);
        const Camera camera = cameraFor(sketch, pointer.size);
        if (pointer.phase == Pointer::Press) {
            isZooming_ = pointer.isShifted;
            if (!isZooming_) grab(sketch, camera, pointer.at);
        } else if (isZooming_) {
            zoom(zoom_ * std::exp2(-2 * by.y / pointer.size.y));
        } else if (held_ < 0 && !sketch.isFlat()) {
            orbit_ = orbit_.dragged(by, 1.5 * pointer.size.x);
        }
        if (!model.hasMass(held_)) return;
        const Vector3 to = camera.atNearness(pointer.at, nearness_);
        const networks::Vector position =
            sketch.position({static_cast<float>(to.x), static_cast<float>(to.y), static_cast<float>(to.z)});
        model.header().pulled = held_;
        std::copy(position.begin(), position.end(), model.header().hand);
        if (pointer.phase == Pointer::Press) outlet_.tell("held", {static_cast<double>(held_)});
    }

    void key(const std::string& name) override {
        if (name == "Left" || name == "Right") orbit_ = orbit_.dragged({name == "Left" ? 5.0 : -5.0, 0}, 360);
        if (name == "Up" || name == "Down") orbit_ = orbit_.dragged({0, name == "Up" ? 5.0 : -5.0}, 360);
        if (name == "plus" || name == "equal") zoom(zoom_ * 1.05);
        if (name == "minus") zoom(zoom_ / 1.05);
        if (name == "space") framing_ = {};
    }

private:
    static constexpr Ink kGround = 0x14171C, kDim = 0xAAB2BC, kLink = 0x4CC6DC;
    static constexpr Ink kMobile = 0xF0FCFF, kFixed = 0xE0604C, kHeld = 0xF0A63C;

    Model find() const noexcept { return name_ ? Model(findNetwork(name_)) : Model(); }

    void zoom(double to) noexcept { zoom_ = std::clamp(to, 0.2, 5.0); }

    /// A flat network is seen from straight above.
    Camera cameraFor(const Sketch& sketch, Point size) const noexcept {
        const Point centre{size.x / 2, size.y / 2};
        if (!sketch.isFlat()) return {orbit_, 5, size, centre, 0.38 * zoom_ * std::min(size.x, size.y)};
        const double fit =
            std::min(size.x / std::max(sketch.reach(0), 0.5f), size.y / std::max(sketch.reach(1), 0.4f));
        return {{-90, 90}, 5, size, centre, 0.44 * zoom_ * fit};
    }

    void grab(const Sketch& sketch, const Camera& camera, Point pointer) {
        double closest = 20;
        sketch.forEachMass([&](int i) {
            const Vector3 place = widened(sketch.place(i));
            const Point at = camera.project(place);
            const double gap = std::hypot(at.x - pointer.x, at.y - pointer.y);
            if (gap >= closest) return;
            closest = gap;
            held_ = i;
            nearness_ = camera.nearness(place);
        });
    }

    int release() noexcept {
        if (const Model model = find(); model && held_ >= 0) model.header().pulled = -1;
        return std::exchange(held_, -1);
    }

    void letGo() {
        if (const int mass = release(); mass >= 0) outlet_.tell("letgo", {static_cast<double>(mass)});
    }

    Outlet outlet_;
    t_symbol* name_ = nullptr;
    networks::Framing framing_;
    Orbit orbit_{-72, 25};
    double zoom_ = 1;
    double nearness_ = 0;
    Point last_;
    int held_ = -1;
    bool isZooming_ = false;
};

}  // namespace

void defineNetView() {
    static constexpr ViewType kView{"mass_net_view", {400, 300}, makeView<NetView>};
    defineView(kView);
}

}  // namespace wellenwerk::pd
