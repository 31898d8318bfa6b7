// What is measured of a round.
#pragma once

#include <numeric>

#include "rack.hpp"

namespace wellenwerk::test {

/// Of one output. A click that is too small to show as the largest step shows as the largest bend.
struct Shape {
    double level = 0;
    float step = 0;
    float bend = 0;

    static Shape of(const Samples& tape) {
        constexpr int kLanes = 16;  // apart, so that they fill vectors
        std::array<float, kLanes> power{}, steps{}, bends{};
        for (int i = 0; i + kLanes + 2 <= kRound; i += kLanes) {
            const float* x = tape.data() + i;
#pragma GCC unroll 1
            for (int k = 0; k < kLanes; ++k) {
                const float step = std::abs(x[k + 1] - x[k]), bend = std::abs(x[k + 2] - 2 * x[k + 1] + x[k]);
                power[k] += x[k] * x[k];
                steps[k] = step > steps[k] ? step : steps[k];
                bends[k] = bend > bends[k] ? bend : bends[k];
            }
        }
        return {std::sqrt(std::accumulate(power.begin(), power.end(), 0.0) / kRound),
                *std::max_element(steps.begin(), steps.end()), *std::max_element(bends.begin(), bends.end())};
    }
};

/// Compares a tenth of a second, 1.2 s into a round, with a sine of any phase.
class ToneMeter {
public:
    struct Reading {
        double amplitude;
        double rest;  ///< In dB below the sine: distortion, noise, and any error of pitch.
    };

    explicit ToneMeter(double hertz)
        : sine_(sine(kFrames, hertz)), cosine_(sine(kFrames, hertz, 1, kTwoPi / 4)) {}

    Reading read(const Samples& tape) const {
        const float* x = tape.data() + kFirst;
        const double ss = dot(sine_, sine_.data()), cc = dot(cosine_, cosine_.data());
        const double sc = dot(sine_, cosine_.data()), xs = dot(sine_, x), xc = dot(cosine_, x);
        const double a = (xs * cc - xc * sc) / (ss * cc - sc * sc), b = (xc - a * sc) / cc;
        const double rest =
            rms(generate(kFrames, [&](int i) { return x[i] - a * sine_[i] - b * cosine_[i]; }));
        return {std::hypot(a, b), decibels(rest * std::sqrt(2.0) / std::hypot(a, b))};
    }

private:
    static constexpr int kFirst = kSecond * 6 / 5;
    static constexpr int kFrames = kSecond / 10;

    static double dot(const Samples& a, const float* b) {
        double sum = 0;
        for (int i = 0; i < kFrames; ++i) sum += double{a[i]} * b[i];
        return sum;
    }

    Samples sine_;
    Samples cosine_;
};

}  // namespace wellenwerk::test
