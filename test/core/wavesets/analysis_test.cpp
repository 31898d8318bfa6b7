#include "studio.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using wavesets::Feature;
namespace tt = boost::test_tools;

BOOST_AUTO_TEST_SUITE(waveset_analysis)

BOOST_AUTO_TEST_CASE(noise_is_cut_and_measured_by_the_definition) {
    const Samples sound = noise(4000, 1);
    const std::vector<int> starts = crossings(sound);
    Studio studio;
    studio.analysis.set(Analysis::MinWSLen, 0);
    studio.fill(sound);
    for (int frame = 0; frame < 4000; ++frame) {
        const auto complete = std::upper_bound(starts.begin(), starts.end(), frame) - starts.begin() - 1;
        BOOST_REQUIRE_EQUAL(studio.analysis.heard[1][frame], std::max<long>(complete, 0) - 1);
        BOOST_REQUIRE_EQUAL(studio.analysis.heard[0][frame], complete > 0 ? 0 : -1);
    }
    for (int i = 0; i < 300; ++i) {
        const Samples waveset = slice(sound, starts[i], starts[i + 1]);
        int peaks = 0;
        for (int n = starts[i]; n < starts[i + 1]; ++n)
            peaks += sound[n] > std::max(sound[n - 1], sound[n + 1]);
        BOOST_TEST(studio.feature(Feature::Rms, i) == rms(waveset), tt::tolerance(1e-5));
        BOOST_TEST(studio.feature(Feature::Peak, i) == peak(waveset));
        BOOST_TEST(studio.feature(Feature::Peaks, i) == peaks);
        BOOST_TEST(std::abs(studio.feature(Feature::Dur, i) * 48000 - static_cast<double>(waveset.size())) <
                   1);
    }
}

BOOST_AUTO_TEST_CASE(every_waveset_of_a_tone_has_its_pitch_within_a_cent) {
    for (const double hertz : {55.1, 440.0, 1234.5, 1999.0, 4321.0, 9876.5, 15013.0}) {
        for (const double overtones : {0.0, 0.3}) {
            if (overtones > 0 && hertz > 2000) continue;
            Studio studio;
            studio.fill(generate(12000, [&](int i) {
                const double phase = kTwoPi * hertz * i / 48000 + 4;
                return std::sin(phase) + overtones * (std::sin(2 * phase + 1) + std::cos(3 * phase) / 3);
            }));
            const double periods = std::ceil(0.0005 * hertz);
            for (int i = 1; i < 11; ++i) {
                BOOST_TEST(std::abs(1200 * std::log2(studio.feature(Feature::Dur, i) * hertz / periods)) < 1,
                           hertz);
                BOOST_TEST(std::abs(1200 * std::log2(studio.feature(Feature::Pitch, i) / hertz)) < 1);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_period_of_exactly_the_shortest_length_is_one_waveset) {
    Studio studio;
    studio.fill(sine(4800, 2000, 1, 5));
    BOOST_TEST(studio.last() == 198);
}

BOOST_AUTO_TEST_CASE(the_centroid_is_the_rms_of_the_frequencies) {
    Studio studio;
    studio.fill(generate(
        4800, [](int i) { return std::sin(kTwoPi * i / 160.3) + 0.5 * std::sin(kTwoPi * 3 * i / 160.3); }));
    BOOST_TEST(studio.feature(Feature::Centroid, 3) == 48000 / 160.3 * std::sqrt((1 + 9 * 0.25) / 1.25),
               tt::tolerance(0.002));
    BOOST_TEST(studio.feature(Feature::Peaks, 3) == 3);
}

BOOST_AUTO_TEST_CASE(a_group_is_measured_as_one_sound) {
    const Samples group = join({cycle(100, 0.2), cycle(200, 0.9), cycle(60, 0.5)});
    Studio studio;
    studio.fill(join({cycle(50, 0.1), cycle(50, 0.4), group, cycle(80, 0.66), {1}}));
    BOOST_TEST(studio.feature(Feature::Dur, 2, 3) == 360 / 48000.0, tt::tolerance(0.003));
    BOOST_TEST(studio.feature(Feature::Rms, 2, 3) == rms(group), tt::tolerance(1e-5));
    BOOST_TEST(studio.feature(Feature::Peak, 2, 3) == peak(group));
    BOOST_TEST(studio.feature(Feature::Peaks, 2, 3) == 3);
    BOOST_TEST(studio.feature(Feature::Pitch, 2, 3) == 400.0, tt::tolerance(0.003));
}

BOOST_AUTO_TEST_CASE(a_full_store_drops_its_oldest) {
    const Samples tone = join(std::vector<Samples>(400, cycle(100)));
    for (const auto& [frames, wavesets, kept] :
         {std::array{100000, 7, 7}, {1050, 5000, 9}, {1100, 5000, 10}}) {
        Studio studio(makeStore(frames, wavesets));
        studio.fill(tone);
        BOOST_TEST(studio.last() == 397);
        BOOST_TEST(studio.last() - studio.first() + 1 == kept);
    }
}

BOOST_AUTO_TEST_CASE(a_pause_drops_the_unfinished_waveset) {
    const Samples sound = join({cycle(50), cycle(60), cycle(70), cycle(80), cycle(90), cycle(100), {1}});
    Studio studio;
    studio.analysis.feed(Analysis::Active, generate(400, [](int i) { return i < 150 || i > 200; }));
    studio.fill(sound);
    BOOST_TEST(studio.last() == 2);
    const Samples expected = join({cycle(60), cycle(90), cycle(100), Samples(50)});
    BOOST_TEST(largestDifference(studio.voice(300, {{Synth::GroupSize, 9}})[0], expected) == 0);
}

BOOST_AUTO_TEST_CASE(a_reader_after_the_writer_is_exact_at_any_block_size) {
    const Samples sound = noise(9000, 2);
    const std::vector<int> starts = crossings(sound);
    for (const int blockSize : {1, 17, 64, 4096}) {
        Studio studio(makeStore(100000, 5));
        studio.time = UINT32_MAX - 5000;
        studio.analysis.set(Analysis::MinWSLen, 0).feed(Analysis::In, sound);
        auto& oldest = studio.add<GetFeature>();
        auto& newest = studio.add<GetFeature>();
        oldest.set(GetFeature::Which, 3).set(GetFeature::Idx, -1);
        newest.set(GetFeature::Which, 3).set(GetFeature::Idx, 100000);
        studio.run(9000, blockSize);
        for (int frame = 0; frame < 9000; ++frame) {
            for (const int end : {0, 1}) {
                const auto i = static_cast<int>(studio.analysis.heard[end][frame]);
                const double expected = i < 0 ? 0 : peak(slice(sound, starts[i], starts[i + 1]));
                BOOST_REQUIRE_EQUAL((end == 0 ? oldest : newest).heard[0][frame], expected);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_buffer_of_zeros_becomes_a_store_and_other_audio_is_left_alone) {
    for (const int size : {300, 1000, 48000, 3000000}) {
        Studio studio{Samples(size)};
        studio.analysis.set(Analysis::MinWSLen, 0);
        studio.fill(join({Samples(200), sine(200000, 6000, 1, 0.1), {1}}));
        BOOST_TEST(studio.last() - studio.first() + 1 == std::min(size / 100, 25000), size);
        BOOST_TEST(studio.analysis.messages.empty());
    }
    for (const int place : {0, 70000, 2999999}) {
        Samples audio(3000000);
        audio[place] = 1e-6f;
        Studio studio(audio);
        studio.fill(sine(1000, 440));
        BOOST_TEST((studio.words == audio));
        BOOST_TEST(studio.last() == -1);
        BOOST_REQUIRE_EQUAL(studio.analysis.messages.size(), 1);
        BOOST_TEST(studio.analysis.messages[0].find("holds other audio") == 0);
    }
}

BOOST_AUTO_TEST_CASE(a_damaged_store_starts_afresh_with_its_sizes) {
    for (const int damaged : {1, 9, 5000}) {
        Studio studio(makeStore(100000, 7));
        studio.analysis.feed(Analysis::In, join(std::vector<Samples>(100, cycle(64))));
        studio.run(640);
        std::copy_n(noise(damaged, 3).begin(), damaged, studio.words.begin());
        studio.run(64);
        BOOST_TEST(studio.last() == -1);
        studio.run(640);
        BOOST_TEST(studio.last() == 9);
        BOOST_TEST(studio.first() == 3);
    }
}

BOOST_AUTO_TEST_CASE(nonsense_anywhere_in_a_store_is_survived) {
    std::mt19937 random(4);
    for (int round = 0; round < 60; ++round) {
        Studio studio(makeStore(3000, 40));
        studio.analysis.feed(Analysis::In, sine(20000, 700));
        auto& synth = studio.add<Synth>();
        synth.feed(Synth::Trig, noise(20000, round, -9, 1)).feed(Synth::Idx, noise(20000, round + 1, 0, 200));
        synth.feed(Synth::Rate, noise(20000, 5, -9, 9)).set(Synth::GroupSize, 3).set(Synth::MaxDur, 0.01f);
        synth.set(Synth::BandLimited, round % 10 == 0 ? 1 : 0);
        auto& reader = studio.add<GetFeature>();
        studio.run(2000);
        for (std::size_t i = wavesets::Geometry::kHeaderWords; i + 8 < studio.words.size();
             i += 1 + random() % 5) {
            const std::uint32_t bits = random() >> (round % 3 * 10);
            std::memcpy(&studio.words[i], &bits, 4);
        }
        studio.run(6000);
        BOOST_TEST(std::isfinite(peak(synth.heard[0])));
        BOOST_TEST(reader.heard[0].back() == 1 / 700.0, tt::tolerance(1e-4));
    }
}

BOOST_AUTO_TEST_SUITE_END()
