// What child.cpp needs from Linux and macOS, beside Boost.Process.
#pragma once

#define BOOST_POSIX_HAS_VFORK 1  // Boost cannot tell

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/syscall.h>
#endif

#include <algorithm>
#include <csignal>
#include <filesystem>

#include "boost_process.hpp"

namespace wellenwerk::os {

inline std::filesystem::path ownBinary() {
    static const char anchor = 0;
    Dl_info info{};
    return dladdr(&anchor, &info) != 0 ? info.dli_fname : "";
}

/// So that nothing else that the host starts holds the pipe open.
inline void keepPrivate(const boost::process::pipe& pipe) {
    for (const int end : {pipe.native_source(), pipe.native_sink()}) {
        fcntl(end, F_SETFD, FD_CLOEXEC);
#ifdef F_SETNOSIGPIPE
        fcntl(end, F_SETNOSIGPIPE, end == pipe.native_sink());
#endif
    }
}

/// Holds signals back from this thread. A SIGPIPE among them is dropped.
class SignalGuard {
public:
    SignalGuard() {
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &usual_);
    }
    ~SignalGuard() {
        sigset_t signals;
        if (sigpending(&signals) == 0 && sigismember(&signals, SIGPIPE) == 1) {
            int number = 0;
            sigemptyset(&signals);
            sigaddset(&signals, SIGPIPE);
            sigwait(&signals, &number);
        }
        pthread_sigmask(SIG_SETMASK, &usual_, nullptr);
    }
    SignalGuard(const SignalGuard&) = delete;
    SignalGuard& operator=(const SignalGuard&) = delete;

private:
    sigset_t usual_{};
};

/// Runs in the child while that still shares the host's memory, so it makes system calls only.
inline void leaveHost() noexcept {
    bool isClosed = false;
#ifdef SYS_close_range
    constexpr unsigned kOnExec = 1U << 2;
    isClosed = syscall(SYS_close_range, 3U, ~0U, kOnExec) == 0;
#endif
    const long limit = isClosed ? 0 : std::min(sysconf(_SC_OPEN_MAX), 1L << 16);
    for (int descriptor = 3; descriptor < limit; ++descriptor) fcntl(descriptor, F_SETFD, FD_CLOEXEC);
#ifdef __linux__
    const sched_param ordinary{};
    if (const int policy = sched_getscheduler(0); policy == SCHED_FIFO || policy == SCHED_RR)
        sched_setscheduler(0, SCHED_OTHER, &ordinary);
#endif
    for (int number = 1; number < NSIG; ++number) {
        struct sigaction action {};
        sigaction(number, nullptr, &action);
        if (action.sa_handler != SIG_IGN || number == SIGTERM || number == SIGPIPE)
            std::signal(number, SIG_DFL);
    }
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, nullptr);
}

/// A fork would stall the audio thread while it copies the host's memory.
template <class... Properties>
boost::process::child spawn(const std::string& program, const std::vector<std::string>& arguments,
                            Properties&&... properties) {
    namespace process = boost::process;
    const SignalGuard guard;
    const auto reap = [](auto& start, const std::error_code&) {
        if (start.pid > 0) waitpid(start.pid, nullptr, 0);
    };
    std::error_code error;  // without it, a failure would leave the pipes open
    process::child child(process::exe = program, process::args = arguments,
                         std::forward<Properties>(properties)..., process::posix::use_vfork, error,
                         process::extend::on_exec_setup([](auto&) { leaveHost(); }),
                         process::extend::on_error(reap));
    if (error) throw std::system_error(error);
    return child;
}

inline void end(boost::process::child& child, bool isAtOnce) {
    kill(child.id(), isAtOnce ? SIGKILL : SIGTERM);
}

/// Where the host ignores SIGCHLD there is no status, and nothing against it.
inline bool succeeds(boost::process::child& child) {
    int status = 0;
    while (waitpid(child.id(), &status, 0) < 0 && errno == EINTR) continue;
    return status == 0;
}

}  // namespace wellenwerk::os
