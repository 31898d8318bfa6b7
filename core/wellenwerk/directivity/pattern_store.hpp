// A pattern as the audio thread reads it: words in a Buffer or in a [directivity_pattern].
#pragma once
// IWYU pragma: private

#include "wellenwerk/directivity/pattern.hpp"

namespace wellenwerk::directivity {

/// What the filter is set to for one direction.
struct alignas(32) FilterSetting {
    /// With peaks: the centres in octaves above 1 Hz, then the widths, then the gains. With a bank: its
    /// gains.
    std::array<float, kBankSize> values{};
    float gain = 1;  ///< A factor. It is negative in a rear lobe.
};

/// A header, then the rows, then the faces of a SphereNet. The words are untrusted.
class PatternStore {
public:
    enum class Kind {
        None,
        FirstOrder,  ///< One row: the share of the figure of eight.
        Peaking,     ///< Rows: azimuth, elevation, and a FilterSetting's values.
        Axial,       ///< Rows at even angles from front to back: the level in dB, and the bank's gains.
        Net,         ///< The same rows, followed by x, y and z.
    };
    enum Word { Magic, KindWord, Stamp, Radius, Rate, Rows, Faces, kHeader };
    static constexpr float kMagic = 7740211;
    static constexpr int kPeakValues = 3 * kPeaks;
    static constexpr int kFaceWords = 6;

    static constexpr int rowWords(Kind kind) noexcept {
        return kind == Kind::FirstOrder ? 1
               : kind == Kind::Peaking  ? 2 + kPeakValues
                                        : 1 + kBankSize + (kind == Kind::Net ? 3 : 0);
    }
    /// Also for NaN.
    static float bounded(float value, float least, float most) noexcept {
        value = value > least ? value : least;
        return value < most ? value : most;
    }
    static int index(float value, int count) noexcept {
        return static_cast<int>(bounded(value, 0, static_cast<float>(count - 1)));
    }

    PatternStore(const float* words, std::int64_t size) noexcept : words_(words) {
        if (!words || size < kHeader || words[Magic] != kMagic) return;
        const auto kind = static_cast<Kind>(index(words[KindWord], static_cast<int>(Kind::Net) + 1));
        rows_ = index(words[Rows], 1 << 20);
        faces_ = index(words[Faces], 1 << 20);
        if (rows_ == 0 || (kind == Kind::Net && faces_ == 0) ||
            (kind == Kind::Peaking && rows_ > kMaxMicrophones))
            return;
        if (size >= kHeader + rows_ * rowWords(kind) + faces_ * kFaceWords) kind_ = kind;
    }
    explicit PatternStore(const Storage& storage) noexcept : PatternStore(storage.words(), storage.frames) {}
    explicit PatternStore(const std::vector<float>& words) noexcept
        : PatternStore(words.data(), static_cast<std::int64_t>(words.size())) {}

    /// The other members need a valid store.
    bool isValid() const noexcept { return kind_ != Kind::None; }
    Kind kind() const noexcept { return kind_; }
    bool hasBank() const noexcept { return kind_ == Kind::Axial || kind_ == Kind::Net; }
    /// It differs between patterns.
    int stamp() const noexcept { return index(words_[Stamp], 1 << 24) * 8 + static_cast<int>(kind_); }
    float radius() const noexcept { return bounded(words_[Radius], 0.001f, 1000); }
    /// The one that the bank's gains were fitted for.
    float sampleRate() const noexcept { return bounded(words_[Rate], 1000, 1e7f); }
    int rows() const noexcept { return rows_; }
    int faces() const noexcept { return faces_; }
    const float* row(int i) const noexcept { return words_ + kHeader + std::ptrdiff_t{i} * rowWords(kind_); }
    const float* face(int i) const noexcept { return row(rows_) + std::ptrdiff_t{i} * kFaceWords; }

    static constexpr std::array<float, 2 + kPeakValues> peakRow(Bearing bearing,
                                                                const Peaks& peaks) noexcept {
        std::array<float, 2 + kPeakValues> row{bearing.azimuth, bearing.elevation};
        for (int i = 0; i < kPeaks; ++i) {
            row[2 + i] = peaks[i].centre;
            row[2 + kPeaks + i] = peaks[i].width;
            row[2 + 2 * kPeaks + i] = peaks[i].gain;
        }
        return row;
    }

private:
    const float* words_;
    Kind kind_ = Kind::None;
    int rows_ = 0;
    int faces_ = 0;
};

inline constexpr auto kSaxophoneWords = [] {
    constexpr std::size_t kRows = kSaxophone.size();
    std::array<float, PatternStore::kHeader + kRows * PatternStore::rowWords(PatternStore::Kind::Peaking)>
        words{PatternStore::kMagic,
              static_cast<int>(PatternStore::Kind::Peaking),
              0,
              kDefaultRadius,
              48000,
              kRows,
              0};
    std::size_t next = PatternStore::kHeader;
    for (std::size_t i = 0; i < kRows; ++i) {
        const Bearing bearing{kIcosahedron[i].azimuth, kIcosahedron[i].elevation};
        for (const float word : PatternStore::peakRow(bearing, kSaxophone[i])) words[next++] = word;
    }
    return words;
}();

inline PatternStore saxophoneStore() noexcept { return {kSaxophoneWords.data(), kSaxophoneWords.size()}; }

}  // namespace wellenwerk::directivity
