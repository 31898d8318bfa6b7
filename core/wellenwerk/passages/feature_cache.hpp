// Features, kept in the user's cache folder by the content of their recording.
#pragma once
// IWYU pragma: private

#include "wellenwerk/passages/features.hpp"
#include "wellenwerk/support/cache.hpp"

namespace wellenwerk::passages {

/// `content` is a digest of all that the samples depend on, such as the `Hash` of the file's bytes.
class FeatureCache {
public:
    std::optional<Features> find(const std::string& content) const {
        const std::optional<std::string> bytes = cache_.find(kVersion + content);
        return bytes ? decode(*bytes) : std::nullopt;
    }

    /// Returns whether they were kept.
    bool keep(const std::string& content, const Features& features) const {
        return cache_.keep(kVersion + content, encode(features));
    }

    static std::string encode(const Features& features) {
        const Header header{features.duration, features.frameRate, features.tuning};
        return std::string(bytesOf(&header, 1)).append(bytesOf(features.frames));
    }

    static std::optional<Features> decode(const std::string& bytes) {
        Header header{};
        if (bytes.size() < sizeof header) return std::nullopt;
        std::memcpy(header.data(), bytes.data(), sizeof header);
        Features features{header[0], header[1], header[2], {}};
        features.frames.resize((bytes.size() - sizeof header) / sizeof(Features::Frame));
        bytes.copy(reinterpret_cast<char*>(features.frames.data()),
                   features.frames.size() * sizeof(Features::Frame), sizeof header);
        const bool makesSense = features.frameRate >= 1 && std::abs(features.tuning) <= 100 &&
                                std::abs(features.duration * features.frameRate - features.size()) <= 2;
        return makesSense ? std::optional(std::move(features)) : std::nullopt;
    }

private:
    using Header = std::array<double, 3>;
    /// Changes whenever the features do.
    static constexpr const char* kVersion = "features 2 ";

    Cache cache_{"passages", std::uintmax_t{2} << 30};
};

}  // namespace wellenwerk::passages
