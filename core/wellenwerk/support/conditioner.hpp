// Turns what a host delivers for one input into what its table entry promises the processor.
#pragma once
// IWYU pragma: private

#include "wellenwerk/support/processor.hpp"
#include "wellenwerk/support/scan.hpp"

namespace wellenwerk {

/// Sound is clipped here, 120 dB above full scale, so that sums of its squares stay finite.
inline constexpr float kLoudest = 1e6f;
/// The seconds that a smoothed parameter takes to reach a new value.
inline constexpr double kGlideSeconds = 0.01;

/// The constants that a parameter's processor gets just as they come. By default there are none.
struct CleanRange {
    float low = 1;
    float high = 0;

    static CleanRange of(const Param& param) noexcept {
        if (param.kind == Kind::Angle) return {-180, 180};
        if (param.isWhole || (param.kind != Kind::Signal && param.kind != Kind::Latched)) return {};
        return {std::max(param.min, -FLT_MAX), std::min(param.max, FLT_MAX)};
    }
    template <class Sample>
    bool holds(Sample value) const noexcept {
        return value >= low && value <= high;
    }
};

/// The state of one input. All bits zero is a fresh one.
class Conditioner {
public:
    /// Floats for frames `offset` onwards: the host's own where it has floats, otherwise a copy.
    template <class Sample>
    Input narrow(Stream<Sample> from, int offset, int frames) noexcept {
        if constexpr (std::is_same_v<Sample, float>) {
            return {from.data + offset * from.step, from.step};
        } else {
            const int count = from.isConstant() ? 1 : frames;
            for (int i = 0; i < count; ++i) scratch_[i] = static_cast<float>(from[offset + i]);
            return {scratch_.data(), from.step};
        }
    }

    const float* audio(const Param& param, Input raw, int frames) noexcept {
        if (raw.isConstant()) {
            const float value = raw[0];
            scratch_.fill(value);
            raw = {scratch_.data(), 1};
        }
        if (!param.isChecked || WELLENWERK_SIMD(allWithin)(raw.data, frames, -kLoudest, kLoudest)) {
            return raw.data;
        }
        WELLENWERK_SIMD(copyFinite)(raw.data, scratch_.data(), frames, kLoudest);
        return scratch_.data();
    }

    /// Takes note of a constant in the parameter's CleanRange, which the processor got without `control`.
    void adopt(float value) noexcept {
        held_ = value;
        isStarted_ = true;
    }

    /// A signal that happens not to move comes back as a constant, so that both hosts take the same paths.
    Input control(const Param& param, Input raw, int frames) noexcept {
        if (!isStarted_) held_ = param.initial;
        const float first = raw[0];
        if (raw.isConstant() ||
            (first == raw[frames - 1] && WELLENWERK_SIMD(allWithin)(raw.data, frames, first, first))) {
            if (!isStarted_ || first != held_) hold(param, first);
            isStarted_ = true;
            return {&held_, 0};
        }
        isStarted_ = true;
        if (!param.isWhole && WELLENWERK_SIMD(allWithin)(raw.data, frames, param.min, param.max)) {
            held_ = raw[frames - 1];
            return raw;
        }
        for (int i = 0; i < frames; ++i) scratch_[i] = hold(param, raw[i]);
        return {scratch_.data(), 1};
    }

    /// A straight line to each new value, `glideFrames` long.
    Input smoothed(const Param& param, Input raw, int frames, int glideFrames) noexcept {
        const bool isFirst = !isStarted_;
        const Input wanted = control(param, raw, frames);
        if (isFirst) target_ = wanted[0];
        if (wanted.isConstant() && wanted[0] == target_ && glideLeft_ == 0) return wanted;
        const float perFrame = 1.0f / static_cast<float>(glideFrames);
        for (int i = 0; i < frames; ++i) {
            if (wanted[i] != target_) {
                slope_ = (wanted[i] - glided()) * perFrame;
                target_ = wanted[i];
                glideLeft_ = glideFrames;
            }
            if (glideLeft_ > 0) --glideLeft_;
            scratch_[i] = std::clamp(glided(), param.min, param.max);
        }
        return {scratch_.data(), 1};
    }

    /// One bit for each frame on which the input steps above zero.
    std::uint64_t edges(Input raw, int frames) noexcept {
        static_assert(kMaxFrames <= 64);
        if (!raw.isConstant() && WELLENWERK_SIMD(allWithin)(raw.data, frames, -FLT_MAX, 0)) {
            isHigh_ = false;
            return 0;
        }
        std::uint64_t found = 0;
        for (int i = 0; i < (raw.isConstant() ? 1 : frames); ++i) {
            const bool isHigh = raw[i] > 0 && std::isfinite(raw[i]);
            if (isHigh && !isHigh_) found |= std::uint64_t{1} << i;
            isHigh_ = isHigh;
        }
        return found;
    }

private:
    float hold(const Param& param, float value) noexcept {
        if (std::isfinite(value)) held_ = param.accept(value);
        return held_;
    }
    float glided() const noexcept { return target_ - slope_ * static_cast<float>(glideLeft_); }

    std::array<float, kMaxFrames> scratch_;
    float held_;
    float target_;
    float slope_;
    int glideLeft_;
    bool isStarted_;
    bool isHigh_;
};

/// Points `channels` at the cleaned frames of `count` channels, each of which has its conditioner.
template <class Sample>
void conditionAudio(const Param& param, const Stream<Sample>* streams, int count, int offset, int frames,
                    Conditioner* conditioners, const float** channels) noexcept {
    if constexpr (std::is_same_v<Sample, float>) {
        if (!param.isChecked) {
            int i = 0;
            for (; i < count && !streams[i].isConstant(); ++i) channels[i] = streams[i].data + offset;
            if (i == count) return;
        }
    }
    for (int i = 0; i < count; ++i) {
        channels[i] =
            conditioners[i].audio(param, conditioners[i].narrow(streams[i], offset, frames), frames);
    }
}

}  // namespace wellenwerk
