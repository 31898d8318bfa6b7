// One show's settings: checked against their table, kept under the show's name, and spelled for the pages.
// Any thread may use it, but not while it computes sound.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "settings_file.hpp"
#include "wellenwerk/water/show_table.hpp"

namespace wellenwerk::show {

class Settings {
public:
    using Items = std::vector<settings::Value>;

    /// Reads what was kept.
    explicit Settings(std::string name);

    const std::string& name() const noexcept { return name_; }
    /// What was wrong with the file, if anything.
    const std::string& trouble() const noexcept { return trouble_; }

    /// In any letter case. Null if there is none.
    static const Key* find(const std::string& name);

    /// Throws a line that begins with `name`, and then nothing has changed. No items mean the default.
    void set(const std::string& name, Items items);
    Items get(const Key& key) const;
    double number(const char* name) const;

    /// It changes whenever a value does.
    unsigned version() const noexcept { return version_; }
    std::string json() const;

    /// Writes the changes, or throws.
    void save();

private:
    void read();

    std::string name_, trouble_;
    std::unique_ptr<settings::SettingsFile> file_;
    mutable std::mutex mutex_;
    settings::Values values_;
    std::atomic<unsigned> version_{1};
};

}  // namespace wellenwerk::show
