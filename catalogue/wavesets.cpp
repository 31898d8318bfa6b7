#include "catalogue.hpp"
#include "wellenwerk/wavesets/processors.hpp"

namespace wellenwerk {

Instrument wavesetsInstrument() { return {wavesets::processors, {&wavesets::wavesetData}}; }

}  // namespace wellenwerk
