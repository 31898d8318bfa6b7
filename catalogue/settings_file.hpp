// A file of settings, and the changes that have yet to reach it. Other processes may change it too.
#pragma once

#include <mutex>

#include "settings_text.hpp"
#include "system/folder_lock.hpp"

namespace wellenwerk::settings {

class SettingsFile {
public:
    /// While there is no file at `path`, one at `former` is read instead. It also takes the changes, if the
    /// folder of `path` cannot.
    SettingsFile(std::string path, const Form& form, std::string former = {})
        : path_(std::move(path)), former_(std::move(former)), form_(form) {
        if (source() != path_ && !os::isWritable(folder())) path_ = former_;
    }

    const std::string& path() const noexcept { return path_; }

    /// The file that is read.
    const std::string& source() const { return !isThere(path_) && isThere(former_) ? former_ : path_; }

    /// With the changes so far.
    Parsed read() {
        const Values changes = copyOf(changes_);
        Parsed parsed = stored();
        for (const auto& [key, items] : changes) parsed.values[key] = items;
        return parsed;
    }

    /// A default, which is saved along with the next change if the file lacks it.
    void suggest(const std::string& key, const std::vector<Value>& items) {
        const std::lock_guard lock(valuesMutex_);
        defaults_.try_emplace(key, items);
    }

    void change(const std::string& key, const std::vector<Value>& items) {
        const std::lock_guard lock(valuesMutex_);
        changes_[key] = items;
    }

    /// Puts the changes into what the file holds by now. A failure throws, and they stay due.
    void save() {
        const std::lock_guard saving(savingMutex_);
        const Values changes = copyOf(changes_);
        if (changes.empty()) return;
        std::error_code ignored;
        std::filesystem::create_directories(folder(), ignored);
        const FolderLock alone(folder());
        Values values = stored().values;
        values.merge(copyOf(defaults_));
        const Values before = values;
        for (const auto& [key, items] : changes) values[key] = items;
        if (values != before) {
            replaceFile(path_, {textOf(values, form_)});
            alone.sync();
        }

        const std::lock_guard lock(valuesMutex_);
        for (const auto& [key, items] : changes) {
            if (changes_[key] == items) changes_.erase(key);
        }
    }

private:
    static bool isThere(const std::string& path) {
        std::error_code ignored;
        return std::filesystem::exists(path, ignored);
    }

    std::string folder() const { return std::filesystem::path(path_).parent_path().string(); }

    Values copyOf(const Values& values) {
        const std::lock_guard lock(valuesMutex_);
        return values;
    }

    Parsed stored() const {
        const std::string& path = source();
        return isThere(path) ? parse(TableText::readBytes(path, 1), path, form_) : Parsed();
    }

    std::string path_, former_;
    Form form_;
    std::mutex savingMutex_;
    std::mutex valuesMutex_;  // never held while a file is open
    Values defaults_, changes_;
};

}  // namespace wellenwerk::settings
