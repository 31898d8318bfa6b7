#include <benchmark/benchmark.h>

#include <random>

#include "wellenwerk/dsp/stft.hpp"

namespace {

/// An item is one sample.
void plainStft(benchmark::State& state) {
    std::vector<float> samples(1 << 14);
    std::minstd_rand random(1);
    for (float& sample : samples) sample = std::uniform_real_distribution<float>(-1, 1)(random);
    wellenwerk::dsp::Stft stft(4096, 512);
    while (state.KeepRunning())
        stft.push(samples.data(), samples.size(),
                  [](const auto* spectrum) { benchmark::DoNotOptimize(spectrum); });
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(samples.size()));
}
BENCHMARK(plainStft);

}  // namespace
