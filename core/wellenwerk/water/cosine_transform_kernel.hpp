// IWYU pragma: private
// Compiled once per instruction set; include cosine_transform.hpp. Two lanes are one complex number.

/// 1, -1, 1, ...
WELLENWERK_INLINE Floats alternatingSigns() { return toFloats(1 - 2 * (laneNumbers() & 1)); }

WELLENWERK_INLINE Floats timesMinusI(Floats v) {
#if WELLENWERK_LANES == 8
    return __builtin_shufflevector(v, v, 1, 0, 3, 2, 5, 4, 7, 6) * alternatingSigns();
#else
    return __builtin_shufflevector(v, v, 1, 0, 3, 2) * alternatingSigns();
#endif
}

WELLENWERK_INLINE void multiplyStrip(const float* from, dsp::Complex factor, float* to) {
    for (int j = 0; j < water::kStrip; j += kLanes) {
        const Floats v = load(from + j);
        store(to + j, v * factor.real() - timesMinusI(v) * factor.imag());
    }
}

/// The Fourier transform of `t.a`, into `t.b`.
inline void fourierOfStrip(const water::CosineTransform& t) {
    constexpr std::ptrdiff_t kStep = water::kStrip;
    float* const a = t.a;
    float* const b = t.b;
    const int length = t.length, size = t.fftSize;
    if (size == length) return t.fft.forward(a, b);
    for (int n = 0; n < length; ++n) multiplyStrip(a + kStep * n, t.chirp[n], a + kStep * n);
    std::fill(a + kStep * length, a + kStep * size, 0.0f);
    t.fft.forward(a, b);
    for (int k = 0; k < size; ++k) multiplyStrip(b + kStep * k, t.response[k], b + kStep * k);
    t.fft.forward(b, a);  // read backwards, it is the inverse
    for (int k = 0; k < length; ++k) multiplyStrip(a + kStep * (-k & (size - 1)), t.chirp[k], b + kStep * k);
}

/// In place: X[k] = 2 Σ x[n] cos(π k (n + ½) / length). Element n lies at `strip` + n · `stride`.
/// The odd elements are multiplied by `oddSign` first.
inline void cosineForward(const water::CosineTransform& t, float* strip, std::ptrdiff_t stride,
                          float oddSign) {
    constexpr std::ptrdiff_t kStep = water::kStrip;
    float* const a = t.a;
    const float* const b = t.b;
    const dsp::Complex* const twiddles = t.twiddles;
    const std::ptrdiff_t length = t.length, pairs = length / 2;
    for (int j = 0; j < kStep; j += kLanes) {
        for (std::ptrdiff_t n = 0; n < pairs; ++n) {
            store(a + kStep * n + j, load(strip + 2 * n * stride + j));
            store(a + kStep * (length - 1 - n) + j, load(strip + (2 * n + 1) * stride + j) * oddSign);
        }
        if (length % 2 != 0) store(a + kStep * pairs + j, load(strip + (length - 1) * stride + j));
    }
    fourierOfStrip(t);
    for (int j = 0; j < kStep; j += kLanes) {
        store(strip + j, 2 * load(b + j));
        for (std::ptrdiff_t k = 1; k <= pairs; ++k) {
            const Floats low = load(b + kStep * k + j), high = load(b + kStep * (length - k) + j);
            const Floats even = low + high, odd = timesMinusI(low - high);
            const float cosine = twiddles[k].real(), sine = -twiddles[k].imag();
            store(strip + k * stride + j, even * cosine + odd * sine);
            store(strip + (length - k) * stride + j, even * sine - odd * cosine);
        }
    }
}

/// Undoes `cosineForward`, but for a factor of 2 · length.
inline void cosineInverse(const water::CosineTransform& t, float* strip, std::ptrdiff_t stride,
                          float oddSign) {
    constexpr std::ptrdiff_t kStep = water::kStrip;
    float* const a = t.a;
    const float* const b = t.b;
    const dsp::Complex* const twiddles = t.twiddles;
    const std::ptrdiff_t length = t.length, pairs = length / 2;
    for (int j = 0; j < kStep; j += kLanes) {
        store(a + j, load(strip + j));
        for (std::ptrdiff_t k = 1; k <= pairs; ++k) {
            const Floats low = load(strip + k * stride + j), high = load(strip + (length - k) * stride + j);
            const float cosine = twiddles[k].real(), sine = -twiddles[k].imag();
            const Floats even = low * cosine + high * sine, odd = timesMinusI(low * sine - high * cosine);
            // The spectrum is written backwards, which makes the forward transform an inverse.
            store(a + kStep * k + j, even + odd);
            store(a + kStep * (length - k) + j, even - odd);
        }
    }
    fourierOfStrip(t);
    for (int j = 0; j < kStep; j += kLanes) {
        for (std::ptrdiff_t n = 0; n < pairs; ++n) {
            store(strip + 2 * n * stride + j, load(b + kStep * n + j));
            store(strip + (2 * n + 1) * stride + j, load(b + kStep * (length - 1 - n) + j) * oddSign);
        }
        if (length % 2 != 0) store(strip + (length - 1) * stride + j, load(b + kStep * pairs + j));
    }
}

/// Turns a square of four by four values over its diagonal.
WELLENWERK_INLINE void transposeFour(const float* from, std::ptrdiff_t fromStride, float* to,
                                     std::ptrdiff_t toStride) {
    const auto r0 = load<Floats4>(from), r1 = load<Floats4>(from + fromStride);
    const auto r2 = load<Floats4>(from + 2 * fromStride), r3 = load<Floats4>(from + 3 * fromStride);
    const Floats4 t0 = __builtin_shufflevector(r0, r1, 0, 4, 1, 5),
                  t1 = __builtin_shufflevector(r0, r1, 2, 6, 3, 7);
    const Floats4 t2 = __builtin_shufflevector(r2, r3, 0, 4, 1, 5),
                  t3 = __builtin_shufflevector(r2, r3, 2, 6, 3, 7);
    store(to, __builtin_shufflevector(t0, t2, 0, 1, 4, 5));
    store(to + toStride, __builtin_shufflevector(t0, t2, 2, 3, 6, 7));
    store(to + 2 * toStride, __builtin_shufflevector(t1, t3, 0, 1, 4, 5));
    store(to + 3 * toStride, __builtin_shufflevector(t1, t3, 2, 3, 6, 7));
}

/// `rows` and `columns` describe `from`, which is read up to the next multiples of four.
inline void transposeStrip(const float* from, std::ptrdiff_t fromStride, int rows, int columns, float* to,
                           std::ptrdiff_t toStride) {
    for (int y = 0; y < rows; y += 4)
        for (int x = 0; x < columns; x += 4)
            transposeFour(from + y * fromStride + x, fromStride, to + x * toStride + y, toStride);
}
