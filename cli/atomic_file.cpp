#include "atomic_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>

#include "wellenwerk/support/nameless_file.hpp"

namespace wellenwerk::cli {
namespace {

std::array<std::atomic<const char*>, 16> drafts{};

void replaceDraft(const char* before, const char* after) {
    for (auto& slot : drafts) {
        const char* expected = before;
        if (slot.compare_exchange_strong(expected, after)) return;
    }
}

void removeDraftsAndEnd(int number) {
    for (const auto& slot : drafts) {
        if (const char* draft = slot.load()) unlink(draft);
    }
    std::signal(number, SIG_DFL);
    std::raise(number);
}

void watchSignals() {
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
        if (std::signal(number, removeDraftsAndEnd) == SIG_IGN) std::signal(number, SIG_IGN);
    }
}

}  // namespace

AtomicFile::AtomicFile(const std::string& path) : name_(path), target_(path) {
    struct stat old {};
    const bool exists = stat(path.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
        if (descriptor_ < 0) fail(std::strerror(errno));
        return;
    }
    if (exists && access(path.c_str(), W_OK) != 0) fail(std::strerror(errno));
    if (exists) target_ = std::filesystem::canonical(path).string();
    watchSignals();
    draft_ = draftBeside(target_);
    descriptor_ = openNameless(target_);
    isNameless_ = descriptor_ >= 0;
    if (!isNameless_) descriptor_ = open(draft_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0) fail(errno == ENOENT ? "its folder does not exist" : std::strerror(errno));
    replaceDraft(nullptr, draft_.c_str());
    if (exists) fchmod(descriptor_, old.st_mode & 0777);
}

AtomicFile::~AtomicFile() {
    if (descriptor_ >= 0) close(descriptor_);
    if (draft_.empty()) return;
    unlink(draft_.c_str());
    replaceDraft(draft_.c_str(), nullptr);
}

void AtomicFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const auto count = ::write(descriptor_, bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR) fail(std::strerror(errno));
        if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    }
}

void AtomicFile::commit() {
    if (draft_.empty()) return;
    if (fsync(descriptor_) != 0 && errno != EINVAL) fail(std::strerror(errno));
    if (isNameless_ && !giveName(descriptor_, draft_)) fail(std::strerror(errno));
    if (std::rename(draft_.c_str(), target_.c_str()) != 0) fail(std::strerror(errno));
    replaceDraft(draft_.c_str(), nullptr);
    draft_.clear();
}

bool AtomicFile::commitAsNew(const std::string& path) {
    name_ = target_ = path;
    if (fsync(descriptor_) != 0 && errno != EINVAL) fail(std::strerror(errno));
    if (isNameless_ ? giveName(descriptor_, path) : link(draft_.c_str(), path.c_str()) == 0) return true;
    struct stat old {};
    if (lstat(path.c_str(), &old) == 0) return false;
    commit();  // the file system has no links
    return true;
}

void AtomicFile::fail(const std::string& cause) const {
    throw WriteError("cannot write '" + name_ + "': " + cause);
}

}  // namespace wellenwerk::cli
