// Sound files. Failures throw, with one line that names the file and the cause.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "wellenwerk/support/atomic_file.hpp"

namespace wellenwerk::cli {

struct Sound {
    int sampleRate = 0;
    int channels = 1;
    std::vector<float> samples;  ///< Interleaved.

    std::int64_t frames() const noexcept { return static_cast<std::int64_t>(samples.size()) / channels; }
};

using SoundHandle = std::unique_ptr<void, void (*)(void*)>;

class Decoder;

/// Reads all the sound that a file holds, whatever length it states, or warns of what is left out.
class SoundReader {
public:
    explicit SoundReader(const std::string& path);

    int sampleRate() const noexcept;
    int channels() const noexcept;
    /// An estimate, or INT64_MAX. Only `read` knows.
    std::int64_t frames() const noexcept;
    /// Whether nothing has been missing or left out so far.
    bool isWhole() const noexcept;

    /// Reads `count` interleaved frames, or fewer at the end, and returns how many. NaN and infinity become
    /// 0.
    std::int64_t read(float* samples, std::int64_t count);
    /// Moves forwards, at most to the end, and returns the frame that it has reached.
    std::int64_t seek(std::int64_t frame);

private:
    [[noreturn]] void fail(const std::string& cause) const;

    std::string path_;
    std::shared_ptr<Decoder> decoder_;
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

/// Throws if `output` is the file `input`, and a sound of this size would replace it with less than it holds.
void protectInput(const std::string& input, const std::string& output, double seconds, int channels);

Sound readSound(const std::string& path);
void writeSound(const std::string& path, const Sound& sound);

}  // namespace wellenwerk::cli
