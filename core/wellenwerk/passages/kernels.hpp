// The inner loops of the passage search.
#pragma once

#include <cstddef>
#include <cstdint>

#include "wellenwerk/support/simd/vector.hpp"

#define WELLENWERK_KERNEL "wellenwerk/passages/match_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"
