#include "adapter.hpp"
#include "wellenwerk/directivity/processors.hpp"

namespace wellenwerk::pd {

void defineDirectivity() { defineObjects(directivity::processors); }

}  // namespace wellenwerk::pd
