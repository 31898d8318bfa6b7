#include "networks_families.hpp"
#include "wellenwerk/networks/playing_commands.hpp"
#include "wellenwerk/networks/saved_form.hpp"

namespace wellenwerk::networks {

bool playCommands(const Command& command) {
    if (command.selector == "restore") return saved::Restorer(command).run();
    return play::builderCommands(command) || play::playingCommands(command);
}

}  // namespace wellenwerk::networks
