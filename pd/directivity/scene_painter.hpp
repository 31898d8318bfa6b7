// Paints one frame of [directivity_view], from the back to the front.
#pragma once

#include <cstdio>

#include "../view/picture.hpp"
#include "wellenwerk/directivity/scene.hpp"
#include "wellenwerk/directivity/scene_controls.hpp"

namespace wellenwerk::pd {

using directivity::BalloonMesh;
using directivity::SceneControls;

class ScenePainter {
public:
    ScenePainter(Picture& picture, const directivity::Scene& scene)
        : picture_(picture),
          scene_(scene),
          camera_(scene.camera(picture.size())),
          controls_{picture.size()} {}

    void paint() {
        picture_.rectangle({0, 0}, picture_.size(), kGround);
        paintFloor();
        paintSide(false);
        paintBalloon();
        paintSource();
        paintSide(true);
        if (controls_.fit()) paintControls();
    }

private:
    static constexpr Ink kGround = 0x14171C, kWell = 0x2B313A, kRule = 0x414A57, kDim = 0xAAB2BC;
    static constexpr Ink kBright = 0xF2F4F7, kLit = 0xFFD24A, kListener = 0x5CE68A;
    static constexpr double kFloor = -1.12;

    template <class... Numbers>
    static std::string format(const char* form, Numbers... numbers) {
        std::array<char, 96> text{};
        std::snprintf(text.data(), text.size(), form, numbers...);
        return text.data();
    }

    static Ink heat(double height) {
        constexpr std::array<Ink, 5> kSteps{0x2A2470, 0x2F56C0, 0x25A5D0, 0xB968C8, 0xFF7D5C};
        const double at = std::clamp(height * height, 0.0, 0.9999) * (kSteps.size() - 1);
        const auto step = static_cast<std::size_t>(at);
        return mixed(kSteps[step], kSteps[step + 1], at - static_cast<double>(step));
    }

    std::vector<Point> arc(double radius, double z, double from = 0, double degrees = 360) const {
        std::vector<Point> points;
        for (int i = 0; i <= 48; ++i) {
            const Vector3 place = Vector3::fromDegrees(from + degrees * i / 48, 0) * radius;
            points.push_back(camera_.project(place + Vector3{0, 0, z}));
        }
        return points;
    }

    /// The floor holds the balloon's level cut as a polar plot, with a ring for each 10 dB.
    void paintFloor() {
        const Vector3 down{0, 0, kFloor};
        const double shown = std::clamp((80 - std::abs(camera_.eye().elevation())) / 30, 0.0, 1.0) *
                             (camera_.eye().z < kFloor ? 0.4 : 1);
        picture_.polygon(arc(1, kFloor), mixed(kGround, 0x1C2129, shown));
        std::vector<Point> cut;
        for (const Vector3& place : scene_.balloon.place[BalloonMesh::kRings / 2]) {
            cut.push_back(camera_.project(place + down));
        }
        picture_.polygon(cut, mixed(kGround, 0x22364F, shown));
        const Ink rule = mixed(kGround, 0x323A46, shown);
        for (const double radius : {0.8 / 3, 1.6 / 3, 0.8, 1.0}) picture_.line(arc(radius, kFloor), rule);
        for (int degrees = 0; degrees < 180; degrees += 45) {
            const Vector3 end = Vector3::fromDegrees(degrees, 0);
            picture_.line({camera_.project(down + end), camera_.project(down - end)}, rule);
        }
        cut.push_back(cut.front());
        picture_.line(cut, mixed(kGround, 0x4A86C8, shown));
    }

    void paintBalloon() {
        struct Facet {
            double nearness;
            std::array<Vector3, 4> corners;
            Ink ink;
        };
        std::vector<Facet> facets;
        const auto& place = scene_.balloon.place;
        const auto& height = scene_.balloon.height;
        for (int top = 0; top + 1 < BalloonMesh::kRings; ++top) {
            for (int i = 0; i < BalloonMesh::kMeridians; ++i) {
                const int next = (i + 1) % BalloonMesh::kMeridians;
                const std::array at{place[top][i], place[top + 1][i], place[top + 1][next], place[top][next]};
                const Vector3 middle = (at[0] + at[1] + at[2] + at[3]) * 0.25;
                const Vector3 normal = (at[2] - at[0]).cross(at[3] - at[1]).unit();
                if (!camera_.sees(middle, normal)) continue;
                const double level =
                    height[top][i] + height[top + 1][i] + height[top + 1][next] + height[top][next];
                facets.push_back({camera_.nearness(middle), at,
                                  mixed(kGround, heat(level / 4), 0.38 + 0.62 * camera_.light(normal))});
            }
        }
        std::sort(facets.begin(), facets.end(),
                  [](const Facet& a, const Facet& b) { return a.nearness < b.nearness; });
        for (const Facet& facet : facets) {
            picture_.polygon({camera_.project(facet.corners[0]), camera_.project(facet.corners[1]),
                              camera_.project(facet.corners[2]), camera_.project(facet.corners[3])},
                             facet.ink);
        }
    }

    /// The source and its arrow show through the balloon.
    void paintSource() {
        const Point centre = camera_.project({});
        const Ink ink = camera_.nearness({1, 0, 0}) > -0.2 ? kBright : kDim;
        const Vector3 neck{1.06, 0, 0};
        const Vector3 across = camera_.eye().cross({1, 0, 0}).unit() * 0.045;
        picture_.line({centre, camera_.project(neck)}, ink, 2);
        picture_.polygon(
            {camera_.project({1.2, 0, 0}), camera_.project(neck + across), camera_.project(neck - across)},
            ink);
        picture_.disc(centre, 6, kGround);
        picture_.disc(centre, 4, kBright);
        const Point tip = camera_.project({1.2, 0, 0}, 22);
        picture_.text({tip.x, tip.y + 15}, "front", ink, 12);
    }

    /// What lies before the balloon, or behind it.
    void paintSide(bool isNear) {
        const double facing = camera_.eye().azimuth();
        picture_.line(arc(1, 0, facing + (isNear ? -90 : 90), 180), isNear ? kRule : kWell);
        for (std::size_t i = 0; i < scene_.microphones.size(); ++i) {
            const auto& microphone = scene_.microphones[i];
            if ((camera_.nearness(microphone.direction) >= 0) == isNear) paintMicrophone(microphone, i + 1);
        }
        for (int i = 0; i < static_cast<int>(scene_.listeners.size()); ++i) {
            const Vector3 place = scene_.placeOf(scene_.listeners[i]);
            // One that is inside the microphones' sphere may be inside the balloon.
            const bool isOnTop = camera_.nearness(place) >= 0 || place.length() < 0.9 || i == scene_.chosen;
            if (isOnTop == isNear && !(scene_.isWalking && i == scene_.chosen)) paintListener(place, i);
        }
    }

    void paintMicrophone(const directivity::Scene::Microphone& microphone, std::size_t number) {
        const Point at = camera_.project(microphone.direction, 18);
        const double glow = std::sqrt(std::clamp(microphone.weight, 0.0, 1.0));
        const double nearness = camera_.nearness(microphone.direction);
        const double radius = (scene_.microphones.size() > 24 ? 6.5 : 8.5) + 1.5 * nearness;
        picture_.disc(at, radius + 1 + 7 * glow, mixed(kGround, kLit, 0.3 * glow));
        picture_.disc(at, radius, mixed(mixed(kWell, 0x566172, (nearness + 1) / 2), kLit, glow));
        picture_.text(at, std::to_string(number), glow > 0.4 ? kGround : kDim, radius + 1.5);
    }

    void paintListener(Vector3 place, int index) {
        const bool isChosen = index == scene_.chosen;
        const Ink ink = isChosen ? kListener : mixed(kGround, kListener, 0.55);
        const Point at = camera_.project(place, 16);
        const Vector3 level{place.x, place.y, 0};
        picture_.line({camera_.project({}), camera_.project(level), at}, mixed(kGround, ink, 0.4));
        if (isChosen) picture_.line({camera_.project({}), at}, ink, 2);
        for (const double ear : {-10.0, 10.0}) picture_.disc({at.x + ear, at.y}, 5, mixed(kGround, ink, 0.7));
        picture_.disc(at, 11, ink);
        picture_.text(at, std::to_string(index + 1), kGround, 13);
    }

    void paintKey(SceneControls::Area area, const std::string& label, bool isOn) {
        picture_.rectangle(area.from, area.to, isOn ? kListener : kWell);
        picture_.text(area.middle(), label, isOn ? kGround : kDim, 12);
    }

    void paintControls() {
        const auto count = static_cast<int>(scene_.listeners.size());
        for (int i = 0; i < count; ++i) {
            paintKey(controls_.listener(i, count), std::to_string(i + 1), i == scene_.chosen);
        }
        paintKey(controls_.walk(), "walk", scene_.isWalking);
        const auto& own = scene_.listeners[scene_.chosen];
        picture_.text({12, 48},
                      format("azimuth %ld°   elevation %ld°   %.2f m", std::lround(own.azimuth),
                             std::lround(own.elevation), own.distance),
                      kDim, 12, Picture::Align::Left);

        const SceneControls::Area zoom = controls_.zoom();
        const double x = zoom.middle().x;
        picture_.line({{x, zoom.from.y}, {x, zoom.to.y}}, kWell, 4);
        picture_.disc({x, zoom.to.y - scene_.closeness() * (zoom.to.y - zoom.from.y)}, 6,
                      scene_.isWalking ? kListener : kDim);
        picture_.text({x, zoom.from.y - 15}, scene_.isWalking ? "near" : "+", kDim, 11);
        picture_.text({x, zoom.to.y + 15}, scene_.isWalking ? "far" : "–", kDim, 11);
        paintBands();
    }

    void paintBands() {
        constexpr std::array kNames{"125", "250", "500", "1k", "2k", "4k", "8k", "16k"};
        const SceneControls::Area area = controls_.bands();
        const double step = (area.to.x - area.from.x) / SceneControls::kBands;
        for (int band = 0; band < SceneControls::kBands; ++band) {
            const double left = area.from.x + step * band;
            picture_.rectangle({left, area.from.y + 2}, {left + step - 2, area.from.y + 13},
                               band == SceneControls::bandOf(scene_.band) ? heat(1) : kWell);
            if (band % 3 == 1)
                picture_.text({left + step / 2 - 1, area.to.y - 7}, kNames[band / 3], kDim, 10);
        }
        const double y = area.from.y - 10;
        picture_.text({area.from.x, y}, format("%.3g kHz", scene_.band / 1000), kBright, 12,
                      Picture::Align::Left);
        const double left = area.to.x - 112;
        for (int i = 0; i < 16; ++i) {
            picture_.rectangle({left + 4 * i, y - 3}, {left + 4 * i + 4, y + 3}, heat(i / 15.0));
        }
        const long peak = std::lround(scene_.balloon.peak);
        picture_.text({left - 5, y}, format("%ld", peak - std::lround(BalloonMesh::kRange)), kDim, 10,
                      Picture::Align::Right);
        picture_.text({left + 69, y}, format("%+ld dB", peak), kDim, 10, Picture::Align::Left);
    }

    Picture& picture_;
    const directivity::Scene& scene_;
    Camera camera_;
    SceneControls controls_;
};

}  // namespace wellenwerk::pd
