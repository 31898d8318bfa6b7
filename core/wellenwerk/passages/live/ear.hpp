// Turns a stream at any sample rate into semitone bands, in steps small enough for the audio thread.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cmath>

#include "wellenwerk/dsp/fft.hpp"
#include "wellenwerk/dsp/hann.hpp"
#include "wellenwerk/support/arena.hpp"
#include "wellenwerk/support/numbers.hpp"

namespace wellenwerk::passages::live {

inline constexpr double kRate = 8000;  ///< Every sound is analysed at this rate.
inline constexpr int kWindow = 2048;
inline constexpr int kHop = 320;
inline constexpr double kHopSeconds = kHop / kRate;
inline constexpr int kLowestNote = 36;  ///< A C, as a MIDI note.
inline constexpr int kNotes = 72;

using Bands = std::array<float, kNotes>;  ///< Amplitudes: a sine of amplitude 1 gives 1.

/// Brings a stream to kRate, with a Butterworth low-pass and linear interpolation.
class Downsampler {
public:
    explicit Downsampler(double sampleRate) noexcept : step_(sampleRate / kRate) {
        const double k = std::tan(kPi * std::min(3400 / sampleRate, 0.45));
        for (int i = 0; i < kSections; ++i) {
            const double damping = 2 * std::cos(kTwoPi * (2 * i + 1) / (8 * kSections));
            const double scale = 1 / (1 + damping * k + k * k);
            sections_[i] = {k * k * scale, 2 * (k * k - 1) * scale, (1 - damping * k + k * k) * scale};
        }
    }

    /// Calls `sink` with each new sample that falls due.
    template <class Sink>
    void push(float sample, Sink&& sink) noexcept {
        double x = std::clamp(sample, -kLoudest, kLoudest);
        for (Section& s : sections_) {
            const double in = s.gain * x;
            x = in + s.first;
            s.first = 2 * in + s.second - s.a1 * x;
            s.second = in - s.a2 * x;
        }
        for (; due_ <= 1; due_ += step_) sink(static_cast<float>(last_ + due_ * (x - last_)));
        due_ -= 1;
        last_ = x;
    }

private:
    static constexpr int kSections = 3;
    static constexpr float kLoudest = 1e4f;
    struct Section {
        double gain = 0, a1 = 0, a2 = 0, first = 0, second = 0;
    };
    std::array<Section, kSections> sections_{};
    double step_, due_ = 1, last_ = 0;
};

/// Keeps the last window of a stream at kRate, and sorts its partials into semitones. It follows the
/// sound's tuning, within half a semitone of A = 440 Hz.
class SemitoneAnalyser {
public:
    static void prepare() {
        fft_ = dsp::RealFft::plan(kWindow);
        for (int i = 0; i < kWindow; ++i) {
            hann_[i] = static_cast<float>(dsp::hann(i, kWindow) * 4 / kWindow);
        }
    }

    explicit SemitoneAnalyser(Arena& arena) noexcept
        : ring_(arena.take<float>(kWindow)),
          frame_(arena.take<float>(kWindow)),
          spectrum_(arena.take<dsp::Complex>(kWindow / 2 + 1)) {}

    void clear() noexcept {
        std::fill_n(ring_, kWindow, 0.0f);
        tuning_ = {};
    }

    void push(float sample) noexcept {
        ring_[oldest_] = sample;
        oldest_ = (oldest_ + 1) % kWindow;
    }

    /// The first half of a frame's work.
    void transform() noexcept {
        const int split = kWindow - oldest_;
        for (int i = 0; i < split; ++i) frame_[i] = hann_[i] * ring_[oldest_ + i];
        for (int i = split; i < kWindow; ++i) frame_[i] = hann_[i] * ring_[i - split];
        fft_.forward(frame_, spectrum_);
    }

    /// The second half. Call it once after each `transform`.
    Bands bands() noexcept {
        float* const power = frame_;
        float most = 0;
        for (int bin = kFirstBin - 1; bin <= kLastBin + 1; ++bin) {
            const dsp::Complex z = spectrum_[bin];
            power[bin] = z.real() * z.real() + z.imag() * z.imag();
            most = std::max(most, power[bin]);
        }
        const float least = std::max(most * 1e-5f, 1e-14f);
        const float offset = std::arg(tuning_) / kTurn;
        tuning_ *= kTuningMemory;
        Bands bands{};
        for (int bin = kFirstBin; bin <= kLastBin; ++bin) {
            if (power[bin] < least || power[bin] <= power[bin - 1] || power[bin] < power[bin + 1]) continue;
            const float left = std::sqrt(power[bin - 1]), right = std::sqrt(power[bin + 1]);
            const float top = std::sqrt(power[bin]);
            const float shift = 2 * (right - left) / (left + 2 * top + right);  // exact for a Hann window
            const float note = 69 - kLowestNote + 12 * std::log2((static_cast<float>(bin) + shift) / kBinOfA);
            const float amplitude = top * (1 + 0.7f * shift * shift);
            if (power[bin] > most * 0.01f) tuning_ += std::polar(amplitude, kTurn * note);
            add(bands, note - offset, amplitude * amplitude);
        }
        for (float& band : bands) band = std::sqrt(band);
        return bands;
    }

private:
    static constexpr int kFirstBin = 16, kLastBin = 940;
    static constexpr float kBinOfA = static_cast<float>(440 * kWindow / kRate);
    static constexpr float kTurn = static_cast<float>(kTwoPi);
    static constexpr float kTuningMemory = 0.98f;

    /// A partial within a quarter of a semitone belongs to that band alone. Any other is shared.
    static void add(Bands& bands, float note, float power) noexcept {
        const int below = static_cast<int>(note + 12) - 12;
        const float share = std::clamp(2 * (note - static_cast<float>(below)) - 0.5f, 0.0f, 1.0f);
        if (below >= 0 && below < kNotes) bands[below] += power * (1 - share);
        if (below >= -1 && below + 1 < kNotes) bands[below + 1] += power * share;
    }

    static inline dsp::RealFft fft_;
    static inline std::array<float, kWindow> hann_{};

    float* ring_;
    float* frame_;
    dsp::Complex* spectrum_;
    int oldest_ = 0;
    dsp::Complex tuning_;  // its angle is the mean offset of the partials from their semitones
};
using Ear = SemitoneAnalyser;

}  // namespace wellenwerk::passages::live
