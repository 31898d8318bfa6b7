#pragma once

#include "wellenwerk/directivity/directivity_filter.hpp"
#include "wellenwerk/directivity/directivity_interp.hpp"
#include "wellenwerk/directivity/directivity_room.hpp"
#include "wellenwerk/directivity/directivity_spectral.hpp"
#include "wellenwerk/directivity/directivity_weights.hpp"
#include "wellenwerk/support/blueprint.hpp"

namespace wellenwerk::directivity {

inline constexpr auto processors = blueprintsOf<DirectivityInterp, DirectivityRoom, DirectivitySpectral,
                                                DirectivityWeights, DirectivityFilter>;

}  // namespace wellenwerk::directivity
