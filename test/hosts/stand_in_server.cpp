// Stands in for a server that reblocks and resamples synths, as SuperCollider 3.15 does. It loads the real
// plugin, and plays the scene on its standard input:
//
//   server RATE BLOCK_SIZE BLOCKS
//   store NAME                            the next buffer, made by the plugin's command of that name
//   sound FILE                            the next buffer, from raw floats at 48 kHz
//   synth BLOCK_SIZE FACTOR START PAUSE RESUME   the last three count the server's blocks
//   unit NAME ar|kr FILE OUTPUTS INPUT...        an input is a number, or @FILE with raw floats
//
// A unit's FILE gets its interleaved outputs. All files begin at the server's start.
#include <dlfcn.h>

#include <cstdio>
#include <deque>
#include <fstream>
#include <iostream>
#include <list>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include <SC_PlugIn.h>

namespace {

using Floats = std::vector<float>;

struct Definition {
    std::size_t size;
    UnitCtorFunc construct;
    UnitDtorFunc destroy;
};
std::map<std::string, Definition> definitions;
std::map<std::string, BufGenFunc> commands;
std::list<Floats> bufferData;

InterfaceTable makeTable() {
    InterfaceTable table{};
    table.fPrint = std::printf;
    table.fDefineUnit = [](auto name, auto size, auto construct, auto destroy, auto) {
        return definitions.emplace(name, Definition{size, construct, destroy}).second;
    };
    table.fDefineBufGen = [](auto name, auto command) { return commands.emplace(name, command).second; };
    table.fDefinePlugInCmd = [](auto, auto, auto) { return true; };
    table.fRTAlloc = [](World*, std::size_t size) { return std::malloc(size); };
    table.fRTFree = [](World*, void* memory) { std::free(memory); };
    table.fClearUnitOutputs = [](Unit*, int) { throw std::runtime_error("a unit gave up"); };
    table.fBufAlloc = [](SndBuf* buffer, int channels, int frames, double rate) {
        buffer->channels = channels;
        buffer->frames = frames;
        buffer->samples = channels * frames;
        buffer->samplerate = rate;
        buffer->data = bufferData.emplace_back(buffer->samples).data();
        return 0;
    };
    return table;
}

Floats readFloats(const std::string& path) {
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    if (!file) throw std::runtime_error("cannot read " + path);
    Floats floats(file.tellg() / sizeof(float));
    file.seekg(0).read(reinterpret_cast<char*>(floats.data()),
                       static_cast<std::streamsize>(floats.size() * sizeof(float)));
    return floats;
}

Rate rateOf(double sampleRate, int frames) {
    Rate rate{};
    rate.mSampleRate = sampleRate;
    rate.mBufLength = frames;
    return rate;
}

struct Synth {
    int blockSize = 0, factor = 1, start = 0, pause = 0, resume = 0;
    /// Before 3.15 FULLRATE and FULLBUFLENGTH look into the World, so each synth has one with its own rates.
    World world{};
    Graph graph{};
    RGen random{};
};

class Player {
public:
    Player(Synth& synth, std::istream& words, int serverFrames) : synth_(synth) {
        std::string name, rate;
        std::size_t outputs = 0;
        words >> name >> rate >> path_ >> outputs;
        definition_ = definitions.at(name);
        memory_.assign(definition_.size, std::byte{0x7f});
        Unit& made = unit() = {};
        made.mWorld = &synth.world;
        made.mParent = &synth.graph;
        made.mRate = rate == "ar" ? &synth.world.mFullRate : &synth.world.mBufRate;
        made.mCalcRate = rate == "ar" ? calc_FullRate : calc_BufRate;
        made.mBufLength = made.mRate->mBufLength;
        for (std::string word; words >> word;) {
            const bool isSignal = word[0] == '@';
            Floats& signal =
                signals_.emplace_back(isSignal ? readFloats(word.substr(1)) : Floats{std::stof(word)});
            Wire& wire = wires_.emplace_back();
            wire.mCalcRate = isSignal ? calc_FullRate : calc_ScalarRate;
            inputWires_.push_back(&wire);
            inputs_.push_back(isSignal ? room_.emplace_back(synth.blockSize).data() : signal.data());
        }
        for (std::size_t i = 0; i < outputs; ++i)
            outputs_.push_back(room_.emplace_back(made.mBufLength).data());
        made.mNumInputs = inputs_.size();
        made.mNumOutputs = outputs;
        made.mInput = inputWires_.data();
        made.mInBuf = inputs_.data();
        made.mOutBuf = outputs_.data();
        result_.resize(outputs * serverFrames * synth.factor / synth.blockSize * made.mBufLength);
    }

    /// `tick` counts the synth's blocks since the server's start.
    void construct(std::size_t tick) {
        aim(tick);
        definition_.construct(&unit());
    }
    void run(std::size_t tick) {
        aim(tick);
        const int frames = unit().mBufLength;
        unit().mCalcFunc(&unit(), frames);
        std::size_t at = tick * frames * outputs_.size();
        for (int frame = 0; frame < frames; ++frame) {
            for (const float* output : outputs_) result_.at(at++) = output[frame];
        }
    }
    void finish() {
        definition_.destroy(&unit());
        std::ofstream(path_, std::ios::binary)
            .write(reinterpret_cast<const char*>(result_.data()),
                   static_cast<std::streamsize>(result_.size() * sizeof(float)));
    }

private:
    Unit& unit() { return *reinterpret_cast<Unit*>(memory_.data()); }
    void aim(std::size_t tick) {
        for (std::size_t i = 0; i < inputs_.size(); ++i) {
            if (wires_[i].mCalcRate != calc_FullRate) continue;
            std::copy_n(&signals_[i].at(tick * synth_.blockSize), synth_.blockSize, inputs_[i]);
        }
    }

    Synth& synth_;
    Definition definition_{};
    std::string path_;
    std::vector<std::byte> memory_;
    std::deque<Floats> signals_, room_;
    std::deque<Wire> wires_;
    std::vector<Wire*> inputWires_;
    std::vector<float*> inputs_, outputs_;
    Floats result_;
};

void play(const InterfaceTable& table) {
    std::vector<SndBuf> buffers(16);
    World world{};
    world.mSndBufs = world.mSndBufsNonRealTimeMirror = buffers.data();
    int blocks = 0;
    std::list<std::pair<Synth, std::list<Player>>> synths;
    for (std::string line, kind, name; std::getline(std::cin, line);) {
        std::istringstream words(line);
        words >> kind;
        if (kind == "server") {
            words >> world.mSampleRate >> world.mBufLength >> blocks;
        } else if (kind == "store" && words >> name) {
            sc_msg_iter none(4, ",\0\0");
            commands.at(name)(&world, &buffers.at(world.mNumSndBufs++), &none);
        } else if (kind == "sound" && words >> name) {
            const Floats sound = readFloats(name);
            SndBuf& buffer = buffers.at(world.mNumSndBufs++);
            table.fBufAlloc(&buffer, 1, static_cast<int>(sound.size()), 48000);
            std::copy(sound.begin(), sound.end(), buffer.data);
        } else if (kind == "synth") {
            Synth& synth = synths.emplace_back().first;
            words >> synth.blockSize >> synth.factor >> synth.start >> synth.pause >> synth.resume;
            synth.world = world;
            synth.world.mFullRate = rateOf(world.mSampleRate * synth.factor, synth.blockSize);
            synth.world.mBufRate = rateOf(world.mSampleRate * synth.factor / synth.blockSize, 1);
            synth.random.init(1);
            synth.graph.mRGen = &synth.random;
#ifdef kGraph_ReblockOrResample
            synth.graph.mFullRate = &synth.world.mFullRate;
            synth.graph.mBufRate = &synth.world.mBufRate;
#endif
        } else {
            synths.back().second.emplace_back(synths.back().first, words, blocks * world.mBufLength);
        }
    }
    for (int block = 0; block < blocks; ++block) {
        for (auto& [synth, players] : synths) {
            if (block < synth.start || (block >= synth.pause && block < synth.resume)) continue;
            synth.world.mBufCounter = block;
            const std::size_t ticks = world.mBufLength * synth.factor / synth.blockSize;
            for (Player& player : players) {
                if (block == synth.start) player.construct(block * ticks);
            }
            for (std::size_t tick = block * ticks; tick < (block + 1) * ticks; ++tick) {
                for (Player& player : players) player.run(tick);
            }
        }
    }
    for (auto& synth : synths) {
        for (Player& player : synth.second) player.finish();
    }
}

}  // namespace

int main(int argc, char** argv) try {
    void* plugin = argc == 2 ? dlopen(argv[1], RTLD_NOW) : nullptr;
    if (!plugin) throw std::runtime_error("usage: stand_in_server PLUGIN < SCENE");
    if (reinterpret_cast<int (*)()>(dlsym(plugin, "api_version"))() != sc_api_version)
        throw std::runtime_error("the plugin was built with other headers");
    static InterfaceTable table = makeTable();
    reinterpret_cast<void (*)(InterfaceTable*)>(dlsym(plugin, "load"))(&table);
    play(table);
    reinterpret_cast<void (*)()>(dlsym(plugin, "unload"))();
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
