// Seeded music, and performances of it whose true times are known.
#pragma once

#include <random>

#include "signals.hpp"
#include "wellenwerk/passages/features.hpp"

namespace wellenwerk::test {

struct TuneNote {
    double time;
    int pitch;
};
using Tune = std::vector<TuneNote>;

/// Two voices in C major, from `start` to `end` seconds. One seed gives the same notes at any `start`.
inline Tune compose(unsigned seed, double start, double end, Tune tune = {}) {
    constexpr int kScale[] = {0, 2, 4, 5, 7, 9, 11};
    std::mt19937 random(seed);
    const auto pitch = [&](int lowest) {
        const int degree = static_cast<int>(random() % 14);
        return lowest + 12 * (degree / 7) + kScale[degree % 7];
    };
    for (double time = 0; start + time < end;) {
        tune.push_back({start + time, pitch(60)});
        if (random() % 2 == 0) tune.push_back({start + time, pitch(36)});
        time += 0.15 * static_cast<double>(1 + random() % 3);
    }
    return tune;
}

struct Playing {
    double rate = 11025;
    double stretch = 1;
    double rubato = 0;  ///< Seconds ahead and behind.
    double cents = 0;
    double vibrato = 0;  ///< In cents, at 5 Hz.
    bool reed = false;   ///< Held notes of odd harmonics, in place of struck ones.
    double gain = 0.1;
    float hiss = 0.002f;

    double when(double time) const { return stretch * time + rubato * std::sin(time); }
};

inline Samples perform(const Tune& tune, double seconds, const Playing& how = {}) {
    Samples sound = noise(static_cast<int>(how.when(seconds) * how.rate), 5, -how.hiss, how.hiss);
    std::mt19937 random(static_cast<unsigned>(1000 * how.stretch));
    std::array<float, 1024> wave{};
    for (int i = 0; i < 1024; ++i) {
        for (int k = 1; k <= 5; k += how.reed ? 2 : 1)
            wave[i] += static_cast<float>(std::sin(kTwoPi * k * i / 1024) / k);
    }
    const double fall = std::exp((how.reed ? -0.5 : -5) / how.rate),
                 ramp = (how.reed ? 0.03 : 0.004) * how.rate;
    const int length = static_cast<int>((how.reed ? 0.3 * how.stretch : 0.6) * how.rate);
    for (const TuneNote& note : tune) {
        const double step = 1024 * 440 * std::exp2((note.pitch - 69 + how.cents / 100) / 12) / how.rate;
        const int first = static_cast<int>(how.when(note.time) * how.rate);
        double level = how.gain * (0.5 + static_cast<double>(random() % 100) / 100), phase = 0, bend = 1;
        for (int i = 0; i < length && first + i < static_cast<int>(sound.size()); ++i) {
            if (i % 32 == 0) bend = 1 + how.vibrato / 1731 * std::sin(kTwoPi * 5 * (first + i) / how.rate);
            const double edge = std::min({1.0, i / ramp, (length - i) / (0.03 * how.rate)});
            sound[first + i] +=
                static_cast<float>(level * edge) * wave[static_cast<std::size_t>(phase) % 1024];
            phase += step * bend;
            level *= fall;
        }
    }
    return sound;
}

inline passages::Features featuresOf(const Samples& sound, double rate = 11025) {
    passages::FeatureExtractor extractor(rate);
    extractor.push(sound.data(), sound.size());
    return extractor.finish();
}

}  // namespace wellenwerk::test
