#include <boost/test/unit_test.hpp>

#include "signals.hpp"
#include "wellenwerk/turntable/processors.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using Timecode = turntable::TimecodeRate;

namespace {

/// A worn record on a poor rig: the right channel is 6 dB down and 10 degrees off, the level carries a code,
/// and there are an offset, hum and noise. As with a real cartridge, the level follows the speed.
std::vector<Samples> read(const Samples& speeds, float carrier = 1000, double rate = 48000, double hum = 0.03,
                          float hissLevel = 0.01f) {
    const int frames = static_cast<int>(speeds.size());
    Player reader(blueprintOf<Timecode>, {}, rate);
    const Samples bits = noise(1024, 7);
    for (const int channel : {0, 1}) {
        const Samples hiss = noise(frames, channel, -hissLevel, hissLevel);
        double cycles = 0;
        reader.feed(channel, generate(frames, [&](int i) {
                        cycles += speeds[i] * carrier / rate;
                        const double level = bits[std::lround(cycles) & 1023] > 0 ? 0.5 : 0.4;
                        const double tone = channel == 0 ? std::cos(kTwoPi * cycles)
                                                         : 0.5 * std::sin(kTwoPi * cycles + 0.175);
                        return level * speeds[i] * tone + hum * std::sin(kTwoPi * 50 * i / rate) + hiss[i] +
                               0.01;
                    }));
    }
    return reader.set(Timecode::Carrier, carrier).render(frames);
}

}  // namespace

BOOST_AUTO_TEST_CASE(timecode_gives_a_steady_speed_within_a_thousandth_in_every_sample) {
    for (const auto& [carrier, rate] : {std::pair{1000.0f, 48000}, {1300.0f, 96000}, {2000.0f, 44100}}) {
        for (const float speed : {1.0f, -1.0f, 0.92f, 1.35f, 0.5f, -3.0f}) {
            BOOST_TEST_INFO_SCOPE(carrier << " Hz at speed " << speed);
            const auto outs = read(Samples(rate, speed), carrier, rate);
            const double error = largestDifference(slice(outs[1], rate / 2, rate), Samples(rate / 2, speed));
            BOOST_TEST(error < 0.001 * std::abs(speed));
            BOOST_TEST(rms(slice(outs[0], rate / 20, rate)) == 1);
        }
    }
}

BOOST_AUTO_TEST_CASE(timecode_holds_a_thousandth_under_loud_hum_and_noise) {
    const auto outs = read(Samples(96000, 1), 1000, 48000, 0.1, 0.06f);
    BOOST_TEST(largestDifference(slice(outs[1], 24000, 96000), Samples(72000, 1)) < 0.001);
}

BOOST_AUTO_TEST_CASE(timecode_follows_a_scratch_within_ten_milliseconds) {
    const Samples speeds = sine(96000, 3, 2.5);
    const auto outs = read(speeds, 1000, 48000, 0.003);
    BOOST_TEST(rms(slice(outs[0], 2400, 96000)) == 1);
    const double steepest = 2.5 * kTwoPi * 3;
    BOOST_TEST(largestDifference(slice(outs[1], 4800, 96000), slice(speeds, 4800, 96000)) < 0.01 * steepest);
    double drift = 0;
    for (int i = 20000; i < 84000; ++i) drift += outs[1][i] / 48000;
    // The tone vanishes where a stroke turns. Each of the eight turns may lose a quarter of a cycle.
    BOOST_TEST(std::abs(drift) < 8 * 0.25 / 1000);
}

BOOST_AUTO_TEST_CASE(hum_and_noise_alone_are_a_lifted_needle) {
    for (const double hum : {0.0, 0.003, 0.007, 0.01, 0.015, 0.03}) {
        BOOST_TEST_INFO_SCOPE("hum " << hum);
        const auto outs =
            read(generate(96000, [](int i) { return i >= 24000 && i < 48000; }), 1000, 48000, hum);
        BOOST_TEST(peak(slice(outs[0], 0, 24000)) == 0);
        BOOST_TEST(rms(slice(outs[0], 25000, 48000)) == 1);
        BOOST_TEST(peak(slice(outs[0], 55200, 96000)) + peak(slice(outs[1], 55200, 96000)) == 0);
    }
}
