#include "networks_families.hpp"
#include "wellenwerk/networks/sketch.hpp"

namespace wellenwerk::networks {

bool viewCommands(const Command& command) { return sketchCommands(command); }

}  // namespace wellenwerk::networks
