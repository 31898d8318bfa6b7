// Buffer commands that fill, save and draw a waveset store: `/b_gen STORE COMMAND REPORT ...`.
//
// A plugin cannot reply, so the outcome goes into the buffer REPORT, for the client to fetch: 1, then the
// results; or -1, then the bytes of a message. With a REPORT of -1 a failure is printed.
#include "stores.hpp"
#include "wellenwerk/wavesets/picture.hpp"
#include "wellenwerk/wavesets/saved_form.hpp"

#include "server.hpp"

namespace wellenwerk::sc {
namespace {

using namespace wavesets;
using Results = std::vector<float>;

SndBuf* findMirror(const World& world, int number) {
    if (number < 0 || static_cast<std::uint32_t>(number) >= world.mNumSndBufs) return nullptr;
    SndBuf* buffer = world.mSndBufsNonRealTimeMirror + number;
    return buffer->data && buffer->samples > 0 ? buffer : nullptr;
}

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

template <auto Job>
void runJob(World* world, SndBuf* store, sc_msg_iter* arguments) {
    const SndBuf* report = findMirror(*world, arguments->geti(-1));
    if (report && report->data == store->data) report = nullptr;
    const auto tell = [&](float outcome, const auto* items, std::size_t count) {
        report->data[0] = outcome;
        std::copy_n(items, std::min<std::size_t>(count, report->samples - 1), report->data + 1);
    };
    try {
        const Results results = Job(*world, *store, *arguments);
        if (report) tell(1, results.data(), results.size());
    } catch (const std::exception& error) {
        const char* text = dynamic_cast<const std::bad_alloc*>(&error) ? "out of memory" : error.what();
        if (report) return tell(-1, reinterpret_cast<const unsigned char*>(text), std::strlen(text));
        Print("WavesetData: %s\n", text);
    }
}

}  // namespace

void defineWavesetJobs() {
    defineBufferCommand("WavesetDataFill", runJob<fillStore>);
    defineBufferCommand("WavesetDataWrite", runJob<writeStore>);
    defineBufferCommand("WavesetDataPlot", runJob<plotStore>);
}

}  // namespace wellenwerk::sc
