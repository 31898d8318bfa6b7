#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <thread>
#include <vector>

#include "child.hpp"
#include "decoder.hpp"

namespace wellenwerk::cli {
namespace {

/// Only formats that hold their own sound: a playlist would lead to other files.
std::vector<std::string> argumentsFor(const std::string& path) {
    const std::string formats =
        "mov,matroska,aac,amr,asf,avi,flv,mpeg,mpegts,ac3,eac3,wv,ape,ogg,flac,mp3,wav,w64,aiff,caf,au";
    std::vector<std::string> words{"-nostdin", "-hide_banner", "-nostats", "-loglevel", "level+info"};
    words.insert(words.end(),
                 {"-protocol_whitelist", "file", "-format_whitelist", formats, "-i", "file:" + path});
    words.insert(words.end(),
                 {"-map", "0:a:0", "-map_metadata", "-1", "-c:a", "pcm_f32be", "-f", "au", "pipe:1"});
    return words;
}

std::uint32_t bigEndian(const char* bytes) {
    std::uint32_t word = 0;
    for (int i = 0; i < 4; ++i) word = word << 8 | static_cast<unsigned char>(bytes[i]);
    return word;
}

class FfmpegDecoder final : public Decoder {
public:
    FfmpegDecoder(const std::string& program, const std::string& path)
        : Decoder(path), child_(program, argumentsFor(path)) {
        child_.closeInput();
        // FFmpeg describes its input before it writes a sample.
        double duration = 0;
        int tracks = 0;
        bool isOpen = false;
        for (std::string line; nextLine(line) && line.rfind("[info] Stream mapping:", 0) != 0;) {
            double hours = 0, minutes = 0, rest = 0;
            if (std::sscanf(line.c_str(), "[info] Duration: %lf:%lf:%lf", &hours, &minutes, &rest) == 3)
                duration = (hours * 60 + minutes) * 60 + rest;
            isOpen = isOpen || line.rfind("[info] Input #0", 0) == 0;
            tracks += line.find("  Stream #0:") != line.npos && line.find(": Audio: ") != line.npos;
        }
        listener_ = std::thread([this] {
            for (std::string line; nextLine(line);) continue;
        });
        if (!readHeader()) {
            end();
            throw Undecodable(isOpen && tracks == 0
                                  ? "it has no sound track"
                                  : "it is damaged, or no sound file of a known format" + cause());
        }
        if (duration > 0 && duration < 1e9) frames = std::llround(duration * sampleRate);
        if (tracks > 1) lose("has " + std::to_string(tracks) + " sound tracks, and only the first is read");
    }
    ~FfmpegDecoder() override { end(); }

    std::int64_t read(float* samples, std::int64_t count) override {
        if (!listener_.joinable()) return 0;
        char* bytes = reinterpret_cast<char*>(samples);
        const std::size_t frameSize = channels * sizeof(float);
        const std::size_t got = child_.read(bytes, count * frameSize) / frameSize;
        for (std::size_t at = 0; at < got * frameSize; at += sizeof(float)) {
            const std::uint32_t word = bigEndian(bytes + at);
            std::memcpy(bytes + at, &word, sizeof word);
        }
        if (got > 0) return static_cast<std::int64_t>(got);
        listener_.join();
        if (!child_.succeeds() || !error_.empty())
            lose("is damaged or cut short, and only " + seconds(position) + " of it could be read" + cause());
        return 0;
    }

private:
    bool readHeader() {
        std::array<char, 1024> head{};
        if (child_.read(head.data(), 24) != 24) return false;
        const std::size_t rest = bigEndian(&head[4]) - std::size_t{24};
        sampleRate = static_cast<int>(bigEndian(&head[16]));
        channels = static_cast<int>(bigEndian(&head[20]));
        return sampleRate > 0 && channels > 0 && rest <= head.size() &&
               child_.read(head.data(), rest) == rest;
    }

    /// Keeps the first error.
    bool nextLine(std::string& line) {
        if (!std::getline(child_.errors(), line)) return false;
        for (const char* level : {"[error] ", "[fatal] "}) {
            const std::size_t at = line.find(level);
            if (at == line.npos || !error_.empty() || line.rfind("[info]", 0) == 0) continue;
            error_ = line.substr(at + std::strlen(level));
            error_.erase(error_.find_last_not_of("\r. ") + 1);
            if (error_.rfind("file:" + path_ + ": ", 0) == 0) error_.erase(0, path_.size() + 7);
        }
        return true;
    }

    std::string cause() const { return error_.empty() ? "" : " (FFmpeg: " + error_ + ")"; }

    void end() {
        child_.closeOutput();  // this also ends a program that a script has started
        child_.kill();
        if (listener_.joinable()) listener_.join();
    }

    Child child_;
    std::string error_;  // the listener's, until it is joined
    std::thread listener_;
};

}  // namespace

std::unique_ptr<Decoder> openWithFfmpeg(const std::string& path) {
    const std::string program = findProgram("ffmpeg");
    try {
        return program.empty() ? nullptr : std::make_unique<FfmpegDecoder>(program, path);
    } catch (const std::system_error& error) {
        throw Undecodable("it needs FFmpeg, but '" + program + "' does not run: " + error.code().message());
    }
}

}  // namespace wellenwerk::cli
