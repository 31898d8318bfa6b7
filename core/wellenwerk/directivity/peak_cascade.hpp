// Peaking filters in series, which glide to each new setting.
#pragma once
// IWYU pragma: private

#include "wellenwerk/directivity/pattern_store.hpp"

namespace wellenwerk::directivity {

/// Coefficients move in straight lines. No stage's state matrix lengthens a vector, and so no mean of two
/// does: the filters are stable however fast they move.
struct alignas(32) StageGroup {
    static constexpr int kCoefficients = 5;
    static constexpr int kSize = simd::kMaxLanes;
    using Row = std::array<float, kSize>;
    std::array<Row, kCoefficients> coefficients{}, slopes{}, targets{};
    Row band{}, low{};
};

/// In groups, so that a few stages take few cache lines.
using Stages = std::array<StageGroup, kBankSize / StageGroup::kSize>;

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
          share_(1.0 / length_),
          perFrame_(1 / static_cast<float>(tickFrames_)),
          history_(arena.take<float>(static_cast<std::size_t>(length_) * (kBankSize + 1))) {}

    int tickFrames() const noexcept { return tickFrames_; }

    /// Starts from silence, at this setting.
    void reset(const PatternStore& store, const FilterSetting& setting) noexcept {
        hasBank_ = store.hasBank();
        if (hasBank_ && tuning_.filters == 0) tuning_ = BankTuning(sampleRate_);
        values_ = hasBank_                                      ? kBankSize
                  : store.kind() == PatternStore::Kind::Peaking ? PatternStore::kPeakValues
                                                                : 0;
        stages_ = {};
        for (int i = 0; i < length_; ++i)
            *std::copy_n(setting.values.data(), values_, past(i)) = setting.gain;
        for (int i = 0; i < values_; ++i) sums_[i] = double{setting.values[i]} * length_;
        gainSum_ = double{setting.gain} * length_;
        tick(setting, true);
    }

    /// Call it every `tickFrames`. `isNew` may be false if the target is that of the last tick.
    void tick(const FilterSetting& target, bool isNew) noexcept {
        if (isNew) unsettled_ = length_ + 1;
        if (unsettled_ == 0) return;
        --unsettled_;
        float* oldest = past(oldest_);
        if (++oldest_ == length_) oldest_ = 0;
        std::array<float, kBankSize> means;
        WELLENWERK_SIMD(slideSettings)
        (target.values.data(), oldest, sums_.data(), values_, share_, means.data());
        gainSum_ += double{target.gain} - oldest[values_];
        oldest[values_] = target.gain;
        gainFrom_ = gainTo_;
        gainTo_ = static_cast<float>(gainSum_ * share_);
        gainSlope_ = (gainTo_ - gainFrom_) * perFrame_;
        if (hasBank_) {
            WELLENWERK_SIMD(aimBank)(stages_, tuning_, means.data(), perFrame_);
        } else if (values_ > 0) {
            WELLENWERK_SIMD(aimPeaks)(stages_, means.data(), sampleRate_, perFrame_);
        }
    }

    /// `elapsed` frames of this tick are over, and `frames` do not reach past its end. The input is as the
    /// Runner leaves it: finite, and clipped.
    void run(const float* in, float* out, int elapsed, int frames) noexcept {
        if (hasBank_ || values_ == 0) {
            std::copy_n(in, frames, out);
            if (hasBank_) WELLENWERK_SIMD(runBank)(stages_, tuning_.filters, out, frames);
        } else {
            WELLENWERK_SIMD(runPeaks)(stages_, in, out, frames);
        }
        if (!std::isfinite(out[frames - 1])) {
            for (StageGroup& group : stages_) group.band = group.low = {};
        }
        WELLENWERK_SIMD(scaleByLine)(out, frames, gainFrom_, gainSlope_, elapsed);
    }

private:
    float* past(int tick) const noexcept { return history_ + std::ptrdiff_t{tick} * (values_ + 1); }

    float sampleRate_;
    int tickFrames_;
    int length_;  // in ticks
    double share_;
    float perFrame_;
    float* history_;  // for each tick, the values and then the gain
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
