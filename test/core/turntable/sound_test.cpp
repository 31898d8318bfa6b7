#include <cstdlib>
#include <memory>
#include <numeric>

#include "deck.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

/// What a tone becomes on a record that moves at `rates`.
Samples idealTone(double hertz, const Samples& rates) {
    double seconds = 0;
    return generate(static_cast<int>(rates.size()), [&](int i) {
        const double sample = std::sin(kTwoPi * hertz * seconds);
        seconds += rates[i] / 48000.0;
        return sample;
    });
}

/// Swings between two rates, starting at the first.
Samples swing(int frames, double from, double to, double hertz) {
    return generate(
        frames, [=](int i) { return from + (to - from) * (1 - std::cos(kTwoPi * hertz * i / 48000)) / 2; });
}

/// The part under 19 kHz of a sound at 48 kHz; from 20 kHz up it is 130 dB down.
Samples audiblePart(const Samples& sound) {
    constexpr int kHalf = 240;
    std::vector<double> taps;
    for (int k = -kHalf; k <= kHalf; ++k) {
        const double a = kPi * k / kHalf;
        const double window =
            0.355768 + 0.487396 * std::cos(a) + 0.144232 * std::cos(2 * a) + 0.012604 * std::cos(3 * a);
        taps.push_back(window * (k == 0 ? 39.0 / 48 : std::sin(kPi * k * 39 / 48) / (kPi * k)));
    }
    return generate(static_cast<int>(sound.size() - taps.size()), [&](int i) {
        return std::inner_product(taps.begin(), taps.end(), sound.begin() + i, 0.0);
    });
}

double belowTone(const Samples& error) { return decibels(rms(error) * std::sqrt(2)); }

Samples minus(const Samples& a, const Samples& b) {
    return generate(static_cast<int>(a.size()), [&](int i) { return a[i] - b[i]; });
}

}  // namespace

BOOST_AUTO_TEST_SUITE(deck_sound)

BOOST_AUTO_TEST_CASE(rate_one_is_the_buffer_from_the_first_sample) {
    forEachIsa([] {
        for (const int channels : {1, 2, 5}) {
            for (const int direction : {1, -1}) {
                Samples record = noise(1000 * channels, 3);
                Player deck(blueprintOf<Deck>, {{Deck::NumChannels, channels}});
                deck.attach(Deck::Bufnum, record, channels)
                    .set(Deck::StartPos, 0.01f)
                    .set(Deck::Rate, direction);
                const auto out = deck.render(2500);
                for (int c = 0; c < channels; ++c) {
                    const auto frame = [&](int i) {
                        return record[(3480 + direction * i) % 1000 * channels + c];
                    };
                    BOOST_TEST(largestDifference(out[c], generate(2500, frame)) == 0);
                }
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(steady_tones_are_clean_and_flat_across_the_loop_point) {
    for (const int soundRate : {48000, 44100}) {
        double worst = -200;
        for (int hertz = 1000; hertz <= 20000; hertz += 1000) {
            const Samples record = sine(soundRate / 100, hertz, 1, 0, soundRate);
            for (int twentieths = -80; twentieths <= 80; ++twentieths) {
                const float rate = static_cast<float>(twentieths) / 20 * 0.9993f + 0.0011f;
                const double heard = std::abs(hertz * rate);
                if (twentieths == 0 || (heard > 20000 && heard < 28000)) continue;
                DeckPlayer deck(record, soundRate);
                deck.set(Deck::Rate, rate);
                const Samples ideal = idealTone(heard <= 20000 ? hertz : 0, Samples(640, rate));
                worst = std::max(worst, belowTone(minus(deck.listen(640), ideal)));
            }
        }
        BOOST_TEST_MESSAGE("steady, " << soundRate << ": " << worst << " dB");
        BOOST_TEST(worst < -96);
    }
}

BOOST_AUTO_TEST_CASE(tones_stay_clean_while_the_rate_moves) {
    struct Case {
        double hertz, from, to;
    };
    const std::vector<Case> cases{
        {1000, 0.05, 4}, {5000, -4, -0.5}, {10000, 0.5, 2}, {18000, 0.9, 1.1}, {20000, 0.1, 1}};
    forEachIsa([&] {
        for (const int soundRate : {48000, 44100}) {
            for (const Case& c : cases) {
                for (const double pace : {2.0, 20.0, 200.0}) {
                    const Samples rates = swing(12000, c.from, c.to, pace);
                    DeckPlayer deck(sine(soundRate / 10, c.hertz, 1, 0, soundRate), soundRate);
                    deck.feed(Deck::Rate, rates);
                    BOOST_TEST(belowTone(minus(deck.listen(12000), idealTone(c.hertz, rates))) < -96);
                }
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(a_tone_that_moves_through_the_filters_edge_leaves_nothing_audible) {
    for (const int soundRate : {48000, 44100}) {
        for (const double hertz : {7000.0, 12000.0, 20000.0}) {
            for (const double pace : {2.0, 20.0}) {
                DeckPlayer deck(sine(soundRate / 10, hertz, 1, 0, soundRate), soundRate);
                deck.feed(Deck::Rate, swing(12000, 4, 21500 / hertz, pace));
                const double level = belowTone(audiblePart(deck.listen(12000)));
                BOOST_TEST_MESSAGE("edge, " << hertz << " at " << pace << ": " << level << " dB");
                BOOST_TEST(level < -96);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(it_is_as_clean_an_hour_into_a_file) {
    constexpr std::size_t kHour = std::size_t{3600} * 48000;
    // Pages from calloc take no memory until they are written.
    const std::unique_ptr<void, void (*)(void*)> memory(std::calloc(kHour + 48000, sizeof(float)), std::free);
    BOOST_TEST_REQUIRE(memory.get());
    auto* record = static_cast<float*>(memory.get());
    const Samples tone = sine(48000, 10000);
    std::copy(tone.begin(), tone.end(), record + kHour - 4800);
    for (const float lock : {0.0f, 1.0f}) {
        DeckPlayer deck(hum());
        deck.attach(Deck::Bufnum, Storage::interleaved(record, kHour + 48000, 1, 48000));
        deck.set(Deck::StartPos, 3600).set(Deck::Rate, 0.7f).set(Deck::KeepsKey, lock);
        const Samples ideal = idealTone(10000, Samples(9600, lock > 0 ? 1 : 0.7f));
        BOOST_TEST(belowTone(minus(deck.listen(9600), ideal)) < -96);
    }
}

BOOST_AUTO_TEST_CASE(the_block_size_changes_nothing) {
    const auto play = [](int blockSize) {
        DeckPlayer deck(noise(3000, 4), 44100);
        const auto gate = [](int period) { return generate(9000, [=](int i) { return i / period % 3; }); };
        deck.feed(Deck::Rate, swing(9000, -3, 20, 11)).feed(Deck::HandRate, swing(9000, -1, 1, 30));
        deck.feed(Deck::Touch, generate(9000, [](int i) { return i / 700 % 4 == 3; }));
        deck.feed(Deck::Run, gate(1111)).feed(Deck::Loop, gate(517)).set(Deck::BrakeTime, 0.002f);
        deck.feed(Deck::Trig, impulses(9000, {100, 102, 250, 1000, 4000, 4100})).set(Deck::StartPos, 0.03f);
        deck.feed(Deck::KeepsKey, gate(1900))
            .feed(Deck::Wind, generate(9000, [](int i) { return i > 8000; }))
            .set(Deck::Slip, 0.001f);
        deck.feed(Deck::LoopStart, generate(9000, [](int i) { return i < 3000 ? 0 : 0.04; }));
        return deck.render(9000, blockSize);
    };
    const auto usual = play(64);
    BOOST_TEST(rms(usual[0]) > 0.05);
    for (const int blockSize : {1, 13, 1024}) {
        const auto other = play(blockSize);
        for (int out = 0; out < 3; ++out) BOOST_TEST(largestDifference(other[out], usual[out]) < 1e-5);
    }
}

BOOST_AUTO_TEST_SUITE_END()
