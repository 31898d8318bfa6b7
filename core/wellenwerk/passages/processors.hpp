#pragma once

#include "wellenwerk/passages/passage_chroma.hpp"
#include "wellenwerk/passages/passage_spotter.hpp"
#include "wellenwerk/support/blueprint.hpp"

namespace wellenwerk::passages {

inline constexpr auto processors = blueprintsOf<PassageSpotter, PassageChroma>;

}  // namespace wellenwerk::passages
