// Fast checks of samples that come from outside.
#pragma once
// IWYU pragma: private

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "wellenwerk/support/simd/vector.hpp"

#define WELLENWERK_KERNEL "wellenwerk/support/scan_kernel.hpp"
#include "wellenwerk/support/simd/for_each_isa.hpp"
