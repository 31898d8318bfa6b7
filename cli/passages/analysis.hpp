// A sound file's features for the passage search, from the cache if its bytes are known there.
#pragma once

#include "../sound_file.hpp"
#include "wellenwerk/passages/feature_cache.hpp"

namespace wellenwerk::cli {

struct Analysis {
    passages::Features features;
    int sampleRate = 0, channels = 0;
};

/// Empty for what cannot be read twice, such as a pipe.
inline std::string digestOf(const std::string& path) {
    const File file = std::filesystem::is_regular_file(path) ? openFile(path, "rb") : File(nullptr, nullptr);
    if (!file) return "";
    Hash hash;
    hash.add("reading 2");  // changes whenever the same bytes give other samples
    std::vector<char> piece(1 << 18);
    while (const std::size_t count = std::fread(piece.data(), 1, piece.size(), file.get()))
        hash.add({piece.data(), count});
    return std::ferror(file.get()) ? "" : hash.digest();
}

/// Hears the mean of the channels, or only the first where they cancel each other.
template <class OnProgress>
passages::Features extractFeatures(SoundReader& reader, const OnProgress& onProgress) {
    constexpr std::int64_t kPiece = 1 << 14;
    const int channels = reader.channels();
    passages::FeatureExtractor extractor(reader.sampleRate());
    std::vector<float> piece(static_cast<std::size_t>(kPiece * channels)), mix(kPiece);
    double done = 0, mixPower = 0, firstPower = 0;
    while (const std::int64_t frames = reader.read(piece.data(), kPiece)) {
        if (channels > 1) {
            for (std::int64_t i = 0; i < frames; ++i) {
                const float* frame = &piece[i * channels];
                mix[i] = std::accumulate(frame, frame + channels, 0.0f);
            }
            for (std::int64_t i = 0; i < frames; i += 7) {
                mixPower += mix[i] * mix[i];
                firstPower += piece[i * channels] * piece[i * channels];
            }
            const bool cancels = mixPower < firstPower / 30;
            for (std::int64_t i = 0; i < frames; ++i)
                mix[i] = cancels ? piece[i * channels] : mix[i] / static_cast<float>(channels);
        }
        extractor.push(channels > 1 ? mix.data() : piece.data(), static_cast<std::size_t>(frames));
        done += static_cast<double>(frames);
        onProgress(done / std::max(done, static_cast<double>(reader.frames())));
    }
    if (done == 0) throw std::invalid_argument("it holds no sound");
    return extractor.finish();
}

template <class OnProgress>
Analysis analyse(const std::string& path, bool usesCache, const OnProgress& onProgress) {
    SoundReader reader(path);
    std::error_code ignored;
    const auto changed = std::filesystem::last_write_time(path, ignored);
    const std::string digest = usesCache ? digestOf(path) : "";
    const passages::FeatureCache cache;
    std::optional<passages::Features> features = digest.empty() ? std::nullopt : cache.find(digest);
    if (!features) {
        try {
            features = extractFeatures(reader, onProgress);
        } catch (const std::bad_alloc&) {
            throw std::runtime_error("cannot read '" + path + "': out of memory");
        } catch (const std::exception& error) {
            if (std::string_view(error.what()).find("'" + path + "'") != std::string_view::npos) throw;
            throw std::runtime_error("cannot read '" + path + "': " + error.what());
        }
        // A recording may grow while it is read. One that gave a warning must give it again.
        if (!digest.empty() && reader.isWhole() && changed == std::filesystem::last_write_time(path, ignored))
            cache.keep(digest, *features);
    }
    return {std::move(*features), reader.sampleRate(), reader.channels()};
}

}  // namespace wellenwerk::cli
