// A recording's tracks, from one sound file or from a folder of them. Failures throw, as in sound_file.hpp.
#pragma once

#include <filesystem>

#include "sound_file.hpp"

namespace wellenwerk::cli {

/// The files that a TrackReader would read.
std::vector<std::filesystem::path> tracksOf(const std::string& path);

/// A folder's sound files give their channels in the natural order of their names: "mic2" before "Mic10".
/// Hidden files and other kinds are passed over, as is a phone's recording among other sound files. Short
/// tracks end in silence, and unequal rates are refused.
class TrackReader {
public:
    explicit TrackReader(const std::string& path);

    int sampleRate() const noexcept { return files_.front().sampleRate(); }
    int channels() const noexcept { return channels_; }
    const std::vector<std::filesystem::path>& names() const noexcept { return names_; }
    /// The longest file's estimate.
    std::int64_t frames() const noexcept { return frames_; }

    /// Reads up to `count` interleaved frames, and returns how many: 0 at the end.
    std::int64_t read(float* samples, std::int64_t count);
    void seek(std::int64_t frame) {
        for (SoundReader& file : files_) file.seek(frame);
    }

private:
    std::vector<std::filesystem::path> names_;
    std::vector<SoundReader> files_;
    std::vector<float> piece_;
    int channels_ = 0;
    std::int64_t frames_ = 0;
};

}  // namespace wellenwerk::cli
