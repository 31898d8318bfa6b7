// IWYU pragma: private
// Compiled once per instruction set; include sinc_ladder.hpp.

/// Where the sincs of a run lie in a ladder.
struct alignas(32) LadderPlaces {
    /// The polynomials' variable is `offsets` at a sinc's first tap, and grows by `slopes` from tap to tap.
    std::array<float, dsp::SincPlan::kCapacity> cutoffs, offsets, slopes;
    std::array<int, dsp::SincPlan::kCapacity> firstGroups, groupCounts, firstFrames;
};

WELLENWERK_INLINE void findInLadder(const dsp::SincLadder& ladder, const dsp::SincPlan& plan, int count,
                                    LadderPlaces& places) {
    using dsp::SincLadder;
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
        const Ints firstTap = 1 - groups * (SincLadder::kGroupTaps / 2);
        const Floats cutoff = 1.0f / stretch;
        const Floats slope = cutoff - middle;
        store(&places.cutoffs[i], cutoff);
        store(&places.slopes[i], slope);
        store(&places.offsets[i],
              toFloats(firstTap) * slope +
                  ((toFloats(phase) + 0.5f) / toFloats(phases) * middle - fraction * cutoff));
        store(&places.firstGroups[i], first + phase * groups);
        store(&places.groupCounts[i], groups);
        store(&places.firstFrames[i], load<Ints>(&plan.frame[i]) + firstTap);
    }
}

/// Applies the `Ways` sincs from `first` on, which have one length. Side by side, none waits for its last
/// step.
template <int Ways, int Channels>
WELLENWERK_INLINE void applyLadder(const dsp::SincLadder& ladder, const LadderPlaces& places, int first,
                                   const float* const* sources, Floats4 (*parts)[dsp::SincPlan::kCapacity]) {
    using dsp::SincLadder;
    const SincLadder::Group* groups[Ways];
    const float* frames[Ways][Channels];
    Floats xs[Ways], strides[Ways];
    Floats sums[Ways][Channels] = {};
    for (int way = 0; way < Ways; ++way) {
        const int i = first + way;
        groups[way] = ladder.groups() + places.firstGroups[i];
        for (int c = 0; c < Channels; ++c) frames[way][c] = sources[c] + places.firstFrames[i];
        const Floats slope = splat(places.slopes[i]);
        xs[way] = places.offsets[i] + slope * toFloats(laneNumbers());
        strides[way] = slope * float{kLanes};
    }
    const std::ptrdiff_t count = places.groupCounts[first];
    std::ptrdiff_t group = 0;
    do {
        for (int tap = 0; tap < SincLadder::kGroupTaps; tap += kLanes) {
            for (int way = 0; way < Ways; ++way) {
                const auto& terms = groups[way][group].terms;
                Floats weights = load(&terms[SincLadder::kTerms - 1][tap]);
                for (int power = SincLadder::kTerms - 2; power >= 0; --power) {
                    weights = weights * xs[way] + load(&terms[power][tap]);
                }
                xs[way] += strides[way];
                for (int c = 0; c < Channels; ++c) {
                    sums[way][c] += weights * load(frames[way][c] + group * SincLadder::kGroupTaps + tap);
                }
            }
        }
    } while (++group < count);
    for (int way = 0; way < Ways; ++way) {
        for (int c = 0; c < Channels; ++c) parts[c][first + way] = fold(sums[way][c]);
    }
}

/// Like `sincRead`, for sincs that the ladder holds.
template <int Channels>
inline void ladderRead(const dsp::SincLadder& ladder, const dsp::SincPlan& plan, int count,
                       const float* const* sources, float* const* outs) {
    LadderPlaces places;
    findInLadder(ladder, plan, count, places);
    Floats4 parts[Channels][dsp::SincPlan::kCapacity];
    for (int i = 0; i < count;) {
        if (i + 1 < count && places.groupCounts[i] == places.groupCounts[i + 1]) {
            applyLadder<2, Channels>(ladder, places, i, sources, parts);
            i += 2;
        } else {
            applyLadder<1, Channels>(ladder, places, i++, sources, parts);
        }
    }
    for (int c = 0; c < Channels; ++c) {
        int i = 0;
        for (; i + 4 <= count; i += 4)
            store(outs[c] + i, sumEach(&parts[c][i]) * load<Floats4>(&places.cutoffs[i]));
        for (; i < count; ++i) {
            const Floats4 part = parts[c][i];
            outs[c][i] = ((part[0] + part[2]) + (part[1] + part[3])) * places.cutoffs[i];
        }
    }
}
