// A take as a WAV file. docs/waveset-files.md states the format. For jobs off the audio thread.
#pragma once

#include <climits>
#include <filesystem>
#include <map>
#include <mutex>

#include "wellenwerk/support/files.hpp"
#include "wellenwerk/wavesets/filling.hpp"

namespace wellenwerk::wavesets {
namespace saved {

using Words = std::vector<std::uint32_t>;

constexpr std::uint32_t tag(std::string_view name) noexcept {
    return static_cast<std::uint32_t>(name[0] | name[1] << 8 | name[2] << 16 | name[3] << 24);
}

inline constexpr std::uint32_t kChunk = tag("wvst");
inline constexpr std::uint32_t kVersion = 1;

struct Preamble {
    std::uint32_t version;
    SettingValues settings;
    std::uint32_t checksum;
    std::uint32_t count;
};
static_assert(sizeof(Preamble) == 36 && sizeof(Cut) == 24 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

inline std::uint32_t checksum(const std::vector<float>& samples) noexcept {
    std::uint32_t sum = 0;
    for (const float sample : samples) {
        std::uint32_t bits = 0;
        std::memcpy(&bits, &sample, sizeof bits);
        sum = sum * 31 + (bits ^ bits >> 16);
    }
    return sum;
}

/// Moves to the contents of our chunk, and returns their size; 0 if the file has none.
inline std::uint32_t findChunk(std::FILE* file) noexcept {
    std::array<std::uint32_t, 3> head{};
    if (std::fread(head.data(), 4, 3, file) != 3 || head[0] != tag("RIFF") || head[2] != tag("WAVE"))
        return 0;
    while (std::fread(head.data(), 4, 2, file) == 2) {
        if (head[0] == kChunk) return head[1];
        const std::int64_t padded = std::int64_t{head[1]} + head[1] % 2;
        if (padded > LONG_MAX || std::fseek(file, static_cast<long>(padded), SEEK_CUR) != 0) break;
    }
    return 0;
}

inline bool describes(const std::vector<Cut>& cuts, const Take& take) noexcept {
    std::int64_t frames = 2 * Take::kEdge;
    for (const Cut& cut : cuts) {
        for (const float measure : {cut.cycles, cut.peaks, cut.slopeEnergy}) {
            if (!std::isfinite(measure) || measure < 0) return false;
        }
        if (cut.frames < 2) return false;
        frames += cut.frames;
    }
    return frames == take.frames();
}

/// The ordinary sound files that this host has filled stores from. A store keeps only whole wavesets, so
/// saving it over its source could lose sound.
class Sources {
public:
    static void add(const std::string& path, const Take& take) {
        const std::lock_guard lock(mutex_);
        sizes_[identity(path)] = {take.frames(), take.channels};
    }
    static bool holdsMore(const std::string& path, const Take& take) {
        const std::lock_guard lock(mutex_);
        const auto known = sizes_.find(identity(path));
        return known != sizes_.end() &&
               (known->second.first > take.frames() || known->second.second > take.channels);
    }

private:
    using Identity = std::pair<std::string, std::filesystem::file_time_type>;

    static Identity identity(const std::string& path) {
        std::error_code ignored;
        return {std::filesystem::canonical(path, ignored).string(),
                std::filesystem::last_write_time(path, ignored)};
    }

    static inline std::mutex mutex_;
    // Frames and channels. It is never destroyed, since a job may still run while the host exits.
    static inline auto& sizes_ = *new std::map<Identity, std::pair<std::int64_t, int>>;
};

}  // namespace saved

inline void save(const Take& take, const std::string& path) {
    using namespace saved;
    if (take.cuts.empty()) throw std::runtime_error("the store is empty, so '" + path + "' was not written");
    if (std::error_code error; std::filesystem::exists(path, error) && Sources::holdsMore(path, take)) {
        throw std::runtime_error(
            "cannot write '" + path +
            "': it was read as a sound, and holds more than the store; choose another name");
    }
    const auto word = [](auto value) { return static_cast<std::uint32_t>(value); };
    const Preamble preamble{saved::kVersion, valuesOf(take.settings), checksum(take.samples),
                            word(take.cuts.size())};
    const std::uint32_t audio = word(take.samples.size() * sizeof(float));
    const std::uint32_t cuts = word(take.cuts.size() * sizeof(Cut));
    const std::uint32_t rate = word(std::lround(take.sampleRate));
    const std::uint32_t channels = word(take.channels);
    const Words riff{tag("RIFF"), word(58 + sizeof preamble + audio + cuts), tag("WAVE")};
    const Words format{
        tag("fmt "), 18, 3 | channels << 16, rate, rate * channels * 4, channels * 4 | 32 << 16};
    const std::uint16_t extension = 0;
    const Words data{tag("fact"), 4, word(take.frames()), tag("data"), audio};
    const Words ours{kChunk, word(sizeof preamble + cuts)};
    replaceFile(path, {bytesOf(riff), bytesOf(format), bytesOf(&extension, 1), bytesOf(data),
                       bytesOf(take.samples), bytesOf(ours), bytesOf(&preamble, 1), bytesOf(take.cuts)});
}

/// `take` holds the sound of the file at `path`. If that is a saved store, this adds its settings and,
/// unless the sound has been edited since, its cuts.
inline void recall(Take& take, const std::string& path) {
    using namespace saved;
    const File file = openFile(path, "rb");
    const std::uint32_t size = file ? findChunk(file.get()) : 0;
    if (size == 0) Sources::add(path, take);
    Preamble preamble{};
    if (size < sizeof preamble || std::fread(&preamble, sizeof preamble, 1, file.get()) != 1) return;
    if (preamble.version > saved::kVersion) {
        throw std::runtime_error("'" + path + "' was saved by a newer Wellenwerk (format " +
                                 std::to_string(preamble.version) + ")");
    }
    take.settings = settingsFrom(preamble.settings);
    if (preamble.count > kMaxWavesets || preamble.count > (size - sizeof preamble) / sizeof(Cut)) return;
    std::vector<Cut> cuts(preamble.count);
    if (cuts.empty() || std::fread(cuts.data(), sizeof(Cut), cuts.size(), file.get()) != cuts.size()) return;
    if (preamble.checksum == checksum(take.samples) && describes(cuts, take)) take.cuts = std::move(cuts);
}

}  // namespace wellenwerk::wavesets
