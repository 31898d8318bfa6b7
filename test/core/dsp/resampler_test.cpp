#include "wellenwerk/dsp/resampler.hpp"

#include <boost/test/unit_test.hpp>

#include "signals.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using dsp::Resampler;

namespace {

/// An endless tone as a cosine and a sine, so that each frame shows its own level and phase.
struct Phasor {
    double cyclesPerFrame;
    void read(int channel, std::int64_t first, int count, float* to) const {
        for (int i = 0; i < count; ++i) {
            const double phase = kTwoPi * cyclesPerFrame * static_cast<double>(first + i);
            to[i] = static_cast<float>(channel == 0 ? std::cos(phase) : std::sin(phase));
        }
    }
};

/// Noise that repeats, and starts elsewhere in each channel.
struct Hiss {
    Samples samples = noise(4096, 1);
    float at(int channel, std::int64_t frame) const { return samples[(frame + 1000 * channel) & 4095]; }
    void read(int channel, std::int64_t first, int count, float* to) const {
        for (int i = 0; i < count; ++i) to[i] = at(channel, first + i);
    }
};

/// The filter, tap by tap. Its reach at a stretch of 1 is 21 frames for 48 kHz.
double plainSinc(const Hiss& source, int channel, double position, double step, double outputReach = 21,
                 double sourceReach = 21) {
    const double stretch = std::clamp(std::abs(step), 1.0, 16.0);
    const double reach = std::max(sourceReach, outputReach * stretch);
    double sum = 0;
    for (auto frame = std::llround(std::ceil(position - reach)); frame < position + reach; ++frame) {
        const double x = static_cast<double>(frame) - position;
        const double u = 1 - x * x / (reach * reach);
        const double window =
            std::pow(0.144894969 + u * (0.538951902 + u * (0.209728788 + u * 0.106424341)), 4);
        sum += source.at(channel, frame) * window *
               (x == 0 ? 1 / stretch : std::sin(kPi * x / stretch) / (kPi * x));
    }
    return sum;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(resampler)

BOOST_AUTO_TEST_CASE(every_instruction_set_gives_the_plain_sum) {
    const Hiss source;
    forEachIsa([&] {
        for (const float fastest : {1.0f, 4.0f, 40.0f, 3000.0f}) {
            for (const int count : {1, 7, 64}) {
                const Samples speeds = noise(count, count, -fastest, fastest);
                const std::vector<double> steps(speeds.begin(), speeds.end());
                std::vector<double> positions{count == 7 ? -20.0 : 0x1p33 + 0.25};
                for (const double step : steps) positions.push_back(positions.back() + step);
                Samples out(std::size_t{3} * 64);
                Resampler(48000, 48000)
                    .read(source, 3, positions.data(), steps.data(), count, out.data(), 64);
                for (int c = 0; c < 3; ++c) {
                    const auto sum = [&](int i) { return plainSinc(source, c, positions[i], steps[i]); };
                    BOOST_TEST(largestDifference(slice(out, c * 64, c * 64 + count), generate(count, sum)) <
                               1e-5);
                }
            }
        }
    });
}

// A click would be a difference between two ways to the same sample, so each is held to the plain sum: on
// both sides of every rung of the ladders, past their top, and with the speed steady or moving.
BOOST_AUTO_TEST_CASE(every_way_to_a_sample_gives_the_plain_sum) {
    const Hiss source;
    const auto reachAt = [](double rate) { return 1.75 / (0.5 - 20000 / rate); };
    const std::vector<std::pair<double, double>> pairs{
        {48000, 48000}, {44100, 44100}, {44100, 48000}, {48000, 44100}, {46000, 46000}};
    constexpr int kCount = 21;
    for (const auto& [sourceRate, outputRate] : pairs) {
        double worst = 0;
        for (int edge = 62; edge <= 260; ++edge) {
            for (const double swing : {0.0, 1e-6, 0.02}) {
                const Samples places = noise(kCount, edge, 0, 40);
                std::vector<double> positions(places.begin(), places.end());
                for (int i = 0; i < 7; ++i) positions[i] = 3 + i / 6.0;  // the edges of phases
                positions[7] = 5 - 1e-12;                                // a fraction that rounds to 1
                std::vector<double> steps(kCount);
                for (int i = 0; i < kCount; ++i) steps[i] = edge / 64.0 + swing * (i % 5 - 2);
                Samples expected;
                for (int i = 0; i < 3 * kCount; ++i) {
                    expected.push_back(static_cast<float>(plainSinc(source, i / kCount, positions[i % kCount],
                                                                    steps[i % kCount], reachAt(outputRate),
                                                                    reachAt(sourceRate))));
                }
                const Resampler resampler(sourceRate, outputRate);
                forEachIsa([&] {
                    Samples out(expected.size());
                    resampler.read(source, 3, positions.data(), steps.data(), kCount, out.data(), kCount);
                    worst = std::max<double>(worst, largestDifference(out, expected));
                });
            }
        }
        BOOST_TEST_MESSAGE(sourceRate << " to " << outputRate << ": " << worst);
        BOOST_TEST(worst < 1e-5);
    }
}

BOOST_AUTO_TEST_CASE(tones_pass_unchanged_or_vanish_at_every_speed) {
    const Samples offsets = noise(64, 2, 0, 40);
    const std::vector<double> positions(offsets.begin(), offsets.end());
    std::vector<double> rates{0.01, 0.999, 1.0001, 1.001, 1.01};
    for (int i = 1; i <= 80; ++i) rates.push_back(i * (i % 2 == 0 ? 0.05 : -0.05));
    const std::vector<std::pair<double, double>> pairs{
        {48000, 48000}, {44100, 48000}, {96000, 48000}, {44100, 44100}};
    forEachIsa([&] {
        for (const auto& [sourceRate, outputRate] : pairs) {
            double worst = 0;
            for (const double rate : rates) {
                const std::vector<double> steps(64, rate * sourceRate / outputRate);
                // Between these two, neither the tone nor its alias lies under 20 kHz.
                const double lastPassed = 20000 / std::abs(rate);
                const double firstStopped = (outputRate - 20000) / std::abs(rate);
                std::vector<double> tones{lastPassed, firstStopped};
                for (int i = 0; i <= 40; ++i) tones.push_back(i * 500);
                for (const double hertz : tones) {
                    if (hertz > 20000 || (hertz > lastPassed && hertz < firstStopped)) continue;
                    Samples out(128);
                    Resampler(sourceRate, outputRate)
                        .read(Phasor{hertz / sourceRate}, 2, positions.data(), steps.data(), 64, out.data(),
                              64);
                    const double level = hertz <= lastPassed ? 1 : 0;
                    worst = std::max(worst, rms(generate(64, [&, perFrame = hertz / sourceRate](int i) {
                                         const double phase = kTwoPi * perFrame * positions[i];
                                         return std::hypot(out[i] - level * std::cos(phase),
                                                           out[64 + i] - level * std::sin(phase));
                                     })));
                }
            }
            BOOST_TEST_MESSAGE(sourceRate << " to " << outputRate << ": " << decibels(worst) << " dB");
            BOOST_TEST(decibels(worst) < -100);
        }
    });
}

BOOST_AUTO_TEST_CASE(whole_positions_at_slow_speeds_are_copies) {
    const Hiss source;
    const std::vector<double> positions{-3, 5, 5.5, 4000, 0x1p40};
    const std::vector<double> steps{1, -1, 1, 0, 0.5};
    forEachIsa([&] {
        Samples out(5);
        Resampler(44100, 44100).read(source, 1, positions.data(), steps.data(), 5, out.data(), 0);
        for (const int i : {0, 1, 3, 4}) BOOST_TEST(out[i] == source.at(0, std::llround(positions[i])));
    });
}

BOOST_AUTO_TEST_SUITE_END()
