#include "networks_families.hpp"
#include "wellenwerk/networks/interactor_commands.hpp"
#include "wellenwerk/networks/test_commands.hpp"

namespace wellenwerk::networks {

bool interactorsAndTests(const Command& command) {
    return interactorCommands(command) || testCommands(command);
}

}  // namespace wellenwerk::networks
