// One steady tempo for a recording, and where its beats fall.
#pragma once
// IWYU pragma: private

#include <array>
#include <cmath>
#include <complex>
#include <vector>

#include "wellenwerk/support/numbers.hpp"
#include "wellenwerk/turntable/onsets/findings.hpp"

namespace wellenwerk::turntable::onsets {

struct Hit {
    double time;
    double weight;
};

namespace tempo {

inline constexpr double kSlowest = 50, kFastest = 220, kLikeliest = 120;
inline constexpr double kSpread = 0.9;  ///< Of tempos around the likeliest, in octaves.
inline constexpr double kLagStep = 0.005, kLongestLag = 5;
inline constexpr double kLooseness = 0.012;  ///< Seconds by which a player misses the beat.

/// How much more often than by chance two hits lie each lag apart. Perfect repetition gives about 1.
inline std::vector<double> recurrence(const std::vector<Hit>& hits) {
    const double span = hits.back().time - hits.front().time;
    std::vector<double> curve(static_cast<std::size_t>(kLongestLag / kLagStep));
    const int size = static_cast<int>(curve.size());
    std::vector<double> pairs(size);
    double total = 0, energy = 0;
    for (auto early = hits.begin(); early != hits.end(); ++early) {
        total += early->weight;
        energy += early->weight * early->weight;
        for (auto late = early + 1; late != hits.end(); ++late) {
            const long lag = std::lround((late->time - early->time) / kLagStep);
            if (lag >= size) break;
            pairs[lag] += early->weight * late->weight;
        }
    }
    for (int lag = 0; lag < size; ++lag) {
        for (int other = std::max(0, lag - 8); other < std::min(size, lag + 9); ++other) {
            const double chance =
                total * total / span * kLagStep * std::max(0.0, 1 - other * kLagStep / span);
            const double miss = (other - lag) * kLagStep / kLooseness;
            curve[lag] += (pairs[other] - chance) / energy * std::exp(-0.5 * miss * miss);
        }
    }
    return curve;
}

/// The beat's length within about 1 %, or 0. A beat recurs after one, two and four, and is mostly halved.
inline double roughPeriod(const std::vector<Hit>& hits) {
    const std::vector<double> curve = recurrence(hits);
    const auto at = [&](double lag) { return curve[std::lround(lag / kLagStep)]; };
    const double span = hits.back().time - hits.front().time;
    double best = 0, period = 0, evidence = 0;
    for (int step = 0; kSlowest * std::pow(1.002, step) <= kFastest; ++step) {
        const double bpm = kSlowest * std::pow(1.002, step), beat = 60 / bpm;
        const double room = 3 - std::min(7 * beat / span, 2.0);  // in a short sound, fewer hits can recur
        const double support = (at(beat) + at(2 * beat) + at(4 * beat)) / room;
        const double octaves = std::log2(bpm / kLikeliest) / kSpread;
        const double score = (support + 0.15 * at(beat / 2)) * std::exp(-0.5 * octaves * octaves);
        if (score <= best) continue;
        best = score;
        period = beat;
        evidence = support;
    }
    return evidence > 0.04 + 0.7 / std::sqrt(static_cast<double>(hits.size())) ? period : 0;
}

/// The length near `rough` at which the hits line up best on beats and their halves, thirds and quarters.
inline double exactPeriod(const std::vector<Hit>& hits, double rough) {
    const double beats = (hits.back().time - hits.front().time) / rough;
    const double step = std::min(0.001, 1 / (16 * beats)) / rough;
    const int reach = static_cast<int>(0.015 / rough / step);
    std::vector<std::array<std::complex<double>, 4>> sums(2 * reach + 1);
    for (const Hit& hit : hits) {
        std::complex<double> turn = std::polar(1.0, kTwoPi * hit.time * (1 / rough - reach * step));
        const std::complex<double> advance = std::polar(1.0, kTwoPi * hit.time * step);
        for (auto& harmonics : sums) {
            std::complex<double> term = hit.weight;
            for (auto& harmonic : harmonics) harmonic += term *= turn;
            turn *= advance;
        }
    }
    double best = 0, period = rough;
    for (int i = -reach; i <= reach; ++i) {
        double power = 0;
        for (const auto& harmonic : sums[i + reach]) power += std::norm(harmonic);
        if (power <= best) continue;
        best = power;
        period = 1 / (1 / rough + i * step);
    }
    return period;
}

/// The time within the first period on which most weight falls.
inline double heaviestPhase(const std::vector<Hit>& hits, double period) {
    double best = 0, phase = 0;
    for (int step = 0; step * kLagStep < period; ++step) {
        double weight = 0;
        for (const Hit& hit : hits) {
            const double miss = std::remainder(hit.time - step * kLagStep, period) / (3 * kLooseness);
            weight += hit.weight * hit.weight * std::max(0.0, 1 - miss * miss);
        }
        if (weight <= best) continue;
        best = weight;
        phase = step * kLagStep;
    }
    return phase;
}

/// Moves the grid to the straight line through the hits that lie on it.
inline void fit(const std::vector<Hit>& hits, double& period, double& phase) {
    double total = 0, x = 0, y = 0, xx = 0, xy = 0;
    for (const Hit& hit : hits) {
        const double beat = std::round((hit.time - phase) / period);
        const double miss = hit.time - phase - beat * period;
        if (std::abs(miss) > 3 * kLooseness) continue;
        total += hit.weight;
        x += hit.weight * beat;
        y += hit.weight * miss;
        xx += hit.weight * beat * beat;
        xy += hit.weight * beat * miss;
    }
    const double spread = total * xx - x * x;
    if (spread <= 0.2 * total * total) return;
    const double slope = (total * xy - x * y) / spread;
    period += slope;
    phase += (y - slope * x) / total;
}

/// The beat's length if the sound is a loop: 2, 4, 8 or 16 beats at 80 to 160 a minute, with the hits on
/// its sixteenth notes. Otherwise 0.
inline double loopPeriod(const std::vector<Hit>& hits, double duration) {
    double period = duration / 2;
    for (int beats = 2; beats < 16 && period > 0.75; beats *= 2) period /= 2;
    if (period > 0.75 || period < 0.375) return 0;
    double total = 0, onGrid = 0;
    for (const Hit& hit : hits) {
        total += hit.weight;
        onGrid += hit.weight * std::cos(kTwoPi * 4 * hit.time / period);
    }
    return onGrid > total * std::max(0.5, 1.7 / std::sqrt(static_cast<double>(hits.size()))) ? period : 0;
}

}  // namespace tempo

/// Sets the tempo and the first beat, if the hits have a pulse.
inline void findTempo(const std::vector<Hit>& hits, Findings& findings) {
    constexpr std::size_t kMostSearched = 3000;  // the search grows with their square
    if (hits.size() < 4 || hits.back().time - hits.front().time < 60 / tempo::kFastest) return;
    double period = tempo::roughPeriod(hits);
    // A bar or two repeat too little to show their beat, but a loop's length gives it exactly.
    const double loop = tempo::loopPeriod(hits, findings.duration);
    if (loop > 0 && (period == 0 || findings.duration < 4)) {
        findings.tempo = 60 / loop;
        return;
    }
    if (period == 0) return;
    std::vector<Hit> early;
    for (const Hit& hit : hits) {
        if (early.size() < kMostSearched && hit.time < hits[0].time + 600) early.push_back(hit);
    }
    period = tempo::exactPeriod(early, period);
    double phase = tempo::heaviestPhase(early, period);
    tempo::fit(early, period, phase);
    tempo::fit(hits, period, phase);
    if (std::abs(loop / period - 1) < 0.002) period = loop;
    findings.tempo = 60 / period;
    // A beat that is a hair before the start is the first.
    findings.firstBeat = std::max(0.0, phase - period * std::floor((phase + 2 * tempo::kLooseness) / period));
}

}  // namespace wellenwerk::turntable::onsets
