// IWYU pragma: private
// Compiled once per instruction set; include tonearm.hpp. The compiler turns these loops into vectors.

inline void widenSpeeds(const float* from, int count, double* to) {
    for (int i = 0; i < count; ++i) to[i] = from[i];
}

inline void narrowSpeeds(const double* from, int count, float* to) {
    for (int i = 0; i < count; ++i) to[i] = static_cast<float>(from[i]);
}

/// Positions in frames as seconds from 0 to `duration`.
inline void toSeconds(const double* path, int count, double perFrame, float duration, float* seconds) {
    for (int i = 0; i < count; ++i) {
        const auto time = static_cast<float>(path[i] * perFrame);
        const float started = time > 0 ? time : 0;
        seconds[i] = started < duration ? started : duration;
    }
}
