// The families of a network's messages. Each is compiled in a file networks_*.cpp.
#pragma once

#include <initializer_list>

#include "wellenwerk/networks/command.hpp"

namespace wellenwerk::networks {

using Family = bool (*)(const Command&);

// clang-format off
bool signalCommands(const Command& command);
bool controlCommands(const Command& command);
bool interactorsAndTests(const Command& command);
bool playCommands(const Command& command);
bool viewCommands(const Command& command);

/// They are asked in this order, and the first that knows a selector has it.
inline constexpr std::initializer_list<Family> kFamilies{
    signalCommands,
    controlCommands,
    interactorsAndTests,
    playCommands,
    viewCommands,
};
// clang-format on

}  // namespace wellenwerk::networks
