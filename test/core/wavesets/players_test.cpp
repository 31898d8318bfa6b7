// The continuous player, and what both players can do with a voice.
#include <complex>

#include "studio.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using Continuous = wavesets::WavesetSynthContinuous;

namespace {

constexpr double kPeriod = 109.37;
Samples tone(int frames = 4000) { return sine(frames, 48000 / kPeriod, 1, 4); }
constexpr double kOwnStep = 1.01 * kTwoPi / kPeriod;

/// The amplitude of one frequency, through a Hann window.
double levelAt(const Samples& sound, double hertz) {
    std::complex<double> sum;
    const auto size = static_cast<double>(sound.size());
    for (int i = 0; i < static_cast<int>(sound.size()); ++i) {
        sum += std::polar(1 - std::cos(kTwoPi * i / size), kTwoPi * hertz * i / 48000) * double{sound[i]};
    }
    return 2 * std::abs(sum) / size;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(waveset_players)

BOOST_AUTO_TEST_CASE(groups_in_their_order_are_the_sound_itself) {
    const Samples sound = noise(3000, 1);
    const std::vector<int> starts = crossings(sound);
    Studio studio(makeStore(100000, 5000, 2), 2);
    studio.analysis.set(Analysis::MinWSLen, 0).feed(Analysis::In, noise(3000, 2), 1);
    studio.fill(sound);
    auto& player = studio.add<Continuous>({{Continuous::NumChannels, 2}});
    player.feed(Continuous::Idx, generate(2000, [&](int i) {
                    return std::upper_bound(starts.begin(), starts.end(), starts[0] + i) - starts.begin() - 1;
                }));
    studio.run(2000, 50);
    BOOST_TEST(largestDifference(player.heard[0], slice(sound, starts[0], starts[0] + 2000)) < 1e-6);
    BOOST_TEST(largestDifference(slice(player.heard[1], 1000, 2000),
                                 slice(noise(3000, 2), starts[0] + 1000, starts[0] + 2000)) < 1e-5);
}

BOOST_AUTO_TEST_CASE(the_newest_at_any_rate_is_the_transposed_tone_with_no_fraction_lost) {
    for (const float rate : {0.5f, 1.37f, -0.8f, 3.0f, 99.0f}) {
        for (const int blockSize : {1, 64, 500}) {
            Studio studio;
            studio.analysis.feed(Analysis::In, tone(12000));
            auto& player = studio.add<Continuous>();
            player.set(Continuous::Idx, 1e5f).set(Continuous::Rate, rate);
            studio.run(12000, blockSize);
            const Samples heard = slice(player.heard[0], crossings(tone())[1], 12000);
            const Samples ideal =
                sine(static_cast<int>(heard.size()), rate * 48000 / kPeriod, 1, std::asin(heard[0]));
            BOOST_TEST(largestDifference(heard, ideal) < 2e-3 * std::max(1.0f, rate), rate);
        }
    }
}

BOOST_AUTO_TEST_CASE(inputs_are_read_per_group_and_repeat_per_pass) {
    const Samples low = cycle(100);  // as steep as the other, so that crossings stay halfway
    const Samples high = cycle(40, 0.4);
    Studio studio;
    studio.fill(join({high, low, high, high, high}));
    auto& player = studio.add<Continuous>();
    player.feed(Continuous::Idx, {0, 2}).feed(Continuous::Amp, {1, -1});
    player.feed(Continuous::Repeat, generate(600, [](int i) { return i < 250 ? 1e6 : 1; }));
    studio.run(420);
    BOOST_TEST(largestDifference(slice(player.heard[0], 0, 300), join({low, low, low})) < 1e-3);
    BOOST_TEST(std::abs(player.heard[0][310] + 0.4) < 0.002);
    BOOST_TEST(std::abs(player.heard[0][370] - 0.4) < 0.002);
}

BOOST_AUTO_TEST_CASE(a_held_group_gives_way_to_the_writer) {
    Studio studio(makeStore(4000, 5000));
    studio.analysis.feed(Analysis::In, join({tone(2000), sine(30000, 100, 0.25)}));
    auto& player = studio.add<Continuous>();
    player.set(Continuous::Idx, 1e5f).set(Continuous::Repeat, 1e9f);
    studio.run(30000);
    BOOST_TEST(peak(slice(player.heard[0], 7000, 7500)) > 0.99);
    BOOST_TEST(std::abs(peak(slice(player.heard[0], 9000, 30000)) - 0.25) < 1e-3);
    BOOST_TEST(largestStep(player.heard[0]) < kOwnStep);
}

BOOST_AUTO_TEST_CASE(the_gate_fades_every_voice_out) {
    Studio studio;
    studio.fill(tone());
    const Samples gate = generate(6000, [](int i) { return i < 1001 || i > 4000; });
    auto& voices = studio.add<Synth>();
    voices.set(Synth::Repeat, 1e6f).feed(Synth::Gate, gate).feed(Synth::Trig, impulses(6000, {0, 219, 3000}));
    auto& player = studio.add<Continuous>();
    player.feed(Continuous::Gate, gate);
    auto& open = studio.add<Synth>();
    open.set(Synth::Repeat, 1e6f).feed(Synth::Trig, impulses(6000, {0, 219}));
    studio.run(6000);
    const auto faded = [&](int i) { return open.heard[0][i] * std::clamp((1961 - i) / 960.0, 0.0, 1.0); };
    BOOST_TEST(largestDifference(voices.heard[0], generate(6000, faded)) < 1e-5);
    BOOST_TEST(peak(slice(player.heard[0], 1961, 4001)) == 0);
    BOOST_TEST(peak(slice(player.heard[0], 4001, 4100)) > 0.99);
    BOOST_TEST(largestStep(player.heard[0]) < kOwnStep);
}

BOOST_AUTO_TEST_CASE(envelopes_follow_their_formulas) {
    const std::array<double (*)(double), 4> shapes{
        [](double x) { return std::pow(std::sin(kPi * x), 2); },
        [](double x) {
            return std::min({1.0, 10 * x, 10 - 10 * x});
        },
        [](double x) { return std::min(50 * x, std::pow((1 - x) / 0.98, 3)); },
        [](double x) { return std::min(50 - 50 * x, std::pow(x / 0.98, 3)); }};
    Studio studio;
    studio.fill(join(std::vector<Samples>(5, cycle(50))));
    const Samples plain = studio.voice(1000, {{Synth::Idx, 1}, {Synth::Repeat, 20}})[0];
    forEachIsa([&] {
        for (int shape = 0; shape < 4; ++shape) {
            const Samples heard =
                studio.voice(1000, {{Synth::Idx, 1}, {Synth::Repeat, 20}, {Synth::Shape, shape + 1}})[0];
            const auto shaped = [&](int i) { return plain[i] * shapes[shape](i / 1000.0); };
            BOOST_TEST(largestDifference(heard, generate(1000, shaped)) < 1e-5);
        }
    });
}

BOOST_AUTO_TEST_CASE(panning_keeps_the_power) {
    Studio studio;
    studio.fill(tone());
    const double full = peak(studio.voice(200, {})[0]);
    const double half = std::sqrt(0.5);
    const std::vector<std::pair<float, std::vector<double>>> cases{
        {-1, {1, 0}},
        {0, {half, half}},
        {0.5f, {std::cos(kPi * 3 / 8), std::sin(kPi * 3 / 8)}},
        {7, {0, 1}},
        {0, {1, 0, 0, 0}},
        {0.75f, {0, half, half, 0}},
        {-0.25f, {half, 0, 0, half}},
        {5, {0, 0, 1, 0}}};
    for (const auto& [pan, gains] : cases) {
        const auto heard =
            studio.voice(200, {{Synth::Pan, pan}, {Synth::Amp, 0.5f}}, static_cast<int>(gains.size()));
        for (std::size_t i = 0; i < gains.size(); ++i)
            BOOST_TEST(std::abs(peak(heard[i]) / full - gains[i] / 2) < 1e-6);
    }
}

BOOST_AUTO_TEST_CASE(stereo_keeps_its_image_and_its_steps_are_bridged) {
    const Samples left = tone();
    const Samples right = sine(4000, 100, 1, 0.3);
    const std::vector<int> starts = crossings(left);
    Studio studio(makeStore(100000, 5000, 2), 2);
    studio.analysis.feed(Analysis::In, right, 1);
    studio.fill(left);
    const auto heard = studio.voice(2000, {{Synth::Idx, 1}, {Synth::Repeat, 5}}, 2);
    const int length = starts[2] - starts[1];
    BOOST_TEST(largestDifference(slice(heard[0], 0, length), slice(left, starts[1], starts[2])) == 0);
    BOOST_TEST(largestDifference(slice(heard[1], 0, length), slice(right, starts[1], starts[2])) == 0);
    BOOST_TEST(std::abs(right[starts[1]] - right[starts[2]]) > 1);
    BOOST_TEST(largestStep(heard[1]) < 0.05);
    BOOST_TEST(heard[1].back() == 0);
    const auto balanced = studio.voice(2000, {{Synth::Idx, 1}, {Synth::Repeat, 5}, {Synth::Pan, 0.5f}}, 2);
    BOOST_TEST(peak(balanced[0]) == peak(heard[0]) / 2);
    BOOST_TEST(largestDifference(balanced[1], heard[1]) == 0);
}

BOOST_AUTO_TEST_CASE(band_limited_voices_do_not_alias) {
    // At rate ±3.5 the harmonic at 9.6 kHz folds down to 14.4 kHz.
    Studio studio;
    studio.fill(generate(4000, [](int i) {
        return std::sin(kTwoPi * (i + 0.5) / 100) + 0.03 * std::sin(kTwoPi * (i + 0.5) / 5);
    }));
    for (const float rate : {3.5f, -3.5f}) {
        const auto play = [&](float isOn) {
            return studio.voice(
                4800,
                {{Synth::Idx, 3}, {Synth::Rate, rate}, {Synth::Repeat, 999}, {Synth::BandLimited, isOn}})[0];
        };
        BOOST_TEST(levelAt(play(0), 14400) > 0.025);
        BOOST_TEST(decibels(levelAt(play(1), 14400) / 0.03) < -70);
        BOOST_TEST(std::abs(levelAt(play(1), 1680) - 1) < 1e-3);
    }
}

BOOST_AUTO_TEST_CASE(voices_past_the_limit_of_filtering_are_cubic) {
    // Voices that start 200 samples apart are in phase, so their aliases add up. 512 / 3.5 are filtered.
    Studio studio;
    studio.fill(generate(4000, [](int i) {
        return std::sin(kTwoPi * (i + 0.5) / 100) + 0.03 * std::sin(kTwoPi * (i + 0.5) / 5);
    }));
    const auto play = [&](int voices, float isOn) {
        auto& player = studio.add<Synth>();
        player.feed(Synth::Trig, generate(200 * voices, [](int i) { return i % 200 == 0; }));
        player.set(Synth::Idx, 3)
            .set(Synth::Rate, 3.5f)
            .set(Synth::Repeat, 1e6f)
            .set(Synth::BandLimited, isOn);
        studio.run(200 * voices + 2000);
        player.set(Synth::Gate, 0);
        return slice(player.heard[0], 200 * voices, 200 * voices + 2000);
    };
    const double alias = levelAt(play(1, 0), 14400);
    const Samples crowd = play(150, 1);
    BOOST_TEST(std::abs(levelAt(crowd, 14400) / alias - (150 - 146)) < 0.1);
    BOOST_TEST(std::abs(levelAt(crowd, 1680) - 150) < 0.2);
}

BOOST_AUTO_TEST_CASE(a_store_keeps_its_pitch_at_another_sample_rate) {
    Studio studio;
    studio.fill(tone());
    auto& player = studio.add<Continuous>({}, 96000);
    studio.run(9600);
    BOOST_TEST(levelAt(player.heard[0], 24000 / kPeriod) > 0.999);
}

BOOST_AUTO_TEST_SUITE_END()
