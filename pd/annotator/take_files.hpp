// A take's two files, which are whole at every moment. They are for a job's thread, and failures throw.
#pragma once

#include <cmath>
#include <cstdint>
#include <sstream>
#include <utility>

#include "wellenwerk/passages/label_file.hpp"

namespace wellenwerk::pd {

/// Typed text as a part of a file's name, on any system.
inline std::string fileNameOf(std::string text) {
    constexpr std::size_t kLongest = 120;
    for (char& letter : text) {
        if (static_cast<unsigned char>(letter) < ' ' ||
            std::string_view("/\\:*?\"<>|").find(letter) != text.npos)
            letter = '_';
    }
    std::size_t end = std::min(text.size(), kLongest);
    while (end < text.size() && end > 0 && (text[end] & 0xC0) == 0x80) --end;
    text.resize(end);
    text.erase(0, text.find_first_not_of(". "));
    text.erase(text.find_last_not_of(". ") + 1);
    return text.empty() ? "take" : text;
}

/// A new file that grows. It never replaces another.
class GrowingFile {
public:
    explicit GrowingFile(std::string path) : path_(std::move(path)), file_(openFile(path_, "wbx")) {
        if (!file_) fail(errno);
        std::setvbuf(file_.get(), nullptr, _IONBF, 0);
    }

    /// A piece that fails is taken back, since half a mark would spoil the others.
    void write(std::string_view bytes, int whence = SEEK_END) {
        if (std::fseek(file_.get(), 0, whence) == 0 &&
            std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) == bytes.size()) {
            size_ += whence == SEEK_END ? bytes.size() : 0;
            return;
        }
        const int cause = errno;
        file_.reset();
        std::error_code ignored;
        std::filesystem::resize_file(path_, size_, ignored);
        if (size_ == 0) std::filesystem::remove(path_, ignored);
        fail(cause);
    }
    /// What is written survives the end of the process. After this, it survives a power cut too.
    void secure() {
        if (!os::sync(file_.get())) fail(errno);
    }

private:
    [[noreturn]] void fail(int cause) const {
        throw std::runtime_error("cannot write '" + path_ + "': " + std::generic_category().message(cause));
    }

    std::string path_;
    File file_;
    std::uintmax_t size_ = 0;
};

/// Stereo floats in a WAV file, which turns into RF64 at 4 GB. The header follows each piece.
class GrowingWave {
public:
    GrowingWave(std::string path, double rate) : file_(std::move(path)), rate_(std::llround(rate)) {
        file_.write(header());
    }

    void append(const float* frames, std::int64_t count) {
        file_.write(bytesOf(frames, 2 * count));
        frames_ += count;
        file_.write(header(), SEEK_SET);
    }
    void secure() { file_.secure(); }

private:
    std::string header() const {
        constexpr std::uint64_t kMost = UINT32_MAX;
        const std::uint64_t data = 8 * frames_;
        const std::uint64_t all = data + 72;
        const bool isLong = all >= kMost;
        std::string bytes;
        const auto put = [&](const char* tag, std::initializer_list<std::pair<std::uint64_t, int>> fields) {
            bytes += tag;
            for (const auto& [number, size] : fields) {
                for (int i = 0; i < size; ++i) bytes += static_cast<char>(number >> 8 * i);
            }
        };
        put(isLong ? "RF64" : "RIFF", {{isLong ? kMost : all, 4}});
        put(isLong ? "WAVEds64" : "WAVEJUNK", {{28, 4}, {all, 8}, {data, 8}, {frames_, 8}, {0, 4}});
        put("fmt ", {{16, 4}, {3, 2}, {2, 2}, {rate_, 4}, {8 * rate_, 4}, {8, 2}, {32, 2}});
        put("data", {{isLong ? kMost : data, 4}});
        return bytes;
    }

    GrowingFile file_;
    std::uint64_t rate_;
    std::uint64_t frames_ = 0;
};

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

/// FOLDER/NAME, or else NAME-2 and so on, so that the take's files are new. It makes the folder.
inline std::string freeStem(const std::string& folder, const std::string& name, bool hasSound) {
    namespace fs = std::filesystem;
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) throw std::runtime_error("cannot make the folder '" + folder + "': " + error.message());
    for (int number = 1;; ++number) {
        std::string stem =
            (fs::path(folder) / name).string() + (number > 1 ? "-" + std::to_string(number) : "");
        if (!fs::exists(stem + ".txt", error) && !(hasSound && fs::exists(stem + ".wav", error))) return stem;
    }
}

struct MarksFile {
    std::string path;
    int count = 0;
};

/// The latest marks for a sound file in `folder`, or else those beside it, or else its own cue marks.
inline MarksFile findMarks(const std::string& folder, const std::filesystem::path& sound) {
    const auto read = [](const std::string& path) {
        MarksFile marks{path};
        if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) return marks;
        try {
            marks.count = static_cast<int>(passages::LabelFile(path).marks().size());
        } catch (const passages::Unmarked&) {
            marks.count = 0;
        } catch (const TableError&) {
            marks.count = 1;  // The search says what is wrong with it.
        }
        return marks;
    };
    const std::string stem = (std::filesystem::path(folder) / fileNameOf(sound.stem().string())).string();
    MarksFile newest;
    for (const char* ending : {".txt", ".csv"}) {
        if (newest.count == 0) newest = read(std::filesystem::path(sound).replace_extension(ending).string());
    }
    if (newest.count == 0 && text::key(sound.extension().string()) == "wav") newest = read(sound.string());
    std::error_code error;
    for (int number = 1;; ++number) {
        const std::string name = stem + (number > 1 ? "-" + std::to_string(number) : "");
        if (!std::filesystem::exists(name + ".txt", error)) return newest;
        const bool isAnothers = std::filesystem::exists(name + ".wav", error) &&
                                !std::filesystem::equivalent(name + ".wav", sound, error);
        if (const MarksFile marks = read(name + ".txt"); marks.count > 0 && !isAnothers) newest = marks;
    }
}

}  // namespace wellenwerk::pd
