#include <boost/test/unit_test.hpp>

#include "signals.hpp"
#include "wellenwerk/water/membrane.hpp"
#include "wellenwerk/water/water_mode.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using namespace wellenwerk::water;

namespace {

template <class T>
struct Owned {
    template <class... Arguments>
    explicit Owned(Arguments... arguments) : memory(1 << 18), arena(memory.data()), it(arguments..., arena) {}
    std::vector<std::byte> memory;
    Arena arena;
    T it;
};

/// A basin of water, which starts with a standing wave of so many half waves across.
struct Tank {
    Tank(int width, int height, int halfWaves)
        : memory(3, Samples(Surface::floatsFor(width, height))),
          scratch(Dispersion::floatsFor(width, height)) {
        WaterMode::prepare();
        planes.present = Surface::on(memory[0].data(), width, height);
        planes.previous = Surface::on(memory[1].data(), width, height);
        planes.next = Surface::on(memory[2].data(), width, height);
        planes.scratch = scratch.data();
        settings.seconds = 1 / 120.0;
        for (int y = 0; y < height; ++y)
            for (int x = 0; x < width; ++x)
                planes.present.row(y)[x] = planes.previous.row(y)[x] =
                    static_cast<float>(std::cos(kPi * halfWaves * (x + 0.5) / width));
    }

    /// The height in a corner, step by step.
    Samples run(int steps) {
        return generate(steps, [&](int) {
            water.it.begin(planes, settings);
            for (const double share : {0.5, 0.9, 1.0})
                water.it.transform(planes.scratch, share, planes.next.height);
            water.it.moveRows(planes, 0, planes.next.height);
            std::swap(planes.previous, planes.present);
            std::swap(planes.present, planes.next);
            return planes.present.row(0)[0];
        });
    }

    Owned<WaterMode> water;
    std::vector<Samples> memory;
    Samples scratch;
    WaterMode::Planes planes;
    WaterMode::Settings settings;
};

std::array<float, 2> evenSkin(Membrane::Place) { return {1, 0}; }

Samples play(Membrane& membrane, int frames) {
    const Samples silence(frames);
    Samples sound(frames);
    membrane.play(silence.data(), {}, {0.13f, 0.21f}, sound.data(), frames);
    return sound;
}

/// The strongest frequency within 2 % of `near`, in cycles per sample.
double strongestNear(const Samples& sound, double near) {
    const auto count = static_cast<int>(sound.size());
    const Samples windowed =
        generate(count, [&](int i) { return sound[i] * (1 - std::cos(kTwoPi * i / count)); });
    double best = 0, most = 0;
    for (int step = -20; step <= 20; ++step) {
        const double rate = near * (1 + step / 1000.0);
        const std::complex<double> turn = std::polar(1.0, kTwoPi * rate);
        std::complex<double> total;
        for (const double x : windowed) total = total * turn + x;
        if (std::abs(total) > most) best = rate;
        most = std::max(most, std::abs(total));
    }
    return best;
}

}  // namespace

BOOST_AUTO_TEST_CASE(every_standing_wave_is_pulled_by_the_dispersion_law) {
    Dispersion::prepare();
    Owned<Dispersion> dispersion(512);
    constexpr double kCell = 0.002, kStep = 0.004;
    for (const simd::Isa isa : {simd::Isa::Base, simd::detect()}) {
        simd::active = isa;
        for (const auto& size : {std::pair{3, 4}, {1, 9}, {32, 64}, {37, 21}, {512, 8}, {10, 511}}) {
            const int width = size.first, height = size.second;
            for (const int fixed : {0, 1}) {
                const int across = width / 3 + fixed, down = height / 5 + fixed;
                const double kx = kPi * across / width, ky = kPi * down / height;
                const Samples heights = generate(width * height, [&](int i) {
                    const auto [y, x] = std::div(i, width);
                    return std::cos(kx * (x + 0.5) - fixed * kPi / 2) *
                           std::cos(ky * (y + 0.5) - fixed * kPi / 2);
                });
                const double k = std::hypot(kx, ky) / kCell, depth = fixed ? 1 : 0.003;
                const double turn =
                    kStep * std::sqrt((9.81 * k + 0.07 * k * k * k / 900) * std::tanh(k * depth));
                Samples plane(Dispersion::floatsFor(width, height), kNaN);
                dispersion.it.begin(plane.data(), heights.data(), width, width, height,
                                    WaveLaw({depth, 9.81, 0.07, 900}, kCell, kStep), fixed != 0);
                for (const double share : {0.1, 0.37, 0.8, 1.0}) dispersion.it.work(plane.data(), share);
                BOOST_TEST(peak(generate(width * height, [&](int i) {
                               const float pull = plane[i / width * Dispersion::strideFor(width) + i % width];
                               return pull - (2 - 2 * std::cos(turn)) * heights[i];
                           })) < 2e-4);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(rows_of_any_width_follow_the_law_within_bounds_however_they_are_split) {
    constexpr int kHeight = 5;
    constexpr float kKeep = 0.9f, kViscosity = 0.01f;
    forEachIsa([&] {
        for (int width = 1; width <= 34; ++width) {
            const int floats = Surface::floatsFor(width, kHeight), stride = Surface::strideFor(width);
            const Samples now = noise(floats, 1), before = noise(floats, 2);
            Samples pull = noise(floats, 3);
            const int middle = stride + width / 2;
            pull[middle] = kNaN;
            pull[middle + stride] = 1e6f;
            pull[middle + 2 * stride] = -1e6f;
            const auto moved = [&](std::initializer_list<std::pair<int, int>> shares) {
                Samples next(floats, 1);
                for (const auto& share : shares) {
                    WELLENWERK_SIMD(moveWater)
                    ({&now[stride], &before[stride], &pull[stride], nullptr, nullptr, nullptr, &next[stride],
                      width, kKeep, kViscosity, 1, 0, 1},
                     {share.first, share.second, kHeight, 1, stride, stride});
                }
                return next;
            };
            const auto speed = [&](int x, int y) {
                const int at = std::clamp(y, 1, kHeight) * stride + std::clamp(x, 0, width - 1);
                return double{now[at]} - before[at];
            };
            const Samples expected = generate(floats, [&](int i) {
                const int x = i % stride, y = i / stride;
                if (y == 0 || y > kHeight) return 1.0;
                if (x >= width || i == middle) return 0.0;
                const double v = speed(x, y);
                const double around = speed(x - 1, y) + speed(x + 1, y) + speed(x, y - 1) + speed(x, y + 1);
                const double next =
                    now[i] + kKeep * (v + kViscosity * (around - 4 * v)) - pull[i] * (1.0 + kKeep) / 2;
                return std::clamp<double>(next, -kHighest, kHighest);
            });
            const Samples atOnce = moved({{0, kHeight}});
            BOOST_TEST(largestDifference(atOnce, expected) < 1e-6);
            BOOST_TEST(largestDifference(atOnce, moved({{0, 1}, {1, 4}, {4, kHeight}})) == 0);
        }
    });
}

BOOST_AUTO_TEST_CASE(waves_travel_as_in_deep_water_and_short_ones_die_sooner) {
    for (const int width : {256, 200}) {
        double leftOfShorter = 0;
        for (const auto& [length, speed] :
             {std::pair{0.005, 0.315}, {0.017, 0.231}, {0.05, 0.295}, {0.2, 0.561}}) {
            const auto halfWaves = static_cast<int>(std::lround(0.6 / length));
            Tank tank(width, 4, halfWaves);
            tank.settings.metres = halfWaves * length / 2;
            const Samples heights = tank.run(4000);
            const double wanted = speed / length / (120 * tank.water.it.pace());
            BOOST_TEST(std::abs(strongestNear(heights, wanted) / wanted - 1) < 0.005);
            const double left = rms(slice(heights, 2000, 4000));
            BOOST_TEST(left > leftOfShorter);
            leftOfShorter = left;
        }
    }
}

BOOST_AUTO_TEST_CASE(no_jumps_pump_water_up) {
    for (const int hold : {1, 2, 7, 40}) {
        Tank tank(21, 8, 9);
        const Samples chance = noise(4000, hold, 0, 1);
        double most = 0;
        for (int i = 0; i < 1000; i += hold) {
            tank.settings.metres = 0.001 * std::pow(1e5, chance[i]);
            tank.settings.liquid = {std::pow(1e-4, chance[i + 1000]), 100 * chance[i + 2000],
                                    chance[i + 3000], 998};
            most = std::max(most, peak(tank.run(hold)));
        }
        BOOST_TEST(most < 5);
        tank.planes.present.row(3)[3] = kNaN;
        BOOST_TEST(peak(tank.run(50)) < 10);
    }
}

BOOST_AUTO_TEST_CASE(a_membrane_has_a_square_drums_modes_at_every_rate) {
    for (const auto& [rate, pitch] :
         {std::pair{44100.0, 220.0f}, {48000, 640}, {96000, 330}, {22050, 2000}}) {
        Owned<Membrane> membrane(rate);
        membrane.it.shape(512, 512, evenSkin);
        membrane.it.tune({pitch, 10, 0});
        membrane.it.strike({0.17f, 0.11f}, 1, 0);
        const Samples sound = play(membrane.it, static_cast<int>(60 * rate / pitch));
        for (const int squares : {2, 5, 8, 10, 13}) {
            const double wanted = pitch * std::sqrt(squares / 2.0) / rate;
            BOOST_TEST(std::abs(strongestNear(sound, wanted) / wanted - 1) < (squares == 2 ? 0.0005 : 0.01));
        }
    }
}

BOOST_AUTO_TEST_CASE(no_jumps_pump_a_membrane_up) {
    for (const simd::Isa isa : {simd::Isa::Base, simd::detect()}) {
        simd::active = isa;
        Owned<Membrane> membrane(48000.0);
        membrane.it.shape(40, 25, evenSkin);
        membrane.it.tune({200, 1e6f, 0});
        membrane.it.strike({0.3f, 0.4f}, 1, 0.1f);
        const double first = peak(play(membrane.it, 1000));
        double most = 0;
        for (const float chance : noise(3000, 1, 0, 1)) {
            membrane.it.tune({std::pow(20000.0f, chance), 1e6f, 0});
            most = std::max(most, peak(play(membrane.it, 3)));
        }
        BOOST_TEST(first > 0.02);
        BOOST_TEST(most < 5 * first);
        membrane.it.tune({200, 0.02f, 0.5f});
        play(membrane.it, 9600);
        BOOST_TEST(membrane.it.isResting());
    }
}
