// Finds a recording's onsets and tempo. It allocates and may throw, so it is not for the audio thread.
#pragma once

#include <map>

#include "wellenwerk/dsp/stft.hpp"
#include "wellenwerk/support/cache.hpp"
#include "wellenwerk/support/denormals.hpp"
#include "wellenwerk/support/version.hpp"
#include "wellenwerk/turntable/onsets/envelope.hpp"
#include "wellenwerk/turntable/onsets/novelty.hpp"
#include "wellenwerk/turntable/onsets/peaks.hpp"
#include "wellenwerk/turntable/onsets/survey.hpp"
#include "wellenwerk/turntable/onsets/tempo.hpp"

namespace wellenwerk::turntable::onsets {

using Progress = std::function<void(double)>;

/// The second pass over a recording, and the decisions that follow from it.
class Analysis {
public:
    Analysis(const Recording& recording, const Survey& survey, Method method, const Progress& progress)
        : method_(method),
          hopSeconds_(hopFor(recording.sampleRate) / recording.sampleRate),
          envelope_(recording.sampleRate) {
        const FlushDenormals flush;
        dsp::Stft stft(static_cast<int>(std::lround(recording.sampleRate * kWindowSeconds)),
                       hopFor(recording.sampleRate));
        BandFlux bands(stft.bins(), recording.sampleRate / stft.size());
        BinNovelty bins(method, stft.bins(), recording.sampleRate / stft.size());
        const std::vector<float> levels = survey.levels();
        std::vector<float> firmFlux, partials;
        const auto onFrame = [&](const dsp::Complex* spectrum) {
            const float level = std::max(kQuietest, levels[std::min(flux_.size(), levels.size() - 1)]);
            const BandFlux::Rise rise = bands.next(spectrum, level);
            flux_.push_back(rise.novelty);
            firmFlux.push_back(rise.firmNovelty);
            partials.push_back(rise.partials);
            accents_.push_back(rise.accent);
            if (method != Method::Bands) classic_.push_back(bins.next(spectrum));
        };
        std::vector<float> mono;
        recording.play([&](const float* samples, int count) {
            survey.mix(samples, count, mono);
            envelope_.push(mono);
            stft.push(mono.data(), mono.size(), onFrame);
            if (progress) progress(static_cast<double>(flux_.size()) / static_cast<double>(levels.size()));
        });
        wholeFrames_ = static_cast<int>(flux_.size());
        envelope_.finish();
        stft.finish(onFrame);
        for (int frame = 0; frame < static_cast<int>(flux_.size()); ++frame) {
            const float height = Neighbours(partials, frame, 50).mean();
            pitched_.push_back(
                std::clamp((height - kDrumPartials) / (kNotePartials - kDrumPartials), 0.0f, 1.0f));
            flux_[frame] += pitched_[frame] * (firmFlux[frame] - flux_[frame]);
        }
        const std::vector<float> ceiling = ceilingOf(classic_);
        for (std::size_t i = 0; i < classic_.size(); ++i) classic_[i] /= ceiling[i] + 1e-30f;
    }

    std::vector<double> times(const Settings& settings) const {
        const bool isClassic = method_ != Method::Bands;
        const float margin = (isClassic ? kClassicMargin : kMargin) * static_cast<float>(settings.threshold);
        std::vector<double> found;
        for (const Hit& hit : hitsOf(isClassic ? classic_ : flux_, margin, settings.minGap)) {
            found.push_back(hit.time);
        }
        return found;
    }

    /// What the tempo is found from, whatever the settings.
    std::vector<Hit> accents() const { return hitsOf(flux_, kMargin, Settings().minGap); }

private:
    static constexpr float kQuietest = 1e-4f;  // below it, nothing is turned up further
    static constexpr float kMargin = 0.047f;
    static constexpr float kDrumPartials = 0.07f, kNotePartials = 0.11f;
    static constexpr float kClassicMargin = 0.05f;

    /// The peaks' frames, each with whether it is doubtful. The last frames reach past the end, and splash if
    /// the recording is cut off while it sounds. So they hide no earlier peak, and one that shows only with
    /// them and the silence after them is doubtful.
    std::map<int, bool> peaksOf(std::vector<float> curve, float margin) const {
        constexpr int kNear = 10;
        std::map<int, bool> peaks;
        for (const int frame : pickPeaks({curve.begin(), curve.begin() + wholeFrames_}, pitched_, margin))
            peaks.emplace(frame, false);
        std::vector<float> pitched = pitched_;
        pitched.resize(curve.size() + kNear);
        curve.resize(pitched.size());
        for (const int frame : pickPeaks(curve, pitched, margin)) {
            if (frame >= wholeFrames_ - kNear) peaks.emplace(frame, true);
        }
        return peaks;
    }

    /// When the sound that a peak stands for begins; nothing if the peak is only the end of one.
    std::optional<double> startOf(int frame, bool isDoubtful, const std::vector<Hit>& earlier) const {
        constexpr double kLeeway = 0.005;
        const double time = frame * hopSeconds_;
        // A click has one peak for both of its edges, and that may be at the second.
        std::optional<double> click = envelope_.clickNear(time);
        if (click && !earlier.empty() && earlier.back().time > *click - kLeeway) click.reset();
        if (!isDoubtful && envelope_.isEnding(time)) return click;
        const double attack = envelope_.attackNear(time);
        const double start = click && *click < attack - kLeeway ? *click : attack;
        if (isDoubtful && !envelope_.isSudden(click.value_or(start))) return {};
        return start;
    }

    std::vector<Hit> hitsOf(const std::vector<float>& curve, float margin, double minGap) const {
        std::vector<Hit> hits;
        for (const auto& [frame, isDoubtful] : peaksOf(curve, margin)) {
            // The classic functions know no level, and would find onsets in rounding errors.
            if (Neighbours(flux_, frame, 3).most() < kMargin / 20) continue;
            // The phase is upset twice: as an attack enters the window, and as it leaves.
            if (method_ == Method::Phase && &curve == &classic_ && !hits.empty() &&
                frame * hopSeconds_ < hits.back().time + kWindowSeconds)
                continue;
            const std::optional<double> time = startOf(frame, isDoubtful, hits);
            if (!time || (!hits.empty() && *time - hits.back().time < minGap)) continue;
            hits.push_back({*time, std::sqrt(Neighbours(accents_, frame, 2).most())});
        }
        return hits;
    }

    Method method_;
    double hopSeconds_;
    Envelope envelope_;
    int wholeFrames_ = 0;  // whose windows end within the recording
    std::vector<float> flux_, accents_, classic_;
    std::vector<float> pitched_;  // for the second around each frame: 0 for drums and noise, 1 for notes
};

/// Plays the recording twice, or once if the cache knows it. `progress` hears numbers from 0 to 1.
inline Findings findOnsets(const Recording& recording, const Settings& settings, bool usesCache = false,
                           const Progress& progress = {}) {
    constexpr int kRevision = 3;  // raise it with every change to the results
    if (!(recording.sampleRate >= 1000 && recording.sampleRate <= 768000)) {
        throw std::runtime_error("onsets need a sample rate from 1000 to 768000 Hz");
    }
    const Survey survey(recording);
    std::ostringstream key;
    key << std::hexfloat << kVersion << ' ' << kRevision << ' ' << survey.digest() << ' '
        << recording.sampleRate << ' ' << recording.channels << ' ' << static_cast<int>(settings.method)
        << ' ' << settings.threshold << ' ' << settings.minGap;
    const Cache cache("onsets", std::uintmax_t{32} << 20);
    if (const auto known = usesCache ? cache.find(key.str()) : std::nullopt)
        return Findings::fromReport(*known);

    const Analysis analysis(recording, survey, settings.method, progress);
    Findings findings;
    findings.duration = static_cast<double>(survey.frames()) / recording.sampleRate;
    findings.times = analysis.times(settings);
    findTempo(analysis.accents(), findings);
    const std::string report = findings.report();
    if (usesCache) cache.keep(key.str(), report);
    return Findings::fromReport(report);  // rounded as the cache would give it
}

}  // namespace wellenwerk::turntable::onsets
