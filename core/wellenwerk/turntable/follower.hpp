// From steps of position to a smooth speed that covers the same distance.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "wellenwerk/support/arena.hpp"

namespace wellenwerk::turntable {

/// Learns the time between a device's updates. It can only see those that change the position.
class UpdatePace {
public:
    /// The interval of the slowest device, in seconds.
    static constexpr double kSlowest = 1.0 / 30;
    /// A creeping wheel's ticks may lie this far apart. A longer gap is a rest.
    static constexpr double kRest = 0.25;

    /// Takes a step that came `gap` seconds after the last, and returns when to expect the next.
    double expect(double gap, double step) noexcept {
        const bool isSteady = gap < kRest && gap_ < kRest;
        lateness_ = isSteady ? std::clamp(0.75 * (lateness_ + gap - interval_), -kJitter, kJitter) : 0;
        if (isSteady) {
            interval_ += 0.15 * (std::min(gap, 2 * gap_) - interval_);
            interval_ = std::clamp(interval_, 0.8 * std::min(gap, gap_), 1.25 * std::max(gap, gap_));
        } else if (gap < kRest) {
            interval_ = gap;
        }
        const bool isCreeping = gap < kRest && step * step_ > 0 && std::abs(step) < 2.5 * std::abs(step_);
        if (!isCreeping) interval_ = std::min(interval_, kSlowest);
        gap_ = std::min(gap, kRest);
        step_ = step;
        // Ticks follow the hand and no clock, so the rarer they are, the more leeway they get.
        return interval_ - lateness_ + 0.25 * std::max(interval_ - kSlowest, 0.0);
    }

private:
    static constexpr double kJitter = 0.002;

    double interval_ = 1.0 / 60;
    double lateness_ = 0;  // of the last update, against an even clock
    double gap_ = kRest;
    double step_ = 0;
};

/// Heads for its target in a straight line, and rounds the corners with two moving sums. Those run on
/// integers, so they lose no distance, never overshoot, and end at exactly zero. Distances are in frames.
class Follower {
public:
    /// The length of both sums together.
    static constexpr double kRoundingSeconds = 0.004;
    /// It never has further to go than this, which keeps the sums in range.
    static constexpr double kFarthestSeconds = 60;

    Follower(double sampleRate, Arena& arena) noexcept
        : length_(std::clamp(static_cast<int>(kRoundingSeconds / 2 * sampleRate), 1, 2048)),
          toSpeed_(1 / (kUnit * length_ * length_)),
          farthest_(kFarthestSeconds * sampleRate),
          history_(arena.take<Terms>(length_)) {}

    /// Stops dead, and forgets the way that was left.
    void clear() noexcept {
        std::fill_n(history_, length_, Terms{});
        sums_ = {};
        unplanned_ = owed_ = 0;
        pace_ = 0;
        left_ = ringing_ = 0;
    }

    /// Moves the target, to be reached in `frames`.
    void push(double distance, int frames) noexcept {
        const double before = unplanned_;
        unplanned_ = std::clamp(unplanned_ + distance, -farthest_, farthest_);
        owed_ += unplanned_ - before;
        left_ = frames;
        pace_ = std::llround(unplanned_ / frames * kUnit);
    }

    /// One frame's speed. With `overruns` it keeps its pace beyond the target.
    float advance(bool overruns) noexcept {
        if (left_ > 0) {
            --left_;
            unplanned_ -= static_cast<double>(pace_) / kUnit;
        } else if (overruns) {
            owed_ += static_cast<double>(pace_) / kUnit;
        } else {
            pace_ = 0;
        }
        if (pace_ != 0) ringing_ = 2 * length_;
        if (ringing_ == 0) return 0;
        --ringing_;
        Terms& oldest = history_[place_];
        place_ = place_ + 1 < length_ ? place_ + 1 : 0;
        sums_.first += pace_ - oldest.first;
        sums_.second += sums_.first - oldest.second;
        oldest = {pace_, sums_.first};
        const double exact = static_cast<double>(sums_.second) * toSpeed_;
        const auto speed = static_cast<float>(exact);
        unplanned_ += exact - speed;  // what the float drops joins the next push
        owed_ -= speed;
        return speed;
    }

    bool isMoving() const noexcept { return left_ > 0 || ringing_ > 0; }
    /// The distance from where the speeds so far have led to the target.
    double owed() const noexcept { return owed_; }
    /// The frames until it is at rest, at most.
    int framesLeft() const noexcept { return left_ + 2 * length_; }

private:
    static constexpr double kUnit = 1 << 24;

    struct Terms {
        std::int64_t first;
        std::int64_t second;
    };

    int length_;
    double toSpeed_;
    double farthest_;
    Terms* history_;
    Terms sums_{};
    int place_ = 0;
    double unplanned_ = 0;  // the distance that has not entered the sums
    double owed_ = 0;
    std::int64_t pace_ = 0;  // frames per frame, times kUnit
    int left_ = 0;
    int ringing_ = 0;  // frames until the sums are empty
};

}  // namespace wellenwerk::turntable
