// Peaking filters in series, which glide to each new setting.
#pragma once

#include "wellenwerk/directivity/pattern_store.hpp"

namespace wellenwerk::directivity {

/// Coefficients move in straight lines. No stage's state matrix lengthens a vector, and so no mean of two
/// does: the filters are stable however fast they move.
struct alignas(32) Stages {
    static constexpr int kCoefficients = 5;
    using Row = std::array<float, kBankSize>;
    std::array<Row, kCoefficients> coefficients{}, slopes{}, targets{};
    Row band{}, low{};
};

}  // namespace wellenwerk::directivity

#define WELLENWERK_KERNEL "wellenwerk/directivity/peak_cascade_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"

namespace wellenwerk::directivity {

/// Each value follows the mean of its targets over the last 40 ms, as in GainGlide. It is the settings
/// that glide and not the angles, so ±180° and the poles are no special places.
class PeakCascade {
public:
    PeakCascade(double sampleRate, Arena& arena) noexcept
        : sampleRate_(static_cast<float>(sampleRate)),
          tickFrames_(kMaxFrames * std::max(1, static_cast<int>(std::lround(sampleRate / 24000)))),
          length_(std::max(1, static_cast<int>(std::lround(0.04 * sampleRate / tickFrames_)))),
          history_(arena.take<FilterSetting>(length_)) {}

    int tickFrames() const noexcept { return tickFrames_; }

    /// Starts from silence, at this setting.
    void reset(const PatternStore& store, const FilterSetting& setting) noexcept {
        hasBank_ = store.hasBank();
        if (hasBank_ && tuning_.filters == 0) tuning_ = BankTuning(sampleRate_);
        values_ = hasBank_                                      ? kBankSize
                  : store.kind() == PatternStore::Kind::Peaking ? PatternStore::kPeakValues
                                                                : 0;
        stages_ = {};
        std::fill_n(history_, length_, setting);
        for (int i = 0; i < values_; ++i) sums_[i] = double{setting.values[i]} * length_;
        gainSum_ = double{setting.gain} * length_;
        tick(setting, true);
    }

    /// Call it every `tickFrames`. `isNew` may be false if the target is that of the last tick.
    void tick(const FilterSetting& target, bool isNew) noexcept {
        if (isNew) unsettled_ = length_ + 1;
        if (unsettled_ == 0) return;
        --unsettled_;
        FilterSetting& oldest = history_[oldest_];
        if (++oldest_ == length_) oldest_ = 0;
        const double share = 1.0 / length_;
        std::array<float, kBankSize> means;
        for (int i = 0; i < values_; ++i) {
            sums_[i] += double{target.values[i]} - oldest.values[i];
            oldest.values[i] = target.values[i];
            means[i] = static_cast<float>(sums_[i] * share);
        }
        gainSum_ += double{target.gain} - oldest.gain;
        oldest.gain = target.gain;
        const float perFrame = 1 / static_cast<float>(tickFrames_);
        gainFrom_ = gainTo_;
        gainTo_ = static_cast<float>(gainSum_ * share);
        gainSlope_ = (gainTo_ - gainFrom_) * perFrame;
        if (hasBank_) {
            WELLENWERK_SIMD(aimBank)(stages_, tuning_, means.data(), perFrame);
        } else if (values_ > 0) {
            WELLENWERK_SIMD(aimPeaks)(stages_, means.data(), sampleRate_, perFrame);
        }
    }

    /// `elapsed` frames of this tick are over, and `frames` do not reach past its end.
    void run(const float* in, float* out, int elapsed, int frames) noexcept {
        constexpr float kLoudest = 1e6f;  // beyond it the states could overflow, or ring for long
        for (int i = 0; i < frames; ++i) out[i] = PatternStore::bounded(in[i], -kLoudest, kLoudest);
        if (hasBank_) {
            WELLENWERK_SIMD(runBank)(stages_, tuning_.filters, out, frames);
        } else if (values_ > 0) {
            WELLENWERK_SIMD(runPeaks)(stages_, out, frames);
        }
        if (!std::isfinite(out[frames - 1])) stages_.band = stages_.low = {};
        const float from = gainFrom_, slope = gainSlope_;
        for (int i = 0; i < frames; ++i) out[i] *= from + slope * static_cast<float>(elapsed + i);
    }

private:
    float sampleRate_;
    int tickFrames_;
    int length_;  // in ticks
    FilterSetting* history_;
    int oldest_ = 0;
    int unsettled_ = 0;
    int values_ = 0;
    bool hasBank_ = false;
    float gainFrom_ = 0, gainTo_ = 0, gainSlope_ = 0;
    double gainSum_ = 0;
    std::array<double, kBankSize> sums_{};
    BankTuning tuning_;
    Stages stages_;
};

}  // namespace wellenwerk::directivity
