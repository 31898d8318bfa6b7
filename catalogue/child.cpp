#include "child.hpp"

#ifdef _WIN32
#include "system/child_windows.hpp"
#else
#include "system/child_posix.hpp"
#endif

#include <mutex>
#include <optional>
#include <sstream>

namespace wellenwerk {
namespace {

namespace fs = std::filesystem;
namespace process = boost::process;

constexpr bool kIsWindows = fs::path::preferred_separator == '\\';
constexpr std::size_t kLargestPiece = 1 << 20;

fs::path& packageFolder = *new fs::path;  // a job may still run while the host exits

}  // namespace

// Boost's own search needs a compiled library.
std::string findProgram(const std::string& name) {
    const char* path = std::getenv("PATH");
    std::string list = path ? path : "";
#ifdef __APPLE__
    list += ":/opt/homebrew/bin:/usr/local/bin:/opt/local/bin";  // the Finder starts hosts without them
#endif
    std::istringstream folders(list);
    for (std::string folder; std::getline(folders, folder, kIsWindows ? ';' : ':');) {
        const fs::path file = fs::path(folder) / (kIsWindows ? name + ".exe" : name);
        std::error_code error;
        if (file.is_absolute() && fs::is_regular_file(file, error)) return file.string();
    }
    return "";
}

std::string packagedProgram() {
    const fs::path folder = packageFolder.empty() ? os::ownBinary().parent_path() : packageFolder;
    return (folder / "bin" / (kIsWindows ? "wellenwerk.exe" : "wellenwerk")).u8string();
}

void setPackageFolder(const std::string& folder) { packageFolder = fs::u8path(folder); }

struct Child::State {
    process::pipe input, output;
    process::ipstream errors;
    process::child child;
    std::optional<bool> hasSucceeded;
};

Child::Child(const std::string& program, const std::vector<std::string>& arguments) {
    static std::mutex starting;  // a child that inherited another's pipes would hold them open
    const std::lock_guard lock(starting);
    state_ = std::make_unique<State>();
    for (const process::pipe* pipe : {&state_->input, &state_->output, &state_->errors.pipe()})
        os::keepPrivate(*pipe);
    state_->child = os::spawn(program, arguments, process::std_in = state_->input,
                              process::std_out = state_->output, process::std_err = state_->errors);
    state_->child.detach();
}

Child::~Child() {
    kill();
    succeeds();
}

bool Child::write(std::string_view bytes) {
    [[maybe_unused]] const os::SignalGuard guard;
    try {
        while (!bytes.empty()) {
            const int size = static_cast<int>(std::min(bytes.size(), kLargestPiece));
            const int count = state_->input.write(bytes.data(), size);
            if (count <= 0) break;
            bytes.remove_prefix(count);
        }
    } catch (const std::system_error&) {
        return false;
    }
    return bytes.empty();
}

std::size_t Child::read(char* bytes, std::size_t count) {
    std::size_t done = 0;
    while (done < count) {
        const int got =
            state_->output.read(bytes + done, static_cast<int>(std::min(count - done, kLargestPiece)));
        if (got <= 0) break;
        done += got;
    }
    return done;
}

void Child::closeInput() { state_->input.close(); }
void Child::closeOutput() { state_->output.close(); }
std::istream& Child::errors() { return state_->errors; }

void Child::interrupt() noexcept {
    if (!state_->hasSucceeded) os::end(state_->child, false);
}

void Child::kill() noexcept {
    if (!state_->hasSucceeded) os::end(state_->child, true);
}

bool Child::succeeds() noexcept {
    if (!state_->hasSucceeded) state_->hasSucceeded = os::succeeds(state_->child);
    return *state_->hasSucceeded;
}

}  // namespace wellenwerk
