#include <windows.h>

#include <mutex>
#include <set>

#include "../atomic_file.hpp"
#include "wellenwerk/support/files.hpp"

namespace wellenwerk::cli {
namespace {

namespace fs = std::filesystem;

/// The open drafts. Ctrl-C arrives on a thread of its own.
struct Drafts {
    std::mutex mutex;
    std::set<std::string> paths;
};

Drafts& drafts() {
    static Drafts& all = *new Drafts;  // outlives main
    return all;
}

BOOL WINAPI removeDrafts(DWORD) {
    const std::lock_guard lock(drafts().mutex);
    for (const std::string& path : drafts().paths) DeleteFileW(os::wide(path).c_str());
    return FALSE;
}

void forget(std::string& draft) {
    const std::lock_guard lock(drafts().mutex);
    drafts().paths.erase(draft);
    draft.clear();
}

std::string lastError() { return std::system_category().message(static_cast<int>(GetLastError())); }

}  // namespace

AtomicFile::AtomicFile(const std::string& path) : name_(path), target_(path) {
    std::error_code error;
    const fs::file_status old = fs::status(path, error);
    if (fs::is_directory(old)) fail("it is a folder");
    if (fs::exists(old) && !fs::is_regular_file(old)) {
        descriptor_ = _wopen(os::wide(path).c_str(), O_WRONLY | O_BINARY);
        if (descriptor_ < 0) fail(std::strerror(errno));
        return;
    }
    if (fs::exists(old) && !openFile(path, "r+b")) fail(std::strerror(errno));
    [[maybe_unused]] static const BOOL isWatching = SetConsoleCtrlHandler(removeDrafts, TRUE);
    const fs::path draft = draftBeside(path);
    const std::lock_guard lock(drafts().mutex);
    // Only with FILE_SHARE_DELETE can it be renamed or removed while it is open.
    HANDLE file =
        CreateFileW(draft.c_str(), GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_DELETE, nullptr,
                    CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr);
    if (file == INVALID_HANDLE_VALUE)
        fail(GetLastError() == ERROR_PATH_NOT_FOUND ? "its folder does not exist" : lastError());
    descriptor_ = _open_osfhandle(reinterpret_cast<std::intptr_t>(file), O_BINARY);
    draft_ = draft.string();
    drafts().paths.insert(draft_);
}

AtomicFile::~AtomicFile() {
    if (descriptor_ >= 0) _close(descriptor_);
    if (draft_.empty()) return;
    DeleteFileW(os::wide(draft_).c_str());
    forget(draft_);
}

void AtomicFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const auto size = static_cast<unsigned>(std::min<std::size_t>(bytes.size(), 1 << 24));
        const int count = _write(descriptor_, bytes.data(), size);
        if (count <= 0) fail(std::strerror(errno));
        bytes.remove_prefix(static_cast<std::size_t>(count));
    }
}

void AtomicFile::commit() {
    if (draft_.empty()) return;
    if (_commit(descriptor_) != 0) fail(std::strerror(errno));
    if (!MoveFileExW(os::wide(draft_).c_str(), os::wide(target_).c_str(), MOVEFILE_REPLACE_EXISTING))
        fail(lastError());
    forget(draft_);
}

bool AtomicFile::commitAsNew(const std::string& path) {
    name_ = target_ = path;
    if (_commit(descriptor_) != 0) fail(std::strerror(errno));
    if (!MoveFileExW(os::wide(draft_).c_str(), os::wide(path).c_str(), 0)) {
        if (GetLastError() == ERROR_ALREADY_EXISTS || GetLastError() == ERROR_FILE_EXISTS) return false;
        fail(lastError());
    }
    forget(draft_);
    return true;
}

void AtomicFile::fail(const std::string& cause) const {
    throw WriteError("cannot write '" + name_ + "': " + cause);
}

}  // namespace wellenwerk::cli
