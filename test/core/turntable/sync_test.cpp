#include <random>

#include "deck.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using turntable::BeatClock;

namespace {

struct Worst {
    double miss = 0;  // seconds
    double step = 0;
    double wow = 0;  // of the speed, as a share of it, from 3 seconds after a change of tempo
};

/// Plays a record of 91 beats a minute, which is no whole number of beats long, on a clock that drifts
/// and changes its tempo every 10 seconds. Ticks come as sclang's do: at the start of their block.
Worst followTicks(int seconds, int rate, double drift) {
    constexpr double kBpm = 91, kFirstBeat = 0.11;
    constexpr std::array kTempos{120.0, 140.0, 133.3, 110.0};
    const int block = rate / 750;
    Samples record = hum();
    for (int copy = 0; copy < 2; ++copy) record.insert(record.end(), record.begin(), record.begin() + 48000);
    Player clock(blueprintOf<BeatClock>, {}, rate), deck(blueprintOf<Deck>, {}, rate);
    deck.attach(Deck::Bufnum, record, 1, 48000).set(Deck::Sync, 1);
    deck.set(Deck::Bpm, kBpm).set(Deck::FirstBeat, kFirstBeat);
    Worst worst;
    double beat = 1e6, nextTick = 0, tempo = 0;
    float last = 0;
    for (int done = 0; done < seconds * 750; ++done) {
        const double now = done / 750.0 * drift, span = drift / 750;
        const double before = std::exchange(tempo, kTempos[done / 7500 % kTempos.size()]);
        if (tempo != before) nextTick = now + span / 2;
        Samples trig(block);
        if (nextTick < now + span) {
            trig[0] = 1;
            clock.set(BeatClock::Beat,
                      static_cast<float>(std::fmod(beat + (nextTick - now - span / 2) * tempo / 60, 1)));
            clock.set(BeatClock::Tempo, static_cast<float>(tempo));
            nextTick += 0.0618034;
        }
        const auto out =
            deck.feed(Deck::Beat, clock.feed(BeatClock::Trig, trig).render(block)[0]).render(block);
        const double heard = (out[DeckPlayer::Position][0] - kFirstBeat) * kBpm / 60;
        if (done > 10)
            worst.miss = std::max(worst.miss, std::abs(std::remainder(heard - beat, 1)) * 60 / tempo);
        if (done % 7500 > 2250)
            worst.wow = std::max(worst.wow, std::abs(out[DeckPlayer::Speed][0] * kBpm / tempo / drift - 1));
        for (const float sample : out[DeckPlayer::Sound])
            worst.step = std::max<double>(worst.step, std::abs(sample - std::exchange(last, sample)));
        beat += span * tempo / 60;
    }
    BOOST_TEST_MESSAGE("off the beat by " << 1000 * worst.miss << " ms at most, with a wow of " << worst.wow);
    return worst;
}

Samples beats(int frames, double bpm, double from = 0) {
    Samples phase(frames);
    for (int i = 0; i < frames; ++i) phase[i] = static_cast<float>(std::fmod(from + i * bpm / 60 / 48000, 1));
    return phase;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(deck_sync)

BOOST_AUTO_TEST_CASE(it_follows_a_drifting_clock_without_a_click) {
    const Worst worst = followTicks(42, 48000, 1.0015);
    BOOST_TEST(worst.miss < 0.001);
    BOOST_TEST(worst.wow < 0.003);  // five cents, while it learns so large a drift
    BOOST_TEST(worst.step < 1.2 * kSmoothStep);
}

// At a low sample rate, to be quick. The ticks are as coarse as with blocks of 64 frames at 48 kHz.
BOOST_AUTO_TEST_CASE(it_stays_on_the_beat_for_an_hour) {
    const Worst worst = followTicks(3600, 1500, 0.9998);
    BOOST_TEST(worst.miss < 0.001);
    BOOST_TEST(worst.wow < 0.0006);  // a cent
}

BOOST_AUTO_TEST_CASE(midi_clock_is_freed_of_its_jitter) {
    Player clock(blueprintOf<BeatClock>);
    std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same jitter each time
    double worst = 0, whileChanging = 0;
    int lateness = 0;
    for (int tick = 0; tick < 2400; ++tick) {
        const int period = tick < 1200 ? 960 : 800;              // 125, then 150 beats a minute
        const int next = static_cast<int>(random() % 193) - 96;  // 2 ms either way
        clock.feed(BeatClock::Trig, {1, 0}).set(BeatClock::Beat, static_cast<float>(tick % 24) / 24);
        const double phase = clock.render(period + next - lateness)[0][0];
        const double beat = (tick + static_cast<double>(std::exchange(lateness, next)) / period) / 24;
        double& record = tick % 1200 < 144 ? whileChanging : worst;
        record = std::max(record, std::abs(std::remainder(phase - beat, 1)) * 24 * period / 48000);
    }
    BOOST_TEST_MESSAGE("off by " << 1000 * worst << " ms, and by " << 1000 * whileChanging << " in a change");
    BOOST_TEST(worst < 0.001);
    BOOST_TEST(whileChanging < 0.025);
}

BOOST_AUTO_TEST_CASE(any_tempo_is_found_from_any_other) {
    for (const int ticks : {1, 24}) {
        Player clock(blueprintOf<BeatClock>, {}, 4800);
        for (const int bpm : {60, 240, 40, 300, 100}) {
            std::vector<Samples> out;
            for (int tick = 0; tick < 24 * ticks; ++tick) {
                clock.set(BeatClock::Beat, static_cast<float>(tick % ticks) / static_cast<float>(ticks));
                out = clock.feed(BeatClock::Trig, {1, 0}).render(4800 * 60 / bpm / ticks);
            }
            BOOST_TEST(std::abs(out[1][0] / static_cast<float>(bpm) - 1) < 0.002,
                       ticks << " ticks at " << bpm << ": " << out[1][0]);
        }
    }
}

BOOST_AUTO_TEST_CASE(it_finds_the_beat_after_a_hand_a_jump_and_a_short_loop) {
    DeckPlayer deck(hum());
    deck.set(Deck::Sync, 1).set(Deck::Preset, 1).feed(Deck::Beat, beats(480000, 150, 0.3));
    const auto miss = [&] {
        deck.listen(19199);
        const double beat = 0.3 + static_cast<double>(deck.heard.size()) * 150 / 60 / 48000;
        const auto out = deck.render(1);
        deck.heard.push_back(out[DeckPlayer::Sound][0]);
        return std::abs(std::remainder(out[DeckPlayer::Position][0] * 2 - beat, 1)) * 0.4;
    };
    BOOST_TEST(miss() < 1e-5);
    deck.set(Deck::Touch, 1).set(Deck::HandRate, -0.4f);
    deck.listen(5000);
    deck.set(Deck::Touch, 0);
    BOOST_TEST(miss() < 1e-5);
    deck.set(Deck::StartPos, 0.37f).set(Deck::Trig, 1);
    BOOST_TEST(miss() < 1e-5);
    deck.set(Deck::Beats, 0.25f);
    deck.listen(17000);
    deck.set(Deck::Beats, 0);
    BOOST_TEST(miss() < 1e-5);
    BOOST_TEST(largestStep(deck.heard) < 1.2 * kSmoothStep);
}

BOOST_AUTO_TEST_CASE(the_block_size_makes_no_difference) {
    const auto play = [](int blockSize) {
        Samples touch(30000);
        std::fill(touch.begin() + 9001, touch.begin() + 15007, 1.0f);
        DeckPlayer deck(hum());
        deck.set(Deck::Sync, 1).set(Deck::SlipMode, 1).set(Deck::HandRate, -0.5f).feed(Deck::Touch, touch);
        return deck.feed(Deck::Beat, beats(30000, 133, 0.3)).render(30000, blockSize)[DeckPlayer::Sound];
    };
    Samples difference = play(64);
    const Samples other = play(7);
    std::transform(other.begin(), other.end(), difference.begin(), difference.begin(), std::minus<>());
    BOOST_TEST(peak(difference) < 1e-5);
}

BOOST_AUTO_TEST_CASE(a_loop_that_is_cut_short_is_filled_up) {
    Samples record = hum();
    record.resize(47000);
    DeckPlayer deck(record);
    const auto out = deck.set(Deck::Sync, 1).feed(Deck::Beat, beats(150000, 120)).render(150000);
    BOOST_TEST(std::abs(out[DeckPlayer::Position][144480] - 0.01) < 1e-5);
    BOOST_TEST(largestStep(Samples(out[DeckPlayer::Sound].begin() + 480, out[DeckPlayer::Sound].end())) <
               kSmoothStep);
}

BOOST_AUTO_TEST_CASE(in_slip_mode_it_goes_on_as_if_nothing_had_happened) {
    using Changes = std::vector<std::pair<int, float>>;
    const std::vector<Changes> tricks{{{Deck::Touch, 1}, {Deck::HandRate, -1.3f}},
                                      {{Deck::Touch, 1}},
                                      {{Deck::Rate, -1}},
                                      {{Deck::Beats, 0.25f}},
                                      {{Deck::LoopStart, 0.1f}, {Deck::LoopEnd, 0.23f}},
                                      {{Deck::Beats, 0.5f}, {Deck::Touch, 1}, {Deck::HandRate, 0.5f}}};
    for (const Changes& trick : tricks) {
        DeckPlayer deck(hum()), plain(hum());
        deck.set(Deck::SlipMode, 1).set(Deck::Slip, 0.15f);
        deck.listen(7001);
        for (const auto& [id, value] : trick) deck.set(id, value);
        deck.listen(60007);
        for (const auto& [id, value] : trick) {
            deck.set(id, Deck::params[id].initial);
            deck.listen(1500);
        }
        const Samples expected = plain.listen(static_cast<int>(deck.heard.size()));
        BOOST_TEST(deck.heard[50000] != expected[50000]);
        BOOST_TEST(deck.listen(1000) == plain.listen(1000));
        BOOST_TEST(largestStep(deck.heard) < 1.2 * kSmoothStep);
    }
}

BOOST_AUTO_TEST_CASE(a_scratch_inside_a_loop_slips_back_to_the_loop) {
    DeckPlayer deck(hum()), plain(hum());
    for (DeckPlayer* each : {&deck, &plain})
        each->set(Deck::LoopStart, 0.1f).set(Deck::LoopEnd, 0.33f).render(9000);
    deck.set(Deck::SlipMode, 1).set(Deck::Touch, 1).set(Deck::HandRate, -0.7f);
    deck.listen(70000);
    deck.set(Deck::Touch, 0);
    deck.listen(1000);
    plain.listen(71000);
    BOOST_TEST(deck.listen(1000) == plain.listen(1000));
}

BOOST_AUTO_TEST_SUITE_END()
