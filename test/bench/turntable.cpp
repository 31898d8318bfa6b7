// The deck beside libsamplerate: mono, in blocks of 64, with the rate swinging between 0.5 and 2.
#include <benchmark/benchmark.h>
#include <samplerate.h>

#include "signals.hpp"
#include "wellenwerk/turntable/processors.hpp"

using namespace wellenwerk;
using namespace wellenwerk::test;

namespace {

constexpr int kBlock = 64;
constexpr int kFrames = 48000;

Samples swingingRate() {
    return generate(kFrames, [](int i) { return 1.25 + 0.75 * std::sin(kTwoPi * i / kFrames); });
}

void deckOurs(benchmark::State& state) {
    using Deck = turntable::LoopBufferScratch;
    const Blueprint& blueprint = blueprintOf<Deck>;
    const Setup setup = Setup::defaults(Deck::params, 48000);
    std::vector<std::byte> memory(Runner::memoryFor(blueprint, setup));
    Runner* runner = Runner::create(memory.data(), blueprint, setup);

    Samples record = noise(10 * kFrames, 1);
    const Samples rates = swingingRate();
    std::array<Input, Deck::params.size()> inputs;
    std::array<Storage, Deck::params.size()> storages;
    for (std::size_t id = 0; id < inputs.size(); ++id) inputs[id] = {&setup.values[id], 0};
    storages[Deck::Bufnum] = Storage::interleaved(record.data(), 10 * kFrames, 1, 48000);
    std::array<std::array<float, kBlock>, 3> outs{};
    const std::array outputs{outs[0].data(), outs[1].data(), outs[2].data()};

    while (state.KeepRunning()) {
        for (int i = 0; i < kFrames; i += kBlock) {
            inputs[Deck::Rate] = {&rates[i], 1};
            runner->run(
                HostBlock<float>{kBlock, 0, kBlock, inputs.data(), storages.data(), outputs.data(), {}});
            benchmark::DoNotOptimize(outs);
        }
    }
    state.SetItemsProcessed(state.iterations() * kFrames);
}
BENCHMARK(deckOurs);

void deckLibsamplerate(benchmark::State& state) {
    Samples record = noise(10 * kFrames, 1);
    const Samples rates = swingingRate();
    const auto supply = [](void* samples, float** data) -> long {
        *data = static_cast<Samples*>(samples)->data();
        return static_cast<long>(static_cast<Samples*>(samples)->size());
    };
    int error = 0;
    SRC_STATE* converter = src_callback_new(supply, SRC_SINC_FASTEST, 1, &error, &record);
    std::array<float, kBlock> out{};
    std::int64_t frames = 0;
    while (state.KeepRunning()) {
        for (int i = 0; i < kFrames; i += kBlock) {
            frames += src_callback_read(converter, 1.0 / rates[i], kBlock, out.data());
        }
    }
    src_delete(converter);
    state.SetItemsProcessed(frames);
}
BENCHMARK(deckLibsamplerate);

}  // namespace
