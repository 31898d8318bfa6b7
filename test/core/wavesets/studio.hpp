// A store with its analysis, and readers that run after it, block by block, as in a host.
#pragma once

#include <boost/test/unit_test.hpp>
#include <list>

#include "signals.hpp"
#include "wellenwerk/wavesets/processors.hpp"

namespace wellenwerk::test {

using Analysis = wavesets::WavesetAnalysis;
using GetFeature = wavesets::WavesetGetFeature;
using Synth = wavesets::SynthTriggered;
using Fixeds = std::vector<std::pair<int, float>>;

inline Samples makeStore(int frames, int wavesets, int channels = 1, double sampleRate = 48000) {
    Setup setup{sampleRate,
                {static_cast<float>(frames), static_cast<float>(wavesets), static_cast<float>(channels)}};
    Samples words(wavesets::WavesetData::size(setup));
    wavesets::WavesetData::format(setup, words.data());
    return words;
}

inline Samples join(const std::vector<Samples>& parts) {
    Samples all;
    for (const Samples& part : parts) all.insert(all.end(), part.begin(), part.end());
    return all;
}

/// One period of a sine, whose crossings lie halfway between samples.
inline Samples cycle(int frames, double level = 1) {
    return generate(frames, [=](int i) { return level * std::sin(kTwoPi * (i + 0.5) / frames); });
}

/// The frames that start a waveset, by the definition, with no shortest length.
inline std::vector<int> crossings(const Samples& sound) {
    std::vector<int> found;
    for (int i = 1; i < static_cast<int>(sound.size()); ++i) {
        if (sound[i] > 0 && sound[i - 1] <= 0) found.push_back(i);
    }
    return found;
}

class Studio {
public:
    /// A processor on the store, and all that it has put out.
    struct Part : Player {
        using Player::Player;
        std::vector<Samples> heard;
        bool isRunning = true;
    };

    explicit Studio(Samples store = makeStore(100000, 5000), int channels = 1)
        : words(std::move(store)), analysis(add<Analysis>({{Analysis::In, static_cast<float>(channels)}})) {}

    template <class P>
    Part& add(const Fixeds& fixed = {}, double sampleRate = 48000) {
        Part& part = parts_.emplace_back(blueprintOf<P>, fixed, sampleRate);
        part.attach(P::WsData, words);
        return part;
    }

    void run(int frames, int blockSize = 64) {
        for (int done = 0; done < frames; done += blockSize) {
            const int count = std::min(blockSize, frames - done);
            for (Part& part : parts_) {
                if (!part.isRunning) continue;
                part.time = time;
                const std::vector<Samples> block = part.render(count, count);
                part.heard.resize(block.size());
                for (std::size_t i = 0; i < block.size(); ++i) {
                    part.heard[i].insert(part.heard[i].end(), block[i].begin(), block[i].end());
                }
            }
            time += count;
        }
    }

    /// Analyses all of a sound, and then stops the analysis.
    Studio& fill(const Samples& sound) {
        analysis.feed(Analysis::In, sound);
        run(static_cast<int>(sound.size()));
        analysis.isRunning = false;
        return *this;
    }

    float first() const { return analysis.heard[0].back(); }
    float last() const { return analysis.heard[1].back(); }

    float feature(wavesets::Feature which, float index, int groupSize = 1) {
        Player reader(blueprintOf<GetFeature>);
        reader.time = time;
        reader.attach(GetFeature::WsData, words).set(GetFeature::Which, static_cast<float>(which));
        return reader.set(GetFeature::Idx, index)
            .set(GetFeature::GroupSize, static_cast<float>(groupSize))
            .render(1)[0][0];
    }

    /// One voice, triggered on the first sample. `values` are by parameter.
    std::vector<Samples> voice(int frames, const Fixeds& values, int channels = 1) {
        Player synth(blueprintOf<Synth>, {{Synth::NumChannels, static_cast<float>(channels)}});
        synth.time = time;
        synth.attach(Synth::WsData, words).set(Synth::Trig, 1);
        for (const auto& [id, value] : values) synth.set(id, value);
        return synth.render(frames);
    }

    Samples words;
    std::uint32_t time = 0;

private:
    std::list<Part> parts_;

public:
    Part& analysis;
};

}  // namespace wellenwerk::test
