// Results that are slow to compute, kept in the user's cache folder. Not for the audio thread.
#pragma once
// IWYU pragma: private
#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <optional>

#include "wellenwerk/support/files.hpp"
#include "wellenwerk/support/hash.hpp"

namespace wellenwerk {

/// An entry that is damaged is a miss, and one that cannot be written is dropped in silence. Any number of
/// programs may share the folder.
class Cache {
public:
    using Path = std::filesystem::path;

    /// `topic` names a subfolder. Beyond `maxBytes` in it, the entries that were used longest ago go.
    Cache(const std::string& topic, std::uintmax_t maxBytes) : folder_(root()), maxBytes_(maxBytes) {
        if (!folder_.empty()) folder_ /= topic;
    }

    /// `key` is any text. It must name all that the result depends on: contents, settings and algorithm.
    std::optional<std::string> find(const std::string& key) const {
        const Path path = pathOf(key);
        std::error_code error;
        const std::uintmax_t size = std::filesystem::file_size(path, error);
        if (folder_.empty() || error || size < kSealSize || size > maxBytes_) return std::nullopt;
        const File file = openFile(path.string(), "rb");
        std::string bytes(size, '\0');
        if (!file || std::fread(bytes.data(), 1, size, file.get()) != size) return std::nullopt;
        const std::string seal = bytes.substr(size - kSealSize);
        bytes.resize(size - kSealSize);
        if (seal != sealOf(key, bytes)) return std::nullopt;
        std::filesystem::last_write_time(path, std::filesystem::file_time_type::clock::now(), error);
        return bytes;
    }

    /// Returns whether it was kept.
    bool keep(const std::string& key, std::string_view bytes) const {
        if (folder_.empty() || bytes.size() + kSealSize > maxBytes_) return false;
        try {
            std::filesystem::create_directories(folder_);
            replaceFile(pathOf(key).string(), {bytes, sealOf(key, bytes)});
            prune();
            return true;
        } catch (const std::runtime_error&) {
            return false;
        }
    }

    /// The folder of all topics. Empty if the user has none.
    static Path root() {
        const auto below = [](const char* variable, const char* rest) {
            const Path folder = os::variable(variable);
            return folder.is_absolute() ? folder / rest : Path();
        };
        if (Path chosen = below("XDG_CACHE_HOME", "wellenwerk"); !chosen.empty()) return chosen;
#if defined(_WIN32)
        return below("LOCALAPPDATA", "wellenwerk/cache");
#elif defined(__APPLE__)
        return below("HOME", "Library/Caches/wellenwerk");
#else
        return below("HOME", ".cache/wellenwerk");
#endif
    }

private:
    static constexpr std::size_t kSealSize = 32;

    static std::string sealOf(const std::string& key, std::string_view bytes) {
        return Hash().add(key).add(bytes).digest();
    }
    Path pathOf(const std::string& key) const { return folder_ / (Hash().add(key).digest() + ".cache"); }

    void prune() const {
        std::vector<std::pair<std::filesystem::file_time_type, Path>> entries;
        std::uintmax_t total = 0;
        const auto yesterday = std::filesystem::file_time_type::clock::now() - std::chrono::hours(24);
        for (const auto& entry : std::filesystem::directory_iterator(folder_)) {
            std::error_code error;
            const bool isDraft = entry.path().filename().string().rfind(kDraftPrefix, 0) == 0;
            if (isDraft && entry.last_write_time(error) < yesterday && !error)
                std::filesystem::remove(entry.path(), error);  // of a program that was killed
            if (entry.path().extension() != ".cache" || !entry.is_regular_file()) continue;
            entries.emplace_back(entry.last_write_time(), entry.path());
            total += entry.file_size();
        }
        std::sort(entries.begin(), entries.end());
        for (const auto& [time, path] : entries) {
            if (total <= maxBytes_) break;
            total -= std::filesystem::file_size(path);
            std::filesystem::remove(path);
        }
    }

    Path folder_;
    std::uintmax_t maxBytes_;
};

}  // namespace wellenwerk
