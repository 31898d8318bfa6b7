#include "child.hpp"

#ifdef _WIN32
#include <winsock2.h>  // Asio needs it before windows.h
#ifndef __kernel_entry
#define __kernel_entry  // MinGW lacks it
#endif
#endif

#include <algorithm>
#include <boost/process/args.hpp>
#include <boost/process/child.hpp>
#include <boost/process/exe.hpp>
#include <boost/process/io.hpp>
#include <boost/process/pipe.hpp>
#include <filesystem>
#include <mutex>
#include <sstream>

namespace wellenwerk::cli {

namespace process = boost::process;

// Boost's own search needs a compiled library.
std::string findProgram(const std::string& name) {
    namespace fs = std::filesystem;
    const char* path = std::getenv("PATH");
    std::string list = path ? path : "";
#ifdef __APPLE__
    list += ":/opt/homebrew/bin:/usr/local/bin:/opt/local/bin";  // the Finder starts hosts without them
#endif
    constexpr bool kIsWindows = fs::path::preferred_separator == '\\';
    std::istringstream folders(list);
    for (std::string folder; std::getline(folders, folder, kIsWindows ? ';' : ':');) {
        const fs::path file = fs::path(folder) / (kIsWindows ? name + ".exe" : name);
        std::error_code error;
        if (file.is_absolute() && fs::is_regular_file(file, error)) return file.string();
    }
    return "";
}

struct Child::State {
    process::pipe output;
    process::ipstream errors;
    process::child child;
};

Child::Child(const std::string& program, const std::vector<std::string>& arguments) {
    static std::mutex starting;  // a child that inherited another's pipes would hold them open
    const std::lock_guard lock(starting);
    state_ = std::make_unique<State>();
#ifndef _WIN32
    for (const process::pipe* pipe : {&state_->output, &state_->errors.pipe()})
        fcntl(pipe->native_source(), F_SETFD, FD_CLOEXEC);
#endif
    state_->child =
        process::child(process::exe = program, process::args = arguments, process::std_in = process::null,
                       process::std_out = state_->output, process::std_err = state_->errors);
}

Child::~Child() { stop(); }

std::size_t Child::read(char* bytes, std::size_t count) {
    std::size_t done = 0;
    while (done < count) {
        const int got =
            state_->output.read(bytes + done, static_cast<int>(std::min<std::size_t>(count - done, 1 << 20)));
        if (got <= 0) break;
        done += got;
    }
    return done;
}

std::istream& Child::errors() { return state_->errors; }

bool Child::succeeds() {
    std::error_code error;  // where SIGCHLD is ignored there is no status, and nothing against it
    state_->child.wait(error);
    return error || state_->child.exit_code() == 0;
}

void Child::stop() noexcept {
    std::error_code ignored;
    state_->output.close();  // this also ends a program that a script has started
    if (state_->child.running(ignored)) state_->child.terminate(ignored);
}

}  // namespace wellenwerk::cli
