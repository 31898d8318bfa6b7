#pragma once

#include "wellenwerk/support/job.hpp"
#include "wellenwerk/wavesets/picture.hpp"
#include "wellenwerk/wavesets/saved_form.hpp"
#include "wellenwerk/wavesets/timeline.hpp"

namespace wellenwerk::wavesets {

/// A setting of the analysis, which a saved store's own stands in for.
constexpr Field optionalSetting(int id) {
    Field made{WavesetAnalysis::params[id]};
    made.param.initial = field::kUnset;
    return made;
}

struct FillWavesets {
    static constexpr const char* name = "fillWavesets";
    static constexpr const char* summary = "makes a store of a sound's wavesets, or loads a saved one";
    static constexpr Place place = Place::Host;
    static constexpr std::array params{
        field::sound("sound", "what to cut").required(),
        field::inPath("saved", "the file that a Buffer or arrays were read from, for its saved cuts"),
        Field{WavesetData::params[WavesetData::AudioBufSize]},
        Field{WavesetData::params[WavesetData::WsBufSize]},
        Field{WavesetData::params[WavesetData::NumChannels]},
        optionalSetting(WavesetAnalysis::MinWSLen),
        optionalSetting(WavesetAnalysis::NoiseGate),
        optionalSetting(WavesetAnalysis::LowPass),
        optionalSetting(WavesetAnalysis::HighPass),
        optionalSetting(WavesetAnalysis::MaxWSLen),
        optionalSetting(WavesetAnalysis::CutChannel),
    };
    WELLENWERK_ENUM(Id, params, Sound, Saved, AudioBufSize, WsBufSize, NumChannels, MinWSLen, NoiseGate,
                    LowPass, HighPass, MaxWSLen, CutChannel);
    static constexpr std::array results{
        field::store("wsData", Holds::Wavesets, "the new store, no smaller than asked"),
        field::number("count", "wavesets", "how many it holds"),
        field::number("sizes", "", "its audioBufSize, wsBufSize and numChannels").list(),
    };
    WELLENWERK_ENUM(Result, results, Store = findField(results, "wsData"), Count, Sizes);

    static void run(JobCall& call) {
        const Storage& sound = call[Sound].storage;
        if (wavesets::Store(sound.words(), sound.words() ? sound.frames : 0).isValid())
            throw std::runtime_error("the Buffer is no sound");
        Take take{sound.channels, sound.sampleRate, std::move(*call[Sound].words), {}, {}};
        const std::string path = call[call[Saved].isGiven() ? Saved : Sound].text();
        if (!path.empty()) recall(take, path);
        Overrides overrides;
        for (int id = 0; id < kSettingCount; ++id) {
            if (call[MinWSLen + id].isGiven()) overrides.values[id] = call[MinWSLen + id].number();
        }
        overrides.applyTo(take);
        Setup least = Setup::defaults(WavesetData::params, call.sampleRate);
        for (int id = 0; id < 3; ++id)
            least.set(WavesetData::params, id, static_cast<float>(call[AudioBufSize + id].number()));
        matchChannels(take, least);
        const Setup setup = grownFor(take, least);
        std::vector<float> words(static_cast<std::size_t>(WavesetData::size(setup)));
        call.results[Count] = fill(take, setup, words.data());
        call.results[Store] = {std::move(words), 1, take.sampleRate};
        call.results[Sizes] = std::vector{setup[0], setup[1], setup[2]};
    }
};

struct SaveWavesets {
    static constexpr const char* name = "saveWavesets";
    static constexpr const char* summary = "writes a store's wavesets to a WAV file, while it records on";
    static constexpr Place place = Place::Host;
    static constexpr bool readsInPlace = true;
    static constexpr std::array params{
        field::store("wsData", Holds::Wavesets, "the store").required(),
        field::outPath("path", "the file").required(),
    };
    WELLENWERK_ENUM(Id, params, WsData, Path);
    static constexpr std::array results{field::number("count", "wavesets", "how many were written")};
    WELLENWERK_ENUM(Result, results, Count);

    static void run(JobCall& call) {
        const Take take = snapshot(call[WsData].storage.words(), call[WsData].storage.frames);
        call.isBorrowing = false;
        save(take, call[Path].text());
        call.results[Count] = static_cast<double>(take.cuts.size());
    }
};

struct PlotWavesets {
    static constexpr const char* name = "plotWavesets";
    static constexpr const char* summary = "reduces some wavesets to the points of a plot";
    static constexpr Place place = Place::Host;
    static constexpr bool readsInPlace = true;
    static constexpr std::array params{
        field::store("wsData", Holds::Wavesets, "the store").required(),
        field::number("first", -1, -kHuge, kHuge, "", "the first index; below 0, the newest wavesets"),
        field::number("count", 0, -kHuge, kHuge, "wavesets", "how many; 0 is all"),
        field::number("points", 1024, 1, 1 << 26, "",
                      "of the boundaries, then of each wave; the last repeats")
            .whole()
            .list(),
    };
    WELLENWERK_ENUM(Id, params, WsData, First, Count, Points);
    static constexpr std::array kWave{field::number("wave", "", "one channel").list()};
    static constexpr std::array results{
        field::number("firstIndex", "", "that of the first waveset shown"),
        field::number("numWavesets", "wavesets", "how many are shown"),
        field::number("duration", "s", "their length"),
        field::number("boundaries", "", "1 where a waveset starts or ends").list(),
        field::rows("waves", kWave, "one for each channel, or for each further number of points"),
    };
    WELLENWERK_ENUM(Result, results, FirstIndex, NumWavesets, Duration, Boundaries, Waves);

    static void run(JobCall& call) {
        const Storage& store = call[WsData].storage;
        const Take take =
            snapshot(store.words(), store.frames,
                     {static_cast<float>(call[First].number()), static_cast<float>(call[Count].number())});
        call.isBorrowing = false;
        std::vector<double> points = call[Points].numbers;
        if (points.size() <= 1)
            points.assign(1 + take.channels, call[Points].number(params[Points].param.initial));
        call.results[FirstIndex] = static_cast<double>(take.firstIndex);
        call.results[NumWavesets] = static_cast<double>(take.cuts.size());
        call.results[Duration] = plottedFrames(take) / take.sampleRate;
        call.results[Boundaries] = drawBoundaries(take, static_cast<int>(points[0]));
        for (int row = 1; row < static_cast<int>(points.size()); ++row)
            call.results[Waves].rows.push_back(
                {drawWave(take, (row - 1) % take.channels, static_cast<int>(points[row]))});
    }
};

struct MeasureWavesets {
    static constexpr const char* name = "measureWavesets";
    static constexpr const char* summary = "lists the times, lengths and features of a store's wavesets";
    static constexpr Place place = Place::Host;
    static constexpr bool readsInPlace = true;
    static constexpr std::array params{PlotWavesets::params[PlotWavesets::WsData],
                                       PlotWavesets::params[PlotWavesets::First],
                                       PlotWavesets::params[PlotWavesets::Count]};
    WELLENWERK_ENUM(Id, params, WsData, First, Count);
    static constexpr std::array results{
        field::number("firstIndex", "", "that of the first waveset listed; -1 if there is none"),
        field::number("numWavesets", "wavesets", "how many are listed"),
        field::number("duration", "s", "the sum of their lengths"),
        field::number("startTime", "s", "of each, in the sound that was read, or else from the oldest")
            .list(),
        field::number("dur", "s", "the length of each").list(),
        field::number("rms", "amplitude", "its level").list(),
        field::number("peaks", "", "its count of local maxima").list(),
        field::number("peak", "amplitude", "its largest amplitude").list(),
        field::number("centroid", "Hz", "its brightness").list(),
        field::number("pitch", "Hz", "its cycles per second").list(),
    };
    WELLENWERK_ENUM(Result, results, FirstIndex, NumWavesets, Duration, StartTime, Dur, Rms, Peaks, Peak,
                    Centroid, Pitch);

    static void run(JobCall& call) {
        std::vector<float> words;
        const Store store = copyEntries(call[WsData].storage, words);
        call.isBorrowing = false;
        const Range living = livingIn(store);
        const Range range =
            Excerpt{static_cast<float>(call[First].number()), static_cast<float>(call[Count].number())}
                .within(living);
        std::array<std::vector<float>, 1 + kFeatureCount> lists;
        double duration = 0;
        for (std::uint64_t waveset = range.first; waveset < range.first + range.count; ++waveset) {
            const Measures measures = Measures::of(store, waveset, 1);
            duration += measures.length / store.header.sampleRate;
            lists[0].push_back(static_cast<float>(Timeline(store, living).startOf(waveset)));
            for (int id = 0; id < kFeatureCount; ++id)
                lists[1 + id].push_back(
                    static_cast<float>(measures.value(static_cast<Feature>(id), store.header.sampleRate)));
        }
        call.results[FirstIndex] = static_cast<double>(living.indexOf(range.first));
        call.results[NumWavesets] = static_cast<double>(range.count);
        call.results[Duration] = duration;
        for (int id = 0; id <= kFeatureCount; ++id) call.results[StartTime + id] = lists[id];
    }

private:
    /// A store without its audio, in `words`. It has the wavesets that lived both before and after the copy.
    static Store copyEntries(const Storage& storage, std::vector<float>& words) {
        if (!storage.words()) throw std::runtime_error("there is no store");
        const Store before = detail::openSettled(storage.words(), storage.frames);
        words.resize(static_cast<std::size_t>(before.geometry().indexOffset()));
        copyShared(storage.words(), before.geometry().indexOffset(), words.data());
        const Store after = detail::openSettled(storage.words(), storage.frames);
        std::memcpy(words.data(), &before.header, sizeof before.header);
        Store still(words.data(), storage.frames);
        const bool isSame = after.header.epoch == before.header.epoch;
        still.header.first = isSame ? std::min(after.header.first, before.header.next) : before.header.next;
        return still;
    }
};

inline constexpr auto jobs = jobTypesOf<FillWavesets, SaveWavesets, PlotWavesets, MeasureWavesets>;

}  // namespace wellenwerk::wavesets
