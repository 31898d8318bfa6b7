#include "adapter.hpp"
#include "wellenwerk/wavesets/processors.hpp"

namespace wellenwerk::pd {

void defineWavesets() {
    defineWavesetData();
    defineObjects(wavesets::processors);
}

}  // namespace wellenwerk::pd
