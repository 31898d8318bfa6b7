#pragma once

#include "wellenwerk/directivity/microphone_mix.hpp"
#include "wellenwerk/directivity/spectral_blend.hpp"
#include "wellenwerk/dsp/hann.hpp"

namespace wellenwerk::directivity {

/// Blends the microphones around a source without comb filtering, in Hann windows that overlap four times.
/// The transforms of each frame are spread over the hop that follows it, which adds that hop to the latency.
class DirectivitySpectral {
public:
    static constexpr const char* name = "DirectivitySpectral";
    static constexpr const char* summary = "walk around a recorded source, without comb filtering";
    static constexpr std::array params = microphoneParams(kMicrophoneSignals);
    WELLENWERK_ENUM(Id, params, In, Azimuth, Elevation, Distance, LayoutTable = findParam(params, "layout"),
                    WeightingChoice = findParam(params, "weighting"), GainTable = findParam(params, "gains"));
    static constexpr std::array outputs{output::sound("out", "what the listener hears"),
                                        output::value("latency", 0, "by how many seconds the sound is late")};

    /// The power of two that is nearest to 21 ms.
    static int frameSize(double sampleRate) noexcept {
        int size = kLeastSize;
        while (size < kMostSize && size * 64.0 < sampleRate) size *= 2;
        return size;
    }

    static void prepare() { dsp::HannFft::prepare(kLeastSize, kMostSize); }

    DirectivitySpectral(const Setup& setup, Arena& arena) noexcept
        : size_(frameSize(setup.sampleRate)),
          hop_(size_ / kHops),
          ring_(size_ + hop_),
          slot_(std::min(kMaxFrames, hop_ / 4)),
          latency_(static_cast<float>(ring_ / setup.sampleRate)),
          transform_(&dsp::HannFft::of(size_)),
          inputs_(arena.take<float>(static_cast<std::size_t>(ring_) * setup.count(In))),
          output_(arena.take<float>(ring_)),
          frame_(arena.take<float>(size_)),
          blend_(size_, arena),
          glide_(setup.count(In), setup.sampleRate, arena),
          mix_(setup.count(In)) {}

    void preview(const Block& block) const noexcept { block.out(1)[0] = latency_; }

    Fault process(const Block& block) noexcept {
        if (const Fault fault = mix_.follow(block)) return fault;
        if (block.isResumed || !isStarted_) restart(block);
        for (int frame = 0; frame < block.frames;) {
            if (glide_.framesLeft() == 0) {
                mix_.aim(block, frame);
                glide_.tick(staleFrames_ > 0 ? kSilence : mix_.gains(), true);
            }
            if (at_ % hop_ == 0)
                waiting_ = blend_.begin(glide_.gains(), mix_.count(), mix_.strongest(glide_.gains()));
            const int count = std::min({block.frames - frame, glide_.framesLeft(), slot_ - at_ % slot_});
            for (int i = 0; i < mix_.count(); ++i) {
                std::copy_n(block.audio(In, i) + frame, count, inputs_ + i * ring_ + at_);
            }
            std::copy_n(output_ + at_, count, block.out() + frame);
            std::fill_n(output_ + at_, count, 0);
            glide_.skip(count);
            staleFrames_ = std::max(0, staleFrames_ - count);
            frame += count;
            at_ += count;
            if (at_ % slot_ == 0) work();
            if (at_ == ring_) at_ = 0;
        }
        std::fill_n(block.out(1), block.frames, latency_);
        return {};
    }

private:
    static constexpr int kHops = 4;
    static constexpr int kLeastSize = 256;
    static constexpr int kMostSize = 4096;
    static constexpr PerMicrophone kSilence{};

    /// After a fault the sound fades in, once a whole frame has been heard.
    void restart(const Block& block) noexcept {
        mix_.aim(block, 0);
        glide_.jump(block.isResumed ? kSilence : mix_.gains());
        staleFrames_ = block.isResumed ? size_ : 0;
        std::fill_n(output_, ring_, 0);
        at_ = 0;
        isStarted_ = true;
    }

    /// Does one slot's share. The frame lies in the four hops of the ring that are not being written.
    void work() noexcept {
        if (blend_.isSilent()) return;
        const int hopEnd = (at_ + hop_ - 1) / hop_ * hop_;
        const int slotsLeft = (hopEnd - at_) / slot_;
        const int start = hopEnd % ring_;
        const int first = std::min(size_, ring_ - start);
        const float* window = transform_->window.data();
        if (slotsLeft == 0) {
            constexpr float kScale = 2.0f / 3;  // four squared Hann windows sum to 1.5
            blend_.finish(transform_->fft, frame_);
            WELLENWERK_SIMD(addWindowed)(frame_, window, kScale, first, output_ + start);
            WELLENWERK_SIMD(addWindowed)(frame_ + first, window + first, kScale, size_ - first, output_);
            return;
        }
        const float scale = 1 / static_cast<float>(size_);
        for (int due = (__builtin_popcountll(waiting_) + slotsLeft - 1) / slotsLeft; due > 0; --due) {
            const int microphone = __builtin_ctzll(waiting_);
            waiting_ &= waiting_ - 1;
            const float* input = inputs_ + microphone * ring_;
            WELLENWERK_SIMD(applyWindow)(input + start, window, scale, first, frame_);
            WELLENWERK_SIMD(applyWindow)(input, window + first, scale, size_ - first, frame_ + first);
            blend_.add(transform_->fft, microphone, frame_);
        }
    }

    int size_;
    int hop_;
    int ring_;
    int slot_;
    float latency_;
    const dsp::HannFft* transform_;
    float* inputs_;
    float* output_;
    float* frame_;
    int at_ = 0;
    int staleFrames_ = 0;
    std::uint64_t waiting_ = 0;  // a bit for each microphone that this frame still lacks
    bool isStarted_ = false;
    SpectralBlend blend_;
    GainGlide glide_;
    MicrophoneMix mix_;
};

}  // namespace wellenwerk::directivity
