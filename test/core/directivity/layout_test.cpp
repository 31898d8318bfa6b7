#include "wellenwerk/directivity/layout.hpp"

#include <boost/test/unit_test.hpp>
#include <numeric>

#include "shared_table.hpp"
#include "signals.hpp"
#include "wellenwerk/directivity/saxophone.hpp"

using namespace wellenwerk;
using namespace wellenwerk::directivity;
using namespace wellenwerk::test;

namespace {

using Positions = std::vector<Position>;

Layout layoutOf(const Positions& positions) {
    Layout layout;
    layout.assign({positions.data(), static_cast<int>(positions.size())});
    return layout;
}

Samples weigh(const Layout& layout, float azimuth, float elevation, Weighting weighting = Weighting::Cap) {
    PerMicrophone weights{};
    layout.weigh(Direction::fromDegrees(azimuth, elevation), weights, weighting);
    return {weights.begin(), weights.begin() + layout.size()};
}

double angleBetween(const Position& a, double azimuth, double elevation) {
    const double r = kPi / 180;
    return std::acos(std::clamp(
        std::sin(a.elevation * r) * std::sin(elevation * r) +
            std::cos(a.elevation * r) * std::cos(elevation * r) * std::cos((a.azimuth - azimuth) * r),
        -1.0, 1.0));
}

std::vector<Positions> oddLayouts() {
    std::vector<Positions> layouts{{{-30, 0, 1}, {30, 0, 1}},
                                   {{0, 0, 1}, {180, 0, 1}},
                                   {{0, 90, 1}, {0, 20, 1}, {120, 20, 1}, {-120, 20, 1}},
                                   {},
                                   {}};
    for (int i = 0; i < 9; ++i) layouts[3].push_back({40.0f * i, 0, 1});
    for (int i = 0; i < 64; ++i) layouts[4].push_back({137.5f * i, 2.5f * i - 80, 1});
    return layouts;
}

/// A sphere, a half sphere, a ring and an irregular layout.
std::vector<Positions> layoutsOf(int count) {
    std::vector<Positions> layouts(4);
    const Samples around = noise(count, count, -8, 8);
    const Samples up = noise(count, count + 100, -6, 6);
    for (int i = 0; i < count; ++i) {
        const auto height = [&](double sine) { return static_cast<float>(std::asin(sine) * 180 / kPi); };
        layouts[0].push_back({137.5f * i, height((2.0 * i + 1) / count - 1), 1});
        layouts[1].push_back({137.5f * i, height(1.0 * i / count), 1});
        layouts[2].push_back({360.0f * i / count, 0, 1});
        layouts[3].push_back({97.0f * i + around[i], height(1.3 * i / count - 0.4) + up[i], 1});
    }
    return layouts;
}

/// What remains of the change between two azimuths when the steeper half is taken ten times. A jump stays
/// whole.
double jumpWithin(const Layout& layout, Weighting weighting, float from, float to, float elevation) {
    const auto change = [&](float a, float b) {
        return largestDifference(weigh(layout, a, elevation, weighting),
                                 weigh(layout, b, elevation, weighting));
    };
    for (int i = 0; i < 10 && change(from, to) > 0.01; ++i) {
        const float middle = (from + to) / 2;
        (change(from, middle) > change(middle, to) ? to : from) = middle;
    }
    return change(from, to);
}

const SharedTable kLayoutFile("directivity/icosahedron12.csv");
const SharedTable kSaxophoneFile("directivity/saxophone_eq.csv");

}  // namespace

BOOST_AUTO_TEST_CASE(a_direction_has_the_cosines_and_sines_of_its_angles) {
    const Samples azimuths = noise(20000, 1, -800, 800);
    const Samples elevations = noise(20000, 2, -800, 800);
    double worst = 0;
    for (std::size_t i = 0; i < azimuths.size(); ++i) {
        const Direction found = Direction::fromDegrees(azimuths[i], elevations[i]);
        const double around = azimuths[i] * kPi / 180, up = elevations[i] * kPi / 180;
        worst =
            std::max({worst, std::abs(found.x - std::cos(up) * std::cos(around)),
                      std::abs(found.y - std::cos(up) * std::sin(around)), std::abs(found.z - std::sin(up))});
    }
    BOOST_TEST(worst < 3e-7);
}

BOOST_AUTO_TEST_CASE(distance_scales_the_weights_of_few_and_of_many_microphones) {
    forEachIsa([] {
        for (const int count : {2, 12, 13, 64}) {
            Positions positions = layoutsOf(count)[0];
            for (int m = 0; m < count; ++m) positions[m].radius = 1.0f + m % 3;
            const Layout layout = layoutOf(positions);
            for (const float azimuth : noise(50, 3, -180, 180)) {
                const Samples plain = weigh(layout, azimuth, azimuth / 3);
                PerMicrophone found{};
                layout.weighAt({azimuth, azimuth / 3, 2.5f}, found, Weighting::Cap);
                const Samples expected = generate(
                    count, [&](int m) { return plain[m] * std::min(1.0, positions[m].radius / 2.5); });
                BOOST_TEST(largestDifference(Samples(found.begin(), found.begin() + count), expected) < 2e-6);
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(the_default_weights_are_one_radian_less_the_angle) {
    forEachIsa([] {
        const Layout layout = layoutOf({kIcosahedron.begin(), kIcosahedron.end()});
        for (int m = 0; m < 12; ++m) BOOST_TEST(layout.cap(m) == 1.0f);
        const Samples azimuths = noise(3000, 1, -180, 180);
        const Samples elevations = noise(3000, 2, -180, 180);
        double worst = 0;
        for (int i = 0; i < 3000; ++i) {
            Samples expected = generate(12, [&](int m) {
                return std::max(0.0, 1 - angleBetween(kIcosahedron[m], azimuths[i], elevations[i]));
            });
            const float total = std::accumulate(expected.begin(), expected.end(), 0.0f);
            for (float& weight : expected) weight /= total;
            worst = std::max(worst, largestDifference(weigh(layout, azimuths[i], elevations[i]), expected));
        }
        BOOST_TEST(worst < 2e-6);
    });
}

BOOST_AUTO_TEST_CASE(in_any_layout_a_listener_at_a_microphone_hears_it_alone) {
    forEachIsa([] {
        for (const Positions& positions : oddLayouts()) {
            const Layout layout = layoutOf(positions);
            for (int m = 0; m < layout.size(); ++m) {
                BOOST_TEST(weigh(layout, positions[m].azimuth, positions[m].elevation)[m] == 1.0f);
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(in_any_layout_no_direction_is_silent_or_jumps) {
    forEachIsa([] {
        for (const Positions& positions : oddLayouts()) {
            const Layout layout = layoutOf(positions);
            Samples last = weigh(layout, 0, -90);
            double largestChange = 0;
            double smallestSum = 1;
            for (int i = 1; i <= 40000; ++i) {  // a spiral from pole to pole, 0.1 degrees at a time
                const Samples now = weigh(layout, std::remainder(0.1f * i, 360.0f), -90 + 0.0045f * i);
                largestChange = std::max(largestChange, largestDifference(now, last));
                smallestSum = std::min(smallestSum, std::accumulate(now.begin(), now.end(), 0.0));
                last = now;
            }
            BOOST_TEST(largestChange < 0.03);
            BOOST_TEST(smallestSum > 0.99999);
        }
    });
}

BOOST_AUTO_TEST_CASE(every_count_and_shape_is_whole_and_continuous) {
    for (int count = 2; count <= kMaxMicrophones; ++count) {
        for (const Positions& positions : layoutsOf(count)) {
            const Layout layout = layoutOf(positions);
            for (const Weighting weighting : {Weighting::Cap, Weighting::Triangle}) {
                double jump = 0, error = 0;
                for (const float elevation : {-88.0f, -40.0f, -1.0f, 0.0f, 25.0f, 70.0f}) {
                    for (int azimuth = -180; azimuth < 180; azimuth += 4) {
                        const Samples now = weigh(layout, azimuth, elevation, weighting);
                        error += std::abs(std::accumulate(now.begin(), now.end(), -1.0));
                        error += *std::min_element(now.begin(), now.end()) < 0;
                        jump = std::max(jump, jumpWithin(layout, weighting, azimuth, azimuth + 4, elevation));
                    }
                }
                BOOST_TEST_CONTEXT(count << " microphones, "
                                         << kWeightingNames[static_cast<int>(weighting)]) {
                    BOOST_TEST(error < 1e-3);
                    BOOST_TEST(jump < 0.02);
                }
            }
            double least = 1;
            for (const Weighting weighting : {Weighting::Cap, Weighting::Triangle, Weighting::Nearest}) {
                for (int m = 0; m < count; ++m) {
                    const float azimuth = std::remainder(positions[m].azimuth, 360.0f);
                    least =
                        std::min<double>(least, weigh(layout, azimuth, positions[m].elevation, weighting)[m]);
                }
            }
            BOOST_TEST(least > 0.999);
        }
    }
}

BOOST_AUTO_TEST_CASE(microphones_in_one_place_share_their_weight) {
    BOOST_TEST(largestDifference(weigh(layoutOf({{0, 0, 1}, {0, 0, 1}}), 180, 0), {0.5f, 0.5f}) < 1e-6);
    BOOST_TEST(largestDifference(weigh(layoutOf({{0, 0, 1}, {360, 0, 1}, {90, 0, 1}}), 0, 0),
                                 {0.5f, 0.5f, 0}) < 1e-6);
}

BOOST_AUTO_TEST_CASE(the_default_layout_is_the_published_one, *boost::unit_test::precondition(kLayoutFile)) {
    const auto rows = kLayoutFile.rows();
    BOOST_TEST_REQUIRE(rows.size() == kIcosahedron.size());
    for (const auto& row : rows) {
        const Position& p = kIcosahedron.at(static_cast<int>(row[0]) - 1);
        BOOST_TEST(largestDifference({p.azimuth, p.elevation, p.radius}, {row.begin() + 1, row.end()}) == 0);
    }
}

BOOST_AUTO_TEST_CASE(the_saxophone_is_the_published_one, *boost::unit_test::precondition(kSaxophoneFile)) {
    const auto rows = kSaxophoneFile.rows();
    BOOST_TEST_REQUIRE(rows.size() == 48U);
    for (const auto& row : rows) {
        const Peak& p = kSaxophone.at(static_cast<int>(row[0]) - 1).at(static_cast<int>(row[1]) - 1);
        BOOST_TEST(largestDifference({p.centre, p.width, p.gain}, {row.begin() + 2, row.end()}) == 0);
    }
}
