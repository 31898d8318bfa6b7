// Makes any processor sound, from nothing but its table.
#pragma once

#include <list>
#include <memory>
#include <stdexcept>

#include "catalogue.hpp"
#include "signals.hpp"

namespace wellenwerk::test {

/// A processor with sound at its inputs, triggers, storage, and a writer for each store that it reads.
class Scene {
public:
    static constexpr int kFrames = 24000;

    explicit Scene(const Blueprint& blueprint, const std::vector<std::pair<int, float>>& fixed = {})
        : player(blueprint, fixed) {
        play(player);
        for (int id = 0; id < blueprint.params.size(); ++id) {
            const Param& param = blueprint.params[id];
            if (param.kind == Kind::Storage && param.isRequired) provide(id, param);
        }
    }

    /// What plays an input that is neither fixed nor storage. Neighbouring channels are a quarter turn apart.
    static Samples signalFor(const Param& param, int channel = 0) {
        if (param.kind == Kind::Trigger) return generate(kFrames, [](int i) { return i % 2400 == 1501; });
        if (param.kind == Kind::Audio) {
            const Samples hiss = noise(kFrames, channel, -0.05f, 0.05f);
            const Samples tone = sine(kFrames, 310, 0.5, 1 + channel * kTwoPi / 4);
            return generate(kFrames, [&](int i) { return tone[i] + hiss[i]; });
        }
        const float reach = std::min(std::max(std::abs(param.initial), 1.0f), param.max - param.min);
        const Samples swing = sine(kFrames, 7, param.hasInlet && param.choices.empty() ? 0.4 * reach : 0);
        return generate(kFrames, [&](int i) { return param.initial + swing[i]; });
    }

    /// Plays on. Returns how far the sound got from silence, or the values if it makes no sound.
    double run(int frames, int blockSize = 64) {
        const Span<const Output> outputs = player.blueprint().outputs;
        const bool hasSound = std::any_of(outputs.begin(), outputs.end(), [](auto& o) { return o.isSound; });
        double most = 0;
        for (int done = 0; done < frames; done += blockSize) {
            for (Player& writer : writers_) writer.render(blockSize, blockSize);
            const std::vector<Samples> result = player.render(blockSize, blockSize);
            auto signal = result.begin();
            for (const Output& output : outputs) {
                const int count = output.perChannel ? player.blueprint().channels(player.setup()) : 1;
                for (int i = 0; i < count; ++i, ++signal) {
                    isFinite = isFinite && std::isfinite(peak(*signal));
                    if (hasSound && !output.isSound) continue;
                    for (const float x : *signal) most = std::max<double>(most, std::abs(x - output.idle));
                }
            }
        }
        return most;
    }

    /// Starts every input's signal again, since each lasts only kFrames.
    void replay() {
        play(player);
        for (Player& writer : writers_) play(writer);
    }

    /// From now on there is no sound at the inputs, and no trigger.
    void hush() {
        hush(player);
        for (Player& writer : writers_) hush(writer);
    }

    Player player;
    bool isFinite = true;  ///< Every output sample so far.

private:
    static void play(Player& target) {
        const Blueprint& blueprint = target.blueprint();
        for (int id = 0; id < blueprint.params.size(); ++id) {
            const Param& param = blueprint.params[id];
            if (!param.hasInlet && param.kind != Kind::Trigger) continue;
            for (int channel = 0; channel < blueprint.inputCount(target.setup(), id); ++channel) {
                target.feed(id, signalFor(param, id + channel), channel);
            }
        }
    }

    static void hush(Player& target) {
        for (int id = 0; id < target.blueprint().params.size(); ++id) {
            const Kind kind = target.blueprint().params[id].kind;
            if (kind != Kind::Audio && kind != Kind::Trigger) continue;
            for (int channel = 0; channel < target.blueprint().inputCount(target.setup(), id); ++channel)
                target.feed(id, {0}, channel);
        }
    }

    void provide(int id, const Param& param) {
        if (param.holds == Holds::Sound || param.holds == Holds::Table) {
            player.attach(id, memory_.emplace_back(signalFor(param::audio("", ""))));
            return;
        }
        const std::string_view name = param.holds == Holds::Wavesets ? "WavesetData" : "WaterMesh";
        for (const StoreType* type : allStores()) {
            if (name != type->name) continue;
            const Setup setup = Setup::defaults(type->params, 48000);
            Samples& words = memory_.emplace_back(type->size(setup));
            type->format(setup, words.data());
            player.attach(id, words);
            return addWriter(param.holds, words);
        }
        throw std::logic_error("allStores() lacks " + std::string(name));
    }

    void addWriter(Holds holds, Samples& words) {
        for (const Blueprint* blueprint : allProcessors()) {
            for (int id = 0; id < blueprint->params.size(); ++id) {
                const Param& param = blueprint->params[id];
                if (!param.isWritten || !param.isRequired || param.holds != holds) continue;
                if (blueprint != &player.blueprint())
                    play(writers_.emplace_back(*blueprint).attach(id, words));
                return;
            }
        }
    }

    std::list<Samples> memory_;
    std::list<Player> writers_;
};

}  // namespace wellenwerk::test
