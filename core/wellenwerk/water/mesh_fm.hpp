#pragma once

#include "wellenwerk/water/basin_watch.hpp"
#include "wellenwerk/water/partials.hpp"
#include "wellenwerk/water/pool.hpp"

namespace wellenwerk::water {

/// Sine partials, whose amplitudes are the heights of masses in a row, from the struck one on.
class MeshFM {
public:
    static constexpr const char* name = "MeshFM";
    static constexpr const char* summary =
        "drop a stone on a mesh of springs, and hear its waves as partials";
    static constexpr std::array params{
        param::trigger("trig", "drops a stone").inlet().required(),
        param::latched("x", 0.5f, 0, 1, "", "where the stone falls, from left to right").inlet(),
        param::latched("y", 0.5f, 0, 1, "", "where the stone falls, from the first row to the last").inlet(),
        param::latched("force", 1, -100, 100, "",
                       "how hard it falls; at 0 a trigger only starts to listen there")
            .inlet(),
        param::signal("freq", 220, -1e6f, 1e6f, "Hz", "the first partial").inlet(),
        param::signal("ratio", 1, -1000, 1000, "", "partial k lies at freq * (1 + k * ratio)").inlet(),
        param::signal("decay", 3, 0.01f, 1e6f, "s", "the time in which the waves fall by 60 dB"),
        param::signal("speed", 1, 0, 32, "", "of the waves: at 1 the mesh takes 120 steps a second"),
        param::fixed("size", 32, 8, 512, "masses", "the length of one side").whole(),
        param::storage("basin", Holds::Basin, "a basin to share; without one, it makes its own")
            .optional()
            .written(),
        param::fixed("partials", 5, 1, kMaxPartials, "", "how many, each from one more mass").whole(),
        param::smoothed("follow", 0, 0, 1, "", "at 1, ratio is multiplied by z0 / z1, kept within -4 to 4"),
        param::signal("maxDur", 0, 0, 1e6f, "s", "it has faded out this long after a trigger; 0 is never"),
        param::doneAction(),
        param::signal("aging", 1, 0, 1000, "", "how fast maxDur runs out; 0 holds the voice"),
        param::smoothed("fade", 0.5f, 0.001f, 1, "", "the last share of maxDur, in which it fades"),
    };
    WELLENWERK_ENUM(Id, params, Trig, X, Y, Force, Freq, Ratio, Decay, Speed, Size,
                    Store = findParam(params, "basin"), Count = findParam(params, "partials"), Follow, MaxDur,
                    DoneAction, Aging, Fade);
    static constexpr std::array outputs{output::sound("out", "the sum of the partials")};
    static constexpr std::array<int, 3> kDrop{X, Y, Force};
    static constexpr std::array gestures{Gesture{"drop", kDrop, "sets x, y and force, and drops a stone"}};
    enum EventId { Done };
    static constexpr std::array events{
        event::doneOrFault("a bang when its waves have ended, or its basin has gone")};

    /// From height to amplitude. Forces up to 2 stay below the limiter's knee.
    static constexpr float kGain = 0.2f;

    MeshFM(const Setup& setup, Arena& arena) noexcept
        : pool_(setup.count(Size), setup.sampleRate, arena),
          partials_(setup.sampleRate, setup.count(Count)),
          watch_(setup.sampleRate),
          secondsPerFrame_(1 / setup.sampleRate),
          glide_(static_cast<float>(1 - std::exp(-1 / (kFollowSeconds * setup.sampleRate)))),
          tailFrames_(1 + static_cast<int>(Smoother::kTailSeconds * setup.sampleRate)),
          quietLimit_(static_cast<int>(kQuietSeconds * setup.sampleRate)) {}

    Fault process(const Block& block) noexcept {
        const Basin basin(block.storage(Store));
        if (!basin && !block.storage(Store).empty()) return Basin::fault(Store);
        if (block.isResumed) partials_.memory = {};
        if (basin) pool_.calm();
        hasWaves_ = basin && watch_.hasWaves(basin, block);
        hasEnded_ = false;
        int frame = 0;
        for (const Trigger& trigger : block.triggers) {
            play(block, basin, frame, trigger.frame);
            frame = trigger.frame;
            drop(block, basin, trigger);
        }
        play(block, basin, frame, block.frames);
        pool_.workAhead();
        if (hasEnded_) block.raise(Done);
        return basin ? warning(block, basin) : Fault{};
    }

private:
    static constexpr float kMostQuotient = 4;
    static constexpr double kFollowSeconds = 0.005;  // for each of two poles
    static constexpr float kQuietHeight = 1e-4f;
    static constexpr double kQuietSeconds = 0.5;

    Fault warning(const Block& block, const Basin& basin) const noexcept {
        // Voices that free themselves are gone before the watch warns, so the first speaks for them all.
        if (hasEnded_ && block[DoneAction][0] != 0 && !watch_.hasRunner() && basin.header().isMissed == 0) {
            basin.header().isMissed = 1;
            return BasinWatch::noRunner(Store);
        }
        if (const Fault idle = watch_.warning(Store)) return idle;
        const int size = pool_.size();
        if (size == static_cast<int>(params[Size].initial) || size == basin.width() ||
            size == basin.most().width)
            return {};
        return Fault::about(Store, "is %d masses wide: size %d holds only without a basin", basin.width(),
                            size)
            .asWarning();
    }

    void drop(const Block& block, const Basin& basin, const Trigger& trigger) noexcept {
        x_ = trigger[X];
        y_ = trigger[Y];
        isListening_ = isSounding_ = true;
        hasEnded_ = false;
        age_ = 0;
        quietFrames_ = 0;
        tailLeft_ = tailFrames_;
        if (basin) {
            basin.drop(block.time + trigger.frame, x_, y_, trigger[Force]);
            hasWaves_ |= trigger[Force] != 0 && basin.clock(block).isRunning();
            return;
        }
        pool_.drop(Surface::massAt(x_, pool_.size()), Surface::massAt(y_, pool_.size()), trigger[Force]);
        readPool();
    }

    /// Takes the curves of the struck mass and of its neighbours, from `curveAt(column, row)`.
    template <class CurveAt>
    void readPickups(int width, int height, CurveAt&& curveAt) noexcept {
        const int first = Surface::massAt(x_, width);
        const int row = Surface::massAt(y_, height);
        const int direction = first + partials_.count <= width || 2 * first < width ? 1 : -1;
        const int round = std::max(1, 2 * (width - 1));  // to the rim and back
        for (int k = 0; k < std::max(2, partials_.count); ++k) {
            const int along = std::abs(first + k * direction) % round;
            const Curve curve = curveAt(std::min(along, round - along), row);
            if (k < 2) leading_[k] = curve;
            if (k == partials_.count) break;
            partials_.a[k] = kGain * curve.a;
            partials_.b[k] = kGain * curve.b;
            partials_.c[k] = kGain * curve.c;
        }
    }

    void readPool() noexcept {
        readPickups(pool_.size(), pool_.size(),
                    [&](int column, int row) { return pool_.curve(column, row); });
    }

    void play(const Block& block, const Basin& basin, int from, int to) noexcept {
        while (from < to && !pool_.isResting()) from = ring(block, from, to);
        while (from < to && hasWaves_ && isListening_) from = listen(block, basin, from, to);
        if (from < to && tailLeft_ > 0) from = ringOut(block, from, to);
        if (from < to) rest(block, from, to);
    }

    /// Plays its own pool until that changes, and returns the frame after that.
    int ring(const Block& block, int from, int to) noexcept {
        int end = from;
        bool isDue = false;
        for (; end < to && !isDue && isListening_; ++end) {
            frames_[end] = nextFrame(block, end, pool_.phase(), pool_.level());
            isDue = pool_.advance(block[Speed][end], block[Decay][end]);
        }
        render(block, from, end);
        if (!isListening_) {
            pool_.calm();
        } else if (isDue) {
            pool_.settle();
            readPool();
        }
        tailLeft_ = tailFrames_;
        return end;
    }

    /// Plays a shared basin until its next step, and returns the frame after that.
    int listen(const Block& block, const Basin& basin, int from, int to) noexcept {
        const Basin::Clock clock = basin.clock(block);
        const int slot = clock[from].slot;
        const Surface surface = basin.surface(slot);
        readPickups(surface.width, surface.height, [&](int column, int row) {
            return basin.curve(slot, Surface::placeOf(column, surface.width),
                               Surface::placeOf(row, surface.height));
        });
        int end = from;
        for (; end < to && isListening_; ++end) {
            const Moment moment = clock[end];
            if (moment.slot != slot) break;
            frames_[end] = nextFrame(block, end, moment.phase, 1);
        }
        render(block, from, end);
        const auto isQuiet = [](float amplitude) { return std::abs(amplitude) < kGain * kQuietHeight; };
        const bool areQuiet =
            std::all_of(partials_.a.begin(), partials_.a.begin() + partials_.count, isQuiet);
        quietFrames_ = areQuiet ? std::min(quietLimit_, quietFrames_ + end - from) : 0;
        if (quietFrames_ == quietLimit_) finish();
        tailLeft_ = tailFrames_;
        return end;
    }

    /// Lets the smoother run empty after the water has come to rest.
    int ringOut(const Block& block, int from, int to) noexcept {
        const int end = std::min(to, from + tailLeft_);
        for (int frame = from; frame < end; ++frame) frames_[frame] = nextFrame(block, frame, 0, 0);
        render(block, from, end);
        tailLeft_ -= end - from;
        if (tailLeft_ == 0) {
            partials_.memory = {};
            swing_ = {};
            finish();
        }
        return end;
    }

    /// Silence, through which the oscillators run on.
    void rest(const Block& block, int from, int to) noexcept {
        std::fill(block.out() + from, block.out() + to, 0.0f);
        const int stride = block[Freq].isConstant() && block[Ratio].isConstant() && block[Aging].isConstant()
                               ? to - from
                               : 1;
        for (int frame = from; frame < to; frame += stride) nextFrame(block, frame, 0, 0, stride);
    }

    void finish() noexcept {
        hasEnded_ |= isSounding_;
        isSounding_ = false;
    }

    void render(const Block& block, int from, int to) noexcept {
        WELLENWERK_SIMD(renderPartials)(partials_, &frames_[from], to - from, block.out() + from);
    }

    /// Moves on the time since the trigger, and gives what `maxDur` leaves of the level.
    float grow(const Block& block, int frame, int frames) noexcept {
        const float maxDur = block[MaxDur][frame];
        age_ += frames * static_cast<double>(block[Aging][frame]);
        if (maxDur == 0) return 1;
        const double left = std::clamp((1 - age_ * secondsPerFrame_ / maxDur) / block[Fade][frame], 0.0, 1.0);
        if (left == 0) isListening_ = false;
        return static_cast<float>(left * left);
    }

    /// Towards z0 / z1, bent back to zero where z1 vanishes so that it has no pole.
    void followQuotient(float phase) noexcept {
        constexpr double kBend = 1 / (4.0 * kMostQuotient * kMostQuotient);
        const double z0 = leading_[0](phase);
        const double z1 = leading_[1](phase);
        const double below = z1 * z1 + kBend * z0 * z0;
        const float target = below > 0 ? static_cast<float>(z0 * z1 / below) - 1 : 0;
        swing_[0] += glide_ * (target - swing_[0]);
        swing_[1] += glide_ * (swing_[0] - swing_[1]);
    }

    /// Describes this frame, and turns the oscillators on by `count` frames.
    PartialFrame nextFrame(const Block& block, int frame, float phase, float level, int count = 1) noexcept {
        const float follow = block[Follow][frame];
        if (follow > 0 && level > 0) followQuotient(phase);
        const double rate = block[Freq][frame] * secondsPerFrame_;
        const double spacing = rate * block[Ratio][frame] * (1 + follow * swing_[1]);
        const PartialFrame described{phase,
                                     level * grow(block, frame, count),
                                     static_cast<float>(rate),
                                     static_cast<float>(spacing),
                                     base_.coarse(),
                                     spacing_.coarse()};
        base_.advance(rate, count);
        spacing_.advance(spacing, count);
        return described;
    }

    Pool pool_;
    Partials partials_;
    BasinWatch watch_;
    double secondsPerFrame_;
    float glide_;
    int tailFrames_;
    int quietLimit_;
    int tailLeft_ = 0;
    int quietFrames_ = 0;
    double age_ = 0;  // in frames
    float x_ = 0;
    float y_ = 0;
    bool hasWaves_ = false;     // the shared basin, in this block
    bool isListening_ = false;  // from a trigger until maxDur
    bool isSounding_ = false;   // from a trigger until its end is announced
    bool hasEnded_ = false;     // in this block
    std::array<Curve, 2> leading_{};
    std::array<float, 2> swing_{};  // the quotient less 1, after each pole
    Turn base_;
    Turn spacing_;
    std::array<PartialFrame, kMaxFrames> frames_{};
};

}  // namespace wellenwerk::water
