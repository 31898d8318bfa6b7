// What key lock knows of the sound around the place that is heard.
#pragma once
// IWYU pragma: private

#include <array>

#include "wellenwerk/turntable/groove.hpp"

namespace wellenwerk::turntable {

/// A coarse mono copy of a fifth of a second, and its attacks. Places are in cells of about a sixth of a
/// millisecond, counted from the centre.
class SearchRegion {
public:
    static constexpr int kPerMs = 6;
    static constexpr int kBehind = 100 * kPerMs;
    static constexpr int kAhead = 80 * kPerMs;
    /// What two places are compared by: from kLead before each.
    static constexpr int kWindow = 20 * kPerMs;
    static constexpr int kLead = 5 * kPerMs;

    static int framesPerCell(double soundRate) noexcept {
        return static_cast<int>(
            std::clamp(std::round(soundRate / (1000 * kPerMs)), 1.0, double{kLongestCell}));
    }

    SearchRegion(const Groove& groove, int channels, double soundRate, std::int64_t centre) noexcept
        : groove_(groove), channels_(channels), cell_(framesPerCell(soundRate)), centre_(centre) {
        survey();
        findAttacks();
    }

    /// The nearest attacks, or -kBehind and kAhead if there are none.
    int lastAttack() const noexcept { return lastAttack_; }
    int nextAttack() const noexcept { return nextAttack_; }

    /// How alike the waveforms at the centre and at `place` are: -1 to 1.
    float likeness(int place) const noexcept {
        return correlation(&cells_[kBehind - kLead], &cells_[kBehind - kLead + place], kWindow);
    }

    /// The energy of the ten milliseconds from `place` on.
    float energy(int place) const noexcept {
        const int slice = (kBehind + place) / kSlice;
        float sum = 0;
        for (int i = 0; i < kEnergySlices; ++i) sum += levels_[slice + i];
        return sum;
    }

    /// On the scale of `energy`, at the loudest moment.
    float peakEnergy() const noexcept {
        return kEnergySlices * *std::max_element(levels_.begin(), levels_.end());
    }

    struct Match {
        int frames;  ///< From the centre.
        float likeness;
    };

    /// The best match to the frame, within a cell of `place`.
    Match refine(int place) const noexcept {
        std::array<float, kFineWindow> here;
        std::array<float, kFineWindow + 2 * kLongestCell> there;
        const int count = std::min(kFineWindow, kWindow * cell_);
        const int nearest = (place - 1) * cell_;
        const std::int64_t first = centre_ - count / 4;
        readMono(first, count, here.data());
        readMono(first + nearest, count + 2 * cell_, there.data());
        Match best{place * cell_, correlation(here.data(), &there[cell_], count)};
        for (int shift = 0; shift <= 2 * cell_; ++shift) {
            const float found = correlation(here.data(), &there[shift], count);
            if (found > best.likeness) best = {nearest + shift, found};
        }
        return best;
    }

private:
    static constexpr int kLongestCell = 32;
    static constexpr int kFineWindow = 960;
    static constexpr int kSlice = 2 * kPerMs;
    static constexpr int kEnergySlices = 5;
    static constexpr int kSlices = (kBehind + kAhead) / kSlice;
    /// An attack has twice the energy of any slice in the 28 ms before it. A period of a low note has not.
    static constexpr int kMemory = 14;
    static constexpr float kRise = 2;
    static constexpr float kSilence = 1e-12f;

    /// `count` is a multiple of 8. The lanes let the compiler use vectors.
    static float dot(const float* a, const float* b, int count) noexcept {
        std::array<float, 8> lanes{};
        for (int i = 0; i < count; i += 8) {
            for (int lane = 0; lane < 8; ++lane) lanes[lane] += a[i + lane] * b[i + lane];
        }
        float sum = 0;
        for (const float lane : lanes) sum += lane;
        return sum;
    }

    static float correlation(const float* a, const float* b, int count) noexcept {
        return dot(a, b, count) / (std::sqrt(dot(a, a, count)) * std::sqrt(dot(b, b, count)) + kSilence);
    }

    /// Odd channels count less, so that a pair in opposite phase does not cancel.
    void readMono(std::int64_t first, int count, float* to) const noexcept {
        std::array<float, kFineWindow + 2 * kLongestCell> part;
        std::fill_n(to, count, 0.0f);
        for (int channel = 0; channel < channels_; ++channel) {
            groove_.read(channel, first, count, part.data());
            WELLENWERK_SIMD(copyFinite)(part.data(), part.data(), count, 1e6f);
            const float weight = channel % 2 == 0 ? 1 : 0.75f;
            for (int i = 0; i < count; ++i) to[i] += weight * part[i];
        }
    }

    void survey() noexcept {
        std::array<float, kSlice * kLongestCell + 1> frames;
        for (int slice = 0; slice < kSlices; ++slice) {
            readMono(centre_ + std::int64_t{slice * kSlice - kBehind} * cell_ - 1, kSlice * cell_ + 1,
                     frames.data());
            const float* frame = &frames[1];
            levels_[slice] = edges_[slice] = 0;
            for (int cell = 0; cell < kSlice; ++cell) {
                float sum = 0;
                float level = 0;
                float edge = 0;
                for (int i = 0; i < cell_; ++i, ++frame) {
                    sum += frame[0];
                    level += frame[0] * frame[0];
                    edge += (frame[0] - frame[-1]) * (frame[0] - frame[-1]);
                }
                cells_[slice * kSlice + cell] = sum;
                levels_[slice] += level;
                edges_[slice] += edge;
            }
        }
    }

    void findAttacks() noexcept {
        const auto rises = [](const float* at) {
            return *at > kRise * *std::max_element(at - kMemory, at - 1) + kSilence;
        };
        for (int slice = kMemory; slice < kSlices; ++slice) {
            if (!rises(&levels_[slice]) && !rises(&edges_[slice])) continue;
            const int place = slice * kSlice - kBehind;
            if (place >= 0) {
                nextAttack_ = place;
                return;
            }
            lastAttack_ = place;
        }
    }

    const Groove& groove_;
    int channels_;
    int cell_;
    std::int64_t centre_;
    std::array<float, kBehind + kAhead> cells_;
    std::array<float, kSlices> levels_;  // energy
    std::array<float, kSlices> edges_;   // energy of the steps from frame to frame
    int lastAttack_ = -kBehind;
    int nextAttack_ = kAhead;
};
using Surroundings = SearchRegion;

}  // namespace wellenwerk::turntable
