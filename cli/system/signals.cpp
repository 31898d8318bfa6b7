// A signal that ends the program removes its drafts first. The plugins leave signals to their hosts.
#include <csignal>

#include "wellenwerk/support/atomic_file.hpp"

namespace wellenwerk::cli {
namespace {

#ifdef _WIN32
constexpr std::array kEndings{SIGINT, SIGTERM, SIGBREAK};
#else
constexpr std::array kEndings{SIGINT, SIGTERM, SIGHUP, SIGPIPE};
#endif

void removeDraftsAndEnd(int number) {
    AtomicFile::discardAll();
    std::signal(number, SIG_DFL);
    std::raise(number);
}

bool watchSignals() noexcept {
    for (const int number : kEndings) {
        if (std::signal(number, removeDraftsAndEnd) == SIG_IGN) std::signal(number, SIG_IGN);
    }
    return true;
}

[[maybe_unused]] const bool kIsWatching = watchSignals();

}  // namespace
}  // namespace wellenwerk::cli
