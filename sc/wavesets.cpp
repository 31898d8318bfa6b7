#include "adapter.hpp"
#include "wellenwerk/wavesets/processors.hpp"

namespace wellenwerk::sc {

void defineWavesets() { defineUnits<wavesets::processors>(); }

}  // namespace wellenwerk::sc
