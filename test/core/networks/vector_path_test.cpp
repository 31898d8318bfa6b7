// The vector path beside the plain laws, on twins of one model.
#include <boost/test/unit_test.hpp>
#include <functional>
#include <random>

#include "net.hpp"
#include "player.hpp"
#include "wellenwerk/networks/linear_plan.hpp"
#include "wellenwerk/networks/link_plan.hpp"
#include "wellenwerk/networks/plain_step.hpp"

using namespace wellenwerk::networks;
using namespace wellenwerk::test;

namespace {

struct Chance {
    std::mt19937 random{7};
    float operator()(float low, float high) {
        return low + (high - low) * static_cast<float>(random() % 4096) / 4096;
    }
    int below(int count) { return static_cast<int>(random() % count); }
};

struct Twins {
    using Edit = std::function<void(const Model&, Chance&)>;

    Twins(int dimensions, Dialect dialect, int masses, int links)
        : fast(dimensions, dialect, masses, links), plain(dimensions, dialect, masses, links) {}

    void edit(const Edit& change) {
        settle(fast.model);
        for (const Net* net : {&fast, &plain}) {
            Chance chance;
            change(net->model, chance);
            net->model.changedTopology();
        }
    }
    void tell(const std::string& messages) {
        fast.tell(messages);
        plain.tell(messages);
        BOOST_TEST(fast.faults.empty(), messages);
    }
    void step(int count) {
        for (int i = 0; i < count; ++i) stepUnguarded(fast.model), plainStep(plain.model);
    }

    /// Compares two outputs, with noise and a slow wave at the inputs. Gives the peak.
    float play(int frames, int oversampling = 1) {
        std::vector<float> noise(frames), wave(frames), heard(2 * frames, 9), expected(2 * frames);
        Chance chance;
        for (int i = 0; i < frames; ++i)
            noise[i] = chance(-1, 1), wave[i] = std::sin(0.05f * static_cast<float>(i));
        noise[3] = std::numeric_limits<float>::quiet_NaN();
        for (int at = 0; at < frames; at += 50) {
            const float* inputs[] = {&noise[at], &wave[at]};
            float* ours[] = {&heard[at], &heard[frames + at]};
            float* theirs[] = {&expected[at], &expected[frames + at]};
            runUnguarded(fast.model, {{inputs, 2}, {ours, 2}, std::min(50, frames - at), oversampling});
            plainRun(plain.model, {{inputs, 2}, {theirs, 2}, std::min(50, frames - at), oversampling});
        }
        return compare("outputs", heard.data(), expected.data(), 2 * frames, 2e-4f);
    }

    /// Within a share of the largest value, or of `least`. Gives the former.
    static float compare(const char* what, const float* found, const float* expected, int count, float share,
                         float least = 0) {
        float peak = 0;
        int wrong = 0;
        for (int i = 0; i < count; ++i) peak = std::max(peak, std::abs(expected[i]));
        for (int i = 0; i < count; ++i)
            wrong += !(std::abs(found[i] - expected[i]) <= share * std::max(peak, least));
        BOOST_TEST(wrong == 0, wrong << " of " << count << " " << what << " differ, at a peak of " << peak);
        return peak;
    }
    void check(float share) {
        settle(fast.model);
        const Model &a = fast.model, &b = plain.model;
        for (int axis = 0; axis < a.dimensions(); ++axis) {
            compare("positions", a.mass.position[axis], b.mass.position[axis], b.masses(), share);
            compare("speeds", a.mass.speed[axis], b.mass.speed[axis], b.masses(), share, 1);
            compare("forces", a.mass.force[axis], b.mass.force[axis], b.masses(), share, 1);
        }
        compare("previous lengths", a.link.previous, b.link.previous, b.links(), share);
        compare("tensions", a.link.tension, b.link.tension, b.links(), share, 1);
    }

    const LinkPlan::Head& linkPlan() const { return Plan(fast.model).head<LinkPlan::Head>(); }
    /// -1 unless the last block ran as a linear net.
    int form() const {
        const LinearPlan plan(fast.model);
        return plan ? static_cast<int>(plan.net.form) : -1;
    }

    Net fast, plain;
};

constexpr int kBands = static_cast<int>(LinearNet::Form::Bands),
              kEven = static_cast<int>(LinearNet::Form::EvenBands);
constexpr int kWeb = static_cast<int>(LinearNet::Form::Web);

void join(const Model& model, LinkKind kind, int a, int b, float stiffness, float damping) {
    BOOST_REQUIRE(model.addLink({kind, 0, {a, b, 0}, stiffness, damping}) >= 0);
}

void wire(const Model& model, int pushed, int heard) {
    const int last = model.dimensions() - 1;
    model.inputs.add({Route::Force, 0, pushed, last, 0.01f});
    model.inputs.add({Route::Force, 1, pushed, 0, 0.002f});
    model.outputs.add({Route::Position, 0, heard, last, 1});
    model.outputs.add({Route::Speed, 1, heard, 0, 2});
    model.outputs.add({Route::Position, 1, pushed, 0, -1});
}

/// Rows of masses whose rim is fixed, with links at each offset. Each constant varies by `spread`.
Twins::Edit lattice(int columns, int rows, const std::vector<int>& offsets, float spread) {
    return [=](const Model& model, Chance& chance) {
        const int count = columns * rows, rim = offsets.back();
        for (int i = 0; i < count; ++i) {
            const bool isInside = i >= rim && i < count - rim && (rows == 1 || (i + 1) % columns > 1);
            model.addMass({0, isInside, chance(1, 2), {}, 0.001f * chance(1, 1 + spread)});
        }
        for (const int offset : offsets) {
            for (int i = 0; i + offset < count; ++i) {
                join(model, LinkKind::Linear, i + offset * (i % 2), i + offset * (1 - i % 2),
                     0.1f * chance(1, 1 + spread), 0.01f);
            }
        }
        wire(model, rim + 2, rim + 3);
    };
}

}  // namespace

BOOST_AUTO_TEST_SUITE(vector_path)

BOOST_AUTO_TEST_CASE(a_small_model_of_every_kind_moves_as_the_plain_laws_say) {
#ifdef __SSE2__
    constexpr float kShare = 0;
#else
    constexpr float kShare = 1e-3f;  // this file's copy of the laws may fuse multiplications
#endif
    forEachIsa([&] {
        for (const int dimensions : {1, 2, 3})
            for (const Dialect dialect : {Dialect::Control, Dialect::Signal}) {
                Twins twins(dimensions, dialect, 21, 75);
                twins.edit([](const Model& model, Chance& chance) {
                    for (int i = 0; i < 21; ++i) {
                        model.addMass({0,
                                       i % 7,
                                       chance(1, 3),
                                       {chance(-2, 2), chance(-2, 2), chance(-2, 2)},
                                       i % 2 ? 0.01f : 0});
                        model.mass.dragOffset[i] = i % 5 ? 0 : 0.001f;
                        model.mass.overdamp[i] = i % 6 ? 0 : 0.1f;
                    }
                    for (int i = 0; i < 75; ++i) {
                        Link link{i % 2 ? LinkKind::Spring : LinkKind{chance.below(6)},
                                  0,
                                  {chance.below(21), chance.below(21), chance.below(21)},
                                  chance(0, 0.02f),
                                  chance(0, 0.01f),
                                  chance(0, 2)};
                        if (link.kind == LinkKind::Hinge && model.dimensions() != 2)
                            link.kind = LinkKind::Nonlinear;
                        if (i % 5 == 0) link.power = 1.5f;
                        if (i % 3 == 0) link.shortest = 0.5f, link.longest = 2.5f;
                        link.direction = {0.6f, 0.8f, 0};
                        model.link.active[model.addLink(link)] = i % 11;
                    }
                    model.header().gravity[0] = -0.002f;
                    model.header().lowest[0] = -1.5f;
                    model.header().highest[model.dimensions() - 1] = 1.5f;
                });
                twins.step(40);
                twins.check(kShare);
            }
    });
}

BOOST_AUTO_TEST_CASE(a_cloth_runs_in_bands_and_can_be_torn) {
    forEachIsa([] {
        for (const int dimensions : {1, 2, 3})
            for (const LinkKind kind : {LinkKind::Spring, LinkKind::Linear}) {
                Twins twins(dimensions, Dialect::Control, 323, 1000);
                twins.edit([&](const Model& model, Chance& chance) {
                    for (int i = 0; i < 323; ++i)
                        model.addMass({0,
                                       i > 18,
                                       1,
                                       {static_cast<float>(i % 19) + chance(0, 0.3f),
                                        std::floor(static_cast<float>(i) / 19), chance(0, 1)}});
                    for (int i = 0; i < 323; ++i) {
                        if (i % 19 < 18) join(model, kind, i, i + 1, chance(0.05f, 0.1f), 0.02f);
                        if (i >= 19) join(model, kind, i, i - 19, chance(0.05f, 0.1f), 0.03f);
                        if (i % 9 == 0) join(model, kind, i, i % 2 ? chance.below(323) : i + 1, 0.01f, 0.01f);
                        model.set(model.mass.speed, i,
                                  {chance(-0.01f, 0.01f), chance(-0.1f, 0.1f), chance(-0.1f, 0.1f)});
                    }
                });
                twins.step(15);
                BOOST_TEST(twins.linkPlan().bandCount == 2);
                twins.tell("posX 40 2.5, forceX 50 0.1");
                twins.step(5);
                twins.tell("setK 100 0.2, delLink 30, delMass 200, setLCurrent 60");
                twins.step(10);
                twins.check(1e-4f);
            }
    });
}

BOOST_AUTO_TEST_CASE(grains_meet_on_the_grid_as_they_do_pair_by_pair) {
    forEachIsa([] {
        for (const int dimensions : {2, 3})
            for (const bool isLinked : {true, false}) {
                Twins twins(dimensions, Dialect::Control, 70, 2500);
                twins.edit([&](const Model& model, Chance& chance) {
                    const int fine = model.names.intern("fine"), coarse = model.names.intern("coarse");
                    for (int i = 0; i < 70; ++i) {
                        model.addMass(
                            {i % 5 < 3 ? fine : coarse, 1, 1, {chance(0, 7), chance(0, 7), chance(0, 1)}});
                        model.set(model.mass.speed, i, {chance(-0.1f, 0.1f), chance(-0.1f, 0.1f), 0});
                    }
                    if (isLinked) return;
                    model.contacts.add({{fine, fine}, 1, 0.05f, 0.02f});
                    model.contacts.add({{coarse, fine}, 1.3f, 0.03f, 0.02f});
                });
                if (isLinked)
                    twins.tell(
                        "link a fine fine 0.05 0.02 1 0 1, setL a 1, link b coarse fine 0.03 0.02 2 0 1.3, "
                        "setL b 1.3");
                twins.step(10);
                BOOST_TEST(twins.linkPlan().crowdCount == 2 * isLinked);
                twins.tell("posX 3 4.5");
                twins.step(10);
                twins.check(1e-4f);
                twins.tell("posX 4 2.5, setM 5 2");
                twins.step(10);
                twins.check(1e-4f);
            }
    });
}

BOOST_AUTO_TEST_CASE(strings_and_sheets_sound_as_the_plain_laws_say) {
    struct Case {
        int columns, rows;
        std::vector<int> offsets;
    };
    forEachIsa([] {
        for (const auto& [columns, rows, offsets] :
             {Case{7, 1, {1}}, Case{64, 1, {1}}, Case{203, 1, {1}}, Case{61, 1, {1, 2}}, Case{7, 7, {1, 7}},
              Case{13, 11, {1, 2, 13}}, Case{9, 15, {1, 8, 9, 10}}})
            for (const float spread : {0.f, 0.3f}) {
                BOOST_TEST_INFO_SCOPE(columns << " by " << rows << ", spread " << spread);
                const int count = columns * rows;
                Twins twins(1 + count % 3, Dialect::Signal, count, 4 * count);
                twins.edit(lattice(columns, rows, offsets, spread));
                BOOST_TEST(twins.play(130) > 0.005f);
                BOOST_TEST(twins.form() == (spread > 0 ? kBands : kEven));
                for (const Net* net : {&twins.fast, &twins.plain}) net->model.mass.force[0][count / 2] = 0.1f;
                twins.play(60, 2);
                twins.edit([&](const Model& model, Chance&) {
                    model.inputs.add({Route::Position, 1, 0, 0, 0.1f});
                    join(model, LinkKind::Linear, 1, count - 2, 0.05f, 0.01f);
                });
                twins.play(110);
                twins.check(2e-4f);
            }
    });
}

BOOST_AUTO_TEST_CASE(a_web_sounds_as_the_plain_laws_say) {
    forEachIsa([] {
        Twins twins(1, Dialect::Signal, 83, 250);
        twins.edit([](const Model& model, Chance& chance) {
            for (int i = 0; i < 83; ++i)
                model.addMass({0, i % 20, chance(1, 2), {chance(-0.1f, 0.1f)}, chance(0, 0.01f)});
            for (int i = 0; i < 240; ++i)
                join(model, LinkKind::Linear, i < 70 ? 9 : chance.below(83), chance.below(83),
                     chance(0, 0.04f), chance(0, 0.005f));
            wire(model, 9, 30);
            model.inputs.add({Route::Position, 1, 20, 0, 0.1f});
        });
        BOOST_TEST(twins.play(300) > 0.01f);
        BOOST_TEST(twins.form() == kWeb);
        twins.check(2e-4f);
    });
}

BOOST_AUTO_TEST_CASE(webs_of_any_density_sound_as_the_plain_laws_say) {
    forEachIsa([] {
        for (const int masses : {41, 64, 70})
            for (const int links : {masses, 3 * masses, 12 * masses}) {
                BOOST_TEST_INFO_SCOPE(masses << " masses, " << links << " links");
                Twins twins(1 + masses % 2, Dialect::Signal, masses, 2 * links);
                twins.edit([&](const Model& model, Chance& chance) {
                    for (int i = 0; i < masses; ++i)
                        model.addMass(
                            {0, i % 9, chance(1, 2), {chance(-1, 1), chance(-1, 1)}, chance(0, 0.01f)});
                    for (int i = 0; i < links; ++i) {
                        const int a = chance.below(masses), b = chance.below(masses);
                        join(model, LinkKind::Linear, a, b, chance(0, 0.02f), chance(0, 0.002f));
                        if (i % 4 == 0) join(model, LinkKind::Linear, b, a, chance(0, 0.02f), 0.001f);
                    }
                    wire(model, 10, 30);
                });
                twins.play(100);
                BOOST_TEST(twins.form() == kWeb);
                twins.check(2e-4f);
            }
    });
}

BOOST_AUTO_TEST_CASE(gestures_and_a_few_other_links_leave_a_string_on_the_fast_path) {
    forEachIsa([] {
        for (const float spread : {0.f, 0.3f}) {
            Twins twins(1, Dialect::Signal, 60, 80);
            twins.edit(lattice(50, 1, {1}, spread));
            twins.edit([](const Model& model, Chance&) {
                model.addLink({LinkKind::Nonlinear, 0, {5, 0, 0}, 0.5f, 0.001f, 0, 2});
                model.addLink({LinkKind::Spring, 0, {5, 30, 0}, 0.01f, 0.01f, 0.01f});
            });
            twins.tell("rate 2000, strike 7 0 0.2, pluck 20 0 0.1");
            BOOST_TEST(twins.play(200) > 0.01f);
            BOOST_TEST(twins.form() == (spread > 0 ? kBands : kEven));
            twins.check(2e-4f);
        }
    });
}

BOOST_AUTO_TEST_CASE(a_string_leaves_the_fast_path_while_it_must) {
    const Twins::Edit kReasons[] = {
        [](const Model& model, Chance&) { model.header().highest[0] = 0.01f; },
        [](const Model& model, Chance&) { model.header().gravity[0] = 1e-4f; },
        [](const Model& model, Chance&) { model.header().pulled = 9; },
        [](const Model& model, Chance&) { model.mass.speed[0][0] = 0.1f; },
        [](const Model& model, Chance&) { model.mass.dragOffset[4] = 0.1f; },
        [](const Model& model, Chance&) {
            model.outputs.add({Route::SpeedNorm, 0, 4, 0, 1});
        },
    };
    for (const Twins::Edit& reason : kReasons) {
        Twins twins(1, Dialect::Signal, 120, 120);
        twins.edit(lattice(120, 1, {1}, 0));
        twins.play(50);
        twins.edit(reason);
        twins.play(100);
        BOOST_TEST(twins.form() == -1);
        twins.check(2e-4f);
    }
}

BOOST_AUTO_TEST_CASE(a_scribbled_plan_keeps_within_the_block) {
    Chance chance;
    for (int round = 0; round < 240; ++round) {
        Net net(round % 3 == 2 ? 2 : 1, Dialect::Signal, 120, 900);
        lattice(12, 10, {1, 12}, static_cast<float>(round % 2))(net.model, chance);
        for (int i = 0; i < 300 && round % 3 == 1; ++i)
            join(net.model, LinkKind::Linear, chance.below(120), chance.below(120), 0.01f, 0);
        for (int a = 0; a < 30 && round % 3 == 2; ++a)
            for (int b = a + 1; b < 30; ++b)
                net.model.addLink({LinkKind::Spring, 0, {a, b, 0}, 0.01f, 0, 1, 1, 0, 1});
        net.play(2);
        const std::vector<float> weights(net.model.mass.weight, net.model.mass.weight + 120);
        for (int i = 0; i < 1 + round % 40; ++i) {
            const std::int32_t word =
                i % 2 ? chance.below(300) - 20 : static_cast<std::int32_t>(chance.random());
            std::memcpy(&net.model.plan[2 + chance.below(round % 4 ? 5000 : 40)], &word, sizeof word);
        }
        const std::vector<float> heard = net.play(4);
        settle(net.model);
        BOOST_TEST(
            std::all_of(heard.begin(), heard.end(), [](float sample) { return std::isfinite(sample); }));
        BOOST_TEST(std::equal(weights.begin(), weights.end(), net.model.mass.weight));
    }
}

BOOST_AUTO_TEST_SUITE_END()
