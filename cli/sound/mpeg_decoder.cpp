#include <mpg123.h>

#include <algorithm>
#include <cstdio>

#include "container.hpp"
#include "decoder.hpp"

namespace wellenwerk::cli {
namespace {

/// Decodes every frame, whatever a length tag says.
class MpegDecoder final : public Decoder {
public:
    explicit MpegDecoder(const std::string& path) : Decoder(path) {
        [[maybe_unused]] static const int kReady = mpg123_init();
        requireEarlyFrame();
        open();
        const std::int64_t stated = mpg123_length(handle_.get());
        if (mpg123_scan(handle_.get()) == MPG123_OK)
            frames = std::max<std::int64_t>(mpg123_length(handle_.get()), 0);
        if (frames < stated - kLongestFrame) loseEnd(frames, stated);
        seekable_ = stated > 0 ? std::min(stated, frames) : frames;
        open();  // the scan of a file that is cut short forgets the encoder's delay
    }

    std::int64_t read(float* samples, std::int64_t count) override {
        const std::size_t frameSize = channels * sizeof(float);
        std::size_t size = 0;
        int status = MPG123_NEW_FORMAT;
        while (status == MPG123_NEW_FORMAT && size == 0)
            status = mpg123_read(handle_.get(), reinterpret_cast<unsigned char*>(samples), count * frameSize,
                                 &size);
        mpg123_frameinfo info{};
        if (size > 0 && mpg123_info(handle_.get(), &info) == MPG123_OK && info.rate != sampleRate)
            warn("'" + path_ + "' changes its sample rate, and is converted roughly to its first");
        if (size == 0 && position < frames - 4 * kLongestFrame && status != MPG123_DONE)
            lose("is damaged near " + seconds(position) + ", and the rest is left out");
        return static_cast<std::int64_t>(size / frameSize);
    }

    void approach(std::int64_t frame) override {
        // The frames before the target refill the decoder's memory.
        frame = std::min(frame, seekable_) - 16 * kLongestFrame;
        if (frame <= position) return;
        position = frame;
        if (mpg123_seek(handle_.get(), static_cast<off_t>(frame), SEEK_SET) == frame) return;
        open();
        position = 0;
    }

private:
    static constexpr std::int64_t kLongestFrame = 1152;

    /// A search without a limit would find a frame in any file that is long enough.
    void requireEarlyFrame() {
        FileBytes file(path_);
        if (inspect(file).isMpeg || file.at(0, 4) == "RIFF") return;
        handle_.reset(mpg123_new(nullptr, nullptr));
        if (!handle_) throw std::bad_alloc();
        mpg123_param(handle_.get(), MPG123_ADD_FLAGS, MPG123_QUIET, 0);
        if (mpg123_open(handle_.get(), path_.c_str()) != MPG123_OK ||
            mpg123_getformat(handle_.get(), nullptr, nullptr, nullptr) != MPG123_OK)
            throw Undecodable(kUnknownFormat);
    }

    /// The first call finds the format, and later ones hold the whole file to it.
    void open() {
        handle_.reset(mpg123_new(nullptr, nullptr));
        mpg123_handle* handle = handle_.get();
        if (!handle) throw std::bad_alloc();
        // Without the file's size, only a tag gives a length.
        mpg123_param(handle, MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_NO_PEEK_END | MPG123_FORCE_SEEKABLE, 0);
        mpg123_param(handle, MPG123_RESYNC_LIMIT, -1, 0);
        if (channels > 0) {
            mpg123_format_none(handle);
            mpg123_format(handle, sampleRate, channels, MPG123_ENC_FLOAT_32);
        }
        long rate = 0;
        int encoding = 0;
        if (mpg123_open(handle, path_.c_str()) != MPG123_OK ||
            mpg123_getformat(handle, &rate, &channels, &encoding) != MPG123_OK)
            throw Undecodable("it begins like MP3, but holds none");
        sampleRate = static_cast<int>(rate);
    }

    std::unique_ptr<mpg123_handle, void (*)(mpg123_handle*)> handle_{nullptr, mpg123_delete};
    std::int64_t seekable_ = 0;  // past the stated end, seeking and reading count differently
};

}  // namespace

std::unique_ptr<Decoder> openWithMpg123(const std::string& path) {
    return std::make_unique<MpegDecoder>(path);
}

}  // namespace wellenwerk::cli
