#include "deck.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

/// A straight line that takes `seconds`, and then stays.
Samples ramp(int frames, double from, double to, double seconds) {
    return generate(frames,
                    [=](int i) { return from + (to - from) * std::min(1.0, (i + 1) / (48000 * seconds)); });
}

Samples speeds(DeckPlayer& deck, int frames) { return deck.render(frames)[DeckPlayer::Speed]; }

}  // namespace

BOOST_AUTO_TEST_SUITE(deck_motion)

BOOST_AUTO_TEST_CASE(motor_and_brake_take_their_times_at_any_rate) {
    for (const float rate : {1.0f, -0.25f, 3.0f}) {
        DeckPlayer deck(hum());
        deck.set(Deck::Rate, rate).set(Deck::StartTime, 0.1f).set(Deck::BrakeTime, 0.05f);
        BOOST_TEST(largestDifference(speeds(deck, 6000), ramp(6000, 0, rate, 0.1)) < 1e-6);
        deck.set(Deck::Run, 0);
        BOOST_TEST(largestDifference(speeds(deck, 3000), ramp(3000, rate, 0, 0.05)) < 1e-6);
        BOOST_TEST(peak(deck.listen(100)) == 0);
    }
}

BOOST_AUTO_TEST_CASE(the_motor_reaches_any_new_rate_within_its_start_time) {
    DeckPlayer deck(hum());
    deck.set(Deck::StartTime, 0.05f);
    for (const float rate : {1.0f, 0.0f, 1e9f, -1.0f, -1.08f}) {
        deck.set(Deck::Rate, rate);
        BOOST_TEST(speeds(deck, 2402).back() == rate);
    }
}

BOOST_AUTO_TEST_CASE(the_hand_overrules_everything_and_the_motor_takes_over_from_it) {
    DeckPlayer deck(hum());
    const Samples hand = noise(500, 1, -3, 3);
    deck.set(Deck::Run, 0).set(Deck::Motor, 0).set(Deck::StartTime, 0.1f).set(Deck::Touch, 0.1f);
    deck.feed(Deck::HandRate, hand);
    BOOST_TEST(largestDifference(speeds(deck, 500), hand) == 0);
    deck.set(Deck::Run, 1).set(Deck::Motor, 1).set(Deck::HandRate, 0.5f).render(1);
    deck.set(Deck::Touch, 0);
    BOOST_TEST(largestDifference(speeds(deck, 3000), ramp(3000, 0.5, 1, 0.05)) < 1e-6);
}

BOOST_AUTO_TEST_CASE(without_power_it_coasts_to_rest) {
    DeckPlayer deck(hum());
    deck.set(Deck::Rate, -1).render(10);
    deck.set(Deck::Motor, 0);
    // dv/dt = -0.1 - 0.2 v, from v = 1
    const auto solution = [](int i) { return -std::max(0.0, 1.5 * std::exp(-0.2 * (i + 1) / 48000) - 0.5); };
    BOOST_TEST(largestDifference(speeds(deck, 270000), generate(270000, solution)) < 1e-5);
    BOOST_TEST(peak(deck.listen(100)) == 0);
}

BOOST_AUTO_TEST_CASE(position_is_in_seconds_of_the_recording) {
    DeckPlayer deck(Samples(4410), 44100);
    deck.set(Deck::Rate, 1.5f).set(Deck::StartPos, 0.05f);
    const auto seconds = [](int i) { return std::fmod(2205 + i * 1.5 * 44100 / 48000, 4410) / 44100; };
    BOOST_TEST(largestDifference(deck.render(1500)[DeckPlayer::Position], generate(1500, seconds)) < 1e-7);
}

BOOST_AUTO_TEST_CASE(strokes_end_where_they_began_even_past_the_start) {
    for (const float loop : {0.0f, 1.0f}) {
        DeckPlayer deck(noise(4800, 1));
        deck.set(Deck::Loop, loop).set(Deck::StartPos, 0.01f).set(Deck::Touch, 1);
        deck.feed(Deck::HandRate, generate(100000, [](int i) { return i % 100 < 50 ? -33.3 : 33.3; }));
        deck.render(100000);
        BOOST_TEST(deck.render(1)[DeckPlayer::Position][0] * 48000 == 480,
                   boost::test_tools::tolerance(1e-5f));
    }
}

BOOST_AUTO_TEST_SUITE_END()
