#include <wellenwerk/dsp/fft.hpp>

int main() {
    using namespace wellenwerk::dsp;
    const FftArray<float> samples(64);
    const FftArray<Complex> bins(33);
    samples[16] = 1;  // a delay of a quarter turns the first bin by a quarter
    RealFft::plan(64).forward(samples.data(), bins.data());
    return std::abs(bins[1] - Complex(0, -1)) < 1e-6f ? 0 : 1;
}
