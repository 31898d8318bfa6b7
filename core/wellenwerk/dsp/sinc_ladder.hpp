// The resampler's sincs from a table, for a speed that may change on every sample.
//
// Each tap's weight is one function of its distance over the stretch. For each small range of stretches (a
// rung) and of fractions (a phase), the table has a polynomial per tap that follows this function across the
// range. So the filter does not change in stages: it is the computed one, to within -100 dB.
#pragma once
// IWYU pragma: private

#include <array>
#include <cstdint>

#include "wellenwerk/dsp/sinc_plan.hpp"

namespace wellenwerk::dsp {

/// For sincs whose reach is a fixed multiple of their stretch.
class SincLadder {
public:
    /// It holds the stretches from 1 to just under this.
    static constexpr int kMaxStretch = 4;
    static constexpr int kTerms = 5;
    static constexpr int kGroupTaps = simd::kMaxLanes;
    /// The leading bits of a stretch, as a float, count the rungs.
    static constexpr std::int32_t kBitsOfOne = 0x3f800000;
    static constexpr int kBitsWithinRung = 17;

    /// The polynomials of neighbouring taps, lowest power first. Their variable is how far the tap's distance
    /// over the stretch lies from what it is in the middle of the rung and the phase.
    struct alignas(32) Group {
        std::array<std::array<float, kGroupTaps>, kTerms> terms;
    };

    struct Rung {
        float cutoff;  ///< 1 / stretch, in its middle.
        int phases;
        int groups;  ///< For each phase. Half of their taps lie after the position.
        int firstGroup;
    };

    /// How many groups a ladder needs.
    static constexpr int sizeFor(float reachPerStretch) noexcept {
        int total = 0;
        for (int index = 0; index < kRungs; ++index) {
            const Rung rung = rungFor(index, reachPerStretch, total);
            total += rung.phases * rung.groups;
        }
        return total;
    }

    /// Fills `groups`, which takes about a millisecond.
    SincLadder(float reachPerStretch, Group* groups) noexcept
        : reachPerStretch_(reachPerStretch), groups_(groups) {
        int total = 0;
        for (int index = 0; index < kRungs; ++index) {
            const Rung& rung = rungs_[index] = rungFor(index, reachPerStretch, total);
            fill(rung, 1 / bottomOf(index));
            total += rung.phases * rung.groups;
        }
    }

    float reachPerStretch() const noexcept { return reachPerStretch_; }

    const Rung& rung(int index) const noexcept { return rungs_[index]; }
    const Group* groups() const noexcept { return groups_; }

private:
    static constexpr int kPerOctave = 1 << (23 - kBitsWithinRung);
    static constexpr int kRungs = 2 * kPerOctave;
    static constexpr float kPhasesPerZero = 5;

    static constexpr float bottomOf(int index) noexcept {
        return static_cast<float>((kPerOctave + index % kPerOctave) << (index / kPerOctave)) / kPerOctave;
    }

    static constexpr Rung rungFor(int index, float reachPerStretch, int firstGroup) noexcept {
        const float low = bottomOf(index);
        const float high = bottomOf(index + 1);
        return {(1 / low + 1 / high) / 2, static_cast<int>(kPhasesPerZero / low) + 1,
                static_cast<int>(2 * reachPerStretch * high / kGroupTaps) + 1, firstGroup};
    }

    void fill(const Rung& rung, float highestCutoff) noexcept {
        const float halfPhase = 0.5f / static_cast<float>(rung.phases);
        const int taps = rung.groups * kGroupTaps;
        for (int phase = 0; phase < rung.phases; ++phase) {
            const float fraction = static_cast<float>(2 * phase + 1) * halfPhase;
            for (int tap = 0; tap < taps; tap += base::kLanes) {
                const base::Floats distance =
                    base::toFloats(base::laneNumbers() + (tap + 1 - taps / 2)) - fraction;
                fit(distance * rung.cutoff,
                    base::abs(distance) * (highestCutoff - rung.cutoff) + halfPhase * highestCutoff,
                    groups_[rung.firstGroup + phase * rung.groups + tap / kGroupTaps], tap % kGroupTaps);
            }
        }
    }

    /// The quartics that meet the sinc at Chebyshev's five points within `radius` of `middle`.
    void fit(base::Floats middle, base::Floats radius, Group& group, int tap) const noexcept {
        const base::Floats centre = sinc(middle);
        const std::array<base::Floats, 2> offsets{radius * 0.587785252f, radius * 0.951056516f};
        std::array<base::Floats, 2> squares, odd, even;  // both parts are straight lines over the square
        for (int i = 0; i < 2; ++i) {
            const base::Floats after = sinc(middle + offsets[i]) - centre;
            const base::Floats before = sinc(middle - offsets[i]) - centre;
            squares[i] = offsets[i] * offsets[i];
            odd[i] = (after - before) / (2.0f * offsets[i]);
            even[i] = (after + before) / (2.0f * squares[i]);
        }
        const base::Floats third = (odd[1] - odd[0]) / (squares[1] - squares[0]);
        const base::Floats fourth = (even[1] - even[0]) / (squares[1] - squares[0]);
        const std::array<base::Floats, kTerms> terms{centre, odd[0] - third * squares[0],
                                                     even[0] - fourth * squares[0], third, fourth};
        for (int power = 0; power < kTerms; ++power) base::store(&group.terms[power][tap], terms[power]);
    }

    /// At a stretch of 1.
    base::Floats sinc(base::Floats distance) const noexcept {
        const base::Floats away = base::abs(distance) + 1e-12f;  // keeps the centre from dividing 0 by 0
        const base::SincWing wing{away / reachPerStretch_, base::sinPi(away), {}};
        return wing.lastWeights() * static_cast<float>(base::SincWing::kScale / kPi / reachPerStretch_);
    }

    float reachPerStretch_;
    std::array<Rung, kRungs> rungs_{};
    Group* groups_;
};

/// The ladder for an output at this sample rate, made when the binary is loaded.
template <int SampleRate>
struct LadderFor {
    static constexpr float kReach = sincReachAt(SampleRate);
    std::array<SincLadder::Group, SincLadder::sizeFor(kReach)> groups{};
    SincLadder ladder{kReach, groups.data()};
};
inline const LadderFor<48000> shortLadder;
inline const LadderFor<44100> longLadder;

}  // namespace wellenwerk::dsp

#define WELLENWERK_KERNEL "wellenwerk/dsp/sinc_ladder_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"
