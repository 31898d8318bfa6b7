// Sound files, through libsndfile. Failures throw, with one line that names the file and the cause.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "atomic_file.hpp"

namespace wellenwerk::cli {

struct Sound {
    int sampleRate = 0;
    int channels = 1;
    std::vector<float> samples;  ///< Interleaved.

    std::int64_t frames() const noexcept { return static_cast<std::int64_t>(samples.size()) / channels; }
};

using SoundHandle = std::unique_ptr<void, void (*)(void*)>;

class SoundReader {
public:
    explicit SoundReader(const std::string& path);

    int sampleRate() const noexcept { return sampleRate_; }
    int channels() const noexcept { return channels_; }
    /// What the header claims. Only `read` knows.
    std::int64_t frames() const noexcept { return frames_; }

    /// Reads up to `count` interleaved frames, and returns how many: 0 at the end. NaN and infinity become 0.
    std::int64_t read(float* samples, std::int64_t count);
    void seek(std::int64_t frame);

private:
    [[noreturn]] void fail(const std::string& cause) const;

    std::string path_;
    SoundHandle file_;
    int sampleRate_ = 0;
    int channels_ = 0;
    std::int64_t frames_ = 0;
};

/// The name's ending chooses the format: 32-bit float for .wav, .aif(f), .caf, .w64, .rf64 and no ending,
/// 24 bits for .flac. Nothing appears under the name before `commit`.
class SoundWriter {
public:
    SoundWriter(const std::string& path, int sampleRate, int channels);

    void write(const float* samples, std::int64_t frames);
    void commit();
    /// Completes the sound, and leaves the commit to the caller.
    AtomicFile& finish();

private:
    AtomicFile draft_;
    SoundHandle file_;
    int channels_;
    std::int64_t room_ = INT64_MAX;  // samples
};

Sound readSound(const std::string& path);
void writeSound(const std::string& path, const Sound& sound);

}  // namespace wellenwerk::cli
