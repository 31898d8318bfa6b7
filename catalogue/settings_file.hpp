// A file of settings, and the changes that have yet to reach it. Other processes may change it too.
#pragma once

#include <mutex>

#include "settings_text.hpp"
#include "system/folder_lock.hpp"

namespace wellenwerk::settings {

class SettingsFile {
public:
    SettingsFile(std::string path, const Form& form) : path_(std::move(path)), form_(form) {}

    const std::string& path() const noexcept { return path_; }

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
        const std::filesystem::path folder = std::filesystem::path(path_).parent_path();
        std::error_code ignored;
        std::filesystem::create_directories(folder, ignored);
        const FolderLock alone(folder.string());
        Values values = stored().values;
        values.merge(copyOf(defaults_));
        const Values before = values;
        for (const auto& [key, items] : changes) values[key] = items;
        if (values != before) replaceFile(path_, {textOf(values, form_)});

        const std::lock_guard lock(valuesMutex_);
        for (const auto& [key, items] : changes) {
            if (changes_[key] == items) changes_.erase(key);
        }
    }

private:
    Values copyOf(const Values& values) {
        const std::lock_guard lock(valuesMutex_);
        return values;
    }

    Parsed stored() const {
        std::error_code ignored;
        if (!std::filesystem::exists(path_, ignored)) return {};
        return parse(TableText::readBytes(path_, 1), path_, form_);
    }

    std::string path_;
    Form form_;
    std::mutex savingMutex_;
    std::mutex valuesMutex_;  // never held while a file is open
    Values defaults_, changes_;
};

}  // namespace wellenwerk::settings
