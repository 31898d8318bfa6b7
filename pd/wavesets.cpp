#include "adapter.hpp"
#include "wellenwerk/wavesets/processors.hpp"

namespace wellenwerk::pd {

void defineWavesets() {
    defineStore(wavesets::wavesetData, Holds::Wavesets);
    defineObjects(wavesets::processors);
}

}  // namespace wellenwerk::pd
