// IWYU pragma: private
// Compiled once per instruction set; include vector.hpp.

inline constexpr int kLanes = WELLENWERK_LANES;

using Floats [[gnu::vector_size(4 * WELLENWERK_LANES)]] = float;
using Ints [[gnu::vector_size(4 * WELLENWERK_LANES)]] = std::int32_t;  // also what comparisons give
using Unsigneds [[gnu::vector_size(4 * WELLENWERK_LANES)]] = std::uint32_t;
using Floats4 [[gnu::vector_size(16)]] = float;

/// No load or store needs alignment.
template <class Vector = Floats>
WELLENWERK_INLINE Vector load(const void* from) {
    Vector v;
    std::memcpy(&v, from, sizeof v);
    return v;
}
template <class Vector>
WELLENWERK_INLINE void store(void* to, Vector v) {
    std::memcpy(to, &v, sizeof v);
}
/// The same bits as another type.
template <class To, class From>
WELLENWERK_INLINE To as(From v) {
    static_assert(sizeof(To) == sizeof(From));
    return load<To>(&v);
}

WELLENWERK_INLINE Floats splat(float x) { return x - Floats{}; }

/// 0, 1, 2, ...
WELLENWERK_INLINE Ints laneNumbers() {
    constexpr std::int32_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load<Ints>(numbers);
}

WELLENWERK_INLINE Floats toFloats(Ints v) { return __builtin_convertvector(v, Floats); }
/// Rounds towards zero.
WELLENWERK_INLINE Ints toInts(Floats v) { return __builtin_convertvector(v, Ints); }

/// `a` in the lanes where `mask` is set, and `b` in the others.
WELLENWERK_INLINE Floats select(Ints mask, Floats a, Floats b) { return mask ? a : b; }
WELLENWERK_INLINE Floats min(Floats a, Floats b) { return a < b ? a : b; }
WELLENWERK_INLINE Floats max(Floats a, Floats b) { return a > b ? a : b; }
WELLENWERK_INLINE Floats abs(Floats v) { return as<Floats>(as<Ints>(v) & 0x7fffffff); }

/// The upper four lanes added to the lower four.
WELLENWERK_INLINE Floats4 fold(Floats v) {
#if WELLENWERK_LANES == 8
    return __builtin_shufflevector(v, v, 0, 1, 2, 3) + __builtin_shufflevector(v, v, 4, 5, 6, 7);
#else
    return v;
#endif
}
WELLENWERK_INLINE float sum(Floats v) {
    const Floats4 four = fold(v);
    const Floats4 two = four + __builtin_shufflevector(four, four, 2, 3, 2, 3);
    return two[0] + two[1];
}

/// Whether a comparison held in any lane.
WELLENWERK_INLINE bool any(Ints mask) {
#if WELLENWERK_LANES == 8
    return _mm256_movemask_ps(as<__m256>(mask)) != 0;
#elif defined(__SSE2__)
    return _mm_movemask_ps(as<__m128>(mask)) != 0;
#else
    return (mask[0] | mask[1] | mask[2] | mask[3]) != 0;
#endif
}

/// A bit for each lane in which a comparison held, the first lane lowest.
WELLENWERK_INLINE unsigned bits(Ints mask) {
#if WELLENWERK_LANES == 8
    return static_cast<unsigned>(_mm256_movemask_ps(as<__m256>(mask)));
#elif defined(__SSE2__)
    return static_cast<unsigned>(_mm_movemask_ps(as<__m128>(mask)));
#else
    return static_cast<unsigned>((mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8));
#endif
}

WELLENWERK_INLINE Floats sqrt(Floats v) {
#if WELLENWERK_LANES == 8
    return _mm256_sqrt_ps(v);
#elif defined(__SSE2__)
    return _mm_sqrt_ps(v);
#else
    return Floats{__builtin_sqrtf(v[0]), __builtin_sqrtf(v[1]), __builtin_sqrtf(v[2]), __builtin_sqrtf(v[3])};
#endif
}
