// The short-time spectra of a stream of any length, for work off the audio thread.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "wellenwerk/dsp/fft.hpp"
#include "wellenwerk/dsp/hann.hpp"

namespace wellenwerk::dsp {

/// Frame n is a Hann window centred on sample n * hop, padded with zeros to a power of two. Silence surrounds
/// the stream. A sine of amplitude 1 at a bin's frequency has magnitude 1.
class Stft {
public:
    /// `hop` is at most `window`.
    Stft(int window, int hop)
        : fft_(RealFft::plan(fftSizeFor(window))),
          hop_(hop),
          window_(window),
          waiting_(window / 2),
          frame_(fft_.size()),
          spectrum_(fft_.bins()) {
        for (int i = 0; i < window; ++i) {
            window_[i] = static_cast<float>(hann(i, window) * 4 / window);
        }
    }

    int size() const noexcept { return fft_.size(); }
    int bins() const noexcept { return fft_.bins(); }

    /// Calls `onFrame(const Complex* spectrum)` for each frame that these samples complete.
    template <class OnFrame>
    void push(const float* samples, std::size_t count, OnFrame&& onFrame) {
        waiting_.insert(waiting_.end(), samples, samples + count);
        std::size_t start = 0;
        for (; start + window_.size() <= waiting_.size(); start += hop_) {
            std::transform(window_.begin(), window_.end(), waiting_.data() + start, frame_.data(),
                           [](float weight, float sample) { return weight * sample; });
            fft_.forward(frame_.data(), spectrum_.data());
            onFrame(static_cast<const Complex*>(spectrum_.data()));
        }
        waiting_.erase(waiting_.begin(), waiting_.begin() + static_cast<std::ptrdiff_t>(start));
    }

    /// Ends the stream with the frames whose centres lie within it.
    template <class OnFrame>
    void finish(OnFrame&& onFrame) {
        const std::vector<float> silence((window_.size() - 1) / 2);
        push(silence.data(), silence.size(), onFrame);
    }

private:
    RealFft fft_;
    std::size_t hop_;
    std::vector<float> window_;
    std::vector<float> waiting_;
    FftArray<float> frame_;
    FftArray<Complex> spectrum_;
};

}  // namespace wellenwerk::dsp
