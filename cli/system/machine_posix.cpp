#include <arpa/inet.h>
#include <fcntl.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netinet/in.h>
#include <sys/random.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <string_view>
#include <system_error>

#include "child.hpp"
#include "machine.hpp"

namespace wellenwerk::machine {
namespace {

#ifdef __APPLE__
constexpr const char* kOpener = "open";
#else
constexpr const char* kOpener = "xdg-open";
#endif

/// A cable or a radio comes before a tunnel or a container's bridge, and a given address before a made-up
/// one.
int rankOf(const ifaddrs& entry, std::string_view address) {
    constexpr std::array<std::string_view, 9> kVirtual{"docker", "br-", "virbr",   "veth",  "vmnet",
                                                       "lxc",    "lxd", "vboxnet", "bridge"};
    const std::string_view device = entry.ifa_name;
    const bool isVirtual = (entry.ifa_flags & IFF_POINTOPOINT) != 0 ||
                           std::any_of(kVirtual.begin(), kVirtual.end(),
                                       [&](std::string_view start) { return device.rfind(start, 0) == 0; });
    if (isVirtual) return 1;
    return address.rfind("169.254.", 0) == 0 ? 2 : 3;
}

}  // namespace

std::vector<unsigned char> randomBytes(std::size_t count) {
    std::vector<unsigned char> bytes(count);
    if (getentropy(bytes.data(), count) != 0)
        throw std::system_error(errno, std::generic_category(), "the system gives no random numbers");
    return bytes;
}

std::string name() {
    std::array<char, 256> text{};
    return gethostname(text.data(), text.size() - 1) == 0 ? text.data() : "";
}

std::string networkAddress() {
    ifaddrs* list = nullptr;
    if (getifaddrs(&list) != 0) return "";
    std::string best;
    int bestRank = 0;
    for (const ifaddrs* entry = list; entry != nullptr; entry = entry->ifa_next) {
        if (entry->ifa_addr == nullptr || entry->ifa_addr->sa_family != AF_INET) continue;
        if ((entry->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) != IFF_RUNNING) continue;
        sockaddr_in address{};
        std::memcpy(&address, entry->ifa_addr, sizeof address);
        std::array<char, INET_ADDRSTRLEN> text{};
        inet_ntop(AF_INET, &address.sin_addr, text.data(), INET_ADDRSTRLEN);
        if (const int rank = rankOf(*entry, text.data()); rank > bestRank) {
            best = text.data();
            bestRank = rank;
        }
    }
    freeifaddrs(list);
    return best;
}

void claimPort(std::uintptr_t socket) {
    const int yes = 1;
    setsockopt(static_cast<int>(socket), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
}

// A Child would not do: its pipes close when this program ends, and the browser's next line would kill it.
void openInBrowser(const std::string& address) {
    const std::string opener = findProgram(kOpener);
    if (opener.empty()) throw std::runtime_error(std::string(kOpener) + " is not installed");
    const long files = std::min(sysconf(_SC_OPEN_MAX), 1L << 16);
    const pid_t child = fork();
    if (child < 0) throw std::system_error(errno, std::generic_category());
    if (child == 0) {
        setsid();
        const int nothing = open("/dev/null", O_RDWR);
        for (int stream = 0; stream < 3; ++stream) dup2(nothing, stream);
        for (int file = 3; file < files; ++file) close(file);
        execl(opener.c_str(), kOpener, address.c_str(), static_cast<char*>(nullptr));
        _exit(127);
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    if (WIFEXITED(status) && WEXITSTATUS(status) != 0)
        throw std::runtime_error(std::string(kOpener) + " failed");
}

bool isInputTerminal() { return isatty(STDIN_FILENO) != 0; }

}  // namespace wellenwerk::machine
