#include <dlfcn.h>
#include <m_pd.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "keeping.hpp"

namespace wellenwerk::pd {
namespace {

std::atomic<int> postponed{0};
struct sigaction usualInterrupt {};

void passOnIfFree() {
    if (quitting::holds > 0) return;
    if (const int number = postponed.exchange(0)) kill(getpid(), number);
}

/// It does not wait, since it may have interrupted a writer. A second signal takes its usual course.
void postpone(int number) {
    if (number == SIGINT) sigaction(SIGINT, &usualInterrupt, nullptr);
    if (number == SIGTERM) std::signal(SIGTERM, SIG_DFL);
    quitting::hasBegun = true;
    postponed = number;
    passOnIfFree();
}

/// The system's handler and Pd's own end the process. Another program's may not, and is left alone.
bool isFatal(const struct sigaction& action) {
    Dl_info handler{}, pd{};
    return action.sa_handler == SIG_DFL ||
           (dladdr(reinterpret_cast<void*>(action.sa_handler), &handler) != 0 &&
            dladdr(reinterpret_cast<void*>(&pd_error), &pd) != 0 && handler.dli_fbase == pd.dli_fbase);
}

bool listen() {
    std::atexit(quitting::wait);
    if (isEmbedded) return true;
    struct sigaction ours {
    }, usualTerminate{};
    ours.sa_handler = postpone;
    ours.sa_flags = SA_RESTART;
    sigaction(SIGINT, nullptr, &usualInterrupt);
    sigaction(SIGTERM, nullptr, &usualTerminate);
    if (isFatal(usualInterrupt)) sigaction(SIGINT, &ours, nullptr);
    if (usualTerminate.sa_handler == SIG_DFL) sigaction(SIGTERM, &ours, nullptr);
    return true;
}

}  // namespace

bool isInLibpd() { return dlsym(RTLD_DEFAULT, "libpd_init") || dlsym(RTLD_DEFAULT, "pdinstance_new"); }

std::shared_ptr<void> holdQuitting() {
    [[maybe_unused]] static const bool isListening = listen();
    if (isQuitting()) return {};  // or a patch that keeps writing would never end
    ++quitting::holds;
    return {nullptr, [](void*) {
                --quitting::holds;
                passOnIfFree();
            }};
}

}  // namespace wellenwerk::pd
