// IWYU pragma: private
// Compiles the file named by WELLENWERK_KERNEL once per instruction set, in the namespaces
// wellenwerk::base and wellenwerk::avx2. Include it at file scope, after vector.hpp:
//
//   #define WELLENWERK_KERNEL "wellenwerk/dsp/mix_kernel.hpp"
//   #include "wellenwerk/support/simd/for_each_isa.hpp"
//
// A kernel file has no include guard, no includes and no namespace of its own. Its functions are
// `inline`, and those that are called from outside take no vectors. Lambdas do not inherit the
// instruction set on every compiler, so kernels use none.

#define WELLENWERK_LANES 4
namespace wellenwerk::base {
#include WELLENWERK_KERNEL
}
#undef WELLENWERK_LANES

#if WELLENWERK_HAS_AVX2
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif
#define WELLENWERK_LANES 8
namespace wellenwerk::avx2 {
#include WELLENWERK_KERNEL
}
#undef WELLENWERK_LANES
#if defined(__clang__)
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif

#undef WELLENWERK_KERNEL
