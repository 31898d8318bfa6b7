// Forces, a moving mask, the basin's fingers and its rain.
#include <boost/test/unit_test.hpp>

#include "signals.hpp"
#include "wellenwerk/water/processors.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using namespace wellenwerk::water;

namespace {

/// At this rate and speed, a second has 960 steps.
struct Pond {
    using T = WaterMeshRun;
    static constexpr int kRate = 3840, kSide = 16;

    explicit Pond(Mode mode = Mode::Springs) : words(Basin::wordsFor(kSide, kSide)) {
        Basin::format(words.data(), kSide, kSide);
        runner.attach(T::Store, words).set(T::Speed, 8).set(T::Damping, 0.1f).set(T::Pitch, 40);
        runner.set(T::ModeKind, static_cast<float>(mode));
    }
    Basin basin() const { return Basin(runner.storage(T::Store)); }
    Samples play(double seconds, int block = 32) {
        return runner.render(static_cast<int>(seconds * kRate), block)[0];
    }
    float at(int x, int y) const { return basin().surface(basin().newest()).row(y)[x]; }
    Samples heights() const {
        return generate(kSide * kSide, [&](int i) { return at(i % kSide, i / kSide); });
    }

    Samples words;
    Player runner{blueprintOf<WaterMeshRun>, {}, kRate};
};

/// One cosine from left to right, on an offset.
Samples cosinePicture(int width, int height, double offset = 0) {
    return generate(width * height,
                    [&](int i) { return offset + std::cos(kTwoPi * (i % width + 0.5) / width); });
}

constexpr std::array kEveryMode{Mode::Springs, Mode::Water, Mode::Membrane};

}  // namespace

BOOST_AUTO_TEST_CASE(a_steady_wave_of_forces_holds_the_surface_in_its_shape_at_any_resolution) {
    using T = WaterMeshRun;
    for (const Mode mode : {Mode::Springs, Mode::Water}) {
        for (const auto& [width, height] : {std::pair{16, 16}, {640, 480}, {48, 1}, {12, 5}}) {
            BOOST_TEST_INFO_SCOPE("mode " << static_cast<int>(mode) << ", width " << width);
            Pond pond(mode);
            Samples picture = cosinePicture(width, height, 3);
            pond.runner.set(T::RimKind, static_cast<float>(Rim::Free)).set(T::RestPull, 0);
            pond.runner.set(T::Damping, mode == Mode::Water ? 0.03f : 0.1f);
            pond.runner.attach(T::Forces, picture).set(T::ForcesWidth, static_cast<float>(width));
            pond.play(1);
            BOOST_TEST(largestDifference(pond.heights(), cosinePicture(16, 16)) < 0.04);
            BOOST_TEST(pond.runner.messages.empty());
        }
    }
}

BOOST_AUTO_TEST_CASE(a_steady_picture_does_not_move_the_level_and_an_even_one_lets_it_rest) {
    using T = WaterMeshRun;
    for (const Mode mode : kEveryMode) {
        Pond pond(mode);
        Samples picture = noise(25, 1, 0, 1);
        if (mode != Mode::Membrane) pond.runner.set(T::RimKind, static_cast<float>(Rim::Free));
        pond.runner.set(T::RestPull, 0).attach(T::Forces, picture);
        pond.play(5);
        double sum = 0;
        for (const float height : pond.heights()) sum += height;
        BOOST_TEST(std::abs(sum / 256) < 1e-3);
        std::fill(picture.begin(), picture.end(), 7.0f);
        BOOST_TEST(peak(pond.play(0.1)) > 1e-3);
        pond.play(15);
        BOOST_TEST(pond.basin().isResting());
    }
}

BOOST_AUTO_TEST_CASE(forces_do_not_depend_on_the_block_size_and_ignore_what_is_not_finite) {
    Samples picture = noise(900, 2), holed = picture;
    picture[77] = picture[400] = 0;
    holed[77] = kNaN;
    holed[400] = kInfinity;
    Pond one, other;
    one.runner.attach(WaterMeshRun::Forces, picture).set(WaterMeshRun::Speed, 1);
    other.runner.attach(WaterMeshRun::Forces, holed).set(WaterMeshRun::Speed, 1);
    const Samples sound = one.play(0.5, 64);
    BOOST_TEST(peak(sound) > 1e-3);
    BOOST_TEST(largestDifference(sound, other.play(0.5, 5)) == 0);
}

BOOST_AUTO_TEST_CASE(a_field_adds_to_the_forces_and_lapses_after_a_quarter_of_a_second) {
    using T = WaterMeshRun;
    Pond pond;
    Samples picture = cosinePicture(16, 16);
    const Samples field = cosinePicture(128, 128);
    pond.runner.set(T::RimKind, static_cast<float>(Rim::Free)).attach(T::Forces, picture);
    BOOST_TEST(!pond.basin().setField(field.data(), 129, 1));
    BOOST_TEST(pond.basin().setField(field.data(), 128, 128));
    pond.play(0.24);
    BOOST_TEST(std::abs(pond.at(0, 3) - 2 * picture[0]) < 0.02);
    pond.play(0.2);
    BOOST_TEST(std::abs(pond.at(0, 3) - picture[0]) < 0.02);
    for (const Mode mode : kEveryMode) {
        Pond alone(mode);
        alone.play(0.5);
        alone.basin().setField(field.data(), 128, 128);
        BOOST_TEST(peak(alone.play(0.24)) > 0.01);
    }
}

BOOST_AUTO_TEST_CASE(a_still_mask_is_silent_and_a_moving_one_pushes_the_water_before_it) {
    for (const Mode mode : kEveryMode) {
        BOOST_TEST_INFO_SCOPE("mode " << static_cast<int>(mode));
        const auto island = [](int left) {
            return generate(256, [&](int i) {
                return i % 16 >= left && i % 16 < left + 3 && i / 16 >= 6 && i / 16 < 10 ? 0 : 1;
            });
        };
        Pond pond(mode);
        Samples mask = island(8);
        pond.runner.attach(WaterMeshRun::Mask, mask).set(WaterMeshRun::Speed, 1);
        BOOST_TEST(peak(pond.play(0.5)) == 0);
        BOOST_TEST(pond.basin().isResting());
        const Samples moved = island(9);
        std::copy(moved.begin(), moved.end(), mask.begin());
        for (int step = 0; step < 20 && peak(pond.heights()) == 0; ++step) pond.play(1.0 / 120);
        if (mode == Mode::Membrane) {  // it has swung on by then
            BOOST_TEST(peak(pond.heights()) > 0.01);
        } else {
            BOOST_TEST(pond.at(12, 7) > 0.01);
            BOOST_TEST(pond.at(7, 7) < -0.01);
        }
        pond.runner.set(WaterMeshRun::Speed, 8);
        pond.play(6);
        BOOST_TEST(pond.basin().isResting());
    }
}

BOOST_AUTO_TEST_CASE(ten_fingers_each_hold_their_own_depth) {
    for (const Mode mode : {Mode::Springs, Mode::Water}) {
        Pond pond(mode);
        pond.runner.set(WaterMeshRun::StoneSize, 0);
        const auto depth = [](int id) { return 0.2f + 0.1f * static_cast<float>(id); };
        for (int id = 0; id < 10; ++id)
            pond.basin().setFinger(id, {Surface::placeOf(1 + 3 * (id % 5), 16),
                                        Surface::placeOf(4 + id / 5 * 6, 16), depth(id)});
        pond.play(0.2);
        for (int id = 0; id < 10; ++id)
            BOOST_TEST(std::abs(pond.at(1 + 3 * (id % 5), 4 + id / 5 * 6) + depth(id)) < 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(a_basins_finger_does_what_the_runners_does) {
    using T = WaterMeshRun;
    for (const Mode mode : kEveryMode) {
        Pond own(mode), basins(mode), untouched(mode);
        own.runner.set(T::Press, 0.5f).set(T::FingerX, 0.3f).set(T::FingerY, 0.6f);
        basins.basin().setFinger(9, {0.3f, 0.6f, 0.5f});
        for (Pond* pond : {&own, &basins, &untouched}) pond->runner.feed(T::Trig, impulses(20, {10}));
        const Samples sound = basins.play(0.3);
        BOOST_TEST(largestDifference(sound, own.play(0.3)) < 1e-6);
        BOOST_TEST(largestDifference(sound, untouched.play(0.3)) > 0.01);
    }
}

BOOST_AUTO_TEST_CASE(the_reported_drops_as_stones_give_the_rains_own_sound) {
    using T = WaterMeshRun;
    for (const Mode mode : kEveryMode) {
        Pond rained(mode), stoned(mode);
        Player watch(blueprintOf<MeshRain>, {}, Pond::kRate);
        watch.attach(MeshRain::Store, rained.words);
        rained.runner.set(T::Rain, 10).set(T::RainSeed, 3);
        Samples sound;
        std::vector<Samples> drops(4);
        const auto append = [](Samples& to, const Samples& more) {
            to.insert(to.end(), more.begin(), more.end());
        };
        for (int block = 0; block < 120; ++block) {
            append(sound, rained.runner.render(32, 32)[0]);
            const std::vector<Samples> told = watch.render(32, 32);
            for (std::size_t i = 0; i < 4; ++i) append(drops[i], told[i]);
        }
        stoned.runner.feed(T::Trig, drops[0])
            .feed(T::X, drops[1])
            .feed(T::Y, drops[2])
            .feed(T::Force, drops[3]);
        BOOST_TEST(peak(sound) > 0.01);
        BOOST_TEST(largestDifference(sound, stoned.play(1)) < 1e-6);
    }
}

BOOST_AUTO_TEST_CASE(a_seed_starts_its_rain_anew) {
    Pond pond;
    pond.runner.set(WaterMeshRun::Rain, 50);
    const auto firstPlace = [&](float seed) {
        const std::uint32_t first = pond.basin().raindrops();
        pond.runner.set(WaterMeshRun::RainSeed, seed);
        pond.play(0.5);
        return pond.basin().raindrop(first).x;
    };
    const float one = firstPlace(1);
    BOOST_TEST(firstPlace(2) != one);
    BOOST_TEST(firstPlace(1) == one);
}
