#include <boost/test/unit_test.hpp>
#include <functional>

#include "signals.hpp"
#include "wellenwerk/wavesets/fx/offline.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;
using namespace wellenwerk::wavesets::fx;
using Fx = wavesets::WavesetFX;

namespace {

/// A waveset as a formula, for places from 0 to 1.
struct Wave {
    double length;
    std::function<double(double)> at;

    double peak(double from = 0, double to = 1) const {
        return test::peak(generate(2000, [&](int i) { return at(from + (to - from) * i / 2000); }));
    }
};
using Waves = std::vector<Wave>;

/// Each has its own length, level and lopsided shape, and all meet at one slope.
Waves waves(const std::vector<double>& lengths) {
    Waves made;
    for (const double length : lengths) {
        const double bulge = 0.3 + 0.1 * static_cast<double>(made.size());
        made.push_back({length, [=](double u) {
                            return length / 600 * std::sin(kTwoPi * u) *
                                   (1 + bulge * u * std::pow(std::sin(kPi * u), 2));
                        }});
    }
    return made;
}

const Waves kA = waves({200, 120, 280, 160, 100, 240, 320, 180});
const Waves kB = waves({150, 260, 110});

Wave joined(const Waves& parts) {
    double length = 0;
    for (const Wave& part : parts) length += part.length;
    return {length, [=](double u) {
                double rest = u * length;
                std::size_t i = 0;
                while (i + 1 < parts.size() && rest > parts[i].length) rest -= parts[i++].length;
                return parts[i].at(rest / parts[i].length);
            }};
}

/// With ten frames of the common slope at each end. The first crossing lies between two frames.
Samples sampled(const Waves& parts) {
    const Wave all = joined(parts);
    const int frames = static_cast<int>(std::floor(all.length + 0.5));
    return generate(frames + 20, [&](int i) {
        if (i < 10 || i >= frames + 10) return kTwoPi / 600 * (i - 9.5 - (i < 10 ? 0 : frames));
        return all.at((i - 9.5) / all.length);
    });
}

Job jobFor(Transform transform) {
    Job job;
    job.recipe.transform = transform;
    return job;
}

Samples result(const Job& job) { return transform({sampled(kA)}, job).value_or(Channels(1))[0]; }

void check(const Job& job, const Waves& expected, double tolerance = 1e-3) {
    BOOST_TEST_CONTEXT(kTransformNames[static_cast<int>(job.recipe.transform)]) {
        BOOST_TEST(largestDifference(result(job), sampled(expected)) < tolerance);
    }
}

template <class Formula>
Waves each(Formula formula) {
    Waves made;
    for (const Wave& wave : kA) {
        made.push_back({wave.length, [=, top = wave.peak()](double u) { return formula(wave, u, top); }});
    }
    return made;
}

Waves picked(const std::vector<int>& numbers, double slowness = 1) {
    Waves made;
    for (const int k : numbers) made.push_back({kA[k].length * slowness, kA[k].at});
    return made;
}

Wave mean(int first, int count, double length) {
    return {length, [=](double u) {
                double sum = 0;
                for (int k = first; k < first + count; ++k) sum += kA[k].at(u);
                return sum / count;
            }};
}

double wrap(double u) { return u - std::floor(u); }

Samples live(int transform, const Samples& in, const std::vector<std::pair<int, float>>& values = {},
             int block = 64) {
    Player player(blueprintOf<Fx>);
    for (const auto& [id, value] : values) player.set(id, value);
    return player.set(Fx::Transform, static_cast<float>(transform))
        .feed(Fx::In, in)
        .render(static_cast<int>(in.size()), block)[0];
}

constexpr int kTransforms = kTransformNames.size();

}  // namespace

BOOST_AUTO_TEST_SUITE(fx)

BOOST_AUTO_TEST_CASE(shapes_follow_their_formulas) {
    check(jobFor(Transform::Reverse), each([](auto& w, double u, double) { return w.at(1 - u); }));
    check(jobFor(Transform::Invert), each([](auto& w, double u, double) {
              return (u < 0.5 ? w.peak(0, 0.5) : -w.peak(0.5, 1)) - w.at(u);
          }));
    check(jobFor(Transform::Distort), each([](auto& w, double u, double top) {
              return std::copysign(top * std::pow(w.at(u) / top, 4), w.at(u));
          }));
    check(jobFor(Transform::Envelope),
          each([](auto& w, double u, double) { return w.at(u) * (1 - u) * (1 - u); }));
    check(jobFor(Transform::Multiply), each([](auto& w, double u, double) { return w.at(wrap(2 * u)); }));
    check(jobFor(Transform::Harmonic), each([](auto& w, double u, double) {
              return w.at(u) + w.at(wrap(2 * u)) / 2 + w.at(wrap(3 * u)) / 3 + w.at(wrap(4 * u)) / 4;
          }));
    check(jobFor(Transform::Overload), each([](auto& w, double u, double top) {
              const double x = 4 * w.at(u);
              const double dip = (1 - top / std::abs(x)) * std::pow(std::sin(16 * kPi * u), 2) / 2;
              return std::abs(x) < top ? x : std::copysign(top * (1 - dip), x);
          }));
}

BOOST_AUTO_TEST_CASE(substitutes_have_the_length_and_peak) {
    Job job = jobFor(Transform::Substitute);
    check(job, each([](auto&, double u, double top) { return u < 0.5 ? top : -top; }),
          0.25);  // round corners
    BOOST_TEST(result(job)[60] == kA[0].peak(), boost::test_tools::tolerance(1e-3));
    job.recipe.shape = Shape::Sine;
    check(job, each([](auto&, double u, double top) { return top * std::sin(kTwoPi * u); }));
    job.recipe.shape = Shape::Saw;
    BOOST_TEST(result(job)[60] == kA[0].peak() * 0.505, boost::test_tools::tolerance(1e-3));
    const auto triangle =
        each([](auto&, double u, double top) { return top * std::asin(std::sin(kTwoPi * u)) * 2 / kPi; });
    job.recipe.shape = Shape::Triangle;
    check(job, triangle);
    Samples table{0, 1, 0, -1};
    job.recipe.shape = Shape::Sine;
    job.tables.shape = Storage::interleaved(table.data(), 4, 1, 48000);
    check(job, triangle);
    job.recipe.shape = Shape::Waveset;
    job.second = {sampled({kB[0]})};
    check(job, each([top = kB[0].peak()](auto&, double u, double own) { return own / top * kB[0].at(u); }));
}

BOOST_AUTO_TEST_CASE(orders_are_as_defined) {
    // Each is played if the output has not yet caught up with its end.
    check(jobFor(Transform::Transpose), picked({0, 2, 5, 7}, 2));
    check(jobFor(Transform::Shrink), picked({0, 3, 6}));
    check(jobFor(Transform::Filter), picked({0, 1, 3, 4, 7}));  // those within the mean so far
    check(jobFor(Transform::Strongest), picked({2, 2, 2, 2, 6, 6, 6, 6}));
    Job job = jobFor(Transform::Transpose);
    job.recipe.ratio = 2;
    check(job, picked({0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7}, 0.5));
    job = jobFor(Transform::Stretch);
    job.recipe.count = 2;
    job.recipe.groupSize = 3;
    check(job, picked({0, 1, 2, 0, 1, 2, 3, 4, 5, 3, 4, 5, 6, 7, 6, 7}));
    job.recipe.groupSize = 1;
    job.recipe.amount = 0.25;
    check(job, picked({0, 1, 2, 3, 3, 4, 5, 6, 7, 7}));
    job = jobFor(Transform::Shuffle);
    job.recipe.count = 2;
    check(job, picked({1, 0, 3, 2, 5, 4, 7, 6}));
    job = jobFor(Transform::Shrink);
    job.recipe.keep = Keep::Strongest;
    check(job, picked({2, 5, 6}));
    job.recipe.keep = Keep::AllButWeakest;
    check(job, picked({0, 2, 3, 5, 6}));
    job = jobFor(Transform::Omit);
    job.recipe.count = 3;
    job.recipe.drop = 2;
    Waves expected = kA;
    for (const int k : {1, 2, 4, 5, 7}) expected[k].at = [](double) { return 0; };
    check(job, expected);
}

BOOST_AUTO_TEST_CASE(merges_are_as_defined) {
    check(jobFor(Transform::Telescope), {mean(0, 4, 280), mean(4, 4, 320)});
    check(jobFor(Transform::Divide), {{320, kA[0].at}, {440, kA[2].at}, {340, kA[4].at}, {500, kA[6].at}});
    Waves averaged;
    Waves morphed;
    Waves fractal;
    for (int k = 0; k < 8; ++k) {
        const int count = 8 - k;
        averaged.push_back(mean(k, count, joined({&kA[k], &kA[k] + count}).length / count));
        const Wave& from = kA[k];
        const Wave to = kA[std::min(k + 1, 7)];
        for (const double way : {0.0, 0.25, 0.5, 0.75}) {
            morphed.push_back({from.length + way * (to.length - from.length),
                               [=](double u) { return (1 - way) * from.at(u) + way * to.at(u); }});
        }
        const Wave bar = joined({&kA[k - k % 4], &kA[k - k % 4] + 4});
        fractal.push_back({from.length, [=](double u) { return from.at(u) + bar.at(u) / 2; }});
    }
    check(jobFor(Transform::Average), averaged);
    check(jobFor(Transform::Morph), morphed);
    check(jobFor(Transform::Fractal), fractal);
}

BOOST_AUTO_TEST_CASE(the_second_input_comes_in_order_and_starts_again) {
    Waves transferred;
    Waves interleaved;
    for (int k = 0; k < 8; ++k) {
        transferred.push_back({kA[k].length, kB[k % 3].at});
        interleaved.insert(interleaved.end(), {kA[k], kB[k % 3]});
    }
    Job job = jobFor(Transform::Transfer);
    job.second = {sampled(kB)};
    check(job, transferred);
    job.recipe.transform = Transform::Interleave;
    check(job, interleaved);
}

BOOST_AUTO_TEST_CASE(chance_has_its_stated_spread) {
    const Samples tone = sine(200001, 480, 1, 4);
    Job job = jobFor(Transform::Omit);
    job.recipe.chance = 0.3;
    BOOST_TEST(std::abs(std::pow(rms(transform({tone}, job).value_or(Channels(1))[0]), 2) - 0.7 / 2) < 0.02);
    const Samples out = transform({tone}, jobFor(Transform::Pitch)).value_or(Channels(1))[0];
    Samples octaves;
    for (std::size_t i = 1, last = 0; i < out.size(); ++i) {
        if (out[i] <= 0 || out[i - 1] > 0) continue;
        if (last > 0) octaves.push_back(std::log2(static_cast<float>(i - last) / 100));
        last = i;
    }
    BOOST_TEST(octaves.size() == 1999U);
    BOOST_TEST(std::abs(peak(octaves) - 1) < 0.02);
    BOOST_TEST(std::abs(rms(octaves) - 1 / std::sqrt(3)) < 0.02);
}

BOOST_AUTO_TEST_CASE(amount_0_changes_nothing) {
    const Channels sound{noise(3000, 1), noise(3000, 2)};
    for (int number = 0; number < kTransforms; ++number) {
        Job job = jobFor(static_cast<Transform>(number));
        job.recipe.amount = 0;
        const Channels out = transform(sound, job).value_or(Channels(2));
        for (const int i : {0, 1})
            BOOST_TEST(largestDifference(out[i], sound[i]) < 1e-5, kTransformNames[number]);
    }
}

BOOST_AUTO_TEST_CASE(nothing_outlasts_the_delay_or_depends_on_the_block_size) {
    // A loud sound, and then a quiet one that keeps it playing.
    const Samples in =
        generate(30000, [](int i) { return (i < 14000 ? 0.5 : 0.001) * std::sin(i * (0.01 + i * 1e-7)); });
    for (int number = 0; number < kTransforms; ++number) {
        for (const float size : {1.0f, 40.0f}) {
            BOOST_TEST_CONTEXT(kTransformNames[number] << " in groups of " << size) {
                const Samples out = live(number, in, {{Fx::GroupSize, size}});
                BOOST_TEST(peak(out) > 0.1);
                BOOST_TEST(peak(slice(out, 14000 + 9600, 30000)) < 0.003);
                if (size == 1) BOOST_TEST(largestDifference(out, live(number, in, {}, 7)) < 1e-6);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(silence_dc_and_noise_are_handled) {
    Samples in = noise(48000, 3);
    std::fill_n(in.begin(), 3000, 0.0f);
    std::fill(in.begin() + 8000, in.begin() + 20000, 0.5f);
    std::fill(in.begin() + 35000, in.end(), 0.0f);
    for (int number = 0; number < kTransforms; ++number) {
        BOOST_TEST_CONTEXT(kTransformNames[number]) {
            const Samples out = live(number, in, {{Fx::MinWSLen, 0.0f}, {Fx::Longest, 1.0f}});
            BOOST_TEST(peak(slice(out, 0, 3000)) == 0);
            BOOST_TEST(peak(slice(out, 18000, 20000)) == 0);
            BOOST_TEST(rms(slice(out, 25000, 35000)) > 0.05);
            BOOST_TEST(peak(slice(out, 45000, 48000)) == 0);
            BOOST_TEST(peak(out) < 3);
        }
    }
}

BOOST_AUTO_TEST_CASE(pauses_stay_silent_and_swallow_nothing) {
    for (const int pause : {4000, 7200, 24000}) {
        const Samples in = generate(2 * 9600 + pause, [&](int i) {
            return i >= 9600 && i < 9600 + pause ? 0 : 0.5 * std::sin(kTwoPi * i / 100);
        });
        for (const Transform kind :
             {Transform::Transpose, Transform::Substitute, Transform::Divide, Transform::Average,
              Transform::Strongest, Transform::Harmonic, Transform::Transfer}) {
            Job job = jobFor(kind);
            job.settings.noiseGate = pause == 7200 ? 0.001f : 0;
            const Samples exact = transform({in}, job).value_or(Channels(1))[0];
            BOOST_TEST(std::abs(static_cast<double>(exact.size()) - static_cast<double>(in.size())) < 101);
            for (const Samples& out : {exact, live(static_cast<int>(kind), in)}) {
                BOOST_TEST(peak(slice(out, 9600 + 3000, 9600 + pause - 100)) < 1e-6);
                BOOST_TEST(rms(slice(out, 9600 + pause + 1000, 9600 + pause + 2000)) > 0.3);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(switching_does_not_click_in_any_channel) {
    constexpr double kHertz = 110.3;
    Player player(blueprintOf<Fx>, {{Fx::In, 2}});
    const Samples choices = noise(200, 4, 0, kTransforms);
    player.feed(Fx::Transform, generate(96000, [&](int i) {
                    // Inverting makes steps by definition.
                    return static_cast<int>(choices[i / 517]) == static_cast<int>(Transform::Invert)
                               ? 1
                               : choices[i / 517];
                }));
    player.feed(Fx::In, sine(96000, kHertz)).feed(Fx::In, sine(96000, kHertz, 1, 1.3), 1);
    player.set(Fx::Shape, static_cast<float>(Shape::Sine));
    for (const Samples& out : player.render(96000)) {
        BOOST_TEST(rms(out) > 0.4);
        BOOST_TEST(largestStep(out) < 7 * kTwoPi * kHertz / 48000);
    }
}

BOOST_AUTO_TEST_CASE(it_takes_at_most_512_kb) {
    BOOST_TEST(Player(blueprintOf<Fx>, {{Fx::In, 8}}).memory() <= 512U * 1024);
    BOOST_TEST(Player(blueprintOf<Fx>, {}, 192000).memory() <= 512U * 1024);
}

BOOST_AUTO_TEST_SUITE_END()
