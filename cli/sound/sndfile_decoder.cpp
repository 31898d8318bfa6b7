#include <sndfile.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <mutex>

#include "container.hpp"
#include "decoder.hpp"
#include "wellenwerk/support/pd_names.hpp"

namespace wellenwerk::cli {
namespace {

using Handle = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

template <class Open>
Handle opened(const Open& open) {
    static std::mutex opening;  // libsndfile keeps one last error for all threads
    const std::lock_guard lock(opening);
    Handle handle(open(), sf_close);
    if (handle) return handle;
    constexpr int kNoMpeg = 7;  // its text says that the file does not exist
    throw Undecodable(sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT || sf_error(nullptr) == kNoMpeg
                          ? kUnknownFormat
                          : sf_strerror(nullptr));
}

/// Shows libsndfile a part as a file.
struct PartFile {
    FileBytes* file;
    const Part* part = nullptr;
    sf_count_t at = 0;

    Handle open(const Part& shown, SF_INFO& info) {
        part = &shown;
        at = 0;
        static SF_VIRTUAL_IO io{[](void* self) -> sf_count_t { return of(self).part->size(); }, seek, read,
                                nullptr, [](void* self) { return of(self).at; }};
        return opened([&] { return sf_open_virtual(&io, SFM_READ, &info, this); });
    }

    static PartFile& of(void* self) { return *static_cast<PartFile*>(self); }
    static sf_count_t seek(sf_count_t offset, int whence, void* self) {
        auto& [file, part, at] = of(self);
        const sf_count_t base = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? at : part->size();
        return offset < -base || offset > INT64_MAX / 2 - base ? -1 : at = base + offset;
    }
    static sf_count_t read(void* target, sf_count_t count, void* self) {
        auto& [file, part, at] = of(self);
        char* bytes = static_cast<char*>(target);
        const auto head = static_cast<sf_count_t>(part->head.size());
        count = std::min<sf_count_t>(count, part->size() - at);
        sf_count_t got = at < head ? static_cast<sf_count_t>(part->head.copy(bytes, count, at)) : 0;
        got += file->copy(part->from + at + got - head, count - got, bytes + got);
        at += got;
        return got;
    }
};

bool isMpeg(const SF_INFO& info) {
    const int coding = info.format & SF_FORMAT_SUBMASK;
    return coding >= 0x80 && coding <= 0x82;  // older versions of libsndfile lack the names
}

class FileDecoder final : public Decoder {
public:
    explicit FileDecoder(const std::string& path) : Decoder(path), file_(path), container_(inspect(file_)) {
        holdsMpeg = container_.isMpeg ||
                    (lowerCase(std::filesystem::path(path).extension().string()) == ".mp3" && !hasHeader());
        if (holdsMpeg) return;
        const SF_INFO first = open(0);
        holdsMpeg = isMpeg(first);
        sampleRate = first.samplerate;
        channels = first.channels;
        frames = container_.statedFrames > 0 ? container_.statedFrames : first.frames;
        if (container_.parts.size() > 1) chain();
        if (!container_.loss.empty()) lose(container_.loss);
        const auto stated =
            std::llround(std::min(static_cast<double>(frames) * container_.statedShare, 1e18));
        if (container_.statedShare > 1) {
            loseEnd(frames, stated);
        } else if (container_.statedShare < 1 && isWhole) {
            warn("'" + path + "' states " + seconds(stated) + ", but holds " + seconds(frames) +
                 ", and is read whole");
        }
    }

    std::int64_t read(float* samples, std::int64_t count) override {
        for (;; open(link_ + 1)) {
            const std::int64_t got = sf_readf_float(handle_.get(), samples, count);
            hasFailed_ = hasFailed_ || sf_error(handle_.get()) != SF_ERR_NO_ERROR;
            if (got > 0) return got;
            if (link_ + 1 == starts_.size()) break;
        }
        // FLAC's decoder stops at whatever follows its last frame: a tag, or another file.
        const bool isAsStated = position > 0 && position == container_.statedFrames;
        if (isAsStated && shown_.at + kLargestTag < shown_.part->size())
            lose("goes on after the " + seconds(position) + " that it states, and the rest is left out");
        if (hasFailed_ && !isAsStated)
            lose("is damaged or cut short, and only " + seconds(position) + " of it could be read");
        if (position < frames && frames < INT64_MAX) loseEnd(position, frames);
        return 0;
    }

    void approach(std::int64_t frame) override {
        if (frames < INT64_MAX) frame = std::min(frame, frames - 1);
        if (frame <= position || frame == INT64_MAX) return;
        const std::size_t link =
            std::upper_bound(starts_.begin(), starts_.end(), frame) - starts_.begin() - 1;
        if (link != link_) open(link);
        position = frame;
        if (sf_seek(handle_.get(), frame - starts_[link], SEEK_SET) >= 0) return;
        open(link);
        position = starts_[link];
    }

    bool holdsMpeg = false;

private:
    static constexpr int kLargestTag = 4096;

    SF_INFO open(std::size_t link) {
        SF_INFO info{};
        handle_.reset();
        link_ = link;
        const Part& part = container_.parts[link];
        // Only by its name does libsndfile know a file that has no header.
        handle_ = part.head.empty() && part.size() == file_.size()
                      ? opened([&] { return sf_open(path_.c_str(), SFM_READ, &info); })
                      : shown_.open(part, info);
        return info;
    }

    /// Given the name, libsndfile would search the file for MP3, and print what it skips.
    bool hasHeader() {
        SF_INFO info{};
        try {
            shown_.open(container_.parts.front(), info);
            return true;
        } catch (const Undecodable& error) {
            return error.what() != std::string(kUnknownFormat);
        }
    }

    void chain() {
        for (std::size_t link = 1; link < container_.parts.size() && frames < INT64_MAX; ++link) {
            try {
                const SF_INFO info = open(link);
                if (info.samplerate != sampleRate || info.channels != channels)
                    throw Undecodable("its sample rate or its number of channels changes there");
                starts_.push_back(frames);
                frames += std::clamp<std::int64_t>(info.frames, 0, INT64_MAX - frames);
            } catch (const Undecodable& error) {
                lose("is read only up to " + seconds(frames) + ": " + error.what());
                break;
            }
        }
        if (starts_.size() < container_.parts.size()) lose("has further streams, which are left out");
        open(0);
    }

    FileBytes file_;
    Container container_;
    PartFile shown_{&file_};
    Handle handle_{nullptr, sf_close};
    std::vector<std::int64_t> starts_{0};
    std::size_t link_ = 0;
    bool hasFailed_ = false;
};

/// A pipe cannot be inspected first. Its header is believed, and what is left over gets a warning.
class PipeDecoder final : public Decoder {
public:
    explicit PipeDecoder(const std::string& path)
        : Decoder(path), pipe_(std::fopen(path.c_str(), "rb"), close) {
        if (!pipe_) throw Undecodable(std::generic_category().message(errno));
        SF_INFO info{};
        handle_ = opened([&] { return sf_open_fd(fileno(pipe_.get()), SFM_READ, &info, SF_FALSE); });
        sampleRate = info.samplerate;
        channels = info.channels;
        frames = info.frames;
    }

    std::int64_t read(float* samples, std::int64_t count) override {
        const std::int64_t got = sf_readf_float(handle_.get(), samples, count);
        if (got < count && sf_error(handle_.get()) != SF_ERR_NO_ERROR)
            throw Undecodable(sf_strerror(handle_.get()));
        if (got > 0) return got;
        std::string rest(1 << 14, '\0');  // more than tags usually take
        if (std::fread(rest.data(), rest.size(), 1, pipe_.get()) == 1)
            lose("goes on after the " + seconds(position) +
                 " that it states; to read it all, save it as a file");
        return 0;
    }

private:
    static void close(std::FILE* file) { std::fclose(file); }

    std::unique_ptr<std::FILE, void (*)(std::FILE*)> pipe_;
    Handle handle_{nullptr, sf_close};
};

}  // namespace

std::unique_ptr<Decoder> openWithSndfile(const std::string& path) {
    if (!std::filesystem::is_regular_file(path)) return std::make_unique<PipeDecoder>(path);
    auto decoder = std::make_unique<FileDecoder>(path);
    return decoder->holdsMpeg ? nullptr : std::move(decoder);
}

}  // namespace wellenwerk::cli
