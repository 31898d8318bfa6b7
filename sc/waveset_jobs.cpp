// Buffer commands that fill, save and draw a waveset store: `/b_gen STORE COMMAND REPORT ...`.
#include "jobs.hpp"
#include "stores.hpp"
#include "wellenwerk/wavesets/picture.hpp"
#include "wellenwerk/wavesets/saved_form.hpp"

#include "server.hpp"

namespace wellenwerk::sc {
namespace {

using namespace wavesets;
constexpr char kOwner[] = "WavesetData";

/// SOURCE PATH SIZES... then pairs of a setting's number and its value. PATH is the file that the buffer
/// SOURCE was read from, or empty. Results: the count of wavesets, then the new sizes.
Results fillStore(const World& world, SndBuf& store, sc_msg_iter& arguments) {
    const SndBuf* source = findMirror(world, arguments.geti(-1));
    const std::string path = arguments.gets("");
    if (!source) {
        throw std::runtime_error(path.empty() ? "the Buffer is empty"
                                              : "the server cannot read '" + path + "'");
    }
    if (Store(source->data, source->samples).isValid()) throw std::runtime_error("the Buffer is no sound");
    const Setup least = readSizes(world, arguments, wavesetData);
    Overrides overrides;
    while (arguments.remain() > 0) {
        const int id = arguments.geti(-1);
        if (id < 0 || id >= kSettingCount) throw std::runtime_error("there is no such setting");
        overrides.values[id] = arguments.getf();
    }
    Take take =
        Take::of(Storage::interleaved(source->data, source->frames, source->channels, source->samplerate));
    if (!path.empty()) recall(take, path);
    overrides.applyTo(take);
    matchChannels(take, least);
    const Setup setup = grownFor(take, least);
    // Only the server can free a Buffer's memory, so it is taken when nothing else can fail.
    std::vector<float> words(static_cast<std::size_t>(wavesets::WavesetData::size(setup)));
    Results results{static_cast<float>(fill(take, setup, words.data())), setup[0], setup[1], setup[2]};
    std::copy(words.begin(), words.end(),
              replaceStore(store, wavesets::WavesetData::size(setup), take.sampleRate));
    return results;
}

/// PATH. Result: the count of wavesets.
Results writeStore(const World&, SndBuf& store, sc_msg_iter& arguments) {
    const Take take = snapshot(store.data, store.samples);
    save(take, arguments.gets(""));
    return {static_cast<float>(take.cuts.size())};
}

/// FIRST COUNT POINTS. Results: the first index, the count, seconds, channels, the boundaries, each wave.
Results plotStore(const World&, SndBuf& store, sc_msg_iter& arguments) {
    const Take take = snapshot(store.data, store.samples, {arguments.getf(-1), arguments.getf(0)});
    const int points = std::clamp(arguments.geti(0), 0, 1 << 14);
    Results results{static_cast<float>(take.firstIndex), static_cast<float>(take.cuts.size()),
                    static_cast<float>(plottedFrames(take) / take.sampleRate),
                    static_cast<float>(take.channels)};
    for (int row = -1; row < take.channels; ++row) {
        const Results line = row < 0 ? drawBoundaries(take, points) : drawWave(take, row, points);
        results.insert(results.end(), line.begin(), line.end());
    }
    return results;
}

}  // namespace

void defineWavesetJobs() {
    defineBufferCommand("WavesetDataFill", runJob<fillStore, kOwner>);
    defineBufferCommand("WavesetDataWrite", runJob<writeStore, kOwner>);
    defineBufferCommand("WavesetDataPlot", runJob<plotStore, kOwner>);
}

}  // namespace wellenwerk::sc
