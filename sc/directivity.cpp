#include "adapter.hpp"
#include "wellenwerk/directivity/processors.hpp"

namespace wellenwerk::sc {

void defineDirectivity() { defineUnits<directivity::processors>(); }

}  // namespace wellenwerk::sc
