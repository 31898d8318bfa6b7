// Features as vectors whose dot product says how alike two moments are.
#pragma once
// IWYU pragma: private

#include "wellenwerk/passages/features.hpp"

namespace wellenwerk::passages {

/// Frames of a recording in blocks of eight, as `passageCompare` reads them. Music has length 1, silence 0.
class Sequence {
public:
    /// A coarse frame spans so many fine ones.
    static constexpr int kCoarse = 5;

    /// Pitch levels, pitch onsets, chroma and chroma onsets, `shift` semitones up. Silence surrounds the
    /// recording, so `first` may be negative.
    static Sequence fine(const Features& features, int first, int count, int shift) {
        Sequence sequence(count, 2 * kPitches + 24);
        // Onsets fade, so that a near miss still counts. The weights are beside 1 for the pitch onsets.
        constexpr float kFade = 0.8f, kLevelWeight = 0.5f, kChromaWeight = 0.4f, kFaintOnset = 60;
        Pitches onset{};
        float peak = 0;
        for (int i = -50; i < count; ++i) {
            if (first + i < 0 || first + i >= features.size()) continue;
            const Features::Frame& frame = features.frames[first + i];
            for (int p = 0; p < kPitches; ++p)
                onset[p] = kFade * onset[p] + static_cast<float>(frame.onset[p]) + 1e-6f;
            const float strength = length(onset);
            peak = std::max(strength, 0.9f * peak);
            if (i < 0) continue;
            Pitches level;
            std::copy(frame.level.begin(), frame.level.end(), level.begin());
            const Pitches levels = shifted(level, shift), onsets = shifted(onset, shift);
            const Chroma chroma = centred(folded(levels));
            const float unit = 1 / (peak + kFaintOnset);
            std::array<float, 2 * kPitches + 24> vector;
            float* out = put(levels, kLevelWeight / (length(levels) + 10), vector.data());
            out = put(onsets, unit, out);
            out = put(chroma, kChromaWeight / (length(chroma) + 10), out);
            put(centred(folded(onsets)), kChromaWeight * unit, out);
            sequence.set(i, vector, static_cast<float>(frame.presence) / 255);
        }
        return sequence;
    }

    /// CENS, chroma onsets and pitch onsets. Frame n begins at fine frame `first` + n * kCoarse.
    static Sequence coarse(const Features& features, int first, int count, int shift) {
        Sequence sequence(count, kPitches + 24);
        Pitches onset{};
        Chroma cens{};
        for (int i = -4; i < count; ++i) {
            Pitches level{};
            int presence = 0;
            for (float& value : onset) value = value * 0.5f + 1e-6f;
            const int from = first + i * kCoarse;
            for (int n = std::max(0, from); n < std::min(features.size(), from + kCoarse); ++n) {
                const Features::Frame& frame = features.frames[n];
                for (int p = 0; p < kPitches; ++p) {
                    onset[p] += static_cast<float>(frame.onset[p]);
                    level[p] += static_cast<float>(std::max<std::int8_t>(frame.level[p], 0));
                }
                presence += frame.presence;
            }
            const Chroma steps = quantised(folded(shifted(level, shift)));
            for (int c = 0; c < 12; ++c) cens[c] = cens[c] / 2 + steps[c] + 1e-6f;
            if (i < 0) continue;
            const Pitches onsets = shifted(onset, shift);
            const Chroma chroma = centred(cens);
            const float unit = 1 / (length(onsets) + 60);
            std::array<float, kPitches + 24> vector;
            float* out = put(onsets, unit, vector.data());
            out = put(chroma, 0.5f / (length(chroma) + 1), out);
            put(centred(folded(onsets)), unit / 2, out);
            sequence.set(i, vector, static_cast<float>(presence) / (255 * kCoarse));
        }
        return sequence;
    }

    int size() const noexcept { return static_cast<int>(weights_.size()); }
    int dimensions() const noexcept { return dimensions_; }
    const float* block(int index) const noexcept {
        return values_.data() + std::ptrdiff_t{8} * dimensions_ * index;
    }
    /// The length of a frame's vector.
    float weight(int frame) const noexcept { return weights_[frame]; }

private:
    using Pitches = std::array<float, kPitches>;
    using Chroma = std::array<float, 12>;

    Sequence(int count, int dimensions)
        : dimensions_(dimensions),
          values_(std::size_t{8} * ((count + 7) / 8) * dimensions),
          weights_(count) {}

    template <std::size_t N>
    static float length(const std::array<float, N>& values) noexcept {
        std::array<float, 4> sums{};
        for (std::size_t i = 0; i < N; i += 4) {
            for (std::size_t lane = 0; lane < 4; ++lane) sums[lane] += values[i + lane] * values[i + lane];
        }
        return std::sqrt(sums[0] + sums[1] + sums[2] + sums[3]);
    }
    template <std::size_t N>
    static float* put(const std::array<float, N>& values, float scale, float* out) noexcept {
        return std::transform(values.begin(), values.end(), out, [=](float value) { return scale * value; });
    }
    static Pitches shifted(const Pitches& values, int shift) noexcept {
        if (shift == 0) return values;
        Pitches out{};
        std::copy_n(values.begin() + std::max(0, -shift), kPitches - std::abs(shift),
                    out.begin() + std::max(0, shift));
        return out;
    }
    static Chroma folded(const Pitches& values) noexcept {
        Chroma chroma{};
        for (int octave = 0; octave < kPitches; octave += 12) {
            for (int c = 0; c < std::min(12, kPitches - octave); ++c) chroma[c] += values[octave + c];
        }
        return chroma;
    }
    static Chroma centred(Chroma chroma) noexcept {
        const float mean = std::accumulate(chroma.begin(), chroma.end(), 0.0f) / 12;
        for (float& value : chroma) value -= mean;
        return chroma;
    }
    /// The steps of CENS: one each for a share above 5, 10, 20 and 40 per cent.
    static Chroma quantised(const Chroma& chroma) noexcept {
        const float total = std::accumulate(chroma.begin(), chroma.end(), 0.0f);
        Chroma steps{};
        for (const float share : {0.05f, 0.1f, 0.2f, 0.4f}) {
            for (int c = 0; c < 12; ++c) steps[c] += chroma[c] > share * total ? 1.0f : 0.0f;
        }
        return steps;
    }

    template <std::size_t N>
    void set(int frame, const std::array<float, N>& vector, float weight) {
        const float scale = weight / (length(vector) + 1e-3f);
        float* out = values_.data() + std::size_t{8} * N * (frame / 8) + frame % 8;
        for (std::size_t i = 0; i < N; ++i) out[8 * i] = scale * vector[i];
        weights_[frame] = weight;
    }

    int dimensions_;
    std::vector<float> values_, weights_;
};

}  // namespace wellenwerk::passages
