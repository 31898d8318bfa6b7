#include "catalogue.hpp"
#include "wellenwerk/directivity/processors.hpp"

namespace wellenwerk {

Instrument directivityInstrument() { return {directivity::processors, {}}; }

}  // namespace wellenwerk
