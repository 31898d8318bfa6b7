// The long-term spectra of a multichannel file, or of a folder with a file per microphone.
#pragma once

#include "../progress.hpp"
#include "../tracks.hpp"
#include "wellenwerk/directivity/mean_spectrum.hpp"

namespace wellenwerk::cli {

/// Streams the sound, so that its length does not matter. Progress runs from `from` to `to`.
inline std::vector<directivity::MeanSpectrum> measureSpectra(TrackReader& reader, double from, double to) {
    constexpr std::int64_t kPiece = 1 << 13;
    constexpr float kLargest = 1e12f;  // keeps a transform finite
    const int count = reader.channels();
    std::vector<directivity::MeanSpectrum> spectra;
    spectra.reserve(count);
    for (int i = 0; i < count; ++i) spectra.emplace_back(reader.sampleRate());
    std::vector<float> piece(kPiece * count), channel(kPiece);
    double done = 0;
    while (const std::int64_t frames = reader.read(piece.data(), kPiece)) {
        for (int i = 0; i < count; ++i) {
            for (std::int64_t frame = 0; frame < frames; ++frame)
                channel[frame] = std::clamp(piece[frame * count + i], -kLargest, kLargest);
            spectra[i].push(channel.data(), frames);
        }
        done += static_cast<double>(frames);
        reportProgress(from + (to - from) * done / std::max(done, static_cast<double>(reader.frames())));
    }
    for (auto& spectrum : spectra) spectrum.finish();
    return spectra;
}

}  // namespace wellenwerk::cli
