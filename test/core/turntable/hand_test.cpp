// ScratchHand and ScratchPattern: where their speeds lead.
#include <boost/test/unit_test.hpp>
#include <numeric>

#include "signals.hpp"
#include "wellenwerk/turntable/processors.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using Hand = turntable::ScratchHand;
using Pattern = turntable::ScratchPattern;
using turntable::Technique;

namespace {

constexpr int kRate = 48000;

/// What a device reports of `path`, a function of seconds. Each report arrives up to `jitter` seconds late.
template <class Path>
Samples reported(int frames, double updates, double jitter, Path&& path) {
    const Samples delays = noise(static_cast<int>(frames * updates / kRate) + 3, 1, 0, 1);
    int sent = 0;
    return generate(frames, [&](int i) {
        while (i >= ((sent + 1) / updates + jitter * delays[sent]) * kRate) ++sent;
        return path(sent / updates);
    });
}

double distance(const Samples& speeds) { return std::accumulate(speeds.begin(), speeds.end(), 0.0); }
float least(const Samples& samples) { return *std::min_element(samples.begin(), samples.end()); }
double ramp(double seconds) { return std::clamp(seconds, 0.0, 0.5); }

/// The fader's state in each stretch of time, as 'o' for open and '-' for shut.
std::string openings(const Samples& fader) {
    std::string states;
    for (const float gain : fader) {
        const char state = gain > 0.5f ? 'o' : '-';
        if (states.empty() || states.back() != state) states += state;
    }
    return states;
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_hand_lags_by_an_update_and_ten_milliseconds_at_most) {
    for (const double updates : {30, 60, 125, 500, 1000}) {
        BOOST_TEST_INFO_SCOPE(updates << " updates a second");
        Player hand(blueprintOf<Hand>);
        const Samples speeds = hand.feed(Hand::Position, reported(kRate, updates, 0, ramp)).render(kRate)[1];
        const double limit = 1 / updates + 0.01;
        double travelled = 0;
        double lag = 0;
        for (int i = 0; i < kRate; ++i) {
            travelled += speeds[i];
            lag = std::max(lag, ramp(1.0 * i / kRate) - travelled / kRate);
        }
        BOOST_TEST(lag <= limit);
        BOOST_TEST(std::abs(travelled - kRate / 2.0) < 0.01);
        BOOST_TEST(largestDifference(slice(speeds, 12000, 23000), Samples(11000, 1)) < 0.01);
        BOOST_TEST(largestStep(speeds) < 0.02);
        const double lastUpdate = std::ceil(0.5 * updates) / updates;
        BOOST_TEST(peak(slice(speeds, static_cast<int>((lastUpdate + limit) * kRate), kRate)) == 0);
    }
}

BOOST_AUTO_TEST_CASE(late_updates_and_slow_ticks_still_give_an_even_speed) {
    for (const auto& [updates, jitter] :
         {std::pair{8.0, 0.004}, {30.0, 0.004}, {125.0, 0.002}, {1000.0, 0.001}}) {
        BOOST_TEST_INFO_SCOPE(updates << " updates a second");
        Player hand(blueprintOf<Hand>);
        hand.feed(Hand::Position, reported(2 * kRate, updates, jitter, [](double t) { return 0.02 * t; }));
        const Samples speeds = hand.render(2 * kRate)[1];
        BOOST_TEST(least(speeds) >= 0);
        BOOST_TEST(largestDifference(slice(speeds, kRate, 96000), Samples(kRate, 0.02f)) < 0.003);
    }
}

BOOST_AUTO_TEST_CASE(a_wheel_wraps_and_slack_hides_a_tremble) {
    Player wheel(blueprintOf<Hand>);
    wheel.set(Hand::Wrap, 128).set(Hand::Scale, 0.001f);
    wheel.feed(Hand::Position, generate(30100, [](int i) { return (100 + i / 100) % 128; }));
    const Samples speeds = wheel.render(kRate)[1];
    BOOST_TEST(least(speeds) >= 0);
    BOOST_TEST(std::abs(distance(speeds) - 0.3 * kRate) < 0.01);

    Player finger(blueprintOf<Hand>);
    finger.set(Hand::Slack, 1).set(Hand::Scale, 0.001f);
    finger.feed(Hand::Position, generate(kRate, [](int i) { return i / 500 % 2; }));
    finger.render(kRate / 4);
    BOOST_TEST(peak(finger.render(kRate / 2)[1]) == 0);
}

BOOST_AUTO_TEST_CASE(a_throw_leaves_at_the_hands_speed_and_place) {
    Player hand(blueprintOf<Hand>);
    const Samples positions = reported(kRate, 60, 0, [](double t) { return 7 - 3 * t; });
    hand.feed(Hand::Position, positions);
    hand.feed(Hand::Touch, generate(kRate, [](int i) { return i >= 4100 && i < 24100; }));
    const auto outs = hand.render(kRate);
    const int end = 4100 + static_cast<int>(distance(outs[0]));
    BOOST_TEST(end < 24100 + kRate / 60 + 480);
    BOOST_TEST(std::abs(outs[1][end - 1] + 3) < 0.05);
    BOOST_TEST(peak(slice(outs[1], end, kRate)) == 0);
    BOOST_TEST(std::abs(distance(outs[1]) - (double{positions[24100]} - positions[4100]) * kRate) < 0.01);
}

BOOST_AUTO_TEST_CASE(the_modes_differ_when_the_hand_rests) {
    const auto play = [](int mode) {
        Player hand(blueprintOf<Hand>);
        hand.set(Hand::Mode, static_cast<float>(mode));
        hand.feed(Hand::Position, reported(kRate, 100, 0, [](double t) { return -2 * ramp(t - 0.1); }));
        return hand.render(kRate);
    };
    BOOST_TEST(openings(play(Hand::Hold)[0]) == "o");
    BOOST_TEST(openings(play(Hand::Keep)[0]) == "-o");
    BOOST_TEST(openings(play(Hand::Release)[0]) == "-o-");
    BOOST_TEST(play(Hand::Hold)[1].back() == 0);
    BOOST_TEST(std::abs(play(Hand::Keep)[1].back() + 2) < 0.01);
}

BOOST_AUTO_TEST_CASE(ten_minutes_of_scribbling_leave_no_trace) {
    Player hand(blueprintOf<Hand>, {}, 8000);
    const Samples scribble =
        generate(8000, [](int i) { return 0.1 - 0.1 * std::cos(kTwoPi * std::floor((i + 40) / 40.0) / 20); });
    const auto gesture = [&] { return hand.feed(Hand::Position, scribble).render(12000)[1]; };
    hand.render(64);
    gesture();
    const Samples fresh = gesture();
    double drift = 0;
    for (int second = 0; second < 600; ++second) {
        drift += distance(hand.feed(Hand::Position, scribble).render(8000)[1]);
    }
    BOOST_TEST(std::abs(drift + distance(hand.render(4000)[1])) < 0.01);
    BOOST_TEST(largestDifference(gesture(), fresh) < 1e-5);
}

BOOST_AUTO_TEST_CASE(each_technique_cuts_as_described_and_returns_to_its_mark) {
    const std::array<std::pair<const char*, const char*>, 8> pushAndPull{{{"o", "o"},
                                                                          {"o", "-"},
                                                                          {"o-", "-o"},
                                                                          {"o", "o"},
                                                                          {"-o-o-o-o-", "-o-o-o-o-"},
                                                                          {"o-o", "o-o"},
                                                                          {"-o-o-o-o-", "-o-o-o-o-"},
                                                                          {"o", "o"}}};
    for (int name = 0; name < 8; ++name) {
        BOOST_TEST_INFO_SCOPE(Technique::names[name]);
        Player pattern(blueprintOf<Pattern>);
        pattern.set(Pattern::Trig, 1).set(Pattern::Scratch, static_cast<float>(name)).set(Pattern::Speed, 2);
        const auto outs = pattern.set(Pattern::ReturnSpeed, 0.5f).set(Pattern::Repeats, 2).render(kRate);
        BOOST_TEST(std::abs(distance(outs[0]) - 2 * (6000 + 12000)) <= 1);
        BOOST_TEST(openings(slice(outs[2], 100, 6000)) == pushAndPull[name].first);
        BOOST_TEST(openings(slice(outs[2], 6100, 18000)) == pushAndPull[name].second);
        const int shakes = name == Technique::Scribble ? 6 : 1;
        BOOST_TEST(std::abs(distance(slice(outs[1], 0, 6000 / shakes)) - 12000.0 / shakes) < 0.01);
        BOOST_TEST(std::abs(distance(outs[1])) < 0.001);
        BOOST_TEST(largestStep(outs[1]) < 0.02);
        BOOST_TEST(largestStep(outs[2]) < 0.016);
        BOOST_TEST(outs[2].back() == 1);
        if (name == Technique::Tear) BOOST_TEST(std::abs(outs[1][10000]) < 0.01);
    }
}

BOOST_AUTO_TEST_CASE(an_endless_pattern_keeps_its_tempo_and_its_mark_through_a_restart) {
    Player pattern(blueprintOf<Pattern>);
    pattern.set(Pattern::Tempo, 133).set(Pattern::Beats, 0.25f).set(Pattern::Repeats, 0);
    pattern.feed(Pattern::Trig, impulses(4000, {0, 3000})).feed(Pattern::Stop, impulses(220002, {220000}));
    const auto outs = pattern.render(5 * kRate, 17);
    BOOST_TEST(std::abs(distance(outs[0]) - (3000 + 41 * 15.0 / 133 * kRate)) <= 1);
    BOOST_TEST(std::abs(distance(outs[1])) < 0.001);
}
