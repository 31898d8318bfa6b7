#include "adapter.hpp"
#include "wellenwerk/turntable/processors.hpp"

namespace wellenwerk::sc {

void defineTurntable() { defineUnits<turntable::processors>(); }

}  // namespace wellenwerk::sc
