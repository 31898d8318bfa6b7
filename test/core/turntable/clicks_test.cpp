#include "deck.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

BOOST_AUTO_TEST_SUITE(deck_clicks)

BOOST_AUTO_TEST_CASE(turning_round_is_smooth_at_any_pace) {
    for (const double pace : {0.5, 8.0, 300.0}) {
        DeckPlayer deck(hum());
        deck.feed(Deck::Rate, sine(48000, pace, 2, kPi / 2));
        BOOST_TEST(largestStep(deck.listen(48000)) < 0.014);
        BOOST_TEST(peak(deck.heard) > 0.99);
    }
}

BOOST_AUTO_TEST_CASE(the_level_is_full_from_a_hundredth_and_nothing_at_rest) {
    for (const auto& [rate, level] : {std::pair{0.01f, 1.0}, {-0.005f, 0.5}, {0.0f, 0.0}}) {
        DeckPlayer deck(Samples(100, 1));
        deck.set(Deck::Rate, rate);
        BOOST_TEST(largestDifference(deck.listen(500), Samples(500, level)) < 1e-4);
    }
}

BOOST_AUTO_TEST_CASE(sudden_stops_and_starts_fade) {
    for (const auto& [id, stop] : {std::pair{Deck::Run, 0.0f}, {Deck::Rate, 0.0f}, {Deck::Touch, 1.0f}}) {
        DeckPlayer deck(hum());
        deck.listen(960);
        deck.set(id, stop);
        BOOST_TEST(peak(slice(deck.listen(500), 250, 500)) == 0);
        deck.set(id, 1 - stop);
        BOOST_TEST(largestDifference(slice(deck.listen(500), 250, 500), slice(deck.record, 1210, 1460)) == 0);
        BOOST_TEST(largestStep(deck.heard) < kSmoothStep);
    }
}

BOOST_AUTO_TEST_CASE(a_trigger_crossfades_to_the_exact_frame) {
    DeckPlayer deck(hum());
    deck.listen(900);
    deck.set(Deck::StartPos, 0.51f).feed(Deck::Trig, impulses(100, {60}));
    BOOST_TEST(largestDifference(slice(deck.listen(600), 252, 600), slice(deck.record, 24672, 25020)) == 0);
    BOOST_TEST(largestStep(deck.heard) < kSmoothStep);
}

BOOST_AUTO_TEST_CASE(triggers_at_any_pace_are_smooth_and_the_last_one_counts) {
    for (const int interval : {2, 30, 191, 193}) {
        DeckPlayer deck(hum());
        Samples places = noise(3000, interval, 0, 0.9f);
        const int last = 2999 / interval * interval;
        places[last] = 0.25f;
        deck.feed(Deck::StartPos, places);
        deck.feed(Deck::Trig, generate(3001, [=](int i) { return i <= last && i % interval == 0; }));
        const Samples sound = deck.listen(4000);
        BOOST_TEST(largestStep(sound) < kSmoothStep);
        BOOST_TEST(
            largestDifference(slice(sound, last + 384, last + 900), slice(deck.record, 12384, 12900)) == 0);
    }
}

BOOST_AUTO_TEST_CASE(without_a_loop_it_plays_all_and_ends_softly) {
    DeckPlayer deck(slice(hum(), 0, 960));
    deck.set(Deck::Loop, 0);
    BOOST_TEST(largestDifference(deck.listen(960), deck.record) == 0);
    BOOST_TEST(peak(slice(deck.listen(5000), 192, 5000)) == 0);
    BOOST_TEST(deck.render(1)[DeckPlayer::Position][0] == 0.02f);
    deck.set(Deck::Rate, -1.5f);
    BOOST_TEST(peak(deck.listen(1500)) > 0.99);
    BOOST_TEST(peak(slice(deck.listen(1000), 500, 1000)) == 0);
    deck.set(Deck::Rate, 1).set(Deck::Loop, 1);
    BOOST_TEST(largestDifference(slice(deck.listen(960), 192, 960), slice(deck.record, 192, 960)) == 0);
    BOOST_TEST(largestStep(deck.heard) < kSmoothStep);
}

BOOST_AUTO_TEST_CASE(loop_may_switch_at_any_moment) {
    for (int moment = 900; moment < 1200; moment += 7) {
        for (const float first : {0.0f, 1.0f}) {
            DeckPlayer deck(slice(hum(), 0, 960));
            deck.set(Deck::Loop, first);
            deck.listen(moment);
            deck.set(Deck::Loop, 1 - first);
            deck.listen(600);
            BOOST_TEST(largestStep(deck.heard) < kSmoothStep);
        }
    }
}

BOOST_AUTO_TEST_CASE(ends_that_do_not_match_sound_as_if_spliced) {
    const Samples once = generate(500, [](int i) { return i / 500.0; });
    DeckPlayer looped(once);
    DeckPlayer spliced(generate(5000, [&](int i) { return once[i % 500]; }));
    looped.set(Deck::Rate, 1.37f);
    spliced.set(Deck::Rate, 1.37f);
    BOOST_TEST(largestDifference(looped.listen(2000), spliced.listen(2000)) < 1e-5);
}

BOOST_AUTO_TEST_CASE(a_buffer_may_go_return_and_change) {
    for (const int gap : {0, 16, 64, 1000}) {
        DeckPlayer deck(hum());
        Samples other = sine(1920, 50, -1, kPi / 2);
        deck.listen(4800);
        deck.attach(Deck::Bufnum, Storage{});
        deck.listen(gap);
        deck.attach(Deck::Bufnum, other);
        BOOST_TEST(largestDifference(slice(deck.listen(500), 192, 500), slice(other, 1152, 1460)) == 0);
        BOOST_TEST(largestStep(deck.heard) < kSmoothStep);
        BOOST_TEST(deck.messages.size() == (gap > 0 ? 1U : 0U));
    }
}

BOOST_AUTO_TEST_SUITE_END()
