// Makes any processor sound, from nothing but its table.
#pragma once

#include <list>
#include <map>
#include <stdexcept>
#include <tuple>

#include "catalogue.hpp"
#include "signals.hpp"

namespace wellenwerk::test {

/// A processor with sound at its inputs, triggers, storage, and a writer for each store that it reads.
class Scene {
public:
    /// The length of its signals at 48 kHz, after which they repeat.
    static constexpr int kFrames = 24000;
    using Values = std::vector<std::pair<int, float>>;

    /// No size of a store is larger than `mostStored`.
    explicit Scene(const Blueprint& blueprint, const Values& fixed = {}, double sampleRate = 48000,
                   float mostStored = kHuge)
        : player(blueprint, fixed, sampleRate), mostStored_(mostStored) {
        play(player);
        for (int id = 0; id < blueprint.params.size(); ++id) {
            const Param& param = blueprint.params[id];
            if (param.kind == Kind::Storage && param.isRequired) provide(id);
        }
    }

    /// What plays an input that is neither fixed nor storage. Neighbouring channels are a quarter turn apart.
    static const Samples& signalFor(const Param& param, int channel = 0, double rate = 48000) {
        static std::map<std::tuple<Kind, int, double, float, float>, Samples> made;
        const float reach = std::min(std::max(std::abs(param.initial), 1.0f), param.max - param.min);
        const float swing = param.hasInlet && param.choices.empty() ? 0.4f * reach : 0;
        Samples& signal =
            made[{param.kind, param.kind == Kind::Audio ? channel : 0, rate, param.initial, swing}];
        if (!signal.empty()) return signal;
        const auto frames = static_cast<int>(rate / 2);
        if (param.kind == Kind::Trigger) {
            signal = generate(frames, [&](int i) { return i % (frames / 10) == frames / 16 + 1; });
        } else if (param.kind == Kind::Audio) {
            const Samples hiss = noise(frames, channel, -0.05f, 0.05f);
            const Samples tone = sine(frames, 310, 0.5, 1 + channel * kTwoPi / 4, rate);
            signal = generate(frames, [&](int i) { return tone[i] + hiss[i]; });
        } else {
            const Samples sway = sine(frames, 7, swing, 0, rate);
            signal = generate(frames, [&](int i) { return param.initial + sway[i]; });
        }
        return signal;
    }

    /// Plays on. Returns how far the sound got from silence, or the values if it makes no sound.
    double run(int frames, int blockSize = 64) {
        double most = 0;
        for (int done = 0; done < frames; done += blockSize) {
            write(blockSize);
            most = std::max(most, levelOf(player.render(blockSize, blockSize)));
        }
        return most;
    }

    /// Runs the writers for one block.
    void write(int frames) {
        for (Player& writer : writers) {
            if (isWriting) writer.render(frames, frames);
            writer.time = player.time + static_cast<std::uint32_t>(frames);
        }
    }

    bool hasSound() const {
        const Span<const Output> outputs = player.blueprint().outputs;
        return std::any_of(outputs.begin(), outputs.end(), [](const Output& o) { return o.isSound; });
    }

    /// What `run` says of these outputs.
    double levelOf(const std::vector<Samples>& result) {
        float most = 0;
        auto signal = result.begin();
        for (const Output& output : player.blueprint().outputs) {
            const int count = player.blueprint().outputCount(player.setup(), output);
            float farthest = 0;
            bool areFinite = true;
            for (int i = 0; i < count; ++i, ++signal) {
                for (const float x : *signal) {
                    areFinite &= std::abs(x) <= FLT_MAX;
                    farthest = std::max(farthest, std::abs(x - output.idle));
                }
            }
            isFinite = isFinite && areFinite;
            if (output.isSound || !hasSound()) most = std::max(most, farthest);
        }
        return most;
    }

    /// Puts every input back to what it was at the start.
    void replay() {
        play(player);
        for (Player& writer : writers) playWriter(writer);
    }

    /// From now on there is no sound at the inputs, and no trigger.
    void hush() {
        hush(player);
        for (Player& writer : writers) hush(writer);
    }

    /// How many channels the processor takes or gives, and so its sounds and stores have.
    int channels() const {
        const int list = listOf(player.blueprint());
        return list < 0 ? player.blueprint().channels(player.setup()) : player.setup().count(list);
    }

    /// Gives a parameter a new sound, or a new store with its writer.
    void provide(int id) {
        const Holds holds = player.blueprint().params[id].holds;
        const double rate = player.setup().sampleRate;
        if (holds == Holds::Wavesets || holds == Holds::Basin) {
            if (writers.empty()) addWriter(holds);
            return hold(id, emptyStore(holds));
        }
        const Samples& sound = signalFor(param::audio("", ""), 0, rate);
        const int count = channels();
        hold(id, generate(static_cast<int>(sound.size()) * count, [&](int i) { return sound[i / count]; }),
             count);
    }

    Samples emptyStore(Holds holds) const {
        const std::string_view name = holds == Holds::Wavesets ? "WavesetData" : "WaterMesh";
        for (const StoreType* type : allStores()) {
            if (name != type->name) continue;
            Setup setup = Setup::defaults(type->params, player.setup().sampleRate);
            for (float& value : setup.values) value = std::min(value, mostStored_);
            const int count = findParam(type->params, "numChannels");
            if (count >= 0) setup.set(type->params, count, static_cast<float>(channels()));
            Samples words(type->size(setup));
            type->format(setup, words.data());
            return words;
        }
        throw std::logic_error("allStores() lacks " + std::string(name));
    }

    /// Frees what the parameter had, as a host does.
    void hold(int id, Samples contents, int channelCount = 1) {
        Samples& kept = held[id] = std::move(contents);
        attach(id, Storage::interleaved(kept.data(), static_cast<std::int64_t>(kept.size()) / channelCount,
                                        channelCount, player.setup().sampleRate));
    }

    /// To the processor, and to the writer of such a store.
    void attach(int id, const Storage& storage) {
        player.attach(id, storage);
        for (Player& writer : writers) {
            const int written = writtenBy(writer.blueprint(), player.blueprint().params[id].holds);
            if (written >= 0) writer.attach(written, storage);
        }
    }

    Player player;
    std::list<Player> writers;
    std::map<int, Samples> held;  ///< By parameter.
    bool isWriting = true;        ///< While it is false, the writers are paused.
    bool isFinite = true;         ///< Every output sample so far.

private:
    static void play(Player& target) {
        const Blueprint& blueprint = target.blueprint();
        for (int id = 0; id < blueprint.params.size(); ++id) {
            const Param& param = blueprint.params[id];
            if (!param.hasInlet && param.kind != Kind::Trigger) {
                target.set(id, target.setup()[id]);
                continue;
            }
            for (int channel = 0; channel < blueprint.inputCount(target.setup(), id); ++channel) {
                target.loop(id, signalFor(param, id + channel, target.setup().sampleRate), channel);
            }
        }
    }

    /// MeshRain hears nothing but rain.
    void playWriter(Player& writer) const {
        play(writer);
        if (std::string_view(player.blueprint().name) != "MeshRain") return;
        const Span<const Param> params = writer.blueprint().params;
        writer.set(findParam(params, "rain"), 500).set(findParam(params, "rainForce"), 1);
    }

    static void hush(Player& target) {
        static const Samples silence(kFrames);
        for (int id = 0; id < target.blueprint().params.size(); ++id) {
            const Kind kind = target.blueprint().params[id].kind;
            if (kind != Kind::Audio && kind != Kind::Trigger) continue;
            for (int channel = 0; channel < target.blueprint().inputCount(target.setup(), id); ++channel)
                target.loop(id, silence, channel);
        }
    }

    /// The parameter that is a list of channels, or -1.
    static int listOf(const Blueprint& blueprint) {
        for (int id = 0; id < blueprint.params.size(); ++id) {
            if (blueprint.params[id].isList) return id;
        }
        return -1;
    }

    /// The parameter through which a processor fills such a store, or -1.
    static int writtenBy(const Blueprint& blueprint, Holds holds) {
        for (int id = 0; id < blueprint.params.size(); ++id) {
            const Param& param = blueprint.params[id];
            if (param.isWritten && param.isRequired && param.holds == holds) return id;
        }
        return -1;
    }

    void addWriter(Holds holds) {
        if (writtenBy(player.blueprint(), holds) >= 0) return;
        for (const Blueprint* blueprint : allProcessors()) {
            if (writtenBy(*blueprint, holds) < 0) continue;
            Values fixed;
            if (listOf(*blueprint) >= 0) fixed.emplace_back(listOf(*blueprint), channels());
            return playWriter(writers.emplace_back(*blueprint, fixed, player.setup().sampleRate));
        }
    }

    float mostStored_;
};

}  // namespace wellenwerk::test
