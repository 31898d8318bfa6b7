// What the water mode is compared with.
#include <benchmark/benchmark.h>

#include "wellenwerk/dsp/fft.hpp"

using namespace wellenwerk;

namespace {

constexpr int kSide = 128;

/// An item is one forward and one inverse real transform, from plans that FFTW has timed.
void bareFftPair(benchmark::State& state) {
    const dsp::FftArray<float> heights(kSide * kSide), back(kSide * kSide);
    const dsp::FftArray<dsp::Complex> waves(kSide * (kSide / 2 + 1));
    auto* bins = reinterpret_cast<fftwf_complex*>(waves.data());
    const fftwf_plan forward = fftwf_plan_dft_r2c_2d(kSide, kSide, heights.data(), bins, FFTW_MEASURE);
    const fftwf_plan inverse = fftwf_plan_dft_c2r_2d(kSide, kSide, bins, back.data(), FFTW_MEASURE);
    heights[kSide / 3] = 1;
    while (state.KeepRunning()) {
        fftwf_execute(forward);
        fftwf_execute(inverse);
    }
    fftwf_destroy_plan(forward);
    fftwf_destroy_plan(inverse);
    state.SetItemsProcessed(state.iterations());
}
BENCHMARK(bareFftPair);

}  // namespace
