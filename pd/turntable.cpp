#include "adapter.hpp"
#include "wellenwerk/turntable/processors.hpp"

namespace wellenwerk::pd {

void defineTurntable() { defineObjects(turntable::processors); }

}  // namespace wellenwerk::pd
