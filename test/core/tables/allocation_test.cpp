// This program replaces the C library's allocator, through which `new` goes too, with one that counts.
#include <boost/test/unit_test.hpp>
#include <cerrno>
#include <cstdlib>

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
