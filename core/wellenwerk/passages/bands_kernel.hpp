// IWYU pragma: private
// Compiled once per instruction set; include bands.hpp.

/// Output n is the sum of `taps` times the samples from n * `step` on. `length` is a multiple of 8.
inline void passageDecimate(const float* samples, const float* taps, int length, int step, float* out,
                            int count) {
    for (int n = 0; n < count; ++n, samples += step) {
        Floats total{};
        for (int i = 0; i < length; i += kLanes) total += load(samples + i) * load(taps + i);
        out[n] = sum(total);
    }
}
