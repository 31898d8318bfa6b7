#pragma once

#include "wellenwerk/support/files.hpp"

namespace wellenwerk::settings {

/// Where Pd's settings are kept. Empty if the user has no home folder.
inline std::string pdFolder() {
    std::string folder = os::variable("XDG_CONFIG_HOME");
    if (folder.empty() && !os::homeFolder().empty()) folder = os::homeFolder() + "/.config";
    return folder.empty() ? "" : folder + "/wellenwerk/pd";
}

}  // namespace wellenwerk::settings
