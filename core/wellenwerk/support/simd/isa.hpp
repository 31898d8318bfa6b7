// Chooses the instruction set, once, when the binary is loaded.
#pragma once
// IWYU pragma: private

#include <cstdint>
#include <cstdlib>
#include <cstring>

#if defined(__x86_64__) || defined(__i386__)
#define WELLENWERK_HAS_AVX2 1
#include <immintrin.h>
#else
#define WELLENWERK_HAS_AVX2 0
#endif

// GCC on Windows keeps wide vectors on a stack that is not aligned for them. Define
// WELLENWERK_UNALIGNED_MOVES together with -Wa,-muse-unaligned-vector-move, which makes that harmless.
#if defined(_WIN32) && !defined(__clang__) && !defined(WELLENWERK_UNALIGNED_MOVES)
#define WELLENWERK_MISALIGNS_AVX 1
#else
#define WELLENWERK_MISALIGNS_AVX 0
#endif

namespace wellenwerk::simd {

enum class Isa {
    Base,  ///< Four lanes: SSE2 or NEON.
    Avx2,  ///< Eight lanes, with FMA.
};

/// The lanes of the widest instruction set. Pad arrays to a multiple of it.
inline constexpr int kMaxLanes = 8;

inline const char* name(Isa isa) noexcept {
    if (isa == Isa::Avx2) return "avx2";
#if defined(__SSE2__)
    return "sse2";
#elif defined(__ARM_NEON)
    return "neon";
#else
    return "generic";
#endif
}

inline bool isSupported(Isa isa) noexcept {
#if WELLENWERK_HAS_AVX2 && !WELLENWERK_MISALIGNS_AVX
    __builtin_cpu_init();
    if (isa == Isa::Avx2) return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
    return isa == Isa::Base;
}

/// The widest that this processor has, unless the variable WELLENWERK_ISA names the four-lane set.
inline Isa detect() noexcept {
    const char* wanted = std::getenv("WELLENWERK_ISA");
    if (wanted && std::strcmp(wanted, name(Isa::Base)) == 0) return Isa::Base;
    return isSupported(Isa::Avx2) ? Isa::Avx2 : Isa::Base;
}

/// Only tests and benchmarks assign to it.
inline Isa active = detect();

}  // namespace wellenwerk::simd

/// The copy of a kernel for the active instruction set: `WELLENWERK_SIMD(mix)(in, out, frames)`.
#if WELLENWERK_HAS_AVX2
#define WELLENWERK_SIMD(kernel)                                                               \
    (::wellenwerk::simd::active == ::wellenwerk::simd::Isa::Avx2 ? ::wellenwerk::avx2::kernel \
                                                                 : ::wellenwerk::base::kernel)
#else
#define WELLENWERK_SIMD(kernel) (::wellenwerk::base::kernel)
#endif
