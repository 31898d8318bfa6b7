#include <boost/test/unit_test.hpp>
#include <cstring>

#include "net.hpp"
#include "signals.hpp"
#include "wellenwerk/water/mesh_filter.hpp"
#include "wellenwerk/water/mesh_probe.hpp"
#include "wellenwerk/water/mesh_scan.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using namespace wellenwerk::water;
using networks::Dialect;

namespace {

float heightAt(Net& net, float x, float y = 0.5f) {
    return dsp::MassRows(Storage::interleaved(net.words.data(), std::int64_t(net.words.size()), 1, 0))
        .height(x, y);
}

/// Lifts each mass along the last axis by `formula` of its number, and moves it along the others too.
template <class Formula>
void lift(Net& net, Formula formula) {
    const networks::Model& model = net.model;
    for (int axis = 0; axis < model.dimensions(); ++axis) {
        for (int i = 0; i < model.masses(); ++i) {
            const double shift = axis + 1 == model.dimensions() ? formula(i) : 7;
            model.mass.position[axis][i] = model.mass.home[axis][i] + static_cast<float>(shift);
        }
    }
}

/// A listener's sound, while `step` is called before every `blocks` blocks.
template <class Step>
Samples listen(Player& listener, int frames, int blocks, Step step) {
    Samples sound;
    for (int block = 0; block < frames / 64; ++block) {
        if (block % blocks == 0) step();
        const Samples part = listener.render(64)[0];
        sound.insert(sound.end(), part.begin(), part.end());
    }
    return sound;
}

double amplitudeAt(const Samples& sound, double hertz) {
    std::complex<double> sum;
    for (std::size_t i = 0; i < sound.size(); ++i)
        sum += std::polar(1.0, kTwoPi * hertz * static_cast<double>(i) / 48000) * double{sound[i]};
    return 2 * std::abs(sum) / static_cast<double>(sound.size());
}

struct Listeners {
    explicit Listeners(Net& net) {
        all[0].attach(MeshProbe::Store, net.words);
        all[1].attach(MeshScan::Store, net.words);
        all[2].attach(MeshFilter::Store, net.words).loop(MeshFilter::In, tone);
    }
    Samples tone = sine(480, 100);
    std::array<Player, 3> all{Player(blueprintOf<MeshProbe>), Player(blueprintOf<MeshScan>),
                              Player(blueprintOf<MeshFilter>)};
};

}  // namespace

BOOST_AUTO_TEST_CASE(a_place_on_each_body_is_the_mass_that_the_manual_names) {
    struct Case {
        const char* messages;
        float x, y, mass;
    };
    for (const int dimensions : {1, 2, 3}) {
        for (const Case& one :
             {Case{"string a 1 9 0 11", 0.35f, 0.9f, 3.5f},
              {"bar a 0.2 9 0 11", 1, 0, 10},
              {"ring a 1 9 0 8", 0.25f, 1, 2},
              {"ring a 1 9 0 8", 15 / 16.f, 1, 3.5f},
              {"sheet a 1 9 0 5 3", 0.25f, 0.75f, 8.5f},
              {"cloth a 0.5 9 0 4 6", 1, 0.4f, 11},
              {"cloud a 1 9 0 21", 0.5f, 0, 10},
              {"mass m 1 1, string a 1 9 0 5, mass m 1 1", 1, 1, 5},
              {"string a 1 9 0 5, string b 1 9 0 9", 0.5f, 1, 9},
              {"string a 1 9 0 5, string b 1 9 0 9", 0.5f, 0.5f, 5.5f},
              {"string a 1 9 0 5, string b 1 9 0 9, delMass a", 0.5f, 0, 4},
              {"sheet a 1 9 0 3 3, delMass 4", 1, 0, 7},
              {"mass m 0 1, mass m 0 1, mass m 0 1, mass m 0 1, mass m 0 1", 0.75f, 0, 3},
              {"mass m 0 1, mass m 0 1, mass m 0 1, mass m 0 1, columns 2", 0.5f, 1, 2.5f}}) {
            BOOST_TEST_INFO_SCOPE(one.messages << " in " << dimensions);
            Net net(dimensions);
            net.tell(one.messages + std::string(", bang"));
            BOOST_TEST(net.faults.empty());
            BOOST_TEST(std::abs(heightAt(net, one.x, one.y)) < 1e-5);
            lift(net, [](int mass) { return mass; });
            BOOST_TEST(std::abs(heightAt(net, one.x, one.y) - one.mass) < 1e-5);
            net.tell("reset");
            BOOST_TEST(heightAt(net, one.x, one.y) == 0);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_ring_s_modes_are_the_harmonics_of_its_scan) {
    Net net(2, Dialect::Control, 256, 400);
    net.tell("ring a 0.1 9 0 128, bang");
    lift(net, [](int i) { return 0.2 * std::sin(kTwoPi * i / 128) + 0.1 * std::cos(kTwoPi * 5 * i / 128); });
    Player scan(blueprintOf<MeshScan>);
    scan.attach(MeshScan::Store, net.words).set(MeshScan::Freq, 100).set(MeshScan::Path, MeshScan::Forward);
    scan.set(MeshScan::X1, 0).set(MeshScan::X2, 1).render(48000);
    const Samples sound = scan.render(4800)[0];
    for (int harmonic = 1; harmonic < 12; ++harmonic) {
        const double expected = harmonic == 1 ? 0.1 : harmonic == 5 ? 0.05 : 0;
        BOOST_TEST(std::abs(amplitudeAt(sound, 100.0 * harmonic) - expected) < 2e-4);
    }
}

BOOST_AUTO_TEST_CASE(a_string_s_heights_are_the_filter_s_gains) {
    Net net(3);
    net.tell("string a 1 9 0 11, bang");
    lift(net, [](int i) { return -0.02 * i; });
    for (const double hertz : {500, 1000, 5000}) {
        Player filter(blueprintOf<MeshFilter>);
        filter.attach(MeshFilter::Store, net.words).feed(MeshFilter::In, sine(14400, hertz)).render(9600);
        const double expected = 4 * 0.2 * std::log(hertz / 100) / std::log(100);
        BOOST_TEST(std::abs(amplitudeAt(filter.render(4800)[0], hertz) - expected) < 0.005);
    }
}

/// A staircase has images at the step rate ± the motion's. Three poles of half a step take 30 dB off them.
BOOST_AUTO_TEST_CASE(steps_are_smoothed_at_any_pace) {
    for (const int blocks : {5, 15, 75}) {
        const double rate = 750.0 / blocks, hertz = rate / 25;
        const int period = 25 * 64 * blocks;
        Net net(1);
        net.tell("mass m 0 1 0");
        Player probe(blueprintOf<MeshProbe>);
        probe.attach(MeshProbe::Store, net.words);
        int steps = 0;
        const auto step = [&] {
            net.tell("bang");
            lift(net, [&](int) { return std::sin(kTwoPi * steps / 25); });
            ++steps;
        };
        listen(probe, period, blocks, step);
        const Samples sound = listen(probe, period, blocks, step);
        for (const double at : {hertz, rate - hertz, rate + hertz}) {
            const double turn = kPi * at / rate;
            const double expected = std::abs(std::sin(turn)) / turn * std::pow(1 + turn * turn, -1.5);
            BOOST_TEST(amplitudeAt(sound, at) == expected, boost::test_tools::tolerance(0.01));
        }
    }
}

BOOST_AUTO_TEST_CASE(no_edit_clicks_in_a_listener) {
    for (int which = 0; which < 3; ++which) {
        Net net(1, Dialect::Signal);
        Listeners listeners(net);
        listeners.all[1].set(MeshScan::Freq, 20);
        const std::array edits{"mass 0 0, mass 0 0, pos 1 1", "pos 1 -1", "reset", "mass 0 0, pos 0 1",
                               "delMass 0"};
        Samples sound;
        for (const char* edit : edits) {
            net.tell(edit);
            const Samples part = listen(listeners.all[which], 9600, 1, [&] { net.play(64); });
            sound.insert(sound.end(), part.begin(), part.end());
        }
        BOOST_TEST(net.faults.empty());
        BOOST_TEST(peak(sound) > 0.1);
        BOOST_TEST(largestStep(sound) <
                   (which == 2 ? 0.03 : 0.005));  // the filter's tone has 0.013 at a gain of 1
        BOOST_TEST(peak(slice(sound, sound.size() - 64, sound.size())) < 0.002);
    }
}

BOOST_AUTO_TEST_CASE(a_network_that_blows_up_is_kept_from_the_listeners) {
    Net net(1, Dialect::Signal);
    net.tell("mass 0 0, mass 1 0, link 0 1 4.5 0, pos 1 0.001");
    Player probe(blueprintOf<MeshProbe>);
    probe.attach(MeshProbe::Store, net.words).set(MeshProbe::X, 1);
    net.play(64);
    // Now it swells for more than a block, but is caught during its trial.
    net.tell("setK 0 4.001, pos 1 0.001");
    BOOST_TEST(peak(listen(probe, 4800, 1, [&] { net.play(64); })) == 0);
    BOOST_TEST(net.faults.size() == 1U);
}

BOOST_AUTO_TEST_CASE(no_voice_sticks_when_the_network_loses_its_runner) {
    for (const int which : {1, 2}) {
        Net net(1, Dialect::Signal);
        net.tell("mass 0 0, mass 0 0, pos 0 1");
        Listeners listeners(net);
        Player& voice = listeners.all[which];
        BOOST_TEST(peak(listen(voice, 9600, 1, [&] { net.play(64); })) > 0.1);
        BOOST_TEST(voice.messages.empty());
        voice.render(48000);
        BOOST_TEST(peak(voice.render(4800)[0]) < 1e-5);
        BOOST_TEST(voice.messages.size() == 1U);
    }
}

BOOST_AUTO_TEST_CASE(listeners_outlive_any_words_in_a_network) {
    std::mt19937 random(17);
    Net net(3);
    net.tell("sheet a 1 9 0 5 5, ring b 1 9 0 8, bang");
    const std::vector<float> sound = net.words;
    Listeners listeners(net);
    constexpr std::array<std::uint32_t, 8> kWords{0,          1,          99,         100,
                                                  0x7f800000, 0x7fffffff, 0x80000000, 0xffffffff};
    for (int round = 0; round < 300; ++round) {
        std::copy_n(sound.begin(), 2000, net.words.begin());
        for (int i = 0; i < 104; ++i) {
            const auto at = dsp::MassRows::kOffset + (i < 4 ? random() % 18 : 18 + random() % 1700);
            std::memcpy(&net.words[at], &kWords[random() % kWords.size()], sizeof(float));
        }
        for (Player& listener : listeners.all) BOOST_TEST(peak(listener.render(256)[0]) <= 1000);
    }
    BOOST_TEST(listeners.all[0].messages.at(0) == "is not a water basin or a network of masses");
}
