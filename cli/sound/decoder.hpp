// The ways in which a SoundReader gets at samples.
#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

#include "../warning.hpp"

namespace wellenwerk::cli {

/// Holds the cause alone. The reader adds the file's name.
struct Undecodable : std::runtime_error {
    using std::runtime_error::runtime_error;
};

inline constexpr const char* kUnknownFormat =
    "it is no sound file of a known format, such as WAV, AIFF, FLAC, Ogg or MP3";

class Decoder {
public:
    explicit Decoder(std::string path) : path_(std::move(path)) {}
    virtual ~Decoder() = default;
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;

    /// Gives at least one frame, or 0 at the end. `position` is that of the first.
    virtual std::int64_t read(float* samples, std::int64_t count) = 0;
    /// Moves forwards to `frame`, or to somewhere before it, and sets `position`.
    virtual void approach(std::int64_t /*frame*/) {}

    int sampleRate = 0, channels = 0;
    std::int64_t frames = INT64_MAX;  ///< As far as can be told without reading.
    std::int64_t position = 0;
    bool isWhole = true;  ///< So far, nothing is missing or left out.

protected:
    /// Warns of the first loss.
    void lose(const std::string& what) {
        if (std::exchange(isWhole, false)) warn("'" + path_ + "' " + what);
    }
    void loseEnd(std::int64_t held, std::int64_t stated) {
        lose("is cut short: it holds " + seconds(held) + " of the " + seconds(stated) + " that it states");
    }
    std::string seconds(std::int64_t count) const {
        const std::string text = std::to_string(static_cast<double>(count) / sampleRate);
        return text.substr(0, text.size() - 4) + " s";
    }

    const std::string path_;
};

/// Null for a regular file that holds MPEG audio, whose length libsndfile only guesses, or that has
/// nothing but its name to say so.
std::unique_ptr<Decoder> openWithSndfile(const std::string& path);
std::unique_ptr<Decoder> openWithMpg123(const std::string& path);
/// Null if FFmpeg is not installed.
std::unique_ptr<Decoder> openWithFfmpeg(const std::string& path);

}  // namespace wellenwerk::cli
