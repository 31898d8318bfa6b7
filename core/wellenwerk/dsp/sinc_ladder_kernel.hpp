// Compiled once per instruction set; include sinc_ladder.hpp.

/// Like `sincRead`, for sincs that the ladder holds.
template <int Channels>
inline void ladderRead(const dsp::SincLadder& ladder, const dsp::SincPlan& plan, int count,
                       const float* const* sources, float* const* outs) {
    using dsp::SincLadder;
    constexpr int kCapacity = dsp::SincPlan::kCapacity;
    constexpr int kGroupTaps = SincLadder::kGroupTaps;
    // The polynomials' variable is `offsets` at a sinc's first tap, and grows by `slopes` from tap to tap.
    std::array<float, kCapacity> cutoffs, offsets, slopes;
    std::array<int, kCapacity> firstGroups, groupCounts, firstFrames;
    for (int i = 0; i < count; i += kLanes) {
        const Floats stretch = load(&plan.stretch[i]);
        const Ints indices = (as<Ints>(stretch) - SincLadder::kBitsOfOne) >> SincLadder::kBitsWithinRung;
        Floats middle;
        Ints phases, groups, first;
        if (any(indices != indices[0])) {
            for (int lane = 0; lane < kLanes; ++lane) {
                const SincLadder::Rung& rung = ladder.rung(indices[lane]);
                middle[lane] = rung.cutoff;
                phases[lane] = rung.phases;
                groups[lane] = rung.groups;
                first[lane] = rung.firstGroup;
            }
        } else {
            const SincLadder::Rung& rung = ladder.rung(indices[0]);
            middle = splat(rung.cutoff);
            phases = rung.phases + Ints{};
            groups = rung.groups + Ints{};
            first = rung.firstGroup + Ints{};
        }
        const Floats fraction = load(&plan.fraction[i]);
        const Ints phase = toInts(min(fraction * toFloats(phases), toFloats(phases - 1)));
        const Ints firstTap = 1 - groups * (kGroupTaps / 2);
        const Floats cutoff = 1.0f / stretch;
        const Floats slope = cutoff - middle;
        store(&cutoffs[i], cutoff);
        store(&slopes[i], slope);
        store(&offsets[i], toFloats(firstTap) * slope +
                               ((toFloats(phase) + 0.5f) / toFloats(phases) * middle - fraction * cutoff));
        store(&firstGroups[i], first + phase * groups);
        store(&groupCounts[i], groups);
        store(&firstFrames[i], load<Ints>(&plan.frame[i]) + firstTap);
    }

    Floats4 parts[Channels][kCapacity];
    for (int i = 0; i < count; ++i) {
        const SincLadder::Group* group = ladder.groups() + firstGroups[i];
        const SincLadder::Group* const end = group + groupCounts[i];
        std::ptrdiff_t frame = firstFrames[i];
        Floats x = offsets[i] + slopes[i] * toFloats(laneNumbers());
        const Floats stride = splat(slopes[i]) * float{kLanes};
        Floats sums[Channels] = {};
        do {
            for (int tap = 0; tap < kGroupTaps; tap += kLanes, frame += kLanes, x += stride) {
                Floats weights = load(&group->terms[SincLadder::kTerms - 1][tap]);
                for (int power = SincLadder::kTerms - 2; power >= 0; --power) {
                    weights = weights * x + load(&group->terms[power][tap]);
                }
                for (int c = 0; c < Channels; ++c) sums[c] += weights * load(sources[c] + frame);
            }
        } while (++group != end);
        for (int c = 0; c < Channels; ++c) parts[c][i] = fold(sums[c]);
    }

    for (int c = 0; c < Channels; ++c) {
        std::array<float, kCapacity> samples;
        for (int i = count; i % 4 != 0; ++i) parts[c][i] = Floats4{};
        for (int i = 0; i < count; i += 4)
            store(&samples[i], sumEach(&parts[c][i]) * load<Floats4>(&cutoffs[i]));
        std::copy_n(samples.data(), count, outs[c]);
    }
}
