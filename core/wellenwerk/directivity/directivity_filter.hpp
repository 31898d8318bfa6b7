#pragma once

#include "wellenwerk/directivity/pattern_sampler.hpp"
#include "wellenwerk/directivity/peak_cascade.hpp"
#include "wellenwerk/dsp/ease.hpp"

namespace wellenwerk::directivity {

/// Filters one channel as a pattern says for the listener's direction. The sound has no latency.
class DirectivityFilter {
public:
    static constexpr const char* name = "DirectivityFilter";
    static constexpr const char* summary = "give a mono source a sound for each direction";
    static constexpr std::array params{
        param::audio("in", "the source"),
        param::angle("azimuth", 0, "the listener's direction: 0 in front, positive to the left").inlet(),
        param::angle("elevation", 0, "the listener's height: 0 level, 90 above").inlet(),
        param::signal("distance", 1, 0, kHuge, "m", "the level falls beyond the pattern's radius").inlet(),
        param::storage("pattern", Holds::Pattern, "how the source radiates; by default a saxophone")
            .optional(),
    };
    WELLENWERK_ENUM(Id, params, In, Azimuth, Elevation, Distance, PatternData = findParam(params, "pattern"));
    static constexpr std::array outputs{output::sound("out", "what the listener hears")};

    DirectivityFilter(const Setup& setup, Arena& arena) noexcept
        : cascades_{{{setup.sampleRate, arena}, {setup.sampleRate, arena}}},
          tickFrames_(cascades_[0].tickFrames()),
          fadeFrames_(tickFrames_ *
                      static_cast<int>(std::ceil(kFadeSeconds * setup.sampleRate / tickFrames_))) {}

    Fault process(const Block& block) noexcept {
        const Storage& storage = block.storage(PatternData);
        const PatternStore store = storage.empty() ? saxophoneStore() : PatternStore(storage);
        if (!store.isValid()) return Fault::about(PatternData, "holds no directivity pattern");
        if (block.isResumed || stamp_ < 0) {
            adopt(store, block, 0);
            elapsed_ = tickFrames_;
            // After a fault the sound fades in, since the source is running by then.
            faded_ = block.isResumed ? 0 : fadeFrames_;
            hasOld_ = false;
        }
        for (int frame = 0; frame < block.frames;) {
            if (elapsed_ == tickFrames_) tick(store, block, frame);
            const int count = std::min(block.frames - frame, tickFrames_ - elapsed_);
            cascades_[current_].run(block.audio(In) + frame, block.out() + frame, elapsed_, count);
            if (faded_ < fadeFrames_) fade(block.audio(In) + frame, block.out() + frame, count);
            elapsed_ += count;
            frame += count;
        }
        return {};
    }

private:
    static constexpr double kFadeSeconds = 0.05;

    /// A new pattern fades in on the other cascade, once any earlier fade is over.
    void tick(const PatternStore& store, const Block& block, int frame) noexcept {
        elapsed_ = 0;
        if (store.stamp() != stamp_ && faded_ == fadeFrames_) {
            current_ = 1 - current_;
            oldTarget_ = target_;
            adopt(store, block, frame);
            faded_ = 0;
            hasOld_ = true;
        }
        const Position now = listenerAt(block, frame);
        const bool isNew = store.stamp() == stamp_ &&
                           (now.azimuth != listener_.azimuth || now.elevation != listener_.elevation ||
                            now.radius != listener_.radius);
        if (isNew) aim(store, now);
        cascades_[current_].tick(target_, isNew);
        if (hasOld_ && faded_ < fadeFrames_) cascades_[1 - current_].tick(oldTarget_, false);
    }

    static Position listenerAt(const Block& block, int frame) noexcept {
        return {block[Azimuth][frame], block[Elevation][frame], block[Distance][frame]};
    }

    void adopt(const PatternStore& store, const Block& block, int frame) noexcept {
        stamp_ = store.stamp();
        sampler_.adopt(store);
        aim(store, listenerAt(block, frame));
        cascades_[current_].reset(store, target_);
    }

    void aim(const PatternStore& store, Position listener) noexcept {
        listener_ = listener;
        sampler_.sample(store, Direction::fromDegrees(listener.azimuth, listener.elevation), target_);
        if (listener.radius > store.radius()) target_.gain *= store.radius() / listener.radius;
    }

    void fade(const float* in, float* out, int frames) noexcept {
        std::array<float, kMaxFrames> old{};
        if (hasOld_) cascades_[1 - current_].run(in, old.data(), elapsed_, frames);
        for (int i = 0; i < frames; ++i) {
            const float part = static_cast<float>(faded_ + i) / static_cast<float>(fadeFrames_);
            out[i] = old[i] + dsp::ease(part) * (out[i] - old[i]);
        }
        faded_ += frames;
    }

    std::array<PeakCascade, 2> cascades_;
    int tickFrames_;
    int fadeFrames_;
    int current_ = 0;
    int elapsed_ = 0;
    int faded_ = 0;
    int stamp_ = -1;
    bool hasOld_ = false;
    Position listener_{};
    FilterSetting target_;
    FilterSetting oldTarget_;
    PatternSampler sampler_;
};

}  // namespace wellenwerk::directivity
