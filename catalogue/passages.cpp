#include "catalogue.hpp"
#include "wellenwerk/passages/processors.hpp"

namespace wellenwerk {

Instrument passagesInstrument() { return {passages::processors, {}}; }

}  // namespace wellenwerk
