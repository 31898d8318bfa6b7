#include <boost/test/unit_test.hpp>

#include "signals.hpp"
#include "wellenwerk/water/processors.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using namespace wellenwerk::water;

namespace {

/// At this rate and speed, it takes a step in each frame of a block of 32.
struct Trough {
    static constexpr int kRate = 960;
    using Table = WaterMeshRun;

    Trough(int width, int height) : words(Basin::wordsFor(width, height)) {
        Basin::format(words.data(), width, height);
        runner.attach(Table::Store, words).set(Table::Speed, 8);
    }
    Basin basin() const { return Basin(runner.storage(Table::Store)); }
    Samples newest() const {
        const Surface from = basin().surface(basin().newest());
        return generate(from.width * from.height,
                        [&](int i) { return from.row(i / from.width)[i % from.width]; });
    }

    Samples words;
    Player runner{blueprintOf<WaterMeshRun>, {}, kRate};
};

}  // namespace

BOOST_AUTO_TEST_CASE(every_rim_mode_and_terrain_comes_to_rest_without_a_rest_plane) {
    using T = WaterMeshRun;
    enum Ground { Plain, AllWater, Island, SlackPatch, NoPull, Lake, kGrounds };
    Samples ones(16, 1), holed(16, 1);
    holed[5] = 0;
    for (int index = 0; index < 3 * 3 * kGrounds; ++index) {
        const int mode = index % 3, rim = index / 3 % 3, ground = index / 9;
        BOOST_TEST_INFO_SCOPE("mode " << mode << ", rim " << rim << ", ground " << ground);
        Trough trough(16, 8);
        Player& runner = trough.runner;
        runner.set(T::ModeKind, static_cast<float>(mode)).set(T::RimKind, static_cast<float>(rim));
        runner.set(T::RestPull, 0).set(T::Pitch, 10).set(T::Rain, 40).set(T::Press, 0.5f);
        if (ground == AllWater || ground == Island) runner.attach(T::Mask, ground == Island ? holed : ones);
        if (ground == SlackPatch) runner.attach(T::StiffnessMap, holed);
        if (ground == NoPull) runner.set(T::Stiffness, 0).set(T::Gravity, 0).set(T::Tension, 0);
        if (ground == Lake) runner.set(T::Metres, 1000);
        runner.render(Trough::kRate, 32);
        BOOST_TEST(peak(trough.newest()) > 1e-3);
        runner.set(T::Rain, 0).set(T::Press, 0);
        for (int second = 0; second < 20 && !trough.basin().isResting(); ++second)
            runner.render(Trough::kRate, 32);
        BOOST_TEST(trough.basin().isResting());
    }
}

BOOST_AUTO_TEST_CASE(steady_rain_does_not_raise_the_level_for_ever) {
    using T = WaterMeshRun;
    for (const Rim rim : {Rim::Free, Rim::Absorbing}) {
        Trough trough(32, 32);
        trough.runner.set(T::RimKind, static_cast<float>(rim)).set(T::RestPull, 0).set(T::Rain, 5 * 8);
        BOOST_TEST(peak(trough.runner.render(10 * Trough::kRate, 32)[0]) < 2);
    }
}

BOOST_AUTO_TEST_CASE(heights_hold_the_newest_whole_step_after_every_block) {
    using T = WaterMeshRun;
    for (const Mode mode : {Mode::Springs, Mode::Water, Mode::Membrane}) {
        BOOST_TEST_INFO_SCOPE("mode " << static_cast<int>(mode));
        Trough trough(37, 20);
        Samples heights(740, 9);
        trough.runner.attach(T::Heights, heights)
            .set(T::ModeKind, static_cast<float>(mode))
            .set(T::Pitch, 10);
        trough.runner.set(T::Speed, 0.5f).render(3);
        BOOST_TEST(peak(heights) == 0);
        trough.runner.set(T::Rain, 100);
        for (const float width : {37.0f, 11.0f, 30.0f}) {
            trough.runner.set(T::Width, width);
            for (int block = 0; block < 50; ++block) {
                trough.runner.render(3);
                Samples whole = trough.newest();
                whole.resize(heights.size());
                BOOST_TEST(largestDifference(heights, whole) == 0);
            }
            BOOST_TEST(peak(heights) > 1e-3);
        }
    }
}
