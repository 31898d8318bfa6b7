#pragma once

#include "wellenwerk/water/partials.hpp"
#include "wellenwerk/water/pool.hpp"

namespace wellenwerk::water {

/// Five sine partials, whose amplitudes are the heights of five masses in a row, from the struck one on.
class MeshFM {
public:
    static constexpr const char* name = "MeshFM";
    static constexpr const char* summary =
        "drop a stone on a mesh of springs, and hear its waves as partials";
    enum Id { Trig, X, Y, Force, Freq, Ratio, Decay, Speed, Size, Basin };
    static constexpr std::array params{
        param::trigger("trig", "drops a stone").inlet().required(),
        param::latched("x", 0.5f, 0, 1, "", "where the stone falls, from left to right").inlet(),
        param::latched("y", 0.5f, 0, 1, "", "where the stone falls, from the first row to the last").inlet(),
        param::latched("force", 1, -100, 100, "", "how hard it falls").inlet(),
        param::signal("freq", 220, -1e6f, 1e6f, "Hz", "the first partial").inlet(),
        param::signal("ratio", 1, -1000, 1000, "", "partial k lies at freq * (1 + k * ratio)").inlet(),
        param::signal("decay", 3, 0.01f, 1e6f, "s", "the time in which the waves fall by 60 dB"),
        param::signal("speed", 1, 0, 32, "", "of the waves: at 1 the mesh takes 120 steps a second"),
        param::fixed("size", 32, 8, 512, "masses", "the length of one side").whole(),
        param::storage("basin", Holds::Basin, "without one, it makes its own").optional(),
    };
    static constexpr std::array outputs{output::sound("out", "the sum of the partials")};
    static constexpr std::array<int, 3> kDrop{X, Y, Force};
    static constexpr std::array gestures{Gesture{"drop", kDrop, "sets x, y and force, and drops a stone"}};

    static constexpr int kPartials = 5;
    /// From height to amplitude. Forces up to 2 stay below the limiter's knee.
    static constexpr float kGain = 0.2f;

    MeshFM(const Setup& setup, Arena& arena) noexcept
        : pool_(setup.count(Size), setup.sampleRate, arena),
          partials_(setup.sampleRate),
          secondsPerFrame_(1 / setup.sampleRate),
          tailFrames_(1 + static_cast<int>(Smoother::kTailSeconds * setup.sampleRate)) {}

    Fault process(const Block& block) noexcept {
        if (!block.storage(Basin).empty()) return Fault::about(Basin, "is not a water basin");
        int frame = 0;
        for (const Trigger& trigger : block.triggers) {
            play(block, frame, trigger.frame);
            frame = trigger.frame;
            drop(trigger);
        }
        play(block, frame, block.frames);
        pool_.workAhead();
        return {};
    }

private:
    void drop(const Trigger& trigger) noexcept {
        column_ = pool_.massAt(trigger[X]);
        row_ = pool_.massAt(trigger[Y]);
        pool_.drop(column_, row_, trigger[Force]);
        readPickups();
    }

    void readPickups() noexcept {
        const int direction = column_ + kPartials <= pool_.size() ? 1 : -1;
        for (int k = 0; k < kPartials; ++k) {
            const Pool::Curve curve = pool_.curve(column_ + k * direction, row_);
            partials_.a[k] = kGain * curve.a;
            partials_.b[k] = kGain * curve.b;
            partials_.c[k] = kGain * curve.c;
        }
    }

    void play(const Block& block, int from, int to) noexcept {
        while (from < to && !pool_.isResting()) from = ring(block, from, to);
        if (from < to && tailLeft_ > 0) from = ringOut(block, from, to);
        if (from < to) rest(block, from, to);
    }

    /// Plays until the pool changes, and returns the frame after that.
    int ring(const Block& block, int from, int to) noexcept {
        int end = from;
        bool isDue = false;
        for (; end < to && !isDue; ++end) {
            frames_[end] = nextFrame(block, end);
            isDue = pool_.advance(block[Speed][end], block[Decay][end]);
        }
        WELLENWERK_SIMD(renderPartials)(partials_, &frames_[from], end - from, block.out() + from);
        if (isDue) {
            pool_.settle();
            readPickups();
        }
        tailLeft_ = tailFrames_;
        return end;
    }

    /// Lets the smoother run empty after the pool has come to rest.
    int ringOut(const Block& block, int from, int to) noexcept {
        const int count = std::min(to - from, tailLeft_);
        for (int i = 0; i < count; ++i) frames_[i] = nextFrame(block, from + i);
        WELLENWERK_SIMD(renderPartials)(partials_, frames_.data(), count, block.out() + from);
        tailLeft_ -= count;
        if (tailLeft_ == 0) partials_.memory = {};
        return from + count;
    }

    /// Silence, through which the oscillators run on.
    void rest(const Block& block, int from, int to) noexcept {
        std::fill(block.out() + from, block.out() + to, 0.0f);
        const int stride = block[Freq].isConstant() && block[Ratio].isConstant() ? to - from : 1;
        for (int frame = from; frame < to; frame += stride) nextFrame(block, frame, stride);
    }

    /// Describes this frame, and turns the oscillators on by `count` frames.
    PartialFrame nextFrame(const Block& block, int frame, int count = 1) noexcept {
        const double rate = block[Freq][frame] * secondsPerFrame_;
        const double spacing = rate * block[Ratio][frame];
        const PartialFrame described{
            pool_.phase(),  pool_.level(),    static_cast<float>(rate), static_cast<float>(spacing),
            base_.coarse(), spacing_.coarse()};
        base_.advance(rate, count);
        spacing_.advance(spacing, count);
        return described;
    }

    Pool pool_;
    Partials partials_;
    double secondsPerFrame_;
    int tailFrames_;
    int tailLeft_ = 0;
    int column_ = 0;
    int row_ = 0;
    Turn base_;
    Turn spacing_;
    std::array<PartialFrame, kMaxFrames> frames_{};
};

}  // namespace wellenwerk::water
