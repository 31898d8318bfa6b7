// What the rack plays, and what the maths says of each round.
#pragma once

#include <functional>

#include "measures.hpp"
#include "passages/tunes.hpp"
#include "wellenwerk/wavesets/store.hpp"

namespace wellenwerk::test {

/// A figure that must stay within bounds. It is measured once per round.
struct Law {
    std::string name;
    double low;
    double high;
    std::function<double()> measure;
};

class Programme {
public:
    /// The store gets two seconds of 441 Hz and two of 630 Hz.
    static constexpr int kWavesetsPerRound = 2 * 441 + 2 * 630;

    Programme() {
        addWavesets();
        addTurntable();
        addDirectivity();
        addWater();
        addPassages();
    }

    /// Whether its outputs count wavesets, and so differ from round to round.
    static bool givesIndices(const Unit& unit) {
        const std::string_view name = unit.blueprint.name;
        return name == "WavesetAnalysis" || name == "WavesetSelector";
    }

    Rack rack;
    std::vector<Law> laws;

private:
    template <class Formula>
    const Samples& signal(Formula&& formula) {
        return rack.keep(generate(kRound, [&](int i) { return formula(static_cast<double>(i) / kSecond); }));
    }

    void expect(const Unit& unit, const char* what, double value, double within,
                std::function<double()> measure) {
        laws.push_back({unit.blueprint.name + (", " + std::string(what)), value - within, value + within,
                        std::move(measure)});
    }

    void expectTone(const Unit& unit, double hertz, double amplitude) {
        const ToneMeter meter(hertz);
        expect(unit, "amplitude", amplitude, amplitude / 200,
               [=, &unit] { return meter.read(unit.tapes[0]).amplitude; });
        laws.push_back({unit.blueprint.name + std::string(", dB beside the tone"), -kInfinity, -60,
                        [=, &unit] { return meter.read(unit.tapes[0]).rest; }});
    }

    /// A hand that returns to its mark in every round must not carry the record away.
    void expectNoDrift(const Unit& unit) {
        expect(unit, "frames of drift", 0, 1, [&unit, sum = 0.0]() mutable {
            return sum = std::accumulate(unit.tapes[1].begin(), unit.tapes[1].end(), sum);
        });
    }

    void addWavesets() {
        // The two tones meet with the same slope.
        const Unit& analysis = rack["WavesetAnalysis"].feed(
            "in", signal([](double t) {
                return t < 2 ? 0.5 * std::sin(kTwoPi * 441 * t) : 0.35 * std::sin(kTwoPi * 630 * t);
            }));
        expect(analysis, "wavesets in 3 s", 441 + 441 + 630, 0, [&analysis] {
            const Samples& last = analysis.tapes[1];
            const auto count = static_cast<std::int64_t>(last[3 * kSecond + 30] - last[30]);
            return static_cast<double>((count + wavesets::kIndexCircle) % wavesets::kIndexCircle);
        });
        // Each change of the target starts a search through the index.
        const Samples& chosen = rack["WavesetSelector"]
                                    .set("lookBackLimit", 1400)
                                    .feed("pitch", signal([](double t) { return 400 + std::floor(8 * t); }))
                                    .tapes[0];
        const Unit& feature = rack["WavesetGetFeature"].set("feature", 5).feed("idx", chosen);
        expect(feature, "Hz of the selector's choice", 441, 0.25,
               [&feature] { return rms(feature.tapes[0]); });
        expectTone(rack["SynthTriggered"].feed("idx", chosen).set("rate", 2).set("repeat", 400), 882, 0.5);
        expectTone(rack["WavesetSynthContinuous"].feed("idx", chosen).set("rate", 1.5f), 661.5, 0.5);
        expectTone(rack["WavesetFX"].set("ratio", 2), 882, 0.5);
    }

    void addTurntable() {
        const Unit& deck = rack["LoopBufferScratch"].set("trig", 0).set("rate", 0.75f);
        expectTone(deck, 0.75 * Rack::kHertz, Rack::kLevel);
        expect(deck, "frame of the needle after 1 s", 0.75 * kSecond, 0.01,
               [&deck] { return double{deck.tapes[1][kSecond]} * kSecond; });
        expectNoDrift(rack["ScratchHand"].feed(
            "position",
            signal([](double t) { return t < 3 ? 0.2 * std::sin(kTwoPi * std::floor(60 * t) / 60) : 0; })));
        expectNoDrift(rack["ScratchPattern"].set("trig", 1).set("repeats", 0).set("tempo", 120));
        const Unit& timecode = rack["TimecodeRate"]
                                   .feed("left", rack.keep(sine(kRound, 1250, 0.5, kTwoPi / 4)))
                                   .feed("right", rack.keep(sine(kRound, 1250, 0.5)));
        expect(timecode, "speed", 1.25, 1e-4, [&timecode] { return timecode.tapes[1].back(); });
        expectTone(rack["ScratchFader"].set("b", 0), Rack::kHertz, Rack::kLevel * std::sqrt(0.5));
    }

    void addDirectivity() {
        // A tracker at 25 Hz circles the source. All microphones hear the same, so the mix is that tone.
        const Samples& azimuth = signal([](double t) { return std::floor(25 * t) * 3.6 - 180; });
        expectTone(rack["DirectivityInterp"].feed("azimuth", azimuth), Rack::kHertz, Rack::kLevel);
        expectTone(rack["DirectivitySpectral"].feed("azimuth", azimuth), Rack::kHertz, Rack::kLevel);
        rack["DirectivityFilter"].feed("azimuth", azimuth);
        const Unit& weights = rack["DirectivityWeights"].feed("azimuth", azimuth);
        expect(weights, "sum", 1, 1e-5, [&weights] {
            double sum = 0;
            for (const Samples& tape : weights.tapes) sum += tape.back();
            return sum;
        });
        const Unit& room = rack["DirectivityRoom"].feed("yaw", azimuth);
        expect(room, "azimuth at a yaw of -90", 90, 1e-3, [&room] { return room.tapes[0][kSecond + 1900]; });
    }

    void addWater() {
        // A new seed starts the rain anew, so each round has the same.
        rack["WaterMeshRun"].set("rain", 5).set("rainForce", 0.01f);
        rack["WaterMeshRun"].feed("rainSeed", signal([](double time) { return time < 2 ? 1 : 2; }));
        // Every partial of 480 Hz passes zero at each hundredth frame, as long as the phases are exact.
        const Unit& voice = rack["MeshFM"].set("freq", 480);
        expect(voice, "height at the partials' zeros", 0, 1e-4, [&voice] {
            const Samples& sound = voice.tapes[0];
            return peak(generate(kRound / 100, [&](int i) { return sound[std::size_t{100} * i]; })) /
                   peak(sound);
        });
    }

    void addPassages() {
        Playing how;
        how.rate = kSecond;
        const Tune tune = compose(1, 0, 2);
        Unit& spotter = rack["PassageSpotter"].attach("bufnum", rack.keep(perform(tune, 2.3, how)));
        how.stretch = 1.25;
        spotter.feed("in", rack.keep(perform(tune, kRoundSeconds / how.stretch, how)));
        expect(spotter, "detections", 1, 0, [&spotter] { return spotter.events; });
        expect(spotter, "tempo", 1 / how.stretch, 0.04, [&spotter] { return spotter.tapes[2].back(); });
        const Unit& chroma = rack["PassageChroma"];
        expect(chroma, "share of A", 1, 0.01, [&chroma] { return chroma.tapes[9].back(); });
    }
};

}  // namespace wellenwerk::test
