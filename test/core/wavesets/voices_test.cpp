#include "studio.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

/// A store of a sine whose period is no whole number of frames.
constexpr double kPeriod = 109.37;
Samples tone(int frames = 4000) { return sine(frames, 48000 / kPeriod, 1, 4); }

int lengthOf(const Samples& sound) {
    return static_cast<int>(sound.rend() -
                            std::find_if(sound.rbegin(), sound.rend(), [](float x) { return x != 0; }));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(waveset_voices)

BOOST_AUTO_TEST_CASE(rate_one_is_the_stored_audio_in_either_direction) {
    const Samples sound = noise(30000, 1);
    const std::vector<int> starts = crossings(sound);
    forEachIsa([&] {
        Studio studio(makeStore(2000, 5000));  // the ring has turned
        studio.analysis.set(Analysis::MinWSLen, 0);
        studio.fill(sound);
        const auto first = static_cast<int>(studio.first());
        const auto last = static_cast<int>(studio.last());
        // The index, the size, and the first waveset that this gives.
        for (const auto& [index, size, from] : {std::array{first + 9, 1, first + 9},
                                                {first + 9, 4, first + 7},
                                                {first + 9, 5, first + 7},
                                                {first - 3, 6, first},
                                                {last, 40, last - 39},
                                                {last + 99, 1, last},
                                                {0, 999, first}}) {
            Samples expected = slice(sound, starts[from], starts[std::min(from + size, last + 1)]);
            for (const float rate : {1, -1}) {
                const Samples heard = studio.voice(
                    2100, {{Synth::Idx, index + 0.9f}, {Synth::GroupSize, size}, {Synth::Rate, rate}})[0];
                BOOST_TEST(largestDifference(heard, join({expected, Samples(2100 - expected.size())})) == 0);
                std::reverse(expected.begin(), expected.end());
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(a_repeated_waveset_is_the_tone_at_any_rate) {
    forEachIsa([&] {
        Studio studio;
        studio.fill(tone());
        for (const float rate : {0.01f, 0.37f, 1.0f, 1.9f, 13.7f, 100.0f, -0.01f, -0.6f, -1.0f, -41.3f}) {
            const int repeat = static_cast<int>(std::abs(rate) * 60) + 2;
            const Samples heard =
                studio.voice(24000, {{Synth::Idx, 3}, {Synth::Rate, rate}, {Synth::Repeat, repeat}})[0];
            const int length = lengthOf(heard);
            BOOST_TEST(std::abs(length - repeat * kPeriod / std::abs(rate)) <= 1.01, rate);
            BOOST_TEST(std::abs(heard[0]) <= kTwoPi / kPeriod * std::min(1.0f, std::abs(rate)));
            const Samples ideal = sine(length, rate * 48000 / kPeriod, 1, std::asin(heard[0]));
            BOOST_TEST(largestDifference(slice(heard, 0, length), ideal) < 2e-3, rate);
        }
    });
}

BOOST_AUTO_TEST_CASE(a_rate_of_zero_plays_at_the_slowest) {
    Studio studio;
    studio.fill(tone());
    BOOST_TEST(std::abs(lengthOf(studio.voice(12000, {{Synth::Rate, 0}})[0]) - kPeriod * 100) < 2);
}

BOOST_AUTO_TEST_CASE(a_voice_can_start_on_the_sample_that_completes_its_waveset) {
    const Samples sound = tone();
    const std::vector<int> starts = crossings(sound);
    for (const int blockSize : {1, 64, 1000}) {
        Studio studio;
        studio.analysis.feed(Analysis::In, sound);
        auto& synth = studio.add<Synth>();
        synth.set(Synth::Idx, 1000).feed(Synth::Trig, impulses(4000, {starts[0], starts[3], starts[9] - 1}));
        studio.run(2000, blockSize);
        Samples expected(2000);
        std::copy(&sound[starts[2]], &sound[starts[3]], &expected[starts[3]]);
        std::copy(&sound[starts[7]], &sound[starts[8]], &expected[starts[9] - 1]);
        BOOST_TEST(largestDifference(synth.heard[0], expected) == 0);
    }
}

BOOST_AUTO_TEST_CASE(voices_add_up_whatever_the_block_size_and_instruction_set) {
    const Samples triggers = noise(6000, 1, -20, 1);
    const Samples indices = noise(6000, 2, 0, 30);
    const Samples rates = noise(6000, 3, -4, 4);
    Studio studio;
    studio.fill(noise(3000, 4));
    Samples expected(6000);
    for (const int frame : crossings(triggers)) {
        const Samples one =
            studio.voice(6000 - frame,
                         {{Synth::Idx, indices[frame]}, {Synth::Rate, rates[frame]}, {Synth::Repeat, 20}})[0];
        for (int i = frame; i < 6000; ++i) expected[i] += one[i - frame];
    }
    forEachIsa([&] {
        for (const int blockSize : {1, 13, 64, 4096}) {
            Player synth(blueprintOf<Synth>);
            synth.time = studio.time;
            synth.attach(Synth::WsData, studio.words).set(Synth::Repeat, 20);
            synth.feed(Synth::Trig, triggers).feed(Synth::Idx, indices).feed(Synth::Rate, rates);
            BOOST_TEST(largestDifference(synth.render(6000, blockSize)[0], expected) < 5e-5);
        }
    });
}

BOOST_AUTO_TEST_CASE(past_the_limit_the_oldest_fades_out) {
    // Voices start in phase, and only the first is loud, so the level tells who sounds.
    for (const int limit : {1, 512, 700}) {
        Studio studio;
        studio.fill(join(std::vector<Samples>(4, cycle(40))));
        auto& synth = studio.add<Synth>(limit == 512 ? Fixeds{} : Fixeds{{Synth::MaxVoices, limit}});
        std::vector<int> starts(limit);
        for (int i = 0; i < limit; ++i) starts[i] = 40 * i;
        const int extra = 40 * limit + 400;
        starts.push_back(extra);
        synth.set(Synth::Idx, 1).set(Synth::Repeat, 1e6f).feed(Synth::Trig, impulses(extra + 1000, starts));
        synth.feed(Synth::Amp, {1, 0.001f});
        studio.run(extra + 1000);
        const double crest = peak(cycle(40));
        const auto levelAt = [&](int frame) {
            return peak(slice(synth.heard[0], frame, frame + 20)) / crest;
        };
        BOOST_TEST(std::abs(levelAt(extra - 40) - (1 + 0.001 * (limit - 1))) < 1e-3);
        BOOST_TEST(std::abs(levelAt(extra + 120) - (1 - 130 / 240.0 + 0.001 * limit)) < 0.01);
        BOOST_TEST(std::abs(levelAt(extra + 240) - 0.001 * limit) < 1e-4);
    }
}

BOOST_AUTO_TEST_CASE(no_note_sticks) {
    Studio studio;
    studio.fill(tone());
    const Samples limited = studio.voice(9600, {{Synth::Repeat, 1e30f}, {Synth::MaxDur, 0.1f}})[0];
    BOOST_TEST(lengthOf(limited) == 4800);
    BOOST_TEST(largestStep(limited) < 1.01 * kTwoPi / kPeriod);
    for (const int id :
         {Synth::Idx, Synth::Rate, Synth::GroupSize, Synth::Repeat, Synth::Amp, Synth::MaxDur}) {
        for (const float value : {kNaN, kInfinity, -kInfinity})
            BOOST_TEST(peak(studio.voice(200, {{id, value}})[0]) == 0);
    }
}

BOOST_AUTO_TEST_CASE(a_voice_fades_before_its_audio_is_overwritten) {
    for (const int blockSize : {64, 4096}) {
        for (const float rate : {0.5f, -1.0f}) {
            Studio studio(makeStore(4000, 5000));
            studio.analysis.feed(Analysis::In, join({tone(2000), noise(20000, 1, -50, 50)}));
            auto& synth = studio.add<Synth>();
            synth.set(Synth::Idx, 2).set(Synth::Rate, rate).set(Synth::Repeat, 1e6f);
            synth.feed(Synth::Trig, impulses(22000, {1000}));
            studio.run(22000, blockSize);
            BOOST_TEST(std::abs(lengthOf(synth.heard[0]) - (4000 + 4096 + 260)) < 100);
            BOOST_TEST(largestStep(synth.heard[0]) < 1.01 * kTwoPi / kPeriod);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_voice_that_keeps_ahead_of_the_writer_plays_to_its_end) {
    const Samples sound = tone(90000);
    Studio studio(makeStore(30000, 5000));
    studio.analysis.feed(Analysis::In, sound);
    auto& synth = studio.add<Synth>();
    synth.set(Synth::GroupSize, 1e6f).feed(Synth::Trig, impulses(90000, {50000}));
    studio.run(90000);
    const std::vector<int> starts = crossings(sound);
    const Samples expected = slice(sound, starts[static_cast<int>(studio.analysis.heard[0][50000])],
                                   starts[static_cast<int>(studio.analysis.heard[1][50000]) + 1]);
    BOOST_TEST(largestDifference(slice(synth.heard[0], 50000, lengthOf(synth.heard[0])), expected) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
