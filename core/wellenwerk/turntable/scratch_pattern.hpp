#pragma once

#include "wellenwerk/dsp/ease.hpp"
#include "wellenwerk/dsp/meant.hpp"
#include "wellenwerk/support/processor.hpp"
#include "wellenwerk/turntable/techniques.hpp"

namespace wellenwerk::turntable {

/// Each speed is the way from where the earlier ones have led to where the record should be, so their
/// rounding never adds up.
class ScratchPattern {
public:
    static constexpr const char* name = "ScratchPattern";
    static constexpr const char* summary = "plays scratch techniques, as record movement and fader";

    static constexpr std::array params{
        param::trigger("trig", "starts the pattern; the mark is where the record is").inlet(),
        param::choice("technique", Technique::Baby, Technique::names, "the scratch"),
        param::latched("length", 0.25f, -10, 10, "seconds", "how much sound a stroke covers"),
        param::latched("speed", 1, 0.01f, 100, "", "the mean speed of the push, if tempo is 0"),
        param::latched("tempo", 0, 0, 6000, "beats a minute",
                       "above 0 it sets the timing, in place of speed"),
        param::latched("repeats", 1, 0, kHuge, "", "how many scratches; 0 goes on until stopped").whole(),
        param::latched("returnSpeed", 1, 0.05f, 20, "", "the speed of the pull, relative to the push"),
        param::latched("beats", 1, 0.01f, 64, "", "how long one scratch lasts, if there is a tempo"),
        param::latched("cuts", 0, 0, 32, "", "cuts per stroke, or a scribble's shakes; 0 is the usual number")
            .whole(),
        param::trigger("stop", "makes the present scratch the last"),
    };
    WELLENWERK_ENUM(Id, params, Trig, Scratch = findParam(params, "technique"), Length, Speed, Tempo, Repeats,
                    ReturnSpeed, Beats, Cuts, Stop);
    static constexpr std::array outputs{
        output::value("touch", 0, "for the deck's touch: 1 while the pattern plays"),
        output::value("handRate", 0, "for the deck's hand rate"),
        output::value("fader", 1, "a gain for the deck's sound: 1 is open, as between patterns"),
    };

    static constexpr double kFaderSeconds = 0.002;
    static constexpr double kShortestSeconds = 0.01;

    ScratchPattern(const Setup& setup, Arena&) noexcept : sampleRate_(setup.sampleRate) {}

    Fault process(const Block& block) noexcept {
        const double slew = 1 / (kFaderSeconds * sampleRate_);
        const Trigger* trigger = block.triggers.begin();
        for (int i = 0; i < block.frames; ++i) {
            for (; trigger != block.triggers.end() && trigger->frame <= i; ++trigger) {
                if (trigger->id == Trig) begin(*trigger);
                if (trigger->id == Stop && left_ != 0) left_ = 1;
            }
            const bool isPlaying = left_ != 0;
            const Technique::Pose pose = isPlaying ? advance() : Technique::Pose{0, true};
            const float speed = isPlaying ? static_cast<float>(pose.travel - travelled_) : 0;
            travelled_ += speed;
            fader_ = std::clamp(pose.isOpen ? 1.0 : 0.0, fader_ - slew, fader_ + slew);
            block.out(0)[i] = isPlaying ? 1 : 0;
            block.out(1)[i] = speed;
            block.out(2)[i] = static_cast<float>(dsp::ease(fader_));
        }
        return {};
    }

private:
    void begin(const Trigger& with) noexcept {
        technique_ = {static_cast<int>(with[Scratch]), static_cast<int>(with[Cuts]), with[ReturnSpeed]};
        const double length = with[Length];
        const double seconds = with[Tempo] > 0
                                   ? dsp::framesOfBeats(with[Beats], with[Tempo], sampleRate_) / sampleRate_
                                   : std::abs(length) / with[Speed] / technique_.pushShare();
        period_ = std::max(std::max(seconds, kShortestSeconds) * sampleRate_, 1.0);
        length_ = length * sampleRate_;
        left_ = with[Repeats] > 0 ? static_cast<int>(with[Repeats]) : kEndless;
        age_ = 0;
        offset_ = travelled_;
    }

    /// The pose after one more frame, with its travel in frames.
    Technique::Pose advance() noexcept {
        age_ += 1;
        if (age_ >= period_) {
            age_ -= period_;
            offset_ = 0;
            if (left_ > 0 && --left_ == 0) return {0, true};
        }
        const double time = age_ / period_;
        Technique::Pose pose = technique_.at(time);
        pose.travel *= length_;
        if (time < technique_.pushShare() && offset_ != 0) {
            pose.travel += offset_ * (1 - Technique::swing(time / technique_.pushShare()));
        }
        return pose;
    }

    static constexpr int kEndless = -1;

    double sampleRate_;
    Technique technique_;
    int left_ = 0;  // scratches, with the present one
    // These five are in frames.
    double period_ = 1;
    double length_ = 0;
    double age_ = 0;
    double travelled_ = 0;  // from the mark
    double offset_ = 0;     // where an interrupted pattern left the record; the first push makes up for it
    double fader_ = 1;
};

}  // namespace wellenwerk::turntable
