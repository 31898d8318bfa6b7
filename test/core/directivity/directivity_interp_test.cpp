#include "wellenwerk/directivity/directivity_interp.hpp"

#include <boost/test/unit_test.hpp>
#include <map>

#include "signals.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using D = directivity::DirectivityInterp;

namespace {

struct Mix : Player {
    explicit Mix(int microphones = 12, double sampleRate = 48000)
        : Player(blueprintOf<D>, {{D::In, microphones}}, sampleRate) {}

    /// A constant 1 on a microphone, counted from 1, so that the output shows its gain.
    Mix& probe(int microphone) {
        feed(D::In, {1}, microphone - 1);
        return *this;
    }
    Samples play(int frames, int blockSize = 64) { return render(frames, blockSize)[0]; }
};

}  // namespace

BOOST_AUTO_TEST_CASE(the_gains_are_right_from_the_first_sample) {
    struct Case {
        float azimuth;
        float elevation;
        std::map<int, float> weights;
    };
    forEachIsa([] {
        for (Case c : {Case{0, 26.565f, {{3, 1}}}, Case{0, 0, {{3, .5296f}, {7, .2352f}, {10, .2352f}}},
                       Case{20, 50, {{1, .2981f}, {2, .1973f}, {3, .5047f}}},
                       Case{90 - 720, -10, {{2, .3096f}, {7, .0708f}, {8, .6196f}}}}) {
            for (int m = 1; m <= 12; ++m) {
                Mix mix;
                mix.probe(m).set(D::Azimuth, c.azimuth).set(D::Elevation, c.elevation);
                BOOST_TEST(largestDifference(mix.play(200), Samples(200, c.weights[m])) < 6e-5);
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(at_a_microphone_it_returns_that_one_and_never_reads_the_others) {
    forEachIsa([] {
        Mix mix;
        for (int m = 0; m < 12; ++m) mix.feed(D::In, m == 2 ? noise(500, 1) : Samples{kNaN}, m);
        mix.set(D::Elevation, 26.565f);
        BOOST_TEST(largestDifference(mix.play(500), noise(500, 1)) == 0);
    });
}

BOOST_AUTO_TEST_CASE(the_level_falls_beyond_the_radius) {
    for (const float distance : {-1.0f, 0.0f, 1.4f, 2.8f, 140.0f}) {
        Mix mix;
        mix.probe(1).set(D::Elevation, 90).set(D::Distance, distance);
        const double expected = distance > 1.4 ? 1.4 / distance : 1;
        BOOST_TEST(std::abs(mix.play(1)[0] - expected) < 0x1p-21);  // one step of the glide
    }
}

BOOST_AUTO_TEST_CASE(a_step_becomes_a_straight_line_of_40_ms) {
    forEachIsa([] {
        for (const double rate : {8000, 44100, 48000, 70000, 192000}) {
            Mix mix(12, rate);
            mix.probe(1).set(D::Elevation, -90);
            BOOST_TEST(peak(mix.play(1024)) == 0);
            mix.set(D::Elevation, 90);
            const Samples rise = mix.play(static_cast<int>(0.042 * rate));
            BOOST_TEST(largestStep(rise) * 0.04 * rate == 1, boost::test_tools::tolerance(0.02));
            BOOST_TEST(rise.back() == 1);
            mix.set(D::Elevation, -90).render(static_cast<int>(0.05 * rate));
            BOOST_TEST(peak(mix.play(500)) == 0);
        }
    });
}

BOOST_AUTO_TEST_CASE(crossing_the_back_or_a_pole_takes_no_detour) {
    for (const bool isPole : {false, true}) {
        Mix mix;
        mix.probe(isPole ? 1 : 9).set(D::Elevation, isPole ? 89 : -26).set(D::Azimuth, 179).render(640);
        mix.set(D::Azimuth, isPole ? -1 : -179);
        BOOST_TEST(largestDifference(mix.play(4000), Samples(4000, 1)) == 0);
    }
}

BOOST_AUTO_TEST_CASE(results_depend_on_neither_block_size_nor_instruction_set) {
    const auto play = [](int blockSize) {
        Mix mix;
        for (int m = 0; m < 12; ++m) mix.feed(D::In, noise(6000, m), m);
        mix.feed(D::Azimuth, sine(6000, 9, 400)).feed(D::Elevation, sine(6000, 7, 100));
        mix.feed(D::Distance, sine(6000, 5, 4));
        return mix.play(6000, blockSize);
    };
    const Samples expected = play(1);
    BOOST_TEST(rms(expected) > 0.05);
    forEachIsa([&] {
        for (const int size : {1, 37, 64, 1000}) BOOST_TEST(largestDifference(play(size), expected) < 1e-6);
    });
}

BOOST_AUTO_TEST_CASE(a_layout_has_one_channel_or_three_and_a_radius_per_microphone) {
    for (const int channels : {1, 3}) {
        Samples table{90, 0, 1, -90, 0, 2};
        Mix mix(2);
        mix.probe(2).attach(D::LayoutTable, table, channels).set(D::Distance, 4);
        BOOST_TEST(mix.play(64).back() == 0.25f, boost::test_tools::tolerance(1e-5f));
        table[3] = 0;  // the second microphone moves to the listener
        const Samples moved = mix.play(4000);
        BOOST_TEST(moved.back() == 0.5f);
        BOOST_TEST(largestStep(moved) < 2e-4);
        BOOST_TEST(mix.messages.empty());
    }
}

BOOST_AUTO_TEST_CASE(a_bad_layout_gives_one_message_and_the_sound_fades_back) {
    struct Case {
        Samples table;
        int channels;
        std::string cause;
    };
    for (Case c : {Case{{}, 1, "got 2 signals, but the default layout has 12"},
                   Case{{0, 0, 1, 90, 0, 1}, 2, "has 2 channels"}, Case{{0, 0, 1, 90}, 1, "has 4 values"},
                   Case{{0, 0, 1, kNaN, 0, 1}, 3, "microphone 2 that is not finite"},
                   Case{Samples(6), 1, "microphone 1 a radius of 0"}}) {
        Mix mix(2);
        mix.probe(1);
        if (!c.table.empty()) mix.attach(D::LayoutTable, c.table, c.channels);
        BOOST_TEST(peak(mix.play(1000)) == 0);
        BOOST_TEST_REQUIRE(mix.messages.size() == 1U);
        BOOST_TEST(mix.messages[0].find(c.cause) != std::string::npos, mix.messages[0]);
        Samples good{0, 0, 1, 3e38f, 90, 1};
        mix.attach(D::LayoutTable, good);
        const Samples back = mix.play(4000);
        BOOST_TEST(back.front() == 0);
        BOOST_TEST(largestStep(back) < 1e-3);
        BOOST_TEST(back.back() > 0.5);
    }
}

BOOST_AUTO_TEST_CASE(noise_on_the_position_keeps_the_sum_of_the_gains_at_one) {
    Mix mix;
    for (int m = 1; m <= 12; ++m) mix.probe(m);
    Samples wild = noise(20000, 3, -1e20f, 1e20f);
    wild[640] = kNaN;
    wild[1280] = kInfinity;
    mix.feed(D::Azimuth, wild).feed(D::Elevation, noise(20000, 4, -500, 500));
    BOOST_TEST(largestDifference(mix.play(20000), Samples(20000, 1)) < 1e-6);
}
