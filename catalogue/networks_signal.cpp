#include "networks.hpp"
#include "networks_families.hpp"
#include "wellenwerk/networks/signal_commands.hpp"

namespace wellenwerk::networks {

bool signalCommands(const Command& command) {
    if (!command.model.isSignal()) return false;
    if (command.selector != "bang") return signal_dialect::obey(command);
    apply(command.model, command.host, "print");
    signal_dialect::printRoutes(command.model, command.host);
    return true;
}

}  // namespace wellenwerk::networks
