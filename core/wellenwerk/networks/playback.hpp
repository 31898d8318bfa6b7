// What lies between a network's steps and a host's frames: the pace, the glide after an edit, and the output
// that several runners share.
#pragma once
// IWYU pragma: private

#include "wellenwerk/networks/command.hpp"
#include "wellenwerk/support/processor.hpp"

namespace wellenwerk::networks {

/// Makes any number of steps in a frame. A step gets the inputs' mean since the one before, and a frame lies
/// on the line between two steps.
class Pace {
public:
    Pace(int inputs, int outputs, Arena& arena) noexcept
        : inputs_(arena.take<In>(inputs), inputs),
          outputs_(arena.take<Out>(outputs), outputs),
          inputSteps_(arena.take<const float*>(inputs)),
          outputSteps_(arena.take<float*>(outputs)) {}

    void start() noexcept {
        for (int i = 0; i < inputs_.size(); ++i) inputSteps_[i] = inputs_[i].steps;
        for (int i = 0; i < outputs_.size(); ++i) outputSteps_[i] = outputs_[i].steps + 2;
    }

    /// The output's latest step.
    float latest(int channel) const noexcept { return outputs_[channel].steps[1]; }
    void hold(int channel, float value) noexcept { std::fill_n(outputs_[channel].steps, 2, value); }
    void shift(int channel, float jump) noexcept {
        for (float& step : Span(outputs_[channel].steps, 2)) step += jump;
    }

    /// `stepsPerFrame` is multiplied by `speed`. `run` makes the steps of the Signals that it gets.
    template <class Run>
    void play(const Signals& frames, double stepsPerFrame, Input speed, const Run& run) noexcept {
        const double steady = speed.isConstant() ? stepsPerFrame * speed[0] : 0;
        const bool isWhole = steady > 0.5 && std::abs(steady - std::round(steady)) < 1e-7 * steady;
        // A single frame is a control block, whose steps are to count as frames for the guard's fades.
        if (isWhole && owed_ == 0 && (frames.frames > 1 || steady < 1.5)) {
            run(Signals{frames.inputs, frames.outputs, frames.frames, static_cast<int>(std::lround(steady))});
            for (int i = 0; i < outputs_.size(); ++i) hold(i, frames.outputs[i][frames.frames - 1]);
            return;
        }
        std::array<Place, kMaxFrames> places;
        int steps = 0, given = 0;
        const auto finish = [&](int end) {
            if (steps > 0)
                run(Signals{{inputSteps_, inputs_.size()}, {outputSteps_, outputs_.size()}, steps});
            for (int i = 0; i < outputs_.size(); ++i) {
                float* const made = outputs_[i].steps;
                for (int frame = given; frame < end; ++frame) {
                    const float* const pair = made + places[frame].steps;
                    frames.outputs[i][frame] = pair[1] + places[frame].lag * (pair[0] - pair[1]);
                }
                made[0] = made[steps];
                made[1] = made[steps + 1];
            }
            steps = 0;
            given = end;
        };
        for (int frame = 0; frame < frames.frames; ++frame) {
            for (int i = 0; i < inputs_.size(); ++i) inputs_[i].sum += frames.inputs[i][frame];
            ++summed_;
            owed_ += isWhole ? std::round(steady) : stepsPerFrame * speed[frame];
            const bool isSpent = owed_ > 0 || speed[frame] == 0;
            for (; owed_ > 0; --owed_, ++steps) {
                if (steps == kMaxFrames) finish(frame);
                for (In& input : inputs_) input.steps[steps] = static_cast<float>(input.sum / summed_);
            }
            if (isSpent) {
                for (In& input : inputs_) input.sum = 0;
                summed_ = 0;
            }
            if (isWhole) owed_ = std::min(0.0, owed_ + kCatchingUp);
            places[frame] = {steps, static_cast<float>(-owed_)};
        }
        finish(frames.frames);
    }

private:
    /// Steps in a frame, by which the frames return to lying on steps, where nothing dulls them.
    static constexpr double kCatchingUp = 5e-4;

    struct In {
        double sum;
        float steps[kMaxFrames];
    };
    struct Out {
        float steps[2 + kMaxFrames];  // led by the last two before them
    };
    struct Place {
        int steps;
        float lag;
    };

    Span<In> inputs_;
    Span<Out> outputs_;
    const float** inputSteps_;
    float** outputSteps_;
    double owed_ = 0;  // above -1, and not above 0
    double summed_ = 0;
};

/// Takes a jump out of an output, and gives it back gradually.
class JumpGlide {
public:
    void absorb(float jump) noexcept {
        from_ = offset() - jump;
        left_ = 1;
    }

    /// `pace` is the part of the way that it goes in a frame.
    void addTo(float* output, int frames, float pace) noexcept {
        for (int i = 0; i < frames && left_ > 0; ++i) {
            left_ = std::max(0.f, left_ - pace);
            output[i] += offset();
        }
    }

private:
    float offset() const noexcept { return from_ * left_ * left_ * (3 - 2 * left_); }

    float from_ = 0;
    float left_ = 0;
};

/// One server block of a network's output. The runner that comes first makes it, and the others copy it.
class SharedOutput {
public:
    /// `runner` is not 0.
    SharedOutput(const Model& model, const Block& block, std::uint32_t runner) noexcept
        : head_(*reinterpret_cast<Head*>(model.playback.begin())),
          samples_(model.playback.end() - kSamples),
          block_(block),
          until_(block.time + static_cast<std::uint32_t>(block.lead)),
          runner_(runner) {}

    bool isAnothers() const noexcept {
        return block_.lead > 0 && head_.until == until_ && head_.runner != 0 && head_.runner != runner_;
    }

    void write(int channels) noexcept {
        if (block_.lead <= 0) return;
        if (head_.until != until_ || head_.runner != runner_)
            head_ = {until_, runner_, block_.lead, channels};
        const int first = std::max(0, length() - block_.lead), room = length() - first;
        for (int i = 0; i < std::min(channels, kept()); ++i) {
            float* const to = samples_ + i * length() + first;
            if (block_.frames == 1) {
                std::fill_n(to, room, *block_.out(i));  // control rate
            } else {
                std::copy_n(block_.out(i), std::min(block_.frames, room), to);
            }
        }
    }

    void read(int channels) const noexcept {
        const int first = std::max(0, length() - block_.lead);
        for (int i = 0; i < channels; ++i) {
            const int count = i < kept() ? std::min(block_.frames, length() - first) : 0;
            if (count > 0) std::copy_n(samples_ + i * length() + first, count, block_.out(i));
            std::fill(block_.out(i) + count, block_.out(i) + block_.frames, 0.f);
        }
    }

private:
    struct [[gnu::may_alias]] Head {
        std::uint32_t until, runner;
        std::int32_t length, channels;
    };
    static constexpr int kSamples = Model::kPlaybackWords - 64;

    int length() const noexcept { return std::clamp<int>(head_.length, 1, kSamples); }
    int kept() const noexcept { return std::clamp<int>(head_.channels, 0, kSamples / length()); }

    Head& head_;
    float* samples_;
    const Block& block_;
    std::uint32_t until_;
    std::uint32_t runner_;
};

}  // namespace wellenwerk::networks
