// A take's two files, which are whole at every moment. They are for a job's thread, and failures throw.
#pragma once

#include <cmath>
#include <cstdint>
#include <utility>

#include "wellenwerk/support/files.hpp"

namespace wellenwerk::pd {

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

}  // namespace wellenwerk::pd
