// clang-format off
#include <winsock2.h>
#include <ws2tcpip.h>
#include <windows.h>
#include <bcrypt.h>
#include <iphlpapi.h>
#include <shellapi.h>
// clang-format on

#include <array>
#include <cstring>
#include <stdexcept>

#include "machine.hpp"

namespace wellenwerk::machine {

std::vector<unsigned char> randomBytes(std::size_t count) {
    std::vector<unsigned char> bytes(count);
    if (BCryptGenRandom(nullptr, bytes.data(), static_cast<ULONG>(count), BCRYPT_USE_SYSTEM_PREFERRED_RNG) !=
        0)
        throw std::runtime_error("the system gives no random numbers");
    return bytes;
}

std::string name() {
    std::array<char, 256> text{};
    auto size = static_cast<DWORD>(text.size());
    return GetComputerNameExA(ComputerNameDnsHostname, text.data(), &size) ? text.data() : "";
}

std::string networkAddress() {
    std::vector<IP_ADAPTER_ADDRESSES> list(256);  // room for the entries, and for all that they point to
    auto size = static_cast<ULONG>(list.size() * sizeof list[0]);
    const ULONG flags = GAA_FLAG_INCLUDE_GATEWAYS | GAA_FLAG_SKIP_DNS_SERVER | GAA_FLAG_SKIP_MULTICAST;
    if (GetAdaptersAddresses(AF_INET, flags, nullptr, list.data(), &size) != NO_ERROR) return "";
    std::string best;
    int bestRank = 0;
    for (const IP_ADAPTER_ADDRESSES* entry = list.data(); entry != nullptr; entry = entry->Next) {
        if (entry->OperStatus != IfOperStatusUp || entry->IfType == IF_TYPE_SOFTWARE_LOOPBACK) continue;
        if (entry->FirstUnicastAddress == nullptr) continue;
        // A virtual machine's switch passes for a cable, but has no gateway.
        const bool isPhysical =
            entry->IfType == IF_TYPE_ETHERNET_CSMACD || entry->IfType == IF_TYPE_IEEE80211;
        const int rank = 1 + (isPhysical ? 2 : 0) + (entry->FirstGatewayAddress != nullptr ? 1 : 0);
        if (rank <= bestRank) continue;
        sockaddr_in address{};
        std::memcpy(&address, entry->FirstUnicastAddress->Address.lpSockaddr, sizeof address);
        best = inet_ntoa(address.sin_addr);
        bestRank = rank;
    }
    return best;
}

void claimPort(std::uintptr_t socket) {
    const BOOL yes = TRUE;
    setsockopt(socket, SOL_SOCKET, SO_EXCLUSIVEADDRUSE, reinterpret_cast<const char*>(&yes), sizeof yes);
}

// Despite its name, this hands the address to the browser, and to no interpreter of commands.
void openInBrowser(const std::string& address) {
    const HINSTANCE result = ShellExecuteA(nullptr, "open", address.c_str(), nullptr, nullptr, SW_SHOWNORMAL);
    if (reinterpret_cast<INT_PTR>(result) <= 32) throw std::runtime_error("Windows knows of none");
}

bool isInputTerminal() {
    DWORD mode = 0;
    return GetConsoleMode(GetStdHandle(STD_INPUT_HANDLE), &mode) != 0;
}

}  // namespace wellenwerk::machine
