// What the show needs from the operating system.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace wellenwerk::machine {

/// Fit for secrets. At most 256 bytes. Throws.
std::vector<unsigned char> randomBytes(std::size_t count);

std::string name();

/// The IPv4 address that a tablet most likely reaches, from the list of interfaces: nothing is sent.
/// Empty if there is no network.
std::string networkAddress();

/// Before binding: the port may have been ours a moment ago, and nobody may share it.
void claimPort(std::uintptr_t socket);

/// In the user's browser, which outlives this program and gets none of its files. It may wait as long as that
/// runs. Throws.
void openInBrowser(const std::string& address);

bool isInputTerminal();

}  // namespace wellenwerk::machine
