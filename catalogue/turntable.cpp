#include "catalogue.hpp"
#include "wellenwerk/turntable/processors.hpp"

namespace wellenwerk {

Instrument turntableInstrument() { return {turntable::processors, {}}; }

}  // namespace wellenwerk
