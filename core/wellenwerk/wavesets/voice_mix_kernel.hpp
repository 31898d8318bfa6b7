// IWYU pragma: private
// Compiled once per instruction set; include voice_mix.hpp. Every array has room for whole vectors.

inline void addScaled(const float* from, float gain, int count, float* to) {
    int i = 0;
    for (; i + kLanes <= count; i += kLanes) store(to + i, load(to + i) + gain * load(from + i));
    if (i < count)
        store(to + i, load(to + i) + select(laneNumbers() < count - i, gain * load(from + i), Floats{}));
}

/// Scales the samples by a line that is clipped to 0...1.
inline void applyRamp(float start, float slope, int count, float* samples) {
    for (int i = 0; i < count; i += kLanes) {
        const Floats line = start + toFloats(laneNumbers() + i) * slope;
        store(samples + i, load(samples + i) * min(max(line, Floats{}), splat(1)));
    }
}

/// Scales the samples by an envelope, whose time runs from 0 to 1.
inline void applyEnvelope(wavesets::Envelope envelope, float start, float slope, int count, float* samples) {
    using wavesets::Envelope;
    for (int i = 0; i < count; i += kLanes) {
        const Floats gone = min(start + toFloats(laneNumbers() + i) * slope, splat(1));
        const Floats left = 1.0f - gone;
        Floats gain;
        if (envelope == Envelope::Hann) {
            gain = sinPi(gone);
            gain *= gain;
        } else if (envelope == Envelope::Trapezoid) {
            gain = min(10.0f * min(gone, left), splat(1));
        } else {
            const Floats steep = envelope == Envelope::Decay ? gone : left;
            const Floats slow = (1.0f - steep) / 0.98f;
            gain = min(50.0f * steep, slow * slow * slow);
        }
        store(samples + i, load(samples + i) * gain);
    }
}
