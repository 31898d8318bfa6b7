#include <boost/test/unit_test.hpp>
#include <cstdlib>

#include "hostile.hpp"
#include "normal.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

/// A little more than the time between two of the scene's triggers.
constexpr int kBlowFrames = 2560;

/// Passes its input on, until it has had a large one.
template <int kGain, int kHum>
struct Resentful {
    static constexpr const char* name = "Resentful";
    static constexpr const char* summary = "";
    static constexpr std::array params{param::audio("in", "")};
    static constexpr std::array outputs{output::sound("out", "")};

    Resentful(const Setup&, Arena&) noexcept {}
    Fault process(const Block& block) noexcept {
        for (int i = 0; i < block.frames; ++i) {
            isHurt = isHurt || block.audio(0)[i] > 100;
            block.out()[i] = isHurt ? kGain * block.audio(0)[i] + kHum * 0.01f : block.audio(0)[i];
        }
        return {};
    }
    bool isHurt = false;
};

bool forgives(const Blueprint& blueprint) {
    const Variant variant{&blueprint};
    const Normal normal(variant);
    const auto scene = variant.stage();
    for (const Blow& blow : blowsAt(blueprint, 0)) {
        blow.strike(scene->player);
        scene->run(64);
    }
    variant.replay(*scene);
    return normal.returnsIn(*scene) && normal.leavesNoNoteIn(*scene);
}

/// Odd seeds strike the writer of its store too.
void outliveMany(const Blueprint& blueprint, long seed) {
    std::mt19937 random(seed);
    const Variant variant = randomVariant(blueprint, random);
    const Normal normal(variant);
    const auto scene = variant.stage();
    std::string story = variant.name();
    for (int turn = 0; turn < 4; ++turn) {
        std::vector<Player*> targets{&scene->player};
        if (seed % 2 == 1 && !scene->writers.empty()) targets.push_back(&scene->writers.front());
        for (Player* target : targets) {
            const std::vector<Blow> blows = randomBlows(target->blueprint(), random);
            for (const Blow& blow : blows) blow.strike(*target, random() % 2 == 0);
            story +=
                std::string("\n") + target->blueprint().name + ": " + describe(target->blueprint(), blows);
        }
        scene->run(kBlowFrames, 1 + static_cast<int>(random() % 200));
        variant.replay(*scene);
    }
    BOOST_TEST_INFO_SCOPE("seed " << seed << ", " << story);
    BOOST_TEST(normal.returnsIn(*scene));
    BOOST_TEST(normal.leavesNoNoteIn(*scene));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(hostile_inputs)

BOOST_AUTO_TEST_CASE(lasting_silence_a_roar_and_a_stuck_note_are_caught) {
    BOOST_TEST(forgives(blueprintOf<Resentful<1, 0>>));
    BOOST_TEST(!forgives(blueprintOf<Resentful<0, 0>>));
    BOOST_TEST(!forgives(blueprintOf<Resentful<10, 0>>));
    BOOST_TEST(!forgives(blueprintOf<Resentful<1, 1>>));
}

BOOST_AUTO_TEST_CASE(each_value_at_each_input_is_outlived) {
    for (const Blueprint* blueprint : allProcessors()) {
        const Variant variant{blueprint};
        const Normal normal(variant);
        for (int id = 0; id < blueprint->params.size(); ++id) {
            if (!isInput(blueprint->params[id])) continue;
            std::unique_ptr<Scene> scene;
            for (const Blow& blow : blowsAt(*blueprint, id)) {
                BOOST_TEST_INFO_SCOPE(blueprint->name << ": " << blow.name(*blueprint));
                // What is not finite is also the first that a processor gets.
                if (!scene || !std::isfinite(blow.low)) scene = variant.stage();
                for (const bool asSignal : {false, true}) {
                    blow.strike(scene->player, asSignal);
                    scene->run(kBlowFrames / 2);
                }
                variant.replay(*scene);
                BOOST_TEST(normal.returnsIn(*scene));
            }
            BOOST_TEST(normal.leavesNoNoteIn(*scene), blueprint->name << ": " << blueprint->params[id].name);
        }
    }
}

BOOST_AUTO_TEST_CASE(every_choice_outlives_them_too) {
    for (const Blueprint* blueprint : allProcessors()) {
        for (const Variant& variant : variantsOf(*blueprint)) {
            BOOST_TEST_INFO_SCOPE(variant.name());
            const Normal normal(variant);
            BOOST_TEST(normal.sounds());
            const auto scene = variant.stage();
            for (int id = 0; id < blueprint->params.size(); ++id) {
                if (!isInput(blueprint->params[id])) continue;
                BOOST_TEST_INFO_SCOPE(blueprint->params[id].name);
                for (const Blow& blow : blowsAt(*blueprint, id)) {
                    blow.strike(scene->player);
                    scene->run(kBlowFrames / 4, 128);
                }
                variant.replay(*scene);
                BOOST_TEST(normal.returnsIn(*scene));
            }
            BOOST_TEST(normal.leavesNoNoteIn(*scene));
        }
    }
}

BOOST_AUTO_TEST_CASE(any_value_at_creation_gives_sound) {
    for (const Blueprint* blueprint : allProcessors()) {
        for (int id = 0; id < blueprint->params.size(); ++id) {
            const Param& param = blueprint->params[id];
            if (!Variant::isFixed(param)) continue;
            for (const float value :
                 {kNaN, kInfinity, -kInfinity, 1e30f, -1e30f, 0.0f, -0.7f, param.min, param.max}) {
                const Variant variant{blueprint, {{id, value}}, furnitureCount(*blueprint) - 1};
                BOOST_TEST_INFO_SCOPE(variant.name());
                const auto scene = variant.stage();
                BOOST_TEST(scene->run(Scene::kFrames / 2, 256) > Normal::kSilence);
                BOOST_TEST(scene->isFinite);
                // A shared basin keeps its own size, and the voice says so.
                const bool isOverruled = std::string_view(blueprint->name) == "MeshFM" &&
                                         std::string_view(param.name) == "size" &&
                                         scene->player.setup()[id] != param.initial;
                BOOST_TEST(scene->player.messages.size() == (isOverruled ? 1U : 0U));
            }
        }
    }
}

// WELLENWERK_ROUNDS in the environment makes a longer search of it.
BOOST_AUTO_TEST_CASE(many_at_once_are_outlived_also_at_the_writer_of_a_store) {
    const char* wanted = std::getenv("WELLENWERK_ROUNDS");
    const long rounds = wanted ? std::strtol(wanted, nullptr, 10) : 3;
    long seed = 0;
    forEachIsa([&] {
        for (long round = 0; round < rounds; ++round, ++seed) {
            for (const Blueprint* blueprint : allProcessors()) outliveMany(*blueprint, seed);
        }
    });
}

BOOST_AUTO_TEST_SUITE_END()
