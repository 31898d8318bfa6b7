#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "child.hpp"

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())  // a library has no other way to it
#else
extern "C" char** environ;  // NOLINT(readability-redundant-declaration): not every system declares it
#endif

namespace wellenwerk::pd {
namespace {

std::string programPath() {
    static const char anchor = 0;
    Dl_info info{};
    const std::string external = dladdr(&anchor, &info) != 0 ? info.dli_fname : "";
    return external.substr(0, external.rfind('/') + 1) + "bin/wellenwerk";
}

struct Pipe {
    std::array<int, 2> ends{-1, -1};

    Pipe() {
        if (pipe(ends.data()) != 0)
            throw std::system_error(errno, std::generic_category(), "cannot open a pipe");
        for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
    }
    ~Pipe() {
        for (const int end : ends) {
            if (end >= 0) close(end);
        }
    }
    Pipe(const Pipe&) = delete;
    Pipe& operator=(const Pipe&) = delete;
};

class PosixChild final : public Child {
public:
    explicit PosixChild(std::vector<std::string>& words) {
        std::vector<char*> argv(words.size() + 1);
        for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();
        std::string wish = "WELLENWERK_PROGRESS=1";
        std::vector<char*> environment{wish.data()};
        for (char** entry = environ; *entry; ++entry) environment.push_back(*entry);
        environment.push_back(nullptr);
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
        posix_spawn_file_actions_adddup2(&actions, pipes_[0].ends[1], STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, pipes_[1].ends[1], STDERR_FILENO);
        const int error = posix_spawn(&id_, argv[0], &actions, nullptr, argv.data(), environment.data());
        posix_spawn_file_actions_destroy(&actions);
        if (error != 0)
            throw std::system_error(error, std::generic_category(), "cannot run '" + words[0] + "'");
        for (Pipe& stream : pipes_) {
            close(stream.ends[1]);
            stream.ends[1] = -1;
        }
    }
    ~PosixChild() override {
        if (id_ <= 0) return;
        kill(id_, SIGTERM);
        succeeds();
    }

    bool read(std::string& output, std::string& errors) override {
        if (streams_[0].fd < 0 && streams_[1].fd < 0) return false;
        if (poll(streams_.data(), streams_.size(), 50) <= 0) return true;
        drain(streams_[0], output);
        drain(streams_[1], errors);
        return true;
    }

    /// If the host has reaped it already, there is nothing against it.
    bool succeeds() noexcept override {
        int status = 0;
        while (waitpid(id_, &status, 0) < 0 && errno == EINTR) continue;
        id_ = 0;
        return status == 0;
    }

private:
    void drain(pollfd& stream, std::string& text) {
        if (stream.revents == 0) return;
        const auto count = ::read(stream.fd, piece_.data(), piece_.size());
        if (count > 0) text.append(piece_.data(), static_cast<std::size_t>(count));
        if (count == 0 || (count < 0 && errno != EINTR)) stream.fd = -1;
    }

    std::array<Pipe, 2> pipes_;
    std::array<pollfd, 2> streams_{{{pipes_[0].ends[0], POLLIN, 0}, {pipes_[1].ends[0], POLLIN, 0}}};
    std::vector<char> piece_ = std::vector<char>(1 << 16);
    pid_t id_ = 0;
};

}  // namespace

std::unique_ptr<Child> Child::start(const std::vector<std::string>& arguments) {
    std::vector<std::string> command{programPath()};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return std::make_unique<PosixChild>(command);
}

}  // namespace wellenwerk::pd
