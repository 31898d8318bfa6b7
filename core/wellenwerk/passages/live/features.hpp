// What the spotter compares: the pitch classes that sound, and the notes that have just begun.
#pragma once
// IWYU pragma: private

#include <numeric>

#include "wellenwerk/passages/live/ear.hpp"

namespace wellenwerk::passages::live {

inline constexpr int kClasses = 12;
inline constexpr float kSilence = 1e-4f;  ///< A frame whose strongest band is weaker has no feature.

using Chroma = std::array<float, kClasses>;
/// Chroma, then onsets by note. It has length 1, or is all zeros for silence.
using Feature = std::array<float, kClasses + kNotes>;

inline float strongest(const Bands& bands) noexcept { return *std::max_element(bands.begin(), bands.end()); }

inline void scaleTo(float length, float* values, int count) noexcept {
    const float norm = std::sqrt(std::inner_product(values, values + count, values, 0.0f));
    const float gain = norm > 1e-9f ? length / norm : 0;
    for (int i = 0; i < count; ++i) values[i] *= gain;
}

/// From C upwards, with length 1. Weak partials are lifted, so that the balance of a chord matters less.
inline Chroma chromaOf(const Bands& bands) noexcept {
    Chroma chroma{};
    const float gain = 5 / std::max(strongest(bands), kSilence);
    for (int note = 0; note < kNotes; ++note) chroma[note % kClasses] += std::log(1 + gain * bands[note]);
    scaleTo(1, chroma.data(), kClasses);
    return chroma;
}

/// From -1 to 1.
inline float similarity(const Feature& a, const Feature& b) noexcept {
    std::array<float, 4> sums{};  // apart, so that they fill one vector
    for (std::size_t i = 0; i < a.size(); i += sums.size()) {
        for (std::size_t lane = 0; lane < sums.size(); ++lane) sums[lane] += a[i + lane] * b[i + lane];
    }
    return sums[0] + sums[1] + sums[2] + sums[3];
}

/// Makes features from successive frames. They do not depend on the sound's level.
class FeatureMaker {
public:
    Feature next(const Bands& bands) noexcept {
        const float level = strongest(bands);
        level_ = std::max({level, level_ * kLevelMemory, kSilence});
        const float floor = 0.1f * level_;
        for (int note = 0; note < kNotes; ++note) {
            const float before = std::max(last_[note], beforeLast_[note]);
            const float rise = bands[note] > before ? std::log((bands[note] + floor) / (before + floor)) : 0;
            onsets_[note] = kOnsetMemory * onsets_[note] + rise;
        }
        beforeLast_ = last_;
        last_ = bands;

        Feature feature{};
        if (level < kSilence) return feature;
        // Without their means, flat spectra such as noise and drums resemble nothing.
        const Chroma chroma = chromaOf(bands);
        const float mean = std::accumulate(chroma.begin(), chroma.end(), 0.0f) / kClasses;
        for (int i = 0; i < kClasses; ++i) feature[i] = chroma[i] - mean;
        for (int note = 0; note < kNotes; ++note) {
            const int low = std::max(note - kReach, 0), high = std::min(note + kReach + 1, kNotes);
            const float around = std::accumulate(onsets_.begin() + low, onsets_.begin() + high, 0.0f);
            feature[kClasses + note] = onsets_[note] - around / static_cast<float>(high - low);
        }
        scaleTo(std::sqrt(kChromaShare), feature.data(), kClasses);
        scaleTo(std::sqrt(1 - kChromaShare), feature.data() + kClasses, kNotes);
        return feature;
    }

private:
    static constexpr float kLevelMemory = 0.97f;
    static constexpr float kOnsetMemory = 0.8f;
    static constexpr float kChromaShare = 0.3f;  // of the similarity
    static constexpr int kReach = 4;             // semitones

    Bands last_{}, beforeLast_{}, onsets_{};
    float level_ = 0;
};

}  // namespace wellenwerk::passages::live
