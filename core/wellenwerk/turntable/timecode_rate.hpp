#pragma once

#include "wellenwerk/support/processor.hpp"
#include "wellenwerk/turntable/quadrature.hpp"

namespace wellenwerk::turntable {

/// Reads speed and direction only, so it needs no maker's position code.
class TimecodeRate {
public:
    static constexpr const char* name = "TimecodeRate";
    static constexpr const char* summary = "reads speed and direction from a control vinyl";

    static constexpr std::array params{
        param::audio("left", "the record's left channel"),
        param::audio("right", "the record's right channel"),
        param::signal("carrier", 1000, 100, 10000, "Hz", "the record's tone at speed 1"),
        param::signal("reverse", 0, 0, 1, "", "above 0, forwards is when the right channel leads"),
        param::signal("threshold", -50, -120, 0, "dB", "a quieter tone counts as a lifted needle"),
    };
    WELLENWERK_ENUM(Id, params, Left, Right, Carrier, Reverse, Threshold);
    static constexpr std::array outputs{
        output::value("touch", 0, "for the deck's touch: 1 while there is a tone, 0 for a lifted needle"),
        output::value("handRate", 0, "for the deck's hand rate: the record's speed"),
    };

    /// How long a tone must last to count, and how long it may be missing, as where a stroke turns.
    static constexpr double kLandSeconds = 0.004;
    static constexpr double kLiftSeconds = 0.05;

    TimecodeRate(const Setup& setup, Arena&) noexcept
        : sampleRate_(setup.sampleRate), reader_(setup.sampleRate), tracker_(setup.sampleRate) {}

    Fault process(const Block& block) noexcept {
        for (int i = 0; i < block.frames; ++i) {
            if (block[Threshold][i] != threshold_) {
                threshold_ = block[Threshold][i];
                floor_ = std::pow(10.0, threshold_ / 20.0);
            }
            const auto [angle, isTone] = reader_.read(block.audio(Left)[i], block.audio(Right)[i], floor_);
            doubt_ = isTone == isDown_ ? 0 : doubt_ + 1;
            if (doubt_ > (isDown_ ? kLiftSeconds : kLandSeconds) * sampleRate_) {
                isDown_ = isTone;
                doubt_ = 0;
            }
            const double speed = tracker_.follow(angle) * sampleRate_ / (kTwoPi * block[Carrier][i]);
            block.out(0)[i] = isDown_ ? 1 : 0;
            block.out(1)[i] = isDown_ ? static_cast<float>(block[Reverse][i] > 0 ? -speed : speed) : 0;
        }
        return {};
    }

private:
    double sampleRate_;
    QuadratureReader reader_;
    SpinTracker tracker_;
    float threshold_ = 0;
    double floor_ = 1;
    bool isDown_ = false;
    int doubt_ = 0;  // frames for which the reading has contradicted `isDown_`
};

}  // namespace wellenwerk::turntable
