#pragma once
// IWYU pragma: private

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "wellenwerk/dsp/hann.hpp"
#include "wellenwerk/support/arena.hpp"

namespace wellenwerk::water {

/// An FFT filter whose gains are a curve over pitch, in Hann windows that overlap four times.
/// The work on each frame is spread over the hop that follows it, which adds that hop to the latency.
class CurveFilter {
public:
    static constexpr int kPoints = 128;

    /// Gains at equal musical intervals from `low` to `high` hertz. Beyond them, the end gains hold.
    struct Curve {
        std::array<float, kPoints> gains;
        float low;
        float high;
    };

    /// The power of two that is nearest to 43 ms.
    static int frameSize(double sampleRate) noexcept {
        int size = kLeastSize;
        while (size < kMostSize && size * 32.0 < sampleRate) size *= 2;
        return size;
    }

    static void prepare() {
        dsp::HannFft::prepare(kLeastSize, kMostSize);
        for (int size = kLeastSize; size <= kMostSize; size *= 2) {
            std::vector<float>& octaves = octavesOf(size);
            if (!octaves.empty()) continue;
            for (int bin = 0; bin <= size / 2; ++bin) {
                octaves.push_back(static_cast<float>(std::log2(std::max(0.5, 1.0 * bin) / size)));
            }
        }
    }

    CurveFilter(double sampleRate, Arena& arena) noexcept
        : sampleRate_(static_cast<float>(sampleRate)),
          size_(frameSize(sampleRate)),
          hop_(size_ / kHops),
          ring_(size_ + hop_),
          transform_(&dsp::HannFft::of(size_)),
          input_(arena.take<float>(ring_)),
          output_(arena.take<float>(ring_)),
          frame_(arena.take<float>(size_)),
          spectrum_(arena.take<dsp::Complex>(size_ / 2 + 1)) {}

    /// Forgets all sound. What follows fades in.
    void restart() noexcept {
        std::fill_n(output_, ring_, 0.0f);
        at_ = 0;
        staleHops_ = kHops;
    }

    /// Once per hop it calls `draw(frame, Curve&)`.
    template <class Draw>
    void run(const float* in, float* out, int frames, Draw&& draw) noexcept {
        const int slot = hop_ / kTasks;
        for (int frame = 0; frame < frames;) {
            const int count = std::min(frames - frame, slot - at_ % slot);
            std::copy_n(in + frame, count, input_ + at_);
            std::copy_n(output_ + at_, count, out + frame);
            std::fill_n(output_ + at_, count, 0.0f);
            frame += count;
            at_ += count;
            if (at_ % slot != 0) break;
            const auto task = static_cast<Task>((at_ - 1) % hop_ / slot);
            if (task == Drawing) draw(frame - 1, curve_);
            work(task);
            if (at_ == ring_) at_ = 0;
        }
    }

private:
    enum Task { Drawing, Forward, Shaping, Inverse };
    static constexpr int kTasks = 4;
    static constexpr int kHops = 4;
    static constexpr int kLeastSize = 256;
    static constexpr int kMostSize = 8192;

    /// Of each bin, from the sample rate.
    static std::vector<float>& octavesOf(int size) noexcept {
        static std::array<std::vector<float>, 6> tables;
        return tables[__builtin_ctz(size / kLeastSize)];
    }

    /// The frame lies in the four hops of the ring that are not being written.
    void work(Task task) noexcept {
        if (task == Drawing) {
            isSilent_ = staleHops_ > 0 || *std::max_element(curve_.gains.begin(), curve_.gains.end()) == 0;
            staleHops_ = std::max(0, staleHops_ - 1);
        }
        if (isSilent_) return;
        const int start = (at_ + hop_ - 1) / hop_ * hop_ % ring_;
        const int first = std::min(size_, ring_ - start);
        const float* window = transform_->window.data();
        if (task == Forward) {
            for (int i = 0; i < first; ++i) frame_[i] = input_[start + i] * window[i];
            for (int i = first; i < size_; ++i) frame_[i] = input_[i - first] * window[i];
            transform_->fft.forward(frame_, spectrum_);
        } else if (task == Shaping) {
            shape();
        } else if (task == Inverse) {
            transform_->fft.inverse(spectrum_, frame_);
            for (int i = 0; i < first; ++i) output_[start + i] += frame_[i] * window[i];
            for (int i = first; i < size_; ++i) output_[i - first] += frame_[i] * window[i];
        }
    }

    void shape() noexcept {
        constexpr float kLast = kPoints - 1;
        const float scale = 2 / (3 * static_cast<float>(size_));  // four squared Hann windows sum to 1.5
        const float low = std::log2(curve_.low / sampleRate_);
        const float span = std::log2(curve_.high / curve_.low);
        const float pointsPerOctave = kLast / (std::abs(span) < 1e-3f ? 1e-3f : span);
        const float* octaves = octavesOf(size_).data();
        for (int bin = 0; bin <= size_ / 2; ++bin) {
            const float place = std::clamp((octaves[bin] - low) * pointsPerOctave, 0.0f, kLast);
            const int point = std::min(static_cast<int>(place), kPoints - 2);
            const float* gains = &curve_.gains[point];
            spectrum_[bin] *=
                scale * (gains[0] + (gains[1] - gains[0]) * (place - static_cast<float>(point)));
        }
    }

    float sampleRate_;
    int size_;
    int hop_;
    int ring_;
    const dsp::HannFft* transform_;
    float* input_;
    float* output_;
    float* frame_;
    dsp::Complex* spectrum_;
    Curve curve_{};
    int at_ = 0;
    int staleHops_ = 0;
    bool isSilent_ = true;
};

}  // namespace wellenwerk::water
