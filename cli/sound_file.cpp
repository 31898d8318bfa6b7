#include "sound_file.hpp"

#include <sndfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cmath>
#include <cstring>
#include <iostream>
#include <mutex>
#include <stdexcept>

namespace wellenwerk::cli {
namespace {

#ifdef EDQUOT
constexpr int kOverQuota = EDQUOT;
#else
constexpr int kOverQuota = ENOSPC;
#endif

SNDFILE* raw(const SoundHandle& handle) { return static_cast<SNDFILE*>(handle.get()); }
void closeFile(void* file) { sf_close(static_cast<SNDFILE*>(file)); }

/// 0 for an ending that we do not write.
int formatFor(const std::string& path) {
    const std::size_t dot = path.find_last_of("./");
    std::string ending = dot != std::string::npos && path[dot] == '.' ? path.substr(dot + 1) : "wav";
    for (char& letter : ending) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    if (ending == "wav" || ending == "wave") return SF_FORMAT_WAV | SF_FORMAT_FLOAT;
    if (ending == "aif" || ending == "aiff" || ending == "aifc") return SF_FORMAT_AIFF | SF_FORMAT_FLOAT;
    if (ending == "caf") return SF_FORMAT_CAF | SF_FORMAT_FLOAT;
    if (ending == "w64") return SF_FORMAT_W64 | SF_FORMAT_FLOAT;
    if (ending == "rf64") return SF_FORMAT_RF64 | SF_FORMAT_FLOAT;
    if (ending == "flac") return SF_FORMAT_FLAC | SF_FORMAT_PCM_24;
    return 0;
}

}  // namespace

SoundReader::SoundReader(const std::string& path) : path_(path), file_(nullptr, closeFile) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0 || access(path.c_str(), R_OK) != 0) fail(std::strerror(errno));
    if (S_ISDIR(status.st_mode)) fail("it is a folder");
    if (S_ISREG(status.st_mode) && status.st_size == 0) fail("the file is empty");
    static std::mutex opening;  // libsndfile keeps one last error for all threads
    const std::lock_guard lock(opening);
    SF_INFO info{};
    file_.reset(sf_open(path.c_str(), SFM_READ, &info));
    if (!file_) {
        fail(sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT
                 ? "it is no sound file of a known format, such as WAV, AIFF, FLAC, Ogg or MP3"
                 : sf_strerror(nullptr));
    }
    sampleRate_ = info.samplerate;
    channels_ = info.channels;
    frames_ = info.frames;
}

std::int64_t SoundReader::read(float* samples, std::int64_t count) {
    const std::int64_t got = sf_readf_float(raw(file_), samples, count);
    if (got < count && sf_error(raw(file_)) != SF_ERR_NO_ERROR) fail(sf_strerror(raw(file_)));
    for (std::int64_t i = 0; i < got * channels_; ++i) {
        if (!std::isfinite(samples[i])) samples[i] = 0;
    }
    return got;
}

void SoundReader::seek(std::int64_t frame) {
    if (sf_seek(raw(file_), frame, SEEK_SET) < 0) fail("it has no frame " + std::to_string(frame));
}

void SoundReader::fail(const std::string& cause) const {
    throw std::runtime_error("cannot read '" + path_ + "': " + cause);
}

SoundWriter::SoundWriter(const std::string& path, int sampleRate, int channels)
    : draft_(path), file_(nullptr, closeFile), channels_(channels) {
    SF_INFO info{0, sampleRate, channels, formatFor(path), 0, 0};
    if (info.format == 0) draft_.fail("end its name in .wav, .aiff, .flac, .caf, .w64 or .rf64");
    const int container = info.format & SF_FORMAT_TYPEMASK;
    if (container == SF_FORMAT_WAV || container == SF_FORMAT_AIFF) room_ = (1 << 30) - 4096;
    if (!sf_format_check(&info))
        draft_.fail("this format cannot hold " + std::to_string(channels) + " channels");
    file_.reset(sf_open_fd(draft_.descriptor(), SFM_WRITE, &info, SF_FALSE));
    if (!file_) draft_.fail(sf_strerror(nullptr));
    sf_command(raw(file_), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);  // it holds the time of day
    if (container == SF_FORMAT_FLAC) sf_command(raw(file_), SFC_SET_CLIPPING, nullptr, SF_TRUE);
}

void SoundWriter::write(const float* samples, std::int64_t frames) {
    room_ -= frames * channels_;
    if (room_ < 0) draft_.fail("this format ends at 4 GB; use .w64, .rf64 or .caf");
    errno = 0;
    if (sf_writef_float(raw(file_), samples, frames) != frames) {
        draft_.fail(errno != 0 ? std::strerror(errno) : sf_strerror(raw(file_)));
    }
}

void SoundWriter::commit() { finish().commit(); }

AtomicFile& SoundWriter::finish() {
    errno = 0;
    const int error = sf_close(static_cast<SNDFILE*>(file_.release()));
    // An encoder's last write can fail without a word from sf_close.
    if (errno == ENOSPC || errno == EFBIG || errno == kOverQuota || errno == EIO)
        draft_.fail(std::strerror(errno));
    if (error != 0) draft_.fail(sf_error_number(error));
    return draft_;
}

Sound readSound(const std::string& path) {
    constexpr std::int64_t kPiece = 1 << 14;
    SoundReader reader(path);
    Sound sound{reader.sampleRate(), reader.channels(), {}};
    std::vector<float> piece(static_cast<std::size_t>(kPiece * sound.channels));
    while (const std::int64_t got = reader.read(piece.data(), kPiece)) {
        sound.samples.insert(sound.samples.end(), piece.begin(), piece.begin() + got * sound.channels);
    }
    return sound;
}

void writeSound(const std::string& path, const Sound& sound) {
    SoundWriter writer(path, sound.sampleRate, sound.channels);
    writer.write(sound.samples.data(), sound.frames());
    writer.commit();
    float peak = 0;
    for (const float sample : sound.samples) peak = std::max(peak, std::abs(sample));
    if (peak > 1 && (formatFor(path) & SF_FORMAT_SUBMASK) != SF_FORMAT_FLOAT) {
        std::cerr << "wellenwerk: " << path << " is clipped, since the sound peaks at " << peak
                  << "; a .wav file would keep it\n";
    }
}

}  // namespace wellenwerk::cli
