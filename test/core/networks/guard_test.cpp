#include "wellenwerk/networks/guard.hpp"

#include <boost/test/unit_test.hpp>
#include <random>

#include "net.hpp"
#include "wellenwerk/networks/removal.hpp"

using namespace wellenwerk;
using namespace wellenwerk::networks;
using wellenwerk::test::Net;

namespace {

void setStiffness(const Model& model, float stiffness) {
    settle(model);
    std::fill_n(model.link.stiffness, model.links(), stiffness);
    model.changedConstants();
}

/// 40 masses between fixed ends, pushed and heard along the first axis. It is stable up to a stiffness of 1.
void makeChain(const Model& model, float stiffness) {
    const bool isLinear = model.isSignal() && model.dimensions() == 1;
    for (int i = 0; i < 40; ++i) {
        model.addMass({0, i > 0 && i < 39, 1, {isLinear ? 0 : static_cast<float>(i)}, 1e-3f});
        if (i > 0) model.addLink({isLinear ? LinkKind::Linear : LinkKind::Spring, 0, {i - 1, i}, stiffness});
    }
    model.inputs.add({Route::Force, 0, 7, 0, 1});
    model.outputs.add({Route::Speed, 0, 11, 0, 1});
}

float peak(const std::vector<float>& samples) {
    BOOST_TEST(std::all_of(samples.begin(), samples.end(), [](float x) { return std::isfinite(x); }));
    float most = 0;
    for (const float sample : samples) most = std::max(most, std::abs(sample));
    return most;
}

std::vector<float> places(const Model& model) {
    return {model.mass.position[0], model.mass.position[0] + model.masses()};
}

void pushAndStep(Net& net, int steps) {
    net.model.mass.force[0][7] += 0.1f;
    for (int i = 0; i < steps; ++i) net.tell("bang");
}

}  // namespace

BOOST_AUTO_TEST_SUITE(network_guard)

BOOST_AUTO_TEST_CASE(nothing_changes_below_the_limit) {
    Net guarded(1, Dialect::Signal), free(1, Dialect::Signal);
    makeChain(guarded.model, 0.99f);
    makeChain(free.model, 0.99f);
    const std::vector<float> in(64, 500);
    std::vector<float> out(640);
    const float* from = in.data();
    for (float* to = out.data(); to < out.data() + 640; to += 64)
        runUnguarded(free.model, {{&from, 1}, {&to, 1}, 64});
    BOOST_TEST(guarded.play(640, 500) == out);
    BOOST_TEST(peak(out) > 200);
    BOOST_TEST(guarded.faults.empty());
}

BOOST_AUTO_TEST_CASE(an_unstable_model_is_held_and_recovers_as_new) {
    for (int dimensions = 1; dimensions <= 3; ++dimensions) {
        Net net(dimensions), fresh(dimensions);
        makeChain(net.model, 3);
        makeChain(fresh.model, 0.2f);
        for (int i = 0; i < 5; ++i) pushAndStep(net, 200);
        BOOST_TEST_REQUIRE(net.faults.size() == 1u);
        BOOST_TEST(net.faults[0].find("limit (100000), and is held") != std::string::npos);
        BOOST_TEST(places(net.model) == places(fresh.model));

        setStiffness(net.model, 4);
        net.tell("bang");
        pushAndStep(net, 200);
        setStiffness(net.model, 0.2f);
        net.tell("bang");
        pushAndStep(net, kCalmControlSteps);
        pushAndStep(fresh, kCalmControlSteps);
        BOOST_TEST(places(net.model) == places(fresh.model));
        BOOST_TEST(net.faults.size() == 1u);

        setStiffness(net.model, 3);
        pushAndStep(net, 200);
        BOOST_TEST(net.faults.size() == 2u);
    }
}

BOOST_AUTO_TEST_CASE(a_sound_that_blows_up_fades_out_and_comes_back) {
    for (int dimensions = 1; dimensions <= 3; ++dimensions) {
        Net net(dimensions, Dialect::Signal);
        makeChain(net.model, 0.5f);
        const std::vector<float> before = net.play(640, 0.1f);
        setStiffness(net.model, 2);
        const std::vector<float> fade = net.play(kFadeFrames, 0.1f);
        BOOST_TEST(std::abs(fade[0] - before.back()) <= peak(before) / kFadeFrames);
        BOOST_TEST(peak(fade) <= std::abs(before.back()));
        BOOST_TEST(peak(net.play(640, 0.1f)) == 0);

        setStiffness(net.model, 1.02f);
        BOOST_TEST(peak(net.play(4096, 0.1f)) == 0);
        setStiffness(net.model, 0.5f);
        BOOST_TEST(peak(net.play(kTrialFrames, 0.1f)) == 0);
        const float again = peak(net.play(1024, 0.1f));
        BOOST_TEST((again > peak(before) / 10 && again < peak(before)));
        BOOST_TEST(net.faults.size() == 1u);
    }
}

BOOST_AUTO_TEST_CASE(a_stable_model_goes_on_by_itself_after_a_huge_push) {
    Net net(1, Dialect::Signal);
    makeChain(net.model, 0.5f);
    BOOST_TEST(peak(net.play(640, 3e38f)) == 0);
    BOOST_TEST(peak(net.play(4096, 0.1f)) > 0.001f);
    BOOST_TEST_REQUIRE(net.faults.size() == 1u);
    BOOST_TEST(net.faults[0].find("starts again from rest") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(a_string_that_has_sounded_outlives_a_spike) {
    Net net(1, Dialect::Signal);
    net.tell("rate 48000, string s 440 3 0.3 16, pickup s 0 0.13, drive s 0 0.3, pluck s 0.2 0.3");
    const float first = peak(net.play(kCalmSignalSteps + 256));
    net.play(640, 1e20f);
    net.play(kTrialFrames + kFadeFrames);
    net.tell("pluck s 0.2 0.3");
    BOOST_TEST(peak(net.play(4096)) == first, boost::test_tools::tolerance(0.1f));
    BOOST_TEST_REQUIRE(net.faults.size() == 1u);
    BOOST_TEST(net.faults[0].find("starts again from rest") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(neither_rest_nor_a_slow_swell_proves_a_model_stable) {
    Net resting(1), swelling(1);
    makeChain(resting.model, 3);
    for (int i = 0; i < 2 * kCalmControlSteps; ++i) resting.tell("bang");
    pushAndStep(resting, 100);
    makeChain(swelling.model, 0.5f);
    swelling.tell("setDEnv -0.02");
    pushAndStep(swelling, 2 * kCalmControlSteps);
    BOOST_TEST(swelling.faults.empty());
    pushAndStep(swelling, 4 * kCalmControlSteps);
    for (const Net* net : {&resting, &swelling}) {
        BOOST_TEST_REQUIRE(net->faults.size() == 1u);
        BOOST_TEST(net->faults[0].find("is held") != std::string::npos);
    }
}

BOOST_AUTO_TEST_CASE(the_fade_from_the_largest_output_is_finite) {
    Net net(1, Dialect::Signal);
    makeChain(net.model, 2);
    net.model.outputs.add({Route::Position, 0, net.model.addMass({0, 0, 1, {1}}), 0, 3e38f});
    BOOST_TEST(net.play(1)[0] == 3e38f);
    BOOST_TEST(peak(net.play(kFadeFrames, 0.1f)) < 3e38f);
}

BOOST_AUTO_TEST_CASE(an_input_that_is_not_finite_is_silence) {
    Net net(1, Dialect::Signal), twin(1, Dialect::Signal);
    for (Net* each : {&net, &twin}) {
        makeChain(each->model, 0.5f);
        each->play(64, 0.1f);
    }
    BOOST_TEST(net.play(64, NAN) == twin.play(64));
    BOOST_TEST(net.play(64, INFINITY) == twin.play(64));
    BOOST_TEST(net.faults.empty());
}

BOOST_AUTO_TEST_CASE(a_nan_in_the_state_lasts_one_step_at_most) {
    for (const auto quantity : {&Model::Masses::position, &Model::Masses::speed, &Model::Masses::force}) {
        for (const int mass : {0, 20, 38}) {
            Net net(3);
            makeChain(net.model, 0.5f);
            const std::vector<float> home = places(net.model);
            (net.model.mass.*quantity)[2][mass] = NAN;
            net.tell("bang");
            BOOST_TEST(isWithinLimit(net.model));
            pushAndStep(net, 10);
            BOOST_TEST(places(net.model) != home);
            BOOST_TEST(net.faults.size() == 1u);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_limit_can_be_moved) {
    Net net(1);
    net.model.addMass({});
    net.model.mass.speed[0][0] = 2e5f;
    net.tell("limit 200000, bang");
    BOOST_TEST(net.model.mass.position[0][0] == 2e5f);
    net.tell("limit 199999, bang");
    BOOST_TEST(net.model.mass.position[0][0] == 0);
}

BOOST_AUTO_TEST_CASE(a_scribbled_block_gives_finite_sound_and_can_be_reset) {
    std::mt19937 random(1);
    for (int round = 0; round < 120; ++round) {
        Net net(Shape{1 + round % 3, round % 2 ? Dialect::Signal : Dialect::Control, 48, 48, 4, 4});
        const Model& model = net.model;
        makeChain(model, 0.5f);
        model.contacts.add({{0, 0}, 0.5f, 0.1f, 0});
        net.arrays["k"] = {0, 1, 2};
        tableNamed(model, "k");
        const auto advance = [&] { model.isSignal() ? void(peak(net.play(8, 0.1f))) : net.tell("bang"); };
        advance();
        const auto scribble = [&](float* first, const float* last) {
            for (int i = 0; i < 1 + (last - first) * (round % 5) / 100; ++i) {
                const auto word = static_cast<std::uint32_t>(random() % 2 ? random() : random() % 70 - 3);
                std::memcpy(first + random() % (last - first), &word, sizeof word);
            }
        };
        scribble(net.words.data() + 7, model.massColumns.first);
        scribble(model.massColumns.first, model.samples.begin());
        if (round % 7 < 3) scribble(model.plan.begin(), model.plan.end());
        if (round % 7 > 1) model.changedTopology();
        advance();
        advance();
        removeMasses(model, [](int i) { return i == 3; });
        advance();

        net.tell("reset");
        makeChain(model, 0.5f);
        net.faults.clear();
        model.mass.force[0][7] = 0.1f;
        advance();
        BOOST_TEST(model.mass.speed[0][7] != 0);
        BOOST_TEST(net.faults.empty());
    }
}

BOOST_AUTO_TEST_SUITE_END()
