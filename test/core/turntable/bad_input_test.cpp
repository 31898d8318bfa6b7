#include "deck.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

BOOST_AUTO_TEST_SUITE(deck_bad_input)

BOOST_AUTO_TEST_CASE(a_wrong_channel_count_is_told_once) {
    DeckPlayer deck(hum());
    deck.attach(Deck::Bufnum, deck.record, 2);
    BOOST_TEST(peak(deck.listen(500)) == 0);
    BOOST_TEST(deck.messages ==
               std::vector<std::string>{"has a channel count of 2, but the deck was made for 1"});
    deck.attach(Deck::Bufnum, deck.record);
    BOOST_TEST(peak(deck.listen(1000)) == 1);
    BOOST_TEST(largestStep(deck.heard) < kSmoothStep);
}

BOOST_AUTO_TEST_CASE(the_shortest_loops_keep_their_level_at_any_rate) {
    forEachIsa([] {
        for (const int frames : {1, 2, 3, 50}) {
            for (const float rate : {0.3f, -1.0f, 3.7f, 100.0f, 1e9f, -1e9f}) {
                DeckPlayer deck(Samples(frames, 0.5f));
                deck.set(Deck::Rate, rate);
                BOOST_TEST(largestDifference(deck.listen(200), Samples(200, 0.5f)) < 1e-4);
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(frames_that_are_not_finite_count_as_silence) {
    DeckPlayer damaged(hum());
    DeckPlayer mended(hum());
    damaged.record[100] = kNaN;
    damaged.record[300] = -kInfinity;
    mended.record[100] = mended.record[300] = 0;
    damaged.set(Deck::Rate, 0.7f);
    mended.set(Deck::Rate, 0.7f);
    BOOST_TEST(largestDifference(damaged.listen(1000), mended.listen(1000)) == 0);
}

BOOST_AUTO_TEST_CASE(it_plays_what_was_just_recorded) {
    const Samples input = noise(6400, 5);
    DeckPlayer deck(Samples(640, 0));
    for (int i = 0; i < 6400; i += 64) {
        std::copy_n(&input[i], 64, &deck.record[i % 640]);
        deck.listen(64);
    }
    BOOST_TEST(largestDifference(deck.heard, input) == 0);
}

BOOST_AUTO_TEST_CASE(key_lock_follows_a_recording_as_it_grows) {
    const Samples input = sine(48000, 500);
    DeckPlayer deck(Samples(48000, 0));
    deck.set(Deck::Rate, 0.75f).set(Deck::KeepsKey, 1);
    for (int i = 0; i < 48000; i += 64) {
        std::copy_n(&input[i], 64, &deck.record[i]);
        deck.listen(64);
    }
    const Samples late(deck.heard.end() - 9600, deck.heard.end());
    BOOST_TEST(std::abs(rms(late) - std::sqrt(0.5)) < 0.01);
    BOOST_TEST(largestStep(late) < 0.07);
}

BOOST_AUTO_TEST_CASE(it_recovers_from_any_inputs_and_buffers) {
    const Samples values{0, 1, 1, -1, 0.004f, 17, -900, 1e9f, -1e30f, 1e-30f, kNaN, kInfinity};
    std::mt19937 random(7);
    const auto pick = [&](const auto& from) { return from[random() % from.size()]; };
    DeckPlayer deck(hum());
    Samples sound;
    Samples marks = values;
    deck.attach(Deck::Cues, marks).attach(Deck::Onsets, marks);
    for (int round = 0; round < 1500; ++round) {
        const int id = Deck::Rate + static_cast<int>(random() % (Deck::params.size() - Deck::Rate));
        deck.feed(id, generate(round % 3 == 0 ? 40 : 1, [&](int) { return pick(values); }));
        if (round % 20 == 0) {
            sound = noise(pick(std::array{1, 2, 40, 5000}), round);
            deck.attach(Deck::Bufnum, sound, 1,
                        pick(std::array{0.001, 1.0, 8000.0, 48000.0, 192000.0, 1e30}));
        }
        BOOST_TEST_REQUIRE(peak(deck.listen(50)) < 3);
    }
    for (int id = Deck::Rate; id < static_cast<int>(Deck::params.size()); ++id)
        deck.set(id, Deck::params[id].initial);
    deck.attach(Deck::Bufnum, deck.record);
    deck.listen(500);
    deck.set(Deck::Trig, 1);
    BOOST_TEST(largestDifference(slice(deck.listen(1000), 400, 1000), slice(deck.record, 400, 1000)) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
