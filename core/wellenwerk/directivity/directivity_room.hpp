#pragma once

#include <cmath>

#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/support/processor.hpp"

namespace wellenwerk::directivity {

/// Where a listener is, as seen from a source that stands and turns in a room. The room's x is forward, y to
/// the left and z upward. The source turns by its yaw, then its pitch, then its roll, each about its own
/// axis.
class DirectivityRoom {
public:
    static constexpr const char* name = "DirectivityRoom";
    static constexpr const char* summary = "from places in a room to a listener's direction and distance";
    static constexpr bool hasControlRate = true;
    static constexpr std::array params{
        param::signal("x", 1, -kHuge, kHuge, "m", "the listener's place, forward").inlet(),
        param::signal("y", 0, -kHuge, kHuge, "m", "the listener's place, to the left").inlet(),
        param::signal("z", 0, -kHuge, kHuge, "m", "the listener's place, upward").inlet(),
        param::signal("sourceX", 0, -kHuge, kHuge, "m", "the source's place, forward").inlet(),
        param::signal("sourceY", 0, -kHuge, kHuge, "m", "the source's place, to the left").inlet(),
        param::signal("sourceZ", 0, -kHuge, kHuge, "m", "the source's place, upward").inlet(),
        param::angle("yaw", 0, "turns the source to its left; at 0 it faces along x").inlet(),
        param::angle("pitch", 0, "then lifts its front").inlet(),
        param::angle("roll", 0, "then lifts its left side").inlet(),
    };
    WELLENWERK_ENUM(Id, params, X, Y, Z, SourceX, SourceY, SourceZ, Yaw, Pitch, Roll);
    static constexpr std::array outputs{
        output::value("azimuth", 0, "degrees from the source's front, positive to its left"),
        output::value("elevation", 0, "degrees, positive toward its top"),
        output::value("distance", 0, "metres"),
    };

    DirectivityRoom(const Setup&, Arena&) noexcept {}

    Fault process(const Block& block) noexcept {
        bool moves = false;
        for (int id = X; id <= Roll; ++id) moves = moves || !block[id].isConstant();
        for (int frame = 0; frame < (moves ? block.frames : 1); ++frame) {
            locate(block, frame);
            const int count = moves ? 1 : block.frames;
            for (int out = 0; out < 3; ++out) std::fill_n(block.out(out) + frame, count, found_[out]);
        }
        return {};
    }

    void preview(const Block& block) const noexcept {
        DirectivityRoom copy = *this;
        copy.process(block);
    }

private:
    static constexpr double kRadians = kPi / 180;

    /// One of the source's three turns.
    class Turn {
    public:
        /// Undoes it in the plane where it leads from the axis `from` toward the axis `to`.
        void undo(float degrees, double& from, double& to) noexcept {
            if (degrees != degrees_) {
                degrees_ = degrees;
                cos_ = std::cos(degrees * kRadians);
                sin_ = std::sin(degrees * kRadians);
            }
            const double along = cos_ * from + sin_ * to;
            to = cos_ * to - sin_ * from;
            from = along;
        }

    private:
        float degrees_ = 0;
        double cos_ = 1;
        double sin_ = 0;
    };

    void locate(const Block& block, int frame) noexcept {
        const auto offset = [&](Id listener, Id source) {
            return static_cast<double>(block[listener][frame]) - block[source][frame];
        };
        double front = offset(X, SourceX), left = offset(Y, SourceY), up = offset(Z, SourceZ);
        yaw_.undo(block[Yaw][frame], front, left);
        pitch_.undo(block[Pitch][frame], front, up);
        roll_.undo(block[Roll][frame], left, up);
        const double level = front * front + left * left;
        found_[2] = static_cast<float>(std::sqrt(level + up * up));
        // A listener inside the source has no direction, and keeps the last one.
        if (found_[2] == 0) return;
        found_[0] = static_cast<float>(std::atan2(left, front) / kRadians);
        found_[1] = static_cast<float>(std::atan2(up, std::sqrt(level)) / kRadians);
    }

    Turn yaw_, pitch_, roll_;
    std::array<float, 3> found_{};
};

}  // namespace wellenwerk::directivity
