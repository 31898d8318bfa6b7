// Reads the turning of a control record's two tones, seen as a point that runs round a circle.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cmath>

#include "wellenwerk/support/numbers.hpp"

namespace wellenwerk::turntable {

/// A one-pole low-pass.
class Average {
public:
    Average(double seconds, double sampleRate, double initial = 0) noexcept
        : share_(1 - std::exp(-1 / (seconds * sampleRate))), value_(initial) {}

    double add(double x) noexcept { return value_ += share_ * (x - value_); }
    double share() const noexcept { return share_; }
    double value() const noexcept { return value_; }
    void set(double value) noexcept { value_ = value; }

private:
    double share_;
    double value_;
};

/// Gives the angle that the point turns in each sample, and says whether it can be trusted.
class QuadratureReader {
public:
    struct Reading {
        double angle;  ///< Radians; positive if the left channel leads.
        bool isTone;
    };

    explicit QuadratureReader(double rate) noexcept
        : left_(rate),
          right_(rate),
          power_(0.001, rate),
          angles_(rate),
          areas_(rate),
          recent_(0.01, rate, 0),
          shape_(0.1, rate, 0.5),
          noiseGain_(std::pow(left_.first.share() / Band(48000).first.share(), 1.5)) {}

    /// `floor` is the least amplitude of a tone.
    Reading read(double left, double right, double floor) noexcept {
        const double x = left_.pass(left);
        const double y = right_.pass(right);
        recent_.add(x * x, y * y, x * y);

        // Unequal channels and crosstalk make an ellipse. This maps it back to a circle.
        const double u = x * std::sqrt(std::max(shape_.determinant(), 1e-6));
        const double v = y * shape_.xx.value() - x * shape_.xy.value();
        const double cross = u_ * v - v_ * u;
        // In single precision, which is fine enough and several times as fast.
        const double angle =
            cross != 0 ? std::atan2(static_cast<float>(cross), static_cast<float>(u_ * u + v_ * v)) : 0;
        u_ = u;
        v_ = v;

        // Hum that both channels share runs along a line, and noise turns erratically. With both, the angle
        // may look calm, but the area that the point sweeps does not.
        const double total = recent_.xx.value() + recent_.yy.value();
        const double area = (x_ * y - y_ * x) / (2 * std::sqrt(std::max(recent_.determinant(), 1e-30)));
        x_ = x;
        y_ = y;
        const bool isLoud = power_.add(x * x + y * y) > floor * floor;
        const bool isRound = 4 * recent_.determinant() > kFlattest * total * total;
        const bool turnsEvenly = angles_.admits(angle, kRoughestAngle * noiseGain_);
        const bool sweepsEvenly = areas_.admits(std::clamp(area, -1.0, 1.0), kRoughestArea * noiseGain_);
        if (!(isLoud && isRound && turnsEvenly && sweepsEvenly)) return {0, false};
        shape_.add(recent_.xx.value() / total, recent_.yy.value() / total, recent_.xy.value() / total);
        return {angle, true};
    }

private:
    static constexpr double kRoughestAngle = 0.25;  // radians, at 48 kHz
    static constexpr double kRoughestArea = 0.13;
    static constexpr double kFlattest = 0.08;  // a circle has 1, and channels 17 dB apart have this

    /// From 15 Hz to 6 kHz.
    struct Band {
        explicit Band(double rate) noexcept
            : offset(1 / (kTwoPi * 15), rate), first(1 / (kTwoPi * 6000), rate), second(first) {}
        double pass(double x) noexcept {
            // A plain mean at first, so that an offset does not enter as a step.
            if (++count * offset.share() < 1) {
                offset.set(offset.value() + (x - offset.value()) / count);
            } else {
                offset.add(x);
            }
            return second.add(first.add(x - offset.value()));
        }
        double count = 0;
        Average offset, first, second;
    };

    /// Whether a value changes little from sample to sample, for its size.
    struct Evenness {
        explicit Evenness(double rate) noexcept : roughness(0.003, rate), mean(roughness) {}
        bool admits(double value, double limit) noexcept {
            roughness.add(std::abs(value - last));
            last = value;
            return roughness.value() < limit + 0.5 * std::abs(mean.add(value));
        }
        Average roughness, mean;
        double last = 0;
    };

    struct Covariance {
        Covariance(double seconds, double rate, double power) noexcept
            : xx(seconds, rate, power), yy(xx), xy(seconds, rate) {}
        void add(double leftPower, double rightPower, double product) noexcept {
            xx.add(leftPower);
            yy.add(rightPower);
            xy.add(product);
        }
        double determinant() const noexcept { return xx.value() * yy.value() - xy.value() * xy.value(); }
        Average xx, yy, xy;
    };

    Band left_, right_;
    Average power_;
    Evenness angles_, areas_;
    Covariance recent_, shape_;
    double noiseGain_;  // how rough the same noise is at this sample rate
    double x_ = 0, y_ = 0, u_ = 0, v_ = 0;
};

/// Smooths the turning without losing any of it. A second-order loop follows the angle: it is narrow while
/// the speed is steady, and opens as soon as it falls behind.
class SpinTracker {
public:
    explicit SpinTracker(double sampleRate) noexcept
        : period_(1 / sampleRate),
          first_(0.0012, sampleRate),
          second_(first_),
          third_(first_),
          width_(0.04, sampleRate) {}

    /// Both are radians per sample.
    double follow(double angle) noexcept {
        behind_ += third_.add(second_.add(first_.add(angle)));
        const double surprise = behind_ / kTolerance;
        const double wanted = std::min(kNarrowest * (1 + surprise * surprise), kWidest);
        if (wanted > width_.add(wanted)) width_.set(wanted);
        const double gain = std::min(width_.value() * period_, 0.25);
        spin_ += gain * gain * behind_;
        const double turned = spin_ + 2 * gain * behind_;
        behind_ -= turned;
        return turned;
    }

private:
    static constexpr double kNarrowest = 12;  // radians per second
    static constexpr double kWidest = 1000;
    static constexpr double kTolerance = 0.08;  // radians

    double period_;
    Average first_, second_, third_, width_;
    double behind_ = 0;
    double spin_ = 0;
};

}  // namespace wellenwerk::turntable
