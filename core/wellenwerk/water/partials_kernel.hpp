// IWYU pragma: private
// Compiled once per instruction set; include partials.hpp. A lane is a partial.

/// The sine of a phase that has 2^32 to the cycle, within 2e-7.
WELLENWERK_INLINE Floats sineOfTurn(Unsigneds turn) {
    const Unsigneds isFalling = as<Unsigneds>(as<Ints>(turn + 0x40000000U) >> 31);
    const Unsigneds mirrored = (isFalling & (0x80000000U - turn)) | (~isFalling & turn);
    const Floats x = toFloats(as<Ints>(mirrored)) * static_cast<float>(kTwoPi / 0x1p32);
    const Floats s = x * x;
    const Floats high = -1 / 5040.0f + s * (1 / 362880.0f + s * (-1 / 39916800.0f));
    return x + x * s * (-1 / 6.0f + s * (1 / 120.0f + s * high));
}

WELLENWERK_INLINE Floats runSection(const water::Smoother::Section& section, Floats x, Floats& first,
                                    Floats& second) {
    const Floats high = (x - second - section.feedback * first) * section.scale;
    const Floats band = first + section.g * high;
    const Floats low = second + section.g * band;
    first += 2 * section.g * high;
    second += 2 * section.g * band;
    return low + section.zero * high;
}

/// From 1 down to 0, as `rate` nears Nyquist.
WELLENWERK_INLINE Floats fadeNearNyquist(Floats rate) {
    using P = water::Partials;
    const Floats room = (P::kFadeEnd - abs(rate)) * (1 / (P::kFadeEnd - P::kFadeStart));
    const Floats fade = min(max(room, Floats{}), splat(1));
    return fade * fade * (3 - 2 * fade);
}

/// The amplitudes before they are smoothed: kMaxPartials for each frame.
inline void shapeAmplitudes(const water::Partials& partials, const water::PartialFrame* frames, int count,
                            float* amplitudes) {
    using P = water::Partials;
    for (int i = 0; i < count; ++i, amplitudes += water::kMaxPartials) {
        const water::PartialFrame& frame = frames[i];
        Floats magnitudes{};
        for (int k = 0; k < partials.count; k += kLanes) {
            const Floats rate = frame.baseRate + toFloats(laneNumbers() + k) * frame.spacingRate;
            const Floats slope = load(&partials.b[k]) + load(&partials.c[k]) * frame.phase;
            const Floats height = (load(&partials.a[k]) + slope * frame.phase) * frame.level;
            const Floats amplitude = height * fadeNearNyquist(rate);
            store(amplitudes + k, amplitude);
            magnitudes += abs(amplitude);
        }
        const float total = sum(magnitudes);
        if (total <= P::kKnee) continue;
        const float gain = P::limit(total);
        for (int k = 0; k < partials.count; k += kLanes) store(amplitudes + k, load(amplitudes + k) * gain);
    }
}

/// `count` is kMaxFrames at most.
inline void renderPartials(water::Partials& partials, const water::PartialFrame* frames, int count,
                           float* out) {
    alignas(32) float values[kMaxFrames * water::kMaxPartials];
    shapeAmplitudes(partials, frames, count, values);
    const water::Smoother smoother = partials.smoother;
    for (int k = 0; k < partials.count; k += kLanes) {
        const auto numbers = as<Unsigneds>(laneNumbers() + k);
        Floats memory[5];
        for (int m = 0; m < 5; ++m) memory[m] = load(&partials.memory[m][k]);
        for (int i = 0; i < count; ++i) {
            float* at = values + i * water::kMaxPartials + k;
            const Floats change = (load(at) - memory[4]) * smoother.onePole;
            const Floats once = memory[4] + change;
            memory[4] += 2 * change;
            const Floats twice = runSection(smoother.sections[1], once, memory[2], memory[3]);
            const Floats amplitude = runSection(smoother.sections[0], twice, memory[0], memory[1]);
            store(at, amplitude * sineOfTurn(frames[i].baseTurn + numbers * frames[i].spacingTurn));
        }
        for (int m = 0; m < 5; ++m) store(&partials.memory[m][k], memory[m]);
    }
    for (int i = 0; i < count; ++i) {
        const float* at = values + i * water::kMaxPartials;
        Floats sound = load(at);
        for (int k = kLanes; k < partials.count; k += kLanes) sound += load(at + k);
        out[i] = sum(sound);
    }
}
