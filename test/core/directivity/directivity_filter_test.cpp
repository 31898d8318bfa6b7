#include "wellenwerk/directivity/directivity_filter.hpp"

#include <boost/test/unit_test.hpp>

#include "signals.hpp"
#include "wellenwerk/directivity/pattern_maker.hpp"
#include "wellenwerk/directivity/pattern_text.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using namespace wellenwerk::directivity;
using F = DirectivityFilter;

namespace {

Samples scattered(int count, float reach, unsigned seed) {
    std::mt19937 random(seed);
    Samples samples(count);
    for (float& sample : samples) sample = std::uniform_real_distribution<float>(-reach, reach)(random);
    return samples;
}

PatternWords twoSided() {
    return makePattern(parsePattern("azimuth,100,1k,2k\n0,0,-9,3\n180,-20,0,-12", "test"), 48000);
}

Samples wander(PatternWords words, int blockSize) {
    Player player(blueprintOf<F>);
    player.attach(F::PatternData, words).feed(F::In, scattered(3000, 0.5f, 1));
    player.feed(F::Azimuth, scattered(3000, 180, 2)).feed(F::Elevation, scattered(3000, 90, 3));
    return player.render(3000, blockSize)[0];
}

int refusedLine(const std::string& text) {
    try {
        parsePattern(text, "test");
    } catch (const TableError& error) {
        return error.line;
    }
    return -1;
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_filter_is_the_same_for_any_block_size_and_instruction_set) {
    for (const PatternWords& words : {makePattern(saxophonePattern(), 48000), twoSided()}) {
        const Samples usual = wander(words, 64);
        BOOST_TEST(largestDifference(usual, Samples(3000)) > 0.05);
        forEachIsa([&] {
            for (const int size : {1, 5, 7, 8, 15, 16, 100})
                BOOST_TEST(largestDifference(usual, wander(words, size)) < 1e-4);
        });
    }
}

BOOST_AUTO_TEST_CASE(a_pattern_overwritten_with_noise_plays_within_its_memory) {
    for (PatternWords words : {makePattern(saxophonePattern(), 48000), twoSided()}) {
        const Samples noise = scattered(static_cast<int>(words.size()), 50, 4);
        for (std::size_t i = PatternStore::kHeader; i < words.size(); ++i) words[i] = i % 7 ? noise[i] : NAN;
        const Samples heard = wander(words, 64);
        BOOST_TEST(std::all_of(heard.begin(), heard.end(), [](float x) { return std::isfinite(x); }));
    }
}

BOOST_AUTO_TEST_CASE(the_net_closes_around_any_grid) {
    for (const int step : {2, 30, 180}) {
        std::vector<Bearing> grid;
        for (int up = -90; up <= 90; up += step) {
            for (int around = 0; around <= 360; around += step) grid.push_back({float(around), float(up)});
        }
        const SphereNet net(grid);
        BOOST_TEST(net.faces.size() == 2 * net.points.size() - 4);
        double solidAngle = 0;
        for (const SphereNet::Face& face : net.faces) {
            const auto &a = net.points[face.corners[0]], &b = net.points[face.corners[1]],
                       &c = net.points[face.corners[2]];
            const double volume = SphereNet::dot(
                a, {b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]});
            solidAngle += 2 * std::abs(std::atan2(volume, 1 + SphereNet::dot(a, b) + SphereNet::dot(b, c) +
                                                              SphereNet::dot(c, a)));
        }
        BOOST_TEST(std::abs(solidAngle - 4 * kPi) < 1e-6);
    }
}

BOOST_AUTO_TEST_CASE(a_broken_pattern_names_its_line) {
    const std::string bands = "azimuth,elevation,500,1000\n0,0,0,0\n";
    const std::string peaks = "mic,azimuth,band,centre_hz,width_semitones,gain_db\n1,0,1,500,12,0\n";
    BOOST_TEST(refusedLine(bands) == -1);
    BOOST_TEST(refusedLine(peaks) == -1);
    for (const char* row : {"0,91,0,0", "0,0,0", "0,0,0,0,0", "0,0,nan,0", "0,0,0,99", "90"}) {
        BOOST_TEST(refusedLine(bands + row) == 3, row);
    }
    for (const char* row : {"1,0,1,500,12,0", "1,9,2,500,12,0", "2,0,5,500,12,0", "2,0,1,500,0,0"}) {
        BOOST_TEST(refusedLine(peaks + row) == 3, row);
    }
    BOOST_TEST(refusedLine("azimuth,elevation,700\n0,0,0") == 1);
    BOOST_TEST(refusedLine("azimuth,elevation,low,500\n0,0,0,0") == 1);
    BOOST_TEST(refusedLine("name,azimuth,,3.15E+01\nfront,0,,0") == -1);
    BOOST_TEST(refusedLine("radius,0\n" + bands) == 1);
}

BOOST_AUTO_TEST_CASE(a_pattern_in_other_units_is_refused) {
    for (const std::string radius : {"radius (cm),200", "radius,200,cm", "radius = 2", "radius_cm,200"}) {
        BOOST_TEST(refusedLine("title\n" + radius + "\nazimuth,elevation,1k\n0,0,0\n") == 2, radius);
    }
    BOOST_TEST(refusedLine("radius (m),2\nazimuth (rad),elevation,1k\n0,0,0\n") == 2);
    BOOST_TEST(refusedLine("radius,2,m\nazimuth (deg),elevation,1k\n0,0,0\n") == -1);
}
