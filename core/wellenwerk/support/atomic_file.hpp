// The one way in which a file is replaced. Paths are UTF-8. Not for the audio thread.
#pragma once
// IWYU pragma: private
#include <algorithm>
#include <array>
#include <atomic>
#include <stdexcept>
#include <string_view>

#ifdef _WIN32
#include "wellenwerk/support/system/windows.hpp"
#else
#include "wellenwerk/support/system/posix.hpp"
#endif

#include "wellenwerk/support/nameless_file.hpp"

namespace wellenwerk {

struct WriteError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// A file that appears under its name only when it is complete and on the disk. Until `commit`, an older file
/// of that name stays as it is. The new one gets its permissions, links are followed, and a device is written
/// in place. Failures throw WriteError.
class AtomicFile {
public:
    explicit AtomicFile(const std::string& path) : name_(path), target_(path) {
        namespace fs = std::filesystem;
        std::error_code ignored;
        const fs::file_status old = fs::status(path, ignored);
        if (fs::exists(old) && !fs::is_regular_file(old)) {
            descriptor_ = os::openDescriptor(path, O_WRONLY);
            if (fs::is_directory(old)) errno = EISDIR;
            check(descriptor_ >= 0);
            return;
        }
        if (fs::exists(old)) {
            check(os::isWritable(path));
            target_ = fs::canonical(path).string();
        }
        draft_ = draftBeside(target_);
        descriptor_ = openNameless(target_);
        isNameless_ = descriptor_ >= 0;
        if (!isNameless_) descriptor_ = os::openDescriptor(draft_, O_RDWR | O_CREAT | O_EXCL);
        if (descriptor_ < 0 && errno == ENOENT) fail("its folder does not exist");
        check(descriptor_ >= 0);
        exchangeSlot(nullptr, this);
        if (fs::exists(old)) os::permit(descriptor_, static_cast<int>(old.permissions() & fs::perms::all));
    }
    ~AtomicFile() {
        discard();
        exchangeSlot(this, nullptr);
    }
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;

    int descriptor() const noexcept { return descriptor_; }

    void write(std::string_view bytes) {
        while (!bytes.empty()) {
            const auto size = static_cast<unsigned>(std::min<std::size_t>(bytes.size(), 1 << 24));
            const auto count = ::write(descriptor_, bytes.data(), size);
            check(count >= 0 || errno == EINTR);
            if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
        }
    }

    void commit() {
        if (draft_.empty()) return;
        seal();
        std::error_code error;
        std::filesystem::rename(draft_, target_, error);
        if (error) fail(error.message());
    }

    /// Takes this name in the same folder instead, unless something has it already.
    bool commitAsNew(const std::string& path) {
        name_ = target_ = path;
        seal();
        if (os::nameAnew(draft_, path)) return discard(), true;
        std::error_code ignored;
        if (std::filesystem::exists(std::filesystem::symlink_status(path, ignored))) return false;
        commit();  // the file system has no links
        return true;
    }

    [[noreturn]] void fail(const std::string& cause) const {
        throw WriteError("cannot write '" + name_ + "': " + cause);
    }

    /// For the handler of a signal that ends the program.
    static void discardAll() noexcept {
        for (const auto& slot : open_) {
            if (const AtomicFile* file = slot.load()) os::removeOpen(file->draft_, file->descriptor_);
        }
    }

private:
    void check(bool hasSucceeded) const {
        if (!hasSucceeded) fail(std::generic_category().message(errno));
    }

    /// The draft is on the disk, has its hidden name, and is closed: Windows renames no open file.
    void seal() {
        if (descriptor_ < 0) return;
        check(os::sync(descriptor_) && (!isNameless_ || giveName(descriptor_, draft_)));
        close(descriptor_.exchange(-1));
    }

    void discard() noexcept {
        if (descriptor_ >= 0) close(descriptor_.exchange(-1));
        if (!draft_.empty()) os::removeOpen(draft_, -1);
    }

    static void exchangeSlot(const AtomicFile* before, const AtomicFile* after) noexcept {
        for (auto& slot : open_) {
            const AtomicFile* expected = before;
            if (slot.compare_exchange_strong(expected, after)) return;
        }
    }

    static inline std::array<std::atomic<const AtomicFile*>, 16> open_{};

    std::string name_;    // as the user gave it
    std::string target_;  // with links followed
    std::string draft_;   // empty for a device
    std::atomic<int> descriptor_{-1};
    bool isNameless_ = false;  // it takes the name `draft_` only on its way to `target_`
};

}  // namespace wellenwerk
