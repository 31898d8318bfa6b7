#include "adapter.hpp"
#include "wellenwerk/water/processors.hpp"

namespace wellenwerk::pd {

void defineWater() { defineObjects(water::processors); }

}  // namespace wellenwerk::pd
