// Processors at a size and at ten times that size. An item is one block; `bytes` is the real-time memory.
#include <benchmark/benchmark.h>

#include "scene.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

constexpr int kGrowthBlock = 64;

const Blueprint& named(std::string_view name) {
    for (const Blueprint* blueprint : allProcessors()) {
        if (name == blueprint->name) return *blueprint;
    }
    throw std::logic_error("no processor " + std::string(name));
}

/// Only the processor's own time counts. `renew` restarts the inputs when they have run out.
template <class Renew>
void measure(benchmark::State& state, Scene& scene, Renew renew) {
    double loudest = 0;
    for (int block = 0; state.KeepRunning(); ++block) {
        if (block % (Scene::kFrames / kGrowthBlock) == 0) renew();
        loudest = std::max(loudest, scene.run(kGrowthBlock));
        state.SetIterationTime(scene.player.spent.count() * 1e-6);
    }
    if (loudest == 0 || !scene.player.messages.empty()) state.SkipWithError("it does not play");
    state.SetItemsProcessed(state.iterations());
    state.counters["bytes"] = static_cast<double>(scene.player.memory());
}

void growthVoices(benchmark::State& state) {
    const Blueprint& synth = named("SynthTriggered");
    const auto id = [&](const char* name) { return findParam(synth.params, name); };
    const auto voices = static_cast<int>(state.range(0));
    Scene scene(synth, {{id("maxVoices"), static_cast<float>(voices)}});
    scene.player.set(id("trig"), 0);
    scene.run(Scene::kFrames);
    scene.hush();
    scene.player.set(id("idx"), 50).set(id("repeat"), 1e6f).set(id("maxDur"), 1e6f);
    scene.player.feed(id("rate"), noise(2 * voices, 1, 0.5f, 2));
    scene.player.feed(id("trig"), generate(2 * voices + 1, [](int i) { return i % 2; }));
    scene.run(Scene::kFrames);
    measure(state, scene, [] {});
}

void growthMasses(benchmark::State& state) {
    const Blueprint& synth = named("MeshFM");
    const float side = std::round(std::sqrt(static_cast<float>(state.range(0))));
    Scene scene(synth, {{findParam(synth.params, "size"), side}});
    scene.run(Scene::kFrames);
    measure(state, scene, [&] { scene.replay(); });
}

void growthMicrophones(benchmark::State& state) {
    const Blueprint& mix = named("DirectivityInterp");
    const auto count = static_cast<float>(state.range(0));
    Samples spiral;
    for (int i = 0; i < state.range(0); ++i) {
        const auto place = static_cast<float>(i);
        const auto elevation = static_cast<float>(std::asin((2 * place + 1) / count - 1) * 360 / kTwoPi);
        spiral.insert(spiral.end(), {std::remainder(137.5f * place, 360.0f), elevation, 1.4f});
    }
    Scene scene(mix, {{findParam(mix.params, "in"), count}});
    scene.player.attach(findParam(mix.params, "layout"), spiral);
    scene.run(Scene::kFrames);
    measure(state, scene, [&] { scene.replay(); });
}

constexpr int kBlocks = 3000;
BENCHMARK(growthVoices)->Arg(50)->Arg(500)->UseManualTime()->Iterations(kBlocks);
BENCHMARK(growthMasses)->Arg(10000)->Arg(100000)->UseManualTime()->Iterations(kBlocks);
BENCHMARK(growthMicrophones)->Arg(6)->Arg(60)->UseManualTime()->Iterations(kBlocks);

}  // namespace
