#include "catalogue.hpp"
#include "wellenwerk/water/processors.hpp"

namespace wellenwerk {

Instrument waterInstrument() { return {water::processors, {&water::waterMesh}}; }

}  // namespace wellenwerk
