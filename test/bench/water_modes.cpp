// A step of water beside a bare FFTW pair of the same size.
#include <benchmark/benchmark.h>

#include <vector>

#include "wellenwerk/support/denormals.hpp"
#include "wellenwerk/water/water_mode.hpp"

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

/// An item is one whole step, with a gravity that moves.
void waterStep(benchmark::State& state) {
    using namespace water;
    WaterMode::prepare();
    std::vector<std::byte> memory(1 << 18);
    Arena arena(memory.data());
    WaterMode mode(arena);
    const auto floats = static_cast<int>(Dispersion::floatsFor(kSide, kSide + 2));
    const dsp::FftArray<float> heights(4 * floats);
    WaterMode::Planes planes;
    planes.present = Surface::on(&heights[0], kSide, kSide);
    planes.previous = Surface::on(&heights[floats], kSide, kSide);
    planes.next = Surface::on(&heights[2 * floats], kSide, kSide);
    planes.scratch = &heights[3 * floats];
    WaterMode::Settings settings;
    settings.seconds = 1 / 120.0;
    const FlushDenormals flush;
    for (int step = 0; state.KeepRunning(); ++step) {
        if (step % 256 == 0) planes.present.row(kSide / 3)[kSide / 2] = 1;
        settings.liquid.gravity = 9.81 + step % 100 * 0.001;
        mode.begin(planes, settings);
        mode.moveRows(planes, 0, mode.transform(planes.scratch, 1, kSide));
        std::swap(planes.previous, planes.present);
        std::swap(planes.present, planes.next);
    }
    state.SetItemsProcessed(state.iterations());
}
BENCHMARK(waterStep);

}  // namespace
