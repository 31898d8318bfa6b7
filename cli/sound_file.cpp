#include "sound_file.hpp"

#include <sndfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <sstream>
#include <stdexcept>

#include "sound/container.hpp"
#include "sound/decoder.hpp"
#include "sound/endings.hpp"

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

/// By its name, or by the first bytes of MP4, Matroska, AMR, Ogg or FLAC.
bool isForFfmpeg(const std::string& path) {
    if (!std::filesystem::is_regular_file(path)) return false;
    FileBytes file(path);
    const std::string magic = file.at(0, 4);
    return namedAs(path) >= Named::Media || file.at(4, 4) == "ftyp" || magic == "\x1A\x45\xDF\xA3" ||
           magic == "#!AM" || magic == "OggS" || magic == "fLaC";
}

std::unique_ptr<Decoder> openDecoder(const std::string& path) {
    std::string refusal = "this build cannot decode MP3";
    try {
        if (auto decoder = openWithSndfile(path)) return decoder;
#ifdef WELLENWERK_MPG123
        return openWithMpg123(path);
#endif
    } catch (const Undecodable& error) {
        if (!isForFfmpeg(path)) throw;
        refusal = error.what();
    }
    const bool isOurs = namedAs(path) == Named::Sound && FileBytes(path).at(4, 4) != "ftyp";
    try {
        if (auto decoder = openWithFfmpeg(path)) return decoder;
    } catch (const Undecodable&) {
        if (!isOurs) throw;
        throw Undecodable(refusal);
    }
    throw Undecodable(isOurs ? refusal + " (install FFmpeg to read more formats)"
                             : "this format needs FFmpeg: install it, with its program ffmpeg on the PATH");
}

}  // namespace

SoundReader::SoundReader(const std::string& path) : path_(path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0 || access(path.c_str(), R_OK) != 0) fail(std::strerror(errno));
    if (S_ISDIR(status.st_mode)) fail("it is a folder");
    if (S_ISREG(status.st_mode) && status.st_size == 0) fail("the file is empty");
    try {
        decoder_ = openDecoder(path);
    } catch (const Undecodable& error) {
        fail(error.what());
    }
}

int SoundReader::sampleRate() const noexcept { return decoder_->sampleRate; }
int SoundReader::channels() const noexcept { return decoder_->channels; }
std::int64_t SoundReader::frames() const noexcept { return decoder_->frames; }
bool SoundReader::isWhole() const noexcept { return decoder_->isWhole; }

std::int64_t SoundReader::read(float* samples, std::int64_t count) {
    std::int64_t done = 0;
    try {
        while (done < count) {
            const std::int64_t got = decoder_->read(samples + done * channels(), count - done);
            if (got == 0) break;
            decoder_->position += got;
            done += got;
        }
    } catch (const Undecodable& error) {
        fail(error.what());
    }
    std::replace_if(
        samples, samples + done * channels(), [](float sample) { return !std::isfinite(sample); }, 0.0f);
    return done;
}

std::int64_t SoundReader::seek(std::int64_t frame) {
    constexpr std::int64_t kPiece = 1 << 12;
    decoder_->approach(frame);
    std::vector<float> piece(static_cast<std::size_t>(kPiece * channels()));
    while (read(piece.data(), std::min(kPiece, frame - decoder_->position)) > 0) continue;
    return decoder_->position;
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

void protectInput(const std::string& input, const std::string& output, double seconds, int channels) {
    constexpr double kRounding = 1e-3;  // seconds
    std::error_code error;
    if (!std::filesystem::is_regular_file(input, error) || !std::filesystem::equivalent(input, output, error))
        return;
    SoundReader reader(input);
    const double held = static_cast<double>(reader.seek(INT64_MAX)) / reader.sampleRate();
    if (reader.isWhole() && seconds >= held - kRounding && channels >= reader.channels()) return;
    throw WriteError("cannot write '" + output + "': it is also read, and " +
                     (reader.isWhole() ? "holds more than" : "may hold more than") +
                     " what would replace it; choose another name");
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
        std::ostringstream text;
        text << path << " is clipped, since the sound peaks at " << peak << "; a .wav file would keep it";
        warn(text.str());
    }
}

}  // namespace wellenwerk::cli
