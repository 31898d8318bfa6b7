#include <boost/test/unit_test.hpp>

#include "signals.hpp"
#include "wellenwerk/directivity/balloon.hpp"
#include "wellenwerk/directivity/pattern_maker.hpp"

using namespace wellenwerk;
using namespace wellenwerk::directivity;
using namespace wellenwerk::test;

namespace {

using Bearings = std::vector<Bearing>;

Bearings rings(int count, std::initializer_list<float> elevations, float first = 0) {
    Bearings bearings;
    for (const float up : elevations) {
        for (int i = 0; i < (std::abs(up) == 90 ? 1 : count); ++i)
            bearings.push_back({first + 360.0f * i / count, up});
    }
    return bearings;
}

/// Flat faces, rings, poles, gaps, and too few points to span space.
std::vector<Bearings> shapes() {
    return {rings(4, {-35.264f, 35.264f}, 45),
            rings(8, {-90, -45, 0, 45, 90}),
            rings(12, {-60, -20, 20, 60}),
            rings(5, {0}),
            rings(3, {60}),
            rings(6, {0, 40, 90}),
            rings(24, {10, 30}),
            rings(2, {0}),
            rings(1, {0, 60}),
            rings(1, {-30, 0, 30}),
            {{0, 0}, {0, 0}, {90, 0}, {-90, 0}, {0, 90}}};
}

/// Mirrors if the seed is odd, then turns about two axes. Seed 1 only swaps left and right.
Bearing moved(Bearing bearing, int seed) {
    if (seed % 2 == 1) bearing.azimuth = -bearing.azimuth;
    if (seed == 1) return bearing;
    const Samples angles = noise(2, seed, -3, 3);
    const double around = bearing.azimuth * kPi / 180 + angles[0], up = bearing.elevation * kPi / 180;
    const double x = std::cos(up) * std::cos(around), y = std::cos(up) * std::sin(around), z = std::sin(up);
    const double c = std::cos(double{angles[1]}), s = std::sin(double{angles[1]});
    return {float(std::atan2(y, c * x - s * z) * 180 / kPi), float(std::asin(s * x + c * z) * 180 / kPi)};
}

/// In another order too, since the order must not break a tie either.
Bearings movedAndReversed(const Bearings& bearings, int seed) {
    Bearings result;
    for (auto at = bearings.rbegin(); at != bearings.rend(); ++at) result.push_back(moved(*at, seed));
    return result;
}

Bearings listeners() {
    Bearings all = rings(8, {-90, -45, 0, 30, 90});
    const Samples around = noise(300, 1, -180, 180), up = noise(300, 2, -90, 90);
    for (int i = 0; i < 300; ++i) all.push_back({around[i], up[i]});
    return all;
}

Direction towards(Bearing bearing) { return Direction::fromDegrees(bearing.azimuth, bearing.elevation); }

Layout layoutAt(const Bearings& bearings) {
    std::vector<Position> positions;
    for (const Bearing& at : bearings) positions.push_back({at.azimuth, at.elevation, 1});
    Layout layout;
    layout.assign({positions.data(), static_cast<int>(positions.size())});
    return layout;
}

Samples weightsOf(const Layout& layout, Bearing listener, Weighting weighting) {
    PerMicrophone weights{};
    layout.weigh(towards(listener), weights, weighting);
    return {weights.begin(), weights.begin() + layout.size()};
}

PatternWords patternOf(const Bearings& bearings, const Samples& levels) {
    Pattern pattern;
    pattern.directions = bearings;
    for (const float level : levels) pattern.gains.emplace_back().fill(level);
    return makePattern(pattern, 48000);
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_listener_before_a_cube_hears_four_microphones_alike) {
    for (const Weighting weighting : {Weighting::Cap, Weighting::Triangle, Weighting::Nearest}) {
        BOOST_TEST(largestDifference(weightsOf(layoutAt(shapes()[0]), {0, 0}, weighting),
                                     {0.25f, 0, 0, 0.25f, 0.25f, 0, 0, 0.25f}) < 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(weights_turn_and_mirror_with_the_layout) {
    for (const Bearings& shape : shapes()) {
        const Layout layout = layoutAt(shape);
        for (int seed = 1; seed <= 5; ++seed) {
            const Layout other = layoutAt(movedAndReversed(shape, seed));
            for (const Weighting weighting : {Weighting::Cap, Weighting::Triangle, Weighting::Nearest}) {
                double worst = 0;
                for (const Bearing listener : listeners()) {
                    const Samples found = weightsOf(other, moved(listener, seed), weighting);
                    worst = std::max(worst, largestDifference(weightsOf(layout, listener, weighting),
                                                              {found.rbegin(), found.rend()}));
                }
                // Turned angles are rounded, which bends the flat faces.
                BOOST_TEST(worst < (seed == 1 ? 2e-5 : 2e-3), shape.size()
                                                                  << " microphones, seed " << seed << ", "
                                                                  << int(weighting) << ": " << worst);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(weights_are_continuous_across_flat_faces) {
    for (const Bearings& shape : shapes()) {
        const Layout layout = layoutAt(shape);
        Samples last = weightsOf(layout, {0, -90}, Weighting::Triangle);
        double largest = 0;
        for (int i = 1; i <= 40000; ++i) {  // a spiral from pole to pole, 0.1 degrees at a time
            const Samples now = weightsOf(layout, {0.1f * i, -90 + 0.0045f * i}, Weighting::Triangle);
            largest = std::max(largest, largestDifference(now, last));
            last = now;
        }
        BOOST_TEST(largest < 0.03, shape.size() << " microphones: " << largest);
    }
}

BOOST_AUTO_TEST_CASE(a_balloon_turns_and_mirrors_with_its_table) {
    for (const Bearings& shape : shapes()) {
        const Samples levels = noise(static_cast<int>(shape.size()), 7, -20, 0);
        const PatternWords words = patternOf(shape, levels);
        Balloon balloon(PatternStore(words), 1000);
        for (int seed = 1; seed <= 3; ++seed) {
            const PatternWords turned =
                patternOf(movedAndReversed(shape, seed), {levels.rbegin(), levels.rend()});
            Balloon other(PatternStore(turned), 1000);
            float worst = 0;
            for (const Bearing listener : listeners()) {
                worst = std::max(worst, std::abs(balloon.level(towards(listener)) -
                                                 other.level(towards(moved(listener, seed)))));
            }
            BOOST_TEST(worst < 0.01, shape.size() << " directions, seed " << seed << ": " << worst);
        }
        for (std::size_t i = 2; i < shape.size(); ++i)
            BOOST_TEST(std::abs(balloon.level(towards(shape[i])) - levels[i]) < 0.01);
    }
}

BOOST_AUTO_TEST_CASE(no_wide_gap_stays_around_a_tight_cluster) {
    for (int seed = 1; seed <= 100; ++seed) {
        Bearings cluster;
        for (const float around : noise(2 + seed % 9, seed, -0.1f, 0.1f))
            cluster.push_back({around, float(seed % 3 * 20)});
        const SphereNet net(cluster);
        double least = 1;
        for (const Bearing probe : rings(8, {-90, -45, 0, 45, 90})) {
            const Direction to = towards(probe);
            double most = -1;
            for (const auto& point : net.points)
                most = std::max(most, SphereNet::dot(point, {to.x, to.y, to.z}));
            least = std::min(least, most);
        }
        BOOST_TEST(least > std::cos(66 * kPi / 180));
    }
}
