#include "program.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>

extern "C" char** environ;  // NOLINT(readability-redundant-declaration): not every system declares it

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

class Child {
public:
    Child(std::vector<std::string>& words, std::array<Pipe, 2>& pipes) {
        std::vector<char*> argv(words.size() + 1);
        for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();
        std::string wish = "WELLENWERK_PROGRESS=1";
        std::vector<char*> environment{wish.data()};
        for (char** entry = environ; *entry; ++entry) environment.push_back(*entry);
        environment.push_back(nullptr);
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
        posix_spawn_file_actions_adddup2(&actions, pipes[0].ends[1], STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&actions, pipes[1].ends[1], STDERR_FILENO);
        const int error = posix_spawn(&id_, argv[0], &actions, nullptr, argv.data(), environment.data());
        posix_spawn_file_actions_destroy(&actions);
        if (error != 0)
            throw std::system_error(error, std::generic_category(), "cannot run '" + words[0] + "'");
        for (Pipe& stream : pipes) {
            close(stream.ends[1]);
            stream.ends[1] = -1;
        }
    }
    ~Child() {
        if (id_ <= 0) return;
        kill(id_, SIGTERM);
        succeeds();
    }
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    /// Waits for its end. If the host has reaped it already, there is nothing against it.
    bool succeeds() noexcept {
        int status = 0;
        while (waitpid(id_, &status, 0) < 0 && errno == EINTR) continue;
        id_ = 0;
        return status == 0;
    }

private:
    pid_t id_ = 0;
};

}  // namespace

std::string runProgram(std::vector<std::string> arguments, Task& task,
                       const std::function<void(std::string&)>& consume) {
    arguments.insert(arguments.begin(), programPath());
    std::array<Pipe, 2> pipes;
    Child child(arguments, pipes);
    std::array<pollfd, 2> streams{{{pipes[0].ends[0], POLLIN, 0}, {pipes[1].ends[0], POLLIN, 0}}};
    std::array<std::string, 2> texts;
    std::string message = "the wellenwerk program ended early";
    std::vector<char> piece(1 << 16);
    while (streams[0].fd >= 0 || streams[1].fd >= 0) {
        if (task.isCancelled) throw std::runtime_error("cancelled");
        if (poll(streams.data(), streams.size(), 50) <= 0) continue;
        for (std::size_t i = 0; i < streams.size(); ++i) {
            if (streams[i].revents == 0) continue;
            const auto count = read(streams[i].fd, piece.data(), piece.size());
            if (count > 0) texts[i].append(piece.data(), static_cast<std::size_t>(count));
            if (count == 0 || (count < 0 && errno != EINTR)) streams[i].fd = -1;
        }
        readMessages(texts[1], task.progress, message);
        if (consume) consume(texts[0]);
    }
    if (!child.succeeds()) throw std::runtime_error(message);
    return std::move(texts[0]);
}

}  // namespace wellenwerk::pd
