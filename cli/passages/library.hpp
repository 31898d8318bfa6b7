// Turns the targets of a search, files and folders, into a list of recordings.
#pragma once

#include <set>

#include "../sound/endings.hpp"
#include "../warning.hpp"
#include "outputs.hpp"

namespace wellenwerk::cli {

class Library {
public:
    /// Within folders, the source and the clips of earlier searches are passed over.
    Library(const std::string& source, const std::string& clipFolder, std::vector<std::string>& problems)
        : source_(identity(source)),
          clipFolder_(clipFolder.empty() ? Path() : identity(clipFolder)),
          problems_(problems) {}

    void knowLabel(const std::string& label) { clipEndings_.insert("-" + namePart(label) + "-"); }

    void add(const std::string& target) {
        std::error_code error;
        if (!std::filesystem::is_directory(target, error)) return addFile(target);
        if (!addFolder(target)) problems_.push_back("the folder '" + target + "' holds no other recording");
    }

    const std::vector<std::string>& files() const noexcept { return files_; }
    bool isSource(const std::string& file) const { return identity(file) == source_; }

private:
    using Path = std::filesystem::path;

    static Path identity(const Path& path) {
        std::error_code error;
        Path real = std::filesystem::canonical(path, error);
        return error ? path : real;
    }

    /// A file that is named like a sound counts even if it is damaged, so that the user hears of it.
    /// Any other that cannot be read gets a warning, unless it is a document.
    static bool isSound(const Path& path, std::string& others) {
        const Named kind = namedAs(path);
        if (kind >= Named::FfmpegSound) return true;
        try {
            if (SoundReader(path.string()).seek(1) > 0) return true;
        } catch (const std::runtime_error& error) {
            if (kind == Named::Media) {
                warn(error.what());
                return false;
            }
        }
        if (kind != Named::Document)
            others += (others.empty() ? "'" : ", '") + path.filename().string() + "'";
        return false;
    }

    /// The annotators put the clips of each take in a folder TAKE-clips, beside those of the others.
    bool holdsClips(const Path& folder) const {
        const auto isTakes = [](const Path& path) {
            const std::string name = path.filename().string();
            std::string_view rest = name;
            return text::dropSuffix(rest, "-clips");
        };
        return identity(folder) == clipFolder_ ||
               (isTakes(folder) && isTakes(clipFolder_) &&
                identity(folder).parent_path() == identity(clipFolder_.parent_path()));
    }

    bool isClip(const Path& path) const {
        if (path.extension() != ".wav" || identity(path).parent_path() != clipFolder_) return false;
        std::string stem = path.stem().string();
        stem.erase(stem.find_last_not_of("0123456789") + 1);
        return std::any_of(clipEndings_.begin(), clipEndings_.end(), [&](const std::string& ending) {
            std::string_view rest = stem;
            return text::dropSuffix(rest, ending);
        });
    }

    void addFile(const std::string& file) {
        if (seen_.insert(identity(file)).second) files_.push_back(file);
    }

    /// False if there is neither a recording in it, nor a problem with it.
    bool addFolder(const Path& folder) {
        namespace fs = std::filesystem;
        if (!seen_.insert(identity(folder)).second) return true;
        std::error_code error;
        std::set<Path> entries;
        for (fs::directory_iterator entry(folder, error); !error && entry != fs::end(entry);
             entry.increment(error)) {
            if (entry->path().filename().string()[0] != '.') entries.insert(entry->path());
        }
        if (error)
            problems_.push_back("cannot read the folder '" + folder.string() + "': " + error.message());
        bool hasAny = static_cast<bool>(error);
        std::string others;
        for (const Path& entry : entries) {
            if (fs::is_directory(entry, error)) {
                if (!holdsClips(entry) && addFolder(entry)) hasAny = true;
            } else if (!fs::is_other(entry, error) && !isSource(entry.string()) && !isClip(entry) &&
                       isSound(entry, others)) {
                addFile(entry.string());
                hasAny = true;
            }
        }
        if (!others.empty()) warn("in '" + folder.string() + "', passed over as no sound: " + others);
        return hasAny;
    }

    Path source_, clipFolder_;
    std::vector<std::string>& problems_;
    std::set<std::string> clipEndings_;
    std::set<Path> seen_;
    std::vector<std::string> files_;
};

}  // namespace wellenwerk::cli
