#include <boost/test/unit_test.hpp>
#include <complex>

#include "net.hpp"
#include "wellenwerk/support/numbers.hpp"

using namespace wellenwerk;
using networks::Dialect;
using test::Net;
using Sound = std::vector<float>;

namespace {

struct Player : Net {
    Player(const std::string& messages, int dimensions = 1, int stepRate = 48000)
        : Net(dimensions, Dialect::Signal, 400, 800), rate(stepRate) {
        tell("rate " + std::to_string(rate) + ", " + messages);
    }
    Sound periods(double count, double freq) { return play(static_cast<int>(count * rate / freq)); }
    int rate;
};

struct Partial {
    double cents, decay, level;
};

/// Compares the two halves of a sound near a frequency. They must be many periods long.
Partial partialOf(const Sound& sound, double freq, double rate) {
    const std::size_t half = sound.size() / 2;
    std::complex<double> sums[2];
    for (std::size_t i = 0; i < 2 * half; ++i) {
        const double window = std::pow(std::sin(kPi * static_cast<double>(i) / static_cast<double>(half)), 6);
        sums[i / half] += sound[i] * window * std::polar(1.0, -kTwoPi * freq * static_cast<double>(i) / rate);
    }
    const double seconds = static_cast<double>(half) / rate;
    const std::complex<double> change = sums[1] / sums[0];
    return {1200 * std::log2(1 + std::arg(change) / (kTwoPi * seconds * freq)),
            -3 * seconds / std::log10(std::abs(change)), 6.4 * std::abs(sums[0]) / static_cast<double>(half)};
}

float peakOf(const Sound& sound) {
    float peak = 0;
    for (const float sample : sound) peak = std::max(peak, std::abs(sample));
    return peak;
}

/// The largest second difference, which a click or a buzz raises.
float roughnessOf(const Sound& sound) {
    float most = 0;
    for (std::size_t i = 2; i < sound.size(); ++i)
        most = std::max(most, std::abs(sound[i] - 2 * sound[i - 1] + sound[i - 2]));
    return most;
}

void checkTone(Player& net, double freq, double decay) {
    net.periods(3, freq);
    const Partial lowest = partialOf(net.periods(60, freq), freq, net.rate);
    BOOST_TEST(std::abs(lowest.cents) < 0.2);
    BOOST_TEST(lowest.decay == decay, boost::test_tools::tolerance(0.02));
    BOOST_TEST(net.faults.empty());
}

}  // namespace

BOOST_AUTO_TEST_SUITE(play)

BOOST_AUTO_TEST_CASE(each_body_has_its_pitch_and_decay_at_any_rate) {
    for (const std::string form : {"string", "ring", "bar", "sheet", "cloth"}) {
        for (const auto& [rate, freq, dimensions] :
             {std::tuple{44100, 1500., 1}, {96000, 2500., 2}, {50, 1.5, 3}}) {
            BOOST_TEST_CONTEXT(form << " at " << rate) {
                // A cloth is tuned along its threads, and only in a plane do the gestures act along those.
                const bool hasLengths = form == "cloth" && dimensions > 1;
                Player net(form + " a " + std::to_string(freq) + " " + std::to_string(200 / freq) +
                               ", pickup a 0 0.3, strike a 0.3 " + (hasLengths ? "0.01" : "0.3"),
                           hasLengths ? 2 : dimensions, rate);
                checkTone(net, freq, 200 / freq);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_strings_partials_are_harmonic_and_fade_by_their_square) {
    Player net("string a 440 2 0.1, pickup a 0 0.08, pluck a 0.1 0.3 1");
    net.periods(2, 440);
    const Sound sound = net.periods(24, 440);
    for (int n = 2; n <= 6; ++n) {
        const Partial partial = partialOf(sound, 440 * n, net.rate);
        BOOST_TEST(std::abs(partial.cents) < 2);
        BOOST_TEST(partial.decay == 2 / (0.9 + 0.1 * n * n), boost::test_tools::tolerance(0.05));
    }
}

BOOST_AUTO_TEST_CASE(the_amount_is_the_fundamentals_width_and_the_middle_leaves_out_the_octave) {
    for (const std::string gesture : {"pluck", "strike"}) {
        Player net("string a 800 100 0 21, place a 3, pickup a 0 0.25, " + gesture + " a 0.5 0.2 1");
        net.periods(2, 800);
        const Sound sound = net.periods(24, 800);
        BOOST_TEST(partialOf(sound, 800, net.rate).level == 0.2 * std::sin(kPi / 4),
                   boost::test_tools::tolerance(0.02));
        BOOST_TEST(partialOf(sound, 1600, net.rate).level < 1e-4);
        BOOST_TEST(peakOf(sound) < 0.5);
        BOOST_TEST(net.model.gestures.empty());
    }
}

BOOST_AUTO_TEST_CASE(tuning_and_a_new_rate_carry_on_without_a_click) {
    Player net("string a 800 1, pickup a 0 0.3, pluck a 0.3 0.3 0");
    Sound sound = net.periods(5, 800);
    const float usual = roughnessOf(sound);
    net.tell("tune a 700 0.5, string a 700 0.5 0.05 " + std::to_string(net.model.masses()));
    for (const float sample : net.periods(5, 700)) sound.push_back(sample);
    BOOST_TEST(roughnessOf(sound) <= usual);
    checkTone(net, 700, 0.5);
    net.tell("rate " + std::to_string(net.rate = 44100));
    checkTone(net, 700, 0.5);
}

BOOST_AUTO_TEST_CASE(a_bow_holds_helmholtzs_sawtooth_and_lets_it_ring_off) {
    for (const std::string pressure : {"0.25", "0.5", "1"}) {
        Player net("string a 660 0.5, pickup a 0 0.5, bow a 0.13 0.3 " + pressure);
        net.play(9000);
        const Sound sound = net.periods(24, 660);
        const Partial first = partialOf(sound, 660, net.rate);
        BOOST_TEST(std::abs(first.cents) < 1);
        BOOST_TEST(first.level == 0.3, boost::test_tools::tolerance(0.1));
        BOOST_TEST(partialOf(sound, 1980, net.rate).level == 0.3 / 9, boost::test_tools::tolerance(0.3));
        net.tell("bow a 0.13 0.3 0");
        net.play(9600);
        BOOST_TEST(net.model.gestures.empty());
        checkTone(net, 660, 0.5);
    }
}

BOOST_AUTO_TEST_CASE(a_rattle_buzzes_only_beyond_its_gap_and_adds_no_energy) {
    const auto play = [](const std::string& more) {
        Player net("string a 660 5, pickup a 0 0.5, pluck a 0.5 0.2 0" + more);
        net.play(200);
        return net.play(2000);
    };
    const Sound free = play(""), buzzing = play(", rattle a 0.4 0.05 0.05");
    BOOST_TEST(play(", rattle a 0.4 0.5") == free);
    BOOST_TEST(play(", rattle a 0.4 0.05, release a") == free);
    BOOST_TEST(roughnessOf(buzzing) > 2 * roughnessOf(free));
    BOOST_TEST(peakOf(buzzing) < 1.1 * peakOf(free));
}

BOOST_AUTO_TEST_CASE(one_body_sounds_another_only_if_it_reaches_it) {
    for (const float amount : {0.05f, 0.4f}) {
        Player net("bar a 500 1, string b 900 1, touch a 0.5 b 0.3 0.1, pickup b 0 0.3, strike a 0.5 " +
                   std::to_string(amount) + " 0");
        const float peak = peakOf(net.play(1000));
        BOOST_TEST((amount < 0.1f ? peak == 0 : peak > 0.05f && peak < amount));
    }
}

BOOST_AUTO_TEST_CASE(a_collision_lasts_half_a_period_and_takes_its_damping) {
    Player net("cloud a 10 1e9 0.4 2 0.1", 1, 2000);
    const auto& mass = net.model.mass;
    mass.speed[0][0] = 0.001f;
    int touching = 0;
    for (int i = 0; i < 1500; ++i) {
        net.play(1);
        touching += mass.position[0][1] - mass.position[0][0] < 0.1f;
    }
    BOOST_TEST(std::abs(touching - 100) <= 6);
    // A contact never pulls, so it gives back a little more than the 0.6 of a damped spring.
    BOOST_TEST(mass.speed[0][1] - mass.speed[0][0] == 0.00062f, boost::test_tools::tolerance(0.05f));
}

BOOST_AUTO_TEST_CASE(a_cloud_starts_apart_and_falls_by_gravity_in_seconds) {
    Player net("cloud a 2 1e9 0.5 50, gravity 0 -2, rate 200", 2, 50);
    net.play(200);
    for (int i = 0; i < 50; ++i) {
        BOOST_TEST(net.model.mass.position[0][i] == net.model.mass.home[0][i]);
        BOOST_TEST(net.model.mass.position[1][i] - net.model.mass.home[1][i] == -1.f,
                   boost::test_tools::tolerance(0.01f));
    }
}

BOOST_AUTO_TEST_CASE(placed_bodies_stay_at_rest) {
    for (const std::string form : {"string", "ring", "bar", "sheet", "cloth"}) {
        Player net(form + " a 2 5, place a 1 -2 0.5 3", 3, 50);
        net.play(100);
        const float* x = net.model.mass.home[0];
        BOOST_TEST(*std::max_element(x, x + net.model.masses()) == 2.5f, boost::test_tools::tolerance(1e-5f));
        for (int i = 0; i < net.model.masses(); ++i) {
            for (int axis = 0; axis < 3; ++axis)
                BOOST_TEST(std::abs(net.model.mass.position[axis][i] - net.model.mass.home[axis][i]) < 1e-4f);
        }
    }
}

BOOST_AUTO_TEST_CASE(building_a_name_again_replaces_that_body_alone) {
    Player net(
        "string a 500 1 0 10, bar b 900 0.3 0.1 5, pickup b 0 0.5, sheet a 500 1 0 4 3, strike b 0.5 0.2");
    BOOST_TEST(net.model.masses() == 5 + 12);
    checkTone(net, 900, 0.3);
}

BOOST_AUTO_TEST_CASE(a_body_built_again_at_a_new_pitch_keeps_its_bow_and_its_pickup) {
    Player net("string a 440 0.5, bar b 500 1, pickup a 0 0.5, bow a 0.13 0.3 0.5");
    net.play(1000);
    net.tell("string a 880 0.5");
    net.play(9000);
    const Partial first = partialOf(net.periods(24, 880), 880, net.rate);
    BOOST_TEST(std::abs(first.cents) < 1);
    BOOST_TEST(first.level == 0.3, boost::test_tools::tolerance(0.1));
}

BOOST_AUTO_TEST_CASE(a_body_of_another_form_sounds_as_if_it_had_been_set_up_anew) {
    const std::string setup = ", pickup a 0 0.5, touch a 0.5 b 0.5 0.05, rattle a 0.5 0.02";
    const std::array<std::string, 4> forms{"string a 500 1 0 21", "bar a 900 1 0 5", "sheet a 700 1 0 7 5",
                                           "sheet a 600 1 0 9 4"};
    for (const int dimensions : {1, 2, 3}) {
        for (const std::string& from : {forms[0], forms[1], forms[2]}) {
            for (const std::string& to : forms) {
                Player again(
                    std::string(from).append(", bar b 400 1 0 5").append(setup).append(", ").append(to),
                    dimensions);
                Player fresh(std::string("bar b 400 1 0 5, ").append(to).append(setup), dimensions);
                for (Player* net : {&again, &fresh}) net->tell("strike a 0.5 0.3");
                const Sound expected = fresh.play(150);
                Sound difference = again.play(150);
                for (std::size_t i = 0; i < expected.size(); ++i) difference[i] -= expected[i];
                BOOST_TEST(peakOf(difference) < 1e-3f * peakOf(expected), from << " to " << to);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(gravity_needs_every_axis) {
    Player net("gravity -9.8", 2);
    BOOST_TEST(net.faults == std::vector<std::string>{"gravity: needs one acceleration for each axis: X Y"});
    BOOST_TEST(net.model.header().gravity[0] == 0);
}

BOOST_AUTO_TEST_CASE(a_bad_message_names_its_cause_and_changes_nothing) {
    Player net("string a 440 1, bar b 440 1");
    const Sound before = net.words;
    for (const auto& [message, cause] : std::initializer_list<std::pair<const char*, const char*>>{
             {"string c 440", "needs a name, a frequency and a decay"},
             {"string c 0 1", "above 0 Hz"},
             {"ring c 440 -1", "above 0 s"},
             {"bar c 440 1 2", "from 0 to 1"},
             {"string a 4400 1 0 100", "give it fewer masses"},
             {"string c 30000 1", "reaches at most"},
             {"sheet a 10 1 0 40 40", "needs 1600 masses and 3120 links"},
             {"cloth c 1 1 0 1e9 1e9", "at most 1048576 masses"},
             {"string c 440 1 0 2", "at least 3 masses"},
             {"cloud c 10000 1", "at most 4795 Hz"},
             {"tune a 2000", "build it at its highest note"},
             {"tune c 100", "no builder has made c"},
             {"pluck c 0.5 1", "no mobile mass is named c"},
             {"strike 999 0 1", "there is no mass 999"},
             {"bow a 0.1", "a speed and a pressure"},
             {"touch a 0.5 a 0.5 0", "the same mass"},
             {"rattle a 0.5 -1", "gap"},
             {"contact a c 0.1 100", "no mass is named c"},
             {"pickup a -1 0.5", "an outlet"},
             {"rate 0", "steps in a second"}}) {
        net.faults.clear();
        net.tell(message);
        BOOST_TEST_REQUIRE(net.faults.size() == 1u, message);
        BOOST_TEST(net.faults[0].find(cause) != std::string::npos, net.faults[0]);
        BOOST_TEST(std::memcmp(net.words.data(), before.data(), before.size() * sizeof(float)) == 0, message);
    }
}

BOOST_AUTO_TEST_SUITE_END()
