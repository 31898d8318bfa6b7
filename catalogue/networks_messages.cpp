#include "networks_families.hpp"
#include "wellenwerk/networks/get_commands.hpp"
#include "wellenwerk/networks/info_commands.hpp"
#include "wellenwerk/networks/nearness_commands.hpp"
#include "wellenwerk/networks/setter_commands.hpp"

namespace wellenwerk::networks {

bool controlCommands(const Command& command) {
    return setters::obey(command) || queries::obey(command) || creation::obey(command) ||
           nearness::obey(command) || info::obey(command) || get::obey(command);
}

}  // namespace wellenwerk::networks
