#include "networks_families.hpp"
#include "wellenwerk/networks/playing_commands.hpp"

namespace wellenwerk::networks {

bool playCommands(const Command& command) {
    return play::builderCommands(command) || play::playingCommands(command);
}

}  // namespace wellenwerk::networks
