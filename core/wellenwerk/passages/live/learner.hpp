// Learns the passage in a Buffer or in arrays piece by piece, and notices when it changes.
#pragma once
// IWYU pragma: private

#include "wellenwerk/passages/live/features.hpp"
#include "wellenwerk/support/storage.hpp"

namespace wellenwerk::passages::live {

class Learner {
public:
    Learner(double mostSeconds, Arena& arena) noexcept
        : capacity_(static_cast<int>(mostSeconds / kHopSeconds) + 2),
          features_(arena.take<Feature>(capacity_)),
          levels_(arena.take<float>(capacity_)),
          semitones_(arena) {}

    /// Whether `step` was begun on a sound of this shape. If not, call `begin`.
    bool fits(const Storage& sound, double rate) const noexcept {
        return sound.frames == frames_ && sound.channels == channels_ && rate == rate_;
    }

    void begin(const Storage& sound, double rate) noexcept {
        frames_ = sound.frames;
        channels_ = sound.channels;
        rate_ = rate;
        total_ =
            std::clamp(static_cast<int>(static_cast<double>(frames_) / rate / kHopSeconds), 1, capacity_);
        position_ = count_ = 0;
        missing_ = kWindow / 2 + kHop / 2;
        isTransformed_ = false;
        downsampler_ = Downsampler(rate);
        maker_ = {};
        semitones_.clear();
        for (int i = 0; i < kProbes; ++i) probes_[i] = probe(sound, i);
    }

    /// A bounded piece of work: learning, or else looking for changes.
    void step(const Storage& sound) noexcept {
        if (isReady()) {
            watch(sound);
        } else if (isTransformed_) {
            addFrame();
        } else if (missing_ > 0) {
            read(sound);
        } else {
            semitones_.transform();
            isTransformed_ = true;
        }
    }

    int capacity() const noexcept { return capacity_; }
    bool isReady() const noexcept { return count_ == total_; }
    float progress() const noexcept { return static_cast<float>(count_) / static_cast<float>(total_); }

    /// Once ready: the passage without the silence at its ends, and how many of those frames sound.
    const Feature* features() const noexcept { return features_ + first_; }
    int rows() const noexcept { return end_ - first_; }
    int soundingRows() const noexcept { return sounding_; }

private:
    static constexpr int kProbes = 256;
    static constexpr int kMostChannels = 8;
    static constexpr int kPiece = 1024;
    static constexpr float kRest = 0.01f;  // of the loudest frame

    float mixed(const Storage& sound, std::int64_t frame) const noexcept {
        float sum = 0;
        for (int channel = 0; channel < std::min(channels_, kMostChannels); ++channel) {
            sum += sound.at(channel, frame);
        }
        return std::isfinite(sum) ? sum : 0;
    }

    float probe(const Storage& sound, int i) const noexcept {
        return mixed(sound, (frames_ - 1) * i / (kProbes - 1));
    }

    void watch(const Storage& sound) noexcept {
        for (int i = 0; i < 2; ++i) {
            watched_ = (watched_ + 1) % kProbes;
            if (probe(sound, watched_) != probes_[watched_]) return begin(sound, rate_);
        }
    }

    void read(const Storage& sound) noexcept {
        for (int i = 0; i < kPiece && missing_ > 0; i += std::min(channels_, kMostChannels), ++position_) {
            downsampler_.push(position_ < frames_ ? mixed(sound, position_) : 0, [this](float sample) {
                semitones_.push(sample);
                --missing_;
            });
        }
    }

    void addFrame() noexcept {
        const Bands bands = semitones_.bands();
        features_[count_] = maker_.next(bands);
        levels_[count_] = strongest(bands);
        isTransformed_ = false;
        missing_ += kHop;
        if (++count_ == total_) dropRests();
    }

    void dropRests() noexcept {
        const float least = std::max(kSilence, kRest * *std::max_element(levels_, levels_ + total_));
        first_ = end_ = sounding_ = 0;
        for (int row = 0; row < total_; ++row) {
            if (levels_[row] < least) {
                features_[row] = {};
                continue;
            }
            if (sounding_++ == 0) first_ = row;
            end_ = row + 1;
        }
    }

    int capacity_;
    Feature* features_;
    float* levels_;
    SemitoneAnalyser semitones_;
    Downsampler downsampler_{kRate};
    FeatureMaker maker_;
    std::array<float, kProbes> probes_{};
    std::int64_t frames_ = 0, position_ = 0;
    double rate_ = 0;
    int channels_ = 0, watched_ = 0;
    int total_ = 1, count_ = 0;
    int missing_ = 0;  // samples at kRate, until the next frame
    int first_ = 0, end_ = 0, sounding_ = 0;
    bool isTransformed_ = false;
};

}  // namespace wellenwerk::passages::live
