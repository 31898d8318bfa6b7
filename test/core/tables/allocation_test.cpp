// This program replaces the C library's allocator, through which `new` goes too, with one that counts.
#include <boost/test/unit_test.hpp>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <sstream>

#include "networks.hpp"
#include "networks_run.hpp"
#include "scene.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

int heapCalls = 0;

void notice() noexcept { heapCalls += Player::isProcessing ? 1 : 0; }

}  // namespace

#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
constexpr bool kCanCount = true;

// NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
extern "C" {
void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);
void* __libc_memalign(std::size_t, std::size_t);
void __libc_free(void*);

void* malloc(std::size_t size) noexcept { return notice(), __libc_malloc(size); }
void* calloc(std::size_t count, std::size_t size) noexcept { return notice(), __libc_calloc(count, size); }
void* realloc(void* old, std::size_t size) noexcept { return notice(), __libc_realloc(old, size); }
void* memalign(std::size_t step, std::size_t size) noexcept { return notice(), __libc_memalign(step, size); }
void* aligned_alloc(std::size_t step, std::size_t size) noexcept { return memalign(step, size); }
int posix_memalign(void** to, std::size_t step, std::size_t size) noexcept {
    *to = memalign(step, size);
    return *to ? 0 : ENOMEM;
}
void free(void* memory) noexcept {
    if (memory) notice();
    __libc_free(memory);
}
}
// NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name)
#else
constexpr bool kCanCount = false;
#endif

namespace {

/// The calls of the allocator while the processor is made, plays each choice, and loses its storage.
int heapCallsOf(const Blueprint& blueprint) {
    Scene scene(blueprint);
    std::vector<std::byte> memory(scene.player.memory());
    heapCalls = 0;
    Player::isProcessing = true;  // SuperCollider makes its units on the audio thread
    Runner::memoryFor(blueprint, scene.player.setup());
    Runner::create(memory.data(), blueprint, scene.player.setup());
    Player::isProcessing = false;

    BOOST_TEST(scene.run(Scene::kFrames / 2) > 1e-4);
    for (int id = 0; id < blueprint.params.size(); ++id) {
        const Param& param = blueprint.params[id];
        if (param.kind == Kind::Fixed || param.kind == Kind::Storage || param.kind == Kind::Audio) continue;
        Samples values{param.min, param.max};
        for (int choice = 1; choice + 1 < param.choices.size(); ++choice) values.push_back(choice);
        for (const float value : values) {
            Scene other(blueprint);
            other.player.set(id, value);
            other.run(6000, 100);
        }
    }
    for (int id = 0; id < blueprint.params.size(); ++id) scene.player.attach(id, Storage{});
    scene.run(640);
    return heapCalls;
}

/// A network that gets its messages on the audio thread, as a server's does.
class LiveNet : networks::Host {
public:
    explicit LiveNet(const networks::Shape& shape)
        : words_(static_cast<std::size_t>(networks::Model::wordsFor(shape))),
          model_(networks::Model::format(words_.data(), shape, 48000)) {
        player.attach(networks::RunTable::Net, words_).feed(networks::RunTable::In, sine(48000, 300, 0.01));
    }

    /// Plays two blocks after each message. X stands for an axis, and @ for a place. Returns the peak.
    double tell(const std::string& messages) {
        double most = 0;
        std::istringstream all(messages);
        for (std::string message; std::getline(all, message, ',');) {
            std::istringstream line(message);
            std::vector<std::string> texts;
            for (std::string text; line >> text;) {
                if (text.back() == 'X' && model_.dimensions() == 1) text.pop_back();
                const bool isPlace = text[0] == '@';
                texts.insert(texts.end(), isPlace ? model_.dimensions() : 1, text.substr(isPlace ? 1 : 0));
            }
            std::vector<networks::Atom> atoms;
            for (const std::string& text : texts) {
                char* end = nullptr;
                const float number = std::strtof(text.c_str(), &end);
                atoms.push_back(*end ? networks::Atom(text.c_str()) : networks::Atom(number));
            }
            refusal_ = {};
            Player::isProcessing = true;
            networks::apply(model_, *this, texts.at(0).c_str(),
                            {atoms.data() + 1, static_cast<int>(atoms.size()) - 1});
            Player::isProcessing = false;
            if (refusal_[0]) refusals += refusal_.data();
            most = std::max(most, peak(player.render(128)[0]));
        }
        return most;
    }

    Player player{networks::runBlueprint()};
    std::string refusals;

private:
    networks::Array array(const char*) override { return {array_.data(), static_cast<int>(array_.size())}; }
    void fault(const char* line) override { std::strncpy(refusal_.data(), line, refusal_.size() - 1); }

    Samples words_;
    networks::Model model_;
    std::array<float, 64> array_{};
    std::array<char, 200> refusal_{};
};

template <int kWay>
struct Wasteful {
    static constexpr const char* name = "Wasteful";
    static constexpr const char* summary = "";
    static constexpr std::array params{param::audio("in", "")};
    static constexpr std::array outputs{output::sound("out", "")};

    Wasteful(const Setup&, Arena&) noexcept {}
    Fault process(const Block& block) noexcept {
        static void* volatile kept = nullptr;
        static Samples grown;
        if (kWay == 0 && !kept) kept = std::malloc(8);
        if (kWay == 1 && !kept) kept = std::aligned_alloc(64, 64);
        if (kWay == 2) grown.push_back(0);
        std::copy_n(block.audio(0), block.frames, block.out());
        return {};
    }
};

}  // namespace

BOOST_AUTO_TEST_SUITE(allocation, *boost::unit_test::enable_if<kCanCount>())

BOOST_AUTO_TEST_CASE(no_processor_touches_the_heap) {
    forEachIsa([] {
        for (const Blueprint* blueprint : allProcessors()) {
            BOOST_TEST_CONTEXT(blueprint->name) { BOOST_TEST(heapCallsOf(*blueprint) == 0); }
        }
    });
}

BOOST_AUTO_TEST_CASE(a_network_is_edited_and_held_without_the_heap) {
    constexpr const char* kEdits =
        "mass 0 @0, mass 1 @1, mass 2 @2, link 0 1 0.01 0.001, link 1 2 0.01 0.001, inForceX 0 1 1, "
        "outPosX 0 1 1, outSpeedX 0 2 1, setK 0 0.02, setM 1 3, NLlink 0 2 0.001 0 1.5 1, setNLK 0 0.002, "
        "posX 1 0.5, forceX 2 0.01, setDEnv 1 0.001, min @-50, max @50, inPosX 0 0 1, massPosL, massPosT a, "
        "linkEndL, linkInfo, massSpeedMean, closestMassN 2 @0, testMassL t massSup 1, print, delLink 2, "
        "string s 220 2, sheet t 100 1 0.1 5 5, bar b 300 1, cloud c 200 1, pickup s 0 0.3, drive t 0 0.5, "
        "pluck s 0.3 0.2, strike t 0.5 0.1, bow s 0.13 0.3 0.2, rattle s 0.5 0.01, touch s 0.2 b 0.5 0.01, "
        "contact s c 0.01 100, tune s 330, release s, delMass t, gravity @0, rate 96000, limit 500, reset";
    forEachIsa([&] {
        for (const int dimensions : {1, 2, 3}) {
            for (const float speed : {1.f, 0.3f}) {
                BOOST_TEST_INFO_SCOPE(dimensions << " dimensions at speed " << speed);
                LiveNet net({dimensions, networks::Dialect::Signal, 1000, 4000, 100, 100});
                net.player.set(networks::RunTable::Speed, speed);
                heapCalls = 0;
                BOOST_TEST(net.tell(kEdits) > 0.1);
                BOOST_TEST(net.refusals == "");
                BOOST_TEST(net.player.messages.empty());
                net.tell("mass 0 @0, mass 1 @1, link 0 1 1000 0, setK 0 0.1, setK 5 1");
                BOOST_TEST(net.player.messages.size() == 1U);
                BOOST_TEST(net.refusals == "setK: there is no link 5");
                BOOST_TEST(heapCalls == 0);
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(one_that_does_is_caught) {
    BOOST_TEST(heapCallsOf(blueprintOf<Wasteful<0>>) == 1);
    BOOST_TEST(heapCallsOf(blueprintOf<Wasteful<1>>) == 1);
    BOOST_TEST(heapCallsOf(blueprintOf<Wasteful<2>>) > 1);
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_CASE(default_arguments_take_at_most_512_kilobytes) {
    constexpr std::size_t kAdapterBytes = 8192;  // more than its arrays take for the largest table
    for (const Blueprint* blueprint : allProcessors()) {
        for (const double rate : {44100.0, 48000.0, 96000.0}) {
            const std::size_t bytes = Player(*blueprint, {}, rate).memory() + kAdapterBytes;
            BOOST_TEST(bytes <= std::size_t{512} * 1024, blueprint->name << " takes " << bytes << " bytes");
        }
    }
}
