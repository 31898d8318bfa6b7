#include "wellenwerk/dsp/stft.hpp"

#include <boost/test/unit_test.hpp>

#include "signals.hpp"

using namespace wellenwerk;

BOOST_AUTO_TEST_CASE(frames_are_the_fourier_sums_however_the_stream_is_cut) {
    constexpr int kWindow = 50, kHop = 20, kSize = 64, kFrames = 201;
    const test::Samples sound = test::noise(kFrames, 1);
    for (const int piece : {1, 67, kFrames}) {
        dsp::Stft stft(kWindow, kHop);
        int frame = 0;
        double worst = 0;
        const auto check = [&](const dsp::Complex* spectrum) {
            for (int bin = 0; bin <= kSize / 2; ++bin) {
                std::complex<double> sum;
                for (int i = 0; i < kWindow; ++i) {
                    const int at = frame * kHop - kWindow / 2 + i;
                    if (at < 0 || at >= kFrames) continue;
                    const double weight = std::pow(std::sin(kPi * i / kWindow), 2) * 4 / kWindow;
                    sum += weight * sound[at] * std::polar(1.0, -kTwoPi * bin * i / kSize);
                }
                worst = std::max(worst, std::abs(sum - std::complex<double>(spectrum[bin])));
            }
            ++frame;
        };
        for (int at = 0; at < kFrames; at += piece) stft.push(&sound[at], piece, check);
        stft.finish(check);
        BOOST_TEST(frame == 11);
        BOOST_TEST(worst < 1e-6);
    }
}

BOOST_AUTO_TEST_CASE(there_and_back_multiplies_by_the_size) {
    const dsp::RealFft fft = dsp::RealFft::plan(256);
    const test::Samples sound = test::noise(256, 2);
    const dsp::FftArray<float> samples(256);
    const dsp::FftArray<dsp::Complex> spectrum(fft.bins());
    std::copy(sound.begin(), sound.end(), samples.data());
    fft.forward(samples.data(), spectrum.data());
    fft.inverse(spectrum.data(), samples.data());
    for (int i = 0; i < 256; ++i) BOOST_TEST(std::abs(samples[i] / 256 - sound[i]) < 1e-6);
}
