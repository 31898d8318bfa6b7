// What the players do to a group on request: DC, level, tuning and glides. And a note on any input.
#include <numeric>
#include <random>

#include "studio.hpp"
#include "wellenwerk/wavesets/note.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

BOOST_AUTO_TEST_SUITE(shaping)

using Continuous = wavesets::WavesetSynthContinuous;

/// Wavesets of 240 frames, whose mean is 0.99 times, and whose RMS without it is 0.707 times, `level`.
Samples humps(double level = 0.25) {
    return generate(4800, [=](int i) { return level * (0.99 - std::cos(kTwoPi * (i + 0.5) / 240)); });
}

double meanOf(const Samples& sound, int from, int to, int power = 1) {
    double sum = 0;
    for (int i = from; i < to; ++i) sum += std::pow(sound[i], power);
    return sum / (to - from);
}

double steepest(const Samples& sound) {
    double most = std::abs(sound[0]);
    for (std::size_t i = 1; i < sound.size(); ++i)
        most = std::max<double>(most, std::abs(sound[i] - sound[i - 1]));
    return most;
}

BOOST_AUTO_TEST_CASE(a_repeated_group_loses_its_dc_without_a_step_and_a_single_pass_is_untouched) {
    Studio studio;
    studio.fill(humps());
    const Samples plain = studio.voice(6000, {{Synth::Idx, 3}, {Synth::Repeat, 20}})[0];
    const Samples centred =
        studio.voice(6000, {{Synth::Idx, 3}, {Synth::Repeat, 20}, {Synth::RemoveDC, 1}})[0];
    BOOST_TEST(std::abs(meanOf(plain, 960, 4320) - 0.2475) < 1e-4);
    BOOST_TEST(std::abs(meanOf(centred, 960, 4320)) < 1e-4);
    BOOST_TEST(steepest(centred) < 0.01);
    BOOST_TEST(centred.back() == 0);
    BOOST_TEST(studio.voice(500, {{Synth::Idx, 3}, {Synth::RemoveDC, 1}})[0] ==
               studio.voice(500, {{Synth::Idx, 3}})[0]);
}

BOOST_AUTO_TEST_CASE(the_continuous_player_centres_a_group_however_it_comes_to_repeat) {
    for (const auto& [first, later] : {std::pair{1.0f, 1.0f}, {3.0f, 3.0f}, {1.0f, 1000.0f}}) {
        Studio studio;
        studio.fill(humps());
        Studio::Part& player = studio.add<Continuous>();
        player.set(Continuous::Idx, 3).set(Continuous::RemoveDC, 1).set(Continuous::Repeat, first);
        studio.run(128);
        player.set(Continuous::Repeat, later);
        studio.run(4800);
        BOOST_TEST(std::abs(meanOf(player.heard[0], 1200, 4800)) < 1e-4);
        BOOST_TEST(steepest(player.heard[0]) < 0.012);
    }
}

BOOST_AUTO_TEST_CASE(both_players_bring_a_group_to_the_level) {
    for (const double level : {0.001, 0.4}) {
        Studio studio;
        studio.fill(humps(level));
        const Samples voice = studio.voice(4800, {{Synth::Idx, 3},
                                                  {Synth::Repeat, 20},
                                                  {Synth::RemoveDC, 1},
                                                  {Synth::Level, 0.2f},
                                                  {Synth::Amp, 0.5f}})[0];
        BOOST_TEST(std::abs(std::sqrt(meanOf(voice, 960, 4320, 2)) - 0.1) < 1e-4);
        Studio::Part& player = studio.add<Continuous>();
        player.set(Continuous::Idx, 3).set(Continuous::Level, 0.2f);
        studio.run(2400);
        BOOST_TEST(std::abs(std::sqrt(meanOf(player.heard[0], 0, 2400, 2)) - 0.2) < 1e-4);
    }
}

BOOST_AUTO_TEST_CASE(a_high_tone_whose_periods_were_joined_is_tuned_and_glides) {
    Studio studio;
    studio.fill(generate(4800, [](int i) { return std::sin(kTwoPi * 7000 * i / 48000); }));
    // Two wavesets of four periods each, three times over, at a mean of 200 Hz.
    const Samples voice = studio.voice(6000, {{Synth::Idx, 9},
                                              {Synth::GroupSize, 2},
                                              {Synth::Repeat, 3},
                                              {Synth::Freq, 100},
                                              {Synth::Glide, 3}})[0];
    double worst = 0;
    for (int i = 0; i < 6000; ++i) {
        const double time = i / 48000.0;
        const double wanted = time < 0.12 ? std::sin(kTwoPi * 100 * (time + time * time / 0.12)) : 0;
        worst = std::max(worst, std::abs(voice[i] - wanted));
    }
    BOOST_TEST(worst < 0.05);
}

BOOST_AUTO_TEST_CASE(a_note_ends_and_stays_finite_whatever_it_is_given) {
    using wavesets::Note;
    std::minstd_rand random(1);
    Studio studio(makeStore(3000, 50));
    studio.fill(generate(20000, [&](int) { return static_cast<double>(random() % 2001) / 1000 - 1; }));
    const Storage storage =
        Storage::interleaved(studio.words.data(), static_cast<std::int64_t>(studio.words.size()), 1, 48000);
    constexpr std::array kValues{0.0f, 0.0f, 1.0f,  1.0f,   -1.0f, 2.0f,  3.0f,
                                 4.0f, 5.0f, 0.01f, 440.0f, 1e30f, -1e30f};
    int sounding = 0;
    for (int round = 0; round < 300; ++round) {
        std::array<std::byte, 4096> memory{};
        Arena arena(memory.data());
        Note note(2, 48000, arena);
        Note::Values values;
        for (float& value : values) value = kValues[random() % kValues.size()];
        values[Note::Sustain] = 0.01f;
        std::array<float, std::size_t{2} * kMaxFrames> outs{};
        Block block;
        block.frames = block.lead = kMaxFrames;
        block.storages = &storage;
        block.outs = outs.data();
        float sum = 0;
        for (int blocks = 0; blocks < 60 && !note.isDone(); ++blocks) {
            BOOST_REQUIRE(!note.process(block, values));
            for (const float sample : outs) sum += std::abs(sample);
            values[random() % 4] = blocks == 3 ? NAN : kValues[random() % kValues.size()];
        }
        BOOST_REQUIRE(note.isDone() && std::isfinite(sum));
        sounding += sum > 0 ? 1 : 0;
    }
    BOOST_TEST(sounding > 200);
}

BOOST_AUTO_TEST_SUITE_END()
