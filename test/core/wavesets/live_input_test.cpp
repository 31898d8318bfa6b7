// The analysis on real microphones, beside a second writer, and after weeks.
#include "studio.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using wavesets::Feature;
namespace tt = boost::test_tools;

namespace {

Samples plus(const Samples& a, const Samples& b) {
    return generate(static_cast<int>(a.size()), [&](int i) { return a[i] + b[i]; });
}

/// Every waveset but the first and the last is a period of this tone.
void checkPeriods(Studio& studio, double hertz, double tolerance) {
    BOOST_REQUIRE_GT(studio.last(), 10);
    for (int i = 1; i < static_cast<int>(studio.last()); ++i) {
        BOOST_TEST(studio.feature(Feature::Dur, i) == 1 / hertz, tt::tolerance(tolerance));
    }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(waveset_live_input)

BOOST_AUTO_TEST_CASE(the_gate_leaves_hiss_out_and_slow_waves_whole) {
    const Samples sound =
        plus(join({Samples(9600), sine(14400, 100, 0.3), Samples(48000)}), noise(72000, 1, -0.01, 0.01));
    Studio plain;
    plain.fill(sound);
    BOOST_TEST(plain.last() > 2000);
    Studio gated(makeStore(20000, 5000));
    gated.analysis.set(Analysis::NoiseGate, 0.02f);
    gated.fill(sound);
    BOOST_TEST(gated.first() == 0);
    BOOST_TEST(gated.last() == 29);
    checkPeriods(gated, 100, 0.015);
}

BOOST_AUTO_TEST_CASE(the_low_pass_cuts_once_per_period_and_filters_nothing) {
    const Samples sound = plus(sine(9600, 200, 0.5), sine(9600, 5000, 0.4, 1));
    Studio studio;
    studio.analysis.set(Analysis::LowPass, 300);
    studio.fill(sound);
    checkPeriods(studio, 200, 1e-4);
    const Samples heard = studio.voice(240, {{Synth::Idx, 5}})[0];
    const auto found = std::search(sound.begin(), sound.end(), heard.begin(), heard.end());
    BOOST_REQUIRE(found != sound.end());
    BOOST_TEST((found[-1] <= 0 && found[0] > 0));
}

BOOST_AUTO_TEST_CASE(the_high_pass_frees_a_tone_from_dc) {
    Studio studio(makeStore(100000, 20));
    studio.analysis.set(Analysis::HighPass, 20);
    studio.fill(plus(sine(24000, 400, 0.1), Samples(24000, 0.5f)));
    BOOST_TEST(studio.feature(Feature::Pitch, studio.last()) == 400.0, tt::tolerance(1e-4));
    BOOST_TEST(studio.feature(Feature::Peak, studio.last()) == 0.1, tt::tolerance(0.01));
}

BOOST_AUTO_TEST_CASE(a_waveset_that_is_too_long_is_dropped) {
    const Samples notes = join(std::vector<Samples>(6, cycle(100)));
    for (const float level : {0.0f, -0.5f}) {
        for (const float longest : {0.0f, 0.01f}) {
            Studio studio(makeStore(2000, 5000));
            studio.analysis.set(Analysis::MaxWSLen, longest);
            studio.fill(join({notes, Samples(30000, level), notes}));
            BOOST_TEST(studio.analysis.heard[0][30000] == (longest > 0 ? 0 : -1));
            BOOST_TEST(studio.last() == 8);
            const Samples heard = studio.voice(500, {{Synth::Idx, 6}, {Synth::GroupSize, 5}})[0];
            BOOST_TEST(largestDifference(heard, slice(notes, 0, 500)) == 0);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_gate_keeps_a_store_through_any_silence) {
    constexpr int kFrames = 96000;
    for (const float offset : {0.0f, 1e-20f, 0.3f, -0.3f, 0.0015f}) {
        for (const float hiss : {0.0f, 0.0004f}) {
            Studio studio(makeStore(24000, 500));
            studio.analysis.set(Analysis::NoiseGate, 0.001f);
            const Samples rest = generate(
                kFrames, [&, random = noise(kFrames, 1, -1, 1)](int i) { return offset + hiss * random[i]; });
            studio.fill(join({sine(9600, 200, 0.5), rest}));
            BOOST_TEST(studio.first() == 0, offset << " with hiss of " << hiss);
            checkPeriods(studio, 200, 1e-3);
            BOOST_TEST(studio.last() < 41);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_gate_takes_no_slow_wave_for_silence) {
    Studio studio(makeStore(200000, 500));
    studio.analysis.set(Analysis::NoiseGate, 0.001f);
    studio.fill(sine(150000, 1, 0.5, -0.1));
    BOOST_TEST(studio.last() == 2);
    BOOST_TEST(studio.feature(Feature::Dur, 1) == 1.0, tt::tolerance(1e-3));
}

BOOST_AUTO_TEST_CASE(any_channel_or_their_mean_can_cut) {
    for (const auto& [channel, hertz] : {std::pair{0, 600.0}, {1, 200.0}, {9, 200.0}, {-1, 200.0}}) {
        Studio studio(makeStore(100000, 5000, 2), 2);
        studio.analysis.set(Analysis::CutChannel, channel).feed(Analysis::In, sine(4800, 200), 1);
        studio.fill(sine(4800, 600, 0.2));
        checkPeriods(studio, hertz, 1e-3);
    }
}

BOOST_AUTO_TEST_CASE(the_newer_writer_takes_over_and_the_older_resumes) {
    for (const int blockSize : {16, 64, 256}) {
        for (const bool isNewerFirst : {false, true}) {
            Studio studio;
            auto& second = studio.add<Analysis>();
            Studio::Part& older = isNewerFirst ? second : studio.analysis;
            Studio::Part& newer = isNewerFirst ? studio.analysis : second;
            older.feed(Analysis::In, sine(30000, 300));
            newer.feed(Analysis::In, sine(30000, 500));
            std::vector<float> lasts;
            for (const bool isNewerRunning : {false, true, false}) {
                newer.isRunning = isNewerRunning;
                studio.run(5120, blockSize);
                lasts.push_back(older.heard[1].back());
            }
            BOOST_TEST(lasts[1] - lasts[0] > 48);
            BOOST_TEST(lasts[2] - lasts[1] > 27);
            int changes = 0;
            double before = 300;
            for (int i = 0; i <= static_cast<int>(lasts[2]); ++i) {
                const double hertz = std::round(studio.feature(Feature::Pitch, i));
                BOOST_TEST((hertz == 300 || hertz == 500));
                BOOST_TEST(studio.feature(Feature::Rms, i) == std::sqrt(0.5), tt::tolerance(0.01));
                changes += hertz != std::exchange(before, hertz) ? 1 : 0;
            }
            BOOST_TEST(changes == 2);
        }
    }
}

BOOST_AUTO_TEST_CASE(indices_are_read_on_a_circle) {
    constexpr std::uint64_t kCircle = wavesets::kIndexCircle;
    const wavesets::Range living{5 * kCircle - 3, 10};
    BOOST_TEST(living.indexOf(living.first) == kCircle - 3);
    BOOST_TEST(living.indexOf(living.last()) == kCircle + 6);
    for (const auto& [index, offset] : {std::pair{2.0f, 5},
                                        {kCircle + 2.0f, 5},
                                        {-1.5f, 1},
                                        {7.0f, 9},
                                        {-4.0f, 0},
                                        {kCircle / 2.0f - 9, 9},
                                        {kCircle / 2.0f + 9, 0}}) {
        BOOST_TEST(living.find(index) == living.first + offset);
    }
}

BOOST_AUTO_TEST_CASE(nothing_changes_past_2_to_the_24_wavesets_and_2_to_the_32_samples) {
    // Waveset n is 0.25 + n % 1024 / 1024, -0.5, 0. The frames and the host's time start close to their
    // limit.
    constexpr int kRound = 3 * 1024;
    constexpr std::int64_t kRounds = (1 << 24) / 1024 + 8;
    constexpr std::uint64_t kStart = (std::uint64_t{1} << 32) - kRounds * kRound / 2;
    const auto levelOf = [](std::int64_t n) { return 0.25f + static_cast<float>(n % 1024) / 1024; };
    const Samples round = generate(kRound, [&](int i) {
        return std::array{0.0f, levelOf(i / 3), -0.5f}[i % 3];
    });

    Samples words = makeStore(100000, 3000);
    wavesets::Store store(words.data(), static_cast<std::int64_t>(words.size()));
    store.header.end = store.header.head = kStart;
    store.commit();
    Player analysis(blueprintOf<Analysis>);
    analysis.attach(Analysis::WsData, words).set(Analysis::MinWSLen, 0).time =
        static_cast<std::uint32_t>(kStart);
    Player synth(blueprintOf<Synth>);
    synth.attach(Synth::WsData, words).set(Synth::GroupSize, 2);
    for (std::int64_t done = 1; done <= kRounds; ++done) {
        const std::vector<Samples> range = analysis.feed(Analysis::In, round).render(kRound);
        const std::int64_t newest = done * 1024 - 2;
        const std::int64_t oldest = std::max<std::int64_t>(0, newest - 2999);
        BOOST_REQUIRE_EQUAL(range[0].back(), oldest % (1 << 23));
        BOOST_REQUIRE_EQUAL(range[1].back(), oldest % (1 << 23) + newest - oldest);
        synth.time = analysis.time;
        const Samples heard =
            synth.set(Synth::Idx, range[1].back() - 7).feed(Synth::Trig, {1, 0}).render(7)[0];
        BOOST_REQUIRE((heard == Samples{levelOf(newest - 8), -0.5f, 0, levelOf(newest - 7), -0.5f, 0, 0}));
    }
    store = wavesets::Store(words.data(), static_cast<std::int64_t>(words.size()));
    BOOST_TEST(store.header.next > 1U << 24);
    BOOST_TEST(store.header.head > std::uint64_t{1} << 32);
}

BOOST_AUTO_TEST_SUITE_END()
