// What the passage search knows of a recording. Not for the audio thread.
#pragma once

#include <numeric>

#include "wellenwerk/passages/bands.hpp"

namespace wellenwerk::passages {

/// 8 KB for each second.
struct Features {
    struct Frame {
        std::array<std::int8_t, kPitches> level;  ///< How far each pitch stands out from its neighbours.
        std::array<std::int8_t, kPitches> onset;  ///< How much more than its neighbours it has just risen.
        std::uint8_t presence;                    ///< 0 in silence or background noise, 255 in music.
    };

    double duration = 0;    ///< In seconds.
    double frameRate = 50;  ///< Frame n is centred on n / frameRate seconds.
    double tuning = 0;      ///< In cents from 440 Hz, within ±50.
    std::vector<Frame> frames;

    int size() const noexcept { return static_cast<int>(frames.size()); }
    /// The nearest frame, from 0 to `size()`.
    int frameAt(double seconds) const noexcept {
        return seconds > 0 ? static_cast<int>(std::min<double>(seconds * frameRate + 0.5, size())) : 0;
    }
    bool sounds(int frame) const noexcept { return frames[frame].presence >= 128; }
};

/// Takes a mono recording in pieces of any size. Samples that are not finite count as 0.
class FeatureExtractor {
public:
    /// Throws std::runtime_error if the rate is not one of audio.
    explicit FeatureExtractor(double sampleRate) : sampleRate_(sampleRate), bands_(sampleRate) {}

    void push(const float* samples, std::size_t count) {
        bands_.push(samples, count);
        samples_ += count;
    }

    /// Call it once.
    Features finish() {
        Features features;
        features.duration = static_cast<double>(samples_) / sampleRate_;
        features.frameRate = bands_.frameRate();
        features.tuning = 100 * bands_.tuning();
        const double tuning = bands_.tuning();
        const std::vector<Codes> pitches = tuned(bands_.finish(features.duration), tuning);
        features.frames.resize(pitches.size());
        if (!pitches.empty()) describe(pitches, features.frames);
        return features;
    }

private:
    using Codes = std::array<std::uint8_t, kPitches>;
    using Values = std::array<float, kPitches>;

    static std::vector<Codes> tuned(const std::deque<BandAnalyser::Frame>& bands, double tuning) {
        const double centre = 4 + 3 * tuning;
        const int first = std::clamp(static_cast<int>(std::floor(centre)) - 1, 0, 5);
        std::array<float, 4> weights{};
        for (int i = 0; i < 4; ++i) weights[i] = static_cast<float>(1 - std::abs(first + i - centre) / 2);
        std::vector<Codes> pitches(bands.size());
        std::transform(bands.begin(), bands.end(), pitches.begin(), [&](const BandAnalyser::Frame& frame) {
            std::array<float, BandAnalyser::kBands> power;
            std::transform(frame.begin(), frame.end(), power.begin(), PowerCode::power);
            Codes codes;
            for (int p = 0; p < kPitches; ++p) {
                float total = 0;
                for (int i = 0; i < 4; ++i) total += weights[i] * power[3 * p + first + i];
                codes[p] = PowerCode::of(total);
            }
            return codes;
        });
        return pitches;
    }

    /// What each pitch falls to, or its neighbours do: a drone is not noise.
    static Values noiseFloor(const std::vector<Codes>& pitches) {
        Values quiet, noise;
        std::vector<std::array<std::size_t, 256>> counts(kPitches);
        for (const Codes& codes : pitches) {
            for (int p = 0; p < kPitches; ++p) ++counts[p][codes[p]];
        }
        for (int p = 0; p < kPitches; ++p) {
            int code = 0;
            for (std::size_t seen = counts[p][0]; seen <= pitches.size() / 10;) seen += counts[p][++code];
            quiet[p] = PowerCode::power(code);
        }
        for (int p = 0; p < kPitches; ++p) {
            noise[p] = *std::min_element(quiet.data() + std::max(0, p - 3),
                                         quiet.data() + std::min(kPitches, p + 4));
        }
        return noise;
    }

    /// The strongest pitch's power, held for about a second to either side.
    static std::vector<float> envelope(const std::vector<Codes>& pitches) {
        std::vector<float> peaks;
        for (const Codes& codes : pitches) {
            std::uint8_t top = 0;
            for (const std::uint8_t code : codes) top = std::max(top, code);
            peaks.push_back(PowerCode::power(top));
        }
        const float fall = 0.96f;
        for (std::size_t i = 1; i < peaks.size(); ++i) peaks[i] = std::max(peaks[i], fall * peaks[i - 1]);
        for (std::size_t i = peaks.size() - 1; i > 0; --i)
            peaks[i - 1] = std::max(peaks[i - 1], fall * peaks[i]);
        return peaks;
    }

    /// log2(x) within 0.01, for x of 1 or more.
    static float roughLog(float x) noexcept {
        std::int32_t bits = 0;
        std::memcpy(&bits, &x, sizeof bits);
        const float fraction = static_cast<float>(bits & 0x7fffff) * 0x1p-23f;
        return static_cast<float>((bits >> 23) - 127) + fraction + 0.346f * fraction * (1 - fraction);
    }

    /// Takes away `share` of the mean of the nine pitches around: timbre, and the thud of a click or a
    /// hammer.
    static void sharpen(const Values& values, float share, float scale,
                        std::array<std::int8_t, kPitches>& out) {
        std::array<float, kPitches + 8> padded;
        std::copy(values.begin(), values.end(), padded.begin() + 4);
        for (int i = 0; i < 4; ++i) {
            padded[3 - i] = values[i];
            padded[kPitches + 4 + i] = values[kPitches - 1 - i];
        }
        Values around{};
        for (int i = 0; i < 9; ++i) {
            for (int p = 0; p < kPitches; ++p) around[p] += padded[p + i];
        }
        for (int p = 0; p < kPitches; ++p) {
            const int value = static_cast<int>(scale * (values[p] - share / 9 * around[p]));
            out[p] = static_cast<std::int8_t>(std::clamp(value, -127, 127));
        }
    }

    /// Levels are logarithmic above a knee that follows the music's loudness, so dynamics matter little.
    static void describe(const std::vector<Codes>& pitches, std::vector<Features::Frame>& frames) {
        const Values noise = noiseFloor(pitches);
        const std::vector<float> peaks = envelope(pitches);
        const int count = static_cast<int>(pitches.size());
        const Codes silence{};
        constexpr float kKnee = 0.001f, kAboveNoise = 8;
        for (int i = 0; i < count; ++i) {
            const Codes &before = i < 3 ? silence : pitches[i - 3],
                        &earlier = i < 5 ? silence : pitches[i - 5];
            Values level, rise;
            int clear = 0;
            for (int p = 0; p < kPitches; ++p) {
                const float power = PowerCode::power(pitches[i][p]);
                const float unit = 1 / (kKnee * peaks[i] + kAboveNoise * noise[p] + 1e-11f);
                level[p] = roughLog(1 + power * unit);
                rise[p] = level[p] - roughLog(1 + PowerCode::power(std::max(before[p], earlier[p])) * unit);
                rise[p] = (rise[p] + std::abs(rise[p])) / 2;
                clear = std::max(clear, static_cast<int>(64 * level[p]));
            }
            sharpen(level, 1, 12, frames[i].level);
            sharpen(rise, 0.8f, 20, frames[i].onset);
            frames[i].presence = static_cast<std::uint8_t>(std::clamp(2 * (clear - 128), 0, 255));
        }
    }

    double sampleRate_;
    std::uint64_t samples_ = 0;
    BandAnalyser bands_;
};

}  // namespace wellenwerk::passages
