// Writes a take for a host that links no sound file library. The file is whole at every moment.
#include <sndfile.h>

#include <chrono>
#include <csignal>
#include <cstring>

#include "command.hpp"
#include "progress.hpp"
#include "wellenwerk/support/files.hpp"

namespace wellenwerk::cli {
namespace {

/// Floats in a new WAV file, which turns into RF64 at 4 GB. The header follows each piece.
class GrowingWave {
public:
    GrowingWave(std::string path, int sampleRate, int channels)
        : path_(std::move(path)), descriptor_(os::openDescriptor(path_, O_RDWR | O_CREAT | O_EXCL)) {
        if (descriptor_ < 0) fail(errno);
        SF_INFO info{0, sampleRate, channels, SF_FORMAT_RF64 | SF_FORMAT_FLOAT, 0, 0};
        errno = 0;
        file_.reset(sf_open_fd(descriptor_, SFM_WRITE, &info, SF_TRUE));
        if (file_) {
            sf_command(file_.get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
            sf_command(file_.get(), SFC_SET_UPDATE_HEADER_AUTO, nullptr, SF_TRUE);
            sf_command(file_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
        }
        if (file_ && sf_error(file_.get()) == 0) return;
        const int cause = errno;
        file_.reset();
        os::removeOpen(path_, -1);
        fail(cause);
    }

    /// Half a frame that a full disk has left is taken back.
    void append(const float* samples, sf_count_t count) {
        const sf_count_t written = sf_writef_float(file_.get(), samples, count);
        frames_ += written;
        if (written == count) return;
        const int cause = errno;
        sf_command(file_.get(), SFC_FILE_TRUNCATE, &frames_, sizeof frames_);
        fail(cause);
    }

    /// What is written survives the end of the process. After this, it survives a power cut too.
    void secure() {
        if (!os::sync(descriptor_)) fail(errno);
    }

private:
    [[noreturn]] void fail(int cause) const {
        throw WriteError("cannot write '" + path_ + "': " +
                         (cause != 0 ? std::generic_category().message(cause) : sf_strerror(file_.get())));
    }

    std::string path_;
    int descriptor_;
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_{nullptr, sf_close};
    sf_count_t frames_ = 0;
};

struct RecordRequest {
    std::string path;
    int sampleRate = 48000, channels = 2;
};

/// A signal for the whole terminal or service reaches the host too, which still has sound to send.
void outliveHost() {
    for (const int number : {SIGINT, SIGTERM}) std::signal(number, SIG_IGN);
#ifndef _WIN32
    for (const int number : {SIGHUP, SIGPIPE}) std::signal(number, SIG_IGN);
#endif
}

void record(const RecordRequest& request) {
    using Clock = std::chrono::steady_clock;
    outliveHost();
    GrowingWave wave(request.path, request.sampleRate, request.channels);
    reportProgress(0);  // the file is open
    const std::size_t frameSize = request.channels * sizeof(float);
    std::vector<float> piece(std::size_t{1 << 13} * request.channels);
    char* const bytes = reinterpret_cast<char*>(piece.data());
    Clock::time_point secured = Clock::now();
    for (std::size_t held = 0;;) {
        const auto count =
            ::read(0, bytes + held, static_cast<unsigned>(piece.size() * sizeof(float) - held));
        if (count < 0 && errno == EINTR) continue;
        if (count < 0) throw std::system_error(errno, std::generic_category(), "cannot read standard input");
        if (count == 0) return wave.secure();
        held += count;
        const std::size_t frames = held / frameSize;
        wave.append(piece.data(), static_cast<sf_count_t>(frames));
        held %= frameSize;
        std::memmove(bytes, bytes + frames * frameSize, held);
        if (Clock::now() - secured < std::chrono::seconds(1)) continue;
        wave.secure();
        secured = Clock::now();
    }
}

Action declareRecord(Options& options) {
    const auto request = std::make_shared<RecordRequest>();
    options.add("FILE", request->path, "a WAV file that does not exist yet").required();
    options.add("--rate", request->sampleRate, "the sample rate (Hz)").within(1, 1e8);
    options.add("--channels", request->channels, "how many channels there are").within(1, 1024);
    options.footer =
        "Reads interleaved 32-bit floats until the input ends. Ctrl-C and SIGTERM do not end it.";
    return [request] { record(*request); };
}

const Registration kRecord("record", "Write standard input's samples to a growing WAV file", declareRecord);

}  // namespace
}  // namespace wellenwerk::cli
