#include "adapter.hpp"
#include "wellenwerk/wavesets/processors.hpp"

namespace wellenwerk::sc {

void defineWavesets() {
    defineStore<wavesets::wavesetData>();
    defineUnits<wavesets::processors>();
}

}  // namespace wellenwerk::sc
