// Test signals, and measures of what comes out.
#pragma once

#include <limits>
#include <random>

#include "player.hpp"

namespace wellenwerk::test {

inline constexpr float kNaN = std::numeric_limits<float>::quiet_NaN();
inline constexpr float kInfinity = std::numeric_limits<float>::infinity();

/// `formula` takes the frame's number.
template <class Formula>
Samples generate(int frames, Formula&& formula) {
    Samples samples(frames);
    for (int i = 0; i < frames; ++i) samples[i] = static_cast<float>(formula(i));
    return samples;
}

inline Samples sine(int frames, double hertz, double level = 1, double phase = 0, double sampleRate = 48000) {
    return generate(frames, [=](int i) { return level * std::sin(kTwoPi * hertz * i / sampleRate + phase); });
}

inline Samples noise(int frames, unsigned seed, float low = -1, float high = 1) {
    std::mt19937 random(seed);
    return generate(frames,
                    [&](int) { return low + (high - low) * (static_cast<double>(random()) / 0x1p32); });
}

/// 1 on the given frames, and 0 elsewhere.
inline Samples impulses(int frames, const std::vector<int>& at) {
    Samples samples(frames);
    for (const int frame : at) samples.at(frame) = 1;
    return samples;
}

inline Samples slice(const Samples& samples, std::size_t from, std::size_t to) {
    return {&samples.at(from), &samples.at(to - 1) + 1};
}

/// Infinite if any sample is NaN, so that no bound on it passes by accident.
inline double peak(const Samples& samples) {
    double most = 0;
    for (const float x : samples) most = std::max<double>(most, std::isnan(x) ? kInfinity : std::abs(x));
    return most;
}

inline double rms(const Samples& samples) {
    double sum = 0;
    for (const double x : samples) sum += x * x;
    return std::sqrt(sum / static_cast<double>(samples.size()));
}

inline double largestDifference(const Samples& a, const Samples& b) {
    if (a.size() != b.size()) return kInfinity;
    return peak(generate(static_cast<int>(a.size()), [&](int i) { return double{a[i]} - b[i]; }));
}

/// The largest change from one sample to the next: a click shows here.
inline double largestStep(const Samples& samples) {
    return largestDifference(slice(samples, 0, samples.size() - 1), slice(samples, 1, samples.size()));
}

inline double decibels(double ratio) { return 20 * std::log10(ratio); }

}  // namespace wellenwerk::test
