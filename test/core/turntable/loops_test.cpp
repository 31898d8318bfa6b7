#include "deck.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

/// By how many frames of the record the needle is off after `seconds`, if it set out from the loop's start.
double drift(DeckPlayer& deck, double start, double length, double speed, double soundRate, int seconds) {
    for (int i = 0; i < seconds; ++i) deck.render(48000);
    const double position = deck.render(1)[DeckPlayer::Position][0];
    return std::abs(std::remainder(position - start - speed * seconds, length)) * soundRate;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(deck_loops)

BOOST_AUTO_TEST_CASE(no_loop_drifts) {
    for (const double soundRate : {48000.0, 44100.0}) {
        for (const float speed : {1.0f, -1.0f, 1.375f}) {
            for (const float keyLock : {0.0f, 1.0f}) {
                for (const double beats : {1.0 / 32, 1.0 / 3, 0.001}) {
                    DeckPlayer deck(hum(), soundRate);
                    deck.set(Deck::Rate, speed).set(Deck::KeepsKey, keyLock).set(Deck::StartPos, 0.1f);
                    deck.set(Deck::Bpm, 133.3f).set(Deck::Beats, static_cast<float>(beats));
                    BOOST_TEST(drift(deck, 0.1, beats * 60 / 133.3, speed, soundRate, 1) < 0.001);
                }
                DeckPlayer deck(hum(), soundRate);
                deck.set(Deck::Rate, speed).set(Deck::KeepsKey, keyLock).set(Deck::StartPos, 0.125f);
                deck.set(Deck::LoopStart, 0.125f).set(Deck::LoopEnd, 0.125f + 1.0f / 1024);
                const double start = std::round(0.125 * soundRate) / soundRate;
                BOOST_TEST(drift(deck, start, 1.0 / 1024, speed, soundRate, 1) < 0.001);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_thirty_second_of_a_beat_is_on_time_after_a_minute) {
    DeckPlayer deck(hum());
    deck.set(Deck::Bpm, 133).set(Deck::Beats, 1.0f / 32);
    BOOST_TEST(drift(deck, 0, 60.0 / 133 / 32, 1, 48000, 60) < 0.001);
}

BOOST_AUTO_TEST_CASE(loop_points_mean_the_milliseconds_that_were_typed_even_after_an_hour) {
    DeckPlayer deck(noise(3700 * 441, 1), 441);
    deck.set(Deck::StartPos, 3600).set(Deck::LoopStart, 3600).set(Deck::LoopEnd, 3600.101f);
    // The float is 74 microseconds late, which would add up to 3 frames. The position has steps of 0.1.
    BOOST_TEST(drift(deck, 3600, 0.101, 1, 441, 10) < 0.1);
}

BOOST_AUTO_TEST_CASE(loop_points_on_frames_give_the_records_own_samples) {
    DeckPlayer deck(noise(48000, 1));
    deck.set(Deck::StartPos, 20011 / 48000.0f).set(Deck::LoopStart, 20011 / 48000.0f);
    deck.set(Deck::LoopEnd, 21020 / 48000.0f).render(100 * 1009);
    BOOST_TEST(largestDifference(deck.listen(800), slice(deck.record, 20011, 20811)) == 0);
}

BOOST_AUTO_TEST_CASE(a_tempo_from_the_records_length_gives_its_own_samples) {
    DeckPlayer deck(noise(21653, 1));
    deck.set(Deck::Bpm, static_cast<float>(60.0 * 48000 / 21653)).set(Deck::Beats, 1).render(3 * 21653);
    BOOST_TEST(largestDifference(deck.listen(21653), deck.record) == 0);
}

BOOST_AUTO_TEST_CASE(a_tone_that_fits_the_loop_stays_that_tone) {
    for (const double beats : {1.0 / 32, 1.0 / 256}) {  // with a fade at its end, and all fade
        for (const float speed : {1.0f, -2.5f}) {
            const double hertz = 133.0 / 60 * 256;
            DeckPlayer deck(sine(48000, hertz));
            deck.set(Deck::Rate, speed).set(Deck::StartPos, 0.5f).set(Deck::Bpm, 133);
            deck.set(Deck::Beats, static_cast<float>(beats));
            const Samples tone = sine(96000, hertz * speed, 1, kTwoPi * hertz * 0.5);
            BOOST_TEST(decibels(largestDifference(deck.listen(96000), tone)) < (beats > 0.01 ? -70 : -48));
        }
    }
}

BOOST_AUTO_TEST_CASE(a_loop_between_frames_begins_changes_and_ends_smoothly) {
    for (const float keyLock : {0.0f, 1.0f}) {
        DeckPlayer deck(hum());
        deck.set(Deck::Rate, 0.9f).set(Deck::KeepsKey, keyLock).set(Deck::Bpm, 133);
        for (const float beats : {0.0f, 1.0f, 0.125f, 1.0f / 32, 0.0f}) {
            deck.set(Deck::Beats, beats);
            deck.listen(30011);
        }
        BOOST_TEST(largestStep(deck.heard) < kSmoothStep);
    }
}

BOOST_AUTO_TEST_SUITE_END()
