#include "adapter.hpp"
#include "wellenwerk/water/processors.hpp"

namespace wellenwerk::sc {

void defineWater() { defineUnits<water::processors>(); }

}  // namespace wellenwerk::sc
