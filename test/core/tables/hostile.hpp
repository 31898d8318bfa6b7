// What nobody should send to an input, and somebody will.
#pragma once

#include "variant.hpp"

namespace wellenwerk::test {

/// A constant or a noise, at one input.
struct Blow {
    int id = 0;
    float low = 0;
    float high = 0;  ///< Above `low` for noise between the two.

    bool isNoise() const { return high > low; }

    std::string name(const Blueprint& blueprint) const {
        std::ostringstream text;
        if (isNoise()) text << blueprint.params[id].name << " noise from " << low << " to " << high;
        return isNoise() ? text.str() : describe(blueprint.params[id], low);
    }

    /// A constant comes as one value or, with `asSignal`, as a signal that does not move.
    void strike(Player& player, bool asSignal = false) const {
        const int channels = player.blueprint().inputCount(player.setup(), id);
        if (!isNoise() && !asSignal && channels == 1) {
            player.set(id, low);
            return;
        }
        for (int channel = 0; channel < channels; ++channel) {
            if (isNoise()) {
                player.loop(id, noiseOf((id + channel) % 4), channel);
            } else {
                player.feed(id, {low}, channel);
            }
        }
    }

private:
    const Samples& noiseOf(int seed) const {
        static std::map<std::tuple<int, float, float>, Samples> made;
        Samples& samples = made[{seed, low, high}];
        if (samples.empty()) samples = noise(4099, seed, low, high);
        return samples;
    }
};

/// Whether a parameter is read while the processor runs.
inline bool isInput(const Param& param) { return param.kind != Kind::Fixed && param.kind != Kind::Storage; }

inline std::vector<Blow> blowsAt(const Blueprint& blueprint, int id) {
    const Param& param = blueprint.params[id];
    const float least = param.kind == Kind::Audio ? -kLoudest : param.min;
    const float most = param.kind == Kind::Audio ? kLoudest : param.max;
    std::vector<Blow> blows;
    for (const float value : {kNaN, kInfinity, -kInfinity, 1e30f, -1e30f, 0.0f, 1e-30f, -0.7f, least, most}) {
        blows.push_back({id, value, value});
    }
    blows.push_back({id, -1, 1});
    blows.push_back({id, least, most});
    if (most > 100) blows.push_back({id, std::max(least, -100.0f), 100});
    return blows;
}

/// Blows at many inputs at once. Some are of any size within the input's range.
inline std::vector<Blow> randomBlows(const Blueprint& blueprint, std::mt19937& random) {
    std::vector<Blow> blows;
    const auto share = 1 + random() % 3;
    for (int id = 0; id < blueprint.params.size(); ++id) {
        const Param& param = blueprint.params[id];
        if (!isInput(param) || random() % 4 >= share) continue;
        const std::vector<Blow> all = blowsAt(blueprint, id);
        Blow blow = all[random() % all.size()];
        if (random() % 3 == 0) {
            const float size = std::pow(10.0f, static_cast<float>(random() % 700) / 100 - 3);
            blow.low = blow.high = param.min < 0 && random() % 2 == 0 ? -size : size;
        }
        blows.push_back(blow);
    }
    return blows;
}

/// Every choice and switch at random, with or without the optional storage.
inline Variant randomVariant(const Blueprint& blueprint, std::mt19937& random) {
    Variant variant{&blueprint};
    for (int id = 0; id < blueprint.params.size(); ++id) {
        const Param& param = blueprint.params[id];
        const int count = isSwitch(param) ? 2 : param.choices.size();
        if (count > 0) variant.values.emplace_back(id, random() % count);
    }
    variant.furniture = static_cast<int>(random() % (furnitureCount(blueprint) + 1)) - 1;
    return variant;
}

inline std::string describe(const Blueprint& blueprint, const std::vector<Blow>& blows) {
    std::string text;
    for (const Blow& blow : blows) text += (text.empty() ? "" : ", ") + blow.name(blueprint);
    return text;
}

}  // namespace wellenwerk::test
