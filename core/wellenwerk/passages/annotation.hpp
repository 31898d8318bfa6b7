// What the annotator's files are called, and where their marks are found again. Failures throw.
#pragma once
// IWYU pragma: private

#include <cmath>

#include "wellenwerk/passages/label_file.hpp"
#include "wellenwerk/support/files.hpp"

namespace wellenwerk::passages {

/// In bytes. It leaves room for a number and for the ending of the clips' folder.
inline constexpr std::size_t kLongestName = 160;

/// Typed text as a part of a file's name, on any system.
inline std::string fileNameOf(std::string text, std::size_t longest = kLongestName) {
    for (char& letter : text) {
        if (static_cast<unsigned char>(letter) < ' ' ||
            std::string_view("/\\:*?\"<>|").find(letter) != text.npos)
            letter = '_';
    }
    std::size_t end = std::min(text.size(), longest);
    while (end < text.size() && end > 0 && (text[end] & 0xC0) == 0x80) --end;
    text.resize(end);
    text.erase(0, text.find_first_not_of(". "));
    text.erase(text.find_last_not_of(". ") + 1);
    return text.empty() ? "take" : text;
}

/// PIECE-PERFORMER, of those words that are not blank.
inline std::string joinedName(const std::vector<std::string>& words) {
    constexpr const char* kBlank = " \t\r\n";
    std::string name;
    for (const std::string& word : words) {
        const std::size_t first = word.find_first_not_of(kBlank);
        if (first == word.npos) continue;
        name += (name.empty() ? "" : "-") + word.substr(first, word.find_last_not_of(kBlank) + 1 - first);
    }
    return name;
}

struct TakeMark {
    double start = 0;
    double end = 0;
    std::string label;

    /// As in Audacity's label files, whatever the locale.
    std::string line() const {
        const auto decimal = [](double seconds) {
            const long long millis = std::llround(1000 * seconds);
            return std::to_string(millis / 1000) + "." + std::to_string(1000 + millis % 1000).substr(1);
        };
        std::string text = label;
        for (char& letter : text) letter = static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
        return decimal(start) + "\t" + decimal(end) + "\t" + text + "\n";
    }
};

inline std::string numberedStem(const std::string& folder, const std::string& name, int number) {
    return (std::filesystem::path(folder) / name).string() + (number > 1 ? "-" + std::to_string(number) : "");
}

/// FOLDER/NAME, or else NAME-2 and so on, so that the take's files are new. It makes the folder.
inline std::string freeStem(const std::string& folder, const std::string& name, bool hasSound) {
    namespace fs = std::filesystem;
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) throw std::runtime_error("cannot make the folder '" + folder + "': " + error.message());
    for (int number = 1;; ++number) {
        std::string stem = numberedStem(folder, fileNameOf(name), number);
        if (!fs::exists(stem + ".txt", error) && !(hasSound && fs::exists(stem + ".wav", error))) return stem;
    }
}

struct MarksFile {
    std::string path;
    int count = 0;

    static MarksFile read(const std::string& path) {
        if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return {path};
        try {
            return {path, static_cast<int>(LabelFile(path).marks().size())};
        } catch (const Unmarked&) {
            return {path};
        } catch (const TableError&) {
            return {path, 1};  // The search says what is wrong with it.
        }
    }
};

/// The latest marks for a sound file in `folder`, or else those beside it, or else its own cue marks. With
/// `prefersBeside`, a .txt file beside it comes first of all.
inline MarksFile findMarks(const std::string& folder, const std::filesystem::path& sound,
                           bool prefersBeside = false) {
    namespace fs = std::filesystem;
    MarksFile newest = MarksFile::read(fs::path(sound).replace_extension(".txt").string());
    if (newest.count > 0 && prefersBeside) return newest;
    if (newest.count == 0) newest = MarksFile::read(fs::path(sound).replace_extension(".csv").string());
    if (newest.count == 0 && text::key(sound.extension().string()) == "wav")
        newest = MarksFile::read(sound.string());
    if (folder.empty()) return newest;
    // Marks of the first release may have a name that is cut at 120 bytes, or keeps its dots and spaces.
    const std::string own = sound.stem().string();
    std::vector<std::string> names{own, fileNameOf(own, 120), fileNameOf(own)};
    names.erase(std::unique(names.begin(), names.end()), names.end());
    std::error_code error;
    for (const std::string& name : names) {
        for (int number = 1;; ++number) {
            const std::string stem = numberedStem(folder, name, number);
            if (!fs::exists(stem + ".txt", error)) break;
            if (fs::exists(stem + ".wav", error) && !fs::equivalent(stem + ".wav", sound, error)) continue;
            if (const MarksFile marks = MarksFile::read(stem + ".txt"); marks.count > 0) newest = marks;
        }
    }
    return newest;
}

}  // namespace wellenwerk::passages
