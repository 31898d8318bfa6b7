// IWYU pragma: private
// Compiled once per instruction set; include harmonics.hpp. A lane is a frame.

/// Writes whole vectors. No frame's rate is nearer to zero than `leastRate`.
inline void renderHarmonics(const water::Harmonics::Curve* curves, const water::HarmonicFrames& frames,
                            int count, float leastRate, float* out) {
    constexpr int kAll = water::Harmonics::kCount;
    constexpr float kEnd = water::Partials::kFadeEnd;
    const int audible = leastRate * kAll < kEnd ? kAll : static_cast<int>(kEnd / leastRate);
    for (int i = 0; i < count; i += kLanes) {
        const auto turn = load<Unsigneds>(&frames.turn[i]);
        const Floats rate = load(&frames.rate[i]);
        const Floats phase = load(&frames.phase[i]);
        const Floats stepCosine = sineOfTurn(turn + 0x40000000U);
        const Floats stepSine = sineOfTurn(turn);
        Floats cosine = stepCosine;
        Floats sine = stepSine;
        Floats sound{};
        for (int k = 0; k < audible; ++k) {
            const water::Harmonics::Curve& curve = curves[k];
            const Floats even = curve.a.real() + (curve.b.real() + curve.c.real() * phase) * phase;
            const Floats odd = curve.a.imag() + (curve.b.imag() + curve.c.imag() * phase) * phase;
            sound += (even * cosine - odd * sine) * fadeNearNyquist(rate * static_cast<float>(k + 1));
            const Floats turned = cosine * stepCosine - sine * stepSine;
            sine = sine * stepCosine + cosine * stepSine;
            cosine = turned;
        }
        store(out + i, sound);
    }
}
