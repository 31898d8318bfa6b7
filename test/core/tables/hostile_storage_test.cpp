#include <boost/test/unit_test.hpp>
#include <functional>

#include "normal.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

/// Something that befalls the storage of one parameter. Memory that it replaces is freed.
struct Mishap {
    std::string name;
    std::function<void(Scene&, int id)> befall;
};

void addSizes(std::vector<Mishap>& all) {
    for (const int size : {0, 1, 2, 3, 7, 60, 300}) {
        all.push_back({"cut to " + std::to_string(size) + " words", [=](Scene& scene, int id) {
                           const Samples& old = scene.held[id];
                           scene.hold(id, generate(size, [&](int i) { return old[i % old.size()]; }));
                       }});
    }
    for (const double factor : {0.5, 0.999, 2.0}) {
        all.push_back({"resized by " + std::to_string(factor), [=](Scene& scene, int id) {
                           Samples words = scene.held[id];
                           words.resize(static_cast<std::size_t>(factor * static_cast<double>(words.size())));
                           scene.hold(id, {words.begin(), words.end()});
                       }});
    }
    for (const int channels : {2, 3, 4, 65}) {
        all.push_back({"in " + std::to_string(channels) + " channels",
                       [=](Scene& scene, int id) { scene.hold(id, scene.held[id], channels); }});
    }
}

void addReplacements(std::vector<Mishap>& all) {
    all.push_back({"zeros", [](Scene& scene, int id) { scene.hold(id, Samples(scene.held[id].size())); }});
    all.push_back({"a sound", [](Scene& scene, int id) { scene.hold(id, sine(30000, 440)); }});
    all.push_back({"a pattern", [](Scene& scene, int id) { scene.hold(id, samplePatterns().front()); }});
    all.push_back(
        {"a store", [](Scene& scene, int id) { scene.hold(id, scene.emptyStore(Holds::Wavesets)); }});
    all.push_back({"a basin", [](Scene& scene, int id) { scene.hold(id, scene.emptyStore(Holds::Basin)); }});
    for (const double rate : {0.0, -1.0, 1e-30, 1e30, double{kNaN}, double{kInfinity}}) {
        all.push_back({"at a sample rate of " + std::to_string(rate), [=](Scene& scene, int id) {
                           Storage storage = scene.player.storage(id);
                           storage.sampleRate = rate;
                           scene.attach(id, storage);
                       }});
    }
    for (const bool isDouble : {false, true}) {
        all.push_back({isDouble ? "read as doubles" : "read as a Pd array", [=](Scene& scene, int id) {
                           Storage storage = scene.player.storage(id);
                           storage.frames /= 2;
                           storage.isDouble = isDouble;
                           storage.stride *= isDouble ? 1 : 2;
                           scene.attach(id, storage);
                       }});
    }
}

float fromBits(std::uint32_t bits) {
    float value = 0;
    std::memcpy(&value, &bits, sizeof value);
    return value;
}

void addNoises(std::vector<Mishap>& all) {
    struct Noise {
        const char* name;
        float (*word)(std::uint32_t random);
    };
    struct Part {
        const char* name;
        std::size_t from, to, stride;
    };
    static constexpr std::array<Noise, 5> kNoises{{
        {"random bits", fromBits},
        {"small integers", [](std::uint32_t random) { return fromBits(random % 70); }},
        {"samples", [](std::uint32_t random) { return static_cast<float>(random) / 0x1p31f - 1; }},
        {"whole numbers", [](std::uint32_t random) { return static_cast<float>(random % 70); }},
        {"extremes",
         [](std::uint32_t random) {
             return std::array{kNaN, kInfinity, -FLT_MAX, 1e30f}[random % 4];
         }},
    }};
    // A pattern's header has 7 words and a store's 48. A basin is known by the first 3 of its 256.
    static constexpr std::array<Part, 6> kParts{{{"all", 0, SIZE_MAX, 1},
                                                 {"the header", 0, 48, 1},
                                                 {"the header but its start", 3, 256, 1},
                                                 {"all past word 7", 7, SIZE_MAX, 1},
                                                 {"the body", 256, SIZE_MAX, 1},
                                                 {"every seventh word", 50, SIZE_MAX, 7}}};
    for (const Noise& noise : kNoises) {
        for (const Part& part : kParts) {
            all.push_back({std::string(noise.name) + " over " + part.name, [&](Scene& scene, int id) {
                               Samples& words = scene.held[id];
                               std::uint64_t state = scene.player.time;
                               for (std::size_t i = part.from; i < std::min(part.to, words.size());
                                    i += part.stride) {
                                   state = state * 6364136223846793005U + 1442695040888963407U;
                                   words[i] = noise.word(static_cast<std::uint32_t>(state >> 32));
                               }
                           }});
        }
    }
}

std::vector<Mishap> allMishaps() {
    std::vector<Mishap> all;
    addSizes(all);
    addReplacements(all);
    addNoises(all);
    return all;
}

/// Lets each mishap befall the storage while it is in use, and then brings good storage back: by turns new
/// storage, and a copy from before. With `isThorough` the sound must return after each, or else after all.
void outlive(const Variant& variant, const Normal& normal, int id, bool isThorough) {
    static const std::vector<Mishap> mishaps = allMishaps();
    const auto scene = variant.stage();
    const int frames = isThorough ? 2560 : 512;
    int turn = 0;
    for (const Mishap& mishap : mishaps) {
        BOOST_TEST_INFO_SCOPE(variant.name()
                              << ": " << variant.blueprint->params[id].name << ", " << mishap.name);
        BOOST_TEST_CHECKPOINT(variant.name() << ": " << mishap.name);
        scene->run(frames, 128);
        const Samples before = scene->held[id];
        scene->player.messages.clear();
        mishap.befall(*scene, id);
        // A writer may mend a store before its readers see the damage, so it waits at first.
        for (const bool isWriting : {false, true}) {
            scene->isWriting = isWriting;
            scene->run(frames, 128);
        }
        BOOST_TEST(scene->player.messages.size() <= 1U);
        if (++turn % 2 == 0) {
            variant.furnish(*scene, id);
        } else {
            scene->hold(id, before);
        }
        if (isThorough || &mishap == &mishaps.back()) BOOST_TEST(normal.returnsIn(*scene));
    }
    BOOST_TEST(normal.leavesNoNoteIn(*scene), variant.name() << ": " << variant.blueprint->params[id].name);
}

}  // namespace

BOOST_AUTO_TEST_CASE(whatever_befalls_storage_is_outlived_with_one_message_at_most) {
    for (const Blueprint* blueprint : allProcessors()) {
        const Span<const Param> params = blueprint->params;
        if (std::none_of(params.begin(), params.end(), [](auto& p) { return p.kind == Kind::Storage; }))
            continue;
        for (Variant variant : variantsOf(*blueprint)) {
            if (variant.values.empty() && variant.furniture < 0 && furnitureCount(*blueprint) > 0) continue;
            variant.furniture = std::max(variant.furniture, 0);
            const Normal normal(variant);
            BOOST_TEST(normal.sounds(), variant.name());
            for (int id = 0; id < params.size(); ++id) {
                if (params[id].kind == Kind::Storage) outlive(variant, normal, id, variant.values.empty());
            }
        }
    }
}
