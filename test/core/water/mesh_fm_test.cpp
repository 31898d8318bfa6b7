#include "wellenwerk/water/mesh_fm.hpp"

#include <boost/test/unit_test.hpp>

#include "signals.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using M = water::MeshFM;

namespace {

constexpr int kSecond = 48000;

struct Voice : Player {
    explicit Voice(int size = 32, double sampleRate = 48000)
        : Player(blueprintOf<M>, {{M::Size, size}}, sampleRate) {}

    Voice& with(std::initializer_list<std::pair<int, float>> values) {
        for (const auto& [id, value] : values) set(id, value);
        return *this;
    }
    Voice& strike() {
        feed(M::Trig, {1, 0});
        return *this;
    }
    Samples play(int frames, int blockSize = 64) { return render(frames, blockSize)[0]; }
};

Samples everyOther(int frames) {
    return generate(frames, [](int i) { return i % 2; });
}

/// The amplitude at one frequency, under a Blackman-Harris window.
double levelAt(const Samples& samples, double hertz) {
    std::complex<double> total;
    const auto size = static_cast<double>(samples.size());
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const double x = kTwoPi * static_cast<double>(i) / size;
        const double window =
            0.35875 - 0.48829 * std::cos(x) + 0.14128 * std::cos(2 * x) - 0.01168 * std::cos(3 * x);
        total += window * samples[i] * std::polar(1.0, x * size * hertz / kSecond);
    }
    return 2 * std::abs(total) / (0.35875 * size);
}

double stoneAt(double distance) { return std::max(0.0, 1 - distance / 6) / (1 + distance); }

/// With the mesh still, the partials show the stone.
double stillAmplitude(int k) { return M::kGain * stoneAt(k); }

}  // namespace

BOOST_AUTO_TEST_CASE(it_is_exactly_silent_before_the_first_stone_and_after_the_last_wave) {
    Voice voice;
    BOOST_TEST(peak(voice.play(1000)) == 0);
    const Samples first = voice.strike().play(5 * kSecond);
    BOOST_TEST(peak(first) > 0.1);
    BOOST_TEST(peak(first) < 1);
    BOOST_TEST(peak(slice(first, 4 * kSecond, 5 * kSecond)) < 1e-4);
    voice.play(kSecond / 10);
    BOOST_TEST(peak(voice.play(kSecond)) == 0);
}

BOOST_AUTO_TEST_CASE(a_still_mesh_gives_the_formula_with_time_running_from_the_start) {
    forEachIsa([] {
        for (const float x : {0.5f, 1.0f}) {  // at the right rim the pickups lie to the left
            constexpr int kWait = 12345;
            Voice voice;
            voice.with({{M::X, x}, {M::Speed, 0}, {M::Freq, -330}, {M::Ratio, 0.75f}, {M::Decay, 1e6f}});
            voice.play(kWait);
            voice.strike().play(2000);
            const Samples expected = generate(2000, [](int i) {
                const double t = (kWait + 2000.0 + i) / kSecond;
                double total = 0;
                for (int k = 0; k < 5; ++k)
                    total += stillAmplitude(k) * std::sin(kTwoPi * -330 * (1 + k * 0.75) * t);
                return total;
            });
            BOOST_TEST(largestDifference(voice.play(2000), expected) < 1e-5);
        }
    });
}

BOOST_AUTO_TEST_CASE(a_moving_mesh_gives_the_heights_of_the_struck_mass_and_the_next_four) {
    // The same stone on a bare mesh, whose steps fall in the middle of each 400 samples.
    Samples memory(water::SpringMesh::floatsFor(32, 32));
    water::SpringMesh mesh(memory.data(), 32, 32, water::Pool::kSprings);
    const Samples stone = generate(121, [](int i) {
        const int row = i / 11;
        return stoneAt(std::hypot(i % 11 - 5, row - 5));
    });
    mesh.disturb(8, 24, stone.data(), 5, 1.15f, 0.3f);
    Voice voice;
    voice.with({{M::X, 0.25f}, {M::Y, 0.76f}, {M::Freq, 3000}, {M::Decay, 1e6f}, {M::Speed, 1}});
    const Samples sound = voice.strike().play(2 * kSecond);
    for (int step = 1; step < 200; ++step) {
        mesh.step();
        const int centre = 400 * step + 200 + 90;  // the smoother delays by 90 samples
        for (int k = 0; k < 5; ++k) {
            const double height =
                (mesh.previous(8 + k, 24) + 6 * mesh.present(8 + k, 24) + mesh.upcoming(8 + k, 24)) / 8;
            const double heard = levelAt(slice(sound, centre - 40, centre + 40), 3000.0 * (k + 1));
            if (step > 1) BOOST_TEST(std::abs(heard / M::kGain - std::abs(height)) < 0.003);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_phase_is_exact_after_weeks) {
    water::Turn turn;
    for (int hour = 0; hour < 24 * 28; ++hour) turn.advance(440.0 / kSecond, 3600 * kSecond);
    BOOST_TEST(std::abs(static_cast<std::int32_t>(turn.coarse()) / 0x1p32) < 1e-6);
}

BOOST_AUTO_TEST_CASE(a_stone_sounds_within_3_ms_wherever_the_step_stands) {
    for (const int at : {0, 1001, 1203, 1399}) {
        Voice voice;
        voice.with({{M::Freq, 6000}, {M::Ratio, 0}, {M::Force, 1e-6f}}).strike().play(at + 2);
        const Samples sound = voice.with({{M::Force, 1}}).strike().play(kSecond / 10);
        BOOST_TEST(peak(slice(sound, 0, 144)) > 0.5 * peak(sound));
    }
}

BOOST_AUTO_TEST_CASE(the_smoother_stops_80_db_and_has_the_gain_that_the_limiter_allows_for) {
    forEachIsa([] {
        for (const double rate : {8000, 44100, 48000, 192000}) {
            water::Partials partials(rate);
            partials.a[0] = 1;
            Samples response(static_cast<int>(water::Smoother::kTailSeconds * rate));
            double gain = 0;
            for (std::size_t i = 0; i < response.size(); ++i) {
                const water::PartialFrame frame{0, i == 0 ? 1.0f : 0.0f, 0, 0, 0x40000000, 0};
                WELLENWERK_SIMD(renderPartials)(partials, &frame, 1, &response[i]);
                gain += std::abs(response[i]);
            }
            BOOST_TEST(gain < water::Smoother::kMostGain);
            BOOST_TEST(std::abs(response.back()) < 1e-6 * peak(response));
            for (int hertz = 1000; hertz < rate / 2; hertz += hertz / 20) {
                std::complex<double> total;
                for (std::size_t i = 0; i < response.size(); ++i) {
                    total +=
                        std::polar(1.0, kTwoPi * hertz * static_cast<double>(i) / rate) * double{response[i]};
                }
                BOOST_TEST(decibels(std::abs(total)) < -79.5);
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(nothing_lies_1_khz_from_a_partial_at_any_speed_though_the_pickups_jump) {
    for (const float speed : {0.0f, 0.1f, 1.0f, 9.0f, 1e9f}) {
        for (const Samples& triggers : {impulses(4096, {0, 1900, 2048}), everyOther(4096)}) {
            Voice voice;
            voice.with({{M::Speed, speed}, {M::Freq, 6000}, {M::Ratio, 0.5f}}).feed(M::Trig, triggers);
            voice.feed(M::X, noise(4096, 1, 0, 1)).feed(M::Y, noise(4096, 2, 0, 1));
            const Samples sound = voice.play(4096);
            double inside = 0;
            double outside = 0;
            for (int hertz = 5900; hertz <= 6100; hertz += 20)
                inside = std::max(inside, levelAt(sound, hertz));
            for (const int hertz : {100, 4000, 4800, 4900, 5000, 7000, 7100, 7500, 8000, 19000, 23000}) {
                outside = std::max(outside, levelAt(sound, hertz));
            }
            BOOST_TEST(decibels(outside / inside) < -80);
        }
    }
}

BOOST_AUTO_TEST_CASE(decay_is_60_db_in_real_seconds_for_all_modes_at_any_speed) {
    for (const double rate : {44100, 96000}) {
        for (const float speed : {0.0f, 0.3f, 1.0f, 32.0f}) {
            const int frames = static_cast<int>(rate);
            const Samples endless =
                Voice(16, rate).with({{M::Speed, speed}, {M::Decay, 1e6f}}).strike().play(frames);
            const Samples sound =
                Voice(16, rate).with({{M::Speed, speed}, {M::Decay, 1}}).strike().play(frames);
            const auto end = [&](const Samples& s) { return rms(slice(s, frames - frames / 100, frames)); };
            BOOST_TEST(std::abs(decibels(end(sound) / end(endless)) + 60) < 0.7);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_mesh_itself_neither_loses_nor_gains) {
    Voice voice(8, 8000);
    voice.with({{M::Speed, 32}, {M::Decay, 1e6f}, {M::X, 0.3f}});
    const double early = rms(voice.strike().play(40000));
    voice.play(8000 * 60);
    BOOST_TEST(std::abs(decibels(rms(voice.play(40000)) / early)) < 0.2);
}

BOOST_AUTO_TEST_CASE(a_long_roll_of_short_notes_stays_the_same) {
    Voice voice;
    voice.with({{M::Decay, 0.02f}, {M::Freq, 480}}).feed(M::Trig, generate(kSecond, [](int i) {
                                                             return i % 800 == 0;
                                                         }));
    const Samples sound = voice.play(kSecond);
    BOOST_TEST(peak(sound) > 0.1);
    BOOST_TEST(largestDifference(slice(sound, 4000, 40000), slice(sound, 4800, 40800)) < 1e-4);
}

BOOST_AUTO_TEST_CASE(stones_on_one_sample_all_fall) {
    const Setup setup = Setup::defaults(M::params, kSecond);
    std::vector<unsigned char> memory(Runner::memoryFor(blueprintOf<M>, setup, 2));
    Runner* runner = Runner::create(memory.data(), blueprintOf<M>, setup, 2);
    auto weak = setup.values;
    auto strong = setup.values;
    weak[M::Force] = 0.25f;
    strong[M::Force] = 0.75f;
    const std::array<Trigger, 2> chord{{{7, M::Trig, weak.data()}, {7, M::Trig, strong.data()}}};
    std::vector<Input> inputs;
    for (const float& value : setup.values) inputs.push_back({&value, 0});
    const std::array<Storage, M::params.size()> storages{};
    Samples sound(4000);
    float* out = sound.data();
    runner->run(HostBlock<float>{4000, 0, 4000, inputs.data(), storages.data(), &out, chord});
    Voice single;
    single.feed(M::Trig, impulses(4000, {7}));
    BOOST_TEST(largestDifference(sound, single.play(4000)) < 1e-6);
}

BOOST_AUTO_TEST_CASE(partials_fade_out_before_nyquist_on_either_side) {
    forEachIsa([] {
        for (const float sign : {1.0f, -1.0f}) {
            Voice voice;
            voice.with({{M::Speed, 0}, {M::Decay, 1e6f}, {M::Freq, sign * 10000}}).strike().play(2000);
            const Samples sound = voice.play(2000);
            BOOST_TEST(levelAt(sound, 20000) == stillAmplitude(1), boost::test_tools::tolerance(1e-3));
            for (const int alias : {18000, 8000, 2000}) BOOST_TEST(levelAt(sound, alias) < 1e-6);
            voice.with({{M::Freq, sign * 24000}}).play(2000);
            BOOST_TEST(peak(voice.play(2000)) < 1e-6);
        }
    });
}

BOOST_AUTO_TEST_CASE(a_downpour_under_noise_stays_within_two_and_ends) {
    forEachIsa([] {
        for (const float wildness : {1.0f, 300.0f, 1e30f}) {
            Voice voice(8);
            voice.feed(M::Trig, everyOther(kSecond));
            for (const int id : {M::X, M::Y, M::Force, M::Freq, M::Ratio, M::Decay, M::Speed}) {
                Samples wild = noise(kSecond, id, -wildness, wildness);
                wild[101 * id] = kNaN;
                wild[211 * id] = kInfinity;
                voice.feed(id, wild);
            }
            BOOST_TEST(peak(voice.play(kSecond)) <= 2);
            voice.with(
                {{M::X, 0}, {M::Y, 0}, {M::Force, 100}, {M::Freq, 220}, {M::Ratio, 0}, {M::Decay, 1e6f}});
            voice.with({{M::Speed, 1}}).feed(M::Trig, everyOther(kSecond));
            const double loudest = peak(voice.play(kSecond));
            BOOST_TEST(loudest > 1);
            BOOST_TEST(loudest <= 2);
            voice.with({{M::Trig, 0}, {M::Decay, 0.1f}}).play(kSecond);
            BOOST_TEST(peak(voice.play(100)) == 0);
        }
    });
}

BOOST_AUTO_TEST_CASE(results_depend_on_neither_block_size_nor_instruction_set) {
    const auto play = [](int blockSize) {
        Voice voice(45);
        voice.with({{M::Decay, 0.1f}}).feed(M::Trig, impulses(24000, {5, 700, 1333, 1335, 10000, 22001}));
        voice.feed(M::X, noise(24000, 1, 0, 1)).feed(M::Y, noise(24000, 2, 0, 1));
        voice.feed(M::Speed, sine(24000, 3, 4)).feed(M::Freq, sine(20000, 2, 900));
        return voice.play(24000, blockSize);
    };
    const Samples widest = play(64);
    forEachIsa([&] {
        const Samples expected = play(64);
        BOOST_TEST(largestDifference(expected, widest) < 2e-6);
        for (const int size : {1, 37, 1000}) BOOST_TEST(largestDifference(play(size), expected) == 0);
    });
}

BOOST_AUTO_TEST_CASE(a_buffer_is_no_basin) {
    Voice voice;
    Samples buffer(100);
    voice.attach(M::Store, buffer);
    BOOST_TEST(peak(voice.strike().play(1000)) == 0);
    BOOST_TEST(voice.messages == std::vector<std::string>{"is not a water basin"});
}
