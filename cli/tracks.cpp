#include "tracks.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <stdexcept>

#include "sound/endings.hpp"
#include "warning.hpp"

namespace wellenwerk::cli {
namespace {

namespace fs = std::filesystem;

/// Lower case, with each number padded to one width, so that plain comparison gives the natural order.
std::string sortKey(const std::string& name) {
    constexpr std::size_t kWidth = 32;
    std::string key;
    for (std::size_t at = 0; at < name.size();) {
        const std::size_t digits = std::min(name.find_first_not_of("0123456789", at), name.size()) - at;
        if (digits == 0) {
            key += static_cast<char>(std::tolower(static_cast<unsigned char>(name[at++])));
        } else {
            key.append(kWidth - std::min(digits, kWidth), '0').append(name, at, digits);
            at += digits;
        }
    }
    return key;
}

}  // namespace

std::vector<fs::path> tracksOf(const std::string& path) {
    std::error_code error;
    if (!fs::is_directory(path, error)) return {path};
    std::vector<std::pair<std::string, fs::path>> found;
    for (const fs::directory_entry& entry : fs::directory_iterator(path, error)) {
        if (entry.path().filename().string().front() != '.' && namedAs(entry.path()) >= Named::Media)
            found.emplace_back(sortKey(entry.path().stem().string()), entry.path());
    }
    if (found.empty()) {
        throw std::runtime_error("cannot read '" + path +
                                 "': " + (error ? error.message() : "the folder holds no sound files"));
    }
    std::sort(found.begin(), found.end());
    std::vector<fs::path> files;
    files.reserve(found.size());
    const auto isOurs = [](const auto& entry) { return namedAs(entry.second) == Named::Sound; };
    const bool hasOurs = std::any_of(found.begin(), found.end(), isOurs);
    for (const auto& entry : found) {
        if (hasOurs && !isOurs(entry)) {
            warn("'" + entry.second.string() + "' is not taken as a track; to use it, convert it to WAV");
        } else {
            files.push_back(entry.second);
        }
    }
    return files;
}

TrackReader::TrackReader(const std::string& path) : names_(tracksOf(path)) {
    for (const fs::path& name : names_) {
        const SoundReader& file = files_.emplace_back(name.string());
        if (file.sampleRate() != sampleRate()) {
            throw std::runtime_error("cannot read '" + path + "': its tracks need one sample rate, but '" +
                                     names_.front().filename().string() + "' has " +
                                     std::to_string(sampleRate()) + " Hz and '" + name.filename().string() +
                                     "' has " + std::to_string(file.sampleRate()) + " Hz");
        }
        channels_ += file.channels();
        frames_ = std::max(frames_, file.frames());
    }
}

std::int64_t TrackReader::read(float* samples, std::int64_t count) {
    if (files_.size() == 1) return files_.front().read(samples, count);
    std::fill_n(samples, count * channels_, 0.0f);
    std::int64_t longest = 0;
    for (SoundReader& file : files_) {
        const int width = file.channels();
        piece_.resize(static_cast<std::size_t>(count * width));
        const std::int64_t got = file.read(piece_.data(), count);
        for (std::int64_t frame = 0; frame < got; ++frame) {
            std::copy_n(piece_.begin() + frame * width, width, samples + frame * channels_);
        }
        samples += width;
        longest = std::max(longest, got);
    }
    return longest;
}

}  // namespace wellenwerk::cli
