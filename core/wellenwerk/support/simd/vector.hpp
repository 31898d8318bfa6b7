// The vector types and operations that kernels are written in.
#pragma once
// IWYU pragma: private

#include "wellenwerk/support/simd/isa.hpp"

#define WELLENWERK_INLINE [[gnu::always_inline]] inline

#define WELLENWERK_KERNEL "wellenwerk/support/simd/vector_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"
